"""The absolute criterion as a family of plain problems (Bertsimas and Sim, Mathematical Programming 98, 2003).

With midpoints c and half-widths h, the best set is worth the largest OPT(c − (h − θ)⁺) − Γθ over the thresholds θ in
{0} ∪ h. Trying them all would take a plain problem for each vertex. So we branch over ranges of thresholds. A set
whose own threshold lies in [a, b) has at most Γ vertices with h ≥ b, and is worth at most what it weighs once just
those have lost h − a, less Γa. That bound is one plain problem too, and its error falls with the square of b − a.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rmwis.model import Budget, Criterion, Instance, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.deviations import Deviations
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.inner import InnerSolver, Outcome, Report
from rmwis.solvers.restriction import Restriction

NAME = "thresholds"
_SHARE, _LAST_SHARE = 0.3, 0.9
"""Of the time left, for one plain problem, and for one that has been cut short before and cannot be split."""


@dataclass(frozen=True, eq=False)
class _Plain:
    members: Mask
    bound: float
    proved: bool


class Thresholds:
    """Finds the best guarantee for any Γ. It keeps its plain problems, which do not depend on Γ, for the next one."""

    def __init__(self, instance: Instance, problem: str, space: Restriction, solver: InnerSolver) -> None:
        self._instance, self._problem, self._space, self._solver = instance, problem, space, solver
        self._sign = -1 if problem == "is" else 1
        self._whole = Deviations(instance.weights, 0)
        self._levels = np.unique(np.append(self._whole.half_widths, 0))
        self._solved: dict[tuple[int, int], _Plain] = {}
        self._listed = space.maximal_sets(solver.limit) if solver.may_enumerate else None

    def best(self, gamma: float, budget: Budget, report: Report = lambda *_: None) -> Outcome:
        scorer = BudgetedScorer(Criterion(self._problem, gamma=gamma), self._instance.weights)
        if self._listed is None:
            return self._searched(scorer, budget, report)
        losses = self._sign * scorer.guarantees(self._listed)
        optima = self._listed[losses <= losses.min() + scorer.deviations.precision().tolerance]
        members = optima[(optima @ self._whole.midpoints).argmax()]
        return Outcome(members, float(scorer.guarantees(members)), True, "enumeration")

    def _searched(self, scorer: BudgetedScorer, budget: Budget, report: Report) -> Outcome:
        deviations, count = scorer.deviations, len(self._levels)
        precision = deviations.precision()
        margin = max(precision.tolerance, precision.step - precision.tolerance)
        members, loss = np.zeros(0, bool), math.inf

        def bound_of(first: int, end: int, share: float = _SHARE) -> tuple[float, bool]:
            nonlocal members, loss
            charge = deviations.gamma * self._levels[first]
            plain = self._plain(first, end, budget.share(share), loss - margin - charge, members)
            if (own := self._sign * float(scorer.guarantees(plain.members))) < loss - precision.tolerance:
                members, loss = plain.members, own
            return plain.bound + charge, plain.proved

        # Each range has a bound, and says whether that comes from its own plain problem or from its parent's.
        ranges = [(bound_of(0, count, _SHARE if deviations.gamma else _LAST_SHARE)[0], True, 0, count)]
        earlier = math.inf
        while loss < earlier and ranges[0][0] < loss - margin and not budget.expired:
            moves = scorer.criterion.chosen(members) * deviations.half_widths
            earlier, own_level = loss, int(np.searchsorted(self._levels, deviations.threshold(moves)))
            bound_of(own_level, own_level + 1)
        given_up = math.inf
        while ranges and ranges[0][0] < loss - margin and not budget.expired:
            report(self._sign * loss, self._shown(min(ranges[0][0], given_up)))
            bound, is_own, first, end = heapq.heappop(ranges)
            if is_own and end - first > 1:
                # Budgets are mostly small beside the graph, so the best threshold is among the largest few.
                middle = min(max(count + 1 - math.isqrt((count + 1 - first) * (count + 1 - end)), first + 1), end - 1)
                heapq.heappush(ranges, (bound, False, first, middle))
                heapq.heappush(ranges, (bound, False, middle, end))
                continue
            own_bound, is_proved = bound_of(first, end, _LAST_SHARE if is_own else _SHARE)
            if is_own and not is_proved:
                given_up = min(given_up, max(bound, own_bound))
            elif end - first > 1 or not is_proved:
                heapq.heappush(ranges, (max(bound, own_bound), True, first, end))
        bound = min(ranges[0][0] if ranges else loss, given_up, loss)
        return Outcome(members, self._shown(bound), bound >= loss - margin, NAME)

    def _shown(self, bound: float) -> float | None:
        return max(self._sign * float(bound), 0.0) if math.isfinite(bound) else None

    def _plain(self, first: int, end: int, budget: Budget, enough: float, start: Mask) -> _Plain:
        """The plain problem of the thresholds from `first` up to `end`. It stops once its bound reaches `enough`."""
        known = self._solved.get((first, end))
        if known and (known.proved or known.bound >= enough):
            return known
        half_widths = self._whole.half_widths
        moves = (half_widths - self._levels[first]) * (half_widths > self._levels[end - 1])
        weights = np.maximum(self._whole.midpoints + self._sign * moves, 0)
        form = LossForm.heaviest_set(self._instance.graph, weights, self._whole.precision(), self._solver.limit)
        if self._problem == "vc":
            form = replace(form, offset=np.array([weights.sum()]), is_negated=False)
        form, start = self._space.form(form), known.members if known else start
        # The first search has shown what the graph is, and has waited for the compiler.
        if self._solved and self._solver.is_automatic and not form.limit and form.graph.is_forest:
            members = self._sweep(form.weights[0])
            self._solved[first, end] = _Plain(self._space.lifted(members), form.loss(members), True)
            return self._solved[first, end]
        incumbent = Incumbent(form, lambda now: budget.stop() if now.bound >= enough else None)
        self._solver.improve(incumbent, budget, start[self._space.open_vertices] if len(start) else None)
        bound = incumbent.loss if incumbent.proved else incumbent.bound
        self._solved[first, end] = _Plain(self._space.lifted(incumbent.members), bound, incumbent.proved)
        return self._solved[first, end]

    @cached_property
    def _sweep(self) -> Callable[[Floats], Mask]:
        """The function that finds a forest's heaviest set.

        Rooting a forest takes longer than a pass over it, so it is done once.
        """
        from rmwis.solvers.trees.rooted import RootedForest
        from rmwis.solvers.trees.sweeps import sweep

        forest = RootedForest.of(self._space.graph)
        return lambda weights: forest.by_vertex(sweep(forest, forest.by_place(weights)))
