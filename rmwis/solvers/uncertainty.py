"""The three kinds of uncertainty behind one interface: scenarios, intervals, and intervals with a budget Γ.

`uncertainty_of` chooses once. Sets are independent sets throughout, and for a cover they stand for their complements.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from rmwis.model import Budget, LossForm, Question, Solution
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import StoppedWhileWaiting
from rmwis.model.deviations import Deviations
from rmwis.solvers import enumeration, feasibility
from rmwis.solvers.gamma import adversary as budgeted_adversary
from rmwis.solvers.gamma.regret import Generation
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.solvers.gamma.thresholds import Thresholds
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals import adversary, generation
from rmwis.solvers.intervals.adversary import RATIO_TIE, WorstCase
from rmwis.solvers.intervals.inner import InnerSolver, Outcome, Report
from rmwis.solvers.intervals.regret import RegretSearch
from rmwis.solvers.optima import OPTIMA_SHARE, ScenarioOptima, scenario_optima
from rmwis.solvers.restriction import Restriction

GIVEN = "given"
"""Stands for the method of a solution that was handed in."""
_MOST_PAIRS = 1_000_000
"""Sets × rivals, up to which each set is scored against each rival."""


def uncertainty_of(question: Question, budget: Budget, solver: InnerSolver | None = None) -> Uncertainty:
    """What solves and scores for this question. Raises `InputError` if the question has no answer."""
    solver = replace(solver or InnerSolver(), limit=feasibility.check(question, budget))
    if not question.instance.has_intervals:
        return Scenarios(question, solver)
    is_budgeted = question.criterion.gamma_binds(question.instance.weights)
    return (BudgetedIntervals if is_budgeted else Intervals)(question, solver)


class Uncertainty(ABC):
    def __init__(self, question: Question, solver: InnerSolver) -> None:
        self.question, self._instance, self._criterion = question, question.instance, question.criterion
        self._solver, self._space = solver, Restriction.of(question)

    @abstractmethod
    def solve(self, budget: Budget, report: Report) -> Solution:
        """The best solution that keeps to the pins and the limit."""

    @abstractmethod
    def score(self, members: Mask, budget: Budget, known_rival: Mask | None = None) -> Solution:
        """This set's value and worst case, with no claim to be best."""

    @abstractmethod
    def values(self, sets: Mask, budget: Budget) -> tuple[Floats, bool]:
        """The value of the set in each row, and whether all of them are exact."""

    @abstractmethod
    def tie_width(self, values: Floats | float) -> Floats | float:
        """How close to each of these values another must be to tie with it, as it does for the solvers."""

    @abstractmethod
    def can_score_all(self, count: int) -> bool:
        """Whether the values of all maximal sets take only milliseconds, if there are this many."""

    def _solution(self, members: Mask, value: float, budget: Budget) -> Solution:
        chosen = self.question.chosen(members)
        return Solution(
            vertices=self._instance.labels_of(chosen),
            value=value + 0.0,
            scenario_values=tuple(self._instance.weights_of(chosen).tolist()),
            bound=None,
            optimal=False,
            method=GIVEN,
            seconds=budget.elapsed,
            interrupted=budget.stopped,
            question=self.question,
        )


def _concluded(solution: Solution, found: Outcome, budget: Budget) -> Solution:
    """The solution with what its search has proved."""
    optimal = found.proved and not solution.estimate
    bound, is_cut_short = solution.value if optimal else found.bound, budget.stopped and not optimal
    return replace(solution, bound=bound, optimal=optimal, method=found.method, interrupted=is_cut_short)


