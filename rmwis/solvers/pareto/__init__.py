"""The Pareto front: by enumeration on small graphs, by local search and branch and bound on the rest."""

import numpy as np

from rmwis.model import Budget, Criterion, Front, FrontPoint, InputError, Question
from rmwis.model.budget import CLOCK
from rmwis.model.errors import check_seed
from rmwis.model.precision import units_of
from rmwis.solvers import enumeration, feasibility
from rmwis.solvers.pareto.dominance import efficient_rows, sift

__all__ = ["efficient_rows", "front_within"]


def front_within(question: Question, budget: Budget, seed: int = 0) -> Front:
    """The efficient sets or covers within the question's limit. Its criterion and pins play no part.

    A cover is efficient exactly when its complement is, so both fronts come from the independent sets.
    """
    instance, problem, budget = question.instance, question.problem, budget.share()
    question = Question(instance, criterion := Criterion(problem), limit=question.limit)
    check_seed(seed)
    if instance.has_intervals:
        raise InputError(
            "A Pareto front needs a list of scenarios, not intervals. Expand them first: see rmwis expand."
        )
    limit = feasibility.limit_of(question, budget)
    if enumeration.is_instant(question):
        sets, set_weights = enumeration.scored_sets(instance.graph, instance.weights, limit)
        rows, complete = sift(set_weights, budget, units_of(instance.weights))
        sets = sets[rows]
    else:
        with CLOCK.paused():
            from rmwis.solvers.pareto.search import search_front, search_front_within_limit

        sets, complete = (
            search_front_within_limit(instance, limit, budget, seed) if limit else search_front(instance, budget, seed)
        )
    chosen = criterion.chosen(sets)
    values = chosen.astype(float) @ instance.weights.T
    best_first = np.lexsort((values if problem == "vc" else -values).T[::-1])
    points = tuple(
        FrontPoint(instance.labels_of(chosen[row]), tuple(values[row].tolist()), question=question)
        for row in best_first
    )
    return Front(points=points, complete=complete, seconds=budget.elapsed, question=question)
