"""Counts how often `reducta svp --heuristic` finds the minimum that the proved search finds, as a Markdown table.

The lattices are those of `reducta gen goldstein-mayer RANK --seed S`, for S from 0. Both searches run on one thread.
"""

import argparse
import json
import resource
import subprocess
from pathlib import Path

from timing import build_reducta, print_header, print_row


def call(reducta: Path, *arguments: str, stdin: str = "") -> str:
    return subprocess.run([reducta, *arguments], input=stdin, check=True, capture_output=True, text=True).stdout


def search(reducta: Path, lattice: str, *flags: str) -> tuple[int, float]:
    """The squared length that was found, and the seconds of processor time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    found = json.loads(call(reducta, "svp", "--json", "-j", "1", *flags, stdin=lattice))
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return int(found["squared_norm"]), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def print_rank(reducta: Path, rank: int, seeds: int) -> None:
    misses, proved_seconds, heuristic_seconds = 0, 0.0, 0.0
    for seed in range(seeds):
        lattice = call(reducta, "gen", "goldstein-mayer", str(rank), "--seed", str(seed))
        minimum, seconds = search(reducta, lattice)
        proved_seconds += seconds
        found, seconds = search(reducta, lattice, "--heuristic")
        heuristic_seconds += seconds
        if found < minimum:
            raise SystemExit(f"rank {rank}, seed {seed}: the heuristic search beat the proved one")
        misses += found > minimum
    print_row(str(rank), str(seeds), str(misses), f"{heuristic_seconds / seeds:.2g}", f"{proved_seconds / seeds:.2g}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ranks", type=int, nargs="+")
    parser.add_argument("--seeds", type=int, default=100, help="the lattices of each rank")
    parser.add_argument("--reducta", type=Path, help="the program to run, in place of a fresh build")
    arguments = parser.parse_args()
    reducta = arguments.reducta or build_reducta()
    print_header("rank", "lattices", "misses", "`--heuristic`, seconds", "proved, seconds")
    for rank in arguments.ranks:
        print_rank(reducta, rank, arguments.seeds)


if __name__ == "__main__":
    main()
