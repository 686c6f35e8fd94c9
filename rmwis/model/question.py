"""What a user asks: an instance, a criterion, pins and a limit."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from rmwis.model.arrays import Floats, Mask
from rmwis.model.criterion import Criterion
from rmwis.model.errors import InputError
from rmwis.model.instance import Instance
from rmwis.model.limit import NO_LIMIT, Limit, SetLimit
from rmwis.model.loss import LossForm
from rmwis.model.pins import NO_PINS, Pins


@dataclass(frozen=True)
class Question:
    """Asks for the best set or cover of an instance under a criterion, among those that keep to the pins and the limit.

    Its parts always fit together. It may still have no answer: see `solvers.feasibility`.
    The limit is part of the problem, so the optima behind a regret keep to it. They do not keep to the pins.
    """

    instance: Instance
    criterion: Criterion = field(default_factory=Criterion)
    pins: Pins = NO_PINS
    limit: Limit = NO_LIMIT

    def __post_init__(self) -> None:
        self.criterion.check_fit(self.instance)
        self.pins.check_fit(self.instance)
        if self.limit.max_cost is not None and self.instance.costs is None:
            raise InputError(
                "The limit max_cost needs a cost for each vertex, and this instance has none. "
                "Give costs, or name their column when you load the table."
            )

    @property
    def problem(self) -> str:
        return self.criterion.problem

    @property
    def key(self) -> tuple[object, ...]:
        """All that an answer depends on. Moving a vertex or renaming a scenario leaves it as it is."""
        return self.instance.fingerprint, self.instance.vertices, self.criterion, self.pins, self.limit

    @property
    def family(self) -> tuple[str, bytes]:
        """Equal for questions that choose among the same independent sets with the same weights, pins aside."""
        return self.instance.fingerprint, self.set_limit.key if self.set_limit else b""

    @cached_property
    def set_limit(self) -> SetLimit | None:
        """The limit as it binds the independent set, or None if it rules out nothing."""
        return self.limit.on_sets(self.instance.graph.size, self.instance.costs, self.problem)

    @cached_property
    def unpinned(self) -> Question:
        return replace(self, pins=NO_PINS) if self.pins else self

    @property
    def complementary(self) -> Question:
        """The other problem, without pins, and with the limit that allows just the complements of these solutions."""
        criterion = replace(self.criterion, problem="vc" if self.problem == "is" else "is")
        limit = replace(self.limit, is_on_complement=not self.limit.is_on_complement) if self.limit else NO_LIMIT
        return Question(self.instance, criterion, limit=limit)

    def but(self, **changes: Any) -> Question:
        """This question with other parts, such as `but(pins=...)`."""
        return replace(self, **changes)

    def chosen(self, members: Mask) -> Mask:
        """The set or cover that is asked for, given an independent set; and the other way round."""
        return self.criterion.chosen(members)

    def members_of(self, labels: Iterable[str]) -> Mask:
        """The independent set behind a solution with these vertices."""
        return self.chosen(self.instance.mask_of(labels))

    def breach_of_limit(self, members: Mask) -> str:
        """How this independent set, or its cover, breaks the limit. An empty string if it keeps to it."""
        if self.set_limit is None or self.set_limit.allows(members):
            return ""
        chosen, costs = self.chosen(members), self.instance.costs
        size = f"{chosen.sum():,} {'vertex' if chosen.sum() == 1 else 'vertices'}"
        cost = "" if costs is None or self.limit.max_cost is None else f" and costs {costs[chosen].sum():,.12g}"
        return f"The limit is {self.limit}, but this {'set' if self.problem == 'is' else 'cover'} has {size}{cost}."

    def value(self, scenario_values: Floats, best_values: Floats | None = None) -> Floats:
        """The value of a solution with these weights in the scenarios, or of one in each row."""
        return self.criterion.value(self.instance, scenario_values, best_values)

    def loss_form(self, best_sets: Floats | None = None, limit: SetLimit | None = None) -> LossForm:
        """The form that solvers minimise, before the pins. `limit` is this question's, with a set to start from."""
        return replace(self.criterion.loss_form(self.instance, best_sets), limit=limit or self.set_limit)
