"""Real and complex numbers of any library, where exact ones are the rule: in matrices, and as parameters."""

from __future__ import annotations

import decimal
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from reducta import _foreign, _numbers
from reducta._errors import InputError
from reducta._numbers import Binary, Number

# An expression, a float and its uncertainty, or a ball, which a third item marks.
Entry: TypeAlias = Number | str | tuple[Number, ...]

# No fraction is written with a name, a root sign or a power that is not whole.
_IRRATIONAL = re.compile(r"[^\W\d]{2}|[√π]|\be\b|\bE\b|(\^|\*\*)\s*(\(|\d*\.)")


def parameter(x: Any, name: str) -> Number | str:
    """An exact number or an expression. A float is the decimal that it prints as."""
    if _foreign.library(x) in ("sympy", "sage") and not _numbers.binary(x, name):
        found = _numbers.real(x, name)
        assert not isinstance(found, tuple)
        return found
    try:
        return _numbers.number(x, name)
    except InputError:
        if isinstance(x, str) and _IRRATIONAL.search(x):
            return x
        raise


def parameters(values: Any, name: str) -> list[Number | str]:
    return [parameter(x, f"{name}[{i}]") for i, x in enumerate(_foreign.vector_items(values, name))]


def entry(x: Any, name: str, inexact: bool) -> Entry:
    """An entry of a matrix that is no float. If `inexact`, a decimal keeps its digits."""
    if _is_ball(x):
        ball = _numbers.real(x, name)
        assert isinstance(ball, tuple)
        return (*ball, 1)
    value = parameter(x, name)
    return str(x) if inexact and isinstance(x, (str, Decimal)) and "." in str(x) else value


def float_entry(x: Any, found: Binary, name: str, inexact: bool) -> Entry:
    """The decimal that a float stands for, with the digits of its own precision, and how far off that may be."""
    if isinstance(x, float) or _foreign.library(x) == "numpy":
        value = _numbers.number(x, name)
    else:
        context = decimal.Context(
            max(found.precision * 30103 // 100000, 1), Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX
        )
        value = Fraction(context.divide(found.value.numerator, found.value.denominator))
    return value, found.uncertainty() + abs(value - found.value) if inexact else 0


def _is_ball(x: Any) -> bool:
    return _foreign.library(x) == "flint" and hasattr(x, "rad") and hasattr(x, "man_exp")


def scalar(x: Any, name: str) -> Entry:
    """A real, a complex or a p-adic number. A complex one comes as two parts, each with its uncertainty."""
    if _foreign.library(x) == "cypari2" or (_foreign.library(x) == "sage" and hasattr(x, "precision_absolute")):
        return str(x)
    is_complex = isinstance(x, complex) or hasattr(x, "_mpc_") or type(x).__name__.startswith(("complex", "acb", "mpc"))
    if not is_complex or _foreign.library(x) == "sympy":
        return _numbers.real(x, name)
    re_part, im_part = (_numbers.real(part() if callable(part) else part, name) for part in (x.real, x.imag))
    assert isinstance(re_part, tuple) and isinstance(im_part, tuple)
    # The error of a computed part is relative to the whole number.
    uncertainty = max(re_part[1], im_part[1])
    return re_part[0], uncertainty, im_part[0], uncertainty
