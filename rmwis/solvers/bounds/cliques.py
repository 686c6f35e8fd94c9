"""A cover of the edges with cliques, and the bound on a set's weight that it gives. Memory follows the graph."""

from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import compiled, hot
from rmwis.model import Graph
from rmwis.model.arrays import Floats, Indices, Mask

_MOST_STEPS = 100_000_000
"""After this much work the remaining edges stand as cliques of two."""


class Cliques(NamedTuple):
    """A list of cliques, of which number c is members[starts[c]:starts[c + 1]]."""

    starts: Indices
    members: Indices

    def always_met(self, graph: Graph) -> Mask:
        """The cliques that are a vertex with all its neighbours: every maximal set holds one of their vertices."""
        if len(self.starts) == 1:
            return np.zeros(0, bool)
        return np.minimum.reduceat(graph.degrees[self.members], self.starts[:-1]) == np.diff(self.starts) - 1


def cover_edges(graph: Graph) -> Cliques:
    return Cliques(*_cover_edges(*graph.adjacency))


@compiled
def _cover_edges(starts: Indices, neighbours: Indices) -> tuple[Indices, Indices]:
    """Grows each uncovered edge into a clique, preferring the vertices that cover the most new edges."""
    size = len(starts) - 1
    is_covered = np.zeros(len(neighbours), np.bool_)
    clique_starts, members = np.zeros(len(neighbours) // 2 + 1, np.int32), np.zeros(2 * len(neighbours), np.int32)
    adjacent_members, new_edges = np.zeros(size, np.int32), np.zeros(size, np.int32)
    in_clique = np.zeros(size, np.bool_)
    count = filled = steps = 0
    for first in range(size):
        for slot in range(starts[first], starts[first + 1]):
            if is_covered[slot] or neighbours[slot] < first:
                continue
            begin = filled
            members[filled], members[filled + 1] = first, neighbours[slot]
            filled += 2
            if steps < _MOST_STEPS:
                room = len(members) - (len(neighbours) - 2 * count)  # each later clique needs two places
                filled = _grow(starts, neighbours, is_covered, members, begin, room, adjacent_members, new_edges)
                steps += 3 * _mark(starts, neighbours, is_covered, members[begin:filled], in_clique)
            count += 1
            clique_starts[count] = filled
    return clique_starts[: count + 1].copy(), members[:filled].copy()


@hot
def _grow(
    starts: Indices,
    neighbours: Indices,
    is_covered: Mask,
    members: Indices,
    begin: int,
    room: int,
    adjacent_members: Indices,
    new_edges: Indices,
) -> int:
    filled, counted, first = begin + 2, begin, members[begin]
    for slot in range(starts[first], starts[first + 1]):
        adjacent_members[neighbours[slot]] = new_edges[neighbours[slot]] = 0
    while filled < room:
        while counted < filled:
            for slot in range(starts[members[counted]], starts[members[counted] + 1]):
                adjacent_members[neighbours[slot]] += 1
                new_edges[neighbours[slot]] += not is_covered[slot]
            counted += 1
        best = -1
        for slot in range(starts[first], starts[first + 1]):
            vertex = neighbours[slot]
            if adjacent_members[vertex] == filled - begin and (best < 0 or new_edges[vertex] > new_edges[best]):
                best = vertex
        if best < 0:
            break
        members[filled] = best
        filled += 1
    return filled


@hot
def _mark(starts: Indices, neighbours: Indices, is_covered: Mask, clique: Indices, in_clique: Mask) -> int:
    steps = 0
    for vertex in clique:
        in_clique[vertex] = True
    for vertex in clique:
        for slot in range(starts[vertex], starts[vertex + 1]):
            is_covered[slot] |= in_clique[neighbours[slot]]
        steps += starts[vertex + 1] - starts[vertex]
    for vertex in clique:
        in_clique[vertex] = False
    return steps


@hot
def share_out(cliques: Cliques, shares: Floats, unshared: Floats, sweeps: int) -> None:
    """Moves weight between vertices and their cliques so that `shared_bound` falls (dual block descent).

    A vertex's weight is always `unshared[vertex]` plus its `shares`, one for each clique that it is in.
    """
    starts, members = cliques
    for _ in range(sweeps):
        for clique in range(len(starts) - 1):
            heaviest = second = 0.0
            for place in range(starts[clique], starts[clique + 1]):
                weight = unshared[members[place]] + shares[place]
                second = max(second, min(weight, heaviest))
                heaviest = max(heaviest, weight)
            price = (heaviest + second) / 2
            for place in range(starts[clique], starts[clique + 1]):
                unshared[members[place]] += shares[place] - price
                shares[place] = price


def shared_bound(cliques: Cliques, shares: Floats, weights: Floats) -> float:
    """An upper bound on an independent set's weight, which takes at most one share of each clique."""
    # Summed afresh, so that the rounding of many sweeps cannot pile up.
    unshared = weights - np.bincount(cliques.members, shares, len(weights))
    return float(shares[cliques.starts[:-1]].sum() + np.maximum(unshared, 0).sum())
