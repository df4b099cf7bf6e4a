"""Times `reducta poly-reduce` and `reducta form-reduce`, and prints Markdown tables.

Reducta is timed as a whole process. Sage, if this interpreter imports it, is timed on its call alone.
"""

import argparse
import importlib
import importlib.util
import random
import sys
import tempfile
import time
from pathlib import Path

from timing import Run, build_reducta, measure, print_header, print_row, show

PRIME = 65537
# The rank and the degree.
CASES = [(16, 64), (32, 256), (64, 1024), (16, 10_000), (16, 100_000)]
SAGE_MAX_DEGREE = 1024

Coefficients = list[int]
Rows = list[list[Coefficients]]


def knapsack(rank: int, degree: int) -> Rows:
    """The identity, with random polynomials in its first column: of `degree` at the top, and one less below."""
    source = random.Random(0)
    rows = [[[1] if i == j else [] for j in range(rank)] for i in range(rank)]
    for i, row in enumerate(rows):
        row[0] = [source.randrange(PRIME) for _ in range(degree - min(i, 1))] + [source.randrange(1, PRIME)]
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


def write(rows: Rows, path: Path) -> str:
    def text(entry: Coefficients) -> str:
        return " + ".join(f"{c}*t^{i}" for i, c in enumerate(entry) if c) or "0"

    path.write_text("[" + ",\n".join("[" + ", ".join(map(text, row)) + "]" for row in rows) + "]\n")
    return str(path)


def time_sage(rank: int, degree: int) -> None:
    sage = importlib.import_module("sage.all__sagemath_modules")
    ring = sage.PolynomialRing(sage.GF(PRIME), "t")
    matrix = sage.matrix(ring, [[ring(entry) for entry in row] for row in knapsack(rank, degree)])
    start = time.perf_counter()
    matrix.weak_popov_form()
    print(time.perf_counter() - start)


def ratio(peer: Run | None, ours: Run | None) -> str:
    return f"{'' if peer.finished else '>'}{peer.seconds / ours.seconds:.0f}" if peer and ours else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a run is stopped")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    parser.add_argument("--sage-case", type=int, nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.sage_case:
        return time_sage(*arguments.sage_case)
    reducta = str(arguments.reducta or build_reducta())
    with tempfile.TemporaryDirectory() as scratch:
        matrix, output = Path(scratch) / "input", Path(scratch) / "output"
        print_header("rank", "degree", "Reducta", "peak MB", "Sage", "ratio")
        for rank, degree in CASES:
            command = [reducta, "poly-reduce", "--field", str(PRIME), "--form", "weak-popov"]
            ours = measure([*command, write(knapsack(rank, degree), matrix)], output, arguments.limit)
            sage = None
            if degree <= SAGE_MAX_DEGREE and importlib.util.find_spec("sage"):
                command = [sys.executable, __file__, "--sage-case", str(rank), str(degree)]
                sage = measure(command, output, arguments.limit, times_itself=True)
            memory = f"{ours.megabytes:.0f}" if ours else ""
            print_row(str(rank), str(degree), show(ours), memory, show(sage), ratio(sage, ours))
        print()
        print_header("form of rank 8 and degree 20 over Q", "Reducta")
        for name, rows in forms(8, 20).items():
            print_row(name, show(measure([reducta, "form-reduce", write(rows, matrix)], output, arguments.limit)))


if __name__ == "__main__":
    main()
