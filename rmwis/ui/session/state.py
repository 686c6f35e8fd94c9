"""The question that all pages share. Each visitor has their own."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TypeVar

import streamlit as st

from rmwis.model import NO_LIMIT, NO_PINS, Criterion, Instance, Pins, Question
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import Document, History
from rmwis.ui.session.samples import OPENING_SAMPLE, samples

_Kept = TypeVar("_Kept")


@dataclass
class Workspace:
    history: History = field(default_factory=lambda: History(samples()[OPENING_SAMPLE]))
    trying: bool = False
    """Explore hides the answer, and the visitor clicks a solution of their own."""

    @property
    def choice(self) -> Choice:
        return self.history.present.document.choice

    @choice.setter
    def choice(self, new: Choice) -> None:
        self.history.present.document.choice = new


def kept(key: str, make: Callable[[], _Kept]) -> _Kept:
    """This visitor's object under `key`, made on first use. Unlike a widget's state, it survives a change of page."""
    if key not in st.session_state:
        st.session_state[key] = make()
    return st.session_state[key]


def workspace() -> Workspace:
    return kept("workspace", Workspace)


def instance() -> Instance:
    return workspace().history.present.instance


def question() -> Question:
    """What the visitor asks. It may have no answer: see `solvers.feasibility`."""
    return workspace().history.present.question


def criterion() -> Criterion:
    return question().criterion


def document() -> Document:
    return workspace().history.present.document


def pins() -> Pins:
    """The pins. They name vertices of the instance, but may be impossible: see `Pins.masks`."""
    return workspace().history.present.pins


def set_pins(new: Pins) -> None:
    """Changes the pins, as one step of undo."""
    workspace().history.record(instance(), pins=new)


def edit(edited: Instance) -> None:
    """A change to the current instance, as one step of undo."""
    _check_size(edited)
    workspace().history.record(edited)


def load(loaded: Instance | Question, *, is_own: bool = False, entry: str = "") -> None:
    """Opens another graph, as one step of undo. What `is_own`, or has an `entry` there, is kept in My graphs.

    An instance alone keeps the criterion, but not the budget Γ or the limit, which were meant for the last graph.
    """
    if isinstance(loaded, Question):
        opened, pins, choice = loaded.instance, loaded.pins, Choice.of(loaded)
    else:
        opened, pins, choice = loaded, NO_PINS, replace(workspace().choice, gamma=None, limit=NO_LIMIT)
    _check_size(opened)
    new = Document(choice, entry=entry)
    if is_own:
        new.make_own()
    workspace().history.record(opened, new_drawing=True, pins=pins, document=new)


def _check_size(instance: Instance) -> None:
    graph = instance.graph
    UPLOAD_LIMITS.check(vertices=graph.size, edges=graph.edge_count, scenarios=len(instance.scenarios))
