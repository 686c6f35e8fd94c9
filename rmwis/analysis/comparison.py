"""Each criterion's best solution, side by side."""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis.known import Known
from rmwis.analysis.scores import Scores, criteria_beside, score_maximal_sets, ties
from rmwis.model import NO_PINS, Budget, Criterion, Front, Question, Solution
from rmwis.solvers import enumeration
from rmwis.solvers.dispatch import solve_within
from rmwis.solvers.optima import ScenarioOptima, scenario_optima

MOST_SCENARIOS_COMPARED = 12
_MOST_SETS_SIFTED_AT_ONCE = 2_000


@dataclass(frozen=True, eq=False)
class Comparison:
    """The best solution under each criterion, scored under all of them."""

    scores: Scores
    """One row for each criterion's best, then the average scenario's, then the own best of each of `scenarios`."""
    proved: bool
    optima: ScenarioOptima
    has_seen_all: bool = False
    """Every maximal set was scored. Otherwise one that is not among the rows may tie under all the criteria."""
    scenarios: tuple[int, ...] = ()
    """The numbers of those to show: all, or of many the worst for the criteria's solutions."""
    solutions: tuple[Solution, ...] = ()
    """What the search under each criterion ended with."""

    @property
    def known(self) -> Known:
        criteria = self.scores.criteria
        solutions = {(criterion, NO_PINS): found for criterion, found in zip(criteria, self.solutions, strict=False)}
        return Known(criteria[0].chosen(self.scores.chosen[: len(criteria) + 1]), self.optima, solutions)

    def improved_by(self, known: Known) -> "Comparison":
        return self if self.proved else self.rearranged(known)

    def improved_by_front(self, front: Front) -> "Comparison":
        if self.proved or not front.points:
            return self
        instance = self.scores.question.instance
        criteria, weights = self.scores.criteria, np.array([point.scenario_values for point in front.points])
        sign = 1 if criteria[0].problem == "is" else -1
        best_values = sign * np.maximum((sign * weights).max(axis=0), sign * self.scores.best_values)
        rows = {*(sign * weights).argmax(axis=0)[best_values != self.scores.best_values].tolist()}
        rows |= {
            int((each.value(instance, weights, best_values) * (1 if each.is_maximised else -1)).argmax())
            for each in criteria
        }
        chosen = np.array([instance.mask_of(front.points[row].vertices) for row in sorted(rows)])
        return self.rearranged(Known(criteria[0].chosen(chosen)))

    def rearranged(self, known: Known) -> "Comparison":
        """The comparison in which each row has the best known set for its purpose. Criteria that can share one do."""
        instance = self.scores.question.instance
        known, first, count = self.known.joined(instance, known), self.scores.criteria[0], len(self.scores.criteria)
        assert known.optima is not None
        sets = np.vstack([known.sets, known.optima.members[:MOST_SCENARIOS_COMPARED]])
        scores = self.scores.of_others(first.chosen(sets), known.optima.best_values(first.problem))
        is_best, means = scores.is_best, instance.mean_of(scores.scenario_values) * (1 if first.problem == "is" else -1)
        own = [row if best[row] or not best.any() else int(best.argmax()) for row, best in enumerate(is_best.T)]
        rows = []
        for family in scores.families:
            rows += scores.best_under_all(family) * len(family) or [own[column] for column in family]
        rows.append(count if ties(means[count], means.max()) else int(means.argmax()))
        scenarios = worst_scenarios(scores.only(rows[:count]), scores.criteria)
        shown = np.vstack([scores.chosen[rows], first.chosen(known.optima.members[list(scenarios)])])
        scores = scores.of_others(shown, scores.best_values)
        return replace(self, scores=scores, optima=known.optima, scenarios=scenarios)


def worst_scenarios(
    scores: Scores, criteria: tuple[Criterion, ...], most: int = MOST_SCENARIOS_COMPARED
) -> tuple[int, ...]:
    """All scenarios if they are few. Otherwise each row's worst under each criterion, then the second worst, and on."""
    count = scores.scenario_values.shape[1]
    if count <= most:
        return tuple(range(count))
    figures = [each.figures(scores.scenario_values, scores.best_values) for each in criteria]
    losses = np.vstack([-own if each.is_maximised else own for each, own in zip(criteria, figures, strict=True)])
    worst_first = np.argsort(-losses, axis=1, kind="stable")[:, :most]
    return tuple(dict.fromkeys(worst_first.T.ravel().tolist()))[:most]


def compare_criteria(question: Question, budget: Budget) -> Comparison:
    """Solves under each criterion, for the average scenario and for each scenario alone. Pins are ignored."""
    question, instance = question.unpinned, question.instance
    optima, criteria = scenario_optima(question, budget.share(0.4)), criteria_beside(question)
    tasks = [question.but(criterion=each) for each in criteria]
    tasks.append(question.but(instance=instance.averaged(), criterion=Criterion(question.problem)))
    turns = len(tasks) + instance.has_intervals  # scoring under intervals takes a turn too
    solutions = [solve_within(task, budget.share(1 / (turns - done))) for done, task in enumerate(tasks)]
    chosen = [instance.mask_of(solution.vertices) for solution in solutions]
    for members in chosen:
        optima = optima.improved_by(instance.weights, question.chosen(members))
    rows = np.vstack([*chosen, question.chosen(optima.members[:MOST_SCENARIOS_COMPARED])])
    scores = Scores.of(question, criteria, rows, optima.best_values(question.problem), budget)
    proved = scores.proved and optima.proved and all(solution.optimal for solution in solutions)
    every = score_maximal_sets(question)
    shared = rows[:0]
    if every is not None:
        shared = every.chosen[[row for family in every.families for row in every.best_under_all(family)]]
    comparison = Comparison(scores, proved, optima, has_seen_all=every is not None, solutions=tuple(solutions[:-1]))
    return comparison.rearranged(Known(question.chosen(shared)))


def has_instant_front(question: Question) -> bool:
    """Whether the Pareto front takes only milliseconds. That is rarer than for a solve: it compares sets in pairs."""
    sets = enumeration.instant_sets(question)
    return sets is not None and len(sets) <= _MOST_SETS_SIFTED_AT_ONCE
