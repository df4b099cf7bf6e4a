"""What all results share: they are frozen, they pickle, and they print briefly at any size."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, ForwardRef, TypeVar

from _reducta import native

__all__ = ["Plot"]

if TYPE_CHECKING:
    from typing_extensions import dataclass_transform
else:

    def dataclass_transform(**_: object) -> object:
        return lambda decorated: decorated


_Class = TypeVar("_Class", bound=type)

# The native half makes results by name. Each class has its defaults beside it.
_CLASSES: dict[str, tuple[type[Result], dict[str, object]]] = {}

_MAX_ITEMS = 12
_MAX_BITS = 256
_MAX_CHARACTERS = 200
_LINE = 100


def public(cls: _Class) -> _Class:
    """Gives a class its public name. Pickles hold that name, so they outlive any change of the private modules."""
    if cls.__module__.startswith("reducta._"):
        cls.__module__ = "reducta"
    return cls


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Result:
    """Makes each subclass a frozen dataclass. A new field needs a default, which older pickles then fall back on."""

    def __init_subclass__(cls) -> None:
        dataclasses.dataclass(frozen=True, kw_only=True, repr=False)(cls)
        if cls.__module__.startswith("reducta."):
            # The names in the annotations are not found in the public module.
            cls.__annotations__ = {
                name: ForwardRef(text, module=cls.__module__) for name, text in cls.__annotations__.items()
            }
            fields = dataclasses.fields(cls)  # type: ignore[arg-type]
            defaults = {field.name: field.default for field in fields if field.default is not dataclasses.MISSING}
            _CLASSES[cls.__name__] = public(cls), defaults

    def _shown(self) -> Iterator[tuple[str, object]]:
        for field in dataclasses.fields(self):  # type: ignore[arg-type]
            value = getattr(self, field.name)
            if not field.name.startswith("_") and value is not field.default:
                yield field.name, value

    def __repr__(self) -> str:
        name, shown = type(self).__name__, list(self._shown())
        line = f"{name}({', '.join(f'{key}={brief(value)}' for key, value in shown)})"
        is_flat = len(shown) <= 4 and not any(isinstance(value, list) for _, value in shown)
        if is_flat or len(line) <= _LINE:
            return line
        lines = "".join(f"    {key}={_folded(value, len(key) + 5)},\n" for key, value in shown)
        return f"{name}(\n{lines})"


def make(name: str, members: dict[str, object]) -> Result:
    """The result of that class. A frozen dataclass's own `__init__` takes longer than a small reduction."""
    cls, defaults = _CLASSES[name]
    result = object.__new__(cls)
    result.__dict__.update(defaults, **members)
    return result


def brief(value: object) -> str:
    """As `repr`, with the middle of anything long left out. Python refuses to print huge integers."""
    if isinstance(value, int) and value.bit_length() > _MAX_BITS:
        return f"{'-' if value < 0 else ''}<{value.bit_length()} bits>"
    if isinstance(value, Fraction):
        return f"Fraction({brief(value.numerator)}, {brief(value.denominator)})"
    if isinstance(value, list):
        return f"[{', '.join(_items(value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key!r}: {brief(item)}' for key, item in value.items())}}}"
    if isinstance(value, Result):
        return f"{type(value).__name__}({', '.join(f'{key}={brief(item)}' for key, item in value._shown())})"
    text = repr(value)
    return text if len(text) <= _MAX_CHARACTERS else f"{text[:60]}...{text[-60:]}"


def _items(items: list[object]) -> list[str]:
    if len(items) <= _MAX_ITEMS:
        return [brief(item) for item in items]
    return [*map(brief, items[:4]), f"<{len(items) - 6} more>", *map(brief, items[-2:])]


def _folded(value: object, indent: int) -> str:
    """A long list has a line for each item, unless they are numbers."""
    line = brief(value)
    if indent + len(line) > _LINE and isinstance(value, list) and isinstance(value[0], (list, dict, str, Result)):
        return "[" + f",\n {' ' * indent}".join(_items(value)) + "]"
    return line


class Plot(Result):
    """A picture, which a notebook shows."""

    svg: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it as an SVG file."""
        native.check_plot_name(path)
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return f"<Plot: {len(self.svg)} characters of SVG>"
