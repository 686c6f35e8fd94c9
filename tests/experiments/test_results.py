import io
import json
from dataclasses import replace

import pandas as pd
import pytest

from rmwis.experiments import report
from rmwis.experiments.files import settings_file
from rmwis.experiments.plans import published
from rmwis.experiments.report.thesis import thesis_markdown
from rmwis.model import Criterion, InputError, Instance
from rmwis.views.documents.comparison_report import figures_html
from tests.experiments.plans import carried_out, made_up, small_plan

TWO_BY_TWO = made_up({"avx": [110, 104, 102, 100], "rvx": [101, 103, 100, 100]}, repeats=2)
HOSTILE = Instance.from_edges(
    ["=1+1", "<img src=x>", r"\input{x}"], [("=1+1", "<img src=x>")], {"@SUM(A1)": [1, 2, 3]}, name="%$<script>x"
)


def test_mean_and_best_error():
    assert TWO_BY_TWO.grid("mean")["cm"].tolist() == [4, 1]
    assert TWO_BY_TWO.grid("best")["cm"].tolist() == [2, 0.5]


def test_convergence_target_and_operator_rates():
    evaluations, quartiles = TWO_BY_TWO.convergence("AVX + CM")
    assert (evaluations.tolist(), quartiles[:, -1].tolist()) == ([30, 35, 40], [1.5, 3, 5.5])
    assert TWO_BY_TWO.reached(1).to_numpy().tolist() == [[0.25, 35], [0.75, 35]]
    assert TWO_BY_TWO.operator_rates("crossover").loc["avx"].tolist() == [250, 125]
    assert TWO_BY_TWO.operator_rates("mutation").loc["cm"].tolist() == [0, 0]
    values = [TWO_BY_TWO.table["value"][TWO_BY_TWO.ranked_run("AVX + CM", place)] for place in (0, 1)]
    assert values == [100, 110]


def test_no_combination_is_judged_on_a_graph_that_another_has_not_had():
    assert made_up({"avx": [102, 150], "rvx": [101]}).grid()["cm"].tolist() == [2, 1]


def test_without_a_proof_the_best_run_sets_the_yardstick():
    results = made_up({"avx": [100], "rvx": [80]}, proved=False)
    assert results.table["error_percent"].tolist() == [25, 0]
    assert set(results.table["reference"]) == {"best known"} and "not proved" in results.yardstick
    assert "A run beat the solver" in results.yardstick


def test_against_an_optimum_of_zero_the_worst_value_is_the_unit():
    assert made_up({"avx": [20], "rvx": [0]}, optimum=0.0).table["error_percent"].tolist() == [5, 0]


def test_csv_and_latex():
    table = pd.read_csv(io.StringIO(report.runs_csv([TWO_BY_TWO])))
    assert table.loc[0, ["criterion", "edges", "crossover", "value", "error_percent"]].tolist() == [
        "regret",
        400,
        "avx",
        110,
        10,
    ]
    latex = report.grid_latex(TWO_BY_TWO)
    assert r"AVX & 4.00 \\" in latex and r"RVX & \textbf{1.00} \\" in latex and "%" not in latex


def test_no_label_reaches_a_table_or_a_figure():
    results = carried_out(small_plan(source=HOSTILE))
    figures = figures_html(results, [("rvx", "cm")], 1.0)
    for text in (report.runs_csv([results]), report.grid_latex(results), report.summary_markdown(results), figures):
        assert not any(name in text for name in (*HOSTILE.vertices, *HOSTILE.scenarios, HOSTILE.name))
    assert figures.count("Plotly.newPlot(") >= 7 and "<script src" not in figures


def test_our_table_stands_beside_the_published_one():
    text = " ".join(thesis_markdown([made_up({"avx": [101] * 6, "rvx": [109] * 6})]).split())
    assert "| regret, 20,000 edges | AVX | **1.00** (16.16) | | | RVX | 9.00 (8.50) |" in text
    assert "lower than the published one in 1 of 2 cells. The best combination differs in 1 of 1 blocks." in text
    assert "| AVX + CM (RVX + CM) | AVX, RVX (RVX, AVX) | CM | -1.00 | 1 of 1 |" in text
    assert "differs from the thesis's in: graphs, iterations, start (the thesis estimated the scenario optima)." in text


def test_the_thesis_has_36000_runs():
    plans = [published.thesis_plan(block) for block in published.BLOCKS]
    assert sum(plan.run_count for plan in plans) == 36_000
    assert all(published.departures(plan) == ["start (the thesis estimated the scenario optima)"] for plan in plans)
    plans = [replace(plan, evolution=replace(plan.evolution, start="estimated")) for plan in plans]
    assert not any(map(published.departures, plans))
    assert published.departures(replace(plans[0], criterion=Criterion("vc"))) == ["criterion"]


@pytest.mark.parametrize(
    "plan", [small_plan(criterion=Criterion("vc", "regret", (0.5, 0.25, 0.25))), small_plan(source=HOSTILE)]
)
def test_settings_come_back_as_they_were(plan):
    assert settings_file.parse(settings_file.render(plan)) == plan


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": "rmwis"}, "not the settings of a comparison"),
        ({"version": 2}, "version 2"),
        ({"repeat": 3}, "Unknown name 'repeat'"),
        ({"family": [1]}, "must be an object"),
        ({"family": {"edges": "many"}}, "number of edges"),
        ({"instance": {}}, "either"),
        ({"crossovers": "avx"}, "at least one crossover"),
        ({"criterion": {"owa": 1}}, "list of numbers"),
        ({"evolution": {"iterations": None}}, "iterations"),
    ],
)
def test_damaged_settings_name_the_fault(changes, cause):
    with pytest.raises(InputError, match=cause):
        settings_file.parse(json.dumps(settings_file.to_document(small_plan()) | changes))
