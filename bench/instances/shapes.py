"""Lattices as applications build them, which `reducta gen` does not make. Each takes a seeded generator."""

import itertools
import math
from collections.abc import Callable
from functools import partial
from random import Random

Rows = list[list[int]]
# The coefficients of a polynomial in x and y, by their two exponents.
Polynomial = dict[tuple[int, int], int]


def table(nrows: int, ncols: int, entry: Callable[[int, int], int]) -> Rows:
    return [[entry(i, j) for j in range(ncols)] for i in range(nrows)]


def dense(nrows: int, ncols: int, bits: int, rng: Random) -> Rows:
    return table(nrows, ncols, lambda *_: rng.getrandbits(bits))


def relations(count: int, equations: int, bits: int, weight: int, rng: Random) -> Rows:
    """[I | 2^weight * A], whose short vectors are the kernel of A."""
    return table(count, count + equations, lambda i, j: int(i == j) if j < count else rng.getrandbits(bits) << weight)


def scaled_columns(rank: int, most: int, rng: Random) -> Rows:
    shifts = rng.choices(range(most), k=rank)
    return table(rank, rank, lambda _, j: rng.getrandbits(20) << shifts[j])


def powers_of_points(rank: int, rng: Random) -> Rows:
    points = rng.sample(range(-1000, 1000), rank)
    return table(rank, rank, lambda i, j: int(points[j] ** i))


def near_multiples(rank: int, bits: int, rng: Random) -> Rows:
    """The simultaneous approximation that finds a 300-bit divisor of numbers with 100 bits of noise."""
    divisor = rng.getrandbits(300) | 1 << 299
    first, *others = (divisor * rng.getrandbits(bits - 300) + rng.getrandbits(100) for _ in range(rank))
    return [[2**101, *others], *table(rank - 1, rank, lambda i, j: -first if j == i + 1 else 0)]


def disguised(rank: int, passes: int, bits: int, rng: Random) -> Rows:
    """A basis of 10-bit entries, after each row has taken multiples of the earlier ones, forwards and backwards."""
    rows = dense(rank, rank, 10, rng)
    for _ in range(passes):
        for i in reversed(range(rank)):
            multiples = [rng.randint(-(2**bits), 2**bits) for _ in range(i)] + [1]
            rows[i] = [sum(map(int.__mul__, multiples, column)) for column in zip(*rows[: i + 1], strict=True)]
        rows.reverse()
    return rows


def times(f: Polynomial, g: Polynomial) -> Polynomial:
    product: Polynomial = {}
    for ((a, b), x), ((c, d), y) in itertools.product(f.items(), g.items()):
        product[a + c, b + d] = product.get((a + c, b + d), 0) + x * y
    return product


def coppersmith(f: Polynomial, modulus: int, shifts: list[tuple[int, int, int]], bounds: tuple[int, int]) -> Rows:
    """A row for each shift (i, j, k): x^i y^j f^k times the power of the modulus that all of them need."""
    most = max(k for _, _, k in shifts)
    powers = list(itertools.accumulate([f] * most, times, initial={(0, 0): 1}))
    rows = [times({(i, j): modulus ** (most - k)}, powers[k]) for i, j, k in shifts]
    terms = sorted(set().union(*rows))
    return [[row.get((a, b), 0) << (a * bounds[0] + b * bounds[1]) for a, b in terms] for row in rows]


def stereotyped(most: int, rng: Random) -> Rows:
    """For 325 unknown bits of a message that RSA has cubed modulo 1,024 bits."""
    modulus = rng.getrandbits(1024) | 2**1023 | 1
    known = rng.randrange(modulus)
    f = {(i, 0): math.comb(3, i) * known ** (3 - i) % modulus for i in range(1, 4)} | {(0, 0): rng.randrange(modulus)}
    return coppersmith(f, modulus, [(n % 3, 0, n // 3) for n in range(3 * most + 1)], (325, 0))


def small_exponent(most: int, extra: int, rng: Random) -> Rows:
    """Boneh and Durfee's lattice, for a private exponent of 265 bits and a modulus of 1,024."""
    f = {(0, 0): 1, (1, 0): rng.getrandbits(1023), (1, 1): 1}
    in_x = [(i, 0, k) for k in range(most + 1) for i in range(most + 1 - k)]
    in_y = [(0, j + 1, k) for j in range(extra) for k in range(most + 1)]
    return coppersmith(f, rng.getrandbits(1024) | 2**1023, in_x + in_y, (265, 512))


SHAPES: dict[str, Callable[[Random], Rows]] = {
    "tall-2000": partial(dense, 2000, 20, 100),
    "wide-30": partial(dense, 30, 5000, 300),
    "kernel-200": partial(relations, 200, 100, 10, 500),
    "gcd-1000": partial(relations, 1000, 1, 60, 100),
    "weighted-80": partial(scaled_columns, 80, 2000),
    "vandermonde-80": partial(powers_of_points, 80),
    "approximate-gcd-80": partial(near_multiples, 80, 10_000),
    "scrambled-long-40": partial(disguised, 40, 40, 100),
    "cubic-46": partial(stereotyped, 15),
    "two-variables-52": partial(small_exponent, 7, 2),
}


def text(name: str, seed: int) -> str:
    """That lattice in fplll's format."""
    return "[" + "".join(f"[{' '.join(map(str, row))}]\n" for row in SHAPES[name](Random(seed))) + "]\n"
