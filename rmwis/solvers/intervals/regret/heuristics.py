"""Sets and bounds for subproblems beyond proof.

No set does better against its strongest rival than against a mix of rivals, and the best set against a mix is one
plain problem. So every mix gives a bound. A good one comes from fictitious play (Brown, 1951; Robinson, 1951): each
side in turn answers the other's average so far. Quick answers do for that, since only the last has to be proved.
"""

import math
from collections.abc import Iterator

import numpy as np

from rmwis.model import Budget, Graph, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent
from rmwis.solvers.intervals.regret.moves import Match, play
from rmwis.solvers.intervals.regret.subproblem import Subproblem
from rmwis.solvers.local_search import NAME
from rmwis.solvers.local_search.chains import anneal
from rmwis.solvers.local_search.walk import Walk

_ANSWER_WARMTH = (0.4, 0.2, 1e-9)
_ANSWER_STEPS = 10
"""For each vertex and edge, at each warmth. Many rough answers mix better than a few exact ones."""
_WARMEST = 0.1
"""In units of a member's mean gain. From 0.02 to 0.3 it mattered little."""
_STAGE = 100
"""Steps for each vertex and edge, after which the rival looks at the whole graph again."""
_NEARBY = 120
"""The vertices on which the rival may answer a move. More catch rarer answers, at a cost for every move."""
_MOST_IN_POOL, _POOL_BYTES = 256, 4_000_000
"""A larger pool forgets fewer answers, and every move and turn has to go through it."""
_STEPS_BETWEEN_LOOKS = 10_000_000


