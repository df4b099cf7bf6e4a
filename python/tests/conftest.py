import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

# A shell's background job inherits an ignore of Ctrl-C, and would pass it on to the processes that the tests stop.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def shell():
    """Runs a line of bash, in which `reducta` and `python` are those of this environment."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(line, stdin="", cwd=None, stderr=subprocess.PIPE):
        options = {"env": {**os.environ, "PATH": path}, "text": True, "timeout": 300, "cwd": cwd}
        return subprocess.run(["bash", "-c", line], input=stdin, stdout=subprocess.PIPE, stderr=stderr, **options)

    return run


@pytest.fixture(scope="session")
def helps(shell):
    """The help of the program and of every command, by its words."""
    found = {}

    def visit(words):
        text = found[words] = shell(f"reducta help {' '.join(words)}").stdout
        for section in text.split("\n\n"):
            if section.startswith(("Commands:", "Families:")):
                for name in (line.split()[0] for line in section.splitlines()[1:] if line[2] != " "):
                    if name != "help":
                        visit((*words, name))

    visit(())
    return found
