"""Times two builds of the command on the same inputs, and prints the ratio of the new time to the old for each.

The two builds take turns, and the best time of each counts. Every case takes about 0.1 to 1 s.
"""

import argparse
import functools
import random
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from instances import gen, polynomial_matrices, polynomials, reals
from instances.curves import CURVES
from instances.lattices import LATTICES
from timing import checked, print_header, print_row, run_once

LIMIT = 120
LLL = [
    *("knapsack-100", "relation-20", "challenge-120", "challenge-200", "qary-256"),
    *("bigq-128", "uniform-300", "coppersmith-33", "ntru-256"),
]
# The degree of the polynomial to factor, for one field of each representation.
DEGREES = {
    "f2": 16_000,
    "f3": 3000,
    "f65537": 3000,
    "f61bit": 1500,
    "f127bit": 400,
    "f255bit": 250,
    "f9": 1200,
    "f256": 1600,
    "f65537^4": 400,
    "f2^128": 80,
}


@dataclass
class Case:
    name: str
    arguments: list[str]
    # Makes the text of a file, whose path then follows the arguments.
    text: Callable[[], str] | None = None


def lattice_cases(reducta: Path) -> Iterator[Case]:
    def case(name: str, arguments: str, family: str) -> Case:
        return Case(name, arguments.split(), lambda: gen(reducta, family))

    for name in LLL:
        yield case(f"lll/{name}", "lll", LATTICES[name])
    yield case("lll/transform", "lll --transform", LATTICES["qary-256"])
    yield case("lll/textbook", "lll --method textbook", "knapsack 30")
    yield case("inspect/qary-512", "inspect --json", LATTICES["qary-512"])
    yield case("svp/rank-48", "svp", "goldstein-mayer 48")
    yield case("svp/heuristic-56", "svp --heuristic", "goldstein-mayer 56")
    yield case("bkz/block-20", "bkz --block 20", LATTICES["qary-128"])
    yield case("bkz/block-40", "bkz --block 40 --tours 8", LATTICES["qary-128"])


def factor_cases(reducta: Path) -> Iterator[Case]:
    def over_z(name: str) -> str:
        return polynomials.flint_text(polynomials.over_z(name, reducta))

    for name in ("S9", "random-3000", "product-70"):
        yield Case(f"factor/{name}", ["factor", "--file"], functools.partial(over_z, name))
    for name, degree in DEGREES.items():
        field = polynomials.FIELDS[name]
        text = functools.partial(field.polynomial_text, degree)
        yield Case(f"factor/{name}", ["factor", *field.flags(), "--file"], text)


def polynomial_matrix_cases() -> Iterator[Case]:
    def knapsack(field: str, rank: int, degree: int, bound: int) -> Case:
        def text() -> str:
            return polynomial_matrices.matrix_text(polynomial_matrices.knapsack(rank, degree, bound))

        return Case(f"poly-reduce/{field}-{rank}x{degree}", ["poly-reduce", "--field", field], text)

    def form(name: str, field: str, rank: int, degree: int, index: int) -> Case:
        def text() -> str:
            return polynomial_matrices.matrix_text(list(polynomial_matrices.forms(rank, degree).values())[index])

        return Case(f"form-reduce/{name}", ["form-reduce", "--field", field], text)

    yield knapsack("65537", 64, 1024, 65537)
    yield knapsack("65537", 16, 5000, 65537)
    yield knapsack("2", 16, 10_000, 2)
    yield knapsack("2^127-1", 8, 2000, 2**127 - 1)
    yield knapsack("Q", 8, 150, 10)
    yield form("Q", "Q", 8, 20, 2)
    yield form("65537", "65537", 20, 30, 2)


def curve_cases() -> Iterator[Case]:
    def multiple(field: object, curve: str, divisor: str) -> Case:
        flags = [f"--field={field}", f"--divisor={divisor}", "--no-basis"]
        return Case(f"curve/riemann-roch-{field}", ["curve", "riemann-roch", curve, *flags])

    yield multiple(*CURVES[0], "6000*place(t + 2, y)")
    yield multiple(*CURVES[4], "1000*place(t + 65535, y + 14031)")
    yield multiple("Q", "y^2 = t^5 + 4*t + 4", "100*place(t - 1, y - 3)")
    yield Case("curve/places-121", ["curve", "places", "y^11 + y = t^12", "--field=121", "--degree=2"])


