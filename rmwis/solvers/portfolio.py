"""Shares the time between local search and the prover that suits the graph.

Choices depend on counts of steps, so a proof comes with the same set unless the deadline cut a phase short.
"""

import itertools

from rmwis.model import Budget, LossForm
from rmwis.solvers import branch, milp, warmup
from rmwis.solvers.bounds import raise_clique_bound
from rmwis.solvers.branch import sparse
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search import Annealer
from rmwis.solvers.local_search.forests import search_forests
from rmwis.solvers.parallel import ThreadPool, race

_LARGEST_SET_FOR_BRANCHING = 150
_QUICK_SET = 40
_SCOUTING = 3_000_000
_SHORT_PROOF, _LONG_PROOF = 4e7, 2e9
"""Steps of the branch and bound: about half a second, and about half a minute."""
_FOREST_GAP, _TIGHT_GAP, _LOOSE_GAP = 0.002, 0.12, 0.3
"""How far the clique bound lies from the best set, as a share of what that set gains."""
_LARGEST_GAP_IN_VERTICES = 150
_LONGEST_START, _SECOND_OPINION = 60_000_000, 300_000_000
_SURELY_ANNEALED = 3_000
"""Up to this product of set size and scenarios, the annealed start is nearly always optimal."""
_FORESTS = 40
_NEARLY_CLOSED = 1.5
"""A gap, in members' mean gains."""
_ANNEALING_STEPS_A_BRANCHING_STEP = 12


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int, is_alone: bool) -> None:
    incumbent.make_maximal()
    incumbent.raise_bound(form.trivial_bound)
    if incumbent.proved:
        incumbent.declare_optimal(incumbent.method)
    elif not budget.expired:
        warmup.compile_ahead(warmup.SEARCH)
        with ThreadPool(is_alone) as threads:
            _Portfolio(form, incumbent, seed, threads).search(budget)


class _Portfolio:
    def __init__(self, form: LossForm, incumbent: Incumbent, seed: int, threads: ThreadPool) -> None:
        self._form, self._incumbent, self._seed, self._threads = form, incumbent, seed, threads
        self._set_size = int(incumbent.members.sum())

    def search(self, budget: Budget) -> None:
        form, incumbent, tree, aspiration = self._form, self._incumbent, None, None
        if branch.fits(form) and (self._set_size <= _LARGEST_SET_FOR_BRANCHING or not milp.can_prove(form)):
            tree = branch.Tree(form, incumbent, self._threads)
            tree.search(budget, branch.QUICK_PROOF if self._set_size <= _QUICK_SET else 0)
        if self._is_over(budget):
            return
        annealer = Annealer(form, incumbent, self._seed)
        annealer.search(budget.share(0.7), self._threads, steps=1)
        if sparse.suits(form) and not self._is_over(budget):
            sparse.search(incumbent, budget.share(0.6))
        if tree and not self._is_over(budget):
            aspiration = branch.AspirationSearch(incumbent, tree)
            aspiration.search(budget, _SCOUTING)
        if self._is_over(budget):
            return
        raise_clique_bound(incumbent, annealer.mix, budget.share(0.3))
        if self._is_over(budget):
            return
        if was_raced := self._suits_milp(aspiration):
            self._race_milp(annealer, budget)
        if aspiration is None and was_raced and branch.fits(form) and not self._is_over(budget):
            # HiGHS gave up among near ties.
            aspiration = branch.AspirationSearch(incumbent, branch.Tree(form, incumbent, self._threads))
        while aspiration and not self._is_over(budget):
            self._alternate(annealer, aspiration, budget)
        annealer.search(budget, self._threads)

    def _is_over(self, budget: Budget) -> bool:
        return budget.expired or self._incumbent.proved

    @property
    def _gap(self) -> float:
        own_gain = self._incumbent.gain
        return (self._incumbent.loss - self._incumbent.bound) / own_gain if own_gain > 0 else 0.0

    def _suits_milp(self, aspiration: branch.AspirationSearch | None) -> bool:
        form, gap = self._form, self._gap
        if not milp.fits(form):
            return False
        if aspiration is None:
            return gap < _TIGHT_GAP / 4 or (gap < _LOOSE_GAP and gap * self._set_size < _LARGEST_GAP_IN_VERTICES)
        if not milp.can_prove(form) or 0 < aspiration.forecast < _SHORT_PROOF:
            return False
        return gap < _TIGHT_GAP or (gap < _LOOSE_GAP and not 0 < aspiration.forecast < _LONG_PROOF)

    def _race_milp(self, annealer: Annealer, budget: Budget) -> None:
        """The prover hears of no set from the other core, so the first optimum that it meets is always the same."""
        form, incumbent = self._form, self._incumbent
        annealer.search(budget, self._threads, min(50_000 * form.scenario_count * self._set_size, _LONGEST_START))
        if self._is_over(budget):
            return
        prover, trusts_start = incumbent.isolated(), self._set_size * form.scenario_count <= _SURELY_ANNEALED

        def look_for_better_sets(share: Budget) -> None:
            self._improve(annealer, share, _SECOND_OPINION, self._seed)
            if self._gap * self._set_size < _NEARLY_CLOSED and not (self._threads.is_alone or incumbent.proved):
                # Only the balance between scenarios is still open, and how long that takes HiGHS is much luck.
                milp.search(form, incumbent, share, self._seed + 1, not trusts_start)
            seeds = itertools.count(self._seed + 1)
            while not self._is_over(share):
                self._improve(annealer, share, 1, next(seeds))
            prover.raise_bound(incumbent.bound)

        race(budget, lambda share: milp.search(form, prover, share, self._seed, trusts_start), look_for_better_sets)
        if prover.proved:
            incumbent.offer(prover.members, prover.method, wins_ties=True)
            incumbent.declare_optimal(milp.NAME)

    def _improve(self, annealer: Annealer, budget: Budget, steps: int, seed: int) -> None:
        """On one core."""
        is_nearly_a_forest = self._gap < _FOREST_GAP and self._set_size * self._form.scenario_count > _SURELY_ANNEALED
        if is_nearly_a_forest:
            search_forests(self._incumbent, budget, _FORESTS, seed)
        with ThreadPool(is_alone=True) as one_core:
            annealer.search(budget, one_core, 1 if is_nearly_a_forest else steps)

    def _alternate(self, annealer: Annealer, aspiration: branch.AspirationSearch, budget: Budget) -> None:
        """One round of annealing, and branching for longer the nearer its proof is."""
        ratio = 1.0 if aspiration.is_ahead or not aspiration.forecast else 0.1
        if 0 < aspiration.forecast < _LONG_PROOF:
            ratio = 8.0
        steps = annealer.next_steps * ratio / _ANNEALING_STEPS_A_BRANCHING_STEP
        annealer.search(budget, self._threads, steps=1)
        aspiration.search(budget, steps)
