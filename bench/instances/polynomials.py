"""Polynomials to factor, over Z and over finite fields. Coefficients run from the constant term up."""

import functools
import math
import random
import re
from dataclasses import dataclass
from pathlib import Path

from instances import gen

Coefficients = list[int]


def multiply(f: Coefficients, g: Coefficients) -> Coefficients:
    product = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        for j, b in enumerate(g):
            product[i + j] += a * b
    return product


def parse(text: str) -> Coefficients:
    """Reads a polynomial in x over Z, as Reducta prints it."""
    terms = {}
    for term in text.strip().replace(" ", "").replace("-", "+-").split("+"):
        if term and (match := re.fullmatch(r"(-?)(\d*)\*?(x?)\^?(\d*)", term)):
            sign, size, x, exponent = match.groups()
            terms[int(exponent or len(x))] = int(sign + (size or "1"))
    return [terms.get(i, 0) for i in range(max(terms) + 1)]


def flint_text(f: Coefficients) -> str:
    return f"{len(f)}  {' '.join(map(str, f))}\n"


def random_monic(source: random.Random, degree: int, bits: int) -> Coefficients:
    return [source.randint(-(2**bits), 2**bits) for _ in range(degree)] + [1]


def norm(f: Coefficients) -> Coefficients:
    """The polynomial whose roots are u + 2v, for all roots u and v of the monic f.

    Trager's algorithm factors such a norm in order to factor f over its own number field. It has few factors over Z
    and many modulo every prime. Newton's identities lead from coefficients to sums of powers of the roots, and back.
    """
    n = len(f) - 1
    powers = [n]
    for k in range(1, n * n + 1):
        earlier = sum(f[n - i] * powers[k - i] for i in range(1, min(k - 1, n) + 1))
        powers.append(-earlier - (k * f[n - k] if k <= n else 0))
    sums = [sum(math.comb(k, i) * powers[k - i] * powers[i] << i for i in range(k + 1)) for k in range(n * n + 1)]
    leading_first = [1]
    for k in range(1, n * n + 1):
        leading_first.append(-sum(leading_first[i] * sums[k - i] for i in range(k)) // k)
    return leading_first[::-1]


OVER_Z = ["product-30", "random-500", "norm-16", "norm-24", "S7", "S8", "S9", "S7*S8"]


def over_z(name: str, reducta: Path, seed: int = 0) -> Coefficients:
    """The polynomial of a name like those in `OVER_Z`, with any number in it."""
    source = random.Random(seed)
    match name.split("-"):
        case ["product", count]:
            factors = [random_monic(source, 5, 30) for _ in range(int(count))]
        case ["random", degree]:
            factors = [random_monic(source, int(degree), 64)]
        case ["norm", degree]:
            factors = [norm(random_monic(source, int(degree), 3))]
        case _:
            factors = [parse(gen(reducta, f"swinnerton-dyer {part.removeprefix('S')}")) for part in name.split("*")]
    return functools.reduce(multiply, factors)


def element_text(coordinates: list[int]) -> str:
    return " + ".join(f"{c}*a^{i}" if i else str(c) for i, c in enumerate(coordinates) if c) or "0"


@dataclass
class Field:
    # As `--field` takes it.
    name: str
    prime: int
    # The exponents of the terms of an extension's modulus, each with its coefficient.
    modulus: dict[int, int] | None = None

    def modulus_coefficients(self) -> Coefficients:
        terms = self.modulus or {1: 1}
        return [terms.get(i, 0) for i in range(max(terms) + 1)]

    def flags(self) -> list[str]:
        modulus = ["--modulus", element_text(self.modulus_coefficients())] if self.modulus else []
        return ["--field", self.name, *modulus]

    def polynomial(self, degree: int, seed: int = 0) -> list[list[int]]:
        """A random monic polynomial, with each coefficient as its coordinates over the prime field."""
        source, width = random.Random(seed), len(self.modulus_coefficients()) - 1
        return [[source.randrange(self.prime) for _ in range(width)] for _ in range(degree)] + [[1]]

    def polynomial_text(self, degree: int, seed: int = 0) -> str:
        return f"[{', '.join(map(element_text, self.polynomial(degree, seed)))}]"


FIELDS = {
    "f2": Field("2", 2),
    "f65537": Field("65537", 65537),
    "f61bit": Field("2^61-1", 2**61 - 1),
    "f3": Field("3", 3),
    "f101": Field("101", 101),
    "f127bit": Field("2^127-1", 2**127 - 1),
    "f255bit": Field("2^255-19", 2**255 - 19),
    "f9": Field("9", 3, {2: 1, 1: 2, 0: 2}),
    "f256": Field("2^8", 2, {8: 1, 4: 1, 3: 1, 1: 1, 0: 1}),
    "f65537^4": Field("65537^4", 65537, {4: 1, 0: 3}),
    "f2^128": Field("2^128", 2, {128: 1, 7: 1, 2: 1, 1: 1, 0: 1}),
}
