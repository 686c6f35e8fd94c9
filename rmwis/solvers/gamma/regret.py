"""The two regrets within a budget, by scenario generation: each solution's worst case rules out many others."""

from dataclasses import replace

import numpy as np

from rmwis.model import Budget, Instance, LossForm
from rmwis.model.arrays import Mask
from rmwis.model.instances.limits import LIMITS
from rmwis.solvers.gamma.adversary import listed_sets, worst_case
from rmwis.solvers.gamma.duels import Duels
from rmwis.solvers.gamma.space import Space
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.adversary import WorstCase
from rmwis.solvers.intervals.inner import InnerSolver
from rmwis.solvers.intervals.regret import Report

NAME = "scenario-generation"
_FIRST_SHARE, _LAST_SHARE = 0.25, 0.9
"""Of the time left, for one search over the listed scenarios. It grows whenever such a search is cut short."""
_MOST_CANDIDATES = 8
"""A round judges this many of the sets that its search passed through. Judging is cheap beside searching."""


class Generation:
    """After `run`, `best` is the best solution found with its worst case."""

    def __init__(self, instance: Instance, duels: Duels, space: Space, solver: InnerSolver, report: Report) -> None:
        self._instance, self._duels, self._space, self._solver, self._report = instance, duels, space, solver, report
        self._cases: list[WorstCase] = []
        self.bound, self.is_proved = 0.0, False

    def run(self, budget: Budget) -> None:
        rivals = listed_sets(self._instance.graph, self._solver)
        sets = None if rivals is None else listed_sets(self._space.graph, self._solver)
        if rivals is None or sets is None:
            self._generate(budget)
        else:
            self._sift(self._space.lifted(sets), rivals, budget)
        self.bound = min(self.bound, self.best.value)

    def _sift(self, sets: Mask, rivals: Mask, budget: Budget) -> None:
        """Of the sets that tie for best, it finds the one that is heaviest at the midpoints."""
        sets = sets[np.argsort(-(sets @ self._duels.deviations.midpoints), kind="stable")]
        self.best = worst = self._duels.worst(sets[0], rivals, proved=True)
        while len(sets := sets[1:][self._duels.excess(sets[1:], worst.rival, self.best.value) < 0]) and self.best.value:
            if budget.expired:
                return
            worst = self._duels.worst(sets[0], rivals, proved=True)
            if self._duels.excess(worst.members, worst.rival, self.best.value) < 0:
                self.best = worst
        self.is_proved = True

    def _generate(self, budget: Budget) -> None:
        deviations, graph = self._duels.deviations, self._instance.graph
        form = self._space.form(LossForm.heaviest_set(graph, deviations.midpoints, deviations.precision()))
        midpoint = self._solver.improve(Incumbent(form), budget.share(0.3 if deviations.gamma else _LAST_SHARE))
        members = self._space.lifted(midpoint.members)
        self.best = self._add_worst_case(members, members, budget.share(0.7))
        if midpoint.proved and not self._duels.is_ratio:
            # Its regret is at most twice the least: the argument of Kasperski and Zieliński (2006) holds here too.
            self.bound = self.best.value / 2
        self.is_proved, share = self.best.proved and not self.best.value, _FIRST_SHARE
        while not (self.is_proved or budget.expired or self._is_full):
            self._report(self.best.value, min(self.bound, self.best.value))
            listed, candidates = self._solve_listed(budget.share(share))
            self.bound = max(self.bound, min(listed.bound, self.best.value))
            if not candidates and not self.best.proved:
                self.best = self._add_worst_case(self.best.members, self.best.rival, budget.share(share))
            elif not candidates:
                self.is_proved = listed.proved
            for members in candidates:
                if not budget.expired:
                    self._judge(members, budget.share(0.3))
            if not (candidates and listed.proved):
                if share == _LAST_SHARE and not candidates:
                    break
                share = min(1.5 * share, _LAST_SHARE)

    @property
    def _is_full(self) -> bool:
        return len(self._cases) >= LIMITS.scenarios or len(self._cases) * self._instance.graph.size > LIMITS.weights

    def _solve_listed(self, budget: Budget) -> tuple[Incumbent, list[Mask]]:
        """The search over the list, and the sets that look better there than the best so far, best first."""
        cases, deviations = [case for case in self._cases if case.value] or self._cases[:1], self._duels.deviations
        scale = np.array([1 / (case.rival_weight or 1) if self._duels.is_ratio else 1.0 for case in cases])
        offset = scale * [case.weights @ case.rival for case in cases]
        precision = deviations.precision(scale.max() if self._duels.is_ratio else None)
        precision = replace(precision, strides=deviations.precision().step * scale)
        weights, worst_only = np.array([case.weights for case in cases]), np.eye(1, len(cases))[0]
        form = self._space.form(LossForm(self._instance.graph, weights, offset, scale, worst_only, False, precision))
        start = self.best.members[self._space.vertices]
        cutoff = form.loss(start) - form.margin
        passed: dict[float, Mask] = {}

        def note(incumbent: Incumbent) -> None:
            if incumbent.loss < cutoff and self.best.value:
                passed[incumbent.loss] = incumbent.members

        listed = self._solver.improve(Incumbent(form, note), budget, start)
        sets = (form.graph.made_maximal(passed[loss]) for loss in sorted(passed)[:_MOST_CANDIDATES])
        return listed, list(map(self._space.lifted, sets))

    def _judge(self, members: Mask, budget: Budget) -> None:
        """A rival met before often shows that the set is no better, which spares the search for its strongest."""
        rivals = np.array([case.rival for case in self._cases])
        known = self._duels.worst(members, rivals)
        if known.value >= self.best.value:
            self._cases.append(known)
            return
        worst = self._add_worst_case(members, known.rival, budget)
        if not self.best.proved:
            again = self._duels.worst(self.best.members, np.array([self.best.rival, worst.rival]))
            self._cases.append(again)
            self.best = again
        if (not worst.proved, worst.value) < (not self.best.proved, self.best.value):
            self.best = worst

    def _add_worst_case(self, members: Mask, rival: Mask, budget: Budget) -> WorstCase:
        self._cases.append(worst_case(self._instance, self._duels.criterion, members, budget, self._solver, rival))
        return self._cases[-1]
