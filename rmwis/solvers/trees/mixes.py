"""The linear program that proposes the next mix of scenarios.

Non-increasing OWA coefficients a are Σ_k (a_k − a_k+1) × "the k largest losses". Any shares from 0 to 1 that sum
to k weigh the losses at most as heavily as that term does. So the same sum of such shares, a *mix*, bounds the OWA
from below. For a plain criterion these are simply the convex mixes, and for a worst share those that keep to
the caps.
"""

import highspy
import numpy as np

from rmwis.model.arrays import Floats
from rmwis.solvers.milp import highs

_MOST_SHARES = 5_000
"""More keeps a long OWA more exactly, and slows every linear program."""


class MixProgram:
    """Finds the mix under which the least loss among the sets seen so far is largest."""

    def __init__(self, owa: Floats, caps: Floats | None, level: float, unit: float) -> None:
        """Losses enter as (loss − level) / unit, which suits the absolute tolerances of HiGHS."""
        drops = -np.diff(_coarsened(owa), append=0.0)
        self._counts = np.flatnonzero(drops > 0) + 1
        self._drops = drops[self._counts - 1]
        self._caps = np.ones(len(owa)) if caps is None else caps
        self._level, self._unit, self._total = level, unit, float(owa.sum())
        shares = np.arange(len(self._counts) * len(owa), dtype=np.int32).reshape(-1, len(owa))
        self._highs = highs.new_solver({"presolve": "off"})
        self._highs.addVars(shares.size, np.zeros(shares.size), np.tile(self._caps, len(shares)))
        self._highs.addVar(-np.inf, np.inf)
        self._highs.changeColCost(shares.size, -1.0)
        for count, columns in zip(self._counts.tolist(), shares, strict=True):
            self._highs.addRow(count, count, len(columns), columns, np.ones(len(columns)))

    def add_set(self, losses: Floats) -> None:
        row = np.append(np.outer(self._drops, (losses - self._level) / self._unit), -1.0)
        self._highs.addRow(0.0, np.inf, len(row), np.arange(len(row), dtype=np.int32), row)

    def best(self) -> tuple[Floats, float] | None:
        """The mix, and a ceiling on the bound that any mix can give. None where HiGHS fails."""
        highs.run_here(self._highs)
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        *values, least = self._highs.getSolution().col_value
        blocks = zip(self._counts.tolist(), np.reshape(values, (len(self._counts), -1)), strict=True)
        mix = self._drops @ np.array([fitted(shares, self._caps, count) for count, shares in blocks])
        return mix, least * self._unit + self._level * self._total


def fitted(shares: Floats, caps: Floats, total: float) -> Floats:
    """Nearly these shares, within their caps and with this sum. HiGHS meets both only to its tolerance."""
    shares = np.clip(shares, 0, caps)
    if shares.sum() >= total or (shares == caps).all():
        return shares * (total / shares.sum())
    return shares + (caps - shares) * ((total - shares.sum()) / (caps - shares).sum())


def _coarsened(owa: Floats) -> Floats:
    """Averages runs of coefficients where the program would be huge. That can only lower the OWA."""
    runs = max(_MOST_SHARES // len(owa), 2)
    if np.count_nonzero(np.diff(owa)) < runs:
        return owa
    return np.concatenate([np.full(len(run), run.mean()) for run in np.array_split(owa, runs)])
