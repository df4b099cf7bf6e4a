"""Times `reducta factor` over finite fields beside FLINT and PARI, and prints a Markdown table.

The polynomials are random, monic and seeded. Reducta is timed as a whole process, and the libraries on
their call alone. Each time is the median of as many runs as fit into about a second, and then the
geometric mean over the seeds. Every peer must find factors of the same degrees and multiplicities.
"""

import argparse
import importlib
import importlib.util
import json
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from instances.polynomials import FIELDS, Field
from timing import Run, build_reducta, combine, fastest, measure, print_header, print_mean, print_row, show, show_ratio

# The degree and the multiplicity of each factor.
Pattern = list[tuple[int, int]]

DEGREES = {
    "f2": 10_000,
    "f65537": 2000,
    "f61bit": 2000,
    "f3": 4000,
    "f101": 500,
    "f127bit": 500,
    "f255bit": 300,
    "f9": 500,
    "f256": 500,
    "f65537^4": 200,
    "f2^128": 60,
}


def flint_call(field: Field, coefficients: list[list[int]]) -> Callable[[], Pattern]:
    flint = importlib.import_module("flint")
    poly: Any
    if field.modulus:
        context = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(field.prime)(field.modulus_coefficients()))
        poly = flint.fq_default_poly_ctx(context)([context(c) for c in coefficients])
    elif field.prime < 2**64:
        poly = flint.nmod_poly([c[0] for c in coefficients], field.prime)
    else:
        poly = flint.fmpz_mod_poly_ctx(field.prime)([c[0] for c in coefficients])
    return lambda: [(factor.degree(), int(count)) for factor, count in poly.factor()[1]]


def pari_call(field: Field, coefficients: list[list[int]]) -> Callable[[], Pattern]:
    pari = importlib.import_module("cypari2").Pari(size=2**30)
    poly = pari.Polrev([pari.Polrev(c, "a") if field.modulus else c[0] for c in coefficients])
    modulus = [pari.Polrev(field.modulus_coefficients(), "a"), field.prime] if field.modulus else field.prime
    return lambda: [(int(g.poldegree()), int(count)) for g, count in zip(*pari.factormod(poly, modulus), strict=True)]


PEERS = {"flint": flint_call, "cypari2": pari_call}
TITLES = {"flint": "FLINT", "cypari2": "PARI"}


def run_peer(peer: str, name: str, seed: int) -> None:
    """Prints the pattern, and then the seconds."""
    call = PEERS[peer](FIELDS[name], FIELDS[name].polynomial(DEGREES[name], seed))
    start = time.perf_counter()
    pattern = call()
    print(sorted(pattern), time.perf_counter() - start, sep="\n")


def degree_of(polynomial: str) -> int:
    leading = re.match(r"x\^(\d+)", polynomial)
    return int(leading[1]) if leading else 1


def time_all(name: str, seed: int, peers: list[str], arguments: argparse.Namespace, scratch: Path) -> list[Run | None]:
    """Reducta on all threads and on one, and then the peers."""
    source, output = scratch / "polynomial", scratch / "output"
    source.write_text(FIELDS[name].polynomial_text(DEGREES[name], seed))
    command = [str(arguments.reducta), "factor", "--json", *FIELDS[name].flags(), "--file", str(source)]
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
    parser.add_argument("names", nargs="*", help=f"by default all of: {' '.join(DEGREES)}")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds, from 0")
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    parser.add_argument("--run-peer", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in DEGREES]:
        parser.error(f"unknown cases: {' '.join(unknown)}")
    if arguments.run_peer:
        return run_peer(arguments.run_peer[0], arguments.names[0], int(arguments.run_peer[1]))
    arguments.reducta = arguments.reducta or build_reducta()
    peers = [peer for peer in PEERS if importlib.util.find_spec(peer)]
    print_header("field", "degree", "Reducta", "`-j 1`", *(TITLES[peer] for peer in peers), "ratio", "peak MB")
    ratios = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.names or DEGREES:
            seeds = [time_all(name, seed, peers, arguments, Path(scratch)) for seed in range(arguments.seeds)]
            ours, *others = (combine(list(runs)) for runs in zip(*seeds, strict=True))
            assert ours
            if best := fastest(others[1:]):
                ratios.append(best.seconds / ours.seconds)
            figures = show(ours), *map(show, others), show_ratio(best, ours), f"{ours.megabytes:.0f}"
            print_row(FIELDS[name].name, str(DEGREES[name]), *figures)
    print_mean(ratios)


if __name__ == "__main__":
    main()
