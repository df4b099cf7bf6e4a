"""Records what a release does, so that the tests beside this file can hold every later version to it.

Each release has a folder, which is never edited afterwards. To add one, write its `commands.txt` and `calls.txt` with
cases for what is new, install its wheel, and run `python record.py v2`. `contract_cases` describes those files.
"""

import json
import sys
from pathlib import Path

import contract_command
import contract_package
from contract_cases import read_cases


def write(path: Path, entries: dict[str, object]) -> None:
    lines = (f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'))}" for key, value in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main(folder: Path) -> None:
    write(folder / "flags.json", {name: contract_command.flags(name) for name in contract_command.names()})
    write(folder / "names.json", contract_package.names())
    for stem, front_end in ("commands", contract_command), ("calls", contract_package):
        records = {}
        for case in read_cases(folder / f"{stem}.txt"):
            kept = {"kept": front_end.make(case)} if case.maker else {}
            records[case.name] = {**front_end.observe(case, kept.get("kept")), **kept}
        write(folder / f"{stem}.json", records)


if __name__ == "__main__":
    main(Path(__file__).parent / sys.argv[1])
