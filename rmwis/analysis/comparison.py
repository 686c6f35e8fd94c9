"""Each criterion's best solution, side by side."""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis.finds import Finds
from rmwis.analysis.scores import Scores, criteria_beside, score_maximal_sets, ties
from rmwis.model import Budget, Criterion, Front, Instance
from rmwis.solvers import enumeration
from rmwis.solvers.dispatch import solve_within
from rmwis.solvers.optima import ScenarioOptima, scenario_optima

MOST_SCENARIOS_COMPARED = 12
_MOST_SETS_SIFTED_AT_ONCE = 2_000


@dataclass(frozen=True, eq=False)
class Comparison:
    scores: Scores
    """One row for each criterion's best, then the average scenario's, then the own best of each of `scenarios`."""
    proved: bool
    optima: ScenarioOptima
    has_seen_all: bool = False
    """Every maximal set was scored. Otherwise one that is not among the rows may tie under all the criteria."""
    scenarios: tuple[int, ...] = ()
    """The numbers of those to show: all, or of many the worst for the criteria's solutions."""

    @property
    def finds(self) -> Finds:
        criteria = self.scores.criteria
        return Finds(criteria[0].chosen(self.scores.chosen[: len(criteria) + 1]), self.optima)

    def improved_by(self, instance: Instance, finds: Finds) -> "Comparison":
        return self if self.proved else self.rearranged(instance, finds)

    def improved_by_front(self, instance: Instance, front: Front) -> "Comparison":
        if self.proved or not front.points:
            return self
        criteria, weights = self.scores.criteria, np.array([point.scenario_values for point in front.points])
        sign = 1 if criteria[0].problem == "is" else -1
        best_values = sign * np.maximum((sign * weights).max(axis=0), sign * self.scores.best_values)
        rows = {*(sign * weights).argmax(axis=0)[best_values != self.scores.best_values].tolist()}
        rows |= {
            int((each.value(weights, best_values) * (1 if each.is_maximised else -1)).argmax()) for each in criteria
        }
        chosen = np.array([instance.mask_of(front.points[row].vertices) for row in sorted(rows)])
        return self.rearranged(instance, Finds(criteria[0].chosen(chosen)))

    def rearranged(self, instance: Instance, finds: Finds) -> "Comparison":
        """Each row takes the best of all these sets for its purpose. Criteria that can share one set do."""
        finds, first, count = self.finds.joined(instance, finds), self.scores.criteria[0], len(self.scores.criteria)
        assert finds.optima is not None
        sets = np.vstack([finds.sets, finds.optima.members[:MOST_SCENARIOS_COMPARED]])
        scores = self.scores.of_others(instance, first.chosen(sets), finds.optima.best_values(first.problem))
        is_best, means = scores.is_best, scores.scenario_values.mean(axis=1) * (1 if first.problem == "is" else -1)
        own = [row if best[row] or not best.any() else int(best.argmax()) for row, best in enumerate(is_best.T)]
        rows = []
        for family in scores.families:
            rows += scores.best_under_all(family) * len(family) or [own[column] for column in family]
        rows.append(count if ties(means[count], means.max()) else int(means.argmax()))
        scenarios = worst_scenarios(scores.only(rows[:count]), scores.criteria)
        shown = np.vstack([scores.chosen[rows], first.chosen(finds.optima.members[list(scenarios)])])
        scores = scores.of_others(instance, shown, scores.best_values)
        return replace(self, scores=scores, optima=finds.optima, scenarios=scenarios)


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


def compare_criteria(instance: Instance, criterion: Criterion, budget: Budget) -> Comparison:
    criteria = criteria_beside(instance, criterion)
    optima = scenario_optima(instance, budget.share(0.4))
    means = instance.weights.mean(axis=0, keepdims=True)
    average = replace(instance, scenarios=("average",), weights=means, has_intervals=False)
    tasks = [*((instance, each) for each in criteria), (average, Criterion(criterion.problem))]
    turns = len(tasks) + instance.has_intervals  # scoring under intervals takes a turn too
    solutions = [solve_within(*task, budget.share(1 / (turns - done))) for done, task in enumerate(tasks)]
    chosen = [instance.mask_of(solution.vertices) for solution in solutions]
    for members in chosen:
        optima = optima.improved_by(instance.weights, criterion.chosen(members))
    rows = np.vstack([*chosen, criterion.chosen(optima.members[:MOST_SCENARIOS_COMPARED])])
    best_values = optima.best_values(criterion.problem)
    scores = Scores.of(instance, criteria, rows, best_values, budget)
    proved = scores.proved and optima.proved and all(solution.optimal for solution in solutions)
    every = score_maximal_sets(instance, criterion)
    shared = rows[:0]
    if every is not None:
        shared = every.chosen[[row for family in every.families for row in every.best_under_all(family)]]
    comparison = Comparison(scores, proved, optima, has_seen_all=every is not None)
    return comparison.rearranged(instance, Finds(criterion.chosen(shared)))


def has_instant_front(instance: Instance) -> bool:
    """Sifting a front compares sets in pairs, so it is instant on fewer graphs than a best set is."""
    sets = enumeration.maximal_sets(instance.graph) if enumeration.is_instant(instance) else None
    return sets is not None and len(sets) <= _MOST_SETS_SIFTED_AT_ONCE
