"""What a trace says is true, and its LaTeX compiles."""

import itertools
import math
import random
import shutil
from fractions import Fraction

import pytest
import sympy
from sympy.abc import x

import reducta
from reducta import InputError

LONG = 10**130 + 7
POLY = "echo '[[t^12 + 1, t/3], [t^13, t^2 + 1/2]]' | reducta poly-reduce"
LATEX_TRACES = [
    "reducta euclid 7854 -2145 --centred",
    f"reducta euclid 'x_1^12 - {LONG}' '3*x_1^5 + 1/2'",
    "reducta euclid 'θ^4 - a' 'θ^2 + 1' --field 9",
    "echo '[[201, 37], [1648, 297/2]]' | reducta gauss --transform",
    "echo '[[1, 0], [7/2, sqrt(3)/2]]' | reducta gauss --t 'sqrt(3)'",
    "echo '[[3, 3], [3, 4]]' | reducta gauss --gram --t '2^(1/2)^2'",
    "echo '[[3, 1], [1, 0]]' | reducta gso --size-reduce --show all",
    "reducta gen knapsack 4 200 | reducta lll --method textbook --show all --transform",
    "echo '[[pi, 1], [1, 0]]' | reducta lll --method textbook --show all",
    *(
        f"reducta factor '(x^4 - 10*x^2 + 1)*(3*x^2 + x + {LONG})^2' --method {m}"
        for m in ("zassenhaus", "lll", "van-hoeij")
    ),
    "reducta factor '(x^40 - 1)*(x^30 + x + 1)*(x^6 - 2)^3/5'",
    "reducta factor '$.1^8 + 3*$.1^4 + 2'",
    "reducta factor 'x^27 - x' --field 3",
    "reducta factor 'x^16 - x' --field 4",
    "reducta hensel '5*x^4 - 2' --prime 23 --exponent 70",
    f"{POLY} --shifts 0,1/2 --transform --ball 8 --orthonormal",
    f"{POLY} --shifts 0,pi --field 49 --method two-stage",
]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="it needs pdflatex, which scripts/test installs")
@pytest.mark.parametrize("line", LATEX_TRACES, ids=[line[:70] for line in LATEX_TRACES])
def test_every_kind_of_latex_trace_compiles(line, shell, tmp_path):
    ran = shell(f"{line} --trace --format latex -o trace.tex && pdflatex -halt-on-error trace.tex", cwd=tmp_path)
    assert ran.returncode == 0 and (tmp_path / "trace.pdf").exists(), ran.stderr + ran.stdout[-1500:]


def poly(text, **options):
    return sympy.Poly(sympy.sympify(text.replace("^", "**")), x, **options)


@pytest.mark.parametrize("seed", range(6))
def test_lll_gives_its_reasons(seed):
    source, delta = random.Random(seed), Fraction(3, 4)
    rows = [[Fraction(source.randint(-30, 30), 1 + seed % 3) for _ in range(4)] for _ in range(4)]
    found = reducta.lll(rows, method="textbook", show="all")
    before = found.start
    assert before["basis"] == rows

    def potential(state):
        return math.prod(norm ** (3 - i) for i, norm in enumerate(state["squared_norms"]))

    def assert_tests(tests):
        for test in tests:
            k, norms = test["k"] - 1, before["squared_norms"]
            assert test["left"] == norms[k] + before["mu"][k][k - 1] ** 2 * norms[k - 1]
            assert test["right"] == delta * norms[k - 1] and test["holds"] == (test["left"] >= test["right"])

    assert before["potential"] == potential(before)
    for step in found.steps:
        assert_tests(step["tests"])
        assert [test["k"] for test in step["tests"] if not test["holds"]] == [step["k"]] * (step["op"] == "swap")
        if step["op"] == "swap":
            assert step["potential"] == potential(step) < delta * potential(before)
        else:
            assert step["coefficient"] == before["mu"][step["k"] - 1][step["l"] - 1]
        before = step
    assert_tests(found.last_tests)
    # Each test either goes on to the next vector or leads to a swap.
    tests = [test for step in found.steps for test in step["tests"]] + found.last_tests
    ks = [test["k"] + 1 if test["holds"] else max(test["k"] - 1, 2) for test in tests]
    assert [2, *ks] == [*(test["k"] for test in tests), 5]


def test_the_method_of_1982_shows_its_lattice():
    steps = reducta.factor("(x^2 + x + 3)*(x^3 - 2)", method="lll", trace=True).steps
    (step,) = (step for step in steps if step["op"] == "lattice" and step["short"])
    assert reducta.check(step["reduced"], against=step["basis"])
    short = [row for row in step["reduced"] if sum(c * c for c in row) <= step["squared_bound"]]
    assert [sympy.Poly(row[::-1], x).monic() for row in short] == [poly(g).monic() for g in step["short_vectors"]]
    assert step["gcd"] in ("x^2 + x + 3", "x^3 - 2") and all(
        poly(g).rem(poly(step["gcd"])) == 0 for g in step["short_vectors"]
    )


