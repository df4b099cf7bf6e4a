"""Plane curves: the genus, places, divisors, Riemann-Roch spaces and codes.

A curve is a polynomial or an equation in t (or x) and y, or in the two `variables`. A divisor is "0", or a sum with
integer coefficients of zeros(g), poles(g), div(g), canonical, place(p, g) and the names of places.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from reducta import _foreign
from reducta._errors import InputTypeError
from reducta._job import CONVERTERS, run
from reducta._numbers import Number, integer
from reducta._polynomials import FieldLike, PolynomialLike, Reader
from reducta._result import Result

__all__ = [
    "Code",
    "Divisor",
    "Evaluation",
    "Info",
    "Place",
    "PlaceValue",
    "Places",
    "RiemannRoch",
    "Term",
    "code",
    "divisor",
    "evaluate",
    "info",
    "places",
    "riemann_roch",
]


class Place(Result):
    """A place. It prints as its name, which a divisor may hold."""

    name: str
    degree: int
    ramification: int

    def __str__(self) -> str:
        return self.name


class Term(Place):
    """A place of a divisor."""

    coefficient: int


class PlaceValue(Place):
    """A function at a place. The value is None at a pole, and otherwise lies in k[z]/(residue_modulus)."""

    valuation: int | None
    value: str | None
    residue_modulus: str | None = None


class _OfCurve(Result):
    curve: str
    variables: list[str]
    field: str
    modulus: str | None = None


class Info(_OfCurve):
    """The invariants of a function field, and bases of its two maximal orders."""

    genus: int
    constant_field_degree: int
    constant_field: dict[str, str]
    infinite_places: list[Place]
    integral_basis: list[str]
    infinite_integral_basis: list[str]


class Places(_OfCurve):
    """A list of places."""

    places: list[Place]

    @property
    def count(self) -> int:
        return len(self.places)


class RiemannRoch(_OfCurve):
    """A basis of L(D) over k, and a reduced basis over k[t] whose lengths are the `minima`."""

    genus: int
    constant_field_degree: int
    degree: int
    dimension: int
    minima: list[Number] | None = None
    reduced_basis: list[str] | None = None
    basis: list[str] | None = None


class Divisor(_OfCurve):
    """A divisor as a sum of places. It is the divisor of `function`; that of `equivalence` is the difference."""

    divisor: str
    places: list[Term]
    degree: int
    height: int
    principal: bool
    function: str | None = None
    equivalent: bool | None = None
    equivalence: str | None = None
    isometric: bool | None = None
    finite_ideal: list[str] | None = None
    infinite_ideal: list[str] | None = None


class Evaluation(_OfCurve):
    """The valuations and the values of a function."""

    function: str
    places: list[PlaceValue]


class Code(_OfCurve):
    """The generator `matrix` of a code: a row for each function of `basis`, and a column for each place."""

    length: int
    designed_distance: int
    places: list[Place]
    basis: list[str]
    matrix: list[list[Number]] | list[list[str]]


def _divisor(divisor: object, name: str) -> bytes:
    """A text, a result that stands for a divisor, a list of such to add up, or a dict of their coefficients."""
    if isinstance(divisor, Places):
        divisor = divisor.places
    if isinstance(divisor, Mapping):
        multiples = ((integer(times, f"a coefficient in {name}"), part) for part, times in divisor.items())
        divisor = [b"(%b)*(%b)" % (Reader().text(times, name), _divisor(part, name)) for times, part in multiples]
    if isinstance(divisor, (list, tuple)):
        return b" + ".join(b"(%b)" % _divisor(part, name) for part in divisor) or b"0"
    if isinstance(divisor, Term):
        return f"{divisor.coefficient}*{divisor}".encode()
    if isinstance(divisor, (Place, Divisor)):
        return (divisor.name if isinstance(divisor, Place) else divisor.divisor).encode()
    if isinstance(divisor, Result):
        raise InputTypeError(f"{name} must be a text, a place or a divisor, not {_foreign.kind(divisor)}")
    return Reader().text(divisor, name)


def _divisors(at: object) -> list[bytes]:
    """The items of a list stay apart, so that its places keep their order."""
    if isinstance(at, Places):
        at = at.places
    return [_divisor(part, "at") for part in (at if isinstance(at, (list, tuple)) else [at])]


CONVERTERS["Divisor"] = lambda divisor, name, *_: _divisors(divisor) if name == "at" else _divisor(divisor, name)


def info(
    curve: PolynomialLike,
    field: FieldLike | None = None,
    *,
    modulus: PolynomialLike | None = None,
    variables: Sequence[object] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Info:
    """Finds the genus, the constant field, the infinite places and the integral bases.

    >>> info("y^2 = t^7 + t + 3", 7).genus
    3
    """
    return run("curve info", locals())


def places(
    curve: PolynomialLike,
    field: FieldLike | None = None,
    *,
    degree: int | None = None,
    above: PolynomialLike | None = None,
    modulus: PolynomialLike | None = None,
    variables: Sequence[object] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Places:
    """Lists the places of a degree, which is 1 by default, or those above a polynomial in t or "infinity".

    >>> places("y^2 + y = t^3", 4).count
    9
    """
    return run("curve places", locals())


def riemann_roch(
    curve: PolynomialLike,
    field: FieldLike | None = None,
    *,
    divisor: object = "0",
    no_basis: bool = False,
    semi_reduced: bool = False,
    modulus: PolynomialLike | None = None,
    variables: Sequence[object] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> RiemannRoch:
    """Finds L(D) and the successive minima of D. `no_basis` leaves out the one, and `semi_reduced` the other.

    >>> riemann_roch("y^2 = t^7 + t + 3", 7, divisor="7*infinity").basis
    ['1', 't', 't^2', 't^3', 'y']
    """
    return run("curve riemann-roch", locals())


def divisor(
    curve: PolynomialLike,
    field: FieldLike | None = None,
    *,
    divisor: object,
    compare: object | None = None,
    ideals: bool = False,
    modulus: PolynomialLike | None = None,
    variables: Sequence[object] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Divisor:
    """Writes a divisor as a sum of places, and tests whether it is principal, or equivalent to `compare`.

    >>> divisor("y^2 = t^3 + 1", divisor="6*place(t-2, y-3) - 6*infinity").principal
    True
    """
    return run("curve divisor", locals())


def evaluate(
    curve: PolynomialLike,
    field: FieldLike | None = None,
    *,
    function: PolynomialLike,
    at: object,
    modulus: PolynomialLike | None = None,
    variables: Sequence[object] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Evaluation:
    """Finds the valuation and the value of a function at each place of `at`, a divisor or a list of places.

    >>> sorted(each.value for each in evaluate("y^2 = t^2*(t + 1)", function="y/t", at="zeros(t)").places)
    ['-1', '1']
    """
    return run("curve evaluate", locals())


def code(
    curve: PolynomialLike,
    field: FieldLike | None = None,
    *,
    divisor: object,
    at: object | None = None,
    modulus: PolynomialLike | None = None,
    variables: Sequence[object] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Code:
    """Evaluates L(divisor) at the places of `at`, or at all those of degree 1 outside the divisor.

    A list of places gives the order of the columns. The rows are independent if `designed_distance` is positive.

    >>> code("y^2 + y = t^3", 4, divisor="4*infinity").designed_distance
    4
    """
    return run("curve code", locals())
