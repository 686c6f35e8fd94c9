"""One undo history for every change to the instance: drawing, weights, pins and loading something else."""

from dataclasses import dataclass

from rmwis.model import NO_PINS, Instance, Pins

MOST_STEPS = 200
MOST_NUMBERS = 5_000_000
"""Weights and edge ends in the past steps. The latest step is kept whatever its size."""


@dataclass(frozen=True)
class Step:
    instance: Instance
    view: int
    """Changes with each new drawing, so that the canvas knows when to zoom to fit."""
    pins: Pins = NO_PINS


class History:
    def __init__(self, first: Instance, pins: Pins = NO_PINS) -> None:
        self.past: list[Step] = []
        self.present = Step(first, 0, pins)
        self.future: list[Step] = []

    def record(self, instance: Instance, *, new_drawing: bool = False, pins: Pins | None = None) -> None:
        """Without `pins`, the present ones stay on their vertices."""
        if pins is None:
            pins = self.present.pins.after_edit(self.present.instance, instance)
        if (instance, pins) == (self.present.instance, self.present.pins):
            return
        self.past.append(self.present)
        self.present = Step(instance, self.present.view + new_drawing, pins)
        self.future.clear()
        del self.past[:-MOST_STEPS]
        while len(self.past) > 1 and sum(size_of(step.instance) for step in self.past) > MOST_NUMBERS:
            del self.past[0]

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
