"""The search for the least regret, in rounds over the parts of the graph.

Regret is one subproblem. Relative regret has one for each step of Dinkelbach's iteration: it asks whether any set
beats the best ratio so far, and the answer is either a better set or the proof.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from rmwis.model import Budget, Criterion, Instance
from rmwis.model.arrays import Mask
from rmwis.model.budget import StoppedWhileWaiting
from rmwis.model.precision import units_of
from rmwis.solvers import enumeration
from rmwis.solvers.intervals.adversary import (
    RATIO_TIE,
    WIDEST_RATIO_TIE,
    WorstCase,
    is_cover_ratio,
    lightest_cover_at_least,
    worst_case,
)
from rmwis.solvers.intervals.generation import NAME
from rmwis.solvers.intervals.inner import InnerSolver, Report
from rmwis.solvers.intervals.regret.part import Part
from rmwis.solvers.intervals.regret.splitting import parts_of
from rmwis.solvers.intervals.regret.subproblem import Subproblem

_FINEST_STEP = 1e-11
"""As a share of all weights. A ratio's rounding would blur a finer one."""
_MOST_PARTS_FOLLOWED = 100
"""A report adds up all parts. With more, only the end of each round is reported."""


class RegretSearch:
    """The search for the least regret under intervals.

    After `run`, `best` is the best set with its worst case, and `bound`, `is_proved` and `method` are its own.
    """

    best: WorstCase

    def __init__(
        self, instance: Instance, criterion: Criterion, forbidden: Mask, solver: InnerSolver, report: Report
    ) -> None:
        self._instance, self._criterion, self._forbidden, self._solver = instance, criterion, forbidden, solver
        self._report, self._is_ratio = report, criterion.kind == "relative-regret"
        self._unit = float(units_of(instance.weights.reshape(1, -1))[0])
        self._parts: list[Part] = []
        self._has_all_parts = self._has_best = False
        self.bound, self.is_proved, self.method = 0.0, False, NAME
        self._aim_at(0.0, self._unit)

    def run(self, budget: Budget) -> None:
        with suppress(StoppedWhileWaiting):
            self._round(Part.start, budget, self._new_parts(budget))
            if self._is_ratio:
                self._lower_the_ratio(budget)
            elif not self.is_proved:
                self._round(Part.finish, budget)
            return
        # Stop came while a kernel was being compiled, so nothing from here on may need one.
        if not self._has_best:
            members = self._subproblem.completed(self._joined()[0])
            self.best = WorstCase.against(self._instance, self._criterion, members, members)

    def _lower_the_ratio(self, budget: Budget) -> None:
        while not (self.is_proved or budget.expired):
            value, step = self.best.value, self._unit**2 / max(self.best.rival_weight, self._unit or 1.0)
            is_coarse = step > _FINEST_STEP * (1 + value) * self._instance.weights[1].sum()
            # A little lower, so that the best set loses by more than the rounding of its own weights.
            self._aim_at(max(0.0, value - RATIO_TIE * (1 + value)), step / 2 if is_coarse else 0.0)
            self._round(Part.start, budget)
            if self.is_proved or (self.best.proved and self.best.value < self._ratio):
                continue
            self._round(Part.finish, budget, share=0.8)
            if self.best.value >= self._ratio or not all(part.incumbent.proved for part in self._parts):
                break
        if not (self.is_proved or budget.expired) and math.isfinite(shortfall := self._subproblem_bound):
            # A bound on the subproblem says most about the ratio where it is near 0. Newton's step aims there.
            self._aim_at(max(self.bound, self._ratio + min(shortfall, 0) / (self.best.rival_weight or 1.0)), 0.0)
            self._search_parts(Part.bound, budget)
            self._raise_bound()

    def _aim_at(self, ratio: float, step: float) -> None:
        graph, ends = self._instance.graph, self._instance.weights
        self._ratio, self._subproblem = (
            ratio,
            Subproblem.of(graph, ends, self._forbidden, step, self._criterion.problem, ratio),
        )
        for part in self._parts:
            part.incumbent.restart(self._subproblem.on(part.vertices, part.incumbent.subproblem.graph))

    def _new_parts(self, budget: Budget) -> Iterator[Part]:
        """One by one, because the time may not suffice even to set them all up."""
        graph, ends = self._instance.graph, self._instance.weights
        is_small = enumeration.can_enumerate(graph, 1)
        whole = [(np.arange(graph.size, dtype=np.int32), graph)]
        split = parts_of(graph, ends, self._forbidden, budget.share(0.1)) if self._solver.is_automatic else whole
        for vertices, subgraph in split:
            if self._parts and budget.expired:
                return
            self._parts.append(
                Part(vertices, self._subproblem.on(vertices, subgraph), self._solver, is_small, self._tell)
            )
            yield self._parts[-1]
        self._has_all_parts = True

    def _round(
        self, work: Callable[[Part, Budget], None], budget: Budget, new: Iterator[Part] | None = None, share: float = 1
    ) -> None:
        self._search_parts(work, budget.share(share), new)
        latest = self._judge(budget)
        is_solved = self._has_all_parts and all(part.incumbent.proved for part in self._parts)
        self._raise_bound()
        if not self._is_ratio:
            self.is_proved = is_solved and self.best.proved
        elif self.best.proved:
            is_tie = self._slack <= WIDEST_RATIO_TIE * (1 + self._ratio) * self._lightest_rival
            is_met = self.best.value <= self._ratio + 2 * RATIO_TIE * (1 + self._ratio)
            self.is_proved = is_met and (self._ratio == 0 or (is_solved and is_tie and latest.value >= self._ratio))
        self._report(self.best.value, self.bound)

    def _search_parts(
        self, work: Callable[[Part, Budget], None], budget: Budget, new: Iterator[Part] | None = None
    ) -> None:
        """Searches the parts, each for a time in proportion to its size. The largest inherits what the others leave."""
        parts = [part for part in self._parts if not part.incumbent.proved]
        waiting = self._instance.graph.size if new else sum(len(part.vertices) for part in parts)
        for part in new or parts:
            if budget.expired and not new:
                return
            work(part, budget.share(min(1.0, max(len(part.vertices) / max(waiting, 1), 0.05))))
            waiting -= len(part.vertices)

    def _joined(self) -> tuple[Mask, Mask]:
        """The parts' sets, and their rivals."""
        members, rival = np.zeros((2, self._instance.graph.size), bool)
        for part in self._parts:
            members[part.vertices], rival[part.vertices] = part.incumbent.members, part.incumbent.rival
        return members, rival

    def _judge(self, budget: Budget) -> WorstCase:
        """The worst case of the parts' sets together, which becomes the best unless that is better."""
        instance, criterion, (joined, rival) = self._instance, self._criterion, self._joined()
        members = self._subproblem.completed(joined)
        is_whole = self._has_all_parts and (members == joined).all() and not is_cover_ratio(criterion)
        is_judged = all(part.incumbent.is_judged for part in self._parts)
        if self._has_best and self.best.proved and (members == self.best.members).all():
            latest = self.best
        elif is_whole:
            rival = instance.graph.made_maximal(rival)
            latest = WorstCase.against(instance, criterion, members, rival, is_judged)
        else:
            latest = worst_case(
                instance, criterion, members, budget.share(0.5 if is_judged else 0.1), self._solver, rival
            )
        if self._has_best and not self.best.proved:
            # Its value is only what the rivals met so far make of it, and the new one may be stronger.
            again = WorstCase.against(instance, criterion, self.best.members, latest.rival)
            self.best = max(self.best, again, key=lambda each: each.value)
        if not self._has_best or (not latest.proved, latest.value) < (not self.best.proved, self.best.value):
            self.best, self._has_best = latest, True
        self.method = self._parts[-1].incumbent.method or NAME
        return latest

    def _tell(self) -> None:
        if self._has_best and self._has_all_parts and len(self._parts) < _MOST_PARTS_FOLLOWED:
            self._raise_bound()
            value = self.best.value if self._is_ratio else sum(part.incumbent.loss for part in self._parts)
            self._report(max(value, self.bound), self.bound)

    def _raise_bound(self) -> None:
        bound = self._subproblem_bound
        if self._is_ratio:
            bound, heaviest_rival = bound - self._slack, self._instance.weights[1].sum()
            bound = self._ratio + bound / (heaviest_rival if bound > 0 else self._lightest_rival)
        self.bound = min(max(self.bound, float(bound)), self.best.value)

    @property
    def _subproblem_bound(self) -> float:
        """The vertices that are in no part were dropped, or, in the first round, may not have been reached."""
        if self._ratio and not self._has_all_parts:
            return -math.inf
        is_dropped = np.ones(self._instance.graph.size, bool)
        for part in self._parts:
            is_dropped[part.vertices] = False
        incumbents = (part.incumbent for part in self._parts)
        bounds = (each.loss if each.proved else each.bound for each in incumbents)
        return sum(bounds, float(self._subproblem.losses[0, 0].sum(where=is_dropped)))

    @property
    def _slack(self) -> float:
        """How far the parts' proofs may be off, where no step makes them exact."""
        incumbents = (part.incumbent for part in self._parts)
        return sum(
            each.subproblem.tolerance for each in incumbents if not (each.is_precise or each.subproblem.is_stepped)
        )

    @cached_property
    def _lightest_rival(self) -> float:
        """A lower bound on the weight of the best set or cover of any scenario."""
        if self._criterion.problem == "vc":
            return lightest_cover_at_least(self._instance)
        lower = self._instance.weights[0]
        return float(max(lower.max(), lower @ self.best.members, lower @ self.best.rival))
