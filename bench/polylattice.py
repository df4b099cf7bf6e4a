"""Times `reducta poly-reduce` and `reducta form-reduce`, and prints Markdown tables.

Reducta is timed as a whole process. Sage, if this interpreter imports it, is timed on its call alone.
"""

import argparse
import importlib
import importlib.util
import sys
import tempfile
import time
from pathlib import Path

from instances.polynomial_matrices import PRIME, Rows, forms, knapsack, matrix_text
from timing import build_reducta, measure, print_header, print_row, show, show_ratio

# The rank and the degree.
CASES = [(16, 64), (32, 256), (64, 1024), (16, 10_000), (16, 100_000)]
SAGE = "sage.all__sagemath_modules"
SAGE_MAX_DEGREE = 1024


def write(rows: Rows, path: Path) -> str:
    path.write_text(matrix_text(rows))
    return str(path)


def has_sage() -> bool:
    # Other parts of passagemath also provide a package `sage`.
    return bool(importlib.util.find_spec("sage") and importlib.util.find_spec(SAGE))


def time_sage(rank: int, degree: int) -> None:
    sage = importlib.import_module(SAGE)
    ring = sage.PolynomialRing(sage.GF(PRIME), "t")
    matrix = sage.matrix(ring, [[ring(entry) for entry in row] for row in knapsack(rank, degree)])
    start = time.perf_counter()
    matrix.weak_popov_form()
    print(time.perf_counter() - start)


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
            if degree <= SAGE_MAX_DEGREE and has_sage():
                command = [sys.executable, __file__, "--sage-case", str(rank), str(degree)]
                sage = measure(command, output, arguments.limit, times_itself=True)
            memory = f"{ours.megabytes:.0f}" if ours else ""
            print_row(str(rank), str(degree), show(ours), memory, show(sage), show_ratio(sage, ours))
        print()
        print_header("form of rank 8 and degree 20 over Q", "Reducta")
        for name, rows in forms(8, 20).items():
            print_row(name, show(measure([reducta, "form-reduce", write(rows, matrix)], output, arguments.limit)))


if __name__ == "__main__":
    main()
