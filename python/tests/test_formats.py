"""What `--format` writes is read by the program that the format is named after."""

import csv
import io
import subprocess
import sys
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import pytest

Shell = Callable[..., subprocess.CompletedProcess[str]]


def diagonal(*entries: int | Fraction) -> list[list[int | Fraction]]:
    return [[entry if i == j else 0 for j in range(len(entries))] for i, entry in enumerate(entries)]


# Each is reduced already, so `lll` writes it unchanged.
MATRICES = {
    "one entry": [[5]],
    "one row": [[3, -4, 0]],
    "fractions": [[Fraction(-1, 2), 0], [0, Fraction(7, 3)]],
    "10 columns": diagonal(*range(1, 11)),
    "11 columns": diagonal(*range(1, 12)),
    "40 columns": diagonal(*range(1, 41)),
}
PAIR = "[[201, 37], [1648, 297]]"


def written(shell: Shell, flags: str, matrix: str) -> str:
    result = shell(f"reducta lll {flags}", stdin=matrix)
    assert result.returncode == 0, result.stderr
    return result.stdout


def plain(rows: list[list[int | Fraction]]) -> str:
    return "\n".join(" ".join(map(str, row)) for row in rows)


def run(program: list[str], stdin: str, folder: Path) -> str:
    result = subprocess.run(program, input=stdin, capture_output=True, text=True, cwd=folder, timeout=120)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout[-2000:]
    return result.stdout


def gp(text: str, expression: str, folder: Path) -> str:
    """What gp prints for an expression, once `text` is in the file `f`."""
    (folder / "f").write_text(text)
    return run(["gp", "--quiet", "--fast"], f"print({expression})", folder).strip()


@pytest.mark.parametrize("name", MATRICES)
def test_gp_reads_a_matrix(shell: Shell, tmp_path: Path, name: str) -> None:
    rows = MATRICES[name]
    text = written(shell, "--format pari", plain(rows))
    found = gp(text, 'm = read("f"); [type(m), vector(#m~, i, m[i,])]', tmp_path)
    assert found == f'["t_MAT", [{", ".join("[" + ", ".join(map(str, row)) + "]" for row in rows)}]]'


def test_gp_reads_a_basis_with_its_transform(shell: Shell, tmp_path: Path) -> None:
    text = written(shell, "--format pari --transform", PAIR)
    checks = '[b, u] = read("f"); [u * [201, 37; 1648, 297] == b, abs(matdet(u))]'
    assert gp(text, checks, tmp_path) == "[1, 1]"
    assert gp(text, 'readvec("f")[1..2] == read("f")', tmp_path) == "1"


@pytest.mark.parametrize("name", MATRICES)
def test_latex_compiles(shell: Shell, tmp_path: Path, name: str) -> None:
    text = written(shell, "--format latex", plain(MATRICES[name]))
    document = (
        f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n\\[\n{text}\\]\n\\end{{document}}\n"
    )
    (tmp_path / "matrix.tex").write_text(document)
    run(["latex", "-halt-on-error", "-interaction=nonstopmode", "matrix.tex"], "", tmp_path)
    assert (tmp_path / "matrix.dvi").exists()
    assert written(shell, "", text) == written(shell, "", plain(MATRICES[name]))


@pytest.mark.parametrize("name", MATRICES)
def test_python_and_its_csv_module_read_a_matrix(shell: Shell, name: str) -> None:
    rows = MATRICES[name]
    assert eval(written(shell, "--format python", plain(rows)), {"Fraction": Fraction}) == rows
    cells = csv.reader(io.StringIO(written(shell, "--format csv", plain(rows))))
    assert [[Fraction(cell) for cell in row] for row in cells] == rows


def test_python_reads_numbers_beyond_its_limit_on_digits(shell: Shell, tmp_path: Path) -> None:
    row = "[[10^4300 - 1, -10^4300, 1/7^9000]]"
    text = written(shell, "--format python", row)
    script = f"from fractions import Fraction\nprint({text} == [[10**4300 - 1, -10**4300, Fraction(1, 7**9000)]])"
    assert run([sys.executable, "-X", "int_max_str_digits=4300", "-"], script, tmp_path) == "True\n"
    assert written(shell, "", text) == written(shell, "", row)


def test_what_gp_prints_is_read(shell: Shell, tmp_path: Path) -> None:
    matrix = "[1, 2/3; -3, -4/5]"
    for command in ["print", "printp", "printtex"]:
        text = run(["gp", "--quiet", "--fast"], f"{command}({matrix})", tmp_path)
        assert written(shell, "", text) == written(shell, "", matrix), text
