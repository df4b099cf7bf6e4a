"""Runs any job. Each of its parameters has a kind, which says how to make a plain value of the user's object."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from _reducta import native
from reducta import _foreign, _numbers
from reducta._limits import count, limits
from reducta._matrices import lattice, vector
from reducta._polynomials import Reader
from reducta._result import Result

_Result = TypeVar("_Result", bound=Result)
# It takes the object, the name of its parameter, all the arguments, and the reader of the call's polynomials.
Converter: TypeAlias = Callable[[Any, str, dict[str, Any], Reader], object]


_NOTHING = object()


def words(value: Any, name: str) -> list[str]:
    """A list of words, or one text with commas between them."""
    return [str(word) for word in (value.split(",") if isinstance(value, str) else _foreign.items(value, name))]


def _flag(value: Any, *_: object) -> bool:
    return bool(value)


def _numbers_of(values: Any, name: str) -> list[_numbers.Number]:
    return [_numbers.number(x, f"{name}[{i}]") for i, x in enumerate(_foreign.vector_items(values, name))]


# By kind. A list has its own entry if it is not converted as one item is.
CONVERTERS: dict[str, Converter] = {
    "Flag": _flag,
    "Count": lambda value, name, *_: count(value, name, most=2**64 - 1 if name == "seed" else 2**32 - 1),
    "Signed": lambda value, name, *_: count(value, name, -(2**63), 2**63 - 1),
    "Integer": lambda value, name, *_: _numbers.integer(value, name),
    "Number": lambda value, name, *_: _numbers.number(value, name),
    "Number list": lambda values, name, *_: _numbers_of(values, name),
    "Float": lambda value, name, *_: float(max(-(2**64), min(_numbers.number(value, name), 2**64))),
    "Word": lambda value, *_: str(value),
    "Word list": lambda value, name, *_: words(value, name),
    "Vector": lambda values, name, *_: vector(values, name),
    "Range": lambda ends, name, *_: _numbers.pair(ends, name),
    "Point": lambda point, name, *_: _numbers.point(point, name),
    "Reals": lambda values, name, *_: _numbers.reals(values, name),
    "Matrix": lambda rows, name, given, _: lattice(
        rows, given.get("gram", False), given.get("columns", False), name, given.get("inexact", False)
    ),
    "PolyMatrix": lambda rows, name, _, reader: reader.matrix(rows, name),
    "Polynomial": lambda value, name, _, reader: reader.polynomial(value, name),
    "Expression": lambda value, name, _, reader: reader.text(value, name),
}


@functools.cache
def _plan(job: str) -> tuple[dict[str, tuple[Converter, object]], bool]:
    """The converter of each parameter with the value that leaves it out, and whether the job has a field."""
    plan = {
        name: (
            convert,
            None if is_optional else False if convert is _flag else () if is_list and kind == "Word" else _NOTHING,
        )
        for name, kind, is_list, is_optional in native.parameters(job)
        if (convert := (CONVERTERS.get(f"{kind} list") if is_list else None) or CONVERTERS.get(kind))
    }
    # The polynomials may decide the field, so it is read after them.
    if has_field := "field" in plan:
        del plan["field"], plan["modulus"]
    return plan, has_field


def run(job: str, arguments: dict[str, Any], **plain: object) -> _Result:  # type: ignore[type-var]
    """Runs `job` on the `locals()` of its function. The arguments in `plain` are converted already."""
    (plan, has_field), reader = _plan(job), Reader()
    for name, value in arguments.items():
        if (planned := plan.get(name)) and value is not planned[1] and name not in plain:
            plain[name] = planned[0](value, name, arguments, reader)
    if has_field:
        plain |= reader.field(arguments["field"], arguments["modulus"])
    bounds = limits(arguments.get("time_limit"), arguments.get("threads"), arguments.get("simd"))
    result: _Result = native.run(job, plain, bounds)
    return result
