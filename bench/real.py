"""Times `zeta`, `minpoly` and `small-roots` beside mpmath and PARI, and prints Markdown tables.

Reducta is timed as a whole process. A peer, if this interpreter imports it, is timed on its call alone.
Every answer of either is checked.
"""

import argparse
import importlib.util
import json
import random
import sys
import tempfile
from pathlib import Path
from typing import Any

from instances.reals import CHAINS, Rsa, random_root, sum_of_radicals
from timing import Run, build_reducta, checked, measure, print_header, print_row, show, show_ratio

PEERS = str(Path(__file__).with_name("real_peers.py"))
LIMIT = 120


class Benchmark:
    def __init__(self, reducta: Path, output: Path, seed: int) -> None:
        self.reducta = str(reducta)
        self.output = output
        source = random.Random(seed)
        self.root = random_root(source, 30, 30, 1000)
        self.rsa = Rsa.draw(source)

    def ours(self, *arguments: str) -> tuple[Run, Any]:
        command = [self.reducta, *arguments, "--json"]
        return checked(measure(command, self.output, LIMIT), command), json.loads(self.output.read_text())

    def peer(self, module: str, *arguments: str) -> tuple[Run | None, str]:
        """The run and the answer, if `module` is installed."""
        if not importlib.util.find_spec(module):
            return None, ""
        command = [sys.executable, PEERS, *arguments]
        run = checked(measure(command, self.output, LIMIT, times_itself=True), command)
        return run, self.output.read_text().splitlines()[0]

    def chains(self) -> None:
        rows = []
        for terms, start, period, count in CHAINS:
            ours, answer = self.ours("zeta", "chain", terms, "--start", start, "--period", period)
            peer, peer_count = self.peer("mpmath", "chain", terms, start, period)
            assert answer["count"] == count and (not peer or int(peer_count) == count)
            rows.append([ours, peer])
        totals = (total([run for run in column if run]) for column in zip(*rows, strict=True))
        compare("the five chains", "mpmath, Newton", *totals)

    def minpoly(self) -> None:
        # Unless it is told to use nearly all the digits, PARI misses the second polynomial.
        for name, digits, accuracy in [
            ("2^(1/5) + 3^(1/6)", sum_of_radicals(1000), "0"),
            ("30-digit coefficients", self.root, "995"),
        ]:
            ours, answer = self.ours("minpoly", digits, "--degree", "30")
            peer, polynomial = self.peer("cypari2", "algdep", digits, "30", accuracy)
            assert answer["degree"] == 30 and (not peer or answer["polynomial"] == polynomial)
            compare(f"`minpoly`, degree 30, 1,000 digits: {name}", "PARI, `algdep`", ours, peer)

    def small_roots(self) -> None:
        modulus = str(self.rsa.p * self.rsa.q)
        for bits in (490, 500):
            polynomial, root = self.rsa.polynomial(bits), str(self.rsa.root(bits))
            ours, answer = self.ours("small-roots", polynomial, *self.rsa.flags(bits))
            peer, roots = self.peer("cypari2", "zncoppersmith", polynomial, modulus, f"2^{bits}", f"sqrtint({modulus})")
            assert answer["roots"] == [root] and (not peer or root in roots)
            compare(f"`small-roots`, 2048-bit N, {bits} unknown bits", "PARI, `zncoppersmith`", ours, peer)

    def alone(self) -> None:
        # A child's peak memory is at least this script's, so this table comes first and its long output last.
        print_header("command", "seconds", "MB", "zeros")
        for command in [
            "zeta zeros 19 --re=1:2 --im=0:1e6",
            "zeta zeros 19 --re=1:2 --im=0:1e7",
            "zeta zeros 1000 --im=1e60:10^60+1000",
            "zeta discover 100",
            "zeta period 1000",
            "zeta zeros 10 --im=0:1e6",
        ]:
            run, answer = self.ours(*command.split())
            if command.startswith("zeta zeros 19"):
                assert answer["zeros"][0]["im"].startswith("600884.2034277757")
            print_row(f"`{command}`", show(run), f"{run.megabytes:.0f}", str(answer.get("count", "")))


def total(runs: list[Run]) -> Run | None:
    return Run(sum(run.seconds for run in runs), 0, finished=True) if runs else None


def compare(job: str, peer_name: str, ours: Run | None, peer: Run | None) -> None:
    print_row(job, show(ours), peer_name, show(peer), show_ratio(peer, ours))


def main() -> None:
    parts = ["alone", "chains", "minpoly", "small_roots"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts)
    parser.add_argument("--reducta", type=Path, help="the binary to time (default: build it)")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments.reducta or build_reducta(), Path(scratch) / "output", arguments.seed)
        for part in sorted(arguments.parts, key=parts.index):
            if part != "alone":
                print_header("job", "Reducta, seconds", "peer", "seconds", "ratio")
            getattr(benchmark, part)()
            print()


if __name__ == "__main__":
    main()
