"""`plot()`, and what a notebook shows."""

import pytest

import rmwis
from rmwis.generators import RandomWeights, random_tree

PATH = rmwis.Instance.from_edges(["<b>", "b", "c"], [("<b>", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def test_a_solution_marks_its_vertices_and_labels_stay_text():
    figure = rmwis.solve(PATH).plot()
    assert traces(figure)["In the set"].text == ("&lt;b&gt;", "c")
    assert figure.layout.title.text.startswith("2 ")
    assert traces(rmwis.solve(PATH, "vc").plot())["In the cover"].text == ("b",)


def test_a_front_shows_its_points():
    points = traces(rmwis.pareto_front(PATH).plot())["On the front"]
    assert list(zip(points.x, points.y, strict=True)) == [(3, 1), (2, 4)]


def test_a_graph_too_large_to_draw_shows_its_weights():
    tree = random_tree(3_000, weights=RandomWeights(scenarios=1))
    solution = rmwis.solve(tree)
    assert tree.plot().data[0].upperfence[0] == tree.weights.max()
    assert solution.plot().data[0].y == solution.scenario_values


@pytest.mark.parametrize("instance", [PATH, random_tree(6), rmwis.Instance.from_edges([], [])])
def test_everything_draws_itself_in_a_notebook(instance):
    for result in (instance, rmwis.solve(instance), rmwis.pareto_front(instance)):
        assert result._repr_mimebundle_()["application/vnd.plotly.v1+json"]["data"]
        assert "Plotly.newPlot" in result._repr_html_()
