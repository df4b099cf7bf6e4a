"""Times `reducta svp` and `reducta bkz` beside fplll and BLASter, and prints Markdown tables.

Programs are timed as whole processes, and BLASter on its call alone. Each time is the median of as
many runs as fit into about a second, and then the geometric mean over the seeds.
"""

import argparse
import importlib
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import peers
from instances import gen
from instances.lattices import LATTICES
from timing import Run, build_reducta, combine, measure, print_header, print_row, show, show_ratio

TOURS = "8"
LIMIT = 600

# A run, and the slope of the basis that it found.
Reduction = tuple[Run | None, float]
MISSING: Reduction = (None, 0)


class Benchmark:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.reducta = str(arguments.reducta or build_reducta())
        self.seeds: int = arguments.seeds
        self.strategies = str(arguments.strategies)
        self.peers = peers.installed()
        self.scratch = scratch
        self.output = scratch / "output"

    def call(self, *arguments: str) -> str:
        return subprocess.run([self.reducta, *arguments], check=True, capture_output=True, text=True).stdout

    def lattice(self, family: str, seed: int) -> str:
        path = self.scratch / "input"
        path.write_text(gen(Path(self.reducta), family, seed))
        return str(path)

    def time(self, *command: str) -> Run | None:
        return measure(list(command), self.output, LIMIT)

    def squared_norm_of_output(self) -> int:
        return sum(entry * entry for entry in peers.read_matrices(self.output.read_text())[0][0])

    def slope_of_output(self) -> float:
        return float(json.loads(self.call("inspect", "--json", str(self.output)))["slope"])

    def svp(self, ranks: list[int]) -> None:
        """fplll runs BKZ-20 first. Its strategies do not prune at that size, and only take time to load."""
        print_header("rank", "Reducta", "`-j 1`", "fplll", "ratio", "peak MB")
        for rank in ranks:
            rows = []
            for seed in range(self.seeds):
                lattice = self.lattice(f"goldstein-mayer {rank}", seed)
                row = [self.time(self.reducta, "svp", lattice, *flags) for flags in ([], ["-j", "1"])]
                minimum, theirs = self.squared_norm_of_output(), None
                if "fplll" in self.peers:
                    theirs = self.time("sh", "-c", 'fplll -a bkz -b 20 "$0" | fplll -a svp', lattice)
                    if theirs and theirs.finished and self.squared_norm_of_output() != minimum:
                        sys.exit(f"the minima differ at rank {rank}, seed {seed}")
                rows.append([*row, theirs])
            ours, single, theirs = (combine(list(column)) for column in zip(*rows, strict=True))
            megabytes = f"{ours.megabytes:.0f}" if ours else ""
            print_row(str(rank), show(ours), show(single), show(theirs), show_ratio(theirs, ours), megabytes)

    def compare(self, label: str, rows: list[list[Reduction]]) -> None:
        """Each row has a run and a slope for each program, with Reducta's first and the peer's last."""
        columns = list(zip(*rows, strict=True))
        runs = [combine([run for run, _ in column]) for column in columns]
        slopes = [f"{statistics.mean(slope for _, slope in column):.4f}" for column in columns]
        cells = [cell for run, slope in zip(runs, slopes, strict=True) for cell in (show(run), slope if run else "")]
        print_row(label, *cells, show_ratio(runs[-1], runs[0]))

    def reduction(self, *command: str) -> Reduction:
        run = self.time(*command)
        return (run, self.slope_of_output()) if run and run.finished else MISSING

    def bkz(self, blocks: list[int]) -> None:
        print_header("block", f"`--tours {TOURS}`", "slope", "early abort", "slope", "fplll", "slope", "ratio")
        # Exit code 8 says that the tours ran out.
        fplll = f'fplll -a bkz -b "$0" -s "$1" -bkzmaxloops {TOURS} "$2" || test $? = 8'
        for block in map(str, blocks):
            rows = []
            for seed in range(self.seeds):
                lattice = self.lattice(LATTICES["challenge-120"], seed)
                self.call("lll", lattice, "-o", lattice)
                ours = [self.reducta, "bkz", lattice, "--block", block]
                peer = ["sh", "-c", fplll, block, self.strategies, lattice]
                theirs = self.reduction(*peer) if "fplll" in self.peers else MISSING
                rows.append([self.reduction(*ours, "--tours", TOURS), self.reduction(*ours), theirs])
            self.compare(block, rows)

    def blaster(self, blocks: list[int]) -> None:
        print_header("block", "Reducta", "slope", "BLASter", "slope", "ratio")
        for block in blocks:
            rows = []
            for seed in range(self.seeds):
                lattice = self.lattice(LATTICES["qary-128"], seed)
                ours = self.reduction(self.reducta, "bkz", lattice, "--block", str(block), "--tours", "1")
                rows.append([ours, self.run_blaster(Path(lattice), block) if "blaster" in self.peers else MISSING])
            self.compare(str(block), rows)

    def run_blaster(self, lattice: Path, block: int) -> Reduction:
        """As its manual does: one tour at each of the block sizes 40, 42, …"""
        # It is slower when the BLAS threads compete with its own.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        blaster, numpy = importlib.import_module("blaster"), importlib.import_module("numpy")
        columns = numpy.array(peers.read_matrices(lattice.read_text())[0][::-1], dtype=numpy.int64).T.copy()
        start = time.perf_counter()
        result = blaster.reduce(columns, cores=os.cpu_count(), use_seysen=True, beta=block, bkz_tours=1, bkz_prog=2)
        seconds = time.perf_counter() - start
        self.output.write_text(str(result[1].T.tolist()))
        return Run(seconds, 0, finished=True), self.slope_of_output()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["svp", "bkz", "blaster"])
    parser.add_argument("sizes", nargs="*", type=int, help="the ranks for svp, and otherwise the block sizes")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds, from 0")
    parser.add_argument("--strategies", type=Path, default="/usr/share/libfplll8/strategies/default.json")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments, Path(scratch))
        if arguments.table == "svp":
            benchmark.svp(arguments.sizes or [46, 50, 54])
        elif arguments.table == "bkz":
            benchmark.bkz(arguments.sizes or [20, 40, 50])
        else:
            benchmark.blaster(arguments.sizes or [40, 50, 60])


if __name__ == "__main__":
    main()
