"""Explore's questions about the answer, on the instances that are most likely to break them."""

import pytest

from rmwis import Instance, generators
from rmwis.formats import link
from rmwis.model import Criterion, Pins, Question
from rmwis.ui.controls import canvas
from rmwis.ui.session.choice import Choice
from tests.ui.test_pages import ODD_INSTANCES, answer_of, opened


def press(app, label):
    next(button for button in app.button if label in button.label).click().run()
    assert not (app.exception or app.error)


@pytest.mark.parametrize("choice", [Choice(), Choice("vc", "regret", "hurwicz")], ids=["plain", "regret"])
@pytest.mark.parametrize("name", ["one vertex", "all zero", "many scenarios", "intervals"])
def test_a_vertex_of_an_odd_instance_can_be_asked_about(name, choice, monkeypatch):
    monkeypatch.setattr(canvas, "selected_vertex", lambda: 0)
    app = opened(ODD_INSTANCES[name], choice)
    assert "; it " in answer_of(app)
    press(app, "Pin out")
    assert "with the pins" in answer_of(app)
    press(app, "Vary a weight")
    assert any("The answer" in text.value for text in app.markdown)


def test_ties_are_counted_and_stepped_through():
    app = opened(Instance.from_edges("abc", [("a", "b"), ("b", "c"), ("a", "c")]))
    assert "3 maximal sets tie for best." in answer_of(app)
    press(app, "Ties and runners-up")
    press(app, "Next")
    assert "tied for best" in answer_of(app) and "Set 3" in answer_of(app)
    assert any("no further maximal set" in caption.value for caption in app.caption)


def test_a_link_brings_its_pins_and_other_pages_say_that_they_ignore_them():
    instance, app = generators.cycle(5), opened(ODD_INSTANCES["empty"])
    app.query_params["instance"] = link.encode(Question(instance, Criterion(), Pins(frozenset(instance.vertices[:1]))))
    assert "with the pins" in answer_of(app.run())
    app.switch_page("pages/criteria.py").run()
    assert any("ignores the pins" in caption.value for caption in app.caption)
