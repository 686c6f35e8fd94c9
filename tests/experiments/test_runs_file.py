"""A file of runs, read without its plan."""

import json
from dataclasses import replace

import pytest

from rmwis.experiments import report
from rmwis.experiments.files import runs_file
from rmwis.experiments.results import Progress
from rmwis.model import InputError
from rmwis.model.instances.limits import Limits
from rmwis.views.documents.comparison_report import figures_html
from rmwis.views.documents.comparison_table import grid_latex
from rmwis.views.figures.comparison import Selection, cells_of
from tests.experiments.plans import carried_out, small_plan


def mix(first, second, context):
    return first | second


@pytest.fixture(scope="module")
def results():
    entrants = {"crossovers": ["rvx", mix], "mutations": ["cm"], "varied": {"tournament_size": [2, 4]}}
    return carried_out(small_plan(repeats=1, baselines=["random-search", "local-search"], **entrants))


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n\r\n")])
def test_every_run_comes_back_without_the_operators_code(results, encoding, ending):
    (progress,), damaged = runs_file.read(runs_file.render(results).decode().replace("\n", ending).encode(encoding))
    assert (progress.plan, progress.snapshot().runs, damaged) == (results.plan, results.runs, 0)
    with pytest.raises(InputError, match="need the own operator 'mix'"):
        progress.plan.check_code()


def test_a_baseline_is_made_again_when_the_costliest_entrant_leaves(results):
    slow = [replace(run, seconds=9.0) if run.key.entrant.code else run for run in results.runs]
    runs = {run.key: replace(run, allowance=9.0) if run.key.entrant.baseline == "local-search" else run for run in slow}
    progress = Progress.of(results.plan, results.references, runs)
    narrower = progress.continued_as(replace(results.plan, crossovers=["rvx"]))
    assert len(progress.runs) == 12 and {key.entrant.baseline for key in narrower.runs} == {"", "random-search"}


def test_an_operators_name_stays_text(results):
    data = runs_file.render(results).replace(b'"mix"', json.dumps("=<b>|\\input{x}").encode())
    named = runs_file.read(data).experiments[0].snapshot()
    shown = Selection(named.default_axes, cells_of(named, named.default_axes))
    assert ",'=<b>|" in report.runs_csv([named]) and r"\input" not in grid_latex(named)
    assert r"| =\<b>\|\\input{x} |" in report.summary_markdown(named) and "=<b>" not in figures_html(named, shown)


@pytest.mark.parametrize(
    "damage",
    [
        {"losses": [1]},
        {"best": "zz"},
        {"key": [0, 0, "RVX", "cm"], "baseline": ""},
        {"seconds": "1"},
        {"key": [0, 0.5, "rvx", "cm"]},
        {"changes": {"start": []}},
    ],
)
def test_a_damaged_run_is_counted_and_left_out(results, damage):
    *lines, last = runs_file.render(results).splitlines()
    entry = json.loads(last)
    (progress,), damaged = runs_file.read(
        b"\n".join([*lines, json.dumps(entry | {"run": entry["run"] | damage}).encode()])
    )
    assert (len(progress.runs), damaged) == (11, 1)


def test_what_cannot_be_opened_says_why(results):
    data = runs_file.render(results)
    for given, cause in ((b"", "no file of runs"), (data.replace(b'"seed": 0', b'"seed": 1'), "settings were edited")):
        with pytest.raises(InputError, match=cause):
            runs_file.read(given)
    with pytest.raises(InputError, match="Too large: 70 vertices"):
        runs_file.read(data, Limits(vertices=10))
