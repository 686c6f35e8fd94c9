"""One undo history for every change to the instance: drawing, weights, pins and loading something else."""

import uuid
from dataclasses import dataclass, field

from rmwis.model import NO_PINS, Instance, Pins, Question
from rmwis.ui.session.choice import Choice

MOST_STEPS = 200
MOST_NUMBERS = 5_000_000
"""Weights and edge ends in the past steps. The latest step is kept whatever its size."""


def _new_name() -> str:
    return uuid.uuid4().hex[:12]


@dataclass(eq=False)
class Document:
    """One graph, from when it is opened and through all its edits. Undoing an edit leaves its criterion alone."""

    choice: Choice = field(default_factory=Choice)
    name: str = field(default_factory=_new_name)
    entry: str = ""
    """Its place in My graphs, once it is the visitor's own work."""
    is_from_lesson: bool = False

    def make_own(self) -> None:
        self.entry = self.entry or _new_name()


@dataclass(frozen=True, eq=False)
class Step:
    instance: Instance
    view: int
    """Changes with each new drawing, so that the canvas knows when to zoom to fit."""
    pins: Pins
    document: Document
    _questions: dict[Choice, Question] = field(default_factory=dict, init=False)

    @property
    def question(self) -> Question:
        """What is asked at this step, with the document's present criterion and limit."""
        choice = self.document.choice
        if choice not in self._questions:
            self._questions.clear()
            self._questions[choice] = choice.question_for(self.instance, self.pins)
        return self._questions[choice]


class History:
    def __init__(self, first: Instance, pins: Pins = NO_PINS, document: Document | None = None) -> None:
        self.past: list[Step] = []
        self.present = Step(first, 0, pins, document or Document())
        self.future: list[Step] = []

    def record(
        self,
        instance: Instance,
        *,
        new_drawing: bool = False,
        pins: Pins | None = None,
        document: Document | None = None,
    ) -> None:
        """Adds a step: an edit, or with `document` the opening of another graph. Pins stay unless others are given."""
        present = self.present
        if pins is None:
            pins = present.pins.after_edit(present.instance, instance)
        own = present.document
        is_same = document is None or (document.choice, document.entry) == (own.choice, own.entry)
        if is_same and (instance, pins) == (present.instance, present.pins):
            return
        if document is None and instance != present.instance:
            present.document.make_own()
        self.past.append(present)
        self.present = Step(instance, present.view + new_drawing, pins, document or present.document)
        self.future.clear()
        del self.past[:-MOST_STEPS]
        while len(self.past) > 1 and sum(size_of(step.instance) for step in self.past) > MOST_NUMBERS:
            del self.past[0]

    @property
    def undo_leaves_the_document(self) -> bool:
        return bool(self.past) and self.past[-1].document is not self.present.document

    def undo(self) -> None:
        if self.past:
            self.future.append(self.present)
            self.present = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.present)
            self.present = self.future.pop()


def size_of(instance: Instance) -> int:
    return instance.weights.size + instance.graph.edges.size
