"""The partial sums of the zeta function, the sum of m^-s over m = 1..n, and their zeros. Every digit is proved.

`digits` counts digits after the point. A point is a complex number, a pair of its parts, or a `Zero`; a range is a
pair. A float is the decimal that it prints as, so 1e60 is 10^60.
"""

from __future__ import annotations

from concurrent.futures import Executor
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from _reducta import native
from reducta._errors import UnfinishedWarning, warn
from reducta._foreign import vector_items
from reducta._job import run
from reducta._limits import count, limits
from reducta._numbers import Number, NumberLike, exact, pair
from reducta._result import Plot, Result
from reducta._strip import Range, Strip
from reducta._tasks import Tasks

__all__ = ["Chain", "Discovery", "Period", "Value", "Zero", "Zeros", "chain", "discover", "eval", "period", "zeros"]

_PIECES = 64
_MAX_PIECES = 100_000
_UNFINISHED = "the time limit ran out, so the list is unfinished, and ends at its last zero"


class Value(Result):
    """A complex number within `radius` of the true one."""

    re: Decimal
    im: Decimal
    radius: Decimal

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im))


class Zero(Value):
    """A disc that holds exactly `count` zeros, nearly always one. It may be on the boundary of the rectangle."""

    on_boundary: bool
    count: int = 1


class Period(Result):
    """A T with T*log(p) within `error` of a multiple of 2*pi, for every prime p up to n."""

    period: int
    error: Decimal


class _List(Result):
    zeros: list[Zero]
    complete: bool

    @property
    def count(self) -> int:
        """With multiplicity."""
        return sum(zero.count for zero in self.zeros)

    def _points(self) -> list[tuple[Number, Number]]:
        return [(Fraction(zero.re), Fraction(zero.im)) for zero in self.zeros]


class Zeros(_List):
    """The zeros in a rectangle, by rising height. If it is not `complete`, it has all of them up to its last."""

    n: int
    re: list[Number]
    im: list[Number]

    def plot(self) -> Plot:
        """The zeros as points of the plane."""
        return native.plot_zeros({"n": self.n, "re": self.re, "im": self.im}, self._points(), limits())


class Chain(_List):
    """Zeros with a real part above 1, each about a `period` above the last."""

    n: int
    period: Number

    @property
    def least_re(self) -> Decimal | None:
        return min((zero.re for zero in self.zeros), default=None)

    @property
    def greatest_re(self) -> Decimal | None:
        return max((zero.re for zero in self.zeros), default=None)

    def plot(self) -> Plot:
        """The real parts along the chain."""
        return native.plot_zeros({"n": self.n}, self._points(), limits())


class Discovery(_List):
    """One zero with a real part above 1, and then it is true; or the `theorem` by which there is none."""

    theorem: str | None = None

    def __bool__(self) -> bool:
        return bool(self.zeros)


def eval(n: int, at: object, digits: int = 20, *, time_limit: float | None = None, threads: int | None = None) -> Value:
    """The value of the sum at a point.

    >>> eval(23, (1.5, 1e60), 10)
    Value(re=Decimal('0.8293191970'), im=Decimal('0.1760146215'), radius=Decimal('1E-10'))
    """
    return run("zeta eval", locals())


def period(
    n: int,
    epsilon: NumberLike = 0.01,
    *,
    method: Literal["auto", "textbook"] = "auto",
    time_limit: float | None = None,
    threads: int | None = None,
) -> Period:
    """Finds an almost period. The textbook method gives those of the literature, which are longer.

    >>> period(23, method="textbook").period
    5538750663237799476466267526285
    """
    return run("zeta period", locals())


def zeros(
    n: int,
    *,
    re: object | None = None,
    im: object,
    digits: int = 20,
    executor: Executor | None = None,
    pieces: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Zeros:
    """Lists all zeros in a closed rectangle, and proves that there is no other. `re` is by default all real parts.

    With an `executor`, the rectangle is cut by height into `pieces` (64 by default), and each is a task of
    `threads` threads (1 by default). After an error or Ctrl-C, the exception's `partial` has the zeros so far.

    >>> zeros(19, re=(1, 2), im=(600_000, 601_000), digits=6).zeros
    [Zero(re=Decimal('1.001096'), im=Decimal('600884.203428'), radius=Decimal('0.000001'), on_boundary=False)]
    """
    ends = vector_items(im, "im")
    up = pair(ends, "im")
    if up[0] == up[1] != 0 and exact(ends[0], "im[0]") is None:
        warn("the two ends of im are equal; a sum of floats or Decimals may have been rounded")
    if executor is None and pieces is None:
        return run("zeta zeros", locals(), im=up)

    n, digits, bounds = count(n, "n"), count(digits, "digits"), limits(time_limit, threads)
    request = {"n": n, "im": up, "digits": digits} | ({} if re is None else {"re": pair(re, "re")})
    across = pair(native.check_rectangle(request, bounds), "re")
    strip = Strip(n, across, up, digits, _PIECES if pieces is None else count(pieces, "pieces", 1, _MAX_PIECES))

    def so_far() -> Zeros:
        listed, complete = strip.zeros()
        return Zeros(zeros=listed, complete=complete, n=n, re=list(across), im=list(up))

    with Tasks[Range, Zeros](executor, threads, len(strip.pieces)) as tasks:
        try:
            strip.search(tasks, bounds.time_limit)
        except BaseException as error:
            error.partial = so_far()  # type: ignore[attr-defined]
            raise
    if not (found := so_far()).complete:
        warn(_UNFINISHED, UnfinishedWarning)
    return found


def chain(
    n: int,
    start: object,
    *,
    period: NumberLike | None = None,
    epsilon: NumberLike = 0.01,
    digits: int = 20,
    time_limit: float | None = None,
    threads: int | None = None,
) -> Chain:
    """Follows zeros with a real part above 1 from one almost period to the next, from the one nearest to `start`.

    Without a `period`, one is found with the error `epsilon`.

    >>> chain(23, (1.01, 8502832.4)).count
    195
    """
    return run("zeta chain", locals())


def discover(
    n: int, digits: int = 20, *, seed: int = 0, time_limit: float | None = None, threads: int | None = None
) -> Discovery:
    """Finds a zero with a real part above 1, from no starting point.

    >>> discover(71).zeros[0].re > 1
    True
    """
    return run("zeta discover", locals())
