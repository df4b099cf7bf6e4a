"""Times `zeta`, `minpoly` and `small-roots` beside mpmath and PARI, and prints Markdown tables.

It needs mpmath, sympy and cypari2. Reducta is timed as a whole process, and a peer on its call alone.
Every answer of either is checked.
"""

import argparse
import importlib
import json
import random
import sys
import tempfile
from pathlib import Path
from typing import Any

from timing import Run, build_reducta, measure, print_header, print_row, show

PEERS = str(Path(__file__).with_name("real_peers.py"))
LIMIT = 120
SHORT_PERIOD = "5538750663237799476466267526285"
CHAINS = [
    ("23", "1.01044334922698341898,8502832.39912065772578142170", SHORT_PERIOD, 195),
    ("24", "1.00404186833602031723,32520751.78599510357179634043", SHORT_PERIOD, 353),
    ("25", "1.00044920152434295543,32520751.80223907180402332765", SHORT_PERIOD, 394),
    ("26", "1.00635284737135701011,36323746.32695248213955443469", SHORT_PERIOD, 184),
    ("31", "1.00710368676439502484,52331955.65876127657415336860", "818801392366123434120811741787549314015", 446),
]


class Benchmark:
    def __init__(self, reducta: Path, output: Path, seed: int) -> None:
        self.reducta = str(reducta)
        self.output = output
        self.random = random.Random(seed)

    def ours(self, *arguments: str) -> tuple[Run, Any]:
        run = measure([self.reducta, *arguments, "--json"], self.output, LIMIT)
        assert run and run.finished, arguments
        return run, json.loads(self.output.read_text())

    def peer(self, *arguments: str) -> tuple[Run, str]:
        run = measure([sys.executable, PEERS, *arguments], self.output, LIMIT, times_itself=True)
        assert run and run.finished, arguments
        return run, self.output.read_text().splitlines()[0]

    def chains(self) -> None:
        totals = [Run(0, 0, finished=True), Run(0, 0, finished=True)]
        for terms, start, period, count in CHAINS:
            ours, answer = self.ours("zeta", "chain", terms, "--start", start, "--period", period)
            peer, peer_count = self.peer("chain", terms, start, period)
            assert answer["count"] == int(peer_count) == count
            totals[0].seconds += ours.seconds
            totals[1].seconds += peer.seconds
        compare("the five chains", totals[0], "mpmath, Newton", totals[1])

    def minpoly(self) -> None:
        mpmath = importlib.import_module("mpmath")
        mpmath.mp.dps = 1100
        # Leading first. The signs put a root between 0 and 1.
        large = [self.random.randrange(10**29, 10**30) for _ in range(30)] + [-(10**30)]
        # Unless it is told to use nearly all the digits, PARI misses the second polynomial.
        for name, value, accuracy in [
            ("2^(1/5) + 3^(1/6)", mpmath.root(2, 5) + mpmath.root(3, 6), "0"),
            ("30-digit coefficients", mpmath.findroot(lambda x: mpmath.polyval(large, x) / 10**30, 0.7), "995"),
        ]:
            digits = mpmath.nstr(value, 1000)
            ours, answer = self.ours("minpoly", digits, "--degree", "30")
            peer, polynomial = self.peer("algdep", digits, "30", accuracy)
            assert answer["degree"] == 30 and answer["polynomial"] == polynomial
            compare(f"`minpoly`, degree 30, 1,000 digits: {name}", ours, "PARI, `algdep`", peer)

    def small_roots(self) -> None:
        sympy = importlib.import_module("sympy")
        q, p = sorted(int(sympy.nextprime(self.random.randrange(3 << 1022, 1 << 1024))) for _ in range(2))
        for bits in (490, 500):
            root = p % (1 << bits)
            polynomial, modulus, bound = f"x + {p - root}", str(p * q), f"2^{bits}"
            ours, answer = self.ours("small-roots", polynomial, "--modulus", modulus, "--bound", bound, "--beta", "0.5")
            peer, roots = self.peer("zncoppersmith", polynomial, modulus, bound, f"sqrtint({modulus})")
            assert answer["roots"] == [str(root)] and str(root) in roots
            compare(f"`small-roots`, 2048-bit N, {bits} unknown bits", ours, "PARI, `zncoppersmith`", peer)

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


def compare(job: str, ours: Run, peer_name: str, peer: Run) -> None:
    print_row(job, show(ours), peer_name, show(peer), f"{peer.seconds / ours.seconds:.1f}")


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
