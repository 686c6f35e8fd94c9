"""The integer program of a loss form: a binary for each vertex, a row for each clique, and a linear form of the OWA.

It is the thesis's program with cliques for edges. The OWA follows Ogryczak and Śliwiński (2003), and adds a row for
each scenario at each change of coefficient.
"""

import numpy as np
from numpy.typing import ArrayLike

from rmwis.model import Graph, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.limit import SetLimit
from rmwis.model.precision import are_whole
from rmwis.solvers.bounds.maximal import clique_rows
from rmwis.solvers.milp import highs

_MOST_STEPS = 1e5
"""Gains of up to this many steps enter as whole numbers, so that HiGHS can round its bounds."""


def add_set_rows(
    program: highs.Program, vertices: np.ndarray, graph: Graph, limit: SetLimit | None, is_maximal: bool = True
) -> None:
    """Makes these binary columns an independent set within the limit. `is_maximal` says that maximal sets suffice."""
    cliques = clique_rows(graph)
    is_met = cliques.always_met(graph) & is_maximal & (limit is None or not limit.has_ceiling)
    rows = program.add_rows(len(cliques.starts) - 1, np.where(is_met, 1, -np.inf), 1)
    program.put(np.repeat(rows, np.diff(cliques.starts)), vertices[cliques.members], 1)
    for usage, least, most in zip(limit.usage, limit.least, limit.most, strict=True) if limit else ():
        if least > 0 or most < np.inf:
            # Costs that are too fine for HiGHS get a wider row, and each set that it finds is checked afterwards.
            is_exact = usage.max(initial=0) <= _MOST_STEPS and are_whole(usage)
            factor, slack = (1, 0) if is_exact else (highs.LARGEST_COEFFICIENT / usage.max(), highs.doubt(usage))
            row = program.add_rows(1, (least - slack) * factor if least > 0 else -np.inf, (most + slack) * factor)
            program.put(row, vertices, usage * factor)


