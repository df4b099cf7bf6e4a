"""What bounds a call: its time, its threads, and whether it is still wanted."""

from __future__ import annotations

import contextvars
import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

from reducta._errors import InputError, InputTypeError
from reducta._result import brief

MAX_THREADS = 1024

# Signals reach only the main thread, so a task on another is stopped through this. It raises to stop.
WATCH: contextvars.ContextVar[Callable[[], None] | None] = contextvars.ContextVar("reducta.watch", default=None)


class Limits(NamedTuple):
    time_limit: float | None
    threads: int
    simd: str | None
    watch: Callable[[], None] | None


_NONE = Limits(None, 0, None, None)


def limits(time_limit: float | None = None, threads: int | None = None, simd: str | None = None) -> Limits:
    if time_limit is None and threads is None and simd is None and WATCH.get() is None:
        return _NONE
    return Limits(
        None if time_limit is None else seconds(time_limit),
        0 if threads is None else count(threads, "threads", 1, MAX_THREADS),
        None if simd is None else str(simd),
        WATCH.get(),
    )


def seconds(time_limit: Any) -> float:
    if not hasattr(time_limit, "__float__") or isinstance(time_limit, complex):
        raise InputTypeError(f"time_limit must be a number of seconds, not {type(time_limit).__name__}")
    if not time_limit >= 0:
        raise InputError(f"time_limit is {brief(time_limit)}, but it must not be negative")
    return float(time_limit) if time_limit < 1e18 else math.inf


def count(value: Any, name: str, least: int = 0, most: int = 2**32 - 1) -> int:
    """A small integer, such as a rank or a number of digits."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputTypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not least <= number <= most:
        raise InputError(f"{name} is {brief(number)}, but it must be from {least} to {most}")
    return number
