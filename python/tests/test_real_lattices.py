"""Real lattices, against naive Gram-Schmidt and brute force in mpmath."""

import itertools
import json
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy

import reducta
from reducta import InputError, LimitError, ReductaWarning

HEXAGONAL = [[1, 0], ["1/2", "sqrt(3)/2"]]
# (1 + sqrt(2))^3 and (1 + sqrt(2))^5 under both embeddings, as gp prints their logarithms.
LOGARITHMS = """[[2.6441207610586290756978279749393769271, -2.6441207610586290756978279749393769270],
[4.4068679350977151261630466248989615451, -4.4068679350977151261630466248989615452]]"""


@pytest.fixture(autouse=True)
def precision():
    with mpmath.workdps(120):
        yield


def value(x):
    return mpmath.mpf(str(sympy.sympify(str(x).replace("^", "**"), rational=True).evalf(125)))


def matrix(rows):
    return mpmath.matrix([[value(x) for x in row] for row in rows])


def random_rows(source, n, m, size=1000):
    atoms = ["pi", "sqrt(2)", "log(3)", "exp(1/3)", "5^(1/3)", "cos(1)"]
    entry = lambda: f"{source.randint(-size, size)}*{source.choice(atoms)} + {source.randint(-size, size)}/7"  # noqa: E731
    return [[entry() for _ in range(m)] for _ in range(n)]


def is_reduced(gram, delta=0.99, eta=0.51):
    low = mpmath.cholesky(gram)
    pairs = [(i, j) for i in range(gram.rows) for j in range(i)]
    is_short = all(abs(low[i, j] / low[j, j]) <= eta for i, j in pairs)
    return is_short and all(low[i, i] ** 2 + low[i, j] ** 2 >= delta * low[j, j] ** 2 for i, j in pairs if j == i - 1)


def assert_digits(printed, true):
    for x, y in zip(itertools.chain(*printed), true, strict=True):
        assert abs(value(x) - y) <= (mpmath.mpf(10) ** x.as_tuple().exponent if isinstance(x, Decimal) else 1e-90)


@pytest.mark.parametrize("seed", range(8))
def test_the_transform_reduces_the_real_basis(seed):
    source = random.Random(seed)
    n = source.randint(1, 6)
    rows = random_rows(source, n, n + seed % 2)
    rows[0][0] += f" + 10^{10 * seed}*sqrt(7)"
    for options, conditions in [({}, ()), ({"eta": 0.5}, (0.99, 0.5)), ({"method": "textbook"}, (0.75, 0.5))]:
        found = reducta.lll(rows, digits=30, **options)
        basis = mpmath.matrix(found.transform) * matrix(rows)
        assert (found.certified, found.rank, abs(sympy.Matrix(found.transform).det())) == (True, n, 1)
        assert is_reduced(basis * basis.T, *conditions)
        assert_digits(found.basis, basis)
    assert reducta.check(rows).reduced == is_reduced(matrix(rows) * matrix(rows).T)
    assert reducta.check(reducta.lll(rows, digits=100), inexact=True).reduced


@pytest.mark.parametrize("seed", range(4))
def test_a_real_gram_matrix(seed):
    rows = random_rows(random.Random(seed), 3, 3)
    gram = [[" + ".join(f"({a})*({b})" for a, b in zip(u, v, strict=True)) for v in rows] for u in rows]
    found = reducta.lll(gram, gram=True)
    reduced = mpmath.matrix(found.transform) * matrix(gram) * mpmath.matrix(found.transform).T
    assert found.certified and is_reduced(reduced)
    assert_digits(found.gram, reduced)
    assert reducta.svp(gram, gram=True).squared_norm == reducta.svp(rows).squared_norm
    target = [
        " + ".join(f"({t})*({row[j]})" for t, row in zip(("pi", "1/3", "-7"), rows, strict=True)) for j in range(3)
    ]
    assert reducta.cvp(gram, ["pi", "1/3", -7], gram=True).coordinates == reducta.cvp(rows, target).coordinates


