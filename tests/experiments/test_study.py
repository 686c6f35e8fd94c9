"""`rmwis.compare` and what it returns."""

import networkx as nx
import pytest

import rmwis
from rmwis.generators import RandomWeights, cycle, random_graph
from rmwis.views.figures.comparison import FIGURES

GRAPHS = [random_graph(70, 400, RandomWeights(3, 1, 50), seed) for seed in range(2)]
ONE_PAIR = {"crossovers": "rvx", "mutations": "cm", "iterations": 100}


def union(first, second, context):
    return first | second


@pytest.fixture(scope="module")
def study():
    entrants = {"crossovers": ["rvx", union], "mutations": ["lsrm"], "mutation_rates": [0.5, 0.05]}
    others = {"starts": ["estimated", "exact"], "baselines": ["local-search", "random-search"]}
    return rmwis.compare(GRAPHS, criterion="regret", **entrants, **others, repeats=2, iterations=100)


def test_each_row_has_the_settings_that_repeat_its_run(study):
    assert study.complete and len(study.runs) == 2 * 2 * (8 + 2)
    for run in study.runs[study.runs["start"] == "exact"].iloc[::3].itertuples():
        settings = {name: getattr(run, name) for name in ("mutation", "mutation_rate", "population_size", "seed")}
        crossover = union if run.crossover == "union" else run.crossover
        again = rmwis.evolve(GRAPHS[run.graph], "is", run.criterion, crossover=crossover, iterations=100, **settings)
        assert (again.solution.value, again.history["evaluations"].iloc[-1]) == (run.value, run.evaluations)


def test_baselines_get_the_effort_of_the_costliest_entrant(study):
    for _, runs in study.runs.groupby(["graph", "repeat"]):
        entrants, baselines = runs[runs["baseline"].isna()], runs.set_index("baseline")
        assert entrants["evaluations"].nunique() > 1
        assert baselines.loc["random-search", "evaluations"] == entrants["evaluations"].max()
        assert baselines.loc["local-search", "seconds"] >= entrants["seconds"].max()
    assert study.runs["error_percent"].min() >= 0 and "local-search" not in set(study.history["baseline"])


def test_a_varied_start_gives_the_runs_that_each_start_gives_alone():
    options = {"criterion": "regret", **ONE_PAIR, "iterations": 3}
    together = rmwis.compare(GRAPHS, starts=["exact", "estimated"], **options).runs
    for start, runs in together.groupby("start"):
        assert runs["value"].tolist() == rmwis.compare(GRAPHS, starts=start, **options).runs["value"].tolist()
    assert together["value"][::2].tolist() != together["value"][1::2].tolist()


def test_mutations_differ_at_a_rate_of_zero_unless_the_start_is_common():
    options = ONE_PAIR | {"mutations": ["wdrm", "cm"], "mutation_rates": 0, "repeats": 3}
    usual, common = (rmwis.compare(GRAPHS, starts=start, **options) for start in ("exact", "common"))
    assert usual.ranking()["difference"].any() and "The mutation also fills the starting population" in repr(usual)
    assert not common.ranking()["difference"].any() and "also fills" not in repr(common)


@pytest.mark.parametrize("kind", FIGURES)
def test_every_figure_names_the_settings(study, kind):
    caption = study.plot(kind).layout.annotations[-1].text.replace("<br>", " ")
    assert "mutation rates 0.05, 0.5; population size 30" in caption and "union (code " in caption


def test_it_draws_itself_and_takes_any_axes(study):
    assert study._repr_mimebundle_()["application/vnd.plotly.v1+json"]["data"][0]["x"] == ["rate 0.05", "rate 0.5"]
    cells = study.plot(axes=("start", "crossover")).data[0]
    runs = study.runs.query("start == 'estimated' and crossover == 'union'")
    assert cells.x == ("RVX", "union") and cells.z[1][1] == pytest.approx(runs["error_percent"].mean())
    assert set(study.ranking("mutation_rate").index) == {"rate 0.05", "rate 0.5"} and len(study.ranking()) == 10


def test_a_graph_so_small_that_all_errors_are_zero_is_explained():
    text = repr(rmwis.compare(nx.path_graph(5), repeats=1, iterations=5))
    assert "Every run found the optimum, so every error is 0. The starting population already holds it." in text


def test_unequal_effort_is_pointed_out():
    def picky(member, context):
        return max((member, ~member, member), key=context.value)

    text = repr(rmwis.compare(GRAPHS, **ONE_PAIR | {"mutations": ["cm", picky]}, mutation_rates=1, starts="common"))
    assert "RVX + picky scores 3.3 times as many sets as RVX + CM" in text


def test_a_failing_operator_leaves_the_finished_runs_and_a_file_resumes_them(tmp_path):
    def broken(first, second, context):
        raise KeyError("oops")

    rmwis.save(cycle(9), tmp_path / "cycle.json")
    options = ONE_PAIR | {"workers": 1, "output": tmp_path / "runs.jsonl", "repeats": 1}
    with pytest.raises(rmwis.InputError, match="The crossover 'broken' failed: KeyError") as failure:
        rmwis.compare(tmp_path, **options | {"crossovers": ["rvx", broken]})
    kept = failure.value.study
    assert not kept.complete and kept.runs["combination"].tolist() == ["RVX + CM"] and "No verdict yet" in repr(kept)
    assert rmwis.compare(tmp_path, **options).runs["seconds"].tolist() == kept.runs["seconds"].tolist()