class LossProgram(highs.Program):
    """The integer program of a loss form.

    The first columns are the vertices, and the objective is the loss × `factor`.
    """

    def __init__(self, form: LossForm) -> None:
        super().__init__()
        self._form, largest = form, float(form.gains.max(initial=0))
        self._is_whole = form.is_plain and form.owa[0] == 1 and 0 < largest <= _MOST_STEPS * form.step
        self.factor = 1 / form.step if self._is_whole else highs.LARGEST_COEFFICIENT / largest if largest else 1.0
        self._gains, self._offset = form.gains.T * self.factor, form.offset * self.factor
        if self._is_whole:
            self._gains, self._offset = np.rint(self._gains), np.rint(self._offset)
        self._vertices = self.add_columns(form.graph.size, 0, 0, 1, integer=True)
        add_set_rows(self, self._vertices, form.graph, form.limit)
        self._add_objective(form)

    def exclude(self, members: Mask) -> None:
        """Cuts off this set and its subsets, which are no better. Of a set that breaks the limit, only the set."""
        if self._form.limit is None or self._form.limit.allows(members):
            self.put(self.add_rows(1, 1, np.inf), self._vertices[~members & self._gains.any(axis=0)], 1)
        else:
            self.put(self.add_rows(1, 1 - members.sum(), np.inf), self._vertices, np.where(members, -1, 1))

    def exclude_ties(self, members: Mask) -> None:
        """Cuts off the sets that tie with this one, where the weights have a unit that HiGHS can see.

        A better set has a lower k-th largest loss, for some k that counts. So it takes one of this set's k worst
        scenarios below this set's k-th largest loss.
        """
        form, strides = self._form, self._form.precision.strides
        if strides.min() <= 4 * highs.doubt(form.gains) or (form.limit and not form.limit.allows(members)):
            return
        losses = form.scenario_losses(members)
        # Under a worst share, the ranks that count vary from set to set, but a better set improves some scenario.
        counted = np.flatnonzero(form.owa) if form.caps is None else np.arange(len(losses))
        worst = np.argsort(-losses)[: counted[-1] + 1]
        levels = losses[worst[counted[np.searchsorted(counted, np.arange(len(worst)))]]]
        reached = np.floor((form.offset[worst] - levels + form.tolerance / 2) / strides[worst])
        improved = self.add_columns(len(worst), 0, 0, 1, integer=True)
        self.put(self.add_rows(1, 1, np.inf), improved, 1)
        rows = self.add_rows(len(worst), 0, np.inf)
        self.put(rows[:, None], self._vertices, self._gains[worst])
        self.put(rows, improved, -(reached + 0.75) * strides[worst] * self.factor)

    def _add_objective(self, form: LossForm) -> None:
        """Makes the loss the objective. An OWA is Σ_k (a_k − a_k+1) × (the sum of the k largest losses)."""
        gains, offset, count = self._gains, self._offset, form.scenario_count
        if form.caps is not None:
            self._add_worst_share(form)
            return
        self.cost[self._vertices] = -form.owa[-1] * gains.sum(axis=0)
        self.constant = float(form.owa[-1] * offset.sum())
        drops = -np.diff(form.owa)
        if form.is_plain and count > 1:
            worst = self.add_columns(1, form.owa[0], -np.inf, np.inf, integer=self._is_whole)
            self._tie_to_losses(worst, gains, offset, np.inf)
        elif drops.any():
            lowest = offset - gains.sum(axis=1)
            losses = self.add_columns(count, 0, lowest, offset)
            self._tie_to_losses(losses, gains, offset, offset)
            for rank in np.flatnonzero(drops).tolist():
                if drops[rank] > 0:
                    self._charge_largest(losses, rank + 1, drops[rank])
                else:
                    self._reward_largest(losses, rank + 1, -drops[rank], lowest, offset)

    def _add_worst_share(self, form: LossForm) -> None:
        """The least level + Σ cap × the loss's excess over that level (Rockafellar and Uryasev, 2000)."""
        if form.is_sum:
            self.cost[self._vertices] = -form.even_mix @ self._gains
            self.constant = float(form.even_mix @ self._offset)
            return
        assert form.caps is not None
        level = self.add_columns(1, 1, -np.inf, np.inf)
        rows = self._tie_to_losses(level, self._gains, self._offset, np.inf)
        self.put(rows, self.add_columns(len(rows), form.caps, 0, np.inf), 1)

    def _tie_to_losses(self, columns: np.ndarray, gains: Floats, offset: Floats, row_upper: ArrayLike) -> np.ndarray:
        rows = self.add_rows(len(offset), offset, row_upper)
        self.put(rows[:, None], self._vertices, gains)
        self.put(rows, columns, 1)
        return rows

    def _charge_largest(self, losses: np.ndarray, count: int, price: float) -> None:
        """Adds the sum of the largest losses to the objective.

        The sum of the k largest is the least k × level + Σ excess over the level (Ogryczak and Śliwiński, 2003).
        """
        level = self.add_columns(1, price * count, -np.inf, np.inf)
        excess = self.add_columns(len(losses), price, 0, np.inf)
        rows = self.add_rows(len(losses), 0, np.inf)
        for columns, value in ((level, 1), (excess, 1), (losses, -1)):
            self.put(rows, columns, value)

    def _reward_largest(self, losses: np.ndarray, count: int, price: float, lowest: Floats, highest: Floats) -> None:
        """Binaries pick k losses, and `counted` is a loss where it is picked and 0 where it is not."""
        picked = self.add_columns(len(losses), 0, 0, 1, integer=True)
        counted = self.add_columns(len(losses), -price, -np.inf, np.inf)
        self.put(self.add_rows(1, count, count), picked, 1)
        rows = self.add_rows(len(losses), -np.inf, 0)
        self.put(rows, counted, 1)
        self.put(rows, picked, -highest)
        rows = self.add_rows(len(losses), -np.inf, -lowest)
        self.put(rows, counted, 1)
        self.put(rows, losses, -1)
        self.put(rows, picked, -lowest)
