"""The search of a rectangle for zeros, piece by piece.

The pieces are closed, and each lists every zero in it. So a zero can be listed twice only if it is on a seam, and
then both pieces say that it is on their boundary. Wherever that may be so, the two are searched again as one.
"""

from __future__ import annotations

import itertools
import math
import time
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias

from _reducta import native
from reducta._errors import LimitError, TimeLimitError, holding
from reducta._job import run
from reducta._numbers import Number

if TYPE_CHECKING:
    from reducta._tasks import Tasks
    from reducta.zeta import Zero, Zeros

Range: TypeAlias = tuple[Number, Number]

# For the pieces that are running at the deadline to hand in what they have.
_GRACE_SECONDS = 0.7
# What a `Zero` takes beside its digits.
_ZERO_BYTES = 400


def cut(im: Range, pieces: int) -> list[Range]:
    """Ranges that meet at integers, since a search covers whole units of height."""
    low, high = im
    seams = sorted({math.floor(low + Fraction(high - low) * i / pieces) for i in range(1, pieces)})
    ends = [low, *(seam for seam in seams if low < seam < high), high]
    return list(itertools.pairwise(ends))


def _search(n: int, re: Range, im: Range, digits: int, end: float | None, threads: int) -> Zeros:
    """`end` is on the wall clock, which machines share. An error in it can only cut a piece short, which it says."""
    time_limit = None if end is None else max(end - time.time(), 0)
    # The whole search warns once if it is unfinished.
    with holding():
        return run("zeta zeros", locals())


class Strip:
    def __init__(self, n: int, re: Range, im: Range, digits: int, pieces: int) -> None:
        self._n, self._re, self._im, self._digits = n, re, im, digits
        self.pieces = cut(im, pieces)
        self._found: dict[Range, Zeros] = {}
        self._room = native.MAX_GATHERED_BYTES // (_ZERO_BYTES + digits)

    def search(self, tasks: Tasks[Range, Zeros], time_limit: float | None) -> None:
        """Ends when all is found or the time is up, or raises the error of the lowest piece that failed."""
        end = None if time_limit is None else time.time() + time_limit
        deadlines: tuple[float | None, float | None] = None, None
        if time_limit is not None:
            # Handing in many zeros can take nearly as long as finding them did.
            first = time.monotonic() + time_limit + _GRACE_SECONDS
            deadlines = first, first + time_limit
        while missing := [piece for piece in self.pieces if piece not in self._found]:
            submitted = []
            for piece in itertools.takewhile(lambda _: end is None or time.time() < end, missing):
                tasks.submit(piece, _search, self._n, self._re, piece, self._digits, end, tasks.threads_each)
                submitted.append(piece)
            if not self._collect(tasks, submitted, deadlines) or submitted != missing:
                return
            doubtful = {seam for piece in self.pieces for seam in self._doubtful_seams(piece)}
            ends = [self._im[0], *(top for _, top in self.pieces if top not in doubtful)]
            self.pieces = list(itertools.pairwise(ends))

    def _collect(
        self, tasks: Tasks[Range, Zeros], pieces: list[Range], deadlines: tuple[float | None, float | None]
    ) -> bool:
        """Whether all these pieces end complete. It waits for each in turn, so a failure loses nothing below it."""
        errors: dict[Range, Exception] = {}
        for piece in pieces:
            while piece not in self._found and piece not in errors:
                ended = tasks.next_ended(deadlines[0])
                if ended is None and tasks.may_be_running(piece):
                    ended = tasks.next_ended(deadlines[1])
                if ended is None:
                    return False
                other, outcome = ended
                if isinstance(outcome, Exception):
                    errors[other] = outcome
                found = getattr(outcome, "partial", None) if isinstance(outcome, Exception) else outcome
                if found is not None:
                    self._keep(other, found)
            if piece in errors and not isinstance(errors[piece], TimeLimitError):
                raise errors[piece]
            if piece in errors or not self._found[piece].complete:
                return False
        return True

    def _keep(self, piece: Range, found: Zeros) -> None:
        self._found[piece] = found
        self._room -= found.count
        if self._room < 0:
            limit = native.MAX_GATHERED_BYTES >> 30
            raise LimitError(f"the zeros would take over {limit} GiB; ask for a smaller rectangle")

    def _doubtful_seams(self, piece: Range) -> set[Number]:
        on_boundary = [zero for zero in self._found[piece].zeros if zero.on_boundary]
        return {
            seam
            for seam in set(piece) - set(self._im)
            if any(abs(Fraction(zero.im) - seam) <= Fraction(zero.radius) for zero in on_boundary)
        }

    def zeros(self) -> tuple[list[Zero], bool]:
        """The zeros from the bottom up to the first gap, and whether there is none."""
        zeros: list[Zero] = []
        for piece in self.pieces:
            if piece not in self._found or self._doubtful_seams(piece):
                return zeros, False
            zeros += self._found[piece].zeros
            if not self._found[piece].complete:
                return zeros, False
        return zeros, True
