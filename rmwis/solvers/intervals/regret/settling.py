"""The vertices that every scenario decides alike.

Every set is matched or beaten, in all scenarios at once, by the best set for the scenario that favours it most. So a
vertex that no scenario's best set needs can be dropped, for the set and for its rivals, under every criterion. A vertex
that every scenario wants is then left with no neighbours.
"""

import numpy as np

from rmwis.compiling.compiled import hot
from rmwis.model import Budget, Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.solvers.reductions.persistency import certain_vertices

_MOST_MEAN_DEGREE = 12
"""In denser graphs the messages settle nothing."""
_LEAST_GAIN = 0.01
"""The rules are applied again while they take away this share of the edges."""
_STEPS_BETWEEN_LOOKS = 5_000_000
_ROUNDING = 1e-9


def unwanted(graph: Graph, ends: Floats, forbidden: Mask, budget: Budget) -> Mask:
    """Vertices that are in no scenario's best set, whether or not that may hold the forbidden ones."""
    # To the set, a forbidden vertex is one that weighs 0.
    lower, upper, is_dropped = ends[0] * ~forbidden, ends[1].copy(), np.zeros(graph.size, bool)
    while graph.edge_count and not budget.expired:
        vertex, marks = 0, np.full(graph.size, -1, np.int32)
        while vertex < graph.size and not budget.expired:
            vertex = _drop_outweighed(*graph.adjacency, lower, upper, is_dropped, marks, vertex)
        if 2 * graph.edge_count <= _MOST_MEAN_DEGREE * graph.size:
            is_dropped |= certain_vertices(graph.edges, lower, upper, budget)[1]
        is_kept = ~is_dropped[graph.edges].any(axis=1)
        if is_kept.mean() > 1 - _LEAST_GAIN:
            break
        graph = Graph(graph.size, graph.edges[is_kept])
    return is_dropped


@hot
def _drop_outweighed(
    starts: Indices, neighbours: Indices, lower: Floats, upper: Floats, is_dropped: Mask, marks: Indices, vertex: int
) -> int:
    """Drops each vertex v for which a neighbour, at its lowest, outweighs v and its own neighbours that v lacks.

    It goes on from this vertex for a while, and returns the next.
    """
    steps = 0
    while vertex < len(lower) and steps < _STEPS_BETWEEN_LOOKS:
        around = neighbours[starts[vertex] : starts[vertex + 1]]
        for neighbour in around:
            marks[neighbour] = vertex
        for neighbour in around:
            surplus, slot = (1 - _ROUNDING) * lower[neighbour] - upper[vertex], starts[neighbour]
            while surplus > 0 and slot < starts[neighbour + 1]:
                other, slot, steps = neighbours[slot], slot + 1, steps + 1
                if other != vertex and marks[other] != vertex and not is_dropped[other]:
                    surplus -= upper[other]
            if surplus > 0 and not is_dropped[neighbour]:
                is_dropped[vertex] = True
                break
        vertex, steps = vertex + 1, steps + 1 + len(around)
    return vertex
