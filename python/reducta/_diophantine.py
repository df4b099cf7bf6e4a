"""`relation`, `minpoly`, `approximate` and `small_roots`"""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import Literal, overload

from reducta import _foreign
from reducta._errors import InputError, warn
from reducta._job import run
from reducta._numbers import NumberLike, integer, reals, refuse_huge
from reducta._numbers import number as exact_number
from reducta._polynomials import OverRationals, PolynomialLike, Reader
from reducta._reals import Entry, scalar
from reducta._result import Result

__all__ = [
    "Approximation",
    "LinearApproximation",
    "MinimalPolynomial",
    "Relation",
    "SmallRoots",
    "approximate",
    "minpoly",
    "relation",
    "small_roots",
]

_SHORT_DECIMAL = re.compile(r"(?<![\d.])\d?\.\d{1,2}(?!\d)")


class Relation(Result):
    """A search for an integer relation. It is true if one was found.

    That is numerical evidence unless `proved`. Any relation is proved to have a coefficient of `lower_bound` or more.
    With `all`, `relations` is a reduced basis, and any relation outside its span has one of
    `others_lower_bound` or more.
    """

    relation: list[int] | None
    relations: list[list[int]] | None = None
    residual: Decimal | None = None
    proved: bool | None = None
    lower_bound: int
    others_lower_bound: int | None = None

    def __bool__(self) -> bool:
        return self.relation is not None


class MinimalPolynomial(OverRationals):
    """A search for a minimal polynomial. It is true if one was found, which is numerical evidence unless `proved`.

    The coefficients run from the constant term up. Any such polynomial has one of `lower_bound` or more.
    If none was found, `candidate` may name one that fits, but that the digits are too few to confirm.
    """

    polynomial: str | None
    coefficients: list[int] | None = None
    degree: int | None = None
    lower_bound: int
    residual: Decimal | None = None
    proved: bool | None = None
    candidate: str | None = None

    def __bool__(self) -> bool:
        return self.polynomial is not None


class Approximation(Result):
    """Integers with every |q*x - p - target| at most `error`, which is proved. It is true if they were found."""

    q: int | None
    p: list[int] | None
    error: Decimal | None

    def __bool__(self) -> bool:
        return self.q is not None


class LinearApproximation(Result):
    """As an `Approximation`, with a multiplier in `q` for each row of numbers."""

    q: list[int] | None
    p: list[int] | None
    error: Decimal | None

    def __bool__(self) -> bool:
        return self.q is not None


class SmallRoots(Result):
    """Roots within the bound, each with the divisor of the modulus that it is a root of. It is true if there are any.

    If it is `complete`, there is proved to be no other.
    """

    roots: list[int]
    divisors: list[int]
    complete: bool = True

    def __bool__(self) -> bool:
        return bool(self.roots)


def _floor(value: NumberLike | None) -> int | None:
    return None if value is None else math.floor(exact_number(value, "max_coefficient"))


def _explain_failure(numbers: list[Entry]) -> None:
    """So short a decimal was most likely meant to be exact."""
    texts = (x for x in numbers if isinstance(x, str))
    if short := next(filter(None, map(_SHORT_DECIMAL.search, texts)), None):
        warn(f"{short[0]} is worth only its digits; write an exact value as a fraction")


def relation(
    numbers: object,
    *,
    all: bool = False,
    max_coefficient: NumberLike | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Relation:
    """Finds integers r, not all zero, with sum(r[i] * numbers[i]) = 0, or proves that none are small.

    A number is exact, or an expression, or is worth only its digits: a float, a `Decimal` or an mpmath number.
    It may be complex, or p-adic as in "3 + 7 + O(7^2)". `all` finds a reduced basis of all the relations.

    >>> relation(["pi", "atan(1/5)", "atan(1/239)"]).relation
    [1, -16, 4]
    """
    given = [scalar(x, f"numbers[{i}]") for i, x in enumerate(_foreign.vector_items(numbers, "numbers"))]
    refuse_huge([given], "numbers")
    max_coefficient = _floor(max_coefficient)
    found: Relation = run("relation", locals(), numbers=given)
    if not found:
        _explain_failure(given)
    return found


def minpoly(
    number: NumberLike | complex,
    degree: int = 32,
    *,
    max_coefficient: NumberLike | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> MinimalPolynomial:
    """Finds the irreducible polynomial, of at most this degree, of which a real, complex or p-adic number is a root.

    >>> minpoly(2**0.5 + 3**0.5, 4).polynomial
    'x^4 - 10*x^2 + 1'
    """
    given, max_coefficient = [scalar(number, "number")], _floor(max_coefficient)
    found: MinimalPolynomial = run("minpoly", locals(), number=given)
    if not found:
        _explain_failure(given)
    return found


@overload
def approximate(
    numbers: object, epsilon: NumberLike = ..., *, targets: object | None = ..., multipliers: None = None,
    method: Literal["auto", "textbook"] = ..., time_limit: float | None = ..., threads: int | None = ...,
) -> Approximation: ...  # fmt: skip
@overload
def approximate(
    numbers: object, epsilon: NumberLike = ..., *, targets: object | None = ..., multipliers: int,
    time_limit: float | None = ..., threads: int | None = ...,
) -> LinearApproximation: ...  # fmt: skip
def approximate(
    numbers: object,
    epsilon: NumberLike = 0.01,
    *,
    targets: object | None = None,
    multipliers: int | None = None,
    method: Literal["auto", "textbook"] = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
) -> Approximation | LinearApproximation:
    """Finds a q that brings every q*x within `epsilon` of an integer p, or of p plus its target.

    With several `multipliers` the numbers are that many rows, flat or as a matrix, and each row gets its own q.

    >>> found = approximate(["pi"], 0.001)
    >>> found.p, found.q
    ([355], 113)
    """
    if multipliers is None:
        return run("approximate", locals())
    rows = _foreign.items(numbers, "numbers")
    if not any(isinstance(row, (list, tuple)) for row in rows):
        return run("approximate", locals(), numbers=reals(rows, "numbers"))
    given = [reals(row, f"numbers[{i}]") for i, row in enumerate(rows)]
    if len(given) != multipliers or len({len(row) for row in given}) != 1:
        raise InputError(f"numbers must have {multipliers} rows of one length, as there are so many multipliers")
    return run("approximate", locals(), numbers=[x for row in given for x in row])


def small_roots(
    polynomial: PolynomialLike,
    modulus: NumberLike,
    bound: NumberLike,
    beta: NumberLike = 1,
    *,
    always_prove: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> SmallRoots:
    """Finds the |x| <= bound at which the polynomial vanishes modulo a divisor of N that is at least N^beta.

    A root is returned at once if the proof that there is no other would be slow, unless `always_prove` is set.

    >>> small_roots("(3^70 + x)^3 - (3^70 + 10^9)^3", 2**127 - 1, 2**36).roots
    [1000000000]
    """
    reader, n = Reader(), integer(modulus, "modulus")
    given = reader.polynomial(polynomial)
    if reader.ring not in (None, (n, None)):
        raise InputError("the polynomial lies over a ring other than the integers modulo `modulus`")
    return run("small-roots", locals(), polynomial=given, modulus=n)
