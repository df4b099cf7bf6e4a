"""Sage's objects. It takes over signals when it is imported, so it runs in a process of its own."""

import subprocess
import sys

SCRIPT = """
from fractions import Fraction
import pytest
from sage.all__sagemath_modules import GF, QQ, RR, ZZ, RealField, Zmod, matrix, vector
import reducta

plane, reduced = [[201, 37], [1648, 297]], [[1, 32], [40, 1]]
for rows in (matrix(ZZ, plane), matrix(QQ, plane, sparse=True), matrix(RR, plane), matrix(ZZ, plane).rows()):
    assert reducta.lll(rows, RR(0.99), QQ(51) / 100, threads=ZZ(1), time_limit=RR(60)).basis == reduced
assert matrix(ZZ, reducta.lll(matrix(ZZ, plane)).basis) == matrix(ZZ, reduced)
assert reducta.lll(matrix(ZZ, plane) / 2).basis[0] == [Fraction(1, 2), 16]
assert reducta.lll(matrix(ZZ, [[-(7**20000)]])).basis == [[-(7**20000)]]
assert reducta.cvp(matrix(ZZ, plane), vector(QQ, [40, QQ(61) / 2])).vector == [41, 33]
for residues in (matrix(GF(7), plane), [[Zmod(8)(3)]]):
    with pytest.raises(reducta.InputTypeError, match="residues"):
        reducta.lll(residues)

def factors(f, *field):
    return [each.polynomial for each in reducta.factor(f, *field).factors]

z = QQ["z"].gen()
assert factors(z**2 / 4 - 1) == ["z - 2", "z + 2"]
assert factors(GF(5)["z"](z**2 + 1)) == factors(z**2 + 1, GF(5)) == ["z + 2", "z + 3"]
nine = GF(9, "b", modulus=[1, 0, 1])
found = reducta.factor(nine["z"].gen() ** 2 + nine.gen() * nine["z"].gen())
assert (found.modulus, [each.polynomial for each in found.factors]) == ("a^2 + 1", ["z", "z + a"])
other = GF(9, "b", modulus=[2, 1, 1])["t"].gen()
for call, message in (
    (lambda: reducta.factor("x", nine, modulus="a^2 + 1"), "own modulus"),
    (lambda: reducta.factor("x", Zmod(9)), "not a field"),
    (lambda: reducta.factor(Zmod(9)["z"]([3, 1])), "not a field"),
    (lambda: reducta.factor(QQ.extension(z**2 + 1, "i")["w"]([1, 0, 1])), "only Q and finite"),
    (lambda: reducta.factor(RR["z"]([1 / 9, 1])), "floats"),
    (lambda: reducta.curve.evaluate("y^2 = t", nine, function=other, at="infinity"), "its own"),
):
    with pytest.raises(reducta.InputError, match=message):
        call()
assert reducta.small_roots(Zmod(10403)["x"]([-49, 0, 1]), ZZ(10403), 9).roots == [-7, 7]

t = GF(7)["t"].gen()
lattice = reducta.poly_reduce(matrix([[t**2, t], [t**3, t**2 + 8]]))
assert (lattice.field, lattice.minima) == ("F_7", [0, 2])
x, y = GF(5)["x, y"].gens()
assert reducta.curve.info(y**2 - x**5 - 1).genus == 0
assert reducta.minpoly(RealField(200)(2).sqrt() + 1).coefficients == [-1, -2, 1]
"""


def test_sage():
    ran = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, timeout=300)
    assert ran.returncode == 0, ran.stderr
