"""`poly_reduce` and `form_reduce`"""

from __future__ import annotations

from typing import Literal, TypeAlias

from reducta._job import run
from reducta._matrices import MatrixLike
from reducta._numbers import Number
from reducta._polynomials import FieldLike, PolynomialLike
from reducta._reals import parameter, parameters
from reducta._reduce import Step
from reducta._result import Result

__all__ = ["FormReduction", "PolyReduction", "form_reduce", "poly_reduce"]

PolyMatrix: TypeAlias = list[list[str]]


class PolyReduction(Result):
    """A basis by rising length, with no zero rows. If a stop cut the work short, `minima` is None."""

    basis: PolyMatrix
    lengths: list[Number]
    minima: list[Number] | None
    rank: int | None
    volume: Number | None
    signature: list[Number] | None
    input_defect: Number | None
    field: str
    modulus: str | None = None
    transform: PolyMatrix | None = None
    ball: PolyMatrix | None = None
    orthonormal_basis: PolyMatrix | None = None
    step_bound: int | None = None
    steps: list[Step] | None = None


class FormReduction(Result):
    """`gram` = U * input * U^T for the `transform` U. An `isotropic` vector or a stop may leave it not `reduced`."""

    gram: PolyMatrix
    transform: PolyMatrix
    reduced: bool
    degrees: list[int] | None
    swaps: int
    swap_bound: int | None
    first_degree: int | None
    gerstein_bound: Number
    minimum: int | None
    isotropic: list[str] | None
    field: str
    modulus: str | None = None
    reduced_basis: PolyMatrix | None = None
    steps: list[Step] | None = None


def poly_reduce(
    rows: MatrixLike,
    field: FieldLike | None = None,
    *,
    modulus: PolynomialLike | None = None,
    shifts: object | None = None,
    form: Literal["reduced", "semi-reduced", "weak-popov", "popov"] = "reduced",
    method: Literal["auto", "mulders-storjohann", "divide-and-conquer", "bauch", "two-stage"] | None = None,
    transform: bool = False,
    ball: object | None = None,
    orthonormal: bool = False,
    columns: bool = False,
    trace: bool = False,
    digits: int = 20,
    time_limit: float | None = None,
    threads: int | None = None,
) -> PolyReduction:
    """Reduces a lattice over k[t], where a vector's length is the greatest degree plus shift among its entries.

    `ball` also gives a basis over k of the vectors up to that length. The method is auto, or bauch with `trace`.
    A shift may be a real expression. A length that is no fraction is then a `Decimal` with `digits` places.

    >>> poly_reduce([["t^2 + 1", "t"], ["t^3", "t^2 + 1"]], 7, shifts=[0, 0.5]).minima
    [1, Fraction(3, 2)]
    """
    reals: dict[str, object] = {} if shifts is None else {"shifts": parameters(shifts, "shifts")}
    reals |= {} if ball is None else {"ball": parameter(ball, "ball")}
    return run("poly-reduce", locals(), **reals)


def form_reduce(
    gram: MatrixLike,
    field: FieldLike | None = None,
    *,
    modulus: PolynomialLike | None = None,
    alpha: int = -1,
    basis: MatrixLike | None = None,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> FormReduction:
    """Reduces a quadratic form over F(x) with LLL, or finds an isotropic vector on the way.

    From one orthogonal vector to the next the degree falls by at most -alpha. The lattice is that of `basis`.

    >>> form_reduce([["x^4 + x", "x^2"], ["x^2", 1]], 7).gram
    [['1', '0'], ['0', 'x']]
    """
    return run("form-reduce", locals())
