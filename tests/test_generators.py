import doctest
import json

import networkx as nx
import pytest

from rmwis import InputError, generators
from rmwis.generators import RandomWeights


def as_networkx(instance):
    graph = nx.Graph(instance.edges)
    graph.add_nodes_from(instance.vertices)
    return graph


@pytest.mark.parametrize(("vertices", "edges"), [(0, 0), (1, 0), (12, 66), (300, 20_000)])
def test_a_random_graph_has_exactly_the_edges_asked_for(vertices, edges):
    graph = generators.random_graph(vertices, edges).graph
    assert (graph.size, graph.edge_count) == (vertices, edges)


def test_the_seed_decides_the_instance():
    first, again, other = (generators.random_graph(20, 40, seed=seed).fingerprint for seed in (1, 1, 2))
    assert first == again != other


def test_each_family_has_its_shape():
    tree = as_networkx(generators.random_tree(200, 3))
    assert nx.is_tree(tree)
    assert max(degree for _, degree in tree.degree) <= 4
    assert nx.is_isomorphic(as_networkx(generators.grid(3, 4)), nx.grid_2d_graph(3, 4))
    assert nx.is_isomorphic(as_networkx(generators.cycle(7)), nx.cycle_graph(7))
    intervals = as_networkx(generators.interval_graph(30, 4))
    assert nx.is_chordal(intervals)
    assert nx.is_at_free(intervals)


def test_weights_stay_in_their_range():
    weights = generators.cycle(500, RandomWeights(4, 3, 7)).weights
    assert (weights.shape, weights.min(), weights.max()) == ((4, 500), 3, 7)


@pytest.mark.parametrize(("vertices", "edges", "cause"), [(4, 7, "0 to 6"), (10**10, 0, "limit"), (-1, 0, "vertices")])
def test_an_impossible_graph_is_refused(vertices, edges, cause):
    with pytest.raises(InputError, match=cause):
        generators.random_graph(vertices, edges)


def test_two_bands_leave_out_the_middle(command):
    document = json.loads(command("generate cycle --vertices 500 --pattern two-bands")[1])
    assert set(document["scenarios"][0]["weights"]) == {*range(1, 11), *range(91, 101)}
    assert RandomWeights(3, 1, 100, pattern="two-bands").description == "1–10 or 91–100"
    assert set(generators.cycle(50, RandomWeights(1, 4, 4, pattern="two-bands")).weights.flat) == {4}


def test_opposed_scenarios_mirror_in_pairs_and_an_odd_one_stands_alone():
    weights = generators.cycle(200, RandomWeights(5, 3, 9, pattern="opposed")).weights
    assert set((weights[0] + weights[1]).flat) == set((weights[2] + weights[3]).flat) == {12}
    assert len({row.tobytes() for row in weights}) == 5 and set(weights[4]) == set(range(3, 10))


def test_the_examples_in_the_docstrings():
    results = doctest.testmod(generators)
    assert results.failed == 0 and results.attempted >= len(generators.__all__)
