"""Algebraic numbers, RSA moduli with a partly known factor, and chains of zeros."""

import decimal
import random
from dataclasses import dataclass
from decimal import Decimal

SHORT_PERIOD = "5538750663237799476466267526285"
# N, the first zero, the period, and the number of zeros that Galván Oyola (2021) found.
CHAINS = [
    ("23", "1.01044334922698341898,8502832.39912065772578142170", SHORT_PERIOD, 195),
    ("24", "1.00404186833602031723,32520751.78599510357179634043", SHORT_PERIOD, 353),
    ("25", "1.00044920152434295543,32520751.80223907180402332765", SHORT_PERIOD, 394),
    ("26", "1.00635284737135701011,36323746.32695248213955443469", SHORT_PERIOD, 184),
    ("31", "1.00710368676439502484,52331955.65876127657415336860", "818801392366123434120811741787549314015", 446),
]


def sum_of_radicals(digits: int) -> str:
    """2^(1/5) + 3^(1/6), which has degree 30."""
    with decimal.localcontext(decimal.Context(prec=digits + 20)):
        return format(2 ** (Decimal(1) / 5) + 3 ** (Decimal(1) / 6), f".{digits}g")


def random_root(source: random.Random, degree: int, size: int, digits: int) -> str:
    """The positive root of a random polynomial whose coefficients have `size` digits."""
    leading_first = [source.randrange(10 ** (size - 1), 10**size) for _ in range(degree)] + [-(10**size)]
    with decimal.localcontext(decimal.Context(prec=digits + 20)):
        # The polynomial is convex and rising on the positive axis, so Newton's iteration converges from above.
        x = step = Decimal(1)
        while step > Decimal(10) ** -(digits + 10):
            value = slope = Decimal(0)
            for coefficient in leading_first:
                value, slope = value * x + coefficient, slope * x + value
            step = value / slope
            x -= step
        return format(x, f".{digits}g")


def next_probable_prime(n: int) -> int:
    n = (n + 1) | 1
    while not (all(n % divisor for divisor in range(3, 1000, 2)) and pow(2, n - 1, n) == 1):
        n += 2
    return n


@dataclass
class Rsa:
    """A modulus p·q of 2048 bits, with p > q."""

    p: int
    q: int

    @staticmethod
    def draw(source: random.Random) -> "Rsa":
        q, p = sorted(next_probable_prime(source.randrange(3 << 1022, 1 << 1024)) for _ in range(2))
        return Rsa(p, q)

    def root(self, bits: int) -> int:
        return self.p % (1 << bits)

    def polynomial(self, bits: int) -> str:
        """It vanishes modulo p at the low `bits` bits of p."""
        return f"x + {self.p - self.root(bits)}"

    def flags(self, bits: int) -> list[str]:
        return ["--modulus", str(self.p * self.q), "--bound", f"2^{bits}", "--beta", "0.5"]
