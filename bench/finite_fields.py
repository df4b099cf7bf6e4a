"""Times `reducta factor` over finite fields beside FLINT and PARI, and prints a Markdown table.

The polynomials are random, monic and seeded. Reducta is timed as a whole process, and the libraries on
their call alone. Each time is the median of as many runs as fit into about a second, and then the
geometric mean over the seeds. Every peer must find factors of the same degrees and multiplicities.
"""

import argparse
import importlib
import importlib.util
import json
import random
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from timing import Run, build_reducta, combine, measure, print_header, print_row, show

# The degree and the multiplicity of each factor.
Pattern = list[tuple[int, int]]


@dataclass
class Case:
    field: str
    prime: int
    degree: int
    # The exponents of the terms of an extension's modulus, each with its coefficient.
    modulus: dict[int, int] | None = None

    def modulus_coefficients(self) -> list[int]:
        terms = self.modulus or {1: 1}
        return [terms.get(i, 0) for i in range(max(terms) + 1)]

    def coefficients(self, seed: int) -> list[list[int]]:
        """Lowest first, each as its coordinates over the prime field."""
        rng, width = random.Random(seed), len(self.modulus_coefficients()) - 1
        return [[rng.randrange(self.prime) for _ in range(width)] for _ in range(self.degree)] + [[1]]


MAIN = {
    "f2": Case("2", 2, 10_000),
    "f65537": Case("65537", 65537, 2000),
    "f61bit": Case("2^61-1", 2**61 - 1, 2000),
}
MORE = {
    "f3": Case("3", 3, 4000),
    "f101": Case("101", 101, 500),
    "f127bit": Case("2^127-1", 2**127 - 1, 500),
    "f255bit": Case("2^255-19", 2**255 - 19, 300),
    "f9": Case("9", 3, 500, {2: 1, 1: 2, 0: 2}),
    "f256": Case("2^8", 2, 500, {8: 1, 4: 1, 3: 1, 1: 1, 0: 1}),
    "f65537^4": Case("65537^4", 65537, 200, {4: 1, 0: 3}),
    "f2^128": Case("2^128", 2, 60, {128: 1, 7: 1, 2: 1, 1: 1, 0: 1}),
}
CASES = MAIN | MORE


def element_text(coordinates: list[int]) -> str:
    return " + ".join(f"{c}*a^{i}" if i else str(c) for i, c in enumerate(coordinates) if c) or "0"


def flint_call(case: Case, coefficients: list[list[int]]) -> Callable[[], Pattern]:
    flint = importlib.import_module("flint")
    poly: Any
    if case.modulus:
        field = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(case.prime)(case.modulus_coefficients()))
        poly = flint.fq_default_poly_ctx(field)([field(c) for c in coefficients])
    elif case.prime < 2**64:
        poly = flint.nmod_poly([c[0] for c in coefficients], case.prime)
    else:
        poly = flint.fmpz_mod_poly_ctx(case.prime)([c[0] for c in coefficients])
    return lambda: [(factor.degree(), int(count)) for factor, count in poly.factor()[1]]


def pari_call(case: Case, coefficients: list[list[int]]) -> Callable[[], Pattern]:
    pari = importlib.import_module("cypari2").Pari(size=2**30)
    poly = pari.Polrev([pari.Polrev(c, "a") if case.modulus else c[0] for c in coefficients])
    field = [pari.Polrev(case.modulus_coefficients(), "a"), case.prime] if case.modulus else case.prime
    return lambda: [(int(g.poldegree()), int(count)) for g, count in zip(*pari.factormod(poly, field), strict=True)]


PEERS = {"flint": flint_call, "cypari2": pari_call}


def run_peer(peer: str, name: str, seed: int) -> None:
    """Prints the pattern, and then the seconds."""
    call = PEERS[peer](CASES[name], CASES[name].coefficients(seed))
    start = time.perf_counter()
    pattern = call()
    print(sorted(pattern), time.perf_counter() - start, sep="\n")


def degree_of(polynomial: str) -> int:
    leading = re.match(r"x\^(\d+)", polynomial)
    return int(leading[1]) if leading else 1


def time_all(name: str, seed: int, peers: list[str], arguments: argparse.Namespace, scratch: Path) -> list[Run | None]:
    """Reducta on all threads and on one, and then the peers."""
    case, source, output = CASES[name], scratch / "polynomial", scratch / "output"
    source.write_text(f"[{', '.join(map(element_text, case.coefficients(seed)))}]")
    command = [str(arguments.reducta), "factor", "--json", "--field", case.field, "--file", str(source)]
    command += ["--modulus", element_text(case.modulus_coefficients())] if case.modulus else []
    runs = [measure(command + flags, output, 3600) for flags in ([], ["-j", "1"])]
    if None in runs:
        sys.exit(f"{name}: Reducta failed")
    factors = json.loads(output.read_text())["factors"]
    pattern = sorted((degree_of(factor["polynomial"]), factor["multiplicity"]) for factor in factors)
    for peer in peers:
        command = [sys.executable, __file__, name, "--run-peer", peer, str(seed)]
        run = measure(command, output, arguments.limit, times_itself=True)
        if run and run.finished and output.read_text().splitlines()[0] != str(pattern):
            sys.exit(f"{name}, seed {seed}: {peer} finds other factors")
        runs.append(run)
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default all of: {' '.join(CASES)}")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds, from 0")
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    parser.add_argument("--run-peer", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in CASES]:
        parser.error(f"unknown cases: {' '.join(unknown)}")
    if arguments.run_peer:
        return run_peer(arguments.run_peer[0], arguments.names[0], int(arguments.run_peer[1]))
    arguments.reducta = arguments.reducta or build_reducta()
    peers = [peer for peer in PEERS if importlib.util.find_spec(peer)]
    print_header("field", "degree", "Reducta", "`-j 1`", *peers, "ratio", "MB")
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.names or CASES:
            seeds = [time_all(name, seed, peers, arguments, Path(scratch)) for seed in range(arguments.seeds)]
            ours, *others = (combine(list(runs)) for runs in zip(*seeds, strict=True))
            assert ours
            ratio = ""
            if best := min(filter(None, others[1:]), key=lambda run: run.seconds, default=None):
                ratios.append(best.seconds / ours.seconds)
                ratio = f"{'' if best.finished else '>'}{ratios[-1]:.1f}"
            case = CASES[name]
            print_row(case.field, str(case.degree), show(ours), *map(show, others), ratio, f"{ours.megabytes:.0f}")
    if ratios:
        print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


if __name__ == "__main__":
    main()
