"""Times integer linear algebra beside FLINT and PARI, and prints Markdown tables.

All times are CPU seconds on one thread. Reducta is timed as a whole process, and a peer on its call alone. Every answer
is compared with the peer's, or put into its equations.
"""

import argparse
import importlib
import importlib.util
import json
import multiprocessing
import random
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from instances.linear import MATRICES, SYSTEMS, Rows, times, transposed, uniform, unimodular
from timing import Run, build_reducta, fastest, print_header, print_row, show, show_ratio

MODULES = {"FLINT": "flint", "PARI": "cypari2"}
# It takes the peer's library and the matrices, and returns the call and what makes its answer comparable.
Peer = Callable[..., tuple[Callable[[], Any], Callable[[Any], object]]]


def integers(value: Any) -> Any:
    return [integers(item) for item in value] if isinstance(value, list) else int(value)


def serve(name: str, peer: Peer, matrices: list[Rows], limit: int, pipe: Connection) -> None:
    library: Any = importlib.import_module(MODULES[name])
    if name == "PARI":
        library = library.Pari(size=2**30, sizemax=2**33)
        library.default("nbthreads", 1)
        given = [library.matrix(len(rows), len(rows[0]), [x for row in rows for x in row]) for rows in matrices]
    else:
        given = [library.fmpz_mat(rows) for rows in matrices]
    call, answer_of = peer(library, *given)
    # While that timer runs, the clock moves in ticks of some milliseconds. So short calls are timed together.
    signal.setitimer(signal.ITIMER_PROF, limit)
    start, calls = time.process_time(), 0
    while (seconds := time.process_time() - start) < 0.5:
        answer, calls = call(), calls + 1
    signal.setitimer(signal.ITIMER_PROF, 0)
    pipe.send((seconds / calls, answer_of(answer)))


