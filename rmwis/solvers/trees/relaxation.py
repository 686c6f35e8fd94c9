"""One-scenario passes on mixes of the scenarios. Each gives a set, and a bound on every set."""

import math
from dataclasses import dataclass

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import CLOCK
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.trees.mixes import MixProgram
from rmwis.solvers.trees.rooted import RootedForest
from rmwis.solvers.trees.sweeps import mix_gains, sweep, update_losses

NAME = "lagrangian"
_MOST_PASSES = 400
_PRECISION = 1e-3
"""The mix is good enough when its bound can rise by no more than this share of a vertex's mean gain."""
_FIRST_STRIDE, _SHORTEST_STRIDE = 0.1, 0.02
"""How far a pass goes from the best mix so far towards the program's proposal."""


@dataclass(frozen=True, eq=False)
class Pass:
    """The result of one pass over a forest. The arrays are by place."""

    mix: Floats
    surplus: Floats
    chosen: Mask
    losses: Floats
    mixed_loss: float
    """No set has a lower loss under this mix."""


class Relaxation:
    def __init__(self, form: LossForm, incumbent: Incumbent) -> None:
        assert form.graph.is_forest
        self.form, self.incumbent = form, incumbent
        self.forest = RootedForest.of(form.graph)
        self.gains = self.forest.by_place(form.weights.T)
        self.gains *= form.scale
        self._chosen, self._losses = np.zeros(len(self.gains), bool), form.offset.astype(float)

    def run_pass(self, mix: Floats) -> Pass:
        surplus = np.empty(len(self.gains))
        mix_gains(self.gains, mix, surplus)
        chosen, losses = sweep(self.forest, surplus), self._losses.copy()
        update_losses(self.gains, self._chosen, chosen, losses)
        self._chosen, self._losses = chosen, losses
        if self.form.aggregate(losses) < self.incumbent.loss or not self.incumbent.method:
            self.incumbent.offer(self.forest.by_vertex(chosen), NAME)
        # The heaviest set weighs as much as all positive surpluses together.
        return Pass(mix, surplus, chosen, losses, float(mix @ self.form.offset - np.maximum(surplus, 0).sum()))

    def best_pass(self, budget: Budget) -> Pass:
        """The pass around which to search. Where the OWA is convex, it is the one with the highest bound."""
        if self.form.is_convex:
            return self._cutting_planes(self.form.owa, budget, gives_bounds=True)
        with CLOCK.paused():
            from scipy.optimize import isotonic_regression

        self._bound_each_scenario(budget.share(0.3))
        pooled = isotonic_regression(self.form.owa, increasing=False).x
        return self._follow_ranking(self._cutting_planes(pooled, budget, gives_bounds=False), budget)

    def _cutting_planes(self, owa: Floats, budget: Budget, gives_bounds: bool) -> Pass:
        """Kelley's method, damped towards the best mix so far."""
        best = latest = self.run_pass(self.form.even_mix)
        mean_gain = float(self.gains.mean())
        unit = max(float(np.ptp(best.losses)), mean_gain) or 1.0
        program = MixProgram(owa, self.form.caps, float(best.losses.mean()), unit)
        stride = _FIRST_STRIDE
        for _ in range(_MOST_PASSES):
            if gives_bounds:
                self.incumbent.raise_bound(best.mixed_loss)
            if budget.expired or self.incumbent.proved:
                break
            program.add_set(latest.losses)
            proposal, ceiling = program.best() or (best.mix, -math.inf)
            if ceiling - best.mixed_loss <= _PRECISION * mean_gain:
                break
            direction = proposal - best.mix
            latest = self.run_pass(best.mix + stride * direction)
            is_still_rising = direction @ latest.losses > 0
            stride = min(2 * stride, 1.0) if is_still_rising else max(0.7 * stride, _SHORTEST_STRIDE)
            best = max(best, latest, key=lambda each: each.mixed_loss)
        return best

    def _bound_each_scenario(self, budget: Budget) -> None:
        """Raises the bound from each scenario's own optimum.

        Any OWA is at least that of the scenarios' own least losses, and some are at least the mean loss.
        """
        owa, count = self.form.owa, self.form.scenario_count
        least = self.form.offset - self.gains.sum(axis=0)
        for scenario in range(count):
            if not budget.expired:
                least[scenario] = self.run_pass(np.eye(1, count, scenario)[0]).mixed_loss
        self.incumbent.raise_bound(float(self.form.aggregate(least)))
        if (np.cumsum(owa - owa.mean())[:-1] >= 0).all():
            self.incumbent.raise_bound(self.run_pass(np.full(count, owa.mean())).mixed_loss)

    def _follow_ranking(self, best: Pass, budget: Budget) -> Pass:
        """Gives each scenario the coefficient of its present rank, for as long as that helps."""
        while not budget.expired:
            mix = np.empty_like(best.mix)
            mix[np.argsort(-best.losses)] = self.form.owa
            strides = (self.run_pass(best.mix + stride * (mix - best.mix)) for stride in (1.0, 0.3, 0.1))
            cutoff = self.form.aggregate(best.losses) - self.form.tolerance
            better = next((each for each in strides if self.form.aggregate(each.losses) < cutoff), None)
            if better is None:
                break
            best = better
        return best
