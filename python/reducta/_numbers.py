"""Numbers of any library, as `int` and `Fraction`."""

from __future__ import annotations

import copyreg
import itertools
import math
import numbers
import operator
import sys
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex, TypeAlias

from _reducta import native
from reducta import _foreign, _sympy
from reducta._errors import InputError, InputTypeError, warn
from reducta._limits import limits
from reducta._result import Result, brief

Number: TypeAlias = int | Fraction
NumberLike: TypeAlias = SupportsIndex | SupportsFloat | str
Real: TypeAlias = Number | str | tuple[Number, Number]

# A computed float has usually lost a bit or two.
_UNCERTAIN_BITS = 2
_MAX_EXPONENT = 10**8
# A shorter mantissa is taken for that of a number such as 0.5, and a longer one for a rounded result.
_LONG_MANTISSA = 40
# The decimal digits that a double always keeps.
_DOUBLE_DIGITS = 15

if sys.version_info < (3, 11):
    # There a fraction pickles as its digits, which fails for a huge one. This is the form of later versions.
    copyreg.pickle(Fraction, lambda x: (Fraction, (x.numerator, x.denominator)))


class _Coprime(NamedTuple):
    numerator: int
    denominator: int


numbers.Rational.register(_Coprime)


def coprime_fraction(numerator: int, denominator: int) -> Fraction:
    """`Fraction` trusts another rational to be in lowest terms, and so skips a gcd that takes quadratic time."""
    return Fraction(_Coprime(numerator, denominator))  # type: ignore[call-overload,no-any-return]


class Binary(NamedTuple):
    """The exact value of a floating-point number, and the bits of its type."""

    value: Fraction
    precision: int
    may_be_widened: bool = True

    def may_be_rounded(self) -> bool:
        """Whether it is so large that its type lacks some integers near it."""
        return abs(self.value) >= 1 << self.precision

    def uncertainty(self) -> Fraction:
        """The zeros that end a mantissa may be padding, so they do not count. By chance that costs one bit."""
        numerator = self.value.numerator
        length = numerator.bit_length() - (numerator & -numerator).bit_length() + 1
        is_rounded = length >= _LONG_MANTISSA and (self.value.denominator > 1 or self.may_be_rounded())
        bits = length if self.may_be_widened and is_rounded else self.precision
        return abs(self.value) / (1 << max(bits - 1 - _UNCERTAIN_BITS, 0))


def binary(x: Any, name: str) -> Binary | None:
    """`x`, if it is a binary floating-point number."""
    try:
        if isinstance(x, float):
            return Binary(Fraction(x), x.precision if isinstance(x, _foreign.NarrowFloat) else 53, may_be_widened=False)
        if _foreign.library(x) == "numpy" and getattr(x, "shape", None) == () and x.dtype.kind == "f":
            bits = {2: 11, 4: 24, 8: 53}.get(x.itemsize, 64)
            return Binary(Fraction(*x[()].as_integer_ratio()), bits, may_be_widened=bits > 53)
        if _foreign.library(x) == "sage" and hasattr(x, "sign_mantissa_exponent"):
            if x.is_NaN() or x.is_infinity():
                raise ValueError
            sign, mantissa, exponent = map(int, x.sign_mantissa_exponent())
            return Binary(_scaled(sign * mantissa, exponent), int(x.prec()))
        if hasattr(x, "as_mantissa_exp"):
            return Binary(_scaled(*map(int, x.as_mantissa_exp())), x.precision)
        if hasattr(x, "_mpf_") and (precision := _mpmath_precision(x)):
            sign, mantissa, exponent, length = map(int, x._mpf_)
            if length < 0:
                raise ValueError
            return Binary(_scaled(-mantissa if sign else mantissa, exponent), max(precision, length))
    except (ValueError, OverflowError, AttributeError):
        raise InputError(f"{name} is {brief(x)}, which is not finite or is out of range") from None
    return None


def _mpmath_precision(x: Any) -> int | None:
    precision: int | None = x.context.prec if hasattr(x, "context") else getattr(x, "_prec", None)
    return precision


def _scaled(mantissa: int, exponent: int) -> Fraction:
    if mantissa and abs(exponent) > _MAX_EXPONENT:
        raise OverflowError
    return mantissa * Fraction(2) ** exponent if mantissa else Fraction(0)


def exact(x: Any, name: str) -> Number | None:
    """`x`, if it is an integer or a fraction."""
    if isinstance(x, (int, Fraction)):
        return x
    _foreign.refuse_residues(x, name)
    try:
        return operator.index(x)
    except TypeError:
        pass
    try:
        parts = [part() if callable(part) else part for part in (x.numerator, x.denominator)]
        return Fraction(*map(operator.index, parts))
    except (AttributeError, TypeError):
        return None


