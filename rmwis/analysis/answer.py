"""The best set beside the best cover."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis.finds import Finds
from rmwis.analysis.scores import Scores, is_defined, other_problem, ties
from rmwis.model import NO_PINS, Budget, Criterion, Instance, Pins, Solution
from rmwis.model.arrays import Mask
from rmwis.solvers import intervals
from rmwis.solvers.dispatch import Progress, solve_within
from rmwis.solvers.optima import ScenarioOptima, scenario_optima


@dataclass(frozen=True, eq=False)
class Answer:
    """The solution asked for, with the best one of the other problem: the cover for a set, the set for a cover."""

    criterion: Criterion
    solution: Solution
    chosen: Mask
    counterpart: Mask | None
    """The complement wherever that is as good. None with pins, and where that relative regret is undefined."""
    counterpart_value: float | None
    counterpart_proved: bool
    optima: ScenarioOptima | None
    """None for intervals."""
    complement_value: float | None = None
    """What all the other vertices score in the other problem."""
    pins: Pins = NO_PINS
    is_pinned: Mask | None = None
    tie_count: int | None = None
    """How many maximal sets are best, where they have been counted."""

    @property
    def settled(self) -> bool:
        """More time would change nothing."""
        return self.solution.optimal and self.counterpart_proved and (self.optima is None or self.optima.proved)

    @property
    def finds(self) -> Finds:
        sets = [self.criterion.chosen(self.chosen)]
        if self.counterpart is not None:
            sets.append(other_problem(self.criterion).chosen(self.counterpart))
        return Finds(np.array(sets), self.optima)

    def improved_by(self, instance: Instance, finds: Finds) -> "Answer":
        """With the best of all these sets, and every regret measured against the same, best known optima."""
        if self.optima is None or self.settled:
            return self
        finds, criterion, solution = self.finds.joined(instance, finds), self.criterion, self.solution
        optima = finds.optima
        assert optima is not None

        def best_of(sets: Mask, judge: Criterion) -> tuple[Mask, float]:
            scores = Scores.of(instance, (judge,), judge.chosen(sets), optima.best_values(judge.problem))
            row = scores.is_best.argmax()
            return scores.chosen[row], float(scores.values[row, 0]) + 0.0

        chosen = self.chosen
        if not solution.optimal:
            pinned = instance.mask_of(self.pins.include | self.pins.exclude)
            keep_to_pins = (finds.sets[:, pinned] == criterion.chosen(chosen)[pinned]).all(axis=1)
            chosen, value = best_of(finds.sets[keep_to_pins], criterion)
            weights = tuple(instance.weights_of(chosen).tolist())
            solution = replace(solution, vertices=instance.labels_of(chosen), value=value, scenario_values=weights)
            if criterion.needs_optima:
                best_values = tuple(optima.best_values(criterion.problem).tolist())
                solution = replace(solution, scenario_optima=best_values, estimate=not optima.proved)
        answer = replace(self, solution=solution, chosen=chosen, optima=optima)
        if self.counterpart is None:
            return answer
        if criterion.kind == "regret":
            return replace(
                answer, counterpart=~chosen, counterpart_value=solution.value, complement_value=solution.value
            )
        own, other = criterion.chosen(chosen)[None], other_problem(criterion)
        counterpart, value = best_of(np.vstack([own, finds.sets]), other)
        return replace(
            answer, counterpart=counterpart, counterpart_value=value, complement_value=best_of(own, other)[1]
        )


def solve_set_and_cover(
    instance: Instance,
    criterion: Criterion,
    budget: Budget,
    on_progress: Callable[[Progress], None] | None = None,
    on_solution: Callable[[Solution], None] | None = None,
    pins: Pins = NO_PINS,
) -> Answer:
    """The callbacks hear of the solution asked for, which comes first. Pins speak of it alone, so it has no other."""
    answer = _searched_in_turn(instance, criterion, budget, on_progress, on_solution, pins)
    return answer.improved_by(instance, answer.finds)  # the later searches may have beaten the first, or its optima


def _searched_in_turn(
    instance: Instance,
    criterion: Criterion,
    budget: Budget,
    on_progress: Callable[[Progress], None] | None,
    on_solution: Callable[[Solution], None] | None,
    pins: Pins,
) -> Answer:
    share = 1.0 if criterion.kind == "regret" else 0.7  # under regret, the complement is the counterpart
    solution = solve_within(instance, criterion, budget.share(share), pins=pins, on_progress=on_progress)
    if on_solution:
        on_solution(solution)
    chosen = instance.mask_of(solution.vertices)
    optima = None
    if not instance.has_intervals:
        optima = scenario_optima(instance, budget.share(0.5)).improved_by(instance.weights, criterion.chosen(chosen))
    other = other_problem(criterion)
    if pins or not is_defined(instance, other):
        is_pinned = instance.mask_of(pins.include | pins.exclude)
        return Answer(criterion, solution, chosen, None, None, True, optima, pins=pins, is_pinned=is_pinned)
    if criterion.kind == "regret":
        return Answer(criterion, solution, chosen, ~chosen, solution.value, solution.optimal, optima, solution.value)
    if optima is None:
        values, is_sure = intervals.score(instance, (other,), ~chosen[None], budget.share(0.3))
        of_complement = values.item()
    else:
        of_complement = float(other.value(instance.weights_of(~chosen), optima.best_values(other.problem)))
        is_sure = True
    rival = solve_within(instance, other, budget)
    counterpart, value = instance.mask_of(rival.vertices), rival.value
    if optima is not None:
        optima = optima.improved_by(instance.weights, other.chosen(counterpart))
    if ties(of_complement, value) or (of_complement > value) == other.is_maximised:
        counterpart, value = ~chosen, of_complement
    return Answer(criterion, solution, chosen, counterpart, value, rival.optimal and is_sure, optima, of_complement)