@pytest.mark.parametrize("seed", range(6))
def test_searches_agree_with_brute_force(seed):
    source = random.Random(seed)
    rows, (target,) = random_rows(source, 3, 3, 20), random_rows(source, 1, 3, 5)
    basis = mpmath.matrix(reducta.lll(rows).transform) * matrix(rows)
    box = [mpmath.matrix([x]) * basis for x in itertools.product(range(-4, 5), repeat=3)]
    lengths = sorted(mpmath.norm(v) ** 2 for v in box)[1::2]
    shortest, closest = reducta.svp(rows), reducta.cvp(rows, target)
    assert shortest.proved and closest.proved
    assert_digits([[shortest.squared_norm]], lengths[:1])
    assert_digits([shortest.vector], mpmath.matrix([shortest.coordinates]) * matrix(rows))
    goal = matrix([target])
    assert_digits([[closest.squared_distance]], [min(mpmath.norm(v - goal) ** 2 for v in box)])
    listed = reducta.svp(rows, radius2=Fraction(str(mpmath.nstr((lengths[3] + lengths[4]) / 2, 15))))
    assert listed.proved
    assert_digits([sorted(listed.squared_norms)], lengths[:4])
    minima = reducta.svp(rows, minima=True)
    assert minima.proved and sympy.Matrix(minima.coordinates).det() != 0
    assert_digits([minima.squared_norms[:1]], lengths[:1])


def test_ties_between_algebraic_numbers_are_settled():
    assert reducta.check(HEXAGONAL, 1, 0.5) == reducta.Verdict(reduced=True)
    assert reducta.gauss(HEXAGONAL).certified
    assert reducta.svp(HEXAGONAL, radius2=1).squared_norms == [1, 1, 1]
    assert len(reducta.cvp(HEXAGONAL, ["1/2", "sqrt(3)/6"], radius2="1/3").vectors) == 3
    # The fifth roots of unity give the dual of A4, with 5 pairs of shortest vectors.
    rows = [[f"{f}(2*pi*{j * k}/5)" for k in (1, 2) for f in ("cos", "sin")] for j in range(4)]
    found = reducta.svp(rows, radius2=2)
    assert (found.count, found.proved, reducta.svp(rows).proved) == (5, True, True)


def test_a_near_tie_is_no_tie():
    for sign, is_reduced in (("+", False), ("-", True)):
        assert reducta.check([[1, 0], [f"1/2 {sign} pi*10^-700", "sqrt(2)"]], eta=0.5).reduced is is_reduced
    assert reducta.svp([["sqrt(2)", 0], [0, "sqrt(2) - 10^-900"]]).coordinates == [0, 1]
    assert reducta.lll([[1, "sqrt(2)"], [1, "sqrt(2) + 10^-3000"]]).rank == 2


def test_a_tie_that_cannot_be_settled_is_reported(shell):
    rows = [["pi/4", 0], [0, "4*atan(1/5) - atan(1/239)"]]
    for job, key in ((reducta.gauss, "certified"), (reducta.svp, "proved")):
        with pytest.warns(ReductaWarning, match="not proved"):
            found = job(rows)
        assert (getattr(found, key), found.doubt) == (False, "tie")
    ran = shell("reducta check --delta 1 --json", json.dumps(rows))
    assert (ran.returncode, json.loads(ran.stdout)["reduced"]) == (3, None)


def test_dependent_vectors():
    proved = reducta.lll([["log(2)", "sqrt(2)"], ["log(3)", 1], ["log(6)", "1 + sqrt(8)/2"]])
    assert (proved.rank, proved.certified, proved.basis[0]) == (2, True, [0, 0])
    with pytest.warns(ReductaWarning, match="numerical evidence"):
        found = reducta.lll([["log(1 + sqrt(2))"], ["log(7 + 5*sqrt(2))"]])
    assert (found.rank, found.certified, found.doubt) == (1, False, "dependent")
    assert reducta.lll([["pi", "2*pi"], ["2*pi", "4*pi"]], gram=True).rank == 1
    assert reducta.check([[1, "pi"], [2, "2*pi"]]).violation["kind"] == "dependent"