class Scenarios(Uncertainty):
    """A list of scenarios. Regret is measured against each one's optimum."""

    def solve(self, budget: Budget, report: Report) -> Solution:
        optima = self._optima(budget.share(OPTIMA_SHARE))
        form = self._space.form(self.question.loss_form(optima.set_weights if optima else None, self._solver.limit))
        incumbent = _reporting(form, report)
        if self.question.pins and not form.graph.size:
            incumbent.declare_optimal("pins")
        else:
            with suppress(StoppedWhileWaiting):
                self._solver.search(form, incumbent, budget, self._solver.seed)
        if optima:
            incumbent.raise_bound(0.0)
        incumbent.make_maximal()
        # A regret only grows with the scenario optima, so a bound against unproved ones holds for the true ones.
        members = self._space.lifted(incumbent.members)
        found = Outcome(members, incumbent.shown_bound, incumbent.proved, incumbent.method or "greedy")
        return _concluded(self.score_against(members, optima, budget), found, budget)

    def score(self, members: Mask, budget: Budget, known_rival: Mask | None = None) -> Solution:
        return self.score_against(members, self._optima(budget), budget)

    def score_against(self, members: Mask, optima: ScenarioOptima | None, budget: Budget) -> Solution:
        """Scores a set, with regret measured against these optima, or against the set itself where it beats them."""
        own = self._instance.weights_of(self.question.chosen(members))
        if optima is None:
            return self._solution(members, float(self.question.value(own)), budget)
        optima = optima.improved_by(self._instance.weights, members)
        best = optima.best_values(self.question.problem)
        solution = self._solution(members, float(self.question.value(own, best)), budget)
        return replace(solution, estimate=not optima.proved, scenario_optima=tuple(best.tolist()))

    def values(self, sets: Mask, budget: Budget) -> tuple[Floats, bool]:
        optima, own = self._optima(budget), self.question.chosen(sets).astype(float) @ self._instance.weights.T
        best = optima.best_values(self.question.problem) if optima else None
        return self.question.value(own, best), optima is None or optima.proved

    def tie_width(self, values: Floats | float) -> Floats | float:
        return self._tolerance

    @cached_property
    def _tolerance(self) -> float:
        optima = self._optima(Budget(0))
        return self.question.loss_form(optima.set_weights if optima else None).tolerance

    def can_score_all(self, count: int) -> bool:
        return True

    def _optima(self, budget: Budget) -> ScenarioOptima | None:
        return scenario_optima(self.question, budget) if self._criterion.needs_optima else None


def _reporting(form: LossForm, report: Report) -> Incumbent:
    return Incumbent(form, lambda now: report(now.shown_value, now.shown_bound) if now.method else None)


