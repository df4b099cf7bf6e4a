"""`lll_many`"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from typing import Any

from reducta import _foreign
from reducta._errors import Held, InputError, InputTypeError, holding, warn
from reducta._job import words
from reducta._limits import MAX_THREADS, count, seconds
from reducta._matrices import Lattice, MatrixLike, lattice
from reducta._numbers import number
from reducta._reduce import Reduction, lll
from reducta._tasks import Tasks

__all__ = ["lll_many"]

# No more is read while the inputs that have no result yet take this much.
_MAX_WAITING_BYTES = 1 << 30
_PLAIN_OPTIONS: dict[str, Callable[[Any], object]] = {
    "delta": lambda delta: number(delta, "delta"),
    "eta": lambda eta: number(eta, "eta"),
    "digits": lambda digits: count(digits, "digits"),
    "show": lambda show: words(show, "show"),
    "threads": lambda threads: count(threads, "threads"),
    "time_limit": seconds,
    **dict.fromkeys(("gram", "columns", "transform", "drop_zero_rows", "trace", "inexact"), bool),
}


def lll_many(
    inputs: Iterable[MatrixLike],
    *,
    executor: Executor | None = None,
    threads: int | None = None,
    **options: Any,
) -> list[Reduction | Exception]:
    """Runs `lll` on each input, on an executor or on local threads, and returns the results in order.

    An input that fails has its exception in place of its result. `options` are those of `lll`, so a time limit
    counts for each input. An input may be a dict of `rows` and options of its own.

    After Ctrl-C, the exception's `partial` is the list so far, with None for what was not done.

    >>> good, bad = lll_many([[[201, 37], [1648, 297]], [[1, 2], [3]]])
    >>> good.basis, bad
    ([[1, 32], [40, 1]], InputError('row 2 has length 1, but the first row has length 2'))
    """
    if isinstance(inputs, (str, bytes, Mapping)) or not isinstance(inputs, Iterable):
        raise InputTypeError(f"inputs must be a list of matrices, not {_foreign.kind(inputs)}")
    # Bad options are no fault of any input. Only the workers know their instruction sets.
    options = _plain(options)
    lll([[1]], **{**options, "time_limit": None, "simd": options.get("simd") if executor is None else None})
    expected = operator.length_hint(inputs)
    results: list[Any] = []
    with Tasks[tuple[int, int], tuple[Reduction, Held]](executor, threads, expected or MAX_THREADS) as tasks:

        def collect() -> int:
            """Waits for a task, and returns the size of its input."""
            ended = tasks.next_ended()
            assert ended is not None
            (index, size), outcome = ended
            results[index] = outcome if isinstance(outcome, Exception) else _with_warnings(*outcome)
            return size

        try:
            waiting = 0
            for index, problem in enumerate(inputs):
                results.append(None)
                try:
                    rows, own = _portable(problem, {"threads": tasks.threads_each, **options})
                    size = _size(rows)
                    tasks.submit((index, size), _reduce, rows, own)
                    waiting += size
                except Exception as error:
                    results[index] = error
                while waiting > _MAX_WAITING_BYTES:
                    waiting -= collect()
            while tasks:
                collect()
        except BaseException as interruption:
            while tasks.has_ended():
                collect()
            interruption.partial = results + [None] * (expected - len(results))  # type: ignore[attr-defined]
            raise
    return results


def _plain(options: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: _PLAIN_OPTIONS[name](value) if name in _PLAIN_OPTIONS and value is not None else value
        for name, value in options.items()
    }


def _portable(problem: object, options: dict[str, Any]) -> tuple[Lattice, dict[str, Any]]:
    """A copy in plain lists or bytes: the caller may refill its own, and a worker may lack its libraries and files."""
    if isinstance(problem, Mapping):
        if "rows" not in problem:
            raise InputError('a dict among the inputs needs the key "rows"')
        options = {**options, **_plain(problem)}
        problem = options.pop("rows")
    given = lattice(
        problem, options.get("gram", False), options.get("columns", False), inexact=options.get("inexact", False)
    )
    if isinstance(given.rows, list):
        given = given._replace(rows=[row[:] for row in given.rows])
    return given, options


def _size(given: Lattice) -> int:
    rows = given.rows
    return len(rows) if isinstance(rows, bytes) else sum(sum(map(sys.getsizeof, row)) for row in rows)


def _reduce(rows: Lattice, options: dict[str, Any]) -> tuple[Reduction, Held]:
    with holding() as held:
        return lll(rows, **options), held


def _with_warnings(reduction: Reduction, held: Held) -> Reduction | Exception:
    """A warning that the caller's filter makes an error fails its own item."""
    try:
        for message, category in held:
            warn(message, category)
    except Warning as error:
        return error
    return reduction