def test_awkward_lattices_for_a_search():
    assert reducta.cvp([["sin(pi)", 0]], [1, 2]).squared_distance == 5
    with pytest.raises(InputError, match="rank 0"):
        reducta.svp([["sin(pi)", 0]])
    with pytest.warns(ReductaWarning, match="too many vectors"):
        assert not reducta.svp([["pi*10^-30", 0], ["pi", "e*10^30"]], minima=True).proved
    with pytest.warns(ReductaWarning, match="too near a tie"):
        assert reducta.svp("[[3.25, 0.1], [6.4, 3.35]]", inexact=True).vector == [Decimal("0.100"), Decimal("-3.150")]
    # The reduced basis is far smaller than any given row.
    huge = 7**3000
    assert reducta.lll([[f"{huge + 1}*pi", f"{huge}*e"], [f"{huge}*pi", f"{huge - 1}*e"]]).certified


def test_vectors_that_generate_no_lattice(shell):
    ran = shell("reducta lll --json", "[[1], [sqrt(2)]]")
    assert (ran.returncode, json.loads(ran.stdout)["rank"]) == (3, None) and "no lattice" in ran.stderr
    with pytest.raises(LimitError, match="no lattice"):
        reducta.svp([[1], ["sqrt(2)"]])
    for rows in ([["1.000000000000"], ["1.414213562373"]], [[1, 0], [0, "1.000000000000"], [0, "3.141592653590"]]):
        with pytest.warns(ReductaWarning, match="too few"):
            assert reducta.lll(rows, inexact=True).rank is None


def test_decimals_are_exact_unless_they_are_called_inexact():
    with pytest.warns(ReductaWarning, match="hangs on the last digits"):
        assert reducta.lll(LOGARITHMS).rank == 2
    with pytest.warns(ReductaWarning, match="dependent"):
        found = reducta.lll(LOGARITHMS, inexact=True)
    assert found.rank == 1 and [abs(x) for x in found.transform[0]] == [5, 3]
    assert abs(found.basis[1][0]) == Decimal("0.88137358701954302523")
    assert reducta.lll([["1/3", 0], [0, 2]], digits=4).basis == [[Decimal("0.3333"), 0], [0, 2]]


