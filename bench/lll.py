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
from instances import gen, shapes
from instances.lattices import APPLIED, LATTICES, STANDARD
from timing import (
    Run,
    build_reducta,
    checked,
    combine,
    fastest,
    measure,
    print_header,
    print_mean,
    print_row,
    run_once,
    show,
    show_ratio,
)

# The peers that `--quick` runs: the fastest on each lattice, and those that take only seconds.
QUICK = {
    "knapsack-100": ["flatter"],
    "relation-20": ["flint", "pari"],
    "challenge-200": ["flatter", "flint"],
    "qary-256": ["blaster"],
    "qary-512": ["blaster"],
    "bigq-128": ["flatter"],
    "uniform-200": ["fplll", "flint"],
    "coppersmith-33": ["fplll", "flatter"],
    "coppersmith-65": ["flatter"],
    "binary-code-600": ["blaster"],
    "pair-2": ["flatter", "pari"],
    "quadruple-4": ["flint", "pari"],
    "scrambled-long-40": ["fplll", "flint", "pari"],
    "cubic-46": ["flatter"],
    "approximate-gcd-80": ["flatter"],
    "two-variables-52": ["flint"],
}


class Benchmark:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.reducta = str(arguments.reducta)
        self.quick: bool = arguments.quick
        self.folder: Path | None = arguments.lattices
        self.seeds: int = arguments.seeds
        self.limit: float = arguments.limit
        self.peers = [name for name in peers.installed() if arguments.peers is None or name in arguments.peers]
        self.scratch = scratch
        self.output = scratch / "output"

    def lattice(self, name: str, seed: int) -> Path:
        path = (self.folder or self.scratch) / f"{name}.{seed}"
        if not self.folder:
            is_shape = name in shapes.SHAPES
            path.write_text(shapes.text(name, seed) if is_shape else gen(Path(self.reducta), LATTICES[name], seed))
        return path

    def ours(self, lattice: Path) -> Run:
        command = [self.reducta, "lll", str(lattice)]
        return checked(measure(command, self.output, 3600), command)

    def slope_of_output(self) -> float:
        report = subprocess.run([self.reducta, "inspect", "--json", str(self.output)], check=True, capture_output=True)
        return float(json.loads(report.stdout)["slope"])

    def theirs(self, peer: str, name: str, lattice: Path) -> Run | None:
        if (self.quick and peer not in QUICK.get(name, self.peers)) or not peers.accepts(peer, lattice):
            return None
        run = measure(peers.command(peer, lattice), self.output, self.limit, times_itself=peer in peers.LIBRARIES)
        if run is None:
            # Leaving the peer out would inflate the ratio.
            sys.exit(f"{peer} failed on {name}; to go without it, name the others with --peers")
        return run

    def against_peers(self, names: list[str]) -> None:
        print_header("lattice", "Reducta", *(peers.TITLES[peer] for peer in self.peers), "ratio", "peak MB", "slope")
        ratios = []
        for name in names:
            rows, slopes = [], []
            for seed in range(self.seeds):
                lattice = self.lattice(name, seed)
                run = self.ours(lattice)
                slopes.append(self.slope_of_output())
                rows.append([run, *(self.theirs(peer, name, lattice) for peer in self.peers)])
            ours, *others = (combine(list(column)) for column in zip(*rows, strict=True))
            assert ours
            if best := fastest(others):
                ratios.append(best.seconds / ours.seconds)
            figures = show_ratio(best, ours), f"{ours.megabytes:.0f}", f"{statistics.mean(slopes):.4f}"
            print_row(name, show(ours), *map(show, others), *figures)
        print_mean(ratios)

    def slopes(self, names: list[str]) -> None:
        commands = {"Reducta": [self.reducta, "lll"]} | ({"fplll": ["fplll"]} if "fplll" in self.peers else {})
        print_header("lattice", "seeds", *commands)
        for name in names:
            lattices = [self.lattice(name, seed) for seed in range(self.seeds)]
            print_row(name, str(self.seeds), *(self.mean_slope(command, lattices) for command in commands.values()))

    def mean_slope(self, command: list[str], lattices: list[Path]) -> str:
        """Empty if the command does not finish on some lattice."""
        slopes = []
        for lattice in lattices:
            run = run_once([*command, str(lattice)], self.output, self.limit)
            if not (run and run.finished):
                return ""
            slopes.append(self.slope_of_output())
        return f"{statistics.mean(slopes):.4f}"

    def flags(self, names: list[str], variants: list[str]) -> None:
        """The time with each set of flags over the default's. They take turns, and the best of three runs counts."""
        print_header("lattice", *(f"`{flags}`" for flags in variants))
        for name in names:
            ratios = []
            for seed in range(self.seeds):
                command = [self.reducta, "lll", str(self.lattice(name, seed))]
                turns = [[self.seconds(command + flags.split()) for flags in ("", *variants)] for _ in range(3)]
                default, *others = map(min, zip(*turns, strict=True))
                ratios.append([seconds / default for seconds in others])
            print_row(name, *(f"{statistics.geometric_mean(column):.2f}" for column in zip(*ratios, strict=True)))

    def seconds(self, command: list[str]) -> float:
        return checked(run_once(command, self.output, 3600), command).seconds

    def small_calls(self) -> None:
        has_flint = "flint" in self.peers
        print_header("10,000 lattices", "Reducta", "FLINT")
        for family in ("knapsack", "uniform"):
            lattices = self.scratch / family
            program = Path(self.reducta).parent / "examples" / "small_calls"
            ours = measure([str(program), family, str(lattices)], self.output, 3600, times_itself=True)
            command = peers.command("flint", lattices)
            flint = measure(command, self.output, self.limit, times_itself=True) if has_flint else None
            print_row(family, show(ours), show(flint))


def main() -> None:
    known = [*LATTICES, *shapes.SHAPES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"by default the first twelve of: {' '.join(known)}")
    parser.add_argument("--applications", action="store_true", help="by default the lattices of applications instead")
    parser.add_argument("--table", choices=["peers", "slopes", "flags", "small-calls"], default="peers")
    parser.add_argument("--flags", action="append", help="for the table of flags, a column, as in --flags='-j 1'")
    parser.add_argument("--quick", action="store_true", help="skip the peers known to be far slower on a lattice")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds, from 0")
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a peer is stopped")
    parser.add_argument("--peers", nargs="*", choices=list(peers.TITLES), help="only these")
    parser.add_argument("--lattices", type=Path, help="a folder of files NAME.SEED to reduce instead")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in known and not arguments.lattices]:
        parser.error(f"unknown lattices: {' '.join(unknown)}")
    arguments.reducta = arguments.reducta or build_reducta()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments, Path(scratch))
        names = arguments.names or ([*APPLIED, *shapes.SHAPES] if arguments.applications else list(STANDARD))
        match arguments.table:
            case "peers":
                benchmark.against_peers(names)
            case "slopes":
                benchmark.slopes(names)
            case "flags":
                benchmark.flags(names, arguments.flags or ["--transform", "-j 1"])
            case "small-calls":
                benchmark.small_calls()


if __name__ == "__main__":
    main()
