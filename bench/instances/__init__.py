"""The inputs of the benchmarks. Each is made from a seed, by `reducta gen` or with the standard library alone."""

import subprocess
import sys
from pathlib import Path

sys.set_int_max_str_digits(0)


def gen(reducta: Path, family: str, seed: int = 0) -> str:
    """What `reducta gen` prints for `family`, which holds its arguments."""
    return subprocess.check_output([reducta, "gen", *family.split(), "--seed", str(seed)], text=True)
