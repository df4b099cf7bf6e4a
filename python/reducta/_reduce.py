"""`lll`, `bkz` and `check`"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from _reducta import native
from reducta import _foreign
from reducta._errors import InputError
from reducta._limits import checked_seed, limits, optional_count
from reducta._matrices import Matrix, MatrixLike, Spanning, lattice
from reducta._numbers import NumberLike, number, optional_number
from reducta._result import Result

Step: TypeAlias = dict[str, Any]
View: TypeAlias = Literal["basis", "mu", "norms", "all"]


class Shape(NamedTuple):
    transform: bool
    drop_zero_rows: bool
    columns: bool


def shape(transform: bool, drop_zero_rows: bool, columns: bool) -> Shape:
    return Shape(bool(transform), bool(drop_zero_rows), bool(columns))


def views(show: View | Sequence[View]) -> list[str]:
    return [str(word) for word in (show.split(",") if isinstance(show, str) else _foreign.items(show, "show"))]


class Reduction(Spanning):
    """A basis of the input's lattice, or its Gram matrix. Any function that takes a matrix takes this too.

    It is proved reduced if `certified`. Otherwise a stop cut the work short, and `rank` is None.
    `transform` is the unimodular U with U * input = basis. The textbook algorithms count their `swaps`.
    """

    matrix: Matrix
    is_gram: bool
    rank: int | None
    certified: bool
    transform: list[list[int]] | None = None
    swaps: int | None = None
    swap_bound: int | None = None
    steps: list[Step] | None = None

    @property
    def basis(self) -> Matrix:
        """The vectors. Their entries are `int`, unless the input had fractions."""
        if self.is_gram:
            raise AttributeError("the input was a Gram matrix, so the result is in `gram`")
        return self.matrix

    @property
    def gram(self) -> Matrix:
        """The Gram matrix, if the input was one."""
        if not self.is_gram:
            raise AttributeError("the input was no Gram matrix, so the result is in `basis`")
        return self.matrix

    def _matrix(self) -> tuple[object, bool]:
        return self.matrix, self.is_gram

    def _shown(self) -> Iterator[tuple[str, object]]:
        yield "gram" if self.is_gram else "basis", self.matrix
        yield from ((key, value) for key, value in super()._shown() if key not in ("matrix", "is_gram"))


class BkzReduction(Reduction):
    """A reduction, with the `tours` at the final block size and why there were no more."""

    tours: int
    ending: str


class Verdict(Result):
    """What `check` proved. It is true if the basis is reduced, and spans the lattice that it was checked against."""

    reduced: bool
    violation: dict[str, Any] | None = None
    same_lattice: bool | None = None
    difference: str | None = None

    def __bool__(self) -> bool:
        return self.reduced and self.same_lattice is not False


def lll(
    rows: MatrixLike,
    delta: NumberLike | None = None,
    eta: NumberLike | None = None,
    *,
    gram: bool = False,
    columns: bool = False,
    transform: bool = False,
    drop_zero_rows: bool = False,
    method: Literal["fast", "textbook"] = "fast",
    trace: bool = False,
    show: View | Sequence[View] = (),
    time_limit: float | None = None,
    threads: int | None = None,
    simd: str | None = None,
) -> Reduction:
    """Reduces the lattice that the rows generate, and proves the result.

    `delta` and `eta` are 0.99 and 0.51 by default. A generating set keeps its number of rows, zero rows first.
    The textbook method is the exact algorithm of 1982, with 3/4 and 1/2. `trace` lists its steps, and `show`
    adds the state after each.

    >>> lll([[201, 37], [1648, 297]])
    Reduction(basis=[[1, 32], [40, 1]], rank=2, certified=True)
    """
    given, wanted = lattice(rows, gram, columns), shape(transform, drop_zero_rows, columns)
    delta, eta = optional_number(delta, "delta"), optional_number(eta, "eta")
    bounds = limits(time_limit, threads, simd)
    if method == "textbook":
        if eta not in (None, Fraction(1, 2)):
            raise InputError("the textbook algorithm always has eta = 1/2")
        return native.textbook_lll(given, delta, wanted, bool(trace), views(show), bounds)
    if method != "fast":
        raise InputError(f'method is {method!r}, but it must be "fast" or "textbook"')
    if trace or show:
        raise InputError('the fast method has no steps to show; add method="textbook"')
    return native.lll(given, delta, eta, wanted, bounds)


def bkz(
    rows: MatrixLike,
    block: int | None = None,
    *,
    deep: int | None = None,
    rhf: float | None = None,
    hkz: bool = False,
    tours: int | None = None,
    no_early_abort: bool = False,
    delta: NumberLike | None = None,
    eta: NumberLike | None = None,
    gram: bool = False,
    columns: bool = False,
    transform: bool = False,
    drop_zero_rows: bool = False,
    force: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    simd: str | None = None,
) -> BkzReduction:
    """Reduces beyond LLL. The result is proved LLL-reduced, and with `hkz` HKZ-reduced.

    Give one of `block` (20 by default), `deep` for insertions of up to so many places, `rhf` for a root Hermite
    factor to reach, and `hkz`.

    >>> bkz([[10, 11, 3], [11, 12, 5], [4, -7, 90]], hkz=True).basis[0]
    [1, 1, 2]
    """
    goal = None if rhf is None else float(max(0, min(number(rhf, "rhf"), 2**64)))
    return native.bkz(
        lattice(rows, gram, columns),
        (optional_count(block, "block"), optional_count(deep, "deep"), goal, bool(hkz)),
        optional_count(tours, "tours"),
        not no_early_abort,
        optional_number(delta, "delta"),
        optional_number(eta, "eta"),
        shape(transform, drop_zero_rows, columns),
        bool(force),
        checked_seed(seed),
        limits(time_limit, threads, simd),
    )


def check(
    rows: MatrixLike,
    delta: NumberLike | None = None,
    eta: NumberLike | None = None,
    *,
    against: MatrixLike | None = None,
    gram: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Proves or refutes that a basis is reduced, and that it spans the lattice of `against`.

    >>> check([[1, 32], [40, 1]], against=[[201, 37], [1648, 297]])
    Verdict(reduced=True, same_lattice=True)
    """
    return native.check(
        lattice(rows, gram, columns),
        None if against is None else lattice(against, gram, columns, "against"),
        optional_number(delta, "delta"),
        optional_number(eta, "eta"),
        limits(time_limit, threads),
    )
