"""Narrow graphs: the pass over pairs, carried from trees to bucket elimination (Dechter, 1999).

Vertices are eliminated one by one, and each leaves a table for the vertices that it was joined to. The cost is linear
in the graph while those have few independent subsets, and the lists stay short. On a chordal graph they are a clique.
Cycles, ladders and sparse geometric graphs are narrow too. Elsewhere it gives up.
"""

import heapq
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rmwis.model import Budget, Graph
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.solvers.intervals.regret.exact.buckets import MOST_STATES, Bucket, Table, add, eliminate, list_states
from rmwis.solvers.intervals.regret.exact.perfect import order_if_chordal
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent

NAME = "elimination"
_MOST_EDGES = 3_000_000
"""Planning keeps them in sets, which take some hundreds of megabytes."""


@dataclass(frozen=True, eq=False)
class EliminationOrder:
    """Vertices are numbered by their place in `order`, and eliminated from the last to the first."""

    order: Indices
    buckets: list[Bucket]
    children: list[list[int]]

    @classmethod
    def of(cls, graph: Graph, budget: Budget) -> "EliminationOrder | None":
        """Plans the elimination of this graph's vertices. None where the graph is too wide, or time runs out."""
        if graph.edge_count > _MOST_EDGES:
            return None
        if (order := order_if_chordal(graph)) is None and (order := _order_by_degree(graph, budget)) is None:
            return None
        graph = graph.subgraph(order)
        scopes: list[set[int]] = [set() for _ in order]
        for earlier, later in graph.edges.tolist():
            scopes[later].add(earlier)
        buckets: list[Bucket] = []
        children: list[list[int]] = [[] for _ in order]
        while scopes:
            scope, vertex = sorted(scopes.pop()), len(scopes)
            if budget.expired:
                return None
            vertices = np.array([*scope, vertex], np.int32)
            buckets.append(Bucket(vertices, *list_states(vertices, *graph.adjacency)))
            if len(buckets[-1].last) == 0:
                return None
            if scope:
                scopes[scope[-1]].update(scope[:-1])
                children[scope[-1]].append(vertex)
        return cls(order, buckets[::-1], children)

    def best_set(self, losses: Floats, forbidden: Mask, budget: Budget) -> Mask | None:
        """The best set of the subproblem with these losses. None where the lists grow too long, or time runs out."""
        losses, forbidden = np.ascontiguousarray(losses[:, :, self.order]), forbidden[self.order]
        waiting: dict[int, Table] = {}
        origins: list[list[Indices]] = [[] for _ in self.order]
        for vertex in reversed(range(len(self.order))):
            bucket = self.buckets[vertex]
            table = _zeros(len(bucket.last))
            for child in [*self.children[vertex], None]:
                if child is None:
                    table = Table(*eliminate(bucket, table, losses, forbidden))
                else:
                    table = Table(*add(bucket, table, self.buckets[child], waiting.pop(child), losses))
                if len(table.starts) == 0 or budget.expired:
                    return None
                origins[vertex].append(table.origins)
            waiting[vertex] = table
        # A vertex with no scope is left with a single row.
        members, rows = np.zeros(len(self.order), bool), [0] * len(self.order)
        for vertex, (*sums, last) in enumerate(origins):
            row, members[self.order[vertex]] = last[rows[vertex]].tolist()
            for child, terms in zip(self.children[vertex][::-1], sums[::-1], strict=True):
                row, rows[child] = terms[row].tolist()
        return members


def search(incumbent: RegretIncumbent, plan: EliminationOrder, budget: Budget) -> None:
    """Proves the subproblem, or leaves the incumbent as it was."""
    subproblem = incumbent.subproblem
    if (members := plan.best_set(subproblem.losses, subproblem.forbidden, budget)) is None:
        return
    members = subproblem.completed(members)
    # The strongest rival is the best set of a subproblem in which nobody else has a say.
    alone = np.zeros_like(subproblem.losses)
    alone[1] = -subproblem.rival_weights(members)
    if (rival := plan.best_set(alone, np.zeros_like(members), budget)) is not None:
        incumbent.declare_optimal(members, rival, NAME)


@lru_cache(maxsize=32)
def _zeros(states: int) -> Table:
    """The sum over no children."""
    return Table(np.arange(states + 1, dtype=np.int32), np.zeros((states, states)), np.zeros((states, 2), np.int32))


def _order_by_degree(graph: Graph, budget: Budget) -> Indices | None:
    """An order of elimination: each time the vertex with the fewest neighbours goes, and those are joined to each
    other.
    """
    joined = [set(graph.neighbours(vertex).tolist()) for vertex in range(graph.size)]
    heap = sorted((len(scope), vertex) for vertex, scope in enumerate(joined))
    gone: dict[int, None] = {}
    while heap:
        degree, vertex = heapq.heappop(heap)
        if vertex in gone or degree != len(scope := joined[vertex]):
            continue
        if budget.expired or _has_too_many_states(graph, scope):
            return None
        gone[vertex] = None
        for other in scope:
            joined[other] |= scope
            joined[other] -= {other, vertex}
            heapq.heappush(heap, (len(joined[other]), other))
    return np.array(list(gone)[::-1], np.int32)


def _has_too_many_states(graph: Graph, scope: set[int]) -> bool:
    """A quick look, which ends the ordering early on a wide graph."""
    if 2 ** len(scope) <= MOST_STATES:
        return False
    return len(list_states(np.array(sorted(scope), np.int32), *graph.adjacency)[0]) == 0
