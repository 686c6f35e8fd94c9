"""One undo history for every change to the instance: drawing, weights, pins and loading something else."""

from dataclasses import dataclass

from rmwis.model import NO_PINS, Instance, Pins
from rmwis.ui.session.choice import Choice

MOST_STEPS = 200
MOST_NUMBERS = 5_000_000
"""Weights and edge ends in the past steps. The latest step is kept whatever its size."""


@dataclass(eq=False)
class Question:
    """Steps share one, so that undoing an edit leaves the criterion alone. A sample or a link brings its own."""

    choice: Choice


@dataclass(frozen=True)
class Step:
    instance: Instance
    view: int
    """Changes with each new drawing, so that the canvas knows when to zoom to fit."""
    pins: Pins
    question: Question


class History:
    def __init__(self, first: Instance, pins: Pins = NO_PINS, choice: Choice | None = None) -> None:
        self.past: list[Step] = []
        self.present = Step(first, 0, pins, Question(choice or Choice()))
        self.future: list[Step] = []

    def record(
        self, instance: Instance, *, new_drawing: bool = False, pins: Pins | None = None, choice: Choice | None = None
    ) -> None:
        """Without `pins`, the present ones stay on their vertices. Undo takes back a `choice` with the instance."""
        present = self.present
        if pins is None:
            pins = present.pins.after_edit(present.instance, instance)
        if (instance, pins) == (present.instance, present.pins) and choice in (None, present.question.choice):
            return
        question = present.question if choice is None else Question(choice)
        self.past.append(present)
        self.present = Step(instance, present.view + new_drawing, pins, question)
        self.future.clear()
        del self.past[:-MOST_STEPS]
        while len(self.past) > 1 and sum(size_of(step.instance) for step in self.past) > MOST_NUMBERS:
            del self.past[0]

    @property
    def undo_changes_the_question(self) -> bool:
        return bool(self.past) and self.past[-1].question is not self.present.question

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
