"""`euclid`, `gauss` and `gso`"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, overload

from _reducta import native
from reducta import _foreign
from reducta._job import run
from reducta._limits import limits
from reducta._matrices import Matrix, MatrixLike, Spanning, lattice
from reducta._numbers import Number, integer, is_number
from reducta._polynomials import FieldLike, PolynomialLike
from reducta._reals import parameter
from reducta._reduce import Reduction, Step, View
from reducta._result import Plot, Result

__all__ = ["Bezout", "GaussReduction", "GramSchmidt", "PolynomialBezout", "euclid", "gauss", "gso"]


class Bezout(Result):
    """The greatest common divisor, and the x and y with gcd = x*a + y*b."""

    gcd: int
    bezout: list[int]
    steps: list[Step] | None = None


class PolynomialBezout(Result):
    """The monic greatest common divisor of two polynomials, and the s and t with gcd = s*a + t*b."""

    gcd: str
    bezout: list[str]
    field: str
    modulus: str | None = None
    steps: list[Step] | None = None


class GaussReduction(Reduction):
    """A reduction of two vectors."""

    # The rows, the variant and t, or for real vectors the picture itself.
    _problem: list[Any]

    def plot(self) -> Plot:
        """The successive bases, their cells and the lattice."""
        if len(self._problem) == 1:
            return Plot(svg=self._problem[0])
        rows, variant, t = self._problem
        request = {"rows": lattice(rows, self.is_gram), "variant": variant, "t": t}
        return native.plot_gauss({name: value for name, value in request.items() if value is not None}, limits())


class GramSchmidt(Spanning):
    """`basis` = `mu` * `vectors`, where the vectors are orthogonal.

    For a `gram` matrix, vectors are given by their coordinates, so `basis` is the identity.
    """

    basis: Matrix
    mu: Matrix
    vectors: Matrix
    squared_norms: list[Number]
    gram_determinants: list[Number]
    transform: list[list[int]] | None = None
    steps: list[Step] | None = None
    gram: Matrix | None = None

    def _matrix(self) -> tuple[object, bool]:
        return (self.basis, False) if self.gram is None else (self.gram, True)


@overload
def euclid(
    a: int, b: int, *, field: None = None, centred: bool = ..., trace: bool = ..., time_limit: float | None = ...,
    threads: int | None = ...,
) -> Bezout: ...  # fmt: skip
@overload
def euclid(
    a: PolynomialLike, b: PolynomialLike, *, field: FieldLike | None = ..., modulus: PolynomialLike | None = ...,
    centred: bool = ..., trace: bool = ..., time_limit: float | None = ..., threads: int | None = ...,
) -> Bezout | PolynomialBezout: ...  # fmt: skip
def euclid(
    a: PolynomialLike,
    b: PolynomialLike,
    *,
    field: FieldLike | None = None,
    modulus: PolynomialLike | None = None,
    centred: bool = False,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Bezout | PolynomialBezout:
    """Runs Euclid's algorithm on two integers, or on two polynomials as `factor` takes them.

    `centred` rounds each quotient to the nearest integer, and `trace` lists the steps.

    >>> euclid(240, 46)
    Bezout(gcd=2, bezout=[-9, 47])
    >>> euclid("x^2 - 1", "x^2 + 2*x + 1", field=7).gcd
    'x + 1'
    """
    integers = {name: integer(x, name) for name, x in (("a", a), ("b", b)) if _is_plain_number(x)}
    return run("euclid", locals(), **integers)


def _is_plain_number(x: object) -> bool:
    """The polynomials of some libraries have the looks of numbers, so their integers go as texts."""
    return (
        is_number(x) and _foreign.library(x) not in ("sage", "sympy", "flint", "cypari2") and not getattr(x, "ndim", 0)
    )


def gauss(
    rows: MatrixLike,
    *,
    variant: Literal["plain", "centred", "weak"] | None = None,
    t: object | None = None,
    gram: bool = False,
    columns: bool = False,
    transform: bool = False,
    trace: bool = False,
    digits: int | None = None,
    inexact: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> GaussReduction:
    """Reduces two vectors with Gauss's algorithm. The variant is plain, or weak if its factor `t` is given.

    The entries and `t` may be real, as in `lll`.

    >>> gauss([[201, 37], [1648, 297]]).basis
    [[1, 32], [40, 1]]
    """
    real = {} if t is None else {"t": parameter(t, "t")}
    return run("gauss", locals(), **real)


def gso(
    rows: MatrixLike,
    *,
    size_reduce: bool = False,
    gram: bool = False,
    columns: bool = False,
    transform: bool = False,
    trace: bool = False,
    show: View | Sequence[View] = (),
    time_limit: float | None = None,
    threads: int | None = None,
) -> GramSchmidt:
    """Orthogonalises a basis in exact fractions. `size_reduce` first makes every |mu| at most 1/2.

    >>> gso([[3, 1], [2, 2]]).squared_norms
    [10, Fraction(8, 5)]
    """
    return run("gso", locals())
