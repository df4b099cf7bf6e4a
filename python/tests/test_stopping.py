"""Time limits, Ctrl-C, threads and forks. The hard problems here would take minutes or years on any machine."""

import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import reducta
from reducta import UnfinishedWarning

HARD = reducta.gen("knapsack", 300, 200_000).basis
SEARCH = reducta.gen("goldstein-mayer", 100, 1000)


def assert_in_the_knapsack(basis):
    assert len(basis) == len(HARD)
    for row in basis[::20]:
        assert any(row) and row[0] == sum(x * given[0] for x, given in zip(row[1:], HARD, strict=True))


def test_a_time_limit_leaves_what_was_reached():
    with pytest.warns(UnfinishedWarning, match="same lattice"):
        reduction = reducta.lll(HARD, time_limit=0.2)
    assert (reduction.certified, reduction.rank) == (False, None)
    assert_in_the_knapsack(reduction.basis)
    with pytest.warns(UnfinishedWarning, match="ends at its last zero"):
        assert not reducta.zeta.zeros(10, im=(0, 10**8), time_limit=0.5).complete


def test_a_time_limit_with_nothing_to_show_is_an_error():
    with pytest.raises(reducta.TimeLimitError):
        reducta.gen("qary", 4, prime_bits=16_000, time_limit=0.1)
    with pytest.raises(TimeoutError):
        reducta.svp(SEARCH, minima=True, time_limit=0.1)


def test_a_hopeless_search_is_refused():
    with pytest.raises(reducta.LimitError, match="force=True"):
        reducta.svp([[1, 0], [0, 1]], radius2=10**40)
    with pytest.raises(reducta.LimitError, match="zeros") as caught:
        reducta.zeta.zeros(10, im=(0, 10**15))
    assert caught.value.partial is None


def test_a_list_that_would_fill_the_memory_is_refused():
    a, b = 3**400_000, 2**633_000
    with pytest.raises(reducta.LimitError, match="GiB"):
        reducta.euclid(a, b, trace=True)


@pytest.mark.parametrize(
    ("call", "partial"),
    [
        ("reducta.lll(hard)", "not partial.certified and len(partial.basis) == 300"),
        ("reducta.lll_many([[[1]], hard, hard], threads=2)", "partial[1:] == [None, None]"),
        ("reducta.zeta.zeros(19, re=(1, 2), im=(0, 10**11))", "not partial.complete"),
        ("reducta.zeta.zeros(19, re=(1, 2), im=(0, 10**11), pieces=4)", "not partial.complete"),
        ("reducta.gen('qary', 4, prime_bits=16000)", "partial is None"),
    ],
)
def test_ctrl_c(call, partial):
    # The process can exit only if the tasks on other threads were stopped too.
    script = f"""
import os, signal, threading, reducta
signal.signal(signal.SIGINT, signal.default_int_handler)
hard = reducta.gen("knapsack", 300, 100_000)
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {call}
except KeyboardInterrupt as interruption:
    partial = interruption.partial
    print({partial}, reducta.lll([[1, 9], [0, 1]]).rank)
"""
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert (ran.stdout, ran.stderr) == ("True 2\n", "")


def test_python_and_short_calls_run_during_a_long_call():
    class Done(Exception):
        pass

    def stop(*_):
        raise Done

    def meanwhile():
        ranks.extend(reducta.lll(reducta.gen("qary", 30, 97, seed=seed)).rank for seed in range(50))
        signal.raise_signal(signal.SIGUSR1)

    ranks, before = [], signal.signal(signal.SIGUSR1, stop)
    try:
        with pytest.raises(Done):
            threading.Timer(0.2, meanwhile).start()
            reducta.svp(SEARCH, force=True)
    finally:
        signal.signal(signal.SIGUSR1, before)
    assert ranks == [30] * 50


def work(seed):
    """It reaches the threads and each kind of cached table."""
    basis = reducta.lll(reducta.gen("qary", 100, 3329, seed=seed)).basis
    factors = reducta.factor(f"x^300 + x + {seed + 1}", 2**61 - 1).factors
    return basis, factors, reducta.zeta.zeros(7, im=(seed, 3000)).zeros


def test_threads_get_the_answers_of_one():
    with ThreadPoolExecutor(8) as executor:
        assert list(executor.map(work, range(8))) == [work(seed) for seed in range(8)]


def test_a_tiny_call_starts_no_thread_that_a_fork_would_lose():
    script = """
import os, reducta
count = lambda: len(os.listdir("/proc/self/task")) if os.path.isdir("/proc/self/task") else 0
singular, before = [[100, 200, 300, 401], [5, 6, 7, 8], [9, 10, 12, 12], [14, 16, 19, 20]], count()
scaled = [[x << 200 for x in row] for row in singular]
print(reducta.lll(singular).rank, reducta.lll(scaled).rank, reducta.svp(singular).proved, count() - before)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "3 3 True 0\n"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_worker_forked_during_calls_works():
    expected = [work(0), work(1)]
    with ThreadPoolExecutor(2) as busy:
        others = busy.map(work, range(2, 8))
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map_async(work, [0, 1]).get(timeout=120) == expected
        assert len(list(others)) == 6
