"""Matrices for normal forms, and linear systems with a solution planted in a box."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

Rows = list[list[int]]


def uniform(source: random.Random, nrows: int, ncols: int, bits: int) -> Rows:
    return [[source.getrandbits(bits) * source.choice((-1, 1)) for _ in range(ncols)] for _ in range(nrows)]


def identity(n: int) -> Rows:
    return [[int(i == j) for j in range(n)] for i in range(n)]


def times(left: Rows, right: Rows) -> Rows:
    columns = list(zip(*right, strict=True))
    return [[sum(map(int.__mul__, row, column)) for column in columns] for row in left]


def transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def unimodular(source: random.Random, n: int) -> Rows:
    """The product of two dense unit triangular matrices."""
    lower, upper = (
        [[source.randint(-1, 1) if j < i else int(i == j) for j in range(n)] for i in range(n)] for _ in "lu"
    )
    return times(lower, transposed(upper))


def many_factors(source: random.Random, n: int) -> Rows:
    """diag(1, ..., n) between dense unimodular matrices."""
    return times([[x * (j + 1) for j, x in enumerate(row)] for row in unimodular(source, n)], unimodular(source, n))


MATRICES: dict[str, Callable[[random.Random], Rows]] = {
    "200 x 200, 8 bits": lambda source: uniform(source, 200, 200, 8),
    "500 x 500, 8 bits": lambda source: uniform(source, 500, 500, 8),
    "100 x 100, 1,000 bits": lambda source: uniform(source, 100, 100, 1000),
    "200 x 200, many invariant factors": lambda source: many_factors(source, 200),
    "400 x 200, 8 bits": lambda source: uniform(source, 400, 200, 8),
    "100 x 100, 10,000 bits": lambda source: uniform(source, 100, 100, 10_000),
}


@dataclass
class System:
    """x * rows = rhs, with x in a box. A modulus of 0 is none."""

    rows: Rows
    rhs: list[int]
    lower: list[int]
    upper: list[int]
    modulus: int = 0
    is_solvable: bool = True

    def is_solved_by(self, x: list[int]) -> bool:
        errors = [value - wanted for value, wanted in zip(times([x], self.rows)[0], self.rhs, strict=True)]
        is_inside = all(low <= entry <= high for low, entry, high in zip(self.lower, x, self.upper, strict=True))
        return is_inside and not any(error % self.modulus if self.modulus else error for error in errors)


def planted(source: random.Random, rows: Rows, lower: list[int], upper: list[int], modulus: int = 0) -> System:
    rhs = times([list(map(source.randint, lower, upper))], rows)[0]
    return System(rows, [x % modulus for x in rhs] if modulus else rhs, lower, upper, modulus)


def subset_sum(source: random.Random, n: int, bits: int) -> System:
    return planted(source, [[source.getrandbits(bits)] for _ in range(n)], [0] * n, [1] * n)


def small_secret(source: random.Random, secrets: int, errors: int, bound: int, q: int = 3329) -> System:
    rows = [[source.randrange(q) for _ in range(errors)] for _ in range(secrets)] + identity(errors)
    return planted(source, rows, [-bound] * len(rows), [bound] * len(rows), q)


def truncated_generator(source: random.Random, outputs: int, bits: int, shown: int) -> System:
    """The unknowns are the hidden low bits of each state of a congruential generator."""
    a = source.getrandbits(bits) | 1
    rows = [[a * (i == j) - (i == j + 1) for j in range(outputs - 1)] for i in range(outputs)]
    return planted(source, rows, [0] * outputs, [2 ** (bits - shown) - 1] * outputs, 2**bits)


def hidden_number(source: random.Random, samples: int, known: int) -> System:
    """The unknowns are a key modulo the order of secp256k1, and nonces whose high bits are known."""
    q = 2**256 - 0x14551231950B75FC4402DA1732FC9BEBF
    rows = [[source.randrange(q) for _ in range(samples)], *identity(samples)]
    return planted(source, rows, [0] * len(rows), [q - 1] + [q >> known] * samples, q)


def equality_knapsack(source: random.Random, n: int, *, is_solvable: bool) -> System:
    """Weights p * M + r with small p and r, and their Frobenius number or the next, as Aardal and Lenstra chose."""
    weights = [0]
    while math.gcd(*weights) != 1:
        large = source.randint(10_000, 20_000)
        weights = sorted(source.randint(1, 10) * large + source.randint(-10, 10) for _ in range(n))
    total = frobenius(weights) + is_solvable
    return System([[a] for a in weights], [total], [0] * n, [total] * n, is_solvable=is_solvable)


def frobenius(weights: list[int]) -> int:
    """The greatest number that is no sum of the rising `weights`, from the least sum in each residue class."""
    first = weights[0]
    least = [0] + [first * weights[-1]] * (first - 1)
    for weight in weights[1:]:
        classes = math.gcd(first, weight)
        for at in range(classes):
            for _ in range(2 * first // classes):
                total, at = least[at] + weight, (at + weight) % first
                least[at] = min(least[at], total)
    return max(least) - first


SYSTEMS: dict[str, Callable[[random.Random], System]] = {
    "subset sum, 80 weights of 120 bits": lambda source: subset_sum(source, 80, 120),
    "80 secrets and 80 errors in [-2, 2], modulo 3329": lambda source: small_secret(source, 80, 80, 2),
    "90 secrets and 70 errors in [-2, 2], modulo 3329": lambda source: small_secret(source, 90, 70, 2),
    "generator modulo 2¹²⁸, top 4 bits of 48 outputs": lambda source: truncated_generator(source, 48, 128, 4),
    "hidden number of 256 bits, 4 bits of 70 nonces": lambda source: hidden_number(source, 70, 4),
    "equality knapsack of 10 weights, solvable": lambda source: equality_knapsack(source, 10, is_solvable=True),
    "equality knapsack of 10 weights, unsolvable": lambda source: equality_knapsack(source, 10, is_solvable=False),
}
