"""What the functions take, and what they refuse."""

import array
import io
import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from functools import partial

import flint
import fpylll
import gmpy2
import mpmath
import numpy as np
import pytest
import sympy

import reducta
from reducta import InputError, InputTypeError, ReadError, ReductaWarning

PLANE = [[201, 37], [1648, 297]]
REDUCED = [[1, 32], [40, 1]]
HALVED = [[Fraction(x, 2) for x in row] for row in PLANE]


@pytest.mark.parametrize(
    "make",
    [
        lambda m: tuple(map(tuple, m)),
        lambda m: (iter(row) for row in m),
        lambda m: [[str(x) for x in row] for row in m],
        lambda m: [[Decimal(x) for x in row] for row in m],
        lambda m: [[gmpy2.mpz(x) for x in row] for row in m],
        lambda m: [[mpmath.mpf(x) for x in row] for row in m],
        lambda m: [[np.int16(x) for x in row] for row in m],
        lambda m: [np.array(row) for row in m],
        lambda m: [sympy.Matrix(row) for row in m],
        lambda m: list(fpylll.IntegerMatrix.from_matrix(m)),
        *[partial(np.array, dtype=kind) for kind in ("int16", "uint64", "object", "f4", "f8", "longdouble")],
        np.asfortranarray,
        sympy.Matrix,
        lambda m: sympy.Matrix(m).to_DM(),
        lambda m: sympy.Matrix(m).evalf(),
        flint.fmpz_mat,
        flint.fmpq_mat,
        fpylll.IntegerMatrix.from_matrix,
        str,
        lambda m: str(m).encode("utf-16"),
    ],
)
def test_a_matrix_of_integers(make):
    basis = reducta.lll(make(PLANE)).basis
    assert basis == REDUCED
    assert type(basis) is list and all(type(row) is list and all(type(x) is int for x in row) for row in basis)


@pytest.mark.parametrize(
    "matrix",
    [
        HALVED,
        np.array(HALVED),
        sympy.Matrix(PLANE) / 2,
        flint.fmpq_mat(PLANE) / 2,
        [[gmpy2.mpq(x, 2) for x in row] for row in PLANE],
        [["100.5", "37/2"], [824, Decimal("148.5")]],
    ],
)
def test_a_matrix_of_fractions(matrix):
    assert reducta.lll(matrix).basis == [[Fraction(1, 2), 16], [20, Fraction(1, 2)]]


def test_files_and_results_are_matrices(tmp_path):
    (tmp_path / "basis.csv").write_text(reducta.format_matrix(PLANE, "csv"))
    assert reducta.check(reducta.lll(tmp_path / "basis.csv"), against=PLANE)
    assert reducta.svp(reducta.lll([[14, 32], [32, 77]], gram=True)).squared_norm == 5
    with pytest.raises(FileNotFoundError):
        reducta.lll(tmp_path / "missing")


def test_a_result_keeps_its_meaning():
    for result in (reducta.lll(PLANE, columns=True), reducta.gso(PLANE, columns=True)):
        with pytest.raises(InputError, match="give columns=True"):
            reducta.svp(result)
        assert reducta.check(result, against=PLANE, columns=True).same_lattice
        assert reducta.read_matrix(result) == result.basis
    assert "columns=True" in repr(reducta.gen("uniform", 2, columns=True))
    with pytest.warns(ReductaWarning, match="gram=True"):
        assert reducta.read_matrix('{"gram": [[2]]}') == [[2]]
    with pytest.raises(InputTypeError, match="not Code"):
        reducta.lll(reducta.curve.code("y^2 = t^3 + 1", 7, divisor="2*infinity"))
    with pytest.raises(InputTypeError, match="not Factor"):
        reducta.factor(reducta.factor("x^2 - 1", 7).factors[0])
    assert reducta.factor(reducta.minpoly("sqrt(2)")).factors[0].polynomial == "x^2 - 2"


def test_a_point_is_a_pair_a_complex_number_or_a_zero():
    expected = reducta.zeta.eval(5, (2, 3))
    for point in (2 + 3j, np.complex64(2 + 3j), np.array([2, 3]), mpmath.mpc(2, 3), 2 + 3 * sympy.I):
        assert reducta.zeta.eval(5, point) == expected
    assert reducta.zeta.eval(2, 2).re == Decimal("1.25")
    zero = reducta.zeta.zeros(5, im=(10**21, 10**21 + 9)).zeros[0]
    assert abs(complex(reducta.zeta.eval(5, zero))) < 1e-15


