"""The local-search back end: for starts, and for graphs beyond proof.

Simulated annealing with ejection chains; the steering by mixes is ours. A move costs the degrees along its chain.
"""

from rmwis.model import Budget, LossForm
from rmwis.solvers.bounds import raise_clique_bound
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search.limited import LimitedAnnealer
from rmwis.solvers.local_search.rounds import NAME, Annealer
from rmwis.solvers.parallel import ThreadPool

__all__ = ["NAME", "Annealer", "search"]

_STEPS_A_VERTEX = 2_000_000
_MOST_STEPS = 20_000_000_000
"""The end of a search that has no time limit. More steps give slightly better sets."""


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0) -> None:
    """Anneals until the time is up. It seldom has a proof, so it also ends after work in proportion to the graph."""
    if form.graph.size == 0:
        incumbent.declare_optimal(NAME)
        return
    steps = min(_STEPS_A_VERTEX * form.graph.size**2 / 1000, _MOST_STEPS)
    if form.limit:
        LimitedAnnealer(incumbent, seed).search(budget, steps)
        return
    annealer = Annealer(form, incumbent, seed)
    with ThreadPool() as threads:
        annealer.search(budget.share(0.5), threads, steps=1)
        raise_clique_bound(incumbent, annealer.mix, budget.share(0.2))
        annealer.search(budget, threads, steps)
