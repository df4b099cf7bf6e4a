"""The examples in the README, in docs/, in `--help` and in the docstrings. Cargo runs those in Rust."""

import doctest
import importlib
import pkgutil
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import reducta

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


@each_page
def test_commands_print_what_the_page_says(page, shell, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
            line, expected = re.match(r"((?:.*\\\n)*.*)\n((?s:.*))", example).groups()
            printed = shell(line, cwd=tmp_path, stderr=subprocess.STDOUT).stdout
            assert printed.split() == expected.split(), line


@each_page
def test_python_prints_what_the_page_says(page, shell, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "session.txt").write_text("\n".join(blocks(page, "pycon")), encoding="utf-8")
    scripts = blocks(page, "python")
    for index, script in enumerate(scripts):
        (tmp_path / f"script{index}.py").write_text(script, encoding="utf-8")
    lines = ["python -m doctest session.txt", *(f"python script{index}.py" for index in range(len(scripts)))]
    ran = shell(" && ".join(lines), cwd=tmp_path)
    assert ran.returncode == 0, ran.stdout + ran.stderr


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_no_page_is_left_out():
    readme, doctests = (ROOT / name for name in ("README.md", "crates/reducta/src/manual.rs"))
    for page in PAGES[1:]:
        assert f"(docs/{page.name})" in readme.read_text(encoding="utf-8")
        assert not blocks(page, "rust") or f"docs/{page.name}" in doctests.read_text(encoding="utf-8")


def test_every_command_has_an_example_that_runs(helps, shell, tmp_path):
    assert len(helps) > 35
    for words, text in helps.items():
        examples = re.search(r"^Examples?:\n((?:  .*\n?)+)", text, re.M)
        assert examples and " ".join(["reducta", *words]) in examples[1], words
        for line in examples[1].splitlines():
            ran = shell(f"set -o pipefail; {line}", cwd=tmp_path)
            assert ran.returncode == 0, (line, ran.stderr)


def test_every_command_has_a_man_page_and_completes(helps, shell, tmp_path):
    shell("reducta man --output-dir .", cwd=tmp_path).check_returncode()
    assert {page.stem for page in tmp_path.glob("*.1")} == {"-".join(["reducta", *words]) for words in helps}
    complete = "COMP_WORDS=(reducta lll --output-d); COMP_CWORD=2; _reducta reducta --output-d lll; echo $COMPREPLY"
    assert shell(f"source <(reducta completions bash); {complete}").stdout == "--output-dir\n"


def test_the_command_is_a_drop_in_under_another_name(shell, tmp_path):
    line = 'ln -s "$(command -v reducta)" fplll && ./fplll -a svp && python -m reducta euclid 4 6'
    assert shell(line, "[[201 37] [1648 297]]", cwd=tmp_path).stdout == "[1 32]\ngcd = 2 = -1*4 + 1*6\n"


def test_docstrings():
    names = ["reducta", *(module.name for module in pkgutil.iter_modules(reducta.__path__, "reducta."))]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) >= 30
