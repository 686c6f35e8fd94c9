"""What `auto` does with a graph that nothing simpler has settled. docs/methods.md has the same steps in words.

Choices depend on counts of steps, so a proof comes with the same set unless the deadline cut a phase short. The
benchmarks `dense` and `sparse` show what the numbers here trade; the best values change with the graph.
"""

import itertools

from rmwis.model import Budget, LossForm
from rmwis.solvers import branch, milp, stages
from rmwis.solvers.bounds import raise_clique_bound
from rmwis.solvers.bounds.maximal import has_tight_cliques
from rmwis.solvers.branch import sparse
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search import Annealer
from rmwis.solvers.local_search.forests import search_forests
from rmwis.solvers.parallel import ThreadPool, race

_LARGEST_SET_FOR_BRANCHING, _LARGEST_SET_FOR_A_QUICK_PROOF = 150, 40
"""Branching grows exponentially with the set. Larger values waste its first steps, and smaller ones miss proofs."""
_FORECAST_STEPS = 3_000_000
"""More steps forecast the proof's cost better, and delay HiGHS."""
_SHORT_PROOF, _LONG_PROOF = 4e7, 2e9
"""Steps of branching: about half a second, which HiGHS cannot beat, and half a minute, which is still worth a try."""
_TIGHT_GAP, _LOOSE_GAP, _LARGEST_GAP_IN_MEMBERS = 0.12, 0.3, 150
"""Beyond these gaps of the clique bound, HiGHS would only take a core from the local search."""
_LONGEST_START, _STEPS_BESIDE_HIGHS = 60_000_000, 300_000_000
"""Steps of annealing before the first and the second run of HiGHS. A better start shortens a proof, but delays it."""
_SURELY_ANNEALED = 3_000
"""Up to this product of set size and scenarios the start is nearly always optimal, so HiGHS need only prove it."""
_NEARLY_CLOSED = 1.5
"""A gap in members, below which a second HiGHS run is a better use of a core than annealing."""
_FOREST_GAP, _FORESTS = 0.002, 40
"""Below this gap, so many induced forests take the place of a long annealing: they balance scenarios more finely."""
_ANNEALING_STEPS_FOR_A_BRANCHING_STEP = 12
"""The two take about equally long."""


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int, is_alone: bool) -> None:
    incumbent.make_maximal()
    incumbent.raise_bound(form.trivial_bound)
    if incumbent.proved:
        incumbent.declare_optimal(incumbent.method)
    elif not budget.expired:
        stages.compile_ahead(stages.SEARCH)
        with ThreadPool(is_alone) as threads:
            _Portfolio(form, incumbent, seed, threads).search(budget)


