import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from rmwis import Instance, generators, pareto_front, solve
from rmwis.analysis import compare_criteria
from rmwis.model import Budget, Criterion, Question
from rmwis.model.instances.layout import EDGE_LENGTH, automatic_layout
from rmwis.views import text
from rmwis.views.figures import front
from rmwis.views.sentences import wording
from tests import brute_force


@pytest.mark.parametrize(
    "instance",
    [
        generators.random_graph(30, 50),
        generators.random_graph(20, 8),
        generators.random_tree(40, 4),
        Instance.from_networkx(nx.complete_graph(3)),
        Instance.from_networkx(nx.complete_bipartite_graph(2, 12)),
    ],
    ids=repr,
)
def test_a_layout_keeps_vertices_apart(instance):
    assert pdist(automatic_layout(instance.graph)).min() > EDGE_LENGTH / 2


@given(brute_force.instances(most_vertices=6, fewest_vertices=1), st.sampled_from(["is", "vc"]))
def test_the_plotted_front_is_the_true_one(instance, problem):
    comparison = compare_criteria(Question(instance, Criterion(problem)), Budget())
    cloud = front.cloud_of(instance, problem, pareto_front(instance, problem), comparison)
    vectors, efficient = brute_force.weight_vectors(instance, problem), brute_force.front(instance, problem)
    plotted = [vectors[frozenset(vertices)] for vertices in cloud.vertices]
    assert cloud.is_efficient.tolist() == [vector in efficient for vector in plotted]
    assert efficient <= set(plotted)
    assert np.allclose(cloud.values, np.array(plotted, float))


@pytest.mark.parametrize(
    ("kind", "owa", "written"),
    [
        ("absolute", (1 / 3,) * 3, "1/3 × 1 + 1/3 × 4 + 1/3 × 7 = 4"),
        ("regret", (0.75, 0, 0.25), "0.75 × 1 + 0.25 × 0 = 0.75"),
    ],
)
def test_an_owa_value_is_written_out(kind, owa, written):
    instance = Instance.from_edges("ab", [("a", "b")], {"s1": [7, 2], "s2": [1, 2], "s3": [4, 2]})
    assert written in wording.meaning(Question(instance, Criterion("is", kind, owa)), solve(instance, "is", kind, owa))


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (text.number_text(1234567.0), "1,234,567"),
        (text.number_text(0.1 + 0.2), "0.3"),
        (text.number_text(-0.0), "0"),
        (text.percent_text(0.11864), "11.9%"),
        (text.percent_text(0.99999), "100%"),
        (text.plotly_text("<b>%{x}$"), "&lt;b&gt;%&#123;x}&#36;"),
        (text.spreadsheet_text(" =A1"), "' =A1"),
    ],
)
def test_text(shown, expected):
    assert shown == expected
