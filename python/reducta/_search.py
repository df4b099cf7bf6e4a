"""`svp` and `cvp`"""

from __future__ import annotations

from typing import Literal, overload

from reducta._job import run
from reducta._matrices import Matrix, MatrixLike, vector
from reducta._numbers import Number, NumberLike
from reducta._result import Result

__all__ = ["CloseVectors", "ClosestVector", "ShortVectors", "ShortestVector", "cvp", "svp"]


class ShortestVector(Result):
    """A short vector, and the `coordinates` that combine the input's rows to it."""

    vector: list[Number]
    coordinates: list[int]
    squared_norm: Number
    proved: bool
    doubt: str | None = None


class ClosestVector(Result):
    """A vector close to the target, and the `coordinates` that combine the input's rows to it."""

    vector: list[Number]
    coordinates: list[int]
    squared_distance: Number
    proved: bool
    doubt: str | None = None


class _Vectors(Result):
    vectors: Matrix
    coordinates: list[list[int]]
    proved: bool
    doubt: str | None = None

    @property
    def count(self) -> int:
        return len(self.vectors)


class ShortVectors(_Vectors):
    """The vectors within a radius, up to sign, or those that attain the successive minima."""

    squared_norms: list[Number]


class CloseVectors(_Vectors):
    """The vectors within a radius of the target."""

    squared_distances: list[Number]


@overload
def svp(
    rows: MatrixLike, *, radius2: None = None, minima: Literal[False] = False, heuristic: bool = ..., gram: bool = ...,
    columns: bool = ..., force: bool = ..., seed: int = ..., time_limit: float | None = ..., threads: int | None = ...,
    digits: int | None = ..., inexact: bool = ...,
) -> ShortestVector: ...  # fmt: skip
@overload
def svp(
    rows: MatrixLike, *, radius2: NumberLike | None = ..., minima: bool = ..., heuristic: bool = ..., gram: bool = ...,
    columns: bool = ..., force: bool = ..., seed: int = ..., time_limit: float | None = ..., threads: int | None = ...,
    digits: int | None = ..., inexact: bool = ...,
) -> ShortVectors: ...  # fmt: skip
def svp(
    rows: MatrixLike,
    *,
    radius2: NumberLike | None = None,
    minima: bool = False,
    heuristic: bool = False,
    gram: bool = False,
    columns: bool = False,
    force: bool = False,
    seed: int = 0,
    digits: int | None = None,
    inexact: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> ShortestVector | ShortVectors:
    """Finds a shortest vector, all those within the squared radius `radius2`, or the successive `minima`.

    `heuristic` allows pruning, and the answer is then not proved. A search that is estimated at over 10^16 nodes
    needs `force` or a time limit.

    >>> svp([[201, 37], [1648, 297]])
    ShortestVector(vector=[1, 32], coordinates=[41, -5], squared_norm=1025, proved=True)
    """
    return run("svp", locals())


@overload
def cvp(
    rows: MatrixLike, target: object, *, radius2: None = None, babai: bool = ..., heuristic: bool = ...,
    gram: bool = ..., columns: bool = ..., force: bool = ..., seed: int = ..., time_limit: float | None = ...,
    threads: int | None = ...,
    digits: int | None = ..., inexact: bool = ...,
) -> ClosestVector: ...  # fmt: skip
@overload
def cvp(
    rows: MatrixLike, target: object, *, radius2: NumberLike, gram: bool = ..., columns: bool = ...,
    force: bool = ..., seed: int = ..., time_limit: float | None = ..., threads: int | None = ...,
    digits: int | None = ..., inexact: bool = ...,
) -> CloseVectors: ...  # fmt: skip
def cvp(
    rows: MatrixLike,
    target: object,
    *,
    radius2: NumberLike | None = None,
    babai: bool = False,
    heuristic: bool = False,
    gram: bool = False,
    columns: bool = False,
    force: bool = False,
    seed: int = 0,
    digits: int | None = None,
    inexact: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> ClosestVector | CloseVectors:
    """Finds a vector closest to `target`, or all those within the squared radius `radius2` of it.

    `babai` runs only the nearest plane, and `heuristic` allows pruning. The answer is then not proved.

    >>> cvp([[201, 37], [1648, 297]], [40, 30.5]).vector
    [41, 33]
    """
    return run("cvp", locals(), target=vector(target, "target", real=True))
