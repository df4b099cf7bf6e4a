"""The functions have the names, the defaults and the answers of the command."""

import functools
import inspect
import json
import pickle
import re
from decimal import Decimal
from fractions import Fraction

import pytest

import reducta
from _reducta import native
from reducta import curve, zeta

PLANE = [[201, 37], [1648, 297]]
DEPENDENT = [[3, 1, 4], [1, 5, 9], [4, 6, 13], [2, 6, 5]]
GRAM = [[14, 32], [32, 77]]
FRACTIONS = [[Fraction(1, 2), 3], [Fraction(-7, 3), 5]]
KNAPSACK = reducta.gen("knapsack", 24, 300).basis
POLY = [["t^2 + 1", "t"], ["t^3", "t^2 + 1/2"]]
FORM = [["x^4 + x", "x^2"], ["x^2", 1]]
REALS = [[1, 0], ["7/2", "sqrt(3)/2"]]
TORSION = "6*place(t-2, y-3) - 6*infinity"

# The command line, its matrix, and the call, which takes that matrix as m.
CASES = [
    ("lll", KNAPSACK, lambda m: reducta.lll(m)),
    ("lll --delta 0.26 --transform", DEPENDENT, lambda m: reducta.lll(m, 0.26, transform=True)),
    (
        "lll --columns --drop-zero-rows --transform",
        list(zip(*DEPENDENT, strict=True)),
        lambda m: reducta.lll(m, columns=True, drop_zero_rows=True, transform=True),
    ),
    ("lll --gram --eta 0.6", GRAM, lambda m: reducta.lll(m, eta="0.6", gram=True)),
    ("lll", FRACTIONS, lambda m: reducta.lll(m)),
    ("lll --method textbook --show all", DEPENDENT[1:], lambda m: reducta.lll(m, method="textbook", show="all")),
    (
        "lll --method textbook --gram --show basis",
        GRAM,
        lambda m: reducta.lll(m, method="textbook", gram=True, show=["basis"]),
    ),
    ("bkz", KNAPSACK, lambda m: reducta.bkz(m)),
    ("bkz --block 6 --tours 1", KNAPSACK, lambda m: reducta.bkz(m, 6, tours=1)),
    ("bkz --hkz --gram --transform", GRAM, lambda m: reducta.bkz(m, hkz=True, gram=True, transform=True)),
    ("bkz --deep 4", KNAPSACK, lambda m: reducta.bkz(m, deep=4)),
    ("bkz --rhf 1.015", KNAPSACK, lambda m: reducta.bkz(m, rhf=1.015)),
    ("svp", KNAPSACK, lambda m: reducta.svp(m)),
    ("svp --heuristic", KNAPSACK, lambda m: reducta.svp(m, heuristic=True)),
    ("svp --minima", DEPENDENT, lambda m: reducta.svp(m, minima=True)),
    ("svp --gram --radius2 40", GRAM, lambda m: reducta.svp(m, gram=True, radius2=40)),
    ("cvp --target 40,61/2", PLANE, lambda m: reducta.cvp(m, [40, 30.5])),
    ("cvp --target 9,9 --babai", FRACTIONS, lambda m: reducta.cvp(m, (9, 9), babai=True)),
    ("cvp --target 9,9 --radius2 2000", PLANE, lambda m: reducta.cvp(m, (9, 9), radius2=2000)),
    ("check", PLANE, lambda m: reducta.check(m)),
    ("check --gram", [[1, 0], [0, 1]], lambda m: reducta.check(m, gram=True)),
    ("check --against <(echo [[2 0][0 1]])", [[1, 0], [0, 1]], lambda m: reducta.check(m, against=[[2, 0], [0, 1]])),
    ("inspect", KNAPSACK, lambda m: reducta.inspect(m, name="standard input")),
    (
        "check --gram --against <(echo [[14 32][32 77]])",
        [[5, 1], [1, 11]],
        lambda m: reducta.check(m, gram=True, against=GRAM),
    ),
    ("inspect --gram", GRAM, lambda m: reducta.inspect(m, gram=True, name="standard input")),
    ("hnf --transform", DEPENDENT, lambda m: reducta.hnf(m, transform=True)),
    ("hnf --columns", FRACTIONS, lambda m: reducta.hnf(m, columns=True)),
    ("snf --transform", DEPENDENT, lambda m: reducta.snf(m, transform=True)),
    ("kernel", DEPENDENT, lambda m: reducta.kernel(m)),
    ("kernel --modulus 2^70 --columns", DEPENDENT, lambda m: reducta.kernel(m, 2**70, columns=True)),
    ("solve --rhs 5,7,9", DEPENDENT, lambda m: reducta.solve(m, [5, 7, 9])),
    ("solve --rhs 1,0", PLANE, lambda m: reducta.solve(m, [1, 0])),
    (
        "solve --rhs 1,2,3 --modulus 11 --lower -3 --upper 3,4,5,6 --all",
        DEPENDENT,
        lambda m: reducta.solve(m, [1, 2, 3], 11, lower=-3, upper=[3, 4, 5, 6], all=True),
    ),
    ("dual", DEPENDENT, lambda m: reducta.dual(m)),
    ("dual --gram", GRAM, lambda m: reducta.dual(m, gram=True)),
    ("saturate --columns", DEPENDENT, lambda m: reducta.saturate(m, columns=True)),
    ("intersect - <(echo [[2 0][0 3]])", FRACTIONS, lambda m: reducta.intersect(m, [[2, 0], [0, 3]])),
    ("theta --gram --radius2 40", GRAM, lambda m: reducta.theta(m, 40, gram=True)),
    ("automorphisms", DEPENDENT, lambda m: reducta.automorphisms(m)),
    ("isometric --gram - <(echo [[5 1][1 11]])", GRAM, lambda m: reducta.isometric(m, [[5, 1], [1, 11]], gram=True)),
    ("isometric - <(echo [[1 0][0 1]])", PLANE, lambda m: reducta.isometric(m, [[1, 0], [0, 1]])),
    ("gen d 5", None, lambda _: reducta.gen("d", 5)),
    ("gen barnes-wall", None, lambda _: reducta.gen("barnes-wall")),
    ("gso --gram", GRAM, lambda m: reducta.gso(m, gram=True)),
    ("gso --gram --size-reduce", GRAM, lambda m: reducta.gso(m, gram=True, size_reduce=True, trace=True)),
    ("gauss --gram --transform", GRAM, lambda m: reducta.gauss(m, gram=True, transform=True, trace=True)),
    ("gso", FRACTIONS, lambda m: reducta.gso(m)),
    ("gso --size-reduce --transform", PLANE, lambda m: reducta.gso(m, size_reduce=True, transform=True, trace=True)),
    ("gauss", PLANE, lambda m: reducta.gauss(m, trace=True)),
    ("gauss --variant weak", FRACTIONS, lambda m: reducta.gauss(m, variant="weak", trace=True)),
    ("euclid -240 2^70+6 --centred", None, lambda _: reducta.euclid(-240, 2**70 + 6, centred=True, trace=True)),
    ("lll --digits 8", REALS, lambda m: reducta.lll(m, digits=8)),
    ("lll --inexact", [["3.250", "0.100"], ["6.400", "4.350"]], lambda m: reducta.lll(m, inexact=True)),
    ("lll --method textbook --show all", REALS, lambda m: reducta.lll(m, method="textbook", show="all")),
    ("gauss --t 'sqrt(3)'", REALS, lambda m: reducta.gauss(m, t="sqrt(3)", trace=True)),
    ("check --delta 1", REALS, lambda m: reducta.check(m, 1)),
    ("inspect", REALS, lambda m: reducta.inspect(m, name="standard input")),
    ("svp --minima", REALS, lambda m: reducta.svp(m, minima=True)),
    ("cvp --target pi,e", REALS, lambda m: reducta.cvp(m, ["pi", "e"])),
    ("euclid x^4-1 x^3+2 --field 5", None, lambda _: reducta.euclid("x^4-1", "x^3+2", field=5, trace=True)),
    ("hensel x^4-2 --prime 7 --exponent 5", None, lambda _: reducta.hensel("x^4-2", 7, 5, trace=True)),
    ("relation --all 1 I 1+I 2*I", None, lambda _: reducta.relation([1, "I", "1+I", "2*I"], all=True)),
    ("approximate pi e --multipliers 2", None, lambda _: reducta.approximate(["pi", "e"], multipliers=2)),
    ("poly-reduce --shifts 0,pi", POLY, lambda m: reducta.poly_reduce(m, shifts=[0, "pi"])),
    ("gen knapsack 5", None, lambda _: reducta.gen("knapsack", 5)),
    ("gen qary 5 97 --seed 3 --columns", None, lambda _: reducta.gen("qary", 5, 97, seed=3, columns=True)),
    ("gen qary 5 --prime-bits 70 --q-rows 1", None, lambda _: reducta.gen("qary", 5, prime_bits=70, q_rows=1)),
    ("gen ntru 4 2^5", None, lambda _: reducta.gen("ntru", degree=4, q=32)),
    ("gen goldstein-mayer 4", None, lambda _: reducta.gen("goldstein-mayer", 4)),
    ("gen uniform 3 7", None, lambda _: reducta.gen("uniform", 3, bits=7)),
    ("gen coppersmith 1 20", None, lambda _: reducta.gen("coppersmith", 1, 20)),
    ("gen swinnerton-dyer 3", None, lambda _: reducta.gen("swinnerton-dyer", 3)),
    ("factor x^5/2+2x", None, lambda _: reducta.factor([0, 2, 0, 0, 0, Fraction(1, 2)])),
    ("factor x^8-x --field 4 --trace", None, lambda _: reducta.factor("x^8-x", 4, trace=True)),
    ("factor x^2+1 --field 9 --modulus a^2+1", None, lambda _: reducta.factor("x^2+1", "3^2", modulus="a^2+1")),
    (
        "factor x^4+4 --prime 5 --method lll --trace",
        None,
        lambda _: reducta.factor("x^4+4", prime=5, method="lll", trace=True),
    ),
    ("relation 1 phi phi^2", None, lambda _: reducta.relation([1, "phi", "phi^2"])),
    ("relation pi e --max-coefficient 1e9", None, lambda _: reducta.relation(["pi", "e"], max_coefficient=1e9)),
    ("minpoly 2^\\(1/3\\)+1", None, lambda _: reducta.minpoly("2^(1/3)+1")),
    ("minpoly 3.14159265 --degree 2", None, lambda _: reducta.minpoly(Decimal("3.14159265"), 2)),
    ("approximate pi e", None, lambda _: reducta.approximate(["pi", "e"])),
    ("approximate pi --targets 1/2", None, lambda _: reducta.approximate(["pi"], targets=[Fraction(1, 2)])),
    ("approximate 1/3 --targets 1/2", None, lambda _: reducta.approximate(["1/3"], targets=["1/2"])),
    ("small-roots x^2-49 --modulus 10403 --bound 9", None, lambda _: reducta.small_roots([-49, 0, 1], 10403, 9)),
    ("zeta eval 23 --at 1.5,1e60", None, lambda _: zeta.eval(23, 1.5 + 1e60j)),
    ("zeta period 23", None, lambda _: zeta.period(23)),
    ("zeta zeros 10 --im=1:30", None, lambda _: zeta.zeros(10, im=(1, 30))),
    ("zeta chain 23 --start 1.01,8502832.4", None, lambda _: zeta.chain(23, (1.01, 8502832.4))),
    ("zeta discover 71", None, lambda _: zeta.discover(71)),
    ("zeta discover 28", None, lambda _: zeta.discover(28)),
    ("poly-reduce", POLY, lambda m: reducta.poly_reduce(m)),
    (
        "poly-reduce --field 7 --shifts 0,1/2 --transform --ball 2 --orthonormal --columns --trace",
        POLY,
        lambda m: reducta.poly_reduce(
            m, 7, shifts=[0, 0.5], transform=True, ball=2, orthonormal=True, columns=True, trace=True
        ),
    ),
    ("poly-reduce --form popov", POLY, lambda m: reducta.poly_reduce(m, form="popov")),
    ("form-reduce --field 7 --trace", FORM, lambda m: reducta.form_reduce(m, 7, trace=True)),
    (
        "form-reduce --alpha 0 --basis <(echo [[x,1],[0,1]])",
        FORM,
        lambda m: reducta.form_reduce(m, alpha=0, basis=[["x", 1], [0, 1]]),
    ),
    ("curve info y^2=t^7+t^3 --field 9", None, lambda _: curve.info("y^2=t^7+t^3", 9)),
    ("curve info v^3=u^2 --variables u,v", None, lambda _: curve.info("v^3=u^2", variables=("u", "v"))),
    ("curve places y^2+y=t^3 --field 4", None, lambda _: curve.places("y^2+y=t^3", 4)),
    ("curve places y^2=t --above t-4", None, lambda _: curve.places("y^2=t", above="t-4")),
    ("curve riemann-roch y^2=t^5+1", None, lambda _: curve.riemann_roch("y^2=t^5+1")),
    (
        "curve riemann-roch y^2=t^5+1 --divisor 3*canonical --semi-reduced",
        None,
        lambda _: curve.riemann_roch("y^2=t^5+1", divisor="3*canonical", semi_reduced=True),
    ),
    (
        f"curve divisor y^2=t^3+1 --divisor '{TORSION}' --compare 0 --ideals",
        None,
        lambda _: curve.divisor("y^2=t^3+1", divisor=TORSION, compare=0, ideals=True),
    ),
    (
        "curve evaluate y^2=t --function y/t --at 'zeros(t^2-2t)'",
        None,
        lambda _: curve.evaluate("y^2=t", function="y/t", at="zeros(t^2-2t)"),
    ),
    (
        "curve code y^2+y=t^3 --field 4 --divisor 4*infinity",
        None,
        lambda _: curve.code("y^2+y=t^3", 4, divisor="4*infinity"),
    ),
]


