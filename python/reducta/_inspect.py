"""`inspect`"""

from __future__ import annotations

from decimal import Decimal

from _reducta import native
from reducta._job import run
from reducta._limits import limits
from reducta._matrices import MatrixLike
from reducta._numbers import Number
from reducta._result import Plot, Result

__all__ = ["Inspection", "inspect"]


class Inspection(Result):
    """The measures of a basis. `delta`, `eta` and the bounds are proved, and rounded outwards.

    `profile` holds the base-2 logarithms of the Gram-Schmidt lengths. A measure that no float can hold is a `Decimal`.
    """

    name: str
    rank: int
    dimension: int
    gram_determinant: Number | None
    log2_gram_determinant: float
    determinant: Decimal
    orthogonality_defect: float | Decimal
    log2_orthogonality_defect: float
    root_hermite_factor: float | Decimal
    slope: float
    delta: Decimal
    eta: Decimal
    gaussian_heuristic: Decimal
    lambda1_lower_bound: Decimal
    lambda1_upper_bound: Decimal
    minkowski_bound: Decimal
    lengths: list[Decimal]
    profile: list[float]
    reduced: Inspection | None = None

    def plot(self, *others: Inspection) -> Plot:
        """The profile, with those of `reduced` and of other inspections."""
        shown = [each for given in (self, *others) for each in (given, given.reduced) if each is not None]
        return native.plot_profiles([(each.name, each.profile) for each in shown], limits())


def inspect(
    rows: MatrixLike,
    *,
    name: str = "basis",
    reduce: bool = False,
    exact_determinant: bool = False,
    columns: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Inspection:
    """Measures the volume and the quality of a basis. `reduce` also measures it after LLL.

    The Gram determinant is None if it would cost more than a reduction, unless `exact_determinant` is set.
    `name` labels a plot.

    >>> inspect([[1, 32], [40, 1]]).gram_determinant
    1635841
    """
    return run("inspect", locals())
