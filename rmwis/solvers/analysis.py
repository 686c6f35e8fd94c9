"""Questions about several solutions at once: set beside cover, and the criteria side by side."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rmwis.model import CRITERIA, Budget, Criterion, Front, Instance, Solution, UndefinedCriterionError
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration, intervals
from rmwis.solvers.dispatch import Progress, solve_within
from rmwis.solvers.finds import Finds
from rmwis.solvers.intervals.scores import values_against
from rmwis.solvers.optima import ScenarioOptima, scenario_optima

MOST_SCENARIOS_COMPARED = 12
_MOST_SETS_SIFTED_AT_ONCE = 2_000
_SECONDS_TO_SCORE_FINDS = 1
"""Under intervals. A page waits this long at most, and more time would leave fewer regrets as estimates."""


def ties(values: Floats | float, best: Floats | float) -> Mask:
    """Equal but for the rounding of sums, which never amounts to a whole unit where floats can tell units apart."""
    return np.isclose(values, best, rtol=1e-12, atol=0) & np.isclose(values, best, rtol=1e-15, atol=0.25)


def other_problem(criterion: Criterion) -> Criterion:
    return replace(criterion, problem="vc" if criterion.problem == "is" else "is")


def is_defined(instance: Instance, criterion: Criterion) -> bool:
    try:
        criterion.check(instance)
    except UndefinedCriterionError:
        return False
    return True


@dataclass(frozen=True, eq=False)
class Answer:
    """The solution asked for, with the best one of the other problem: the cover for a set, the set for a cover."""

    criterion: Criterion
    solution: Solution
    chosen: Mask
    counterpart: Mask | None
    """None where the other problem's relative regret is undefined. It is the complement wherever that is as good."""
    counterpart_value: float | None
    counterpart_proved: bool
    optima: ScenarioOptima | None
    """None for intervals."""
    complement_value: float | None = None
    """What all the other vertices score in the other problem."""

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
            chosen, value = best_of(finds.sets, criterion)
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
) -> Answer:
    """The callbacks hear of the solution asked for, which comes first."""
    answer = _searched_in_turn(instance, criterion, budget, on_progress, on_solution)
    return answer.improved_by(instance, answer.finds)  # the later searches may have beaten the first, or its optima


def _searched_in_turn(
    instance: Instance,
    criterion: Criterion,
    budget: Budget,
    on_progress: Callable[[Progress], None] | None,
    on_solution: Callable[[Solution], None] | None,
) -> Answer:
    share = 1.0 if criterion.kind == "regret" else 0.7  # under regret, the complement is the counterpart
    solution = solve_within(instance, criterion, budget.share(share), on_progress=on_progress)
    if on_solution:
        on_solution(solution)
    chosen = instance.mask_of(solution.vertices)
    optima = None
    if not instance.has_intervals:
        optima = scenario_optima(instance, budget.share(0.5)).improved_by(instance.weights, criterion.chosen(chosen))
    other = other_problem(criterion)
    if not is_defined(instance, other):
        return Answer(criterion, solution, chosen, None, None, True, optima)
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