class Benchmark:
    def __init__(self, arguments: argparse.Namespace, scratch: Path) -> None:
        self.reducta = str(arguments.reducta or build_reducta())
        self.limit: int = arguments.limit
        self.seeds: int = arguments.seeds
        self.only: str = arguments.only
        self.scratch = scratch

    def ours(self, words: list[str], *matrices: Rows) -> tuple[Run, Any]:
        paths = [self.scratch / f"input{index}" for index in range(len(matrices))]
        for path, rows in zip(paths, matrices, strict=True):
            path.write_text(str(rows))
        seconds: list[float] = []
        while len(seconds) < 9 and sum(seconds) < 0.5:
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            ran = subprocess.run([self.reducta, *words, *paths, "--json", "-j", "1"], capture_output=True, text=True)
            seconds.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
            if ran.returncode > 1:
                sys.exit(f"reducta {words[0]}: {ran.stderr}")
        return Run(statistics.median(seconds), 0, finished=True), json.loads(ran.stdout)

    def theirs(self, name: str, peer: Peer, expected: Callable[[], object], *matrices: Rows) -> Run | None:
        if not self.limit or not importlib.util.find_spec(MODULES[name]):
            return None
        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=serve, args=(name, peer, matrices, self.limit, sender))
        process.start()
        sender.close()
        try:
            seconds, answer = receiver.recv()
        except EOFError:
            process.join()
            return Run(self.limit, 0, finished=False) if process.exitcode == -signal.SIGPROF else None
        process.join()
        if answer != expected():
            sys.exit(f"the answer of {name} differs")
        return Run(seconds, 0, finished=True)

    def row(self, label: str, ours: Run, *peers: Run | None) -> None:
        print_row(label, show(ours), *map(show, peers), show_ratio(fastest(list(peers)), ours))

    def forms(self, job: str) -> None:
        print_header("matrix", f"`{job}`", "FLINT", "PARI", "ratio")
        for label, make in MATRICES.items():
            if self.only in label:
                self.row(label, *(self.hnf if job == "hnf" else self.snf)(make(random.Random(0))))

    def hnf(self, rows: Rows) -> tuple[Run, Run | None, Run | None]:
        def flint(_: Any, matrix: Any) -> Any:
            return matrix.hnf, lambda form: [row for row in integers(form.tolist()) if any(row)]

        # PARI's form is of the columns, with the order of the coordinates reversed.
        def pari(_: Any, matrix: Any) -> Any:
            return matrix.mathnf, lambda form: [[int(x) for x in column][::-1] for column in form][::-1]

        run, found = self.ours(["hnf"], rows)
        peers = [("FLINT", flint, rows), ("PARI", pari, transposed(rows)[::-1])]
        first, second = (
            self.theirs(name, peer, lambda: integers(found["basis"]), given) for name, peer, given in peers
        )
        return run, first, second

    def snf(self, rows: Rows) -> tuple[Run, Run | None, Run | None]:
        def flint(_: Any, matrix: Any) -> Any:
            return matrix.snf, lambda form: [int(x) for x in form.entries() if x]

        def pari(_: Any, matrix: Any) -> Any:
            return matrix.matsnf, lambda divisors: sorted(int(x) for x in divisors if x)

        run, found = self.ours(["snf"], rows)
        peers = [("FLINT", flint, rows), ("PARI", pari, transposed(rows))]
        first, second = (
            self.theirs(name, peer, lambda: integers(found["divisors"]), given) for name, peer, given in peers
        )
        return run, first, second

    def kernels(self) -> None:
        def pari(library: Any, matrix: Any) -> Any:
            return matrix.matkerint, lambda basis: int(library.matdet(basis.mattranspose() * basis))

        def volume(basis: Rows) -> int:
            library = importlib.import_module("cypari2").Pari(size=2**28)
            gram = times(basis, transposed(basis))
            return int(library.matrix(len(gram), len(gram), [x for row in gram for x in row]).matdet())

        print_header("vectors", "`kernel`", "PARI `matkerint`", "ratio")
        for count, length, bits in [(100, 50, 8), (200, 100, 8), (110, 100, 8), (40, 20, 200)]:
            if self.only in (label := f"{count} of length {length}, {bits} bits"):
                rows = uniform(random.Random(0), count, length, bits)
                run, found = self.ours(["kernel"], rows)
                expected = lambda found=found: volume(integers(found["basis"]))  # noqa: E731
                self.row(label, run, self.theirs("PARI", pari, expected, transposed(rows)))

    def boxes(self) -> None:
        print_header("system", "median", "slowest")
        for label, make in SYSTEMS.items():
            seconds = []
            for system in (make(random.Random(seed)) for seed in range(self.seeds) if self.only in label):
                flags = {"rhs": system.rhs, "lower": system.lower, "upper": system.upper, "modulus": system.modulus}
                run, found = self.ours(["solve", *(f"--{flag}={x}" for flag, x in flags.items() if x)], system.rows)
                solutions = integers(found["solutions"])
                if len(solutions) != system.is_solvable or not all(map(system.is_solved_by, solutions)):
                    sys.exit(f"{label}: a wrong answer")
                seconds.append(run.seconds)
            if seconds:
                print_row(label, f"{statistics.median(seconds):.3g}", f"{max(seconds):.3g}")

    def gram(self, family: str, seed: int = 0) -> Rows:
        """A named lattice, on a random basis unless the seed is 0."""
        if family == "random 24":
            basis = uniform(random.Random(0), 24, 24, 2)
            gram = times(basis, transposed(basis))
        elif family == "e8 + e8":
            gram = [row + [0] * 8 for row in self.gram("e 8")] + [[0] * 8 + row for row in self.gram("e 8")]
        elif family == "d16+":
            gram = self.gram("d 16")
            for j in range(16):
                gram[0][j] = gram[j][0] = {0: 4, 15: 1}.get(j, 0)
        else:
            gram = integers(
                json.loads(subprocess.check_output([self.reducta, "gen", *family.split(), "--json"]))["gram"]
            )
        change = unimodular(random.Random(seed), len(gram))
        return times(times(change, gram), transposed(change)) if seed else gram

    def invariant(self, job: str, families: list[str], radius: int) -> tuple[Run, Run | None]:
        """PARI's searches need a reduced basis, so its time includes `qflllgram`."""
        grams = [self.gram(family, seed) for seed, family in enumerate(families)]
        run, found = self.ours([job, "--gram", *(["--radius2", str(radius)] if radius else [])], *grams)

        def pari(library: Any, *forms: Any) -> Any:
            reduced = library("g -> my(u = qflllgram(g)); u~ * g * u")
            if job == "theta":
                return lambda: library.qfrep(forms[0], radius), lambda pairs: [2 * int(x) for x in pairs if x]
            if job == "isometric":
                return lambda: library.qfisom(*map(reduced, forms)), lambda answer: answer.type() == "t_MAT"
            return lambda: library.qfauto(forms[0]), lambda group: int(group[0])

        def expected() -> object:
            if job == "theta":
                return [shell["count"] for shell in found["counts"]]
            return found["isometric"] if job == "isometric" else int(found["order"])

        return run, self.theirs("PARI", pari, expected, *grams)

    def invariants(self) -> None:
        print_header("job", "lattice", "Reducta", "PARI", "ratio")
        groups = ["e 8", "d 24", "e8 + e8", "d16+", "barnes-wall", "leech"]
        pairs = [["e8 + e8", "d16+"], *([family] * 2 for family in ("e 8", "barnes-wall", "random 24", "leech"))]
        cases = [
            *(("automorphisms", [family], 0) for family in groups),
            *(("isometric", pair, 0) for pair in pairs),
            *(
                ("theta", [family], radius)
                for family, radius in [("e 8", 60), ("barnes-wall", 10), ("leech", 4), ("leech", 6)]
            ),
        ]
        for job, families, radius in cases:
            label = f"`{job}` | {' and '.join(dict.fromkeys(families))}{f', to {radius}' if radius else ''}"
            if self.only in label:
                self.row(label, *self.invariant(job, families, radius))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=["hnf", "snf", "kernels", "boxes", "invariants"])
    parser.add_argument("--only", default="", help="only the rows whose label has this text")
    parser.add_argument("--limit", type=int, default=30, help="the seconds after which a peer is stopped; 0 skips them")
    parser.add_argument("--seeds", type=int, default=5, help="how many systems of each kind in a box")
    parser.add_argument("--reducta", type=Path, help="the binary; by default it is built here")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(arguments, Path(scratch))
        for table in arguments.tables:
            benchmark.forms(table) if table in ("hnf", "snf") else getattr(benchmark, table)()
            print()


if __name__ == "__main__":
    main()
