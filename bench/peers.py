"""The other reducers that the benchmark can time.

`python peers.py NAME FILE` runs a library peer on FILE and prints the seconds spent in its call.
"""

import importlib
import importlib.util
import os
import re
import shutil
import sys
import time
from collections.abc import Callable
from pathlib import Path

Rows = list[list[int]]
Call = Callable[[], object]

TITLES = {"fplll": "fplll", "flatter": "flatter", "flint": "FLINT", "pari": "PARI", "blaster": "BLASter"}
MODULES = {"pari": "cypari2"}
PROGRAMS = ("fplll", "flatter")


def flint_call(rows: Rows) -> Call:
    flint = importlib.import_module("flint")
    flint.ctx.threads = os.cpu_count()
    matrix = flint.fmpz_mat(rows)
    return lambda: matrix.lll(delta=0.99, eta=0.51)


def pari_call(rows: Rows) -> Call:
    pari = importlib.import_module("cypari2").Pari(size=2**30, sizemax=2**33)
    columns = pari.matrix(len(rows[0]), len(rows), [x for column in zip(*rows, strict=True) for x in column])
    # This flag returns the basis, and spares the transform.
    return lambda: columns.qflll(3)


def blaster_call(rows: Rows) -> Call:
    blaster, numpy = importlib.import_module("blaster"), importlib.import_module("numpy")
    # It takes columns of 64-bit integers, and is much faster with the vectors q·eᵢ first.
    if sum(entry != 0 for entry in rows[-1]) == 1:
        rows = rows[::-1]
    columns = numpy.array(rows, dtype=numpy.int64).T.copy()
    return lambda: blaster.reduce(columns, cores=os.cpu_count(), use_seysen=True)


LIBRARIES: dict[str, Callable[[Rows], Call]] = {"flint": flint_call, "pari": pari_call, "blaster": blaster_call}


def installed() -> list[str]:
    """The programs on the PATH, and the libraries that this interpreter can import."""
    programs = [name for name in PROGRAMS if shutil.which(name)]
    return programs + [name for name in LIBRARIES if importlib.util.find_spec(MODULES.get(name, name))]


def accepts(name: str, lattice: Path) -> bool:
    """BLASter takes 64-bit entries only, and neither it nor flatter takes more rows than columns."""
    text = lattice.read_text()
    if name in ("blaster", "flatter") and text.count("[") - 1 > len(text[: text.index("]")].split()):
        return False
    return name != "blaster" or all(int(entry[0][:20]) < 2**63 for entry in re.finditer(r"\d{19,}", text))


def command(name: str, lattice: Path) -> list[str]:
    return [name, str(lattice)] if name in PROGRAMS else [sys.executable, __file__, name, str(lattice)]


def read_matrices(text: str) -> list[Rows]:
    """Matrices in fplll's format, with blank lines between them."""
    sys.set_int_max_str_digits(0)
    return [
        [[int(word) for word in words] for row in matrix.split("]") if (words := row.replace("[", " ").split())]
        for matrix in text.strip().split("\n\n")
    ]


def main() -> None:
    name, path = sys.argv[1:]
    calls = [LIBRARIES[name](rows) for rows in read_matrices(Path(path).read_text())]
    start = time.perf_counter()
    for call in calls:
        call()
    print(time.perf_counter() - start)


if __name__ == "__main__":
    main()
