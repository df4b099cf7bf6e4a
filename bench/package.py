"""Times the installed Python package from lists of int to lists of int, beside python-flint and fpylll if present."""

import importlib
import importlib.util
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence

import reducta
from timing import print_header, print_row

Rows = list[list[int]]
Reducer = Callable[[Rows], object]

flint, fpylll = (importlib.util.find_spec(name) and importlib.import_module(name) for name in ("flint", "fpylll"))


def with_flint(rows: Rows) -> Rows:
    assert flint
    return [list(map(int, row)) for row in flint.fmpz_mat(rows).lll().tolist()]


def with_fpylll(rows: Rows) -> Rows:
    assert fpylll
    return [list(row) for row in fpylll.LLL.reduction(fpylll.IntegerMatrix.from_matrix(rows))]


PEERS = ({"python-flint": with_flint} if flint else {}) | ({"fpylll": with_fpylll} if fpylll else {})


def seconds(job: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def compare(name: str, lattices: Sequence[Rows]) -> None:
    def one_by_one(reducer: Reducer) -> float:
        return seconds(lambda: [reducer(rows) for rows in lattices])

    ours, many = one_by_one(reducta.lll), seconds(lambda: reducta.lll_many(lattices))
    peers = [one_by_one(peer) for peer in PEERS.values()]
    print_row(name, *(f"{value:.3g}" for value in (ours, many, *peers)), f"{min(peers) / ours:.1f}" if peers else "")


def compare_searches(lattices: Sequence[object]) -> None:
    """gp times its own loop, in which it forms each Gram matrix and finds one shortest vector."""
    matrices = ",".join(reducta.format_matrix(rows, "pari").strip() for rows in lattices)
    script = f"L=[{matrices}]; t=getabstime(); for(k=1,5,foreach(L,B,qfminim(B*B~,,1))); print(getabstime()-t)"
    found = subprocess.run(["gp", "-qs", "100M"], input=script, text=True, capture_output=True, check=True)
    ours, theirs = seconds(lambda: [reducta.svp(rows) for rows in lattices]), int(found.stdout) / 5000
    print()
    print_header("lattices", "`svp`", "gp, `qfminim`", "ratio")
    print_row(f"{len(lattices):,} reduced, of rank 10", f"{ours:.3g}", f"{theirs:.3g}", f"{theirs / ours:.1f}")


def main() -> None:
    print_header("lattices", "`lll`", "`lll_many`", *PEERS, "ratio")
    compare("5,000 of rank 3", [reducta.gen("uniform", 3, 20, seed=seed).basis for seed in range(5000)])
    for rank in (6, 10):
        compare(f"2,000 of rank {rank}", [reducta.gen("uniform", rank, 20, seed=seed).basis for seed in range(2000)])
    compare("2,000 knapsacks of rank 10", [reducta.gen("knapsack", 10, seed=seed).basis for seed in range(2000)])
    compare("50 knapsacks of rank 40", [reducta.gen("knapsack", 40, seed=seed).basis for seed in range(50)])
    compare("4 q-ary of rank 128", [reducta.gen("qary", 128, 631, seed=seed).basis for seed in range(4)])
    if shutil.which("gp"):
        compare_searches([reducta.lll(reducta.gen("knapsack", 10, 20, seed=seed)).basis for seed in range(2000)])


if __name__ == "__main__":
    main()
