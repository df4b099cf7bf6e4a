"""Reprs, plots, pickles and types."""

import base64
import dataclasses
import pickle
import sys
import typing
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest

import reducta
from reducta import curve, zeta

# These were made by version 0.1.0, and must load in every later one.
STORED = """
gASVYQIAAAAAAABdlCiMB3JlZHVjdGGUjAlSZWR1Y3Rpb26Uk5QpgZR9lCiMBm1hdHJpeJRdlChdlChLAUsgZV2UKEsoSwFlZYwHaXNfZ3JhbZSJjARy
YW5rlEsCjAljZXJ0aWZpZWSUiIwJdHJhbnNmb3JtlF2UKF2UKEspSvv///9lXZQoSvj///9LAWVljAVzd2Fwc5ROjApzd2FwX2JvdW5klE6MBXN0ZXBz
lE51YowMcmVkdWN0YS56ZXRhlIwFWmVyb3OUk5QpgZR9lCiMBXplcm9zlF2UaBSMBFplcm+Uk5QpgZR9lCiMAnJllIwHZGVjaW1hbJSMB0RlY2ltYWyU
k5SMBTAuMDAwlIWUUpSMAmltlGgijAU0LjUzMpSFlFKUjAZyYWRpdXOUaCKMBTAuMDAxlIWUUpSMC29uX2JvdW5kYXJ5lIl1YmGMCGNvbXBsZXRllIiM
AW6USwJoH12UKEr+////SwJlaCZdlChLAEsFZXViaAGMDUZhY3Rvcml6YXRpb26Uk5QpgZR9lCiMBHVuaXSUjAlmcmFjdGlvbnOUjAhGcmFjdGlvbpST
lEsBSwKGlFKUjAdmYWN0b3JzlF2UaAGMBkZhY3RvcpSTlCmBlH2UKIwKcG9seW5vbWlhbJSMAXiUjAxtdWx0aXBsaWNpdHmUSwKMDGNvZWZmaWNpZW50
c5RdlChLAEsBZXViYYwFZmllbGSUjAFRlIwHbW9kdWx1c5ROaBNOdWJoAYwJUmVhZEVycm9ylJOUjANiYWSUSwNLBIeUUpR9lCiMBGxpbmWUSwOMBmNv
bHVtbpRLBHViZS4=
"""


def test_stored_results_load():
    reduction, zeros, factorization, error = pickle.loads(base64.b64decode(STORED))
    assert reduction == reducta.lll([[201, 37], [1648, 297]], transform=True)
    assert zeros == zeta.zeros(2, im=(0, 5), digits=3)
    assert factorization == reducta.factor("x^2/2")
    assert (type(error), error.line, error.column) == (reducta.ReadError, 3, 4)


def test_classes_have_the_names_under_which_they_are_exported():
    for module in (reducta, zeta, curve):
        classes = [getattr(module, name) for name in module.__all__ if name[0].isupper()]
        assert {cls.__module__ for cls in classes} == {module.__name__}
        for cls in filter(dataclasses.is_dataclass, classes):
            assert list(typing.get_type_hints(cls)) == [field.name for field in dataclasses.fields(cls)]
    assert typing.get_type_hints(reducta.Factorization)["factors"] == list[reducta.Factor]


def test_results_are_frozen_and_say_where_their_matrix_is():
    reduction = reducta.lll([[2]], gram=True)
    assert repr(reduction) == "Reduction(gram=[[2]], rank=1, certified=True)"
    with pytest.raises(AttributeError, match="in `gram`"):
        _ = reduction.basis
    with pytest.raises(dataclasses.FrozenInstanceError):
        reduction.certified = False


def test_a_users_subclass_does_not_take_the_place_of_a_result():
    class Bezout(reducta.Bezout):
        pass

    assert type(reducta.euclid(4, 6)) is reducta.Bezout


def test_a_large_result_prints_briefly():
    lines = repr(reducta.lll([[int(i == j) for j in range(200)] for i in range(200)])).splitlines()
    assert lines[:2] == ["Reduction(", "    basis=[[1, 0, 0, 0, <194 more>, 0, 0],"]
    assert len(lines) == 11


