import pytest

from rmwis import Instance
from rmwis.model import Criterion, Pins, Question
from rmwis.model.instances import edits
from rmwis.ui.components.inbox import Inbox
from rmwis.ui.controls import widgets
from rmwis.ui.session import history
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import Document, History
from rmwis.ui.session.samples import samples

PATH = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"s2": [1, 2, 3]}, positions=[[0, 0], [5, 0], [9, 9]])
CHANGES = {"add": edits.add_vertex, "remove": edits.remove_vertex}


def message(inbox, *sent):
    numbered = [{"number": number, "name": name, "details": details} for number, (name, *details) in enumerate(sent, 1)]
    return {"visit": inbox.receipt["visit"], "edits": numbered}


def test_the_other_vertices_keep_their_weights_and_places():
    edited = edits.add_edge(edits.add_vertex(edits.remove_vertex(PATH, "a"), "d", 7, 7), "d", "b")
    edited = edits.remove_edge(edits.rename_vertex(edited, "c", "z"), "z", "b")
    assert (edited.vertices, edited.edges) == (("b", "z", "d"), (("b", "d"),))
    assert edited.weights.tolist() == [[2, 3, 1]]
    assert edited.positions.tolist() == [[5, 0], [9, 9], [7, 7]]


def test_a_new_scenario_gets_a_free_name():
    assert edits.add_scenario(PATH).scenarios == ("s2", "s3")


def test_a_repeated_edit_is_applied_once():
    inbox, steps = Inbox(), History(PATH)
    sent = [("add", "d", 1, 1), ("undo",), ("remove", "a")]
    for count in (1, 2, 2, 3, 3):
        inbox.take(message(inbox, *sent[:count]), CHANGES, steps)
    assert steps.present.instance.vertices == ("b", "c")
    assert inbox.receipt["acknowledged"] == 3


def test_a_refused_edit_does_not_hold_up_the_next():
    inbox, steps = Inbox(), History(PATH)
    inbox.take(message(inbox, ("add", "a", 1, 1), ("remove", "c")), CHANGES, steps)
    assert steps.present.instance.vertices == ("a", "b")
    assert "Duplicate vertex label 'a'" in inbox.receipt["refusals"][1]


def test_a_message_to_an_earlier_server_is_ignored():
    steps = History(PATH)
    Inbox().take(message(Inbox(), ("remove", "a")), CHANGES, steps)
    assert steps.present.instance == PATH


@pytest.mark.parametrize("is_forgotten", [False, True])
def test_a_widget_is_replaced_only_when_something_else_changes_its_value(monkeypatch, is_forgotten):
    session, accepted = {}, []
    monkeypatch.setattr("streamlit.session_state", session)

    def report(widget, value):
        session[widget["key"]] = value
        widget["on_change"]()

    first = widgets.bound("switch", False, accepted.append)
    report(first, True)
    again = widgets.bound("switch", True, accepted.append)
    assert again["key"] == first["key"]
    if is_forgotten:
        del session[again["key"]]
    assert widgets.bound("switch", False, accepted.append)["key"] != again["key"]
    report(again, True)  # as a browser does that has yet to get the new widget
    assert accepted == [True]


def test_the_history_is_bounded_but_keeps_the_latest_step(monkeypatch):
    monkeypatch.setattr(history, "MOST_NUMBERS", 1)
    steps = History(PATH)
    for x in range(1, 5):
        steps.record(edits.move_vertex(PATH, "a", x, 0))
    steps.undo()
    assert (steps.past, steps.present.instance.positions[0, 0]) == ([], 3)


@pytest.mark.parametrize(
    ("choice", "owa"),
    [
        (Choice(), None),
        (Choice(preset="expected"), (0.25,) * 4),
        (Choice(preset="share", worst_share=0.5), (0.5, 0.5, 0, 0)),
        (Choice(preset="hurwicz", pessimism=0.75), (0.75, 0, 0, 0.25)),
        (Choice(preset="free", free=(0.1, 0.2, 0.3, 0.4)), (0.1, 0.2, 0.3, 0.4)),
    ],
)
def test_a_preset_is_recognised_by_its_coefficients(choice, owa):
    assert tuple(choice.blend_for(4).coefficients(4)) == (owa or (1, 0, 0, 0))
    instance = Instance.from_edges("a", [], {name: [1] for name in "wxyz"})
    assert Choice.of(Question(instance, Criterion(owa=owa))) == choice


def test_a_pin_follows_a_renamed_vertex_and_comes_back_with_a_deleted_one():
    history = History(samples()["shop-sites"], Pins(include=frozenset({"Mall"})))
    history.record(edits.rename_vertex(history.present.instance, "Mall", "Arcade"))
    history.record(edits.remove_vertex(history.present.instance, "Airport"))
    assert history.present.pins.include == {"Arcade"}
    history.record(edits.remove_vertex(history.present.instance, "Arcade"))
    assert not history.present.pins
    history.undo()
    assert history.present.pins.include == {"Arcade"}


def test_undo_brings_back_the_criterion_that_a_sample_replaced_and_no_other():
    steps = History(PATH)
    steps.record(edits.add_scenario(PATH))
    steps.present.document.choice = own = Choice("vc", gamma=1)
    steps.record(samples()["shop-sites"], document=Document(Choice(kind="regret")))
    seen = []
    for move in (steps.undo, steps.undo, steps.redo, steps.redo):
        move()
        seen.append(steps.present.document.choice)
    assert seen == [own, own, own, Choice(kind="regret")]
