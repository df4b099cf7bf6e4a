"""The exceptions and the warnings."""

import contextlib
import contextvars
import os
import sys
import warnings
from collections.abc import Iterator
from types import FrameType
from typing import Any, TypeAlias

from reducta._result import public

__all__ = [
    "InputError",
    "InputTypeError",
    "InternalError",
    "LimitError",
    "ReadError",
    "ReductaError",
    "ReductaWarning",
    "TimeLimitError",
    "UnfinishedWarning",
]

_PACKAGE = os.path.dirname(__file__)


@public
class ReductaError(Exception):
    """The base of every exception of Reducta. `partial` is what was found before it, or None."""

    partial: Any = None


@public
class InputError(ReductaError, ValueError):
    """An argument has a value that the job cannot take."""


@public
class InputTypeError(InputError, TypeError):
    """An argument, or an entry of one, is of a kind that the job cannot take."""


@public
class ReadError(InputError):
    """A text cannot be read. `line` and `column` are counted from 1."""

    def __init__(self, message: str, line: int, column: int) -> None:
        super().__init__(message, line, column)
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return str(self.args[0])


@public
class LimitError(ReductaError):
    """The work would take too long or too much memory, or is beyond the method."""


@public
class TimeLimitError(LimitError, TimeoutError):
    """The time limit ran out before there was any result."""


@public
class InternalError(ReductaError):
    """A bug in Reducta. No result is returned, and the process can go on."""


@public
class ReductaWarning(UserWarning):
    """Something about the input or the result that may be a surprise."""


@public
class UnfinishedWarning(ReductaWarning):
    """The time limit ran out, so the result is only what had been reached."""


Held: TypeAlias = list[tuple[str, type[ReductaWarning]]]
# A task holds its warnings back here, since its caller may be in another process.
HELD: contextvars.ContextVar[Held | None] = contextvars.ContextVar("reducta.held", default=None)


@contextlib.contextmanager
def holding() -> Iterator[Held]:
    """Collects the warnings, in place of showing them."""
    held: Held = []
    token = HELD.set(held)
    try:
        yield held
    finally:
        HELD.reset(token)


def warn(message: str, category: type[ReductaWarning] = ReductaWarning) -> None:
    """Warns at the first line outside the package."""
    if (held := HELD.get()) is not None:
        held.append((message, category))
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == _PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
