"""`euclid`, `gauss` and `gso`"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

from _reducta import native
from reducta._job import run
from reducta._limits import limits
from reducta._matrices import Matrix, MatrixLike, Spanning, lattice
from reducta._numbers import Number, NumberLike
from reducta._reduce import Reduction, Step, View
from reducta._result import Plot, Result

__all__ = ["Bezout", "GaussReduction", "GramSchmidt", "euclid", "gauss", "gso"]


class Bezout(Result):
    """The greatest common divisor, and the x and y with gcd = x*a + y*b."""

    gcd: int
    bezout: list[int]
    steps: list[Step] | None = None


class GaussReduction(Reduction):
    """A reduction of two vectors."""

    # The rows, the variant and t.
    _problem: list[Any]

    def plot(self) -> Plot:
        """The successive bases, their cells and the lattice."""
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


def euclid(
    a: NumberLike,
    b: NumberLike,
    *,
    centred: bool = False,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Bezout:
    """Runs Euclid's algorithm. `centred` rounds each quotient to the nearest integer, and `trace` lists the steps.

    >>> euclid(240, 46)
    Bezout(gcd=2, bezout=[-9, 47])
    """
    return run("euclid", locals())


def gauss(
    rows: MatrixLike,
    *,
    variant: Literal["plain", "centred", "weak"] | None = None,
    t: NumberLike | None = None,
    gram: bool = False,
    columns: bool = False,
    transform: bool = False,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> GaussReduction:
    """Reduces two vectors with Gauss's algorithm. The variant is plain, or weak if its factor `t` is given.

    >>> gauss([[201, 37], [1648, 297]]).basis
    [[1, 32], [40, 1]]
    """
    return run("gauss", locals())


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
