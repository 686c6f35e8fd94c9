"""The state of one subproblem's search: the best set, its strongest rival, the bound, and the rivals met so far."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable

import numpy as np

from rmwis.model import Budget
from rmwis.model.arrays import Mask
from rmwis.solvers.intervals.inner import InnerSolver
from rmwis.solvers.intervals.regret.subproblem import Subproblem


class RegretIncumbent:
    """The best set so far, at first the empty one. `on_change` is called after each improvement."""

    def __init__(
        self, subproblem: Subproblem, solver: InnerSolver, on_change: Callable[[], None] = lambda: None
    ) -> None:
        self.solver, self._on_change = solver, on_change
        self.members: Mask = np.zeros(subproblem.graph.size, bool)
        self.rival = self.members
        self._rivals: dict[bytes, Mask] = {}
        self.method = ""
        self.restart(subproblem)

    def restart(self, subproblem: Subproblem) -> None:
        """Turns to another subproblem on the same graph. The sets stay, but nothing that was proved about them does."""
        self.subproblem, self.loss, self.bound = subproblem, math.inf, 0.0 if subproblem.is_regret else -math.inf
        self.is_judged = False
        """No rival is stronger. Otherwise the true loss may be larger."""
        self.is_precise = False
        """Proved by sums that round no more than the weights in them, so the subproblem's tolerance does not apply."""

    @property
    def proved(self) -> bool:
        return self.is_judged and self.bound >= self.cutoff

    @property
    def cutoff(self) -> float:
        """The loss below which a set counts as an improvement."""
        return self.loss - self.subproblem.margin

    @property
    def rivals(self) -> Mask:
        """One row each, the latest last."""
        return np.array(list(self._rivals.values()))

    @property
    def rival_count(self) -> int:
        return len(self._rivals)

    def meet(self, rival: Mask) -> None:
        self._rivals.setdefault(np.packbits(rival).tobytes(), rival.copy())

    def judge(self, members: Mask, method: str, budget: Budget) -> tuple[float, Mask]:
        """Completes the set, finds its strongest rival, and keeps it if it is the best. Returns its loss and rival."""
        members = self.subproblem.completed(members)
        weights = self.subproblem.rival_weights(members)
        known = max([members, *self._rivals.values()], key=lambda rival: weights @ rival)
        found = self.solver.heaviest_set(self.subproblem.graph, weights, budget, known)
        self.meet(found.members)
        return self.offer(members, found.members, found.proved, method), found.members

    def offer(self, members: Mask, rival: Mask, is_judged: bool, method: str) -> float:
        """Keeps the set if it is the best, and returns its loss. A set that is judged beats any that is not."""
        if not self.is_judged and math.isfinite(self.loss) and self.subproblem.loss(self.members, rival) > self.loss:
            self.rival, self.loss = rival, self.subproblem.loss(self.members, rival)
        loss = self.subproblem.loss(members, rival)
        if (not is_judged, loss) < (not self.is_judged, self.loss - self.subproblem.tolerance):
            self.members, self.rival, self.loss, self.is_judged, self.method = members, rival, loss, is_judged, method
            self._on_change()
        return loss

    def raise_bound(self, bound: float) -> None:
        """Records that no set better than the best so far has a loss below `bound`."""
        bound = min(self.subproblem.rounded_up(bound), self.loss)
        if bound > self.bound:
            self.bound = bound
            self._on_change()

    def declare_optimal(self, members: Mask, rival: Mask, method: str) -> None:
        """Records a set as proved best, for the methods that are exact."""
        self.members, self.rival, self.method, self.is_judged, self.is_precise = members, rival, method, True, True
        self.loss = self.bound = self.subproblem.loss(members, rival)
        self._on_change()

    def isolated(self) -> RegretIncumbent:
        """A copy for another thread. Nothing passes between the two until `absorb`, so timing steers neither."""
        twin = copy.copy(self)
        twin._rivals, twin._on_change = dict(self._rivals), lambda: None
        return twin

    def absorb(self, twin: RegretIncumbent) -> None:
        if not self.proved:
            self._rivals.update(twin._rivals)
            self.offer(twin.members, twin.rival, twin.is_judged, twin.method)
            self.raise_bound(twin.bound)
