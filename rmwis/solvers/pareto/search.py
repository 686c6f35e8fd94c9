"""The front of a graph too large to enumerate, in ever longer rounds of three searches that share one archive.

Annealing under mixes of the scenarios spreads points along the front, exchanges fill in between them, and an
exhaustive visit finds the rest and proves that none is missing.

The combination is ours. A front can hold exponentially many points, and the visit takes exponential time.
"""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from rmwis.model import Budget, Graph, Instance, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.model.limit import SetLimit
from rmwis.solvers import auto
from rmwis.solvers.greedy import greedy_set
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search import Annealer
from rmwis.solvers.parallel import ThreadPool
from rmwis.solvers.pareto.archive import OVERFLOWED, Archive
from rmwis.solvers.pareto.dominance import efficient_rows
from rmwis.solvers.pareto.exhaustive import Visit, visit_sets
from rmwis.solvers.pareto.neighbours import Explorer, explore
from rmwis.solvers.reductions import kernel_of

_FEWEST_POINTS, _MOST_POINTS = 4, 50_000
_MOST_ENTRIES = 5_000_000
"""Points × (vertices + scenarios): what the answer may hold."""
_MOST_VERTICES_TO_VISIT = 2_000
_LARGEST_HOPEFUL_SET = 45
"""Up to this size a complete front is likely, so the visit gets most of the time (benchmark `fronts`)."""
_MIXES_UNDER_A_LIMIT = 100
_SLICE = 5_000_000
_MOST_MIXES_A_ROUND = 64
"""More mixes spread the points, and fewer place each one better (benchmark `fronts`)."""


def search_front(instance: Instance, budget: Budget, seed: int = 0) -> tuple[Mask, bool]:
    """One row a maximal set, none dominating another; and whether they are proved to be the whole front."""
    count, size = instance.weights.shape
    form = LossForm(instance.graph, instance.weights, np.zeros(count), np.ones(count), np.eye(1, count)[0])
    if (instance.weights == instance.weights[0]).all():
        incumbent = Incumbent(LossForm.heaviest_set(instance.graph, instance.weights[0]))
        auto.search(incumbent.form, incumbent, budget, seed)
        return greedy_set(instance.graph, instance.weights[0], incumbent.members)[None], incumbent.proved
    kernel = kernel_of(form, budget.share(0.2))
    core = kernel.form if kernel else form
    sets, complete = np.zeros((1, 0), bool), True
    if core.graph.size:
        capacity = int(np.clip(_MOST_ENTRIES // (size + count), _FEWEST_POINTS, _MOST_POINTS))
        sets, complete = _Search(core.graph, core.weights, capacity, seed).run(budget.share(0.9))
    if kernel:
        sets = np.array([kernel.lift(members) for members in sets])
    return sets, complete


def search_front_within_limit(instance: Instance, limit: SetLimit, budget: Budget, seed: int) -> tuple[Mask, bool]:
    """Part of the Pareto front, from the best allowed set for each of some mixes.

    That misses points, so it proves nothing.
    """
    weights, found = instance.weights, list[Mask]()
    mixes = list(itertools.islice(_endless_mixes(weights, seed), 1 if len(weights) == 1 else _MIXES_UNDER_A_LIMIT))
    for done, mix in enumerate(mixes):
        if not (found and budget.expired):
            mixed = weights[0] if len(weights) == 1 else mix @ weights
            incumbent = Incumbent(LossForm.heaviest_set(instance.graph, mixed, limit=limit))
            auto.search(incumbent.form, incumbent, budget.share(min(1.0, 2 / (len(mixes) - done))), seed)
            incumbent.make_maximal()
            found.append(incumbent.members)
    sets = np.array(found)
    return sets[efficient_rows(sets @ weights.T)], len(weights) == 1 and incumbent.proved


class _Search:
    def __init__(self, graph: Graph, weights: Floats, capacity: int, seed: int) -> None:
        # The clique covers of the exhaustive visit are tighter with heavy vertices first.
        self._order = np.argsort(-weights.sum(axis=0), kind="stable")
        if graph.size > _MOST_VERTICES_TO_VISIT:
            self._order = np.arange(graph.size)
        else:
            graph, weights = graph.subgraph(self._order), weights[:, self._order]
        self._graph, self._weights, self._seed = graph, weights, seed
        self._archive = Archive.empty(weights, capacity)
        self._mixes = _endless_mixes(weights, seed)

    def run(self, budget: Budget) -> tuple[Mask, bool]:
        graph, archive, is_seen = self._graph, self._archive, False
        first = greedy_set(graph, self._weights.sum(axis=0))
        archive.add(self._weights, first)
        explorer = Explorer.of(graph, self._weights, self._seed)
        visit = Visit.of(graph, self._weights) if graph.size <= _MOST_VERTICES_TO_VISIT else None
        visiting = 12 if first.sum() <= _LARGEST_HOPEFUL_SET else 1
        with ThreadPool() as threads:
            for effort in (2**doublings for doublings in itertools.count()):
                self._anneal(threads, budget, effort)
                _in_slices(lambda: explore(explorer, archive, _SLICE), effort, budget)
                if visit and not archive.counters[OVERFLOWED]:
                    is_seen = _in_slices(lambda: visit_sets(visit, archive, _SLICE), effort * visiting, budget)
                if is_seen or budget.expired or (archive.counters[OVERFLOWED] and budget.remaining == np.inf):
                    break
        return archive.members(graph.size)[:, np.argsort(self._order)], is_seen and not archive.counters[OVERFLOWED]

    def _anneal(self, threads: ThreadPool, budget: Budget, effort: int) -> None:
        """More mixes in each round at first, then longer searches for each."""
        mixes = list(itertools.islice(self._mixes, min(2 * effort, _MOST_MIXES_A_ROUND)))
        found: dict[int, Mask] = {}

        def anneal_one(place: int) -> None:
            if not budget.expired:
                incumbent = Incumbent(LossForm.heaviest_set(self._graph, mixes[place] @ self._weights))
                with ThreadPool(is_alone=True) as alone:
                    annealer = Annealer(incumbent.form, incumbent, self._seed)
                    annealer.search(budget, alone, steps=annealer.next_steps * effort / _MOST_MIXES_A_ROUND)
                found[place] = greedy_set(self._graph, incumbent.form.weights[0], incumbent.members)

        threads.each(anneal_one, range(len(mixes)))
        for place in sorted(found):
            self._archive.add(self._weights, found[place])


def _endless_mixes(weights: Floats, seed: int) -> Iterator[Floats]:
    """The equal mix, then single scenarios in turn with random mixes."""
    totals, random = weights.sum(axis=1), np.random.default_rng(seed)
    per_weight = 1 / np.where(totals > 0, totals, 1)
    yield per_weight
    for scenario in itertools.count():
        if scenario < len(totals):
            yield per_weight * (1e-4 / len(totals) + (np.arange(len(totals)) == scenario))
        yield per_weight * random.dirichlet(np.ones(len(totals)))


def _in_slices(work: Callable[[], bool], slices: int, budget: Budget) -> bool:
    """Repeats the work until it says that it is done."""
    return any(work() for _ in itertools.takewhile(lambda _: not budget.expired, range(slices)))
