import io
import json
from dataclasses import replace

import pandas as pd
import pytest

from rmwis.evolution import CROSSOVERS, MUTATIONS
from rmwis.experiments import report
from rmwis.experiments.files import ioh, settings_file
from rmwis.experiments.plans import published
from rmwis.experiments.plans.entrants import FACTORS
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.report.setup import setup_text
from rmwis.experiments.report.thesis import thesis_markdown
from rmwis.experiments.results import Results, curves
from rmwis.generators import cycle
from rmwis.model import Criterion, InputError, Instance
from rmwis.views.documents.comparison_report import figures_html
from rmwis.views.documents.comparison_table import grid_latex
from rmwis.views.figures.comparison import Selection
from rmwis.views.figures.comparison.looks import looks_of
from tests.experiments.plans import carried_out, made_up, small_plan

TWO_BY_TWO = made_up({"avx": [110, 104, 102, 100], "rvx": [101, 103, 100, 100]}, repeats=2)
AVX, RVX = ((("crossover", name), ("mutation", "cm")) for name in ("avx", "rvx"))
HOSTILE = Instance.from_edges(
    ["=1+1", "<img src=x>", r"\input{x}"], [("=1+1", "<img src=x>")], {"@SUM(A1)": [1, 2, 3]}, name="%$<script>x"
)


def test_mean_and_best_error():
    assert TWO_BY_TWO.grid("mean")["cm"].tolist() == [4, 1]
    assert TWO_BY_TWO.grid("best")["cm"].tolist() == [2, 0.5]


def test_convergence_target_and_operator_rates():
    evaluations, quartiles = curves.convergence(TWO_BY_TWO, AVX)
    assert (evaluations.tolist(), quartiles[:, -1].tolist()) == ([30, 35, 40], [1.5, 3, 5.5])
    assert [curves.reached(TWO_BY_TWO, cell, 1) for cell in (AVX, RVX)] == [(0.25, 35), (0.75, 35)]
    assert TWO_BY_TWO.operator_rates("crossover").loc["avx"].tolist() == [250, 125]
    assert TWO_BY_TWO.operator_rates("mutation").loc["cm"].tolist() == [0, 0]
    values = [TWO_BY_TWO.table["value"][TWO_BY_TWO.ranked_run(AVX, place)] for place in (0, 1)]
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
    latex = grid_latex(TWO_BY_TWO)
    assert r"AVX & 4.00 \\" in latex and r"RVX & \textbf{1.00} \\" in latex and "%" not in latex


def test_no_label_reaches_a_table_or_a_figure():
    results = carried_out(small_plan(source=HOSTILE))
    figures = figures_html(results, Selection(results.default_axes, [RVX]))
    for text in (report.runs_csv([results]), grid_latex(results), report.summary_markdown(results), figures):
        assert not any(name in text for name in (*HOSTILE.vertices, *HOSTILE.scenarios, HOSTILE.name))
    assert figures.count("Plotly.newPlot(") >= 7 and "<script src" not in figures


def test_our_table_stands_beside_the_published_one():
    text = " ".join(thesis_markdown([made_up({"avx": [101] * 6, "rvx": [109] * 6})]).split())
    assert "| regret, 20,000 edges | AVX | **1.00** (16.16) | | | RVX | 9.00 (8.50) |" in text
    assert "lower than the published one in 1 of 2 cells. The best combination differs in 1 of 1 blocks." in text
    assert "| AVX + CM (RVX + CM) | AVX, RVX (RVX, AVX) | CM | -1.00 | 1 of 1 |" in text
    assert (
        "and we of 1, so the two are not alike" in text and "| AVX | **1.00** (10.62) | | | RVX | 9.00 (2.78) |" in text
    )
    assert "differs from the thesis's in: graphs, iterations, start (the thesis estimated the scenario optima)." in text


def test_the_thesis_has_36000_runs():
    plans = [published.thesis_plan(block) for block in published.BLOCKS]
    assert sum(plan.run_count for plan in plans) == 36_000
    assert all(published.departures(plan) == ["start (the thesis estimated the scenario optima)"] for plan in plans)
    plans = [replace(plan, evolution=replace(plan.evolution, start="estimated")) for plan in plans]
    assert not any(map(published.departures, plans))
    assert published.departures(replace(plans[0], criterion=Criterion("vc"))) == ["criterion"]