class Intervals(Uncertainty):
    """Weights that lie anywhere between their ends.

    Each solution has its own worst scenario, which an adversary finds.
    """

    _MOST_SETS_SCORED = 1_000

    def solve(self, budget: Budget, report: Report) -> Solution:
        if not self._criterion.needs_optima:
            found = self._best_guarantee(budget, report)
            return _concluded(self.score(found.members, budget), found, budget)
        worst, found = self._least_regret(budget, report)
        return _concluded(self._with_adversary(worst, budget), found, budget)

    def score(self, members: Mask, budget: Budget, known_rival: Mask | None = None) -> Solution:
        return self._with_adversary(self.worst_case(members, budget, known_rival), budget)

    def values(self, sets: Mask, budget: Budget) -> tuple[Floats, bool]:
        needs_rivals = self._criterion.needs_optima
        rivals = enumeration.maximal_sets(self._instance.graph, self._solver.limit) if needs_rivals else sets[:1]
        if rivals is not None and len(sets) * len(rivals) <= _MOST_PAIRS:
            return self.values_against(sets, rivals), True
        cases = [self.worst_case(members, budget.share(1 / (len(sets) - done))) for done, members in enumerate(sets)]
        return np.array([case.value for case in cases]), all(case.proved for case in cases)

    def tie_width(self, values: Floats | float) -> Floats | float:
        return RATIO_TIE * (1 + np.abs(values)) if self._criterion.kind == "relative-regret" else self._tolerance

    @cached_property
    def _tolerance(self) -> float:
        return Deviations(self._instance.weights, self._gamma).precision().tolerance

    def can_score_all(self, count: int) -> bool:
        return count <= self._MOST_SETS_SCORED or not self._criterion.needs_optima

    def worst_case(self, members: Mask, budget: Budget, known_rival: Mask | None = None) -> WorstCase:
        return adversary.worst_case(self._instance, self._criterion, members, budget, self._solver, known_rival)

    def values_against(self, sets: Mask, rivals: Mask) -> Floats:
        """Each set's value, if the adversary must choose among these rivals."""
        return adversary.values_against(self._criterion, self._instance.weights, sets, rivals)

    @property
    def _gamma(self) -> float:
        """The budget that allows just these scenarios."""
        return float(self._instance.graph.size)

    @cached_property
    def _inner(self) -> InnerSolver:
        """The solver for what the pins leave. Not every back end takes an empty graph."""
        return self._solver if self._space.graph.size else InnerSolver(limit=self._solver.limit)

    def _best_guarantee(self, budget: Budget, report: Report) -> Outcome:
        """Solves the absolute criterion. A set is worst off at its lower ends, and a cover at its upper ends."""
        worst_ends = self._instance.weights[[int(self.question.problem == "vc")]]
        plain = Question(self._instance.with_weights(("worst",), worst_ends), replace(self._criterion, gamma=None))
        form = self._space.form(plain.loss_form(limit=self._solver.limit))
        found = self._inner.improve(_reporting(form, report), budget.share(0.85))
        return Outcome(self._space.lifted(found.members), found.shown_bound, found.proved, found.method)

    def _least_regret(self, budget: Budget, report: Report) -> tuple[WorstCase, Outcome]:
        if self._solver.limit:  # the faster methods take the graph apart, which a limit forbids
            worst, found = self._generated(budget, report)
            return WorstCase.against(self._instance, self._criterion, worst.members, worst.rival, worst.proved), found
        search = RegretSearch(self._instance, self._criterion, self._space.barred, self._solver, report)
        search.run(budget)
        return search.best, Outcome(search.best.members, search.bound, search.is_proved, search.method)

    def _generated(self, budget: Budget, report: Report) -> tuple[WorstCase, Outcome]:
        scorer = BudgetedScorer(replace(self._criterion, gamma=self._gamma), self._instance.weights)
        search = Generation(self._instance, scorer, self._space, self._inner, report)
        search.run(budget)
        return search.best, Outcome(search.best.members, search.bound, search.proved, generation.NAME)

    def _with_adversary(self, worst: WorstCase, budget: Budget) -> Solution:
        return replace(
            self._solution(worst.members, worst.value, budget),
            estimate=self._criterion.needs_optima and not worst.proved,
            adversary=worst.described(self._instance, self._criterion),
        )


class BudgetedIntervals(Intervals):
    """Intervals in which only Γ weights may leave their midpoints at once."""

    _MOST_SETS_SCORED = 300
    """Each pair of them takes a sort."""

    def worst_case(self, members: Mask, budget: Budget, known_rival: Mask | None = None) -> WorstCase:
        rival = members if known_rival is None else known_rival
        return budgeted_adversary.worst_case(self._instance, self._criterion, members, budget, self._solver, rival)

    def values_against(self, sets: Mask, rivals: Mask) -> Floats:
        return BudgetedScorer(self._criterion, self._instance.weights).values_against(sets, rivals)

    @property
    def _gamma(self) -> float:
        return self._criterion.gamma or 0.0

    def _best_guarantee(self, budget: Budget, report: Report) -> Outcome:
        thresholds = Thresholds(self._instance, self.question.problem, self._space, self._inner)
        return thresholds.best(self._gamma, budget.share(0.9), report)

    def _least_regret(self, budget: Budget, report: Report) -> tuple[WorstCase, Outcome]:
        return self._generated(budget, report)
