"""Evolution without a browser."""

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from rmwis import Instance, generators
from rmwis.evolution import CROSSOVERS, MUTATIONS
from rmwis.evolution.history import Step
from rmwis.resources import APP_SCRIPT
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import Document, History
from rmwis.ui.session.samples import samples
from rmwis.ui.session.state import Workspace
from rmwis.views.sentences import operator_step
from tests.ui.test_pages import ODD_INSTANCES

INSTANCES = ODD_INSTANCES | {"too large to draw": generators.random_tree(2_500)}


def settled(app):
    """Runs the page until it starts no more jobs."""
    while any(button.label == "Stop" for button in app.run().button):
        for job in app.session_state["jobs"].values():
            job.wait()
    assert not app.exception
    return app


def on_page(page, instance, choice=None, **fields):
    app = AppTest.from_file(str(APP_SCRIPT), default_timeout=120).switch_page(f"pages/{page}.py")
    app.session_state["workspace"] = Workspace(History(instance, document=Document(choice or Choice())))
    app.run().session_state.get(f"{page} fields", {}).update(fields)
    return settled(app)


def press(app, label):
    next(button for button in app.button if button.label == label).click()
    return settled(app)


def text_of(app):
    return " ".join(element.value for element in (*app.markdown, *app.caption, *app.warning, *app.info, *app.error))


@pytest.mark.parametrize(
    ("name", "choice"),
    [(name, Choice()) for name in INSTANCES]
    + [(name, Choice("vc", "relative-regret", "hurwicz")) for name in ("no edges", "many scenarios")],
)
def test_odd_instances_are_ordinary_states(name, choice):
    instance = INSTANCES[name]
    app = on_page("evolution", instance, choice, iterations=50, graph="own")
    assert not app.error and (app.get("plotly_chart") or app.info or "has intervals" in text_of(app))
    app.session_state["evolution-view"] = "Operators, step by step"
    assert not settled(app).error


def watched(app):
    return app.session_state["jobs"]["evolution"].result


def test_it_opens_on_a_run_that_converges_and_leaves_the_visitors_graph_alone():
    app = on_page("evolution", shops := samples()["shop-sites"])
    course = watched(app).course
    assert "Beehives" in text_of(app) and "Why can the mean fall?" in text_of(app)
    assert course.reference.proved and len(course.turning_points) > 4
    assert course.distance(0) > 0.05 * course.optimum > 5 * course.distance(-1)
    assert app.session_state["workspace"].history.present.instance is shops


def test_a_flat_curve_is_explained():
    app = on_page("evolution", samples()["shop-sites"], graph="own")
    assert "The starting population already holds the optimum, 39" in text_of(app)
    assert "Even a random start already holds" in text_of(press(app, "Random start"))
    assert "Beehives" in text_of(press(app, "Watch the example"))


def test_each_improvement_opens_with_its_own_score():
    app = on_page("evolution", samples()["wind-farm"], Choice("vc", "regret"), iterations=300, start="random")
    course = watched(app).course
    assert "Why can the mean rise?" in text_of(app) and len(course.history.improvements) > 2
    for label, moment in zip(("See how it improved", "Later"), course.history.improvements, strict=False):
        score = f"{course.table['best'].iloc[moment]:g}"
        assert f"scores {score}." in text_of(press(app, label)) and "Only the part that changed" in text_of(app)
        assert f"<b>Worst-case regret:</b> {score}</p>" in app.get("html")[-1].proto.body


def test_the_hosts_operators_run_and_step_and_a_faulty_one_is_named(tmp_path, monkeypatch):
    (file := tmp_path / "own.py").write_text(
        "def take_all(first, second, context): return first | ~first\ndef broken(member, context): return 1 / 0\n"
    )
    monkeypatch.setenv("RMWIS_OPERATORS", str(file))
    app = on_page("evolution", samples()["wind-farm"], crossover="take_all", iterations=100, mutation_rate=0.0)
    assert "take\\_all, a crossover" in text_of(app) and "It made 100 children" in text_of(app)
    app.session_state["evolution fields"]["mutation"] = "broken"
    assert "'broken' failed" in settled(app).error[0].value.replace("\\", "")
    app.session_state["evolution-view"] = "Operators, step by step"
    app.session_state["step fields"] = {"operator": "take_all", "parents": 0, "draw": 0}
    assert any("from neither" in panel.proto.body for panel in settled(app).get("html"))


def test_a_tournament_shrinks_with_the_population():
    app = on_page("evolution", samples()["wind-farm"], iterations=10, tournament_size=9, population_size=4)
    assert watched(app).course.settings.tournament_size == 4


@pytest.mark.parametrize("fields", [{"iterations": 0}, {"iterations": 5, "start": "estimated"}, {"mutation_rate": 1.0}])
def test_extreme_settings(fields):
    app = on_page("evolution", samples()["wind-farm"], Choice(kind="regret"), **fields)
    assert "from the optimum" in text_of(app) and not app.error


def test_every_operator_can_be_stepped_through():
    app = on_page("evolution", samples()["wind-farm"])
    for operator in CROSSOVERS + MUTATIONS:
        app.session_state["evolution-view"] = "Operators, step by step"
        app.session_state["step fields"] = {"operator": operator, "parents": 0, "draw": 0}
        assert f"Raw child of {operator.upper()}" in text_of(settled(app))


def test_a_step_gives_its_reasons():
    path = Instance.from_edges("abcd", [("a", "b"), ("b", "c"), ("c", "d")], {"s": [5, 6, 1, 1]})
    first, second = path.mask_of("ac"), path.mask_of("bd")
    alternated = Step((first, second), path.mask_of("ad"), path.mask_of("ad"), np.array([0, 3]))
    assert operator_step.raw_lines(path, "avx", alternated) == [
        ("Taken in turn", "a (parent 1), d (parent 2)"),
        ("Skipped", "b (next to a), c (next to d)"),
    ]
    mixed = Step((first, second), path.mask_of("ab"), path.mask_of("bd"), np.array([0, 1]))
    assert operator_step.raw_lines(path, "rvx", mixed)[0] == (
        "Taken",
        "a from parent 1; b from parent 2",
    )
    (_, dropped), (_, added) = operator_step.recovered_lines(path, mixed, "weight")
    assert (dropped.split(".")[0], added) == ("a (next to b)", "d")
    assert [mark.legend for mark in operator_step.recovered_marks(mixed)] == ["Dropped", "Kept", "", "Added"]
