"""`rmwis.evolve`, and its twin on the command line."""

import json
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rmwis
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Question
from rmwis.solvers import evolutionary

GRAPH = random_graph(60, 200, RandomWeights(3, 1, 300))
SETTINGS = {"iterations": 300, "population_size": 12, "mutation_rate": 0.3, "tournament_size": 3, "start": "common"}
SETTINGS |= {"keep_order": "contribution", "add_order": "weight", "seed": 4}
FLAGS = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in SETTINGS.items())
OWN = "def drop_half(member, context): return member & (context.random.random(len(member)) < 0.5)\n"


def drop_half(member, context):
    return member & (context.random.random(len(member)) < 0.5)


@pytest.mark.parametrize("question", [("is", "absolute"), ("vc", "regret"), ("vc", "relative-regret", (0.5, 0.3, 0.2))])
def test_it_is_the_run_that_solve_makes_and_its_history_ends_at_its_solution(question):
    run = rmwis.evolve(GRAPH, *question, mutation=drop_half, **SETTINGS)
    solved = rmwis.solve(GRAPH, *question, method="ea", mutation=drop_half, **SETTINGS)
    assert run.finished and (run.solution.vertices, run.solution.value) == (solved.vertices, solved.value)
    assert (run.solution.optimal, run.solution.bound) == (solved.optimal, solved.bound)
    history = run.history
    assert history.index[[0, -1]].tolist() == [0, 300] and history["evaluations"].iloc[[0, -1]].tolist() == [12, 312]
    assert history["best"].iloc[-1] == pytest.approx(run.solution.value) and history["diversity"].between(0, 1).all()
    assert ((history["best"] - history["mean"]) * (1 if question[0] == "is" else -1) >= 0).all()


def test_a_run_draws_its_own_figures_and_gives_back_the_callers_nodes():
    run = rmwis.evolve(grid := nx.grid_2d_graph(12, 12), iterations=500, start="random")
    assert not grid.subgraph(run.solution.nodes).edges and len(run.solution.nodes) == run.solution.value
    traces = {trace.name: trace for trace in run.plot().data}
    assert list(traces["the best"].y) == run.history["best"].tolist()
    assert set(traces["improvement"].y) == set(run.history["best"]) - {run.history["best"].iloc[0]}
    assert "application/vnd.plotly.v1+json" in run._repr_mimebundle_()


def test_a_run_that_steers_by_estimates_reports_true_regrets(monkeypatch):
    found = evolutionary.fresh_optima(Question(GRAPH), rmwis.model.Budget())
    monkeypatch.setattr(evolutionary, "fresh_optima", lambda *_: type("Unproved", (), {"proved": False}))
    monkeypatch.setattr(evolutionary, "annealed_optima", lambda *_: found.members & (np.arange(60) < 40))
    run = rmwis.evolve(GRAPH, criterion="regret", iterations=200)
    assert run.history["best"].iloc[-1] == run.solution.value and run.history["mean"].isna().all()
    assert "members" not in {trace.name for trace in run.plot().data}


def test_a_time_limit_and_intervals():
    assert not rmwis.evolve(GRAPH, iterations=10**9, time_limit=0.05, start="random").finished
    with pytest.raises(rmwis.InputError, match="not intervals"):
        rmwis.evolve(rmwis.Instance.from_edges("a", [], intervals=([1], [2])))


def test_the_commands_take_every_setting_and_a_file_of_operators(command):
    rmwis.save(GRAPH, "graph.json")
    Path("own.py").write_text(OWN)
    run, options = (
        rmwis.evolve(GRAPH, mutation=drop_half, **SETTINGS),
        f"--operators own.py --mutation drop_half {FLAGS}",
    )
    printed = json.loads(command(f"evolve graph.json {options} --json --history history.csv")[1])
    assert printed["history"]["mean"] == run.history["mean"].tolist()
    pd.testing.assert_frame_equal(pd.read_csv("history.csv", index_col="iteration"), run.history)
    solved = json.loads(command(f"solve graph.json --method ea {options} --json")[1])
    assert tuple(solved["vertices"]) == tuple(printed["solution"]["vertices"]) == run.solution.vertices


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("evolve graph.json --operators own.py", "Add one of: --mutation drop_half."),
        ("evolve graph.json --operators own.py --crossover drop_half", "Unknown crossover 'drop_half'"),
        ("solve graph.json --mutation-rate 0.5", "Only the method 'ea' takes mutation_rate"),
        ("app --operators absent.py", "Cannot read the operators in"),
    ],
)
def test_the_commands_name_what_is_wrong(command, monkeypatch, line, cause):
    monkeypatch.setattr(os, "environ", os.environ.copy())
    rmwis.save(GRAPH, "graph.json")
    Path("own.py").write_text(OWN)
    code, _, notices = command(line)
    assert code == 2 and cause in notices
