"""What the command does, in the form in which it is recorded. A case is a line of bash, and a definition is a file."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from contract_cases import Case

# The folder of the command under test: by default that of this Python's own.
FOLDER = Path(os.environ.get("REDUCTA_TEST_BIN", Path(sys.executable).parent)).absolute()
Files = dict[str, str]


def run(line: str, files: Files) -> tuple[subprocess.CompletedProcess[bytes], Files]:
    """Runs a line in a new folder that holds `files`. Also returns all the files that it then holds."""
    environment = {**os.environ, "PATH": f"{FOLDER}{os.pathsep}{os.environ['PATH']}"}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(text.encode())
        words = ["bash", "-o", "pipefail", "-c", line]
        done = subprocess.run(words, input=b"", capture_output=True, cwd=folder, env=environment, timeout=300)
        paths = sorted(path for path in Path(folder).rglob("*") if path.is_file() and not path.is_symlink())
        return done, {path.relative_to(folder).as_posix(): path.read_bytes().decode() for path in paths}


def inputs(case: Case) -> Files:
    return {name: f"{text}\n" for name, text in case.definitions.items() if re.search(rf"\b{name}\b", case.name)}


def make(case: Case) -> Files:
    given = inputs(case)
    made = {name: text for name, text in run(case.maker, given)[1].items() if name not in given}
    assert made, case.maker
    return made


def observe(case: Case, kept: Files | None) -> dict[str, Any]:
    before = {**inputs(case), **(kept or {})}
    done, after = run(case.code, before)
    seen: dict[str, Any] = {"status": done.returncode}
    if case.rule == "?":
        return seen
    seen["out"] = _pinned(case, done.stdout.decode())
    # Notes may come and go, but a failure must be explained, and -q must be obeyed.
    if done.returncode > 1 or re.search(r" (-q|--quiet)\b", case.code):
        seen["speaks"] = bool(done.stderr)
    for name in sorted({*before, *after}):
        if name not in after:
            seen[f"file {name}"] = "removed"
        elif before.get(name) != after[name]:
            # A record has the hash of a result, which changes when the result gains a key.
            seen[f"file {name}"] = "/.reducta/" in name or _pinned(case, after[name])
    return seen


def _pinned(case: Case, text: str) -> Any:
    if text.startswith('{"'):
        return case.pinned(json.loads(text))
    if case.rule == "=":
        return text
    return {"numbers": " ".join(re.findall(r"\d+", text))} if case.rule == "n" else bool(text)


def _help(name: str) -> str:
    return run(f"reducta help {name.removeprefix('reducta')}", {})[0].stdout.decode()


def names(name: str = "reducta") -> Iterator[str]:
    """The program and all its commands."""
    yield name
    for section in re.findall(r"^(?:Commands|Families):\n((?:.+\n)+)", _help(name), re.MULTILINE):
        for word in re.findall(r"^  (?!help )(\S+)", section, re.MULTILINE):
            yield from names(f"{name} {word}")


def flags(name: str) -> dict[str, Any]:
    """The flags in a command's help, with their letters, their defaults and the words that they take."""
    found: dict[str, Any] = {}
    pattern = r"^  (?:-(\w), |    )(--[\w-]+)( \[?<)?(.*\n(?:(?: {8}.*)?\n)*)"
    for letter, flag, value, about in re.findall(pattern, _help(name), re.MULTILINE):
        words = re.findall(r"^ +- ([\w-]+)", about, re.MULTILINE)
        words += re.findall(r"[\w-]+", "".join(re.findall(r"\[possible values: (.*?)\]", about)))
        found[flag] = {"takes": bool(value), **{f"word {word}": True for word in words}}
        found[flag] |= {"letter": letter} if letter else {}
        if default := re.search(r"\[default: (\S+)\]", about):
            found[flag]["default"] = default[1]
    return found
