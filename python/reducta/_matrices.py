"""Matrices of any library, or as text, as lists of lists of `int` and `Fraction`."""

from __future__ import annotations

import sys
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from _reducta import native
from reducta import _foreign, _numbers, _reals
from reducta._errors import InputError, warn
from reducta._limits import limits
from reducta._numbers import Number
from reducta._result import Result

__all__ = ["format_matrix", "read_matrix"]

Matrix: TypeAlias = list[list[Number]]
# Lists, arrays, the matrices of several libraries, results, texts and paths have no type in common.
MatrixLike: TypeAlias = object

_PLAIN = {int}


class Lattice(NamedTuple):
    # A tuple of rows has real entries.
    rows: Matrix | bytes | tuple[list[_reals.Entry], ...]
    gram: bool


class Spanning(Result):
    """A result that stands for its lattice. If `columns`, its vectors are columns."""

    columns: bool = False

    def _matrix(self) -> tuple[object, bool]:
        """And whether it is a Gram matrix."""
        return self.basis, False  # type: ignore[attr-defined]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """The basis, or the Gram matrix. Entries that do not all fit in 64 bits stay exact, as objects.

        Decimals become floats.
        """
        if copy is False:
            raise ValueError("a result holds lists, so its array is always a copy")
        rows: Any = self._matrix()[0]
        if dtype is None and any(type(x) is Decimal for row in rows for x in row):
            dtype = "float64"
        elif dtype is None:
            dtype = "int64" if all(type(x) is int and -(2**63) <= x < 2**63 for row in rows for x in row) else object
        # Only NumPy, or a library that has imported it, calls this.
        return sys.modules["numpy"].array(rows, dtype).reshape(len(rows), len(rows[0]) if rows else 0)


def lattice(rows: Any, gram: bool = False, columns: bool = False, name: str = "rows", inexact: bool = False) -> Lattice:
    if native.is_plain_matrix(rows):
        return tuple.__new__(Lattice, (rows, bool(gram)))
    if isinstance(rows, Lattice):
        return rows
    if isinstance(rows, Spanning):
        if rows.columns and not columns:
            raise InputError(f"{name} is a result whose vectors are columns; give columns=True")
        rows, is_gram = rows._matrix()
        gram = gram or is_gram
    # PARI's matrices iterate by columns, but print by rows.
    text = _foreign.text(str(rows) if _foreign.library(rows) == "cypari2" else rows)
    return Lattice(_rows(rows, name, inexact) if text is None else text, bool(gram))


def _rows(rows: Any, name: str, inexact: bool) -> Matrix | tuple[list[_reals.Entry], ...]:
    _foreign.refuse_residues(rows, name)
    matrix: list[Any] = []
    rounded: list[str] = []
    entries, is_real = 0, False
    for i, row in enumerate(_foreign.items(rows, name)):
        if type(row) is not list:
            row = _foreign.vector_items(row, f"{name}[{i}]")
        if (entries := entries + len(row)) > native.MAX_ENTRIES:
            raise InputError(f"{name} is above the limit of {native.MAX_ENTRIES} entries")
        if not _PLAIN.issuperset(map(type, row)):
            row = [_entry(x, name, i, j, rounded, inexact) for j, x in enumerate(row)]
            is_real = is_real or any(isinstance(x, (str, tuple)) for x in row)
        matrix.append(row)
    _numbers.refuse_huge(matrix, name)
    _warn_of(rounded)
    return tuple(matrix) if is_real else matrix


def _warn_of(rounded: list[str]) -> None:
    if rounded:
        warn(f"{rounded[0]} is a float too large to hold every integer, so it may be rounded; it is taken exactly")


def _entry(x: Any, name: str, i: int, j: int, rounded: list[str], inexact: bool) -> _reals.Entry:
    if type(x) is int or (type(x) is float and x.is_integer() and abs(x) < 2**53):
        return int(x)
    place = f"{name}[{i}][{j}]"
    if (found := _numbers.binary(x, place)) is None:
        return _reals.entry(x, place, inexact)
    if found.value.denominator != 1 or (inexact and found.may_be_rounded()):
        return _reals.float_entry(x, found, place, inexact)
    if found.may_be_rounded():
        rounded.append(place)
    return found.value.numerator


def vector(values: Any, name: str, real: bool = False) -> list[Number | str]:
    """A whole float is exact, as in a matrix. Any other is the decimal that it prints as. `real` admits expressions."""
    rounded: list[str] = []

    def entry(x: Any, place: str) -> Number | str:
        found = _numbers.binary(x, place)
        if not found or found.value.denominator != 1:
            return _reals.parameter(x, place) if real else _numbers.number(x, place)
        if found.may_be_rounded():
            rounded.append(place)
        return found.value

    entries = [entry(x, f"{name}[{j}]") for j, x in enumerate(_foreign.vector_items(values, name))]
    _numbers.refuse_huge([entries], name)
    _warn_of(rounded)
    return entries


def _as_it_stands(matrix: MatrixLike, name: str) -> dict[str, Any]:
    given = lattice(matrix, columns=isinstance(matrix, Spanning), name=name)
    return {"rows": given, "gram": given.gram}


def read_matrix(source: MatrixLike) -> Matrix:
    """The rows of a text, of a file given as a `pathlib.Path`, or of anything else that `lll` takes.

    >>> read_matrix("matrix(ZZ, 2, 2, [1, 0, 0, 2^10])")
    [[1, 0], [0, 1024]]
    """
    return native.read_matrix(_as_it_stands(source, "source"), limits())


def format_matrix(rows: MatrixLike, format: str = "fplll") -> str:
    """A matrix in the syntax `fplll`, `python`, `pari`, `magma`, `mathematica`, `csv` or `latex`.

    >>> format_matrix([[1, 2], [3, 4]], "pari")
    '[1,2;3,4]\\n'
    """
    return native.format_matrix(_as_it_stands(rows, "rows"), str(format), limits())
