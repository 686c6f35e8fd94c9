"""The two regrets within a budget, by scenario generation: each solution's worst case rules out many others."""

import hashlib
from dataclasses import replace

import numpy as np

from rmwis.model import Budget, Instance, LossForm
from rmwis.model.arrays import Mask
from rmwis.model.limit import completed
from rmwis.solvers import enumeration
from rmwis.solvers.gamma.adversary import worst_case
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.adversary import WorstCase
from rmwis.solvers.intervals.generation import LAST_SHARE, generate
from rmwis.solvers.intervals.inner import InnerSolver, Report
from rmwis.solvers.restriction import Restriction


class Generation:
    """The search for the least regret within a budget. After `run`, `best` is the best solution with its worst case."""

    def __init__(
        self, instance: Instance, scorer: BudgetedScorer, space: Restriction, solver: InnerSolver, report: Report
    ) -> None:
        self._instance, self._scorer, self._space, self._solver, self._report = instance, scorer, space, solver, report
        self._cases: dict[bytes, WorstCase] = {}
        self.bound, self.proved = 0.0, False

    def run(self, budget: Budget) -> None:
        limit = self._solver.limit
        rivals = enumeration.maximal_sets(self._instance.graph, limit) if self._solver.may_enumerate else None
        sets = None if rivals is None else self._space.maximal_sets(limit)
        if rivals is None or sets is None:
            self._start_from_the_midpoints(budget)
            generate(self, self._solver, budget)
        else:
            self._sift(sets, rivals, budget)
        self.bound = min(self.bound, self.best.value)

    def _sift(self, sets: Mask, rivals: Mask, budget: Budget) -> None:
        """Finds the best of these sets. Of those that tie, it takes the one that is heaviest at the midpoints."""
        sets = sets[np.argsort(-(sets @ self._scorer.deviations.midpoints), kind="stable")]
        self.best = worst = self._scorer.worst(sets[0], rivals, proved=True)
        while (
            len(sets := sets[1:][self._scorer.excess(sets[1:], worst.rival, self.best.value) < 0]) and self.best.value
        ):
            if budget.expired:
                return
            worst = self._scorer.worst(sets[0], rivals, proved=True)
            if self._scorer.excess(worst.members, worst.rival, self.best.value) < 0:
                self.best = worst
        self.proved = True

    def _start_from_the_midpoints(self, budget: Budget) -> None:
        deviations, graph = self._scorer.deviations, self._instance.graph
        whole = LossForm.heaviest_set(graph, deviations.midpoints, deviations.precision(), self._solver.limit)
        share = budget.share(0.3 if deviations.gamma else LAST_SHARE)
        midpoint = self._solver.improve(Incumbent(self._space.form(whole)), share)
        members = self._space.lifted(midpoint.members)
        self.best = self._searched_worst_case(members, members, budget.share(0.7))
        if midpoint.proved and not self._scorer.is_ratio:
            # Its regret is at most twice the least: the argument of Kasperski and Zieliński (2006) holds here too.
            self.bound = self.best.value / 2
        self.proved = self.best.proved and not self.best.value

    @property
    def progress(self) -> object:
        return len(self._cases), self.best.value, self.best.proved

    def relaxation(self) -> tuple[LossForm, Mask, float]:
        self._report(self.best.value, min(self.bound, self.best.value))
        deviations, listed = self._scorer.deviations, list(self._cases.values())
        cases = [case for case in listed if case.value] or listed[:1]
        scale = np.array([1 / (case.rival_weight or 1) if self._scorer.is_ratio else 1.0 for case in cases])
        offset = scale * [case.weights @ case.rival for case in cases]
        precision = deviations.precision(scale.max() if self._scorer.is_ratio else None)
        precision = replace(precision, strides=deviations.precision().step * scale)
        weights, worst_only = np.array([case.weights for case in cases]), np.eye(1, len(cases))[0]
        whole = LossForm(self._instance.graph, weights, offset, scale, worst_only, False, precision)
        form = self._space.form(replace(whole, limit=self._solver.limit))
        start = self.best.members[self._space.open_vertices]
        return form, start, form.loss(start) - form.margin if self.best.value else -np.inf

    def take_bound(self, listed: Incumbent, has_candidates: bool, budget: Budget) -> None:
        self.bound = max(self.bound, min(listed.bound, self.best.value))
        if not has_candidates and not self.best.proved:
            self.best = self._searched_worst_case(self.best.members, self.best.rival, budget)
        elif not has_candidates:
            self.proved = listed.proved

    def add_worst_case(self, members: Mask, budget: Budget) -> None:
        space = self._space
        members = space.lifted(completed(space.graph, space.limit(self._solver.limit), members))
        # A rival met before often shows that the set is no better, which spares the search for its strongest.
        known = self._scorer.worst(members, np.array([case.rival for case in self._cases.values()]))
        if known.value >= self.best.value:
            self._listed(known)
            return
        worst = self._searched_worst_case(members, known.rival, budget)
        if not self.best.proved:
            self.best = self._listed(self._scorer.worst(self.best.members, np.array([self.best.rival, worst.rival])))
        if (not worst.proved, worst.value) < (not self.best.proved, self.best.value):
            self.best = worst

    def _searched_worst_case(self, members: Mask, rival: Mask, budget: Budget) -> WorstCase:
        return self._listed(worst_case(self._instance, self._scorer.criterion, members, budget, self._solver, rival))

    def _listed(self, case: WorstCase) -> WorstCase:
        """Adds this case's scenario to the list, and returns the case."""
        key = hashlib.blake2b(case.weights.tobytes() + case.rival.tobytes() + bytes([case.value > 0])).digest()
        self._cases.setdefault(key, case)
        return case
