"""`inspect`"""

from __future__ import annotations

import math
from decimal import Decimal

from _reducta import native
from reducta._job import run
from reducta._limits import limits
from reducta._matrices import MatrixLike
from reducta._numbers import Number
from reducta._result import Plot, Result

__all__ = ["FloatMeasures", "Inspection", "inspect"]


class FloatMeasures(Result):
    """The `Decimal` measures of an inspection as floats. A bound is rounded outwards, so it still holds.

    A measure beyond the range of a float becomes infinity or zero, or the nearest float that keeps a bound true.
    """

    determinant: float
    orthogonality_defect: float
    root_hermite_factor: float
    delta: float
    eta: float
    gaussian_heuristic: float
    lambda1_lower_bound: float
    lambda1_upper_bound: float
    minkowski_bound: float
    lengths: list[float]


def _below(bound: Decimal) -> float:
    return near if Decimal.from_float(near := float(bound)) <= bound else math.nextafter(near, -math.inf)


def _above(bound: Decimal) -> float:
    return near if Decimal.from_float(near := float(bound)) >= bound else math.nextafter(near, math.inf)


class Inspection(Result):
    """The measures of a basis. `delta`, `eta` and the bounds are proved, and rounded outwards.

    `profile` holds the base-2 logarithms of the Gram-Schmidt lengths. A measure that no float can hold is a `Decimal`.
    `floats` has the measures as floats, to compute with.
    """

    name: str
    rank: int
    dimension: int
    gram_determinant: Number | Decimal | None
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

    @property
    def floats(self) -> FloatMeasures:
        """The measures as floats, which unlike `Decimal`s mix with other floats."""
        return FloatMeasures(
            determinant=float(self.determinant),
            orthogonality_defect=float(self.orthogonality_defect),
            root_hermite_factor=float(self.root_hermite_factor),
            delta=_below(self.delta),
            eta=_above(self.eta),
            gaussian_heuristic=float(self.gaussian_heuristic),
            lambda1_lower_bound=_below(self.lambda1_lower_bound),
            lambda1_upper_bound=_above(self.lambda1_upper_bound),
            minkowski_bound=_above(self.minkowski_bound),
            lengths=[float(length) for length in self.lengths],
        )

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
    gram: bool = False,
    columns: bool = False,
    digits: int | None = None,
    inexact: bool = False,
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