class _Side:
    """The set or the rival, with a pool of its earlier answers. Annealing alone misses too many that it once knew."""

    def __init__(self, graph: Graph, first: Mask, seed: int, stream: int) -> None:
        self.walk = Walk.of(LossForm.heaviest_set(graph, np.ones(graph.size)), seed, stream)
        self.pool = np.zeros((graph.size, min(_MOST_IN_POOL, 2 + _POOL_BYTES // graph.size)), bool)
        self.mix = first.astype(float)
        self.walk.members[:] = first
        self._steps = min(_ANSWER_STEPS * (graph.size + 2 * graph.edge_count), _STEPS_BETWEEN_LOOKS)

    def answer(self, weights: Floats) -> Mask:
        """A heavy set, quickly."""
        walk = self.walk
        walk.gains[:, 0], walk.best_loss[0] = weights, np.inf
        for warmth in _ANSWER_WARMTH:
            anneal(walk, warmth, 0.0, 0.0, self._steps)
        walk.members[:] = self.remember(walk.best, weights)
        walk.best_loss[0] = -np.inf
        return walk.members.copy()

    def remember(self, members: Mask, weights: Floats) -> Mask:
        """Puts a set in the pool, in place of the lightest, if it is heavier than all there. Returns the heaviest."""
        known = self.pool_weights(weights)
        if weights[members].sum() <= known.max() * (1 + 1e-12):
            return self.pool[:, known.argmax()]
        self.pool[:, known.argmin()] = members
        return members

    def pool_weights(self, weights: Floats) -> Floats:
        """Computes `weights @ pool`, without the threads that NumPy would start for it."""
        return np.einsum("v,vk->k", weights, self.pool)


class Heuristics:
    """The mixes and pools last from one subproblem on a graph to the next."""

    def __init__(self, incumbent: RegretIncumbent) -> None:
        graph, seed = incumbent.subproblem.graph, incumbent.solver.seed
        self._own, self._rival = _Side(graph, incumbent.members, seed, 0), _Side(graph, incumbent.rival, seed, 1)
        self._rival.mix = (self._rival.mix + incumbent.members) / 2
        self._turns, self._graph_steps = 0, graph.size + 2 * graph.edge_count
        self.steps_a_turn = 2 * len(_ANSWER_WARMTH) * _ANSWER_STEPS * self._graph_steps

    def mix(self, incumbent: RegretIncumbent, budget: Budget, turns: int) -> None:
        """Plays on for some turns."""
        subproblem, own, rival = incumbent.subproblem, self._own, self._rival
        answer = incumbent.rival
        for _ in range(turns):
            if budget.expired:
                break
            self._turns += 1
            # Later answers count for more, and the latest counts twice. Both make the play settle far sooner.
            share = 2 / (self._turns + 3)
            answer = own.answer(subproblem.own_weights(rival.mix + share * (answer - rival.mix)))
            own.mix += share * (answer - own.mix)
            answer = rival.answer(subproblem.rival_weights(own.mix + share * (answer - own.mix)))
            rival.mix += share * (answer - rival.mix)

    def raise_bound(self, incumbent: RegretIncumbent, budget: Budget) -> None:
        subproblem, weights = incumbent.subproblem, incumbent.subproblem.own_weights(self._rival.mix)
        best = incumbent.solver.heaviest_set(subproblem.graph, weights, budget, self._own.answer(weights))
        self._own.remember(best.members, weights)
        incumbent.raise_bound(float(subproblem.offset(self._rival.mix)) + best.bound - subproblem.tolerance)

    def try_answers(self, incumbent: RegretIncumbent, budget: Budget) -> None:
        """Judges the most promising set of the play. It may lie out of the annealing's reach."""
        subproblem, rivals = incumbent.subproblem, self._rival.pool.T
        losses = (subproblem.offset(rivals)[:, None] - subproblem.own_weights(rivals) @ self._own.pool).max(axis=0)
        if losses.min() < incumbent.cutoff and not budget.expired:
            incumbent.judge(self._own.pool[:, losses.argmin()], NAME, budget)

    def improve(self, incumbent: RegretIncumbent, budget: Budget, steps: float) -> None:
        """One round of annealing from the best set. Its result is judged, with some of the time."""
        subproblem, best, least = incumbent.subproblem, None, math.inf
        for members, loss in self._annealed(incumbent, budget.share(0.65), steps):
            if best is not None:
                least = max(least, self._loss_in_pool(subproblem, best))
            if loss < min(least, incumbent.cutoff):
                best, least = members, loss
        if best is not None and least < incumbent.cutoff:
            weights = subproblem.rival_weights(best)
            incumbent.meet(self._rival.answer(weights))
            self._rival.remember(incumbent.judge(best, NAME, budget)[1], weights)

    def _annealed(self, incumbent: RegretIncumbent, budget: Budget, steps: float) -> Iterator[tuple[Mask, float]]:
        """The set after each stage, and its loss as far as known. A round short of time follows the clock instead."""
        subproblem, own, rival = incumbent.subproblem, self._own.walk, self._rival.walk
        guide = subproblem.own_weights(self._rival.mix)
        own.gains[:, 0], own.best_loss[0] = np.where(subproblem.forbidden, -1e6 * guide.sum() - 1, guide), -np.inf
        own.members[:], rival.members[:] = incumbent.members, incumbent.rival
        match, stage = _new_match(subproblem, self._rival.pool), _STAGE * self._graph_steps
        seconds, progress, done = budget.remaining, 0.0, 0
        while done or not budget.expired:
            members = own.members.copy()
            weights, base = subproblem.rival_weights(members), subproblem.loss(members, np.zeros_like(members))
            match.loss[0] = base + weights[self._rival.answer(weights)].sum()
            match.pool_losses[:] = base + self._rival.pool_weights(weights)
            yield members, match.loss[0]
            if progress >= 1 or budget.expired:
                return
            for left in range(stage, 0, -_STEPS_BETWEEN_LOOKS):
                if not budget.expired:
                    play(match, own, rival, _WARMEST * max(0.0, 0.9 - progress), min(left, _STEPS_BETWEEN_LOOKS))
            done, spent = done + stage, budget.elapsed / seconds
            progress = max(done / steps, spent if spent > 0.1 else 0.0)

    def _loss_in_pool(self, subproblem: Subproblem, members: Mask) -> float:
        return (
            subproblem.loss(members, np.zeros_like(members))
            + self._rival.pool_weights(subproblem.rival_weights(members)).max()
        )


def _new_match(subproblem: Subproblem, pool: Mask) -> Match:
    size, lacked_and_held = subproblem.graph.size, np.array([[False], [True]])
    return Match(
        np.ascontiguousarray(subproblem.rival_weights(lacked_and_held).T),
        np.ascontiguousarray(subproblem.own_weights(lacked_and_held).T),
        pool,
        np.zeros((2, pool.shape[1])),
        np.zeros(1),
        np.zeros(min(size, _NEARBY), np.int32),
        np.zeros(size, bool),
        np.zeros(2 * size + 50 * _NEARBY, np.int32),
        np.zeros(1, np.int64),
    )
