"""`poly_reduce` and `form_reduce`"""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

from _reducta import native
from reducta import _foreign
from reducta._limits import count, limits
from reducta._matrices import MatrixLike
from reducta._numbers import Number, NumberLike, number, optional_number
from reducta._polynomials import Expression, FieldLike, PolynomialLike, Reader
from reducta._reduce import Step
from reducta._result import Result

PolyMatrix: TypeAlias = list[list[str]]
PolyRows: TypeAlias = bytes | list[list[Expression]]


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


def _rows(rows: Any, name: str, reader: Reader) -> PolyRows:
    if (text := _foreign.text(rows)) is not None:
        return text
    reader.note_ring(rows)
    return [
        [reader.expression(x, f"{name}[{i}][{j}]") for j, x in enumerate(_foreign.vector_items(row, f"{name}[{i}]"))]
        for i, row in enumerate(_foreign.items(rows, name))
    ]


def poly_reduce(
    rows: MatrixLike,
    field: FieldLike | None = None,
    *,
    modulus: PolynomialLike | None = None,
    shifts: object | None = None,
    form: Literal["reduced", "semi-reduced", "weak-popov", "popov"] = "reduced",
    method: Literal["auto", "mulders-storjohann", "divide-and-conquer", "bauch", "two-stage"] | None = None,
    transform: bool = False,
    ball: NumberLike | None = None,
    orthonormal: bool = False,
    columns: bool = False,
    trace: bool = False,
    time_limit: float | None = None,
    threads: int | None = None,
) -> PolyReduction:
    """Reduces a lattice over k[t], where a vector's length is the greatest degree plus shift among its entries.

    `ball` also gives a basis over k of the vectors up to that length. The method is auto, or bauch with `trace`.

    >>> poly_reduce([["t^2 + 1", "t"], ["t^3", "t^2 + 1"]], 7, shifts=[0, 0.5]).minima
    [1, Fraction(3, 2)]
    """
    reader = Reader()
    return native.poly_reduce(
        _rows(rows, "rows", reader),
        reader.field(field, modulus),
        None if shifts is None else [number(shift, "a shift") for shift in _foreign.vector_items(shifts, "shifts")],
        str(form),
        None if method is None else str(method),
        bool(transform),
        optional_number(ball, "ball"),
        bool(orthonormal),
        bool(columns),
        bool(trace),
        limits(time_limit, threads),
    )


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
    reader = Reader()
    form, rows = _rows(gram, "gram", reader), None if basis is None else _rows(basis, "basis", reader)
    return native.form_reduce(
        form,
        reader.field(field, modulus),
        count(alpha, "alpha", -(2**63), 0),
        rows,
        bool(trace),
        limits(time_limit, threads),
    )