@dataclass(frozen=True, eq=False)
class Scores:
    """Solutions (rows) scored under criteria (columns)."""

    criteria: tuple[Criterion, ...]
    chosen: Mask
    scenario_values: Floats
    best_values: Floats
    values: Floats
    proved: bool = True
    """Under intervals each value takes a search, which the budget may cut short."""
    records: Floats | None = None
    """Each criterion's best known value, where the rows may not hold it."""

    @classmethod
    def of(
        cls,
        instance: Instance,
        criteria: tuple[Criterion, ...],
        chosen: Mask,
        best_values: Floats,
        budget: Budget | None = None,
    ) -> "Scores":
        weights = chosen.astype(float) @ instance.weights.T
        if instance.has_intervals:
            return cls(criteria, chosen, weights, best_values, *intervals.score(instance, criteria, chosen, budget))
        values = np.column_stack([each.value(weights, best_values) for each in criteria])
        return cls(criteria, chosen, weights, best_values, values)

    @property
    def is_best(self) -> Mask:
        """Rows × criteria: nothing known does better. Regrets whose searches were cut short cannot be ranked."""
        known = self.values if self.records is None else np.vstack([self.values, self.records])
        maximised = [criterion.is_maximised for criterion in self.criteria]
        return ties(self.values, np.where(maximised, known.max(axis=0), known.min(axis=0))) & ~self.is_floor

    @property
    def is_floor(self) -> Mask:
        """For each criterion: a stronger rival may exist, so the true regrets may be any amount larger."""
        return np.array([criterion.needs_optima and not self.proved for criterion in self.criteria])

    @property
    def families(self) -> list[list[int]]:
        """The columns of the plain criteria, and then those of their OWA forms if there are any."""
        forms = [criterion.owa for criterion in self.criteria]
        return [[column for column, each in enumerate(forms) if each == form] for form in dict.fromkeys(forms)]

    def best_under_all(self, columns: list[int]) -> list[int]:
        """The first row that is best in all these columns, if there is one."""
        return np.flatnonzero(self.is_best[:, columns].all(axis=1))[:1].tolist()

    def of_others(self, instance: Instance, chosen: Mask, best_values: Floats) -> "Scores":
        """Under intervals, a solution that is scored here is not searched again."""
        if not instance.has_intervals:
            return self.of(instance, self.criteria, chosen, best_values)
        known, proved = dict(zip(map(bytes, self.chosen), self.values, strict=True)), self.proved
        if new := [members for members in chosen if bytes(members) not in known]:
            values, is_sure = intervals.score(instance, self.criteria, np.array(new), Budget(_SECONDS_TO_SCORE_FINDS))
            known, proved = known | dict(zip(map(bytes, new), values, strict=True)), proved and is_sure
        values, sets = np.array([known[bytes(members)] for members in chosen]), self.criteria[0].chosen(chosen)
        for column, criterion in enumerate(self.criteria):
            if criterion.needs_optima and not proved:  # a search cut short may have missed the rival in the next row
                duels = values_against(criterion, instance.weights, sets, sets)
                values[:, column] = np.maximum(values[:, column], duels)
        return Scores(self.criteria, chosen, chosen @ instance.weights.T, best_values, values, proved)

    def only(self, rows: list[int]) -> "Scores":
        chosen, weights = self.chosen[rows], self.scenario_values[rows]
        return replace(self, chosen=chosen, scenario_values=weights, values=self.values[rows])


@dataclass(frozen=True, eq=False)
class Comparison:
    scores: Scores
    """One row for each criterion's best, then the average scenario's, then the first few scenarios' own."""
    proved: bool
    optima: ScenarioOptima
    has_seen_all: bool = False
    """Every maximal set was scored. Otherwise one that is not among the rows may tie under all the criteria."""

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
        rows.extend(range(len(finds.sets), len(sets)))
        return replace(self, scores=scores.only(rows), optima=finds.optima)


def criteria_beside(instance: Instance, criterion: Criterion) -> tuple[Criterion, ...]:
    """The three plain criteria, and their OWA forms if this one has coefficients, wherever they are defined."""
    forms = dict.fromkeys((None, criterion.owa))
    family = (Criterion(criterion.problem, kind, owa) for owa in forms for kind in CRITERIA)
    return tuple(member for member in family if is_defined(instance, member))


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


def score_maximal_sets(instance: Instance, criterion: Criterion) -> Scores | None:
    """Every maximal set, or for "vc" its cover, under `criteria_beside`. None where there are too many."""
    sets = enumeration.maximal_sets(instance.graph) if enumeration.is_instant(instance) else None
    if sets is None or (instance.has_intervals and len(sets) > intervals.MOST_SETS_SCORED):
        return None
    best_values = scenario_optima(instance, Budget()).best_values(criterion.problem)
    return Scores.of(instance, criteria_beside(instance, criterion), criterion.chosen(sets), best_values)


