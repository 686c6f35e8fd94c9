"""What a run leaves behind."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rmwis.model.arrays import Bitset, Indices, Mask, unpacked


class Moment(NamedTuple):
    """The population after some iterations."""

    iteration: int
    evaluations: int
    """Sets scored so far: the starting members, one an iteration, and those that an operator scores itself."""
    best_loss: float
    mean_loss: float
    diversity: float
    """The share of their vertices that two members do not have in common, on average."""
    best: Bitset


class Step(NamedTuple):
    """One operator applied once."""

    parents: tuple[Mask, ...]
    raw: Mask
    recovered: Mask
    taken: Indices
    """The raw child's vertices; for the alternating crossovers, in the order taken."""

    @property
    def skipped(self) -> Mask:
        """In a parent, but not in the raw child."""
        return np.logical_or.reduce(self.parents) & ~self.raw

    @property
    def dropped(self) -> Mask:
        return self.raw & ~self.recovered

    @property
    def added(self) -> Mask:
        return self.recovered & ~self.raw


class Improvement(NamedTuple):
    """A child that was better than every member before it."""

    iteration: int
    evaluations: int
    kind: str
    """It came from the "crossover" or from the "mutation"."""
    step: Step


class OperatorRecord(NamedTuple):
    uses: int
    improvements: int
    """Its offspring took the place of a worse member."""
    new_bests: int


@dataclass(frozen=True)
class History:
    vertex_count: int
    moments: tuple[Moment, ...]
    """The start, then iterations spaced evenly on a logarithmic axis, then the last."""
    best_found_at: int
    """The iteration that gave the best member; 0 for the start."""
    crossover: OperatorRecord
    mutation: OperatorRecord
    finished: bool
    """It ran all its iterations or reached a regret of 0."""

    @property
    def last(self) -> Moment:
        return self.moments[-1]

    def best_members(self, moment: int = -1) -> Mask:
        return unpacked(self.moments[moment].best, self.vertex_count)
