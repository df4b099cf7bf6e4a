"""Times `reducta factor` beside FLINT and PARI, where they are installed, and prints a Markdown table.

Reducta is timed as a whole process, reading and printing included, and the libraries on their call
alone. Each time is the median of as many runs as fit into about a second. All must find the same degrees.
"""

import argparse
import importlib
import importlib.util
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from timing import Run, build_reducta, measure, print_header, print_row, run_once, show

# Collected by Paul Zimmermann and Mark van Hoeij. Each file is a length and then the coefficients.
HARD = ["P1", "P2", "P3", "P4", "P5", "P6", "P7", "P8", "M12_5", "T1", "T2", "H1", "H2", "C1"]
# Products of the Swinnerton-Dyer polynomials of so many primes.
SWINNERTON_DYER = {"S7": [7], "S8": [8], "S9": [9], "S7*S8": [7, 8]}
# The degree and the prime.
RANDOM = {"F_2": (10_000, 2), "F_65537": (2_000, 65_537), "F_(2^61-1)": (2_000, 2**61 - 1)}
NAMES = [*HARD, *SWINNERTON_DYER, *RANDOM]
MODULES = {"FLINT": "flint", "PARI": "cypari2"}

Call = Callable[[], list[int]]


def flint_call(coefficients: list[int], prime: int) -> Call:
    flint = importlib.import_module("flint")
    flint.ctx.threads = os.cpu_count()
    f = flint.nmod_poly(coefficients, prime) if prime else flint.fmpz_poly(coefficients)
    return lambda: [factor.degree() for factor, _ in f.factor()[1]]


def pari_call(coefficients: list[int], prime: int) -> Call:
    pari = importlib.import_module("cypari2").Pari(size=2**30, sizemax=2**33)
    f = pari.Polrev(coefficients)
    return lambda: [int(pari.poldegree(factor)) for factor in (f.factormod(prime) if prime else f.factor())[0]]


def run_peer(name: str, path: Path, prime: int) -> None:
    """Prints the degrees of the factors, and then the seconds of the call."""
    coefficients = [int(word) for word in path.read_text().split()[1:]]
    call = (flint_call if name == "FLINT" else pari_call)(coefficients, prime)
    times: list[float] = []
    while sum(times) < 0.2:
        start = time.perf_counter()
        degrees = call()
        times.append(time.perf_counter() - start)
    print(*sorted(degrees), statistics.median(times))


def terms(text: str) -> dict[int, int]:
    """The coefficients, by exponent, of a polynomial in x as Reducta prints it."""
    found = {}
    for term in text.replace(" ", "").replace("-", "+-").split("+"):
        if match := re.fullmatch(r"(-?)(\d*)\*?(x?)\^?(\d*)", term):
            sign, size, x, exponent = match.groups()
            found[int(exponent or len(x))] = int(sign + (size or "1"))
    return found


def generate(name: str, reducta: str, seed: int) -> list[int]:
    if name in RANDOM:
        degree, prime = RANDOM[name]
        generator = random.Random(seed)
        return [generator.randrange(prime) for _ in range(degree)] + [1]
    product = [1]
    for count in SWINNERTON_DYER[name]:
        text = subprocess.check_output([reducta, "gen", "swinnerton-dyer", str(count)], text=True).strip()
        longer = [0] * (len(product) + 2**count)
        for i, a in terms(text).items():
            for j, b in enumerate(product):
                longer[i + j] += a * b
        product = longer
    return product


def compare(name: str, arguments: argparse.Namespace, peers: list[str], scratch: Path) -> float | None:
    """Prints one row, and returns the time of the better peer over Reducta's."""
    reducta, output, path = str(arguments.reducta), scratch / "output", scratch / "input"
    if name in HARD:
        path = arguments.polynomials / f"{name}.txt"
    else:
        coefficients = generate(name, reducta, arguments.seed)
        path.write_text(f"{len(coefficients)}  {' '.join(map(str, coefficients))}\n")
    prime = RANDOM[name][1] if name in RANDOM else 0
    ours = measure([reducta, "factor", "--json", "--file", str(path), "--field", str(prime or "Q")], output, 3600)
    if ours is None:
        sys.exit(f"reducta failed on {name}")
    degrees = sorted(max(terms(factor["polynomial"])) for factor in json.loads(output.read_text())["factors"])

    others: list[Run | None] = []
    for peer in peers:
        run = run_once([sys.executable, __file__, "--peer", peer, str(path), str(prime)], output, arguments.limit)
        if run and run.finished:
            *found, seconds = output.read_text().split()
            if list(map(int, found)) != degrees:
                sys.exit(f"{peer} finds other degrees for {name}")
            run.seconds = float(seconds)
        others.append(run)
    best = min((run for run in others if run), key=lambda run: run.seconds, default=None)
    ratio = best.seconds / ours.seconds if best else None
    shown = f"{'' if best.finished else '>'}{ratio:.1f}" if best else ""
    times = map(show, [ours, *others])
    print_row(name, str(sum(degrees)), str(len(degrees)), *times, shown, f"{ours.megabytes:.0f}")
    return ratio


def main() -> None:
    sys.set_int_max_str_digits(0)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default all of: {' '.join(NAMES)}")
    parser.add_argument("--polynomials", type=Path, help=f"the folder of {HARD[0]}.txt to {HARD[-1]}.txt")
    parser.add_argument("--seed", type=int, default=0, help="of the random polynomials")
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--peers", nargs="*", choices=list(MODULES), help="only these")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    parser.add_argument("--peer", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.peer:
        name, path, prime = arguments.peer
        return run_peer(name, Path(path), int(prime))
    known = [name for name in NAMES if arguments.polynomials or name not in HARD]
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"unknown, or in need of --polynomials: {' '.join(unknown)}")
    arguments.reducta = arguments.reducta or build_reducta()
    wanted = MODULES if arguments.peers is None else arguments.peers
    peers = [name for name in wanted if importlib.util.find_spec(MODULES[name])]
    print_header("polynomial", "degree", "factors", "Reducta", *peers, "ratio", "peak MB")
    with tempfile.TemporaryDirectory() as scratch:
        ratios = [compare(name, arguments, peers, Path(scratch)) for name in arguments.names or known]
    if found := [ratio for ratio in ratios if ratio]:
        print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(found):.1f}")


if __name__ == "__main__":
    main()
