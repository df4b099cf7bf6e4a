"""`factor` and `hensel`"""

from __future__ import annotations

from typing import Literal

from reducta import _foreign
from reducta._errors import InputError
from reducta._job import run
from reducta._numbers import Number, NumberLike, integer
from reducta._polynomials import FieldLike, PolynomialLike, Reader
from reducta._reduce import Step
from reducta._result import Result

__all__ = ["Factor", "Factorization", "HenselLift", "factor", "hensel"]


class Factor(Result):
    """An irreducible factor. Its coefficients run from the constant term up; in an extension they are texts in `a`."""

    polynomial: str
    multiplicity: int
    coefficients: list[int] | list[str]


class Factorization(Result):
    """A polynomial as `unit` times the powers of its `factors`. `modulus` is the minimal polynomial of `a`."""

    unit: Number | str
    factors: list[Factor]
    field: str
    modulus: str | None = None
    steps: list[Step] | None = None


class HenselLift(Result):
    """Monic `factors` whose product, times the leading coefficient `unit`, is the polynomial modulo `modulus`."""

    factors: list[str]
    unit: int
    modulus: int
    steps: list[Step] | None = None


def factor(
    polynomial: PolynomialLike,
    field: FieldLike | None = None,
    *,
    modulus: PolynomialLike | None = None,
    method: Literal["auto", "zassenhaus", "lll", "van-hoeij"] = "auto",
    prime: NumberLike | None = None,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Factorization:
    """Factors a polynomial, and proves the factors irreducible.

    The polynomial is a text, a list of coefficients from the constant term up, or that of another library. `field`
    is "Q" or a prime power; by default it is the polynomial's own, or Q. `method` and `prime` are for Q.

    >>> [each.polynomial for each in factor("x^4 + 4").factors]
    ['x^2 - 2*x + 2', 'x^2 + 2*x + 2']
    """
    return run("factor", locals())


def hensel(
    polynomial: PolynomialLike,
    prime: NumberLike,
    exponent: int,
    factors: object | None = None,
    *,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> HenselLift:
    """Lifts a factorisation modulo a prime to one modulo its power. By default it finds the factors itself.

    `factors` is a list of polynomials, or one text with commas between them.

    >>> hensel("x^3 + 5*x^2 + 2*x + 6", 3, 5, ["x", "x^2 - x - 1"]).factors
    ['x + 66', 'x^2 - 61*x - 103']
    """
    reader = Reader()
    listed = (
        factors.split(",")
        if isinstance(factors, str)
        else _foreign.items(() if factors is None else factors, "factors")
    )
    given = [reader.polynomial(g, f"factors[{i}]") for i, g in enumerate(listed)]
    if reader.ring not in (None, (integer(prime, "prime"), None)):
        raise InputError("the factors lie over a ring other than the integers modulo `prime`")
    return run("hensel", locals(), factors=given)
