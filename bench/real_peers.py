"""The peers of `real.py`.

`python real_peers.py JOB ARGUMENT...` prints the job's answer, and then the seconds spent in its call.
"""

import importlib
import sys
import time
from collections.abc import Callable

Call = Callable[[], object]


def newton_chain(terms: str, start: str, period: str) -> Call:
    """Counts a chain by plain Newton iteration at 100 digits, which proves nothing."""
    mpmath = importlib.import_module("mpmath")
    mpmath.mp.dps = 100
    logarithms = [mpmath.log(m) for m in range(1, int(terms) + 1)]
    tolerance = mpmath.mpf("1e-20")

    def count() -> int:
        zeros, s = 0, mpmath.mpc(*start.split(","))
        while True:
            step = 1
            while abs(step) > tolerance:
                powers = [mpmath.exp(-s * log) for log in logarithms]
                step = mpmath.fsum(powers) / mpmath.fdot(powers, logarithms)
                s += step
            if s.real <= 1:
                return zeros
            zeros += 1
            s += mpmath.mpc(0, int(period))

    return count


def pari_call(name: str, *arguments: str) -> Call:
    pari = importlib.import_module("cypari2").Pari(size=1 << 30)
    pari.default("realprecision", 1000)
    function, values = pari(name), [pari(argument) for argument in arguments]
    return lambda: function(*values)


def main() -> None:
    job, *arguments = sys.argv[1:]
    call = newton_chain(*arguments) if job == "chain" else pari_call(job, *arguments)
    start = time.perf_counter()
    answer = call()
    print(answer, time.perf_counter() - start, sep="\n")


if __name__ == "__main__":
    main()