def assert_same(ours, theirs, path):
    if isinstance(theirs, dict):
        for key, value in theirs.items():
            # A GramSchmidt exists only if the work was finished.
            if not (isinstance(ours, reducta.GramSchmidt) and key in ("rank", "certified")):
                assert_same(ours[key] if isinstance(ours, dict) else getattr(ours, key), value, f"{path}.{key}")
    elif isinstance(theirs, list):
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            assert_same(*pair, f"{path}[{index}]")
    elif type(ours) in (int, Fraction, Decimal) and isinstance(theirs, str):
        assert Fraction(ours) == Fraction(theirs), path
    elif isinstance(ours, Decimal):
        assert float(ours) == theirs, path
    else:
        assert ours == theirs, path


@pytest.mark.parametrize(("line", "matrix", "call"), CASES, ids=[case[0] for case in CASES])
def test_the_result_has_the_json_of_the_command(shell, line, matrix, call):
    text = "" if matrix is None else json.dumps([[str(entry) for entry in row] for row in matrix])
    ran = shell(f"set -f; reducta {line} --json", text)
    result = call(matrix)
    assert ran.returncode == (0 if result else 1), ran.stderr
    assert_same(result, json.loads(ran.stdout), "result")
    assert pickle.loads(pickle.dumps(result)) == result
    assert repr(result).startswith(f"{type(result).__name__}(") and len(repr(result)) < 3000


