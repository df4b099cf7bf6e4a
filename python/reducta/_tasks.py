"""Tasks on any `concurrent.futures` executor, or on local threads."""

from __future__ import annotations

import os
import queue
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from types import TracebackType
from typing import Any, Generic, TypeVar

from reducta._errors import InputTypeError
from reducta._foreign import kind
from reducta._limits import MAX_THREADS, WATCH, count

Key = TypeVar("Key")
Answer = TypeVar("Answer")

# On Windows a wait hears Ctrl-C only when it ends.
_POLL_SECONDS = 0.1


class _Flag:
    """Stops the tasks that run in this process. A copy in another process is never set."""

    is_set = False

    def check(self) -> None:
        if self.is_set:
            raise CancelledError


def _watched(flag: _Flag, task: Callable[..., Answer], *arguments: object) -> Answer:
    flag.check()
    token = WATCH.set(flag.check)
    try:
        return task(*arguments)
    finally:
        WATCH.reset(token)


def cores() -> int:
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, MAX_THREADS)


class Tasks(Generic[Key, Answer]):
    """Submits tasks and hands back each as it ends. Leaving the `with` block stops those that are left.

    On local threads the tasks share `threads`. On an executor each takes that many, or one, as the executor is
    expected to fill the cores.
    """

    def __init__(self, executor: Executor | None, threads: int | None, expected: int) -> None:
        threads = None if threads is None else count(threads, "threads", 1, MAX_THREADS)
        self._is_own = executor is None
        if executor is None:
            workers = max(min(threads or cores(), expected), 1)
            self._executor: Executor = ThreadPoolExecutor(workers, thread_name_prefix="reducta")
            self.threads_each = (threads or cores()) // workers
        elif isinstance(executor, type):
            raise InputTypeError(f"executor is a class; give {executor.__name__}()")
        else:
            # A Dask client is no executor, but has one.
            self._executor = executor.get_executor() if hasattr(executor, "get_executor") else executor
            self.threads_each = threads or 1
            if not hasattr(self._executor, "submit"):
                raise InputTypeError(f"executor must be a concurrent.futures.Executor, not {kind(executor)}")
        self._flag = _Flag()
        self._keys: dict[Future[Answer], Key] = {}
        self._ended: queue.SimpleQueue[Future[Answer]] = queue.SimpleQueue()

    def __enter__(self) -> Tasks[Key, Answer]:
        return self

    def __exit__(self, _: type[BaseException] | None, __: BaseException | None, ___: TracebackType | None) -> None:
        self._flag.is_set = True
        for future in self._keys:
            future.cancel()
        if self._is_own:
            self._executor.shutdown(wait=False)

    def __len__(self) -> int:
        """The tasks that have not been handed back."""
        return len(self._keys)

    def submit(self, key: Key, task: Callable[..., Answer], *arguments: Any) -> None:
        try:
            future = self._executor.submit(_watched, self._flag, task, *arguments)
        except RuntimeError as error:
            # A pool that a dead worker has broken fails this task, and keeps what the others found.
            future = Future()
            future.set_exception(error)
        self._keys[future] = key
        future.add_done_callback(self._ended.put)

    def may_be_running(self, key: Key) -> bool:
        """Only the standard library's executors say when a task starts."""
        if not type(self._executor).__module__.startswith("concurrent."):
            return True
        return any(future.running() or future.done() for future, other in self._keys.items() if other == key)

    def has_ended(self) -> bool:
        """Whether `next_ended` would return at once."""
        return not self._ended.empty()

    def next_ended(self, deadline: float | None = None) -> tuple[Key, Answer | Exception] | None:
        """The next task to end, with what it returned or raised. None once `time.monotonic()` is past the deadline."""
        while True:
            try:
                future = self._ended.get(timeout=_POLL_SECONDS)
                break
            except queue.Empty:
                if deadline is not None and time.monotonic() > deadline:
                    return None
        key = self._keys.pop(future)
        try:
            return key, future.result()
        except Exception as error:
            return key, error
