"""`lll`, `bkz` and `check`"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Literal, TypeAlias

from reducta._job import run
from reducta._matrices import Matrix, MatrixLike, Spanning
from reducta._numbers import NumberLike
from reducta._result import Result

__all__ = ["BkzReduction", "Reduction", "Verdict", "bkz", "check", "lll"]

Step: TypeAlias = dict[str, Any]
View: TypeAlias = Literal["basis", "mu", "norms", "all"]

# The first two are shown as `basis` or `gram`, and the others only complete the steps.
_NOT_SHOWN = ("matrix", "is_gram", "start", "last_tests")


class Reduction(Spanning):
    """A basis of the input's lattice, or its Gram matrix. Any function that takes a matrix takes this too.

    It is proved reduced if `certified`. Otherwise a stop cut the work short, and `rank` is None, or for real
    vectors there is a `doubt`.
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
    start: Step | None = None
    last_tests: list[Step] | None = None
    doubt: str | None = None

    @property
    def basis(self) -> Matrix:
        """The vectors. Their entries are `int`, unless the input had fractions or real numbers."""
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
        yield from ((key, value) for key, value in super()._shown() if key not in _NOT_SHOWN)


class BkzReduction(Reduction):
    """A reduction, with the `tours` at the final block size and why there were no more."""

    tours: int
    ending: str


class Verdict(Result):
    """What `check` proved. It is true if the basis is reduced, and spans the lattice that it was checked against.

    For real vectors there may be a `doubt`. Then it is not `proved`, and `reduced` is None if that is undecided.
    """

    reduced: bool | None
    violation: dict[str, Any] | None = None
    same_lattice: bool | None = None
    difference: str | None = None
    proved: bool = True
    doubt: str | None = None

    def __bool__(self) -> bool:
        return bool(self.reduced) and self.same_lattice is not False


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
    digits: int | None = None,
    inexact: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
    simd: str | None = None,
) -> Reduction:
    """Reduces the lattice that the rows generate, and proves the result.

    `delta` and `eta` are 0.99 and 0.51 by default. A generating set keeps its number of rows, zero rows first.
    The textbook method is the exact algorithm of 1982, with 3/4 and 1/2. `trace` lists its steps, and `show`
    adds the state after each.

    Entries may be real: expressions, balls, or with `inexact` floats and decimals that are worth only their digits.
    The result then has `Decimal`s with `digits` places, 20 by default, and always has its transform.

    >>> lll([[1, 0], ["13/4", "sqrt(2)"]], digits=3).basis
    [[1, 0], [Decimal('0.250'), Decimal('1.414')]]
    >>> lll([[201, 37], [1648, 297]])
    Reduction(basis=[[1, 32], [40, 1]], rank=2, certified=True)
    """
    # The fast method has always taken any empty `show`, None among them.
    show = (show or ()) if method == "fast" else show
    return run("lll", locals())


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
    return run("bkz", locals())


def check(
    rows: MatrixLike,
    delta: NumberLike | None = None,
    eta: NumberLike | None = None,
    *,
    against: MatrixLike | None = None,
    gram: bool = False,
    columns: bool = False,
    digits: int | None = None,
    inexact: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Verdict:
    """Proves or refutes that a basis is reduced, and that it spans the lattice of `against`.

    Two Gram matrices are of the same lattice if they are isometric.

    >>> check([[1, 32], [40, 1]], against=[[201, 37], [1648, 297]])
    Verdict(reduced=True, same_lattice=True)
    """
    return run("check", locals())
