"""NetworkX graphs, pandas tables and dicts as arguments, and the caller's own nodes in the answers."""

import json
import pickle
from dataclasses import asdict, replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rmwis
from rmwis import InputError, Instance

EDGES = [("a", "b"), ("b", "c")]
SHUFFLED = pd.DataFrame({"wet": [3, 1, 2], "dry": [6, 4, 5]}, index=["c", "a", "b"])


@pytest.mark.parametrize(
    "weights",
    [
        SHUFFLED,
        dict(SHUFFLED.items()),
        SHUFFLED.to_dict(),
        SHUFFLED.astype("Int64"),
        SHUFFLED.sort_index().reset_index(drop=True),
        {"wet": pd.Series([1, 2, 3]), "dry": [4, 5, 6]},
        np.array([[1, 2, 3], [4, 5, 6]]),
        [[1, 2, 3], [4, 5, 6]],
    ],
)
def test_scenarios_reach_their_own_vertices(weights):
    assert Instance.from_edges("abc", EDGES, weights).weights.tolist() == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("weights", [SHUFFLED["wet"], SHUFFLED["wet"].to_dict(), [1, 2, 3], np.arange(1, 4)])
def test_one_scenario_may_stand_alone(weights):
    assert Instance.from_edges("abc", EDGES, weights=weights).weights.tolist() == [[1, 2, 3]]


@pytest.mark.parametrize(
    "intervals",
    [
        SHUFFLED,
        (SHUFFLED["wet"], SHUFFLED["dry"].to_dict()),
        SHUFFLED.rename(columns={"wet": "lower", "dry": "upper"})[["upper", "lower"]],
    ],
)
def test_intervals_and_positions_are_matched_by_label(intervals):
    places = {"c": (2, 0), "a": (0, 0), "b": (1, 0)}
    instance = Instance.from_edges("abc", EDGES, intervals=intervals, positions=places)
    assert instance.weights.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert instance.positions[:, 0].tolist() == [0, 1, 2]


@pytest.mark.parametrize("vertices", [[2, 0, 1], ["2", "0", "1"]])
def test_a_default_index_that_names_the_vertices_is_their_labels(vertices):
    assert Instance.from_edges(vertices, [], pd.Series([10, 11, 12])).weights.tolist() == [[12, 10, 11]]


def test_a_default_index_beside_vertices_from_1_keeps_its_order_and_says_so(caplog):
    assert Instance.from_edges("123", [], {"s": pd.Series([10, 11, 12])}).weights.tolist() == [[10, 11, 12]]
    assert "their order decides" in caplog.text


@pytest.mark.parametrize(
    ("weights", "cause"),
    [
        (SHUFFLED.rename(index={"a": "z"}), "no vertex 'z'"),
        (SHUFFLED.drop("b"), "leave out the vertex 'b'"),
        (SHUFFLED.rename(index={"a": "b"}), "'b' twice"),
        (SHUFFLED.reset_index(), r"set_index\('index'\)"),
        (SHUFFLED.T.reset_index(drop=True), r"\.T"),
        (SHUFFLED.replace(5, np.nan), "'b' in 'dry' is empty"),
        ({"a": 1, "b": 2}, "leave out the vertex 'c'"),
        (np.ones((3, 2)), "2 weights for 3 vertices"),
        (7, "Scenarios map"),
    ],
)
def test_weights_that_do_not_fit_name_the_cause(weights, cause):
    with pytest.raises(InputError, match=cause):
        Instance.from_edges("abc", EDGES, weights)


def test_vertices_with_the_same_text_are_refused():
    with pytest.raises(InputError, match="Duplicate vertex label '1'"):
        Instance.from_edges([1, "1"], [])


@pytest.mark.parametrize("graph", [nx.path_graph(5), nx.grid_2d_graph(3, 3)])
@pytest.mark.parametrize(
    "made",
    [lambda graph: graph, Instance.from_networkx, lambda graph: Instance.from_edges(graph.nodes, graph.edges)],
)
def test_answers_give_the_callers_own_nodes(graph, made):
    solution, (point,) = rmwis.solve(made(graph)), rmwis.pareto_front(made(graph)).points
    for answer in (solution, point, replace(solution, seconds=0), pickle.loads(pickle.dumps(solution))):
        assert answer.vertices == tuple(map(str, answer.nodes))
        assert list(map(len, (graph.subgraph(answer.nodes), graph.subgraph(answer.nodes).edges))) == [solution.value, 0]
    assert json.loads(json.dumps(asdict(solution)))["value"] == (len(graph) + 1) // 2


def test_a_graph_is_solved_by_its_weights_and_unused_numbers_are_reported(caplog):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 1, 1: 5, 2: 1}, "profit")
    assert rmwis.solve(graph).nodes == (0, 2)
    assert "pass weights=['profit'] to rmwis.load" in caplog.text
    nx.set_node_attributes(graph, {0: 1, 1: 5, 2: 1}, "weight")
    assert rmwis.solve(graph).nodes == (1,)


def test_a_dropped_self_loop_is_reported(caplog):
    assert Instance.from_networkx(nx.Graph([(0, 0), (0, 1)])).edges == (("0", "1"),)
    assert caplog.messages == ["Dropped 1 self-loop."]
