"""Splits a graph into the parts whose subproblems are independent, without the vertices that no scenario wants."""

from collections.abc import Iterator

import numpy as np

from rmwis.model import Budget, Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.model.budget import CLOCK
from rmwis.solvers import enumeration

_FEW_SETS = 2_000
"""A graph with no more maximal sets is solved whole in less time than it takes to split it."""


def parts_of(graph: Graph, ends: Floats, forbidden: Mask, budget: Budget) -> Iterator[tuple[Indices, Graph]]:
    """All trees as one part, then the other components, smallest first."""
    vertices, sets = np.arange(graph.size, dtype=np.int32), enumeration.maximal_sets(graph)
    if (sets is not None and len(sets) <= _FEW_SETS) or graph.is_forest:
        yield vertices, graph
        return
    if sets is None:
        with CLOCK.paused():
            from rmwis.solvers.intervals.regret.settling import unwanted
        # Trees are left alone, since their pass costs less than this.
        cyclic = Graph(graph.size, graph.edges[_has_cycle(graph)[graph.components[graph.edges[:, 0]]]])
        vertices = vertices[~unwanted(cyclic, ends, forbidden, budget)]
        graph = graph.subgraph(vertices)
    sizes = np.bincount(graph.components) * _has_cycle(graph)
    ranks = np.argsort(np.argsort(sizes, kind="stable")) * (sizes > 0)
    for among, subgraph in graph.split(np.unique(ranks, return_inverse=True)[1][graph.components]):
        yield vertices[among], subgraph


def _has_cycle(graph: Graph) -> Mask:
    """For each component."""
    return np.bincount(graph.components, graph.degrees) >= 2 * np.bincount(graph.components)
