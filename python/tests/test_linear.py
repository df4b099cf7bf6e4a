"""Integer linear algebra against python-flint, and what only Python has."""

import itertools
import random
import time
from fractions import Fraction

import flint
import numpy
import pytest

import reducta

SHAPES = [(1, 1, 1), (5, 5, 5), (9, 4, 4), (4, 9, 4), (12, 12, 7), (40, 40, 40), (45, 30, 30), (30, 45, 22)]
each_matrix = pytest.mark.parametrize(("shape", "bits"), list(itertools.product(SHAPES, [2, 70])), ids=str)


def matrix(shape, bits):
    """A product with that rank at most, so its invariant factors are not all 1."""
    source, (nrows, ncols, rank) = random.Random(f"{shape}{bits}"), shape
    left = flint.fmpz_mat(nrows, rank, [source.randint(-(2**bits), 2**bits) for _ in range(nrows * rank)])
    return left * flint.fmpz_mat(rank, ncols, [source.choice([-6, -2, 0, 2, 3]) for _ in range(rank * ncols)])


def nonzero_rows(form):
    return [[int(x) for x in row] for row in form.tolist() if any(row)]


def hermite(rows):
    return nonzero_rows(flint.fmpz_mat(rows).hnf()) if rows else []


@each_matrix
def test_hnf(shape, bits):
    a = matrix(shape, bits)
    found = reducta.hnf(a, transform=True)
    transform = flint.fmpz_mat(found.transform)
    assert (found.basis, found.rank) == (nonzero_rows(a.hnf()), a.rank())
    assert transform * a == a.hnf() and abs(transform.det()) == 1
    by_columns = reducta.hnf(a.transpose(), columns=True, transform=True)
    assert a.transpose() * flint.fmpz_mat(by_columns.transform) == a.hnf().transpose()


@pytest.mark.parametrize("shape", SHAPES[:5], ids=str)
@pytest.mark.parametrize("columns", [False, True])
def test_snf(shape, columns):
    a = matrix(shape, 9)
    found = reducta.snf(a, transform=True, columns=columns)
    left, right = flint.fmpz_mat(found.left), flint.fmpz_mat(found.right)
    assert found.divisors == [x for x in a.snf().entries() if x] == reducta.snf(a).divisors
    assert left * a * right == a.snf() and abs(left.det() * right.det()) == 1


@each_matrix
def test_kernel_and_solve(shape, bits):
    a = matrix(shape, bits)
    found = reducta.kernel(a)
    assert found.rank == a.nrows() - a.rank()
    if found.rank:
        # Of that rank, in the kernel and saturated, it is the whole kernel.
        basis = flint.fmpz_mat(found.basis)
        assert (basis * a).is_zero() and reducta.check(found)
        assert hermite(basis.transpose().tolist()) == numpy.identity(found.rank, int).tolist()
    rhs = flint.fmpz_mat([list(range(a.nrows()))]) * a
    assert flint.fmpz_mat([reducta.solve(a, rhs).solution]) * a == rhs
    assert not reducta.solve(a * 2, [1] * a.ncols())


@pytest.mark.parametrize("p", [2, 3329, 2**89 - 1])
def test_a_kernel_modulo_a_prime_has_the_index_that_the_rank_gives(p):
    a = matrix((20, 12, 9), 8)
    basis = flint.fmpz_mat(reducta.kernel(a, p).basis)
    assert not any(x % p for x in (basis * a).entries())
    assert abs(basis.det()) == p ** flint.fmpz_mod_mat(a, flint.fmpz_mod_ctx(p)).rank()


def test_dual_saturation_and_intersection():
    a, b = matrix((8, 8, 8), 5), matrix((8, 8, 8), 6)
    scale = abs(a.det() * b.det())

    def scaled(rows):
        return [[int(x * int(scale)) for x in row] for row in rows]

    inverses = [(x.inv() * scale).transpose().numer_denom()[0].tolist() for x in (a, b)]
    assert hermite(scaled(reducta.dual(a).basis)) == hermite(inverses[0])
    # The dual of an intersection is the sum of the duals.
    assert hermite(scaled(reducta.dual(reducta.intersect(a, b)).basis)) == hermite(inverses[0] + inverses[1])
    primitive = [[1, 0, 5, 7], [0, 1, -3, 2]]
    assert hermite(reducta.saturate(matrix((3, 2, 2), 20) * flint.fmpz_mat(primitive)).basis) == primitive


def test_fractions_are_exact():
    rows = [[Fraction(1, 2), 0], [Fraction(1, 3), Fraction(1, 3)]]
    assert reducta.hnf(rows).basis == [[Fraction(1, 6), Fraction(2, 3)], [0, 1]]
    assert reducta.snf(rows).divisors == [Fraction(1, 6), 1]
    assert reducta.solve(rows, [Fraction(5, 6), Fraction(1, 3)]).solution == [1, 1]
    assert reducta.theta(rows, Fraction(1, 7)).counts == [{"squared_norm": Fraction(5, 36), "count": 2}]
    with pytest.raises(reducta.InputError, match="must be an integer"):
        reducta.kernel(rows, 5)


def test_a_predicate_is_asked_once_about_each_solution():
    asked = []

    def is_rising(x):
        asked.append(tuple(x))
        return x == sorted(x)

    expected = [x for x in itertools.product(range(13), repeat=4) if sum(x) == 12]
    found = reducta.solve([[1]] * 4, 12, lower=0, all=True, where=is_rising)
    assert sorted(asked) == expected and found.complete
    assert sorted(found.solutions) == [list(x) for x in expected if list(x) == sorted(x)]
    some = reducta.solve(
        numpy.ones((1, 4), int), [12], 99, columns=True, lower=0, upper=[12] * 4, limit=3, where=is_rising
    )
    assert some.count == 3 and not some.complete and all(x in found.solutions for x in some.solutions)


def test_an_exception_of_a_predicate_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        reducta.solve([[1]] * 9, 10**6, lower=0, where=lambda x: 1 // 0)
    with pytest.raises(TypeError, match="where must be a function"):
        reducta.solve([[1]], 1, where=3)


def test_a_search_that_is_stopped_claims_nothing():
    start = time.monotonic()
    with pytest.warns(reducta.UnfinishedWarning):
        found = reducta.solve([[1]] * 9, 10**6, lower=0, where=lambda x: False, time_limit=0.2)
    assert (found.solutions, found.complete) == ([], False) and time.monotonic() - start < 60


def test_a_named_lattice_is_taken_as_a_gram_matrix():
    assert reducta.automorphisms(reducta.gen("e", 8)).order == 696_729_600
    assert reducta.isometric(reducta.gen("d", 3), reducta.gen("a", rank=3))
    assert reducta.isometric(reducta.dual(reducta.gen("leech")), reducta.gen("leech"))
    with pytest.raises(reducta.InputError, match="needs the vectors"):
        reducta.hnf(reducta.gen("a", 2))
    with pytest.raises(reducta.InputError, match="takes no sizes"):
        reducta.gen("leech", 24)
