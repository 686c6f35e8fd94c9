"""For graphs that are nearly forests: the Lagrangian method on random induced forests that hold the best set.

It balances the scenarios more finely than annealing does.
"""

from dataclasses import replace

import numpy as np

from rmwis.compiling.compiled import hot
from rmwis.model import Budget
from rmwis.model.arrays import Indices, Mask
from rmwis.solvers import trees
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search.rounds import NAME


def search_forests(incumbent: Incumbent, budget: Budget, count: int, seed: int) -> None:
    form, graph, random = incumbent.form, incumbent.form.graph, np.random.default_rng(seed)
    for _ in range(count):
        if budget.expired or incumbent.proved:
            return
        # Members first, then the vertices that are least likely to close a cycle.
        order = np.argsort(np.where(incumbent.members, -1, graph.degrees + 2 * random.random(graph.size)))
        is_inside, (roots, met_by) = np.zeros(graph.size, bool), np.full((2, graph.size), -1, np.int32)
        _grow_forest(*graph.adjacency, order.astype(np.int32), is_inside, roots, met_by)
        forest = replace(form, graph=graph.subgraph(np.flatnonzero(is_inside)), weights=form.weights[:, is_inside])
        found = Incumbent(forest)
        trees.search(forest, found, budget, int(random.integers(2**31)))
        is_inside[is_inside.copy()] = found.members
        incumbent.offer(is_inside, NAME)


@hot
def _grow_forest(
    starts: Indices, neighbours: Indices, order: Indices, is_inside: Mask, roots: Indices, met_by: Indices
) -> None:
    """Takes each vertex whose neighbours so far lie in different trees."""
    for vertex in order:
        closes_a_cycle = False
        for slot in range(starts[vertex], starts[vertex + 1]):
            if is_inside[neighbours[slot]]:
                root = _root(roots, neighbours[slot])
                closes_a_cycle |= met_by[root] == vertex
                met_by[root] = vertex
        if not closes_a_cycle:
            is_inside[vertex], roots[vertex] = True, vertex
            for slot in range(starts[vertex], starts[vertex + 1]):
                if is_inside[neighbours[slot]]:
                    roots[_root(roots, neighbours[slot])] = vertex


@hot
def _root(roots: Indices, vertex: int) -> int:
    while roots[vertex] != vertex:
        roots[vertex] = roots[roots[vertex]]
        vertex = roots[vertex]
    return vertex
