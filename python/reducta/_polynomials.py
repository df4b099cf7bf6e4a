"""Polynomials of any library, and the fields that they bring along."""

from __future__ import annotations

import re
from typing import Any, NamedTuple, TypeAlias

from _reducta import native
from reducta import _foreign, _numbers, _sympy
from reducta._errors import InputError, InputTypeError
from reducta._limits import limits
from reducta._numbers import Number
from reducta._result import Result

# Texts, paths, lists of coefficients and the polynomials of several libraries have no type in common.
PolynomialLike: TypeAlias = object
FieldLike: TypeAlias = int | str
# An expression, or a number that crosses as bytes.
Expression: TypeAlias = str | Number
Polynomial: TypeAlias = bytes | tuple[list[Number], str]

_MAX_DEGREE = 1_000_000
# What these print is an expression.
_ALGEBRA_SYSTEMS = ("sage", "sympy", "flint", "cypari2")


class Ring(NamedTuple):
    """A finite ring of coefficients, as an object carries it. With no modulus, it is the integers modulo `order`."""

    order: int
    modulus: str | None


class OverRationals(Result):
    """A result that stands for its `polynomial`. A factor does not, since its field would be lost."""


class Reader:
    """Turns the objects of one call into expressions, and notes the ring that they lie over."""

    def __init__(self) -> None:
        self.ring: Ring | None = None

    def field(self, field: Any, modulus: Any) -> dict[str, object]:
        """The arguments for the field that is given, or else for that of the objects read so far, or else for Q."""
        if _foreign.library(field) == "sage" and hasattr(field, "is_field"):
            if modulus is not None:
                raise InputError("a field of Sage has its own modulus; give the field's order with another")
            if field.is_finite() and not field.is_field():
                raise InputError(f"the {field} is not a field")
            field, modulus = _sage_ring(field) or ("Q", None)
        if not (field is None or isinstance(field, str) or _numbers.is_number(field)):
            raise InputTypeError(f'field must be "Q", a prime power or a field of Sage, not {_foreign.kind(field)}')
        if modulus is not None:
            modulus = Reader().written(modulus, "modulus")
        if field is None:
            field = self.ring.order if self.ring else "Q"
        if self.ring and modulus is None and field == self.ring.order:
            modulus = self.ring.modulus
        found = {
            "field": field if isinstance(field, str) else _numbers.integer(field, "field"),
            "modulus": modulus,
            "ring": self.ring and [part for part in self.ring if part is not None],
        }
        return {name: value for name, value in found.items() if value is not None}

    def expression(self, value: Any, name: str) -> Expression:
        if isinstance(value, (str, int)):
            return value
        if isinstance(value, OverRationals) and isinstance(text := getattr(value, "polynomial", None), str):
            return text
        library = _foreign.library(value)
        if _numbers.binary(value, name):
            return _numbers.integer(value, name)
        if library not in _ALGEBRA_SYSTEMS:
            if not _numbers.is_number(value):
                raise InputTypeError(f"{name} must be a text, or of SymPy, FLINT or Sage, not {_foreign.kind(value)}")
            return _numbers.number(value, name)
        self.note_ring(value)
        if library == "sympy" and getattr(value, "is_Equality", False):
            return " = ".join(self.written(side, name) for side in value.args)
        if library == "sympy" and getattr(value, "is_Rational", False):
            return _numbers.number(value, name)
        if library == "sympy" and hasattr(value, "as_expr"):
            value = value.as_expr()
            floats = (atom for atom in value.atoms() if atom.is_Float)
            return _sympy.printed(value.xreplace({x: _numbers.integer(x, f"a number in {name}") for x in floats}))
        if library == "sage" and hasattr(value, "monomials") and not value.base_ring().is_exact():
            raise InputError(f"{name} has floats for coefficients; change its ring to QQ")
        if library == "sage" and _foreign.characteristic(value) and (ring := _sage_base(value)).degree() > 1:
            return _with_generator(str(value), ring.variable_name(), name)
        return str(value).replace("==", "=")

    def written(self, value: Any, name: str) -> str:
        return _written(self.expression(value, name))

    def text(self, value: Any, name: str) -> bytes:
        found = _foreign.text(value)
        return self.written(value, name).encode(errors="replace") if found is None else found

    def polynomial(self, value: Any, name: str = "polynomial") -> Polynomial:
        if isinstance(value, (list, tuple)) or type(value).__name__ == "ndarray":
            if (len(value) if isinstance(value, (list, tuple)) else value.size) > _MAX_DEGREE + 1:
                raise InputError(f"the degree of {name} is above the limit of {_MAX_DEGREE}")
            terms = [self.expression(c, f"{name}[{i}]") for i, c in enumerate(_foreign.items(value, name))]
            _numbers.refuse_huge([terms], name)
            exact = [c for c in terms if not isinstance(c, str)]
            if len(exact) == len(terms):
                return exact, "x"
            return f"[{', '.join(f'({_written(c)})' for c in terms)}]".encode()
        return self._dense(value, name) or self.text(value, name)

    def matrix(self, rows: Any, name: str) -> bytes | list[list[Expression]]:
        if (text := _foreign.text(rows)) is not None:
            return text
        self.note_ring(rows)
        # A list may hold one row many times, so the entries are counted before any is converted.
        found, entries = [], 0
        for i, row in enumerate(_foreign.items(rows, name)):
            found.append(_foreign.vector_items(row, f"{name}[{i}]"))
            if (entries := entries + len(found[-1])) > native.MAX_ENTRIES:
                raise InputError(f"{name} is above the limit of {native.MAX_ENTRIES} entries")
        _numbers.refuse_huge(found, name)
        return [[self.expression(x, f"{name}[{i}][{j}]") for j, x in enumerate(row)] for i, row in enumerate(found)]

    def _dense(self, value: Any, name: str) -> Polynomial | None:
        """The coefficients, where they are numbers or residues. They then cross as bytes."""
        match _foreign.library(value):
            case "flint" if type(value).__name__ in ("fmpz_poly", "fmpq_poly", "nmod_poly", "fmpz_mod_poly"):
                coefficients, variable = value.coeffs(), "x"
            case "sympy" if getattr(value, "is_Poly", False) and value.is_univariate and value.gen.is_Symbol:
                coefficients, variable = value.all_coeffs()[::-1], str(value.gen)
            case "sage" if hasattr(value, "is_monic") and hasattr(value, "variable_name"):
                coefficients, variable = value.list(), value.variable_name()
            case _:
                return None
        self.note_ring(value)
        if self.ring and self.ring.modulus:
            return None
        numbers = (int(c) if self.ring else _numbers.exact(c, name) for c in coefficients)
        exact = [c for c in numbers if c is not None]
        return (exact, variable) if len(exact) == len(coefficients) else None

    def note_ring(self, value: Any) -> None:
        if _foreign.library(value) == "flint" and type(value).__name__.startswith("fq_"):
            raise InputTypeError("give FLINT's polynomials over an extension as text, with `a` for the generator")
        if extension := _foreign.extension_of_rationals(value):
            raise InputError(f"the input lies over {extension}, but only Q and finite fields are taken")
        if not (order := _foreign.characteristic(value)):
            return
        ring = _sage_ring(_sage_base(value)) if _foreign.library(value) == "sage" else Ring(order, None)
        if self.ring not in (None, ring):
            raise InputError("the entries lie over different rings")
        self.ring = ring


def _written(expression: Expression) -> str:
    """`str` refuses a huge integer."""
    return expression if isinstance(expression, str) else native.format_number(expression, limits())


def _sage_base(value: Any) -> Any:
    ring = value.parent()
    while not ring.is_finite() or hasattr(ring, "matrix_space"):
        ring = ring.base_ring()
    return ring


def _sage_ring(ring: Any) -> Ring | None:
    if str(ring) == "Rational Field":
        return None
    if not ring.is_finite():
        raise InputTypeError(f"the field must be finite or Q, not {ring}")
    return Ring(int(ring.order()), str(ring.modulus()) if ring.order() != ring.characteristic() else None)


def _with_generator(text: str, generator: str, name: str) -> str:
    if generator != "a" and re.search(r"\ba\b", text):
        raise InputError(f"{name} has a variable `a`, which is the name of the field's generator here")
    return re.sub(rf"\b{re.escape(generator)}\b", "a", text)
