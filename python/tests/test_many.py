"""`lll_many` and the search of a strip, on threads, on processes and on a Dask cluster."""

import multiprocessing
import os
import pickle
import signal
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from fractions import Fraction

import fpylll
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import reducta
from _reducta import native
from reducta import zeta

LATTICES = [reducta.gen("qary", 40, 3329, seed=seed).basis for seed in range(24)]


class Inline(Executor):
    """Runs each task at once, unless `fails` says that its worker dies."""

    def __init__(self, fails=lambda index: False):
        self.fails, self.submitted = fails, 0

    def submit(self, task, *arguments):
        future = Future()
        if self.fails(self.submitted):
            future.set_exception(BrokenProcessPool("a worker died"))
        else:
            future.set_result(task(*arguments))
        self.submitted += 1
        return future


class DieOnce(WorkerPlugin):
    """Kills the first worker to start its fourth task, when it holds results and has more to do."""

    def __init__(self, mark):
        self.mark, self.started = mark, 0

    def transition(self, key, start, finish, **_):
        self.started += finish == "executing"
        if self.started == 4:
            try:
                self.mark.touch(exist_ok=False)
            except FileExistsError:
                return
            os.kill(os.getpid(), signal.SIGKILL)


@pytest.fixture
def dying_cluster(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options) as cluster,
        Client(cluster) as client,
    ):
        client.register_plugin(DieOnce(tmp_path / "killed"))
        yield client
    assert (tmp_path / "killed").exists()


def assert_a_bad_input_fails_alone(executor):
    inputs = [*LATTICES[:12], [[1, 2], [3]], None, {"rows": [[-1]], "gram": True}, *LATTICES[12:], LATTICES[0]]
    inputs[1] = fpylll.IntegerMatrix.from_matrix(inputs[1])
    results = reducta.lll_many(inputs, executor=executor, transform=True)
    assert [type(error) for error in results[12:15]] == [reducta.InputError, reducta.InputTypeError, reducta.InputError]
    assert results[:12] + results[15:] == [reducta.lll(rows, transform=True) for rows in [*LATTICES, LATTICES[0]]]


def test_lll_many_on_threads_and_processes():
    assert_a_bad_input_fails_alone(None)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        assert_a_bad_input_fails_alone(executor)


def test_warnings_reach_the_caller_from_another_process():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor:
        with pytest.warns(reducta.UnfinishedWarning) as caught:
            assert not reducta.lll_many(LATTICES[:1], executor=executor, time_limit=0)[0].certified
        assert caught[0].filename == __file__
        # In these tests a warning is an error.
        noted, plain = reducta.lll_many(["[1,2;3,4]", [[1]]], executor=executor)
        assert isinstance(noted, reducta.ReductaWarning) and plain.certified


def test_lll_many_loses_nothing_with_a_dask_worker(dying_cluster):
    assert_a_bad_input_fails_alone(dying_cluster.get_executor())


def test_a_strip_loses_nothing_with_a_dask_worker(dying_cluster):
    found = zeta.zeros(10, im=(0, 20_000), executor=dying_cluster)
    assert found == zeta.zeros(10, im=(0, 20_000))
    assert found.complete and found.count == 7329


def test_each_input_may_have_its_own_options():
    rows = reducta.gen("knapsack", 8).basis
    sweep = [{"rows": rows, "delta": delta} for delta in (0.3, 1, 2)]
    loose, tight, bad = reducta.lll_many(iter(sweep), method="textbook")
    assert [loose, tight] == [reducta.lll(rows, delta, method="textbook") for delta in (0.3, 1)]
    assert loose.swaps < tight.swaps and isinstance(bad, reducta.InputError)


def test_bad_shared_options_fail_the_call():
    assert reducta.lll_many([]) == []
    for options in ({"delta": 2}, {"time_limit": -1}, {"executor": 3}, {"executor": ThreadPoolExecutor}):
        with pytest.raises(reducta.InputError):
            reducta.lll_many(LATTICES, **options)


def test_inputs_are_copied_one_by_one_and_options_made_plain(monkeypatch):
    class Plain(Inline):
        def submit(self, task, *arguments):
            assert b"numpy" not in pickle.dumps(arguments)
            return super().submit(task, *arguments)

    def refilled():
        rows = [[0]]
        for rows[0][0] in range(1, 40):
            yield rows

    monkeypatch.setattr(reducta._many, "_MAX_WAITING_BYTES", 100)
    options = {"delta": np.float64(0.75), "time_limit": np.int8(99), "transform": np.True_}
    for executor in (None, Plain()):
        results = reducta.lll_many(refilled(), executor=executor, **options)
        assert [result.basis for result in results] == [[[x]] for x in range(1, 40)]


def test_ctrl_c_while_inputs_are_read_keeps_the_results_so_far():
    def inputs():
        yield [[2]]
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        reducta.lll_many(inputs(), executor=Inline())
    assert caught.value.partial == [reducta.lll([[2]])]


def test_the_limit_on_memory_holds_for_the_whole_strip(monkeypatch):
    monkeypatch.setattr(native, "MAX_GATHERED_BYTES", 40_000)
    with pytest.raises(reducta.LimitError, match="GiB") as caught:
        zeta.zeros(10, im=(0, 1000), pieces=10, executor=Inline())
    assert caught.value.partial.zeros == zeta.zeros(10, im=(0, 300)).zeros


def test_a_broken_pool_keeps_the_results_so_far():
    results = reducta.lll_many(LATTICES[:3], executor=Inline(lambda index: index == 1))
    assert [type(result) for result in results] == [reducta.Reduction, BrokenProcessPool, reducta.Reduction]
    with pytest.raises(BrokenProcessPool) as caught:
        zeta.zeros(10, im=(0, 100), pieces=10, executor=Inline(lambda index: index == 4))
    assert (caught.value.partial.zeros, caught.value.partial.complete) == (zeta.zeros(10, im=(0, 40)).zeros, False)


@pytest.mark.parametrize("im", [(-50, 50), (Fraction(1, 3), 2.5), (7, 7), (10**40, 10**40 + 99)])
@pytest.mark.parametrize("pieces", [1, 7, 1000])
def test_pieces_add_up_to_the_rectangle(im, pieces):
    assert zeta.zeros(12, im=im, pieces=pieces) == zeta.zeros(12, im=im)


def test_a_zero_that_may_be_on_a_seam_is_searched_again():
    # All these zeros are on the left edge, and with no digits most seams are within their radius.
    executor, search = Inline(), {"re": (0, 1), "im": (0, 200), "digits": 0}
    assert zeta.zeros(2, **search, pieces=50, executor=executor) == zeta.zeros(2, **search)
    assert executor.submitted > 50


def test_the_time_limit_holds_for_the_whole_strip():
    with pytest.warns(reducta.UnfinishedWarning):
        found = zeta.zeros(10, im=(0, 10**8), time_limit=0.5, pieces=1000)
    expected = zeta.zeros(10, im=(0, 100)).zeros
    assert not found.complete and found.zeros[: len(expected)] == expected[: found.count]


def test_the_time_limit_holds_when_no_worker_is_free():
    release = threading.Event()
    with ThreadPoolExecutor(1) as executor:
        executor.submit(release.wait)
        try:
            with pytest.warns(reducta.UnfinishedWarning):
                assert zeta.zeros(10, im=(0, 100), executor=executor, time_limit=1).zeros == []
        finally:
            release.set()
