"""The order in which the search numbers the vertices."""

import numpy as np

from rmwis.compiling.compiled import hot
from rmwis.model import Graph
from rmwis.model.arrays import Floats, Indices


def branching_order(graph: Graph, weights: Floats) -> Indices:
    """Last, and so most often branched on, comes a heavy vertex that excludes much weight; and so on backwards."""
    order = np.arange(graph.size, dtype=np.int32)
    _peel(*graph.adjacency, weights + weights.mean() * 0.1 + 1e-300, graph.density, order, np.zeros(graph.size))
    return order


@hot
def _peel(
    starts: Indices, neighbours: Indices, weights: Floats, density: float, order: Indices, excluded: Floats
) -> None:
    for vertex in range(len(order)):
        for slot in range(starts[vertex], starts[vertex + 1]):
            excluded[vertex] += weights[neighbours[slot]]
    for last in range(len(order) - 1, 0, -1):
        own_share, best, highest = 1 + 0.75 * np.sqrt(last * density), 0, -np.inf
        for place in range(last + 1):
            score = excluded[order[place]] + own_share * weights[order[place]]
            if score > highest:
                best, highest = place, score
        vertex = order[best]
        order[best], order[last] = order[last], vertex
        for slot in range(starts[vertex], starts[vertex + 1]):
            excluded[neighbours[slot]] -= weights[vertex]
