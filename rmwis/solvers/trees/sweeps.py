"""The one-scenario dynamic program, in linear time.

The thesis keeps two sets at each vertex: the best of its subtree with it, and the best without it. Only the
difference of their weights decides anything. We call that the vertex's *surplus*.
"""

import numpy as np

from rmwis.compiling.compiled import hot
from rmwis.model import Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.solvers.trees.rooted import TOP, RootedForest


def heaviest_sets(graph: Graph, weights: Floats) -> Mask:
    """Scenarios × vertices: for each row of weights, a maximal independent set of the forest that is heaviest."""
    assert graph.is_forest
    forest = RootedForest.of(graph)
    return np.array([forest.by_vertex(sweep(forest, forest.by_place(row))) for row in weights])


def sweep(forest: RootedForest, weights: Floats) -> Mask:
    """The heaviest set, by place. It overwrites each place's weight with its surplus."""
    chosen = np.zeros(len(weights), bool)
    _sweep(forest.parents, weights, chosen)
    return chosen


@hot
def _sweep(parents: Indices, surplus: Floats, chosen: Mask) -> None:
    for place in range(len(parents) - 1, TOP, -1):
        surplus[parents[place]] -= max(surplus[place], 0.0)
    surplus[TOP] = -np.inf
    for place in range(TOP + 1, len(parents)):
        chosen[place] = (surplus[place] >= 0) & (not chosen[parents[place]])


def preferences(forest: RootedForest, surplus: Floats) -> Floats:
    """For each place: the weight of the whole forest's best set with it, less that of the best without it."""
    preference = surplus.copy()
    _look_upwards(forest.parents, surplus, preference)
    return preference


@hot
def _look_upwards(parents: Indices, surplus: Floats, preference: Floats) -> None:
    for place in range(TOP + 1, len(parents)):
        preference[place] -= max(preference[parents[place]] + max(surplus[place], 0.0), 0.0)


@hot
def mix_gains(gains: Floats, mix: Floats, mixed: Floats) -> None:
    """gains @ mix, without the threads that NumPy would start for it."""
    for place in range(len(gains)):
        total = 0.0
        for scenario in range(len(mix)):
            total += gains[place, scenario] * mix[scenario]
        mixed[place] = total


@hot
def update_losses(gains: Floats, before: Mask, after: Mask, losses: Floats) -> None:
    """Turns one set's losses into another's. Late in a search the sets differ in few places."""
    for place in range(len(gains)):
        if before[place] != after[place]:
            sign = 1.0 if before[place] else -1.0
            for scenario in range(len(losses)):
                losses[scenario] += sign * gains[place, scenario]
