"""What a run leaves behind."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rmwis.evolution.operators import Operator
from rmwis.model import LossForm
from rmwis.model.arrays import Bitset, Floats, Indices, Mask, unpacked

if TYPE_CHECKING:
    import pandas as pd

MOST_COUNTED_VERTICES = 2_048
"""It covers every graph that is drawn, and keeps a census small on the others."""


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
        """The vertices that are in a parent, but not in the raw child."""
        return np.logical_or.reduce(self.parents) & ~self.raw

    @property
    def dropped(self) -> Mask:
        return self.raw & ~self.recovered

    @property
    def added(self) -> Mask:
        return self.recovered & ~self.raw


class Birth(NamedTuple):
    """How a child came about."""

    operator: Operator
    family: Bitset
    """A row for each parent, then the child before recovery and after it."""
    taken: Indices | None
    """For the alternating crossovers, the raw child's vertices in the order taken."""

    def step(self, vertex_count: int) -> Step:
        *parents, raw, recovered = unpacked(self.family, vertex_count)
        taken = np.flatnonzero(raw).astype(np.int32) if self.taken is None else self.taken
        return Step(tuple(parents), raw, recovered, taken)


class Census(NamedTuple):
    """All members at one moment."""

    losses: Floats
    holders: NDArray[np.uint16]
    """For each vertex up to `MOST_COUNTED_VERTICES`, the number of members that hold it."""
    birth: Birth | None
    """Of the best member, if this very iteration made it."""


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
    censuses: tuple[Census, ...] = ()
    """One for each moment of a detailed run, whose moments also include its improvements."""

    @property
    def last(self) -> Moment:
        return self.moments[-1]

    @property
    def improvements(self) -> list[int]:
        """The moments whose census has a birth."""
        return [moment for moment, census in enumerate(self.censuses) if census.birth]

    def best_members(self, moment: int = -1) -> Mask:
        return unpacked(self.moments[moment].best, self.vertex_count)

    def remeasured(self, fitness: LossForm, form: LossForm) -> "History":
        """A run that steered by `fitness`, in the losses of `form`. Where they differ, it knows only its best ones."""
        if np.array_equal(form.offset, fitness.offset) and np.array_equal(form.scale, fitness.scale):
            return self
        bests = {moment.best.tobytes(): moment.best for moment in self.moments}
        losses = {key: form.loss(unpacked(best, self.vertex_count)) for key, best in bests.items()}
        moments = (each._replace(best_loss=losses[each.best.tobytes()], mean_loss=math.nan) for each in self.moments)
        censuses = (census._replace(losses=np.full_like(census.losses, np.nan)) for census in self.censuses)
        return replace(self, moments=tuple(moments), censuses=tuple(censuses))

    def table(self, is_maximised: bool, tolerance: float) -> "pd.DataFrame":
        """One row for each moment, by its iteration, in the criterion's values."""
        import pandas as pd

        iterations, evaluations, best, mean, diversity, _ = zip(*self.moments, strict=True)
        values = values_of([best, mean], is_maximised, tolerance)
        columns = {"evaluations": evaluations, "best": values[0], "mean": values[1], "diversity": diversity}
        return pd.DataFrame(columns, pd.Index(iterations, name="iteration"))


def values_of(losses: ArrayLike, is_maximised: bool, tolerance: float) -> Floats:
    """The figures that users see, without the rounding noise around 0."""
    cleaned = np.where(np.abs(losses) <= tolerance, 0.0, losses)
    return (-cleaned if is_maximised else cleaned) + 0.0
