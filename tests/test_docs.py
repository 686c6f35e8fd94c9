"""The manual's examples run, and its links lead somewhere."""

import doctest
import inspect
import re
import shutil
from pathlib import Path

import pytest

import rmwis

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    monkeypatch.chdir(tmp_path)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if ">>>" in text_of(page)], ids=lambda page: page.name)
def test_the_python_examples_print_what_they_show(page, checkout):
    examples = doctest.DocTestParser().get_doctest(text_of(page).replace("```", ""), {}, page.name, str(page), 0)
    results = doctest.DocTestRunner().run(examples)
    assert results.attempted > results.failed == 0


@pytest.mark.parametrize(
    "function",
    [
        *filter(inspect.isfunction, (getattr(rmwis, name) for name in rmwis.__all__)),
        *filter(inspect.isfunction, (getattr(rmwis.generators, name) for name in rmwis.generators.__all__)),
        rmwis.Instance.from_edges,
        rmwis.Instance.from_networkx,
    ],
    ids=lambda function: function.__name__,
)
def test_help_names_every_argument_and_has_an_example_that_runs(function, checkout):
    text, names = inspect.getdoc(function), function.__globals__ | vars(rmwis) | {"rmwis": rmwis}
    assert [name for name in inspect.signature(function).parameters if not re.search(rf"\b{name}\b", text)] == []
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, names, function.__name__, None, 0))
    assert results.attempted > results.failed == 0


def test_the_command_line_examples_succeed(checkout, command):
    lines = re.findall(r"^rmwis (.*)", text_of(ROOT / "docs" / "command-line.md"), re.MULTILINE)
    assert lines
    for line in lines:
        assert command(line)[0] == 0, line


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)
