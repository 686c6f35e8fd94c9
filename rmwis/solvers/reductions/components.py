"""Solves the connected components one by one. That is right only where the loss is a plain sum: in one scenario, or
under the mean. Under any other criterion one component can make up for what another lacks."""

from collections.abc import Callable

import numpy as np

from rmwis.model import Budget, Graph, LossForm
from rmwis.model.arrays import Floats
from rmwis.model.precision import Precision
from rmwis.solvers.incumbent import Incumbent

_SMALLEST_PART = 20
_MOST_PARTS = 2_000
"""Smaller parts are easier, but each costs a search's set-up (benchmark `one_scenario`)."""


def can_split(form: LossForm) -> bool:
    # A dense graph is as good as connected, and looking would cost more than solving it.
    return form.is_sum and 0 < form.graph.density < 0.25 and bool(_parts_of(form.graph).any())


def search_each(incumbent: Incumbent, budget: Budget, search: Callable[[Incumbent, Budget], None]) -> None:
    """Smallest first, each with time in proportion to its size, so that the hardest inherits what the rest leave."""
    form = incumbent.form
    incumbent.make_maximal()
    weights = form.weights[0] if form.scenario_count == 1 else form.gains @ form.even_mix
    factor = float(form.scale[0] * form.owa[0]) if form.scenario_count == 1 else 1.0
    members, bound = incumbent.members.copy(), form.trivial_bound
    all_proved, waiting, total = True, form.graph.size, float(weights.sum())

    def precision_of(vertices: np.ndarray) -> Precision:
        """The precision for one part. Without a step, what the parts forgive adds up, so they share the tolerance."""
        step, share = form.step / factor, 1.0 if form.step or not total else float(weights[vertices].sum()) / total
        return Precision(np.array([step]), step, share * form.tolerance / factor)

    def report(part: Incumbent) -> None:
        if -part.loss >= weights[vertices] @ members[vertices]:
            members[vertices] = part.members
        if waiting == len(vertices):
            incumbent.offer(members, part.method, wins_ties=part.proved)
            incumbent.raise_bound(bound + factor * _excluded(part))

    for vertices, graph in form.graph.split(_parts_of(form.graph)):
        if budget.expired:
            incumbent.offer(members, incumbent.method)
            incumbent.raise_bound(bound)
            return
        part = Incumbent(LossForm.heaviest_set(graph, weights[vertices], precision_of(vertices)), report)
        search(part, budget.share(min(1.0, max(len(vertices) / waiting, 0.05))))
        bound += factor * _excluded(part)
        all_proved, waiting = all_proved and part.proved, waiting - len(vertices)
    if all_proved:
        incumbent.declare_optimal(part.method)


def _excluded(part: Incumbent) -> float:
    """The weight that every independent set of the part is proved to leave out."""
    total: Floats = part.form.weights.sum()
    return max(0.0, float(total) + part.bound)


def _parts_of(graph: Graph) -> np.ndarray:
    """A number for each vertex, rising with the part's size. Tiny components share a part, to bound the overhead."""
    sizes = np.bincount(graph.components)
    by_size = np.argsort(sizes, kind="stable")
    smallest = max(_SMALLEST_PART, int(sizes[by_size[:-1]].sum()) // _MOST_PARTS)
    parts = np.empty(len(sizes), np.int64)
    parts[by_size] = np.unique(np.cumsum(sizes[by_size]) // smallest, return_inverse=True)[1]
    return parts[graph.components]
