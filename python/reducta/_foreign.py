"""Recognising the objects of other libraries by their shape, so that none has to be imported."""

from __future__ import annotations

import io
import itertools
import math
import os
import re
from collections.abc import Callable, Iterator
from typing import Any

from _reducta import native
from reducta._errors import InputError, InputTypeError

# No matrix and no polynomial is written like this.
_FILE_NAME = re.compile(r"[\w ./\\:~-]{1,4096}\.(?:txt|csv|tsv|json|dat|in|out|gp|lat|mat)", re.IGNORECASE)
# The bits of the short types of float, by their names in a dtype and their codes in a buffer.
_NARROW_BITS = {"bfloat16": 8, "float16": 11, "f2": 11, "e": 11, "float32": 24, "f4": 24, "f": 24}


class NarrowFloat(float):
    """An item of an array whose floats have only `precision` bits."""

    precision: int


def library(value: object) -> str:
    """The package that defines the class of a value."""
    return type(value).__module__.partition(".")[0]


def kind(value: object) -> str:
    return "None" if value is None else type(value).__name__


def characteristic(value: Any) -> int:
    """That of the ring in which a number, or the entries or coefficients of an object, lie."""
    match library(value):
        case "sage" if hasattr(value, "base_ring"):
            return int(value.base_ring().characteristic())
        case "flint" if hasattr(value, "modulus"):
            return int(value.modulus())
        case "sympy" if hasattr(domain := _sympy_domain(value), "characteristic"):
            return int(domain.characteristic())
    return 0


def _sympy_domain(value: Any) -> Any:
    return getattr(getattr(value, "ring", None) or getattr(value, "field", None) or value, "domain", None)


def extension_of_rationals(value: Any) -> object | None:
    """The ring of algebraic or complex numbers over which an object lies, if there is one."""
    match library(value):
        case "sage" if hasattr(value, "base_ring") and not characteristic(value):
            ring = value.base_ring()
            while not (hasattr(ring, "absolute_degree") or ring.base_ring() is ring):
                ring = ring.base_ring()
            is_number_field = hasattr(ring, "absolute_degree") and ring.absolute_degree() > 1
            return ring if is_number_field or str(ring).startswith("Algebraic") else None
        case "sympy":
            domain = _sympy_domain(value)
            ground = domain.dom if getattr(domain, "is_Composite", False) else domain
            kinds = ("is_AlgebraicField", "is_GaussianRing", "is_GaussianField", "is_ComplexField")
            return ground if any(getattr(ground, kind, False) for kind in kinds) else None
    return None


def refuse_residues(value: object, name: str) -> None:
    if characteristic(value):
        raise InputTypeError(f"{name} is made of residues, not numbers; lift it to the integers")


def text(value: object) -> bytes | None:
    """A text, or the content of a file. The native half detects the encoding of bytes."""
    if isinstance(value, io.IOBase):
        raise InputTypeError("an open file is not taken; give its pathlib.Path, or what its read() returns")
    if isinstance(value, str):
        if _FILE_NAME.fullmatch(value):
            raise InputError(f"a str is read as the input itself; for the file, give pathlib.Path({value!r})")
        return value.encode(errors="replace")
    if isinstance(value, (bytes, bytearray)):
        return bytes(value)
    if not isinstance(value, os.PathLike):
        return None
    with open(value, "rb") as file:
        # No text starts with four zero bytes, and their source may never end.
        pieces, length = [file.read(4)], 4
        while pieces[-1] and pieces[0] != bytes(4) and length <= native.MAX_BYTES:
            pieces.append(file.read(1 << 24))
            length += len(pieces[-1])
    if length > native.MAX_BYTES:
        raise InputError(f"{os.fsdecode(value)} is above the limit of {native.MAX_BYTES} bytes")
    return b"".join(pieces)


def items(value: Any, name: str) -> list[Any]:
    """The items of a list or a vector. Sets and other iterables have no order that could be trusted."""
    if type(value) is list:
        return value
    if isinstance(value, (list, tuple, range, Iterator)):
        most = native.MAX_ENTRIES + 1
        head = value[:most] if isinstance(value, range) else list(itertools.islice(value, most))
        if len(head) == most:
            raise InputError(f"{name} is above the limit of {native.MAX_ENTRIES} items")
        return list(head)
    # A broadcast or a sparse array takes little memory until it is copied.
    if _size(value) > native.MAX_ENTRIES:
        raise InputError(f"{name} is above the limit of {native.MAX_ENTRIES} entries")
    if hasattr(value, "tolist") and isinstance(found := value.tolist(), list):
        float_type = _narrow_type(value)
        return _narrowed(found, float_type) if float_type else found
    match library(value):
        case "sage" if hasattr(value, "rows"):
            return [row.list() for row in value.rows()]
        case "sage" if hasattr(value, "dot_product"):
            return list(value)
        case "fpylll" if hasattr(value, "nrows"):
            return [[value[i, j] for j in range(value.ncols)] for i in range(value.nrows)]
        case "fpylll" if hasattr(value, "__len__"):
            return [value[j] for j in range(len(value))]
        case "sympy" if hasattr(value, "to_Matrix"):
            return items(value.to_Matrix(), name)
    raise InputTypeError(f"{name} must be a list or an array, not {kind(value)}")


def _size(value: Any) -> int:
    """The entries that an array or a matrix says it has. A dimension of zero counts as one, for the empty rows."""
    shape = getattr(value, "shape", None)
    if not isinstance(shape, tuple):
        shape = tuple(getattr(value, name, 1) for name in ("nrows", "ncols"))
    lengths = (length() if callable(length) else length for length in shape)
    return math.prod(max(int(length), 1) for length in lengths if hasattr(length, "__index__"))


def _narrow_type(array: Any) -> Callable[[float], object] | None:
    """What makes the items of an array, if they are floats shorter than doubles."""
    described: Any = getattr(array, "dtype", getattr(array, "typecode", getattr(array, "format", "")))
    if not (bits := _NARROW_BITS.get(str(described).rpartition(".")[2].lstrip("<>=@").lower())):
        return None

    def narrow(x: float) -> NarrowFloat:
        item = NarrowFloat(x)
        item.precision = bits
        return item

    return described.type if library(described) == "numpy" and bits > 8 else narrow


def _narrowed(found: list[Any], float_type: Callable[[float], object]) -> list[Any]:
    """`tolist` widens floats, which would then pass for more precise than they are."""
    return [_narrowed(x, float_type) if type(x) is list else float_type(x) if type(x) is float else x for x in found]


def vector_items(value: Any, name: str) -> list[Any]:
    """As `items`, where a library's matrix of one row or one column is a vector too."""
    found = items(value, name)
    is_matrix = not isinstance(value, (list, tuple)) and found and all(type(row) is list for row in found)
    if is_matrix and (len(found) == 1 or all(len(row) == 1 for row in found)):
        return [entry for row in found for entry in row]
    return found
