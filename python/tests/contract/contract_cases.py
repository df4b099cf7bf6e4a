"""The cases of a release, and the comparison of what they give with what was recorded.

A line of a list of cases is a comment after `#`, a definition `let NAME = TEXT`, or a rule and then the code to run:

    =       The output is fixed. Keys may be added to it.
    ~       Only the keys, the types and the truth values are fixed. `~a,b` also fixes the values of `a` and `b`.
    n       The numbers in the text are fixed, in their order. Words may change, and more may be said.
    ?       Only the exit status is fixed.

`%{a|b}%` stands for one case with `a` and one with `b`. In `MAKER => CODE`, only the release ran MAKER. The files that
it wrote, or a pickle of its value, are kept, and CODE goes on from them.
"""

import itertools
import json
import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

RELEASES = sorted(Path(__file__).parent.glob("v[0-9]*"))
# Wording may change and a bound may improve, so these keys have only their types fixed, unless a rule names them.
FREE_KEYS = {"message", "difference", "theorem", "text", "svg", "column", "error", "residual", "lower_bound", "radius"}


class Case(NamedTuple):
    rule: str
    maker: str
    code: str
    definitions: dict[str, str]

    @property
    def name(self) -> str:
        return f"{self.maker} => {self.code}" if self.maker else self.code

    def pinned(self, value: Any) -> Any:
        """What the rule fixes of a value made of lists, dicts and scalars."""
        return _exact(value) if self.rule == "=" else _blurred(value, {"class", *self.rule[1:].split(",")})


def read_cases(path: Path) -> Iterator[Case]:
    definitions: dict[str, str] = {}
    for line in path.read_text(encoding="utf-8").splitlines():
        rule, _, rest = line.partition(" ")
        if rule == "let":
            definitions.update([rest.split(" = ", 1)])
        elif rule not in ("", "#"):
            assert rule in ("=", "n", "?") or rule[0] == "~", line
            parts = re.split(r"%\{(.*?)\}%", rest)
            for choice in itertools.product(*(part.split("|") if i % 2 else [part] for i, part in enumerate(parts))):
                maker, _, code = "".join(choice).strip().rpartition(" => ")
                yield Case(rule, maker, code, definitions)


def recorded(stem: str) -> dict[str, Any]:
    """The entries of a file of every release."""
    files = {folder.name: json.loads((folder / f"{stem}.json").read_text()) for folder in RELEASES}
    return {f"{release} {key}": value for release, entries in files.items() for key, value in entries.items()}


def recorded_cases(stem: str) -> dict[str, tuple[Case, Any]]:
    cases = {f"{folder.name} {case.name}": case for folder in RELEASES for case in read_cases(folder / f"{stem}.txt")}
    records = recorded(stem)
    assert cases.keys() == records.keys(), f"{stem}.txt was edited after it was recorded"
    return {key: (cases[key], record) for key, record in records.items()}


def _exact(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _blurred(item, set()) if key in FREE_KEYS else _exact(item) for key, item in value.items()}
    return [_exact(item) for item in value] if isinstance(value, list) else value


def _blurred(value: Any, fixed: set[str]) -> Any:
    """A scalar becomes the zero of its type, and a list becomes one item of each kind."""
    if isinstance(value, dict):
        return {key: _exact(item) if key in fixed else _blurred(item, fixed) for key, item in value.items()}
    if isinstance(value, list):
        return {"list": {_kind(item): _blurred(item, fixed) for item in reversed(value)}}
    return value if value is None or isinstance(value, bool) else type(value)()


def _kind(item: Any) -> str:
    return f"step {item['op']}" if isinstance(item, dict) and "op" in item else type(item).__name__


def breaches(old: Any, new: Any, place: str = "") -> Iterator[str]:
    """Where `new` fails to hold all of `old`."""
    if type(old) is not type(new):
        yield f"{place} was {old!r} and is {new!r}"
    elif isinstance(old, dict):
        for key, item in old.items():
            if key in new:
                yield from breaches(item, new[key], f"{place}/{key}")
            # A better algorithm may do without a kind of step, but not without all of them.
            elif not (key.startswith("step ") and old.keys() & new.keys()):
                yield f"{place}/{key} is gone"
    elif isinstance(old, list) and len(old) == len(new):
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from breaches(before, after, f"{place}/{index}")
    elif not _is_same(old, new, place):
        yield f"{place} was {old!r} and is {new!r}"


def _is_same(old: Any, new: Any, place: str) -> bool:
    if place.endswith("/numbers"):
        rest = iter(new.split())
        return all(number in rest for number in old.split())
    return math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-9) if isinstance(old, float) else old == new
