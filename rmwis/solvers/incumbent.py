"""The best answer and the best bound of a search, shared by all that work on it."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable

import numpy as np

from rmwis.model import LossForm
from rmwis.model.arrays import Mask


class Incumbent:
    """The best set and the best bound so far. It starts with no bound, and with the empty set or the limit's start.

    `on_change` is called, from any thread, after each improvement.
    """

    def __init__(self, form: LossForm, on_change: Callable[[Incumbent], None] | None = None) -> None:
        self.form = form
        self.members: Mask = np.zeros(form.graph.size, bool) if form.limit is None else form.limit.start
        self.loss = form.loss(self.members)
        self.bound = -math.inf
        self.method = ""
        self._on_change = on_change
        self._lock = threading.RLock()

    @property
    def proved(self) -> bool:
        return self.bound >= self.cutoff

    @property
    def cutoff(self) -> float:
        """The loss below which a set is an improvement."""
        return self.loss - self.form.margin

    @property
    def gain(self) -> float:
        """How far its loss lies below that of the empty set."""
        return float(self.form.aggregate(self.form.offset)) - self.loss

    @property
    def shown_value(self) -> float:
        return self._shown(self.loss)

    @property
    def shown_bound(self) -> float | None:
        return self._shown(self.bound) if math.isfinite(self.bound) else None

    def _shown(self, loss: float) -> float:
        """The figure that users see. An early bound and a regret against unproved optima can be below 0."""
        return max(0.0, self.form.value_of(loss))

    def make_maximal(self) -> None:
        """Adds what still fits, greedily. A set that is already maximal does not wait for Numba."""
        form = self.form
        if form.limit:
            order = np.argsort(-form.gains.sum(axis=1) / (form.graph.degrees + 1), kind="stable")
            self.offer(form.limit.filled(form.graph, self.members, order), self.method or "greedy", wins_ties=True)
        elif form.graph.free_vertices(self.members).any():
            from rmwis.solvers.greedy import NAME, greedy_set

            maximal = greedy_set(form.graph, form.gains.sum(axis=1), self.members)
            self.offer(maximal, self.method or NAME, wins_ties=True)

    def offer(self, members: Mask, method: str, wins_ties: bool = False) -> bool:
        """Keeps a copy of this independent set if it keeps to the limit and is better than the best so far."""
        if self.form.limit and not self.form.limit.allows(members):
            return False
        loss = self.form.loss(members)
        with self._lock:
            is_worse, is_better = loss > self.loss + self.form.tolerance, loss < self.loss - self.form.tolerance
            if is_worse or not (is_better or wins_ties or not self.method):
                return False
            self.members, self.loss, self.method = members.copy(), loss, method
            self._changed()
        return True

    def raise_bound(self, bound: float) -> None:
        """Records that no set better than the incumbent has a loss below `bound`."""
        bound = self.form.rounded_up(bound)
        with self._lock:
            if min(bound, self.loss) > self.bound:
                self.bound = min(bound, self.loss)
                self._changed()

    def declare_optimal(self, method: str) -> None:
        with self._lock:
            self.method, self.bound = method, self.loss
            self._changed()

    def isolated(self) -> Incumbent:
        """A copy that reports here but hears nothing back, so that other threads' timing cannot steer its search."""

        def report(source: Incumbent) -> None:
            self.offer(source.members, source.method, wins_ties=source.proved)
            self.raise_bound(source.bound)

        copy = Incumbent(self.form, report)
        copy.members, copy.loss, copy.bound, copy.method = self.members, self.loss, self.bound, self.method
        return copy

    def _changed(self) -> None:
        if self._on_change:
            self._on_change(self)
