"""`theta`, `automorphisms` and `isometric`"""

from __future__ import annotations

from reducta._job import run
from reducta._matrices import MatrixLike
from reducta._numbers import Number, NumberLike
from reducta._result import Result

__all__ = ["AutomorphismGroup", "Isometry", "ThetaSeries", "automorphisms", "isometric", "theta"]


class ThetaSeries(Result):
    """A `squared_norm` and its `count` for each length that a vector has, rising. Both signs count."""

    counts: list[dict[str, Number]]
    proved: bool = True


class AutomorphismGroup(Result):
    """The order of the group, and generators U with U * G * U^T = G, for the Gram matrix G of the input's vectors."""

    order: int
    generators: list[list[list[int]]]
    proved: bool = True


class Isometry(Result):
    """A `transform` U with U * G_a * U^T = G_b, or else the `difference`. It is true if there is a transform."""

    isometric: bool
    transform: list[list[int]] | None = None
    difference: str | None = None
    proved: bool = True

    def __bool__(self) -> bool:
        return self.isometric


def theta(
    rows: MatrixLike,
    radius2: NumberLike,
    *,
    gram: bool = False,
    columns: bool = False,
    force: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> ThetaSeries:
    """Counts the vectors of each squared length up to `radius2`, without listing them.

    >>> theta([[2, 1], [1, 2]], 7, gram=True).counts
    [{'squared_norm': 2, 'count': 6}, {'squared_norm': 6, 'count': 6}]
    """
    return run("theta", locals())


def automorphisms(
    rows: MatrixLike,
    *,
    gram: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> AutomorphismGroup:
    """Finds the automorphism group of a lattice. The time is exponential in the rank.

    >>> automorphisms([[2, 1], [1, 2]], gram=True).order
    12
    """
    return run("automorphisms", locals())


def isometric(
    a: MatrixLike,
    b: MatrixLike,
    *,
    gram: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Isometry:
    """Finds an isometry between two lattices, or proves that there is none. The time is exponential in the rank.

    >>> bool(isometric([[3, 4], [-4, 3]], [[5, 0], [5, 5]]))
    True
    """
    return run("isometric", locals())
