"""Splits a graph into the parts whose duels are independent, without the vertices that no scenario wants.

Every set is matched or beaten, in all scenarios at once, by the best set for the scenario that favours it most. So a
vertex that no scenario's best set needs can be dropped, for the set and for its rivals, under every criterion. A vertex
that every scenario wants is then left with no neighbours.
"""

from collections.abc import Iterator

import numpy as np

from rmwis.model import Budget, Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.model.budget import CLOCK
from rmwis.solvers import enumeration

_FEW_SETS = 2_000
"""A graph with no more maximal sets is solved whole in less time than it takes to split it."""
_MOST_MEAN_DEGREE = 12
"""In denser graphs the messages settle nothing."""
_MOST_PATHS = 20_000_000
"""Of two edges, which comparing neighbourhoods walks in a few tenths of a second."""
_LEAST_GAIN = 0.01
"""The rules are applied again while they take away this share of the edges."""
_ROUNDING = 1e-9


def parts_of(graph: Graph, ends: Floats, forbidden: Mask, budget: Budget) -> Iterator[tuple[Indices, Graph]]:
    """All trees as one part, then the other components, smallest first."""
    vertices, sets = np.arange(graph.size, dtype=np.int32), enumeration.maximal_sets(graph)
    if (sets is not None and len(sets) <= _FEW_SETS) or graph.is_forest:
        yield vertices, graph
        return
    if sets is None:
        vertices = vertices[~unwanted(graph, ends, forbidden, budget)]
        graph = graph.subgraph(vertices)
    sizes = np.bincount(graph.components) * _has_cycle(graph)
    ranks = np.argsort(np.argsort(sizes, kind="stable")) * (sizes > 0)
    for among, subgraph in graph.split(np.unique(ranks, return_inverse=True)[1][graph.components]):
        yield vertices[among], subgraph


def unwanted(graph: Graph, ends: Floats, forbidden: Mask, budget: Budget) -> Mask:
    """Vertices that are in no scenario's best set. Trees are left alone, since their pass costs less than this."""
    with CLOCK.paused():
        from rmwis.solvers.reductions.persistency import certain_vertices

    # To the set, a forbidden vertex is one that weighs 0.
    lower, upper, is_dropped = ends[0] * ~forbidden, ends[1], np.zeros(graph.size, bool)
    edges = graph.edges[_has_cycle(graph)[graph.components[graph.edges[:, 0]]]]
    while len(edges) and not budget.expired:
        is_dropped |= _outweighed(edges, lower, upper)
        if 2 * len(edges) <= _MOST_MEAN_DEGREE * graph.size:
            is_dropped |= certain_vertices(edges, lower, upper, budget)[1]
        is_kept = ~is_dropped[edges].any(axis=1)
        if is_kept.mean() > 1 - _LEAST_GAIN:
            break
        edges = edges[is_kept]
    return is_dropped


def _outweighed(edges: Indices, lower: Floats, upper: Floats) -> Mask:
    """The vertices v for which a neighbour, at its lowest, outweighs v and all its own neighbours that v lacks."""
    from scipy.sparse import csr_array

    size, (tails, heads) = len(lower), np.concatenate([edges, edges[:, ::-1]]).T
    is_outweighed = np.zeros(size, bool)
    if (np.bincount(tails).astype(float) ** 2).sum() <= _MOST_PATHS:
        weighted = csr_array((upper[heads], (tails, heads)), shape=(size, size))
        shared = (weighted @ csr_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))).sorted_indices()
        displaced = (1 + _ROUNDING) * weighted.sum(axis=1)[tails] - shared[tails, heads]
        is_outweighed[heads[lower[tails] > displaced]] = True
    return is_outweighed


def _has_cycle(graph: Graph) -> Mask:
    """For each component."""
    return np.bincount(graph.components, graph.degrees) >= 2 * np.bincount(graph.components)