def real_cases() -> Iterator[Case]:
    logarithms = [f"log({n})*sqrt({n + 1})" for n in range(2, 42)]
    planted = " + ".join(f"{17 + i}^40*{term}" for i, term in enumerate(logarithms))
    yield Case("relation/41-numbers", ["relation", *logarithms, planted])
    number = functools.partial(reals.random_root, random.Random(0), 60, 40, 3000)
    yield Case("minpoly/degree-60", ["minpoly", "--degree=60", "--file"], number)
    rsa = reals.Rsa.draw(random.Random(0))
    yield Case("small-roots/490-bits", ["small-roots", rsa.polynomial(490), *rsa.flags(490)])
    yield Case("zeta/zeros-19", ["zeta", "zeros", "19", "--re=1:2", "--im=0:1e6"])
    yield Case("zeta/zeros-1000", ["zeta", "zeros", "1000", "--im=1e60:10^60+500"])
    yield Case("zeta/period-500", ["zeta", "period", "500"])


def best_times(case: Case, options: argparse.Namespace, scratch: Path) -> list[float]:
    """The best times of the old build and of the new."""
    arguments = [*case.arguments, *(["-j", str(options.threads)] if options.threads else [])]
    if case.text:
        (scratch / "input").write_text(case.text())
        arguments.insert(len(case.arguments), str(scratch / "input"))
    builds = [options.old, options.new]
    times: list[list[float]] = [[], []]
    for turn in range(options.runs):
        # Neither build always runs first, so a drift of the machine's speed favours neither.
        for index in (1, 0) if turn % 2 else (0, 1):
            command = [str(builds[index]), *arguments]
            run = checked(run_once(command, scratch / "output", LIMIT), command)
            times[index].append(run.cpu_seconds if options.cpu else run.seconds)
    return [min(found) for found in times]


def build(text: str) -> Path:
    path = Path(text).resolve()
    try:
        subprocess.run([path, "--version"], check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise argparse.ArgumentTypeError(str(error)) from error
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=build, help="the binary to compare with, which also generates the lattices")
    parser.add_argument("new", type=build, help="the binary to judge")
    parser.add_argument("filters", nargs="*", help="run only the cases whose names contain one of these")
    parser.add_argument("--runs", type=int, default=3, help="how often each build runs each case [default: 3]")
    parser.add_argument("--cpu", action="store_true", help="count CPU time, which other work disturbs less")
    parser.add_argument("-j", "--threads", type=int, help="the threads of each run [default: all]")
    parser.add_argument("--list", action="store_true", help="print the names of the cases, and time nothing")
    options = parser.parse_intermixed_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")
    families = [lattice_cases(options.old), factor_cases(options.old), polynomial_matrix_cases()]
    cases = [case for family in (*families, curve_cases(), real_cases()) for case in family]
    if unused := [part for part in options.filters if not any(part in case.name for case in cases)]:
        parser.error(f"no case matches {' '.join(unused)}; --list prints the names")
    cases = [case for case in cases if any(part in case.name for part in options.filters or [""])]
    if options.list:
        return print(*(case.name for case in cases), sep="\n")

    print_header("case", "old", "new", "new / old")
    ratios = {}
    with tempfile.TemporaryDirectory() as scratch:
        for case in cases:
            old, new = best_times(case, options, Path(scratch))
            ratios[case.name] = new / old
            print_row(case.name, f"{old:.3f}", f"{new:.3f}", f"{new / old:.2f}")
    worst = max(ratios, key=ratios.__getitem__)
    mean = statistics.geometric_mean(ratios.values())
    print(f"\nGeometric mean of the ratios: {mean:.3f}. The greatest is {ratios[worst]:.2f}, for {worst}.")


if __name__ == "__main__":
    main()