class _Portfolio:
    def __init__(self, form: LossForm, incumbent: Incumbent, seed: int, threads: ThreadPool) -> None:
        self._form, self._incumbent, self._seed, self._threads = form, incumbent, seed, threads
        self._set_size = int(incumbent.members.sum())
        self._tree: branch.Tree | None = None
        self._branching: branch.AspirationSearch | None = None
        self._has_tried_highs = False

    def search(self, budget: Budget) -> None:
        for step in (
            self._try_a_quick_proof,
            self._anneal_a_start,
            self._branch_on_clique_prices,
            self._forecast_the_branching,
            self._bound_by_cliques,
            self._prove_by_highs,
            self._prove_by_branching,
            self._anneal_to_the_end,
        ):
            if not self._is_over(budget):
                step(budget)

    def _try_a_quick_proof(self, budget: Budget) -> None:
        form = self._form
        if branch.fits(form) and (self._set_size <= _LARGEST_SET_FOR_BRANCHING or not milp.can_prove(form)):
            self._tree = branch.Tree(form, self._incumbent, self._threads)
            self._tree.search(budget, branch.QUICK_PROOF if self._set_size <= _LARGEST_SET_FOR_A_QUICK_PROOF else 0)

    def _anneal_a_start(self, budget: Budget) -> None:
        self._annealer = Annealer(self._form, self._incumbent, self._seed)
        self._annealer.search(budget.share(0.7), self._threads, steps=1)

    def _branch_on_clique_prices(self, budget: Budget) -> None:
        if sparse.suits(self._form):
            sparse.search(self._incumbent, budget.share(0.6))

    def _forecast_the_branching(self, budget: Budget) -> None:
        if self._tree:
            self._branching = branch.AspirationSearch(self._incumbent, self._tree)
            self._branching.search(budget, _FORECAST_STEPS)

    def _bound_by_cliques(self, budget: Budget) -> None:
        raise_clique_bound(self._incumbent, self._annealer.mix, budget.share(0.3))

    def _prove_by_highs(self, budget: Budget) -> None:
        if self._has_tried_highs or not self._suits_highs():
            return
        self._has_tried_highs = True
        form, incumbent = self._form, self._incumbent
        self._annealer.search(budget, self._threads, min(50_000 * form.scenario_count * self._set_size, _LONGEST_START))
        if not self._is_over(budget):
            self._race_highs(budget)
        if self._branching is None and branch.fits(form) and not self._is_over(budget):
            # HiGHS gave up among near ties.
            self._branching = branch.AspirationSearch(incumbent, branch.Tree(form, incumbent, self._threads))

    def _prove_by_branching(self, budget: Budget) -> None:
        """Runs branch and bound in turns with annealing, and for longer the nearer its proof is."""
        has_cliques = has_tight_cliques(self._form.graph)
        while (branching := self._branching) and not self._is_over(budget):
            ratio = 1.0 if branching.is_ahead or not branching.forecast else 0.1
            if 0 < branching.forecast < _LONG_PROOF:
                ratio = 8.0
            steps = self._annealer.next_steps * ratio / _ANNEALING_STEPS_FOR_A_BRANCHING_STEP
            self._annealer.search(budget, self._threads, steps=1)
            branching.search(budget, steps)
            if has_cliques and not self._is_over(budget):
                self._prove_by_highs(budget)  # the forecast of a short proof may have turned out wrong

    def _anneal_to_the_end(self, budget: Budget) -> None:
        self._annealer.search(budget, self._threads)

    def _is_over(self, budget: Budget) -> bool:
        return budget.expired or self._incumbent.proved

    @property
    def _gap(self) -> float:
        """The gap between the bound and the best set, as a share of what that set gains."""
        own_gain = self._incumbent.gain
        return (self._incumbent.loss - self._incumbent.bound) / own_gain if own_gain > 0 else 0.0

    @property
    def _is_surely_annealed(self) -> bool:
        return self._set_size * self._form.scenario_count <= _SURELY_ANNEALED

    def _suits_highs(self) -> bool:
        form, gap, branching = self._form, self._gap, self._branching
        if not milp.fits(form):
            return False
        if has_tight_cliques(form.graph):
            return branching is None or (milp.can_prove(form) and not 0 < branching.forecast < _SHORT_PROOF)
        if branching is None:
            return gap < _TIGHT_GAP / 4 or (gap < _LOOSE_GAP and gap * self._set_size < _LARGEST_GAP_IN_MEMBERS)
        if not milp.can_prove(form) or 0 < branching.forecast < _SHORT_PROOF:
            return False
        return gap < _TIGHT_GAP or (gap < _LOOSE_GAP and not 0 < branching.forecast < _LONG_PROOF)

    def _race_highs(self, budget: Budget) -> None:
        """The prover hears of no set from the other core, so the first optimum that it meets is always the same."""
        form, incumbent = self._form, self._incumbent
        prover, trusts_start = incumbent.isolated(), self._is_surely_annealed

        def look_for_better_sets(share: Budget) -> None:
            self._improve_on_one_core(share, _STEPS_BESIDE_HIGHS, self._seed)
            if self._gap * self._set_size < _NEARLY_CLOSED and not (self._threads.is_alone or incumbent.proved):
                # Only the balance between scenarios is still open, and how long that takes HiGHS is much luck.
                milp.search(form, incumbent, share, self._seed + 1, not trusts_start)
            seeds = itertools.count(self._seed + 1)
            while not self._is_over(share):
                self._improve_on_one_core(share, 1, next(seeds))
            prover.raise_bound(incumbent.bound)

        race(budget, lambda share: milp.search(form, prover, share, self._seed, trusts_start), look_for_better_sets)
        if prover.proved:
            incumbent.offer(prover.members, prover.method, wins_ties=True)
            incumbent.declare_optimal(milp.NAME)

    def _improve_on_one_core(self, budget: Budget, steps: int, seed: int) -> None:
        is_nearly_a_forest = self._gap < _FOREST_GAP and not self._is_surely_annealed
        if is_nearly_a_forest:
            search_forests(self._incumbent, budget, _FORESTS, seed)
        with ThreadPool(is_alone=True) as one_core:
            self._annealer.search(budget, one_core, 1 if is_nearly_a_forest else steps)
