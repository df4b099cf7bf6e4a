"""Complex and p-adic relations, all relations, special functions, and Kronecker's problem for several multipliers."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import reducta
from reducta import InputError, ReductaWarning


def padic_root(coefficients, p, digits):
    """A simple root, as gp prints it. The coefficients run from the constant term up."""
    f = lambda x: sum(c * x**k for k, c in enumerate(coefficients))  # noqa: E731
    slope = lambda x: sum(k * c * x ** (k - 1) for k, c in enumerate(coefficients) if k)  # noqa: E731
    x = next(x for x in range(p) if f(x) % p == 0 and slope(x) % p)
    for _ in range(digits.bit_length()):
        x = (x - f(x) * pow(slope(x), -1, p**digits)) % p**digits
    return " + ".join([*(f"{x // p**k % p}*{p}^{k}" for k in range(digits)), f"O({p}^{digits})"])


@pytest.mark.parametrize(
    ("number", "polynomial"),
    [
        ("sqrt(3) + I*sqrt(5)", "x^4 + 4*x^2 + 64"),
        ("exp(2*pi*i/7)", "x^6 + x^5 + x^4 + x^3 + x^2 + x + 1"),
        ("(-1)^(1/4)", "x^4 + 1"),
        ("(1 + sqrt(-3))/2", "x^2 - x + 1"),
        ("sin(I*log(2))", "16*x^2 + 9"),
        ("log(-1)/pi", "x^2 + 1"),
        ("1.7320508075688772935274 + 2.2360679774997896964092*I", "x^4 + 4*x^2 + 64"),
        (complex(3**0.5, 5**0.5), "x^4 + 4*x^2 + 64"),
        (np.complex128(2 ** (1 / 3) * (-0.5 + 0.75**0.5 * 1j)), "x^3 - 2"),
        (mpmath.expjpi(mpmath.mpf(2) / 5), "x^4 + x^3 + x^2 + x + 1"),
        (flint.acb(-2).sqrt(), "x^2 + 2"),
        (sympy.sqrt(2) + sympy.I, "x^4 - 2*x^2 + 9"),
        ("3 + 7 + 2*7^2 + 6*7^3 + 7^4 + 2*7^5 + 7^6 + 2*7^7 + 4*7^8 + 6*7^9 + O(7^10)", "x^2 - 2"),
        (padic_root([-11, 4, 0, 25, 0, 3], 7, 60), "3*x^5 + 25*x^3 + 4*x - 11"),
        ("2/(3*5^2) + O(5^30)", "75*x - 2"),
        ("5^3/7 + O(5^30)", "7*x - 125"),
    ],
)
def test_minimal_polynomials(number, polynomial):
    found = reducta.minpoly(number)
    assert (found.polynomial, found.proved) == (polynomial, False)
    assert found.lower_bound <= max(map(abs, found.coefficients))


def test_gaussian_fractions_are_proved():
    assert reducta.minpoly("1/2 + 3*I").proved
    found = reducta.relation([1, "I", "(1 + 2*I)^2"])
    assert (found.relation, found.proved) == ([3, -4, 1], True)


@pytest.mark.parametrize("seed", range(12))
def test_random_digits_have_no_polynomial(seed):
    source = random.Random(seed)
    with mpmath.workdps(40):
        x, y = (mpmath.mpf(source.getrandbits(120)) / 2**119 for _ in range(2))
        shapes = [(x, y), (mpmath.cos(x), mpmath.sin(x)), (x, x), (0.5, y)]
        numbers = ["{:.25f} + {:.25f}*I".format(*map(as_decimal, shape)) for shape in shapes]
    for number in [*numbers, f"{as_decimal(y):.25f}*I", f"{source.getrandbits(200)} + O(3^50)"]:
        assert not reducta.minpoly(number, 8), number


def as_decimal(x):
    return Decimal(mpmath.nstr(mpmath.mpf(x), 35))


@pytest.mark.parametrize("seed", range(10))
def test_lower_bounds_hold_against_brute_force(seed):
    source = random.Random(seed)
    parts = [(source.randint(-60, 60), source.randint(-60, 60)) for _ in range(3)]
    residues = [source.randrange(5**6) for _ in range(3)]
    for numbers, holds in [
        (
            [f"{a / 100:.2f} + {b / 100:.2f}*I" for a, b in parts],
            lambda r: all(abs(np.dot(r, x)) <= np.abs(r).sum() for x in zip(*parts, strict=True)),
        ),
        ([f"{x} + O(5^6)" for x in residues], lambda r: np.dot(r, residues) % 5**6 == 0),
    ]:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("reducta._diophantine._explain_failure", lambda _: None)
            bound = reducta.relation(numbers).lower_bound
        assert not any(any(r) and holds(r) for r in itertools.product(range(1 - bound, bound), repeat=3))


@pytest.mark.parametrize(
    ("numbers", "rank"),
    [
        ([f"log({n})" for n in range(2, 17)], 9),
        ([f"exp(2*pi*I*{k}/12)" for k in range(12)], 8),
        ([f"{mpmath.log(n)}" for n in (2, 3, 6, 12)], 2),
        ([6, 10, 15], 2),
        ([1, "1/3 + O(7^40)", "5/2 + O(7^40)", padic_root([-2, 0, 1], 7, 40)], 2),
    ],
)
def test_all_relations_are_a_reduced_basis_of_a_saturated_lattice(numbers, rank):
    found = reducta.relation(numbers, all=True)
    assert len(found.relations) == rank and found.relation == found.relations[0] and reducta.check(found.relations)
    assert flint.fmpz_mat(found.relations).snf().tolist() == np.eye(rank, len(numbers), dtype=int).tolist()
    assert found.others_lower_bound > 1000
    if "O(" not in str(numbers):
        values = [complex(sympy.sympify(x)) for x in numbers]
        assert np.allclose(np.array(found.relations) @ values, 0)


def test_no_relation_at_all():
    found = reducta.relation(["pi", "e"], all=True, max_coefficient=10**6)
    assert not found and found.relations == [] and found.lower_bound > 10**6


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("gamma", ["1/3", "-5/2", "201/2", "pi", "10^-20", "-7 + 10^-9"]),
        ("polylog(2, {})", ["1/2", "-1", "-100", "99/100", "1/pi", "10^-30", "1"]),
        ("polylog(1, {})", ["1/3"]),
        ("polylog(7, {})", ["-sqrt(2)"]),
        *(
            (name, ["1/3", "-2/pi"])
            for name in ("atanh", "asinh", "acsch", "acot", "cot", "sec", "csc", "coth", "sech", "csch")
        ),
        *((name, ["3/2", "pi"]) for name in ("acosh", "acoth", "asec", "acsc")),
        ("asech", ["1/3"]),
    ],
)
def test_functions_have_the_digits_of_sympy(name, arguments):
    for argument in arguments:
        text = name.format(argument) if "{" in name else f"{name}({argument})"
        true = sympy.re(sympy.sympify(text.replace("^", "**")).evalf(170))
        ((printed,),) = reducta.lll([[f"abs({text})"]], digits=100).basis
        assert abs(abs(sympy.Float(str(printed), 170)) - abs(true)) < sympy.Float("1e-100") * min(1, 10 * abs(true)), (
            text
        )
        assert reducta.relation([text, str(true.evalf(150))]).relation == [1, -1], text


def test_identities_of_special_functions():
    assert reducta.relation(["polylog(2, 1/2)", "pi^2", "log(2)^2"]).relation == [12, -1, 6]
    assert reducta.minpoly("gamma(1/3)*gamma(2/3)/pi").polynomial == "3*x^2 - 4"
    assert reducta.relation(["gamma(0.25000000000000000000)", "gamma(5/4)"]).relation == [1, -4]


@pytest.mark.parametrize(
    ("numbers", "message"),
    [
        (["1 + O(7^3)", "1 + O(5^3)"], "different primes"),
        (["1 + O(7^3)", "pi"], "only integers and fractions"),
        (["1 + O(6^3)", 1], "a prime p"),
        (["pi + O(7^3)", 1], "sum of fractions"),
        (["1 + O(7^99999999)", 1], "above the limit"),
        (["gamma(-2)", 1], "gamma"),
        (["polylog(2, 2)", 1], "polylogarithm"),
        (["atan(I/2)", 1], "inverse function"),
        (["1/(I - I)", 1], "division by zero"),
    ],
)
def test_bad_numbers(numbers, message):
    with pytest.raises(InputError, match=message):
        reducta.relation(numbers)


@pytest.mark.parametrize(("m", "k", "epsilon"), [(1, 2, 1e-4), (2, 1, 1e-12), (3, 2, 1e-9), (2, 5, 1e-3), (6, 3, 0.2)])
@pytest.mark.parametrize("has_targets", [False, True])
def test_several_multipliers(m, k, epsilon, has_targets):
    roots = np.array(list(sympy.primerange(200))[: m * k]).reshape(m, k).tolist()
    targets = [Fraction(i + 1, 7) for i in range(k)] if has_targets else None
    found = reducta.approximate([[f"sqrt({p})" for p in row] for row in roots], epsilon, targets=targets, multipliers=m)
    assert any(found.q) and found.error <= epsilon and max(map(abs, found.q)) < 1000 * epsilon ** (-k / m)
    for i in range(k):
        form = sum(q * sympy.sqrt(row[i]) for q, row in zip(found.q, roots, strict=True))
        assert abs((form - found.p[i] - (targets[i] if targets else 0)).evalf(60)) <= sympy.Rational(str(found.error))


def test_targets_out_of_reach(shell):
    with pytest.warns(ReductaWarning, match="gave up"):
        assert not reducta.approximate(["1/2", "1/3"], targets=["1/4"], multipliers=2)
    assert shell("reducta approximate 1/2 1/3 --targets 1/4 --multipliers 2").returncode == 3
