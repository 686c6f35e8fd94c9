"""An exercise gives nothing away before Check, on any page or in any download."""

from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from rmwis import Instance
from rmwis.formats import link
from rmwis.model import Criterion, Pins, Question
from rmwis.resources import APP_SCRIPT
from rmwis.ui.shell import PAGES
from tests.ui.test_pages import answer_of

PATH = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [400, 5, 377], "dry": [444, 7, 444]})
OPTIMA = "777", "888"


def following(text, **query):
    app = AppTest.from_file(str(APP_SCRIPT), default_timeout=120)
    app.query_params.update(instance=text, **query)
    return app.run()


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def toggle(app, label):
    return next(each for each in app.toggle if each.label.startswith(label))


def gives_away(app):
    assert not app.exception
    texts = [
        str(element.proto) for element in app.main if getattr(element, "type", "") in ("html", "markdown", "caption")
    ]
    return any(optimum in text for text in texts if "<style>" not in text for optimum in OPTIMA)


def downloads(app):
    return {button.proto.label for button in press(app, "Share").get("download_button")}


@pytest.mark.parametrize("kind", ["absolute", "regret"])
def test_the_optima_show_only_after_check(kind):
    app = following(link.encode(Question(PATH, Criterion(kind=kind), Pins.of(PATH, ["a"]))), exercise="1")
    assert not gives_away(app) and toggle(app, "Try it yourself").disabled
    assert gives_away(press(app, "Check")) and not toggle(app, "Try it yourself").disabled
    assert "Best set" not in answer_of(app)
    assert "Best set" in answer_of(press(app, "Show the answer"))


def test_no_other_page_and_no_download_has_the_answer():
    app = following(link.encode(Question(PATH)), exercise="1")
    for name in PAGES.keys() - {"explore", "lessons"}:
        app.switch_page(f"pages/{name}.py").run()
        assert [heading.value for heading in app.subheader] == ["This page would give the answer away"]
    before = downloads(app.switch_page("pages/explore.py").run())
    assert toggle(app, "As an exercise").disabled
    assert {label.split()[0] for label in downloads(press(app, "Check")) - before} == {"Solution", "Integer", "Report"}
    assert gives_away(app.switch_page("pages/criteria.py").run())


def test_leaving_and_undoing_comes_back_to_the_hidden_answer():
    app = following(link.encode(Question(PATH)), exercise="1")
    workspace = app.session_state["workspace"]
    workspace.history.record(Instance.from_edges("x", []))
    toggle(app.run(), "Try it yourself").set_value(False).run()
    assert not gives_away(press(app, "Undo")) and "Your set" in answer_of(app)


def test_undo_does_not_take_the_exercise_away_while_it_is_tried():
    def can_undo(app):
        return not next(button for button in app.button if button.label == "Undo").disabled

    app = following(link.encode(Question(PATH)), exercise="1")
    assert not can_undo(app) and not can_undo(press(app, "Check"))
    assert can_undo(press(app, "Show the answer"))


@pytest.mark.parametrize("is_altered", [False, True])
def test_a_handed_in_set_is_scored_anew(is_altered):
    app = following(link.encode(Question(PATH), attempt=link.Attempt(("a",), is_altered)))
    assert "Handed-in set:</b> a<" in answer_of(app) and "377 to go" in answer_of(app)
    assert len(app.warning) == is_altered


def test_a_handed_in_link_with_an_unknown_vertex_is_refused():
    assert "no vertex 'z'" in following(link.encode(Question(PATH), attempt=link.Attempt(("z",)))).error[
        0
    ].value.replace("\\", "")


def test_an_exercise_link_of_version_1_opens():
    app = following(Path(__file__).parents[1].joinpath("formats/version-1.link").read_text().strip(), exercise="1")
    assert not (app.exception or app.error) and "Check" in [button.label for button in app.button]