@pytest.mark.parametrize("seed", range(30))
def test_a_certified_result_holds_wherever_the_decimals_lie(seed):
    source = random.Random(seed)
    n, places = source.randint(2, 4), source.randint(2, 5)
    rows = [[f"{source.uniform(-9, 9):.{places}f}" for _ in range(n)] for _ in range(n)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        found = reducta.lll(rows, inexact=True)
    assert found.certified or places < 5
    for _ in range(20 * found.certified):
        corner = [[Fraction(x) + Fraction(source.choice((-1, 1)), 10**places) for x in row] for row in rows]
        assert reducta.check((np.array(found.transform, object) @ np.array(corner, object)).tolist())


def test_the_objects_of_other_libraries():
    cell = np.array([[3.25, 0.1, 0.0], [6.4, 3.35, 0.0], [0.2, 3.3, 5.15]])
    for options in ({}, {"inexact": True}):
        found = reducta.lll(cell, **options)
        assert found.certified and np.allclose(np.array(found.transform) @ cell, np.array(found, dtype=float))
    assert reducta.lll(cell).basis == reducta.lll(str(cell.tolist())).basis
    assert reducta.bkz(cell).certified
    expected = reducta.lll([[1, 0], ["13/4", "sqrt(2)"]], digits=8).basis
    for root in (mpmath.sqrt(2), flint.arb(2).sqrt(), sympy.sqrt(2), np.float64(2**0.5)):
        assert reducta.lll([[1, 0], [3.25, root]], digits=8).basis == expected
    assert reducta.svp(sympy.Matrix([[1, 0], [sympy.Rational(1, 2), sympy.sqrt(3) / 2]])).squared_norm == 1
    with pytest.warns(ReductaWarning, match="too near a tie"):
        assert not reducta.svp([[1, 0], [0, flint.arb(1, 1e-9)]]).proved
    assert reducta.gauss(HEXAGONAL).plot().svg.startswith("<svg")
    assert reducta.lll_many([HEXAGONAL, cell], inexact=True)[1].certified


def test_inspect_bounds_the_real_basis():
    rows = random_rows(random.Random(1), 4, 5)
    gram = matrix(rows) * matrix(rows).T
    low, found = mpmath.cholesky(gram), reducta.inspect(rows, reduce=True)
    assert_digits([[found.gram_determinant, found.reduced.gram_determinant]], [mpmath.det(gram)] * 2)
    eta = max(abs(low[i, j] / low[j, j]) for i in range(4) for j in range(i))
    least = min(low[i, i] for i in range(4))
    assert (
        eta <= value(found.eta) <= eta * (1 + 1e-10)
        and least * (1 - 1e-10) <= value(found.lambda1_lower_bound) <= least
    )


def test_check_compares_real_lattices():
    same = reducta.check(HEXAGONAL, against=[["5/2", "sqrt(3)/2"], [1, 0], [0, "sqrt(3)"]])
    assert same.same_lattice and same.proved
    assert "first lattice is a proper" in reducta.check([[1, 0], [0, "sqrt(3)"]], against=HEXAGONAL).difference
    with pytest.warns(ReductaWarning, match="not proved"):
        rounded = reducta.check(reducta.lll(HEXAGONAL), against=HEXAGONAL, inexact=True)
    assert rounded and not rounded.proved


def test_real_parameters():
    # The squared lengths are 3 and 1, so the weak variant stops just for t from sqrt(3) on.
    gram = [[3, 3], [3, 4]]
    for t, swaps in (("sqrt(3)", 0), ("sqrt(3) - 10^-40", 1), (sympy.sqrt(3), 0)):
        found = reducta.gauss(gram, gram=True, t=t)
        assert (found.swaps, found.certified) == (swaps, True)
    rows = [["t^2 + 1", "t"], ["t^3", "t^2 + 1"]]
    found, near = (reducta.poly_reduce(rows, 7, shifts=[0, x], form="popov", digits=5) for x in ("sqrt(2)", "1.41421"))
    assert found.basis == near.basis and [Fraction(x) for x in found.minima] == near.minima
    assert len(set(reducta.poly_reduce([[1, 0], [0, 1]], shifts=["sqrt(8) - sqrt(2)", "1 + sqrt(2)"]).signature)) == 1
    for shift, first in (("1 + pi*10^-50", ["1", "0"]), ("1 - pi*10^-50", ["0", "1"])):
        assert reducta.poly_reduce([[1, 0], [0, 1]], shifts=[1, shift]).basis[0] == first


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("[[1, 0], [0, sqrt(-1)]]", {}, "line 1, column 14: a square root is not a real"),
        ("[[1, 0], [0, sqrt(x)]]", {}, "unknown name `x`"),
        ("[[1, 0], [pi, 1.5e]]", {}, "no digits|expected"),
        ("[[pi, 1], [2, pi]]", {"gram": True}, "symmetric"),
        ("[[1, pi], [pi, 1]]", {"gram": True}, "not positive semidefinite"),
        ([[1, "sqrt("]], {}, r"entry \[0\]\[1\]"),
        (HEXAGONAL, {"digits": 0}, "`digits` must be from 1"),
    ],
)
def test_bad_input(rows, options, message):
    with pytest.raises(InputError, match=message):
        reducta.lll(rows, **options)


@pytest.mark.parametrize(
    "text",
    [
        "pi 1\n0 sqrt(2)",
        "[[pi 1]\n[0 sqrt(2)]]",
        "[Pi,1;0,sqrt(2)]",
        "{{Pi, 1}, {0, Sqrt[2]}}",
        "pi,1\n0,2^(1/2)",
        "[π 1; 0 √2]",
        r"\begin{pmatrix} \pi & 0 + 1 \\ 0 & \sqrt{2} \end{pmatrix}",
    ],
)
def test_the_syntaxes_of_a_real_matrix(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert reducta.lll(text) == reducta.lll([["pi", 1], [0, "sqrt(2)"]])
