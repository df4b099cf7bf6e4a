"""Timing commands, and printing the times as Markdown tables."""

import os
import statistics
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def build_reducta() -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet", "--bins", "--examples"], cwd=ROOT, check=True)
    return ROOT / "target" / "release" / "reducta"


@dataclass
class Run:
    seconds: float
    megabytes: float
    # False if the time limit ended it, so that `seconds` is a lower bound.
    finished: bool
    # Of all threads together. Only `run_once` sets it.
    cpu_seconds: float = 0


def run_once(command: list[str], output: Path, limit: float) -> Run | None:
    """Returns None if the command fails."""
    # flatter and BLASter are slower when the BLAS threads compete with their own.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    with output.open("wb") as stdout:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL, env=environment)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = status
        timer.cancel()
    if status != 0 and seconds < limit:
        return None
    return Run(min(seconds, limit), usage.ru_maxrss / 1024, status == 0, usage.ru_utime + usage.ru_stime)


def measure(command: list[str], output: Path, limit: float, *, times_itself: bool = False) -> Run | None:
    runs: list[Run] = []
    start = time.perf_counter()
    while not runs or (len(runs) < 25 and time.perf_counter() - start < 1):
        run = run_once(command, output, limit)
        if run is None or not run.finished:
            return run
        if times_itself:
            run.seconds = float(output.read_text().split()[-1])
        runs.append(run)
    return Run(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs), finished=True)


def checked(run: Run | None, command: list[str]) -> Run:
    """The run of a command that must succeed."""
    if run is None or not run.finished:
        sys.exit(f"{' '.join(command)[:200]}: {'took too long' if run else 'failed'}")
    return run


def combine(runs: list[Run | None]) -> Run | None:
    done = [run for run in runs if run]
    if not done or len(done) < len(runs):
        return None
    seconds = statistics.geometric_mean(run.seconds for run in done)
    return Run(seconds, max(run.megabytes for run in done), all(run.finished for run in done))


def show(run: Run | None) -> str:
    return "" if run is None else f"{'' if run.finished else '>'}{run.seconds:.3g}"


def fastest(runs: list[Run | None]) -> Run | None:
    return min(filter(None, runs), key=lambda run: run.seconds, default=None)


def show_ratio(peer: Run | None, ours: Run | None) -> str:
    """The peer's time over Reducta's, marked as a lower bound if the peer was stopped."""
    return f"{'' if peer.finished else '>'}{peer.seconds / ours.seconds:,.1f}" if peer and ours else ""


def print_mean(ratios: list[float]) -> None:
    if ratios:
        print(f"\nGeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print_row(*("---" for _ in cells))