@pytest.mark.parametrize(
    ("line", "plot"),
    [
        ("gauss", lambda rows: reducta.gauss(rows).plot()),
        ("gauss --t 1.5 --columns", lambda rows: reducta.gauss(rows, t=1.5, columns=True).plot()),
        ("inspect --reduce", lambda rows: reducta.inspect(rows, name="standard input", reduce=True).plot()),
        ("zeta zeros 10 --im=1e30:10^30+50", lambda _: zeta.zeros(10, im=(1e30, 10**30 + 50)).plot()),
        ("zeta chain 23 --start 1.01,8502832.4", lambda _: zeta.chain(23, (1.01, 8502832.4)).plot()),
    ],
)
def test_a_notebook_shows_the_plot_of_the_command(shell, tmp_path, line, plot):
    rows = [[201, 37], [1648, 297]]
    shell(f"reducta {line} --plot theirs.svg", str(rows), cwd=tmp_path).check_returncode()
    picture = plot(rows)
    picture.save(tmp_path / "ours.svg")
    with pytest.raises(reducta.InputError, match="a plot is SVG"):
        picture.save(tmp_path / "ours.png")
    assert (tmp_path / "ours.svg").read_bytes() == (tmp_path / "theirs.svg").read_bytes()
    assert ElementTree.fromstring(picture._repr_svg_()).tag == "{http://www.w3.org/2000/svg}svg"


def test_the_stubs_match_the_module(shell, tmp_path):
    ran = shell("python -m mypy.stubtest _reducta", cwd=tmp_path)
    assert ran.returncode == 0, ran.stdout


def test_a_users_program_is_type_checked(shell, tmp_path):
    program = """
import reducta
rank: int | None = reducta.lll(reducta.gen("qary", 4, 7)).rank
coordinates: list[int] = reducta.svp([[1]]).coordinates
count: int = reducta.svp([[1]], radius2=4).count + reducta.zeta.zeros(2, im=(0, 1)).count
reducta.lll([[1]], method="quick")
"""
    (tmp_path / "program.py").write_text(program)
    errors = [line for line in shell("mypy --strict program.py", cwd=tmp_path).stdout.splitlines() if "error:" in line]
    assert [line.split(":")[1] for line in errors] == ["6"], errors


def test_no_other_library_is_imported(shell, tmp_path):
    script = (
        "import sys; old = set(sys.modules); import reducta; reducta.lll([[1.0]]); print(*sys.modules.keys() - old)"
    )
    imported = {name.partition(".")[0] for name in shell(f"python -c '{script}'", cwd=tmp_path).stdout.split()}
    assert imported - sys.stdlib_module_names == {"reducta", "_reducta"}


def test_the_array_of_a_result_is_its_basis():
    assert np.array(reducta.lll([[201, 37], [1648, 297]])).tolist() == [[1, 32], [40, 1]]
    assert np.asarray(reducta.gen("qary", 4, 97)).dtype == np.int64
    assert np.array(reducta.lll([[2, 1], [1, 2]], gram=True), dtype=float).tolist() == [[2.0, 1.0], [1.0, 2.0]]
    assert np.array(reducta.lll([[0]], drop_zero_rows=True)).shape == (0, 0)
    # NumPy by itself would round these to floats.
    for row in ([2**63 + 1, -1], [Fraction(1, 3), 1]):
        assert np.array(reducta.gso([row])).tolist() == [row]


def test_float_measures_mix_with_floats_and_keep_their_bounds():
    for rows in ([[1, 32], [40, 1]], [[7, 1, 0], [3, 9, 1]], [[2**2000]], [[Fraction(1, 2**2000)]]):
        found = reducta.inspect(rows)
        assert 1.05 * found.floats.gaussian_heuristic == 1.05 * float(found.gaussian_heuristic)
        for name in ("delta", "lambda1_lower_bound"):
            assert getattr(found.floats, name) <= Fraction(getattr(found, name))
        for name in ("eta", "lambda1_upper_bound", "minkowski_bound"):
            assert getattr(found.floats, name) >= Fraction(getattr(found, name))
    assert reducta.inspect([[3, 4]]).floats.lengths == [5.0]


def test_a_gram_matrix_gives_what_its_basis_does():
    basis, gram = [[1, 2, 3], [4, 5, 6]], [[14, 32], [32, 77]]
    assert reducta.gso(gram, gram=True).mu == reducta.gso(basis).mu
    assert reducta.gso(gram, gram=True, size_reduce=True).gram == [[14, 4], [4, 5]]
    assert reducta.inspect(reducta.gso(gram, gram=True), reduce=True).reduced.gram_determinant == 54
    reduced = reducta.gauss(gram, gram=True, transform=True)
    assert reduced.transform == reducta.gauss(basis, transform=True).transform
    assert ElementTree.fromstring(reduced.plot().svg).tag.endswith("svg")
    assert reducta.check(reduced, against=gram, gram=True)
    # The determinants agree, but the minima do not.
    assert reducta.check([[6, 0], [0, 9]], against=gram, gram=True).same_lattice is False
