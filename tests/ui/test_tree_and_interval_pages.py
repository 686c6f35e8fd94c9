"""The Trees page, and intervals in the app, without a browser."""

from dataclasses import replace
from itertools import cycle

import pytest

from rmwis import Instance, generators
from rmwis.generators import RandomWeights
from rmwis.model.instances import edits
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.samples import OPENING_SAMPLE, samples
from tests.ui.test_evolution_pages import on_page, press, settled, text_of
from tests.ui.test_pages import ODD_INSTANCES, answer_of

INTERVALS = RandomWeights(intervals=True)
FORESTS = ODD_INSTANCES | {
    "large": generators.random_tree(2_500),
    "tree with intervals": generators.random_tree(6, weights=INTERVALS),
}
ODD_INTERVALS = {
    "empty": Instance.from_edges([], [], intervals=([], [])),
    "no edges": Instance.from_edges("ab", [], intervals=([1, 2], [3, 2])),
    "all zero": Instance.from_edges("ab", [("a", "b")], intervals=([0, 0], [0, 0])),
    "zero lower ends": Instance.from_edges("abc", [("a", "b")], intervals=([0, 0, 0], [0.5, 2, 1e90])),
    "too large to draw": generators.random_graph(2_500, 3, INTERVALS),
}
RELATIVE = Choice("vc", "relative-regret", "hurwicz")


def current(app):
    return app.session_state["workspace"].history.present.instance


def flip(app, label):
    toggle = next(toggle for toggle in app.toggle if toggle.label == label)
    toggle.set_value(not toggle.value)
    return settled(app)


@pytest.mark.parametrize(
    ("name", "choice"), [(name, Choice()) for name in FORESTS] + [("no edges", RELATIVE), ("one scenario", RELATIVE)]
)
def test_odd_instances_are_ordinary_states_on_trees(name, choice):
    app = on_page("trees", FORESTS[name], choice)
    for algorithm in ("pass", "population"):
        app.session_state["tree steps fields"]["algorithm"] = algorithm
        assert "Step 1 of" in text_of(settled(app)) or not press(app, "First").error
        assert not press(app, "Answer").error
    app.session_state["trees-view"] = "Large trees"
    sizes = {"vertices": 50, "children": 2, "scenarios": 2, "seed": 0, "population": 5, "seconds": 1}
    app.session_state["large tree fields"] = sizes | {"source": "own", "highs": name != "large"}
    assert not settled(app).error
    assert app.get("plotly_chart") or "undefined" in text_of(app) or "has intervals" in text_of(app)


def test_a_graph_with_a_cycle_is_offered_a_tree():
    app = on_page("trees", samples()[OPENING_SAMPLE])
    assert "has a cycle" in text_of(app)
    assert "weighs 49" in text_of(press(app, "Answer"))
    assert "has a cycle" not in text_of(press(app, "Cut my graph to a tree"))
    assert current(app).graph.is_forest and current(app).vertices == samples()[OPENING_SAMPLE].vertices


def test_a_large_graph_that_is_cut_goes_on_to_the_methods():
    app = press(on_page("trees", generators.cycle(60)), "Cut my graph to a tree")
    assert app.session_state["large tree fields"]["source"] == "own" and app.get("plotly_chart")


def test_the_steps_begin_at_a_leaf_and_no_name_looks_like_a_weight():
    tree = Instance.from_edges(["v1", "1"], [("v1", "1")], {"s": [3, 4]})
    text = text_of(on_page("trees", tree))
    assert "Step 1 of 3" in text and "**With vv1:** the subtree's best set weighs 4" in text


@pytest.mark.parametrize(
    ("name", "choice"), [*zip(ODD_INTERVALS, cycle([Choice(kind="regret"), RELATIVE])), ("all zero", RELATIVE)]
)
def test_odd_intervals_are_ordinary_states(name, choice):
    app = on_page("explore", ODD_INTERVALS[name], choice)
    assert not (app.error or flip(app, "Try it yourself").error)
    if any(button.label == "Check" for button in app.button):  # not where the criterion is undefined
        assert not press(app, "Check").error
    flip(app, "Try it yourself")
    assert not settled(app.switch_page("pages/criteria.py")).error
    assert name == "empty" or not press(app, "Find a counterexample").error
    assert not current(flip(settled(app.switch_page("pages/explore.py")), "Intervals")).has_intervals


def test_switching_back_restores_the_scenarios_unless_the_intervals_were_edited():
    shops = samples()[OPENING_SAMPLE]
    app = flip(on_page("explore", shops), "Intervals")
    assert current(app).weights.tolist() == [shops.weights.min(axis=0).tolist(), shops.weights.max(axis=0).tolist()]
    assert "Its rival" in answer_of(app)
    history = app.session_state["workspace"].history
    history.record(edits.move_vertex(current(app), "Mall", 1, 2))
    assert current(flip(settled(app), "Intervals")) == edits.move_vertex(shops, "Mall", 1, 2)
    history.record(replace(current(flip(app, "Intervals")), weights=2 * current(app).weights))
    assert current(flip(settled(app), "Intervals")).name.startswith("A sample of 20 scenarios")
    assert current(press(app, "Undo")).has_intervals


def test_a_page_that_needs_scenarios_lists_them_by_total_or_says_why_not():
    app = on_page("pareto", samples()["example-2.17"])
    app.number_input[-1].set_value(32)
    assert "More than 5,000 scenarios" in text_of(press(settled(app), "List them")).replace("\\", "")
    app.number_input[-1].set_value(18)
    assert press(settled(app), "List them").get("plotly_chart")
    assert current(app).weights.sum(axis=1).tolist() == [18] * 9


def test_a_counterexample_can_be_used_and_regret_explains_why_it_has_none():
    app = press(on_page("criteria", samples()["radio-masts"]), "Find a counterexample")
    assert "**No.**" in text_of(press(app, "Use these weights"))
    app.session_state["workspace"].choice = Choice(kind="regret")
    assert "the total cancels" in text_of(press(settled(app), "Find a counterexample"))
