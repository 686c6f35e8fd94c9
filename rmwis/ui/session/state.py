"""The instance, the criterion and the pins that all pages share. Each visitor has their own."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

import streamlit as st

from rmwis.model import NO_PINS, Criterion, Instance, Pins
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import History
from rmwis.ui.session.samples import OPENING_SAMPLE, samples

_Kept = TypeVar("_Kept")


@dataclass
class Workspace:
    history: History = field(default_factory=lambda: History(samples()[OPENING_SAMPLE]))
    trying: bool = False
    """Explore hides the answer, and the visitor clicks a solution of their own."""

    @property
    def choice(self) -> Choice:
        return self.history.present.question.choice

    @choice.setter
    def choice(self, new: Choice) -> None:
        self.history.present.question.choice = new


def kept(key: str, make: Callable[[], _Kept]) -> _Kept:
    """This visitor's object under `key`, made on first use. Unlike a widget's state, it survives a change of page."""
    if key not in st.session_state:
        st.session_state[key] = make()
    return st.session_state[key]


def workspace() -> Workspace:
    return kept("workspace", Workspace)


def instance() -> Instance:
    return workspace().history.present.instance


def criterion() -> Criterion:
    """Its OWA coefficients always fit the instance. Relative regret may still be undefined: see `Criterion.check`."""
    return workspace().choice.criterion_for(instance())


def pins() -> Pins:
    """They name vertices of the instance, but may be impossible: see `Pins.masks`."""
    return workspace().history.present.pins


def set_pins(new: Pins) -> None:
    """One step of undo."""
    workspace().history.record(instance(), pins=new)


def edit(edited: Instance) -> None:
    """A change to the current instance, as one step of undo."""
    _check_size(edited)
    workspace().history.record(edited)


def load(loaded: Instance, criterion: Criterion | None = None, pins: Pins = NO_PINS) -> None:
    """Something else in its place, as one step of undo."""
    _check_size(loaded)
    choice = None if criterion is None else Choice.of(criterion)
    workspace().history.record(loaded, new_drawing=True, pins=pins, choice=choice)


def _check_size(instance: Instance) -> None:
    graph = instance.graph
    UPLOAD_LIMITS.check(vertices=graph.size, edges=graph.edge_count, scenarios=len(instance.scenarios))