def jobs_of(helps):
    jobs = [words for words in helps if words and words[0] not in ("fplll", "flatter", "completions", "man", "gen")]
    return [words for words in jobs if words not in (("zeta",), ("curve",))]


def function_of(words):
    return functools.reduce(getattr, (word.replace("-", "_") for word in words), reducta)


def test_each_command_and_flag_has_its_function_and_keyword(helps):
    of_terminals = {"file", "format", "plot", "transform_output", "output_dir", "coordinates"}
    assert len(jobs_of(helps)) >= 26
    for words in jobs_of(helps):
        parameters = inspect.signature(function_of(words)).parameters
        own_flags = helps[words].partition("\nOptions:")[2].partition("Options of every command")[0]
        for flag, description in re.findall(r"^ +(?:-\w, )?--([\w-]+)(.*(?:\n(?! +-\S).*)*)", own_flags, re.M):
            name = flag.replace("-", "_")
            if name in of_terminals | {"help"}:
                continue
            default = parameters[name].default
            stated = re.search(r"\[default: (\S+)\]", description)
            assert default is None or stated is None or str(default) == stated[1], (words, flag)
        assert {"time_limit", "threads"} <= parameters.keys()


def test_each_keyword_is_a_parameter_of_its_job(helps):
    """`run` passes over a local that the job does not know, so a misspelt keyword would be ignored."""
    of_every_job = {"time_limit", "threads", "simd", "executor", "pieces"}
    for words in jobs_of(helps):
        keywords = inspect.signature(function_of(words)).parameters.keys() - of_every_job
        # A function cannot be a plain argument, so it takes a way of its own.
        keywords -= {"where"}
        assert keywords <= {name for name, *_ in native.parameters(" ".join(words))}, words
