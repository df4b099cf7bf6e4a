"""Times `reducta lll` beside the peers that are installed, and prints Markdown tables.

Programs are timed as whole processes, and libraries on their call alone. Each time is the median of
as many runs as fit into about a second, and then the geometric mean over the seeds.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import peers
from timing import Run, build_reducta, combine, measure, print_header, print_row, show

# The arguments of `reducta gen`.
MAIN = {
    "knapsack-40": "knapsack 40 400",
    "knapsack-100": "knapsack 100 10000",
    "relation-20": "knapsack 20 200000",
    "challenge-120": "goldstein-mayer 120",
    "challenge-200": "goldstein-mayer 200",
    "qary-128": "qary 128 631",
    "qary-256": "qary 256 829561",
    "qary-512": "qary 512 968665207",
    "bigq-128": "qary 128 --prime-bits 256",
    "uniform-200": "uniform 200 100",
    "coppersmith-33": "coppersmith 16 490",
    "coppersmith-65": "coppersmith 32 500",
}
LARGE = {
    "qary-1024": "qary 1024 968665207",
    "coppersmith-129": "coppersmith 64 505",
    "ntru-256": "ntru 128 --prime-bits 60",
    "knapsack-100-long": "knapsack 100 100000",
}
VARIANTS = {
    "default": [],
    "`--transform`": ["--transform"],
    "`-j 1`": ["-j", "1"],
    "`--simd avx2`": ["--simd", "avx2"],
}


class Benchmark:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.reducta = str(arguments.reducta)
        self.folder: Path | None = arguments.lattices
        self.seeds: int = arguments.seeds
        self.limit: float = arguments.limit
        self.peers = [name for name in peers.installed() if arguments.peers is None or name in arguments.peers]
        self.scratch = scratch
        self.output = scratch / "output"

    def lattice(self, name: str, seed: int) -> Path:
        path = (self.folder or self.scratch) / f"{name}.{seed}"
        if not self.folder:
            family = (MAIN | LARGE)[name].split()
            subprocess.run([self.reducta, "gen", *family, "--seed", str(seed), "-o", str(path)], check=True)
        return path

    def ours(self, lattice: Path, flags: list[str]) -> Run | None:
        return measure([self.reducta, "lll", str(lattice), *flags], self.output, 3600)

    def slope_of_output(self) -> float:
        report = subprocess.run([self.reducta, "inspect", "--json", str(self.output)], check=True, capture_output=True)
        return float(json.loads(report.stdout)["slope"])

    def against_peers(self, names: list[str]) -> None:
        print_header("lattice", "Reducta", *self.peers, "ratio", "peak MB", "slope", "fplll's slope")
        ratios = []
        for name in names:
            runs: dict[str, list[Run | None]] = {who: [] for who in ["reducta", *self.peers]}
            slopes: dict[str, list[float]] = {"reducta": [], "fplll": []}
            for seed in range(self.seeds):
                lattice = self.lattice(name, seed)
                for who, found in runs.items():
                    if who == "reducta":
                        run = self.ours(lattice, [])
                    else:
                        command = peers.command(who, lattice)
                        run = measure(command, self.output, self.limit, times_itself=who in peers.LIBRARIES)
                    found.append(run)
                    if who in slopes and run and run.finished:
                        slopes[who].append(self.slope_of_output())
            ours, *others = (combine(found) for found in runs.values())
            if ours is None:
                sys.exit(f"reducta failed on {name}")
            best = min((run for run in others if run), key=lambda run: run.seconds, default=None)
            ratio = ""
            if best:
                ratios.append(best.seconds / ours.seconds)
                ratio = f"{'' if best.finished else '>'}{ratios[-1]:.1f}"
            means = [f"{statistics.mean(found):.4f}" if len(found) == self.seeds else "" for found in slopes.values()]
            print_row(name, show(ours), *map(show, others), ratio, f"{ours.megabytes:.0f}", *means)
        if ratios:
            print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")

    def variants(self, names: list[str]) -> None:
        print_header("lattice", *VARIANTS)
        for name in names:
            lattices = [self.lattice(name, seed) for seed in range(self.seeds)]
            runs = [combine([self.ours(lattice, flags) for lattice in lattices]) for flags in VARIANTS.values()]
            print_row(name, *(f"{show(run)} ({run.megabytes:.0f} MB)" if run else "" for run in runs))

    def small_calls(self) -> None:
        has_flint = "flint" in self.peers
        print_header("10,000 lattices", "Reducta", "flint")
        for family in ("knapsack", "uniform"):
            lattices = self.scratch / family
            program = Path(self.reducta).parent / "examples" / "small_calls"
            ours = measure([str(program), family, str(lattices)], self.output, 3600, times_itself=True)
            command = peers.command("flint", lattices)
            flint = measure(command, self.output, self.limit, times_itself=True) if has_flint else None
            print_row(family, show(ours), show(flint))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default the first twelve of: {' '.join(MAIN | LARGE)}")
    parser.add_argument("--table", choices=["peers", "variants", "small-calls"], default="peers")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds, from 0")
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--peers", nargs="*", help="only these")
    parser.add_argument("--lattices", type=Path, help="a folder of files NAME.SEED to use, and not generated ones")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in MAIN | LARGE and not arguments.lattices]:
        parser.error(f"unknown lattices: {' '.join(unknown)}")
    arguments.reducta = arguments.reducta or build_reducta()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments, Path(scratch))
        if arguments.table == "small-calls":
            benchmark.small_calls()
        elif arguments.table == "variants":
            benchmark.variants(arguments.names or list(MAIN))
        else:
            benchmark.against_peers(arguments.names or list(MAIN))


if __name__ == "__main__":
    main()