@pytest.mark.parametrize(
    "plan",
    [
        small_plan(criterion=Criterion("vc", "regret", (0.5, 0.25, 0.25))),
        small_plan(source=HOSTILE),
        small_plan(source=(HOSTILE, cycle(5)), varied={"start": ["random", "exact"]}, baselines=["local-search"]),
        small_plan(
            source=Family(kind="tree", pattern="opposed"), varied={"tournament_size": [5], "mutation_rate": [1, 0]}
        ),
    ],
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
        ({"varied": [1]}, "lists by name"),
        ({"varied": {"iterations": [1, 2]}}, "Unknown setting to vary"),
        ({"varied": {"mutation_rate": 0.5}}, "must be a list"),
        ({"varied": {"mutation_rate": [[], 2]}}, "from 0 to 1"),
        ({"baselines": ["tabu"]}, "Unknown baseline 'tabu'"),
        ({"crossovers": ["os.system"]}, "Unknown crossover 'os.system'"),
        ({"crossovers": ["a\nb"], "operator_code": {"a\nb": "0"}}, "cannot be the name"),
        ({"operator_code": []}, "a digest for each name"),
    ],
)
def test_damaged_settings_name_the_fault(changes, cause):
    with pytest.raises(InputError, match=cause):
        settings_file.parse(json.dumps(settings_file.to_document(small_plan()) | changes))


def test_the_share_of_targets_counts_each_run_and_target():
    evaluations, share = curves.ecdf(TWO_BY_TWO, AVX)
    # Errors of 10, 4, 2 and 0 per cent, reached at 35 evaluations, meet 3, 4, 5 and all 10 of the targets.
    assert dict(zip(evaluations, share, strict=True)) == {count: 22 / 40 * (count >= 35) for count in range(30, 41)}


def test_the_history_has_every_checkpoint_with_its_settings():
    history = pd.read_csv(io.StringIO(report.history_csv([TWO_BY_TWO, TWO_BY_TWO])))
    first = history[history["run"] == 8]
    assert first[["evaluations", "best", "error_percent"]].to_numpy().tolist() == [
        [30, 200, 100],
        [35, 110, 10],
        [40, 110, 10],
    ]
    assert first.iloc[0][["crossover", "mutation_rate", "start"]].tolist() == ["avx", 0.05, "exact"]


def test_the_export_for_iohprofiler(tmp_path):
    ioh.save(TWO_BY_TWO, tmp_path)
    index = json.loads((tmp_path / "1-AVX-CM" / "IOHprofiler_f1_is_regret.json").read_text())
    (scenario,) = index["scenarios"]
    assert (index["algorithm"]["name"], index["maximization"], scenario["dimension"]) == ("AVX + CM", False, 70)
    assert [(run["instance"], run["best"]["y"]) for run in scenario["runs"]] == [(1, 10), (1, 4), (2, 2), (2, 0)]
    lines = (tmp_path / "1-AVX-CM" / scenario["path"]).read_text().splitlines()
    assert lines[0] == lines[5] == "evaluations raw_y"
    assert [list(map(float, line.split())) for line in lines[1:5]] == [[1, 300], [30, 100], [35, 10], [40, 10]]
    with pytest.raises(InputError, match="already holds an export"):
        ioh.save(TWO_BY_TWO, tmp_path)


def test_every_caption_names_every_setting():
    plan = small_plan(
        criterion=Criterion(owa=(0.5, 0.5, 0)), varied={"mutation_rate": [0, 0.5], "tournament_size": [3]}
    )
    assert setup_text(Results(plan, {}, ())) == (
        "Independent set, absolute OWA (0.5, 0.5, 0); 2 random graphs (vertices: 70, edges: 400, scenarios: 3, "
        "weights: 1–9); for each entrant and graph, 2 runs of 150 iterations. Crossovers AVX, RVX; "
        "mutations SRM, CM; mutation "
        "rates 0, 0.5; population size 30; tournament size 3; start exact; keeping order weight; adding order random; "
        "seed 0; at most 60 s for each proof. 0 of 32 runs finished."
    )
    assert set(FACTORS) | {"iterations"} == set(plan.evolution.plain())


@pytest.mark.parametrize("rows", [("rvx",), CROSSOVERS])
@pytest.mark.parametrize("columns", [("cm",), MUTATIONS])
def test_any_selection_of_cells_is_told_apart_by_more_than_colour_within_a_row_or_column(rows, columns):
    cells = [(("crossover", row), ("mutation", column)) for row in rows for column in columns]
    looks = looks_of(Plan(), cells).values()
    assert len({(look.colour, look.dash) for look in looks}) == len(cells)
    if 1 in (len(rows), len(columns)):
        assert all(len(set(part)) == len(cells) for part in zip(*looks, strict=True))