def test_a_height_that_may_be_rounded_draws_a_warning():
    assert reducta.zeta.eval(5, (2, 1.5e60)) == reducta.zeta.eval(5, (2, 15 * 10**59))
    with pytest.warns(ReductaWarning, match=r"at\[1\] is a float too large"):
        reducta.zeta.eval(5, (2, 2.0**70))
    for height in (1e60, Decimal(10**40)):
        with pytest.warns(ReductaWarning, match="ends of im are equal"):
            reducta.zeta.zeros(5, im=(height - 9, height + 9))


def test_the_input_is_left_as_it_was():
    rows, array = [row[:] for row in PLANE], np.array(PLANE)
    assert reducta.lll(rows) == reducta.lll(array)
    assert rows == array.tolist() == PLANE


def test_integers_cross_whole_at_every_length():
    generator = random.Random(1)
    edges = [sign * 2**k + d for k in (0, 62, 63, 64, 127, 128, 191, 192) for d in (-1, 0, 1) for sign in (1, -1)]
    row = edges + [generator.getrandbits(bits) * (-1) ** bits for bits in (*range(300), 4_000_001)]
    assert reducta.read_matrix([row]) == [row]
    assert reducta.format_matrix([edges], "python") == f"[{edges}]\n"
    fractions = [Fraction(x, 3**200) for x in edges]
    assert reducta.read_matrix([fractions]) == [fractions]


def test_integers_too_long_for_str_work_everywhere():
    huge = 7**20_000
    reduction = reducta.lll([[huge, 0], [3 * huge, -huge]])
    assert reduction.basis == [[huge, 0], [0, -huge]]
    assert repr(reduction) == "Reduction(basis=[[<56148 bits>, 0], [0, -<56148 bits>]], rank=2, certified=True)"
    assert pickle.loads(pickle.dumps(reduction)) == reduction
    assert reducta.euclid(6 * huge, 4 * huge).gcd == 2 * huge
    assert reducta.factor(flint.fmpz_poly([-huge, 1]) ** 2).factors[0].coefficients == [-huge, 1]
    assert reducta.factor([huge, "1"]).factors[0].coefficients == [huge, 1]
    assert reducta.poly_reduce([[huge, "t"]]).minima == [1]
    assert reducta.relation([huge, 2 * huge]).relation == [2, -1]
    x = sympy.Symbol("x")
    assert reducta.factor(x**2 / huge - x).factors[0].coefficients == [-huge, 1]
    assert reducta.factor([sympy.Integer(huge), 1]).factors[0].coefficients == [huge, 1]
    assert reducta.poly_reduce(sympy.Matrix([[huge, huge * x]])).minima == [1]
    assert reducta.relation([huge * sympy.pi, -2 * huge * sympy.pi]).relation == [2, 1]
    orthogonal = reducta.gso([[huge, 1], [1, 2]])
    assert pickle.loads(pickle.dumps(orthogonal)) == orthogonal
    with pytest.raises(InputError, match="<56148 bits>"):
        reducta.lll(PLANE, threads=huge)


