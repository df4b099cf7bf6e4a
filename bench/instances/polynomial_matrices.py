"""Lattices and quadratic forms over k[t]."""

import random

from instances.polynomials import Coefficients

PRIME = 65537

Rows = list[list[Coefficients]]


def knapsack(rank: int, degree: int, bound: int = PRIME) -> Rows:
    """The identity, with random polynomials in its first column: of `degree` at the top, and one less below.

    The coefficients are below `bound`.
    """
    source = random.Random(0)
    rows = [[[1] if i == j else [] for j in range(rank)] for i in range(rank)]
    for i, row in enumerate(rows):
        row[0] = [source.randrange(bound) for _ in range(degree - min(i, 1))] + [source.randrange(1, bound)]
    return rows


def dot(left: list[Coefficients], right: list[Coefficients]) -> Coefficients:
    total = [0] * max(len(a) + len(b) for a, b in zip(left, right, strict=True))
    for a, b in zip(left, right, strict=True):
        for i, x in enumerate(a):
            for j, y in enumerate(b):
                total[i + j] += x * y
    while total and not total[-1]:
        total.pop()
    return total


def gram(rows: Rows) -> Rows:
    return [[dot(left, right) for right in rows] for left in rows]


def forms(rank: int, degree: int) -> dict[str, Rows]:
    """Three Gram matrices over Q, by their descriptions."""
    source = random.Random(0)

    def polynomial(degree: int) -> Coefficients:
        return [source.randint(-9, 9) for _ in range(degree)] + [source.randint(1, 9)]

    half = [[polynomial(degree) for _ in range(rank)] for _ in range(rank)]
    basis = [[polynomial(source.randint(0, degree // 2)) for _ in range(rank)] for _ in range(rank)]
    small = [[polynomial(1) for _ in range(rank)] for _ in range(rank)]
    for _ in range(40 * rank):
        (i, j), factor = source.sample(range(rank), 2), [source.randint(-2, 2) for _ in range(source.randint(1, 2))]
        row = [dot([a, b], [[1], factor]) for a, b in zip(small[i], small[j], strict=True)]
        if max(map(len, row)) <= degree // 2 + 1:
            small[i] = row
    return {
        "random and symmetric": [[half[min(i, j)][max(i, j)] for j in range(rank)] for i in range(rank)],
        "B·Bᵀ, B random": gram(basis),
        "B·Bᵀ, B of degree 1 under a dense transform": gram(small),
    }


def matrix_text(rows: Rows) -> str:
    def text(entry: Coefficients) -> str:
        return " + ".join(f"{c}*t^{i}" for i, c in enumerate(entry) if c) or "0"

    return "[" + ",\n".join("[" + ", ".join(map(text, row)) + "]" for row in rows) + "]\n"
