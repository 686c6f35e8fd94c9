"""The answers that the solvers return."""

from collections.abc import Hashable
from dataclasses import InitVar, dataclass, field, replace
from typing import Self

import numpy as np

from rmwis.model.drawable import Drawable
from rmwis.model.errors import InputError
from rmwis.model.question import Question


@dataclass(frozen=True)
class _Answer:
    question: InitVar[Question | None] = field(default=None, kw_only=True)
    """What was asked. It is no field, so that an answer still prints, compares and turns into JSON as plain data."""

    def __post_init__(self, question: Question | None) -> None:
        held = vars(self)
        held.update({name: value.item() for name, value in held.items() if isinstance(value, np.generic)})
        held["question"] = question

    def answering(self, question: Question) -> Self:
        """This answer with its question, which `nodes` and `plot` need."""
        return replace(self, question=question)

    def asked(self) -> Question:
        if question := vars(self).get("question"):
            return question
        raise InputError("This answer did not come from a solver, so it does not know its graph.")

    def _nodes_of(self, labels: tuple[str, ...]) -> tuple[Hashable, ...]:
        node_of = self.asked().instance.node_of if vars(self).get("question") else None
        return tuple(node_of.get(label, label) for label in labels) if node_of else labels


@dataclass(frozen=True)
class Adversary:
    """The weights within the intervals that are worst for a solution, and the rival that is best there."""

    weights: tuple[float, ...] = field(repr=False)
    own_weight: float
    rival: tuple[str, ...]
    rival_weight: float
    lowered: tuple[str, ...] | None = None
    """With a budget that binds: the vertices below their midpoints, and in `raised` those above. Otherwise None."""
    raised: tuple[str, ...] | None = None


@dataclass(frozen=True, kw_only=True)
class Solution(_Answer, Drawable):
    """An independent set or vertex cover, with its value and what is proved about it.

    Attributes:
        vertices: The labels of the set or cover. `nodes` has the caller's own objects for them.
        value: Its value under the criterion.
        scenario_values: Its weight in each scenario; for intervals, at the lower and at the upper ends.
        bound: A proved limit on the best value, or None. `gap` is the distance to it.
        optimal: True only with a proof.
        estimate: The value is a regret against scenario optima that are not proved, so the true one may be larger.
        scenario_optima: For the regrets over scenarios, the weight of each scenario's own best set or cover.
        adversary: For intervals, the worst `weights`, the solution's `own_weight` there, and the best `rival` with
            its `rival_weight`. Under a budget, `lowered` and `raised` name the vertices that it moves.
        rank: From `best_solutions`, its place if that is proved: 1 more than the number of better solutions.
        method, seconds, interrupted: The back end that found or proved it, the time taken, and whether Stop or
            Ctrl-C ended the search.
    """

    _VIEW = "rmwis.views.figures.results:solution_figure"

    vertices: tuple[str, ...]
    value: float
    scenario_values: tuple[float, ...]
    bound: float | None
    optimal: bool
    method: str
    seconds: float
    estimate: bool = False
    interrupted: bool = False
    scenario_optima: tuple[float, ...] | None = None
    adversary: Adversary | None = None
    rank: int | None = None

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The caller's own objects for `vertices`, so that `graph.subgraph(nodes)` works."""
        return self._nodes_of(self.vertices)

    @property
    def gap(self) -> float | None:
        """The distance from value to bound, as a share of the larger of the two."""
        if self.bound is None:
            return None
        larger = max(abs(self.value), abs(self.bound))
        return abs(self.value - self.bound) / larger if larger else 0.0


@dataclass(frozen=True)
class FrontPoint(_Answer):
    """A set or cover on the Pareto front: its labels (`vertices`), and its weight in each scenario."""

    vertices: tuple[str, ...]
    scenario_values: tuple[float, ...]

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The caller's own objects for `vertices`, so that `graph.subgraph(nodes)` works."""
        return self._nodes_of(self.vertices)


@dataclass(frozen=True, kw_only=True)
class Front(_Answer, Drawable):
    """The Pareto front.

    Attributes:
        points: No point dominates another. The best in the first scenario comes first.
        complete: It is proved to be the whole front. Otherwise time or size cut it short, and a set that was not seen
            may dominate a point.
        seconds: The time taken.
    """

    _VIEW = "rmwis.views.figures.results:front_figure"

    points: tuple[FrontPoint, ...]
    complete: bool
    seconds: float
