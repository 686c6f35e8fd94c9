"""The answer to a question: the best set beside the best cover."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis.known import Known, better_solution
from rmwis.analysis.scores import Scores, are_tied
from rmwis.model import Budget, Criterion, Pins, Question, Solution
from rmwis.model.arrays import Mask
from rmwis.solvers import SearchProgress, solve_within
from rmwis.solvers.feasibility import is_defined
from rmwis.solvers.optima import ScenarioOptima, scenario_optima
from rmwis.solvers.uncertainty import uncertainty_of


@dataclass(frozen=True, eq=False)
class Answer:
    """The solution asked for, with the best one of the other problem: the cover for a set, the set for a cover."""

    question: Question
    solution: Solution
    chosen: Mask
    optima: ScenarioOptima | None
    """None for intervals."""
    counterpart: Mask | None = None
    """The complement wherever that is as good. None if it was not asked for, or its relative regret is undefined."""
    counterpart_value: float | None = None
    counterpart_proved: bool = True
    complement_value: float | None = None
    """What all the other vertices score in the other problem."""
    tie_count: int | None = None
    """How many maximal sets are best, where they have been counted."""

    @property
    def criterion(self) -> Criterion:
        return self.question.criterion

    @property
    def pins(self) -> Pins:
        return self.question.pins

    @property
    def is_pinned(self) -> Mask:
        return self.question.instance.mask_of(self.pins.labels)

    @property
    def settled(self) -> bool:
        """Whether more time would change nothing."""
        return self.solution.optimal and self.counterpart_proved and (self.optima is None or self.optima.proved)

    @property
    def known(self) -> Known:
        sets = [self.question.chosen(self.chosen)]
        if self.counterpart is not None:
            sets.append(~self.question.chosen(self.counterpart))
        return Known(np.array(sets), self.optima, {(self.criterion, self.pins): self.solution})

    def improved_by(self, known: Known) -> "Answer":
        """This answer with the best known set and bound, and with each regret measured against the same optima."""
        if self.settled:
            return self
        question, earlier = self.question, known.solutions.get((self.criterion, self.pins), self.solution)
        solution = better_solution(self.criterion, self.solution, earlier)
        chosen = question.instance.mask_of(solution.vertices)
        answer = replace(self, solution=solution, chosen=chosen)
        if self.optima is not None:
            return answer._rescored(answer.known.joined(question.instance, self.known).joined(question.instance, known))
        if self.counterpart is not None and self.criterion.kind == "regret":
            return answer._with_complement()
        # Under intervals, the complement of another set would take a search to score.
        return answer if (chosen == self.chosen).all() else replace(answer, counterpart=None, counterpart_value=None)

    def _rescored(self, known: Known) -> "Answer":
        question, solution, chosen, optima = self.question, self.solution, self.chosen, known.optima
        assert optima is not None

        def best_of(sets: Mask, judge: Question) -> tuple[Mask, float]:
            scores = Scores.of(judge, (judge.criterion,), judge.chosen(sets), optima.best_values(judge.problem))
            row = scores.is_best.argmax()
            return scores.chosen[row], float(scores.values[row, 0]) + 0.0

        if not solution.optimal:
            keep_to_pins = (known.sets[:, self.is_pinned] == question.chosen(chosen)[self.is_pinned]).all(axis=1)
            chosen, value = best_of(known.sets[keep_to_pins], question)
            labels, weights = question.instance.labels_of(chosen), tuple(question.instance.weights_of(chosen).tolist())
            solution = replace(solution, vertices=labels, value=value, scenario_values=weights)
            if self.criterion.needs_optima:
                best_values = tuple(optima.best_values(question.problem).tolist())
                solution = replace(solution, scenario_optima=best_values, estimate=not optima.proved)
        answer = replace(self, solution=solution, chosen=chosen, optima=optima)
        if self.counterpart is None:
            return answer
        if self.criterion.kind == "regret":
            return answer._with_complement()
        own, other = question.chosen(chosen)[None], question.complementary
        counterpart, value = best_of(np.vstack([own, known.sets]), other)
        return replace(
            answer, counterpart=counterpart, counterpart_value=value, complement_value=best_of(own, other)[1]
        )

    def _with_complement(self) -> "Answer":
        """This answer with its complement as the best of the other problem, since the two have the same regret."""
        value, proved = self.solution.value, self.solution.optimal
        return replace(
            self, counterpart=~self.chosen, counterpart_value=value, counterpart_proved=proved, complement_value=value
        )


def solve_set_and_cover(
    question: Question,
    budget: Budget,
    on_progress: Callable[[SearchProgress], None] | None = None,
    on_solution: Callable[[Solution], None] | None = None,
    with_counterpart: bool | None = None,
) -> Answer:
    """Answers the question, and then the other problem. The callbacks hear only of the first.

    Pins and a limit speak of one problem alone, so by default a question that has them gets no counterpart.
    """
    if with_counterpart is None:
        with_counterpart = not (question.pins or question.limit)
    is_regret = question.criterion.kind == "regret"
    solution = solve_within(question, budget.share(1.0 if is_regret else 0.7), on_progress=on_progress)
    if on_solution:
        on_solution(solution)
    instance, optima = question.instance, None
    chosen = instance.mask_of(solution.vertices)
    if solution.adversary is None:
        optima = scenario_optima(question, budget.share(0.5)).improved_by(instance.weights, question.chosen(chosen))
    answer = Answer(question, solution, chosen, optima)
    if with_counterpart and is_defined(question.complementary):
        answer = answer._with_complement() if is_regret else _with_best_of_other_problem(answer, budget)
    return answer.improved_by(answer.known)  # the later searches may have beaten the first, or its optima


def _with_best_of_other_problem(answer: Answer, budget: Budget) -> Answer:
    other, complement, optima = answer.question.complementary, ~answer.chosen, answer.optima
    instance = other.instance
    if optima is None:
        values, is_sure = uncertainty_of(other, budget).values(other.chosen(complement)[None], budget.share(0.3))
    else:
        values, is_sure = other.value(instance.weights_of(complement), optima.best_values(other.problem)), True
    of_complement, rival = float(values.item()), solve_within(other, budget)
    counterpart, value = instance.mask_of(rival.vertices), rival.value
    optima = optima and optima.improved_by(instance.weights, other.chosen(counterpart))
    if are_tied(other, of_complement, value) or (of_complement > value) == other.criterion.is_maximised:
        counterpart, value = complement, of_complement
    return replace(
        answer,
        optima=optima,
        counterpart=counterpart,
        counterpart_value=value,
        counterpart_proved=rival.optimal and is_sure,
        complement_value=of_complement,
    )
