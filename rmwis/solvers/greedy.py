"""A first answer, in one sort and one pass over the edges.

The rule is the thesis's.
"""

import inspect

import numpy as np

from rmwis.compiling.compiled import hot
from rmwis.model import Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.model.budget import StoppedWhileWaiting

NAME = "greedy"


def greedy_set(graph: Graph, weights: Floats, start: Mask | None = None) -> Mask:
    """A maximal set: `start`, then each vertex that fits, by weight / (degree + 1) descending."""
    members = np.zeros(graph.size, bool) if start is None else start.copy()
    candidates = np.arange(graph.size) if start is None else np.flatnonzero(graph.free_vertices(start))
    order = candidates[np.argsort(-weights[candidates] / (graph.degrees[candidates] + 1), kind="stable")]
    arguments = *graph.adjacency, order.astype(np.int32), members, np.zeros(graph.size, bool)
    try:
        _add_in_order(*arguments)
    except StoppedWhileWaiting:  # a stopped solve still owes an answer, and plain Python is quick enough for this one
        inspect.unwrap(_add_in_order)(*arguments)
    return members


@hot
def _add_in_order(starts: Indices, neighbours: Indices, order: Indices, members: Mask, is_blocked: Mask) -> None:
    for vertex in order:
        if not is_blocked[vertex]:
            members[vertex] = True
            for slot in range(starts[vertex], starts[vertex + 1]):
                is_blocked[neighbours[slot]] = True