def test_a_float_that_may_be_rounded_draws_a_warning_at_the_call():
    with pytest.warns(ReductaWarning, match=r"rows\[0\]\[1\] is a float too large") as caught:
        assert reducta.lll(np.array([[1, 2.0**70]])).basis == [[1, 2**70]]
    assert caught[0].filename == __file__
    for rows in ([[float(2**53 + 1)]], np.array([[2**24 + 1]], "f4")):
        with pytest.warns(ReductaWarning, match="too large"):
            reducta.lll(rows)
    with pytest.warns(ReductaWarning, match=r"target\[0\] is a float too large"):
        reducta.cvp([[3]], [2.0**60])
    with pytest.warns(ReductaWarning, match="PARI"):
        assert reducta.read_matrix("[1,2;3,4]") == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("rows", "error", "message"),
    [
        ([[1, 2], [3]], InputError, "row 2 has length 1"),
        ("data/basis.txt", InputError, r"pathlib.Path\('data/basis.txt'\)"),
        (io.StringIO("[[1]]"), InputTypeError, "an open file"),
        (np.array([[math.nan]]), InputError, "not finite"),
        ([[mpmath.inf]], InputError, "not finite"),
        ([[Decimal("NaN")]], ReadError, r"rows\[0\]\[0\]"),
        (None, InputTypeError, "not None"),
        ([1, 2], InputTypeError, r"rows\[0\] must be a list"),
        (np.arange(3), InputTypeError, r"rows\[0\] must be a list"),
        (np.zeros((2, 2, 2)), InputTypeError, "must be a number, not list"),
        (["12", "34"], InputTypeError, "not str"),
        ([{1, 2}], InputTypeError, "not set"),
        ({0: [1]}, InputTypeError, "not dict"),
        ([[1j]], InputTypeError, "not complex"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), InputTypeError, "not None"),
        (sympy.Matrix([[sympy.Symbol("x")]]), reducta.ReadError, "unknown name `x`"),
        (flint.nmod_mat([[1]], 7), InputTypeError, "residues"),
        ([range(10**18)], InputError, "above the limit"),
        (np.broadcast_to(np.int8(1), (10**5, 10**5)), InputError, "rows is above the limit"),
        ([np.broadcast_to(np.int8(1), 10**10)], InputError, r"rows\[0\] is above the limit"),
        (np.empty((10**10, 0)), InputError, "above the limit"),
        (sympy.SparseMatrix(10**5, 10**5, {}), InputError, "above the limit"),
        ([[1 << 100_000_001]], InputError, "100000002 bits is above the limit"),
        ([[Fraction(1, 1 << 100_000_001)]], InputError, "above the limit"),
        ("[[1 2] [3 x]]", ReadError, "line 1, column 11"),
    ],
)
def test_a_bad_matrix_is_named(rows, error, message):
    with pytest.raises(error, match=message) as caught:
        reducta.lll(rows)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (error, str(caught.value))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reducta.lll(PLANE, 1), "delta is 1"),
        (lambda: reducta.inspect([[1], [1]]), r"`lll\(..., drop_zero_rows=True\)` finds"),
        (lambda: reducta.gauss([[1]]), 'use `lll` for any rank, with `method="textbook", trace=True`'),
        (lambda: reducta.lll(PLANE, math.nan), "not finite"),
        (lambda: reducta.lll(PLANE, method="quick"), "method is 'quick'"),
        (lambda: reducta.lll(PLANE, trace=True), "no steps"),
        (lambda: reducta.lll(PLANE, eta=0.6, method="textbook"), "eta = 1/2"),
        (lambda: reducta.lll(PLANE, threads=0), "from 1 to 1024"),
        (lambda: reducta.lll(PLANE, time_limit=-1), "negative"),
        (lambda: reducta.lll(PLANE, time_limit=math.nan), "negative"),
        (lambda: reducta.lll(PLANE, time_limit="1"), "seconds"),
        (lambda: reducta.lll(PLANE, time_limit=1j), "seconds"),
        (lambda: reducta.lll(PLANE, simd="mmx"), "portable"),
        (lambda: reducta.lll(PLANE, gram=True), "symmetric"),
        (lambda: reducta.bkz(PLANE, 10, hkz=True), "only one of"),
        (lambda: reducta.bkz(PLANE, -1), "block is -1"),
        (lambda: reducta.svp([]), "rank 0"),
        (lambda: reducta.cvp(PLANE, [1]), "target has 1"),
        (lambda: reducta.gauss([[1, 2]]), "takes 2 rows"),
        (lambda: reducta.gauss(PLANE, variant="plain", t=2), "only the weak"),
        (lambda: reducta.check(reducta.lll([[1]], gram=True), against=[[1]]), "give gram=True if both"),
        (lambda: reducta.euclid(1e30, 7), "too large to be exact"),
        (lambda: reducta.gen("qary", 4), "either q or prime_bits"),
        (lambda: reducta.gen("knapsack", 4, q=7), "takes each of"),
        (lambda: reducta.gen("uniform", 10**6), "must be from"),
        (lambda: reducta.lll([[1 << 99_999_999] * 100] * 100), "limit of 2000000000 bytes"),
        (lambda: reducta.cvp(PLANE, [Fraction(1, 1 << 99_999_999)] * 1000), "target is above the limit"),
        (lambda: reducta.relation([1 << 99_999_999] * 400), "limit of 2000000000 bytes"),
        (lambda: reducta.factor([1 << 99_999_999] * 1000), "limit of 2000000000 bytes"),
        (lambda: reducta.factor(np.broadcast_to(1, 10**8)), "degree of polynomial is above the limit"),
        (lambda: reducta.poly_reduce([[1] * 10**5] * 10**5), "limit of 100000000 entries"),
        (lambda: reducta.poly_reduce([[1 << 99_999_999] * 100] * 100), "limit of 2000000000 bytes"),
        (lambda: reducta.factor([]), "zero"),
        (lambda: reducta.factor([2**100_000, *[0] * 100_000, 1]), "above the limit"),
        (lambda: reducta.factor("x", 6), "6 elements"),
        (lambda: reducta.factor([1, 0.5]), "must be an integer"),
        (lambda: reducta.factor(sympy.Symbol("x") ** 2 - 1 / 9), "must be an integer"),
        (lambda: reducta.factor(sympy.ring("x", sympy.GF(7))[1] + 1, 5), "its own F_7"),
        (lambda: reducta.curve.places("y^2 = x", 5, above=flint.nmod_poly([1, 1], 7)), "its own F_7"),
        (lambda: reducta.lll(PLANE, np.array(1.5)), "delta is 3/2"),
        (lambda: reducta.factor(np.poly1d([1, 2])), "not poly1d"),
        (lambda: reducta.factor(flint.nmod_poly([1, 1], 7), 5), "its own F_7"),
        (lambda: reducta.factor(flint.nmod_poly([2, 0, 1], 4)), "modulo 4, which are not a field"),
        (lambda: reducta.factor(flint.nmod_poly([2, 0, 1], 4), 4), "modulo 4, which are not a field"),
        (lambda: reducta.factor(flint.fmpz_mod_poly_ctx(6)([2, 1])), "modulo 6, which are not a field"),
        (lambda: reducta.poly_reduce(flint.nmod_mat([[3]], 9)), "modulo 9, which are not a field"),
        (lambda: reducta.curve.info(sympy.Poly("y**2 - x**3 - 7", modulus=25)), "not a field"),
        (lambda: reducta.factor(sympy.Poly("x**2 + 1", gaussian=True)), "lies over QQ_I"),
        (lambda: reducta.factor(sympy.Poly("x**2 - 2", extension=sympy.sqrt(2))), "lies over QQ<sqrt"),
        (lambda: reducta.factor("x", sympy.GF(5)), "a prime power or a field of Sage"),
        (lambda: reducta.curve.info("y^2 + u"), "has `u`; name others in `variables`"),
        (lambda: reducta.factor("x", modulus=5), "give a prime as the field"),
        (lambda: reducta.poly_reduce([[[1, 0, 1]]]), "must be a text"),
        (lambda: reducta.zeta.eval(5, "2+3j"), "a complex number or a pair"),
        (lambda: reducta.small_roots(flint.nmod_poly([1, 1], 35), 77, 2), "ring other"),
        (lambda: reducta.relation(["pi", "tau"]), r"numbers\[1\]"),
        (lambda: reducta.poly_reduce([["1, t"]]), "line 1"),
        (lambda: reducta.poly_reduce([['1", "t']]), "line 1"),
        (lambda: reducta.poly_reduce(""), "no matrix"),
        (lambda: reducta.curve.info("y^2 - t^2"), "reducible"),
        (lambda: reducta.curve.riemann_roch("y^2 - t", divisor="2*"), "divisor, line 1"),
        (lambda: reducta.zeta.zeros(5, im=(2, 1)), "inverted"),
        (lambda: reducta.zeta.eval(5, [1, 2, 3]), "2 numbers"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_polynomials_bring_their_variable_and_field():
    z = sympy.Symbol("z")

    def factors(f, **options):
        return [each.polynomial for each in reducta.factor(f, **options).factors]

    assert factors(z**2 - 1) == factors(sympy.Poly(z**2 - 1)) == ["z - 1", "z + 1"]
    assert factors(sympy.Poly(z**2 + 1, modulus=5)) == ["z + 2", "z + 3"]
    assert factors(flint.nmod_poly([1, 0, 1], 5)) == factors(np.array([1, 0, 1]), field=5) == ["x + 2", "x + 3"]
    assert factors(flint.fmpq_poly([1, 0, -4], 3)) == ["2*x - 1", "2*x + 1"]
    assert factors(flint.nmod_poly([1, 1, 1], 2), field=4) == ["x + a", "x + a + 1"]
    assert factors(["a", 1], field=4) == ["x + a"]
    assert reducta.poly_reduce(sympy.Matrix([[z**2, z], [z**3, z**2 + 1]])).minima == [0, 2]
    t, y = sympy.symbols("t y")
    assert reducta.curve.info(sympy.Eq(y**2, t**5 + 1)).genus == 2


def test_a_real_number_is_worth_its_precision():
    with mpmath.workdps(60), flint.ctx.workdps(60), gmpy2.context(precision=200):
        exact = sympy.cbrt(2) + sympy.sqrt(3)
        sharp = [mpmath.cbrt(2) + mpmath.sqrt(3), flint.arb(2).root(3) + flint.arb(3).sqrt(), exact, exact.evalf(60)]
        for x in (*sharp, gmpy2.cbrt(2) + gmpy2.sqrt(3)):
            assert reducta.minpoly(x, 6).coefficients == [-23, -36, 27, -4, -9, 0, 1], type(x)
    assert reducta.relation([math.log(2), math.log(3), math.log(12)]).relation == [2, 1, -1]
    assert reducta.relation(np.log(np.array([2, 3, 12], "f4"))).lower_bound <= 2
    # These are used at another precision than they were made with.
    short = mpmath.sqrt(2)
    with mpmath.workdps(60):
        assert reducta.minpoly(short, 2).polynomial == "x^2 - 2"
    assert reducta.minpoly(sharp[0], 6).degree == 6
    assert reducta.relation([0.5, 1]).proved is False
    # A float is a fraction, but not one whose denominator means anything.
    assert not reducta.relation([math.pi, 1])
    assert reducta.relation([np.float32(math.pi), 1]).lower_bound < reducta.relation([math.pi, 1]).lower_bound


def test_the_floats_of_any_array_keep_their_precision():
    class Tensor:
        dtype = "torch.float32"

        def tolist(self):
            return singles.tolist()

    singles = array.array("f", [math.log(2), math.log(3), math.log(6)])
    for numbers in (singles, memoryview(singles), np.array(singles, ">f4"), Tensor()):
        assert reducta.relation(numbers).relation == [1, 1, -1]
    with pytest.warns(ReductaWarning, match="too large to hold every integer"):
        reducta.lll([array.array("f", [2**24 + 1])])


def test_a_variable_that_looks_like_a_product_draws_a_warning():
    with pytest.warns(ReductaWarning, match="`xy` is read as one variable"):
        reducta.factor("xy^2 - 1")


@pytest.mark.parametrize("made_with", [15, 50, 300])
def test_a_number_gains_no_digits_when_the_precision_is_raised(made_with):
    with mpmath.workdps(made_with):
        roots = {p: mpmath.sqrt(p) for p in (2, 3, 5, 7, 11)}
        huge = [mpmath.ldexp(mpmath.log(k), 2000) for k in (2, 3, 6)]
    for more in (0, 1, 2, 5, 10, 12, 100):
        with mpmath.workdps(made_with + more):
            assert all(reducta.minpoly(root, 2).coefficients == [-p, 0, 1] for p, root in roots.items())
            assert reducta.relation(huge).relation == [1, 1, -1]


def test_a_float_in_an_expression_keeps_its_digits_and_a_short_decimal_is_explained():
    assert reducta.relation([0.5 * sympy.pi, sympy.pi]).relation == [2, -1]
    assert reducta.minpoly(sympy.sqrt(2) + sympy.Float("0.5", 50), 2).coefficients == [-7, -4, 4]
    with pytest.warns(ReductaWarning, match="0.5 is worth only its digits"):
        assert not reducta.minpoly("2^0.5")


def test_a_near_miss_names_its_beta():
    p, q = 2**61 - 1, 2**89 - 1
    with pytest.warns(ReductaWarning, match="beta=0.4066 admits"):
        assert not reducta.small_roots([p - 5, 1], p * q, 2**10, 0.5)
    assert reducta.small_roots([p - 5, 1], p * q, 2**10, 0.4066).roots == [5]


def test_places_and_divisors_make_divisors():
    hermitian = ("y^2 + y = t^3", 4)
    places = reducta.curve.places(*hermitian).places
    divisor = reducta.curve.divisor(*hermitian, divisor=[places[0], places[0], "-infinity"])
    assert [term.coefficient for term in divisor.places] == [2, -1]
    assert reducta.curve.divisor(*hermitian, divisor=divisor.places) == divisor
    assert reducta.curve.divisor(*hermitian, divisor={places[0]: 2, "infinity": -1}) == divisor
    assert len(reducta.curve.evaluate(*hermitian, function="t", at=reducta.curve.places(*hermitian)).places) == 9
    forth, back = (reducta.curve.code(*hermitian, divisor="3*infinity", at=at) for at in (places[:4], places[3::-1]))
    assert back.places == places[3::-1] and back.matrix == [row[::-1] for row in forth.matrix]
    values = reducta.curve.evaluate(*hermitian, function="t", at=[places[2], places[0], places[2]])
    assert [value.name for value in values.places] == [places[2].name, places[0].name]