def number(x: Any, name: str) -> Number:
    """A parameter. A float is the decimal that it prints as, so that 0.99 is 99/100."""
    if isinstance(x, float) and math.isfinite(x):
        return Fraction(float.__repr__(x))
    if isinstance(x, (str, Decimal)) or binary(x, name):
        return native.read_number(str(x).encode(errors="replace").decode(), name, limits())
    if (value := exact(x, name)) is None:
        raise InputTypeError(f"{name} must be a number, not {_foreign.kind(x)}")
    return value


def refuse_huge(rows: Sequence[Sequence[Any]], name: str) -> None:
    """Lists may hold one huge number many times, and the native half would copy it for each."""
    try:
        bits = sum(map(int.bit_length, itertools.chain.from_iterable(rows)))
    except TypeError:
        exact = (x for row in rows for x in row if isinstance(x, (int, Fraction)))
        bits = sum(x.numerator.bit_length() + x.denominator.bit_length() for x in exact)
    if bits > 8 * native.MAX_BYTES:
        raise InputError(f"{name} is above the limit of {native.MAX_BYTES} bytes")


def is_number(x: Any) -> bool:
    """Whether it has the looks of a real number."""
    return any(hasattr(x, name) for name in ("__index__", "__float__", "denominator"))


def integer(x: Any, name: str) -> int:
    """An integer of which every digit matters."""
    if (rounded := binary(x, name)) and rounded.may_be_rounded():
        raise InputError(f"{name} is a float too large to be exact; give an int")
    value = rounded.value if rounded else number(x, name)
    if value.denominator != 1:
        raise InputError(f"{name} is {brief(x)}, but it must be an integer")
    return value.numerator


def pair(x: Any, name: str) -> tuple[Number, Number]:
    parts = _foreign.vector_items(x, name)
    if len(parts) != 2:
        raise InputError(f"{name} must hold 2 numbers, but it holds {len(parts)}")
    return _coordinate(parts[0], f"{name}[0]"), _coordinate(parts[1], f"{name}[1]")


def _coordinate(x: Any, name: str) -> Number:
    """Its units matter at any size. 1e60 is what was typed, but 2.0**70 is not what it prints as."""
    value = number(x, name)
    if (found := binary(x, name)) and found.may_be_rounded():
        digits = str(x).lower().partition("e")[0].replace(".", "").strip("-0")
        if len(digits) > min(_DOUBLE_DIGITS, found.precision * 3 // 10):
            warn(f"{name} is a float too large to hold every integer; it is taken as {brief(x)}, so give an int")
    return value


def point(x: Any, name: str) -> tuple[Number, Number]:
    """The parts of a complex number of any library, of a value or a zero, or of a pair."""
    if isinstance(x, Result) and isinstance(getattr(x, "re", None), Decimal):
        return pair([getattr(x, part) for part in ("re", "im")], name)
    if _foreign.library(x) == "sympy" and getattr(x, "is_number", False):
        return pair(x.as_real_imag(), name)
    if isinstance(x, str):
        raise InputTypeError(f"{name} must be a complex number or a pair of its parts, not str")
    if hasattr(x, "imag") and not (hasattr(x, "dot_product") or getattr(x, "ndim", 0) > 0):
        return pair([part() if callable(part) else part for part in (x.real, x.imag)], name)
    return pair(x, name)


def real(x: Any, name: str) -> Real:
    """An expression, an exact number, or a value and its uncertainty."""
    if isinstance(x, (str, Decimal)):
        return str(x)
    if rounded := binary(x, name):
        return rounded.value, rounded.uncertainty()
    if _foreign.library(x) == "flint" and hasattr(x, "rad") and hasattr(x, "man_exp"):
        if not x.is_finite():
            raise InputError(f"{name} is not finite")
        return _scaled(*map(int, x.mid().man_exp())), _scaled(*map(int, x.rad().man_exp()))
    if (value := exact(x, name)) is not None:
        return value
    if _foreign.library(x) == "sympy" and hasattr(x, "atoms"):
        return _sympy.printed(x)
    if _foreign.library(x) == "sage":
        return str(x)
    raise InputTypeError(f"{name} must be a real number or an expression, not {_foreign.kind(x)}")


def reals(values: Any, name: str) -> list[Real]:
    found = [real(x, f"{name}[{i}]") for i, x in enumerate(_foreign.vector_items(values, name))]
    refuse_huge([found], name)
    return found
