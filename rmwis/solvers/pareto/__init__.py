"""The Pareto front: by enumeration on small graphs, by local search and branch and bound on the rest."""

import numpy as np

from rmwis.model import Budget, Criterion, Front, FrontPoint, InputError, Instance
from rmwis.model.budget import CLOCK
from rmwis.model.errors import check_seed
from rmwis.model.precision import units_of
from rmwis.solvers import enumeration
from rmwis.solvers.pareto.dominance import efficient_rows, sift

__all__ = ["efficient_rows", "front_within"]


def front_within(instance: Instance, problem: str, budget: Budget, seed: int = 0) -> Front:
    """A cover is efficient exactly when its complement is, so both fronts come from the independent sets."""
    criterion, budget = Criterion(problem), budget.share()
    check_seed(seed)
    if instance.has_intervals:
        raise InputError(
            "A Pareto front needs a list of scenarios, not intervals. Expand them first: see rmwis expand."
        )
    if enumeration.is_instant(instance):
        sets, set_weights = enumeration.scored_sets(instance.graph, instance.weights)
        rows, complete = sift(set_weights, budget, units_of(instance.weights))
        sets = sets[rows]
    else:
        with CLOCK.paused():
            from rmwis.solvers.pareto.search import search_front

        sets, complete = search_front(instance, budget, seed)
    chosen = criterion.chosen(sets)
    values = chosen.astype(float) @ instance.weights.T
    best_first = np.lexsort((values if problem == "vc" else -values).T[::-1])
    question = instance, criterion
    points = tuple(
        FrontPoint(instance.labels_of(chosen[row]), tuple(values[row].tolist()), question=question)
        for row in best_first
    )
    return Front(points=points, complete=complete, seconds=budget.elapsed, question=question)
