"""What the package does, in the form in which it is recorded. A case and a definition are Python expressions."""

import base64
import dataclasses
import inspect
import pickle
import warnings
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from contract_cases import Case

import reducta

MODULES = reducta, reducta.zeta, reducta.curve


def evaluate(code: str, case: Case, **more: Any) -> tuple[Any, list[warnings.WarningMessage]]:
    """The value of an expression, or its exception, and its warnings."""
    scope = {**vars(reducta), "Decimal": Decimal, "F": Fraction, "dataclasses": dataclasses, **more}
    scope |= {name: eval(text, scope) for name, text in case.definitions.items()}
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            return eval(code, scope), warned
        except Exception as error:
            return error, warned


def make(case: Case) -> str:
    return base64.b64encode(pickle.dumps(evaluate(case.maker, case)[0], protocol=4)).decode()


def load(kept: str) -> Any:
    return pickle.loads(base64.b64decode(kept))


def observe(case: Case, kept: str | None) -> dict[str, Any]:
    """A kept value is called `it` in the code. Whatever the rule, it must be whole."""
    loaded = {} if kept is None else {"it": load(kept)}
    value, warned = evaluate(case.code, case, **loaded)
    seen = {name: plain(item) for name, item in loaded.items()}
    seen["value"] = case.pinned(plain(value))
    return seen | {f"warns {name}": True for each in warned for name in _ancestors(each.category)}


def plain(value: Any) -> Any:
    """A value in lists, dicts and scalars, which still show its types."""
    if type(value) is list:
        return [plain(item) for item in value]
    if type(value) is dict:
        return {key: plain(item) for key, item in value.items()}
    if value is None or type(value) in (bool, int, float, str):
        return value
    if isinstance(value, (Decimal, Fraction)):
        return {"Decimal" if isinstance(value, Decimal) else "Fraction": str(value)}
    if isinstance(value, Exception):
        return {**{f"is {name}": True for name in _ancestors(type(value))}, **dict(_attributes(value))}
    if type(value).__module__.startswith("reducta"):
        return {"class": _full_name(type(value)), "truth": bool(value), **dict(_attributes(value))}
    return {type(value).__name__: str(value)}


def _attributes(value: Any) -> Iterator[tuple[str, Any]]:
    for name in dir(value):
        # The attributes of Python's own exceptions are Python's to promise.
        is_own = not name.startswith("_") and not hasattr(OSError, name)
        if is_own and hasattr(value, name) and not callable(item := getattr(value, name)):
            yield name, plain(item)


def _full_name(cls: type) -> str:
    return f"{cls.__module__}.{cls.__qualname__}".removeprefix("builtins.")


def _ancestors(cls: type) -> list[str]:
    """The class and its bases, but for private ones and those that all have."""
    exported = [getattr(module, name) for module in MODULES for name in module.__all__]
    builtin = (ValueError, TypeError, TimeoutError, AttributeError, OSError, UserWarning)
    return [base.__name__ for base in cls.__mro__ if base in exported or base in builtin]


def _signature(function: Any) -> dict[str, Any]:
    """A parameter has its `place` if it may go without its name, and is `named` if it may go with it."""
    found: dict[str, Any] = {}
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            found["*" if each.kind == each.VAR_POSITIONAL else "**"] = True
            continue
        found[each.name] = {} if each.default is each.empty else {"default": repr(each.default)}
        found[each.name] |= {} if each.kind == each.KEYWORD_ONLY else {"place": place}
        found[each.name] |= {} if each.kind == each.POSITIONAL_ONLY else {"named": True}
    return found


def _described(item: Any) -> dict[str, Any]:
    if inspect.ismodule(item):
        return {"module": item.__name__}
    if not inspect.isclass(item):
        return {"call": _signature(item)}
    found = {"class": _full_name(item), **{f"is {name}": True for name in _ancestors(item)}}
    if dataclasses.is_dataclass(item):
        found |= {"call": _signature(item), "frozen": item.__dataclass_params__.frozen}
        methods = (name for name, _ in inspect.getmembers(item, inspect.isfunction) if not name.startswith("_"))
        found |= {f"call {name}": _signature(getattr(item, name)) for name in methods}
    return found


def names() -> dict[str, Any]:
    """Everything that the modules export, by its full name."""
    return {f"{m.__name__}.{name}": _described(getattr(m, name)) for m in MODULES for name in m.__all__}