@dataclass(frozen=True)
class Guarantee:
    """What the thesis says on whether the complement of a best set must be a best cover."""

    holds: bool
    reason: str
    source: str


def complement_guarantee(instance: Instance, criterion: Criterion, optima: ScenarioOptima | None) -> Guarantee:
    plain = criterion.owa is None
    if criterion.kind == "regret":
        source = "Proposition 2.18" if instance.has_intervals else f"Proposition {'2.8' if plain else '2.27'}"
        return Guarantee(True, "a set and its complement have the same regret in every scenario", source)
    if optima is None:
        source = "Proposition 2.15" if criterion.kind == "absolute" else "Example 2.20"
        return Guarantee(False, "the weights are intervals, where only regret gives that guarantee", source)
    if criterion.kind == "relative-regret":
        source = f"Proposition {'2.13' if plain else '2.30'}"
        if not optima.proved:
            return Guarantee(False, "its condition depends on scenario optima that are not proved", source)
        covers, sets = optima.cover_weights, optima.set_weights
        holds = bool(ties(covers * sets[0], sets * covers[0]).all())
        verb = "is the same in every scenario" if holds else "differs between the scenarios"
        return Guarantee(holds, f"the ratio of the best cover's weight to the best set's {verb}", source)
    totals, source = instance.weights.sum(axis=1), f"Proposition {'2.3' if plain else '2.23'}"
    if ties(totals, totals[0]).all():
        return Guarantee(True, "every scenario has the same total weight", source)
    if criterion.owa is not None and ties(np.array(criterion.owa), criterion.owa[0]).all():
        return Guarantee(True, "all OWA coefficients are equal", "Proposition 2.24")
    return Guarantee(False, "the scenarios' total weights differ", source)


@dataclass(frozen=True)
class ComplementCheck:
    answer: Answer
    complement_value: float
    best_cover_value: float
    is_best_cover: bool
    """Decided by value, since ties are common."""
    proved: bool
    guarantee: Guarantee
    tied_sets: int | None = None
    """On a small graph: how many maximal sets are best, and how many of their complements are best covers."""
    tied_sets_with_best_cover: int | None = None

    @property
    def finds(self) -> Finds:
        return self.answer.finds

    def improved_by(self, instance: Instance, finds: Finds) -> "ComplementCheck":
        return self if self.proved else _checked(instance, self.answer.improved_by(instance, finds))


def check_complement(instance: Instance, criterion: Criterion, budget: Budget) -> ComplementCheck:
    """The criterion's problem is ignored."""
    replace(criterion, problem="vc").check(instance)
    return _checked(instance, solve_set_and_cover(instance, replace(criterion, problem="is"), budget))


def _checked(instance: Instance, answer: Answer) -> ComplementCheck:
    for_sets, for_covers = answer.criterion, other_problem(answer.criterion)
    assert (
        answer.complement_value is not None and answer.counterpart is not None and answer.counterpart_value is not None
    )
    check = ComplementCheck(
        answer=answer,
        complement_value=answer.complement_value,
        best_cover_value=answer.counterpart_value,
        is_best_cover=bool((answer.counterpart != answer.chosen).all()),
        proved=answer.solution.optimal and answer.counterpart_proved,
        guarantee=complement_guarantee(instance, for_sets, answer.optima),
    )
    sets, covers = score_maximal_sets(instance, for_sets), score_maximal_sets(instance, for_covers)
    if sets is None or covers is None:
        return check
    best_sets = sets.is_best[:, sets.criteria.index(for_sets)]
    both = best_sets & covers.is_best[:, covers.criteria.index(for_covers)]
    return replace(check, tied_sets=int(best_sets.sum()), tied_sets_with_best_cover=int(both.sum()))
