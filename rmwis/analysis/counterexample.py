"""Small weights for a given graph on which no best set's complement is a best cover."""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis import ties
from rmwis.analysis.complement import complement_guarantee
from rmwis.model import Budget, Criterion, Graph, Instance, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.solvers.intervals.adversary import values_against

_MOST_SETS = 200
_PIECE = 10
"""On a graph with more maximal sets, only this many vertices get a weight."""
_MOST_SCENARIOS_KEPT = 4
_HIGHEST_WEIGHTS = (2, 3, 4, 5, 7, 9, 20)
_TRIES_EACH = 400
_TWO_SCENARIOS = Instance.from_edges([], [], {"s1": [], "s2": []})


@dataclass(frozen=True, eq=False)
class Counterexample:
    instance: Instance
    best_set: Mask
    best_cover: Mask
    set_value: float
    complement_value: float
    """The value of `best_set`'s complement as a cover. Of tied best sets, `best_set` has the best complement."""
    cover_value: float


def why_none_exists(instance: Instance, criterion: Criterion) -> str:
    """Why no counterexample can exist, or an empty string if one may."""
    if criterion.gamma == 0:
        return "A budget of 0 leaves one scenario, the midpoints. There a cover weighs the total less its complement."
    if criterion.kind == "regret":
        source = complement_guarantee(Question(instance, criterion), None).source
        return (
            "In any scenario a cover weighs the total less its complement, and the best cover weighs the total less "
            "the best set. Subtract the two and the total cancels: a set and its complement have the same regret in "
            f"every scenario, whatever the weights{f' ({source} of the thesis)' if source else ''}."
        )
    if not instance.graph.edge_count:
        return "Without an edge, all the vertices are a best set and none are a best cover, whatever the weights."
    if criterion.kind == "absolute" and criterion.owa and ties(np.array(criterion.owa), criterion.owa[0]).all():
        return (
            "Equal coefficients make the value a mean. A cover's mean weight is the mean total less its "
            "complement's, so both problems rank the sets alike (Proposition 2.24 of the thesis)."
        )
    if criterion.kind == "absolute" and criterion.worst_share == 1:
        return "A cover's expected weight is the expected total less its complement's, so both rank the sets alike."
    if criterion.kind == "relative-regret" and not criterion.is_blended and _is_complete_bipartite(instance.graph):
        return (
            "This graph has two maximal sets, and each is the other's cover. A set's relative regret r is then "
            "r / (1 − r) for its cover, so both problems rank the two alike."
        )
    return ""


def find_counterexample(
    instance: Instance, criterion: Criterion, budget: Budget, seed: int = 0
) -> Counterexample | None:
    """Looks for a counterexample among random weights, the smallest first. The criterion's problem is ignored."""
    if why_none_exists(instance, criterion):
        return None
    names = instance.scenarios
    if not (criterion.is_blended or 2 <= len(names) <= _MOST_SCENARIOS_KEPT):
        names = ("s1", "s2")
    goals, random = [replace(criterion, problem=problem) for problem in ("is", "vc")], np.random.default_rng(seed)
    piece, sets = _piece_of(instance.graph, random)
    for highest in np.repeat(_HIGHEST_WEIGHTS, _TRIES_EACH):
        if budget.expired:
            break
        weights = random.integers(1, highest, (len(names), len(piece)), endpoint=True).astype(float)
        if instance.has_intervals:
            weights.sort(axis=0)
        as_sets, as_covers = (_values(instance, goal, weights, sets) for goal in goals)
        best_sets = np.flatnonzero(ties(as_sets, as_sets.max() if goals[0].is_maximised else as_sets.min()))
        row, cover_row = best_sets[as_covers[best_sets].argmin()], as_covers.argmin()
        if not ties(as_covers[row], as_covers[cover_row]):
            whole_weights, members = (
                np.zeros((len(names), instance.graph.size)),
                np.zeros((2, instance.graph.size), bool),
            )
            whole_weights[:, piece], members[:, piece] = weights, sets[[row, cover_row]]
            best_set, other_set = map(instance.graph.made_maximal, members)
            description = "On these weights, no best set's complement is a best cover."
            shape = instance if names == instance.scenarios else instance.with_weights(names, whole_weights)
            found = replace(shape, weights=whole_weights, name="Counterexample", description=description)
            return Counterexample(found, best_set, ~other_set, as_sets[row], as_covers[row], as_covers[cover_row])
    return None


def _values(instance: Instance, criterion: Criterion, weights: Floats, sets: Mask) -> Floats:
    """The value of each of a piece's maximal sets, if the piece had these weights."""
    if criterion.gamma_binds(weights):
        return BudgetedScorer(criterion, weights).values_against(sets, sets)
    if instance.has_intervals:
        return values_against(criterion, weights, sets, sets)
    shape = instance if len(weights) == len(instance.scenarios) else _TWO_SCENARIOS
    own = criterion.chosen(sets) @ weights.T
    return criterion.value(shape, own, own.max(axis=0) if criterion.problem == "is" else own.min(axis=0))


def _is_complete_bipartite(graph: Graph) -> bool:
    side = np.zeros(graph.size, bool)
    side[graph.neighbours(0)] = True
    return graph.edge_count == side.sum() * (~side).sum() and not any(len(graph.conflicts(s)) for s in (side, ~side))


def _piece_of(graph: Graph, random: np.random.Generator) -> tuple[list[int], Mask]:
    """The vertices that get a weight, and the maximal sets among them. A vertex of weight 0 changes no value."""
    sets = enumeration.maximal_sets(graph)
    if sets is not None and len(sets) <= _MOST_SETS:
        return list(range(graph.size)), sets
    # A few edges from anywhere: the neighbourhood of one vertex may be a star, which has no counterexample.
    ends = graph.edges[random.choice(graph.edge_count, min(graph.edge_count, _PIECE // 2), replace=False)]
    piece = list(dict.fromkeys([*ends.ravel().tolist(), *random.choice(graph.size, _PIECE, replace=False).tolist()]))
    sets = enumeration.maximal_sets(graph.subgraph(piece[:_PIECE]))
    assert sets is not None
    return piece[:_PIECE], sets
