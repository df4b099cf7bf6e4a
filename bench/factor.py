"""Times `reducta factor` over Z beside FLINT and PARI, where they are installed, and prints a Markdown table.

Reducta is timed as a whole process, reading and printing included, and the libraries on their call
alone. Each time is the median of as many runs as fit into about a second. All must find the same degrees.
A file for --polynomials holds the number of coefficients, and then the coefficients from the constant term up.
"""

import argparse
import importlib
import importlib.util
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from instances.polynomials import OVER_Z, flint_text, over_z, parse
from timing import (
    Run,
    build_reducta,
    checked,
    fastest,
    measure,
    print_header,
    print_mean,
    print_row,
    run_once,
    show,
    show_ratio,
)

MODULES = {"FLINT": "flint", "PARI": "cypari2"}

Call = Callable[[], list[int]]


def flint_call(coefficients: list[int]) -> Call:
    flint = importlib.import_module("flint")
    flint.ctx.threads = os.cpu_count()
    f = flint.fmpz_poly(coefficients)
    return lambda: [factor.degree() for factor, _ in f.factor()[1]]


def pari_call(coefficients: list[int]) -> Call:
    pari = importlib.import_module("cypari2").Pari(size=2**30, sizemax=2**33)
    f = pari.Polrev(coefficients)
    return lambda: [int(pari.poldegree(factor)) for factor in f.factor()[0]]


def run_peer(name: str, path: Path) -> None:
    """Prints the degrees of the factors, and then the seconds of the call."""
    coefficients = [int(word) for word in path.read_text().split()[1:]]
    call = (flint_call if name == "FLINT" else pari_call)(coefficients)
    times: list[float] = []
    while sum(times) < 0.2:
        start = time.perf_counter()
        degrees = call()
        times.append(time.perf_counter() - start)
    print(*sorted(degrees), statistics.median(times))


def compare(name: str, arguments: argparse.Namespace, peers: list[str], scratch: Path) -> float | None:
    """Prints one row, and returns the time of the better peer over Reducta's."""
    output, path = scratch / "output", scratch / "input"
    if arguments.polynomials:
        path = arguments.polynomials / f"{name}.txt"
    else:
        path.write_text(flint_text(over_z(name, arguments.reducta, arguments.seed)))
    command = [str(arguments.reducta), "factor", "--json", "--file", str(path)]
    ours = checked(measure(command, output, 3600), command)
    degrees = sorted(len(parse(factor["polynomial"])) - 1 for factor in json.loads(output.read_text())["factors"])

    others: list[Run | None] = []
    for peer in peers:
        run = run_once([sys.executable, __file__, "--peer", peer, str(path)], output, arguments.limit)
        if run and run.finished:
            *found, seconds = output.read_text().split()
            if list(map(int, found)) != degrees:
                sys.exit(f"{peer} finds other degrees for {name}")
            run.seconds = float(seconds)
        others.append(run)
    best, times = fastest(others), map(show, [ours, *others])
    print_row(name, str(sum(degrees)), str(len(degrees)), *times, show_ratio(best, ours), f"{ours.megabytes:.0f}")
    return best.seconds / ours.seconds if best else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default all of: {' '.join(OVER_Z)}")
    parser.add_argument("--polynomials", type=Path, help="factor the files NAME.txt of this folder instead")
    parser.add_argument("--seed", type=int, default=0, help="of the random polynomials")
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--peers", nargs="*", choices=list(MODULES), help="only these")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    parser.add_argument("--peer", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        return run_peer(arguments.peer[0], Path(arguments.peer[1]))
    known = sorted(path.stem for path in arguments.polynomials.glob("*.txt")) if arguments.polynomials else OVER_Z
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"unknown polynomials: {' '.join(unknown)}")
    if not known:
        parser.error(f"{arguments.polynomials} has no file NAME.txt")
    arguments.reducta = arguments.reducta or build_reducta()
    wanted = MODULES if arguments.peers is None else arguments.peers
    peers = [name for name in wanted if importlib.util.find_spec(MODULES[name])]
    print_header("polynomial", "degree", "factors", "Reducta", *peers, "ratio", "peak MB")
    with tempfile.TemporaryDirectory() as scratch:
        ratios = [compare(name, arguments, peers, Path(scratch)) for name in arguments.names or known]
    print_mean([ratio for ratio in ratios if ratio])


if __name__ == "__main__":
    main()
