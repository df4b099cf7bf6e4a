"""`factor`"""

from __future__ import annotations

from typing import Literal

from reducta._job import run
from reducta._numbers import Number, NumberLike
from reducta._polynomials import FieldLike, PolynomialLike
from reducta._reduce import Step
from reducta._result import Result

__all__ = ["Factor", "Factorization", "factor"]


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
