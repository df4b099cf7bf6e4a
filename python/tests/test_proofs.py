"""The code and docs/proofs.md name each other, so neither may move without the other."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs/proofs.md"
SECTIONS = dict(re.findall(r"^## (.*)\n((?s:.*?))(?=^## |\Z)", PAGE.read_text(encoding="utf-8"), re.M))
each_section = pytest.mark.parametrize("heading", [heading for heading in SECTIONS if heading != "Assumptions"])


def read(source):
    """The text of a source file, with the lines of each comment joined."""
    return re.sub(r"\n\s*//[/!]?", "", source.read_text(encoding="utf-8"))


def linked_sources(heading):
    return [PAGE.parent / target for target in re.findall(r"\]\((\.\./[^)]*)\)", SECTIONS[heading])]


def test_every_section_that_the_code_names_exists():
    named = set()
    for source in ROOT.glob("crates/*/src/**/*.rs"):
        for heading in re.findall(r'(?:"([^"]*)" in )?docs/proofs\.md', read(source)):
            assert heading in SECTIONS, source
            named.add(heading)
    assert named == set(SECTIONS)


@each_section
def test_a_section_links_sources_of_which_one_names_it(heading):
    sources = linked_sources(heading)
    assert [source for source in sources if not source.is_file()] == []
    assert any(f'"{heading}" in docs/proofs.md' in read(source) for source in sources)


@each_section
def test_the_constants_and_functions_of_a_section_are_in_its_sources(heading):
    words = {word for source in linked_sources(heading) for word in re.findall(r"\w+", read(source))}
    assert set(re.findall(r"`(\w+)`", SECTIONS[heading])) - words == set()
