"""`hnf`, `snf`, `kernel`, `solve`, `dual`, `saturate` and `intersect`"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, overload

from _reducta import native
from reducta import _foreign
from reducta._errors import InputTypeError
from reducta._job import run
from reducta._limits import count, limits
from reducta._matrices import Matrix, MatrixLike, Spanning, lattice, vector
from reducta._numbers import Number, NumberLike, integer
from reducta._reduce import Reduction
from reducta._result import Result

__all__ = [
    "BoxSolutions",
    "HermiteForm",
    "SmithForm",
    "Solution",
    "dual",
    "hnf",
    "intersect",
    "kernel",
    "saturate",
    "snf",
    "solve",
]


class HermiteForm(Spanning):
    """A Hermite normal form, with no zero rows. Any function that takes a matrix takes this too.

    `transform` is a square unimodular U for which U * input is `basis`, followed by zero rows.
    """

    basis: Matrix
    rank: int
    transform: list[list[int]] | None = None
    proved: bool = True


class SmithForm(Result):
    """The invariant factors that are not zero. `left` * input * `right` is diagonal, and starts with them."""

    divisors: list[Number]
    rank: int
    left: list[list[int]] | None = None
    right: list[list[int]] | None = None
    proved: bool = True


class Solution(Result):
    """A short solution, and a reduced basis of the kernel. It is false if there is no solution, which is proved."""

    solution: list[int] | None
    kernel: list[list[int]]
    proved: bool = True

    def __bool__(self) -> bool:
        return self.solution is not None


class BoxSolutions(Result):
    """Solutions in a box. If `complete`, it is proved that there is no other. It is false if it has none."""

    solutions: list[list[int]]
    complete: bool

    @property
    def count(self) -> int:
        return len(self.solutions)

    def __bool__(self) -> bool:
        return bool(self.solutions)


def hnf(
    rows: MatrixLike,
    *,
    transform: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> HermiteForm:
    """Finds the Hermite normal form: row echelon, with positive pivots, and entries from 0 to below the pivot above it.

    >>> hnf([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    HermiteForm(basis=[[1, 2, 3], [0, 3, 6]], rank=2)
    """
    return run("hnf", locals())


def snf(
    rows: MatrixLike,
    *,
    transform: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> SmithForm:
    """Finds the Smith normal form.

    >>> snf([[2, 4, 4], [-6, 6, 12], [10, -4, -16]])
    SmithForm(divisors=[2, 6, 12], rank=3)
    """
    return run("snf", locals())


def kernel(
    rows: MatrixLike,
    modulus: NumberLike | None = None,
    *,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Reduction:
    """Finds a reduced basis of all integer x with x * rows = 0, perhaps modulo any `modulus`.

    >>> kernel([[1, 2], [2, 4], [0, 1]]).basis
    [[-2, 1, 0]]
    """
    return run("kernel", locals())


def dual(
    rows: MatrixLike,
    *,
    gram: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Reduction:
    """Finds a reduced basis of the dual lattice, or its Gram matrix if the input is one.

    >>> dual([[3, 4]]).basis
    [[Fraction(3, 25), Fraction(4, 25)]]
    """
    return run("dual", locals())


def saturate(
    rows: MatrixLike, *, columns: bool = False, time_limit: float | None = None, threads: int | None = None
) -> Reduction:
    """Finds a reduced basis of all integer vectors in the rational span of the rows.

    >>> saturate([[4, 6]]).basis
    [[2, 3]]
    """
    return run("saturate", locals())


def intersect(
    a: MatrixLike, b: MatrixLike, *, columns: bool = False, time_limit: float | None = None, threads: int | None = None
) -> Reduction:
    """Finds a reduced basis of the vectors that lie in both lattices.

    >>> hnf(intersect([[2, 0], [0, 3]], [[1, 1]])).basis
    [[6, 6]]
    """
    return run("intersect", locals())


@overload
def solve(
    rows: MatrixLike, rhs: object, modulus: NumberLike | None = ..., *, columns: bool = ...,
    time_limit: float | None = ..., threads: int | None = ...,
) -> Solution: ...  # fmt: skip
@overload
def solve(
    rows: MatrixLike, rhs: object, modulus: NumberLike | None = ..., *, lower: object = ..., upper: object = ...,
    limit: int | None = ..., all: bool = ..., where: Callable[[list[int]], object] | None = ..., columns: bool = ...,
    force: bool = ..., seed: int = ..., time_limit: float | None = ..., threads: int | None = ...,
) -> BoxSolutions: ...  # fmt: skip
def solve(
    rows: MatrixLike,
    rhs: object,
    modulus: NumberLike | None = None,
    *,
    lower: object = None,
    upper: object = None,
    limit: int | None = None,
    all: bool = False,
    where: Callable[[list[int]], object] | None = None,
    columns: bool = False,
    force: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Solution | BoxSolutions:
    """Solves x * rows = rhs in integers, perhaps modulo any `modulus`. With `columns`, it is rows * x = rhs.

    >>> solve([[6], [10], [15]], [1]).solution
    [1, 1, -1]

    `lower` and `upper` bound the unknowns, each by one number or by one for each. The result then lists the first
    solution in that box, up to `limit` of them, or `all`. Only those of which `where` is true count. It is called
    once for each solution, on another thread.

    >>> solve([[3], [5], [9], [17]], [25], lower=0, upper=1, all=True)
    BoxSolutions(solutions=[[1, 1, 0, 1]], complete=True)
    """
    given = {"rhs": rhs, "lower": lower, "upper": upper}
    plain: dict[str, Any] = {name: _numbers(value, name) for name, value in given.items() if value is not None}
    if where is None:
        return run("solve", locals(), **plain)
    if not callable(where):
        raise InputTypeError(f"where must be a function, not {type(where).__name__}")
    plain |= {"rows": lattice(rows, columns=columns), "seed": count(seed, "seed", most=2**64 - 1)}
    plain |= {"all": bool(all), "columns": bool(columns), "force": bool(force)}
    plain |= {} if modulus is None else {"modulus": integer(modulus, "modulus")}
    plain |= {} if limit is None else {"limit": count(limit, "limit")}
    return native.solve_where(plain, where, limits(time_limit, threads))


def _numbers(value: object, name: str) -> list[Number | str]:
    """A vector, or a single number as a vector of one."""
    try:
        entries = _foreign.vector_items(value, name)
    except InputTypeError:
        entries = [value]
    return vector(entries, name)