@pytest.mark.parametrize(("p", "f"), [(7, "x^6 - 1"), (3, "x^27 - x"), (2, "x^32 - x")])
def test_equal_degree_splitting_shows_its_tries(p, f):
    steps = reducta.factor(f, p, trace=True).steps
    for before, step in ((a, b) for a, b in itertools.pairwise(steps) if b["op"] == "equal-degree"):
        splits, d = 0, before["degree"]
        for attempt in step["attempts"]:
            g, r, test, gcd = (poly(attempt[key], modulus=p) for key in ("polynomial", "random", "test", "gcd"))
            expected = sum(r ** (2**i) for i in range(d)) if p == 2 else r ** (p**d // 2) - 1
            assert test == expected.rem(g) and gcd == g.gcd(test)
            splits += 0 < gcd.degree() < g.degree()
        assert splits == len(step["factors"]) - 1


@pytest.mark.parametrize(
    ("f", "p", "k"), [("x^3 + 5*x^2 + 2*x + 6", 3, 5), ("5*x^6 - 5", 7, 9), ("x^4 + x^3 + 2", 2, 1)]
)
def test_each_hensel_step_holds(f, p, k):
    found = reducta.hensel(f, p, k, trace=True)
    assert found.modulus == p**k and (found.unit * math.prod(map(poly, found.factors)) - poly(f)).trunc(p**k) == 0
    assert len(found.steps) == (len(found.factors) - 1) * (k - 1).bit_length()
    for step in found.steps:
        f, g, h, s, t, e, q, r, new_g, new_h = (poly(step[key]) for key in (*"fghsteqr", "lifted_g", "lifted_h"))
        zeros = [f - g * h - e, s * e - q * h - r, g + t * e + q * g - new_g, h + r - new_h, f - new_g * new_h]
        assert all(zero.trunc(p ** step["exponent"]) == 0 for zero in zeros) and r.degree() < h.degree()
        assert (s * g + t * h - 1).trunc(p ** -(-step["exponent"] // 2)) == 0
    assert not found.steps or found.steps[-1]["lifted_h"] == found.factors[-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("x^2 - 2", 6, 2), "not a prime"),
        (("3*x^2 - 2", 3, 2), "leading coefficient"),
        (("x^2 - 2", 7, 2, "x - 3, x + 2"), "multiply to the polynomial"),
        (("x^2 - 7", 7, 2, "x, x"), "not coprime"),
        (("x^2 - 2", 7, 2, "y - 3, y + 3"), "not in the variable x"),
        (("x^2/2 - 1", 7, 2), "integer coefficients"),
        (("x^2 - 2", 7, 0), "exponent"),
    ],
)
def test_hensel_refuses(arguments, message):
    with pytest.raises(InputError, match=message):
        reducta.hensel(*arguments)


@pytest.mark.parametrize("field", ["Q", 5])
@pytest.mark.parametrize("pair", [("2*x^4 - 2", "3*x^3 + 3*x^2 + x + 1"), ("x", "x^5 + 2"), ("0", "2*x"), ("x^2", "3")])
def test_euclid_on_polynomials(field, pair):
    options = {"domain": "QQ"} if field == "Q" else {"modulus": field}
    (a, b), found = (poly(f, **options) for f in pair), reducta.euclid(*pair, field=field, trace=True)
    for result in (found, reducta.euclid(*pair, field=field)):
        s, t = (poly(f, **options) for f in result.bezout)
        assert poly(result.gcd, **options) == a.gcd(b) == s * a + t * b
    for step in found.steps:
        u, v, q, r = (poly(step[key], **options) for key in ("dividend", "divisor", "quotient", "remainder"))
        s, t = (poly(f, **options) for f in step["bezout"])
        assert u.div(v) == (q, r) and r == s * a + t * b


def test_check_takes_delta_1():
    assert reducta.check([[1000, 0], [0, 1000]], 1) and not reducta.check([[10**30 + 1, 0], [0, 10**30]], 1)
    assert reducta.check([[2, 1], [1, 2]], 1, 0.5, gram=True, against=[[2, 3], [3, 6]])


def test_the_panels_of_gauss_follow_the_text():
    found = reducta.gauss([[-67, 16], [93, -25]], variant="centred", trace=True)
    svg = found.plot().svg
    captions = [line for line in svg.splitlines() if line.startswith("round ")]
    assert [line.endswith("swap") for line in captions] == [step["swapped"] for step in found.steps]
    assert svg.count("scale: ") == len(captions) + 1 and "|μ| ≤ ½" in svg
