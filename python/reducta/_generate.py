"""`gen`"""

from __future__ import annotations

from typing import Literal, TypeAlias, overload

from reducta._errors import InputError
from reducta._job import run
from reducta._limits import count
from reducta._matrices import Spanning
from reducta._numbers import NumberLike, integer
from reducta._polynomials import OverRationals

__all__ = ["GeneratedGram", "GeneratedLattice", "GeneratedPolynomial", "gen"]

Family: TypeAlias = Literal["knapsack", "qary", "ntru", "goldstein-mayer", "uniform", "coppersmith"]

_ARGUMENTS: dict[str, tuple[str, ...]] = {
    "knapsack": ("rank", "bits"),
    "qary": ("rank", "q", "prime_bits", "q_rows"),
    "ntru": ("degree", "q", "prime_bits"),
    "goldstein-mayer": ("rank", "bits"),
    "uniform": ("rank", "bits"),
    "coppersmith": ("m", "unknown_bits", "modulus_bits"),
    **dict.fromkeys("ade", ("rank",)),
    **dict.fromkeys(("barnes-wall", "leech"), ()),
    "swinnerton-dyer": ("n",),
}


class GeneratedLattice(Spanning):
    """A random basis. Any function that takes a matrix takes this too."""

    basis: list[list[int]]


class GeneratedGram(Spanning):
    """The Gram matrix of a lattice that has a name. Any function that takes one takes this too, without `gram=True`."""

    gram: list[list[int]]

    def _matrix(self) -> tuple[object, bool]:
        return self.gram, True


class GeneratedPolynomial(OverRationals):
    """A polynomial, and its coefficients from the constant term up."""

    polynomial: str
    coefficients: list[int]


@overload
def gen(
    family: Family, *sizes: NumberLike, columns: bool = ..., seed: int = ..., time_limit: float | None = ...,
    threads: int | None = ..., **named: NumberLike,
) -> GeneratedLattice: ...  # fmt: skip
@overload
def gen(
    family: Literal["a", "d", "e", "barnes-wall", "leech"], *sizes: int, columns: bool = ..., seed: int = ...,
    time_limit: float | None = ..., threads: int | None = ..., **named: int,
) -> GeneratedGram: ...  # fmt: skip
@overload
def gen(
    family: Literal["swinnerton-dyer"], *sizes: int, columns: Literal[False] = ..., seed: int = ...,
    time_limit: float | None = ..., threads: int | None = ..., **named: int,
) -> GeneratedPolynomial: ...  # fmt: skip
def gen(
    family: str,
    *sizes: NumberLike,
    columns: bool = False,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int | None = None,
    **named: NumberLike,
) -> GeneratedLattice | GeneratedGram | GeneratedPolynomial:
    """Makes a lattice of a standard family, or a polynomial that is hard to factor.

    The first two arguments of a family may go without their names:

        gen("knapsack", rank, bits=10 * rank), and so "goldstein-mayer" and "uniform"
        gen("qary", rank, q, q_rows=half the rank), or with prime_bits in place of q
        gen("ntru", degree, q), or with prime_bits in place of q
        gen("coppersmith", m, unknown_bits, modulus_bits=2048)
        gen("a", rank), and so "d" and "e"; gen("barnes-wall"); gen("leech")
        gen("swinnerton-dyer", n)

    >>> gen("qary", 2, 97, seed=1).basis[1]
    [0, 97]
    """
    family = str(family).replace("_", "-")
    given = _bind(family, sizes, named)
    # None is no size, though the job may go without one.
    plain = {name: integer(value, name) if name == "q" else count(value, name) for name, value in given.items()}
    # The polynomial has no randomness, and has always let any seed pass.
    seed = 0 if family == "swinnerton-dyer" else seed
    return run(f"gen {family}", locals(), **plain)


def _bind(family: str, sizes: tuple[NumberLike, ...], named: dict[str, NumberLike]) -> dict[str, NumberLike]:
    if family not in _ARGUMENTS:
        raise InputError(f"family is {family!r}, but it must be one of {', '.join(_ARGUMENTS)}")
    names = _ARGUMENTS[family]
    if not names and (sizes or named):
        raise InputError(f"{family} takes no sizes")
    given = dict(zip(names[:2], sizes, strict=False))
    if len(given) < len(sizes) or not named.keys() <= set(names) - given.keys():
        raise InputError(f"{family} takes each of {', '.join(names)} at most once, and only two without names")
    given |= named
    for needed in (*names[:1], "unknown_bits"):
        if needed in names and needed not in given:
            raise InputError(f"{family} needs {needed}")
    return given
