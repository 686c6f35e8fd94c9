"""Pareto local search: offers the archive each set that lies one exchange away from one of its own."""

from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import ONE, hot, inlined, lowest_bit, new_random_state, random_below
from rmwis.model import Graph
from rmwis.model.arrays import Bitset, Floats, Indices, word_count
from rmwis.solvers.pareto.archive import SIZE, STEPS, Archive, insert, is_covered

_MOST_LEAVERS = 2
_MOST_EXCHANGES = 600
"""More of either finds more neighbours of each point, and visits fewer points (benchmark `fronts`)."""


class Explorer(NamedTuple):
    starts: Indices
    neighbours: Indices
    weights: Floats
    random: Bitset
    members: Bitset
    blockers: Indices
    """For each vertex, the number of members among it and its neighbours."""
    totals: Floats
    flipped: Indices

    @classmethod
    def of(cls, graph: Graph, weights: Floats, seed: int) -> "Explorer":
        members, (blockers, flipped) = np.zeros(word_count(graph.size), np.uint64), np.zeros((2, graph.size), np.int32)
        random, totals = new_random_state(seed), np.zeros(len(weights))
        return cls(*graph.adjacency, weights.T.copy(), random, members, blockers, totals, flipped)


@hot
def explore(explorer: Explorer, archive: Archive, steps: int) -> bool:
    """Goes on for about this many steps, and says whether every set of the archive has been explored."""
    size, end = len(explorer.blockers), archive.counters[STEPS] + steps
    slot = _unexplored(explorer, archive)
    while slot >= 0 and archive.counters[STEPS] < end:
        archive.is_explored[slot] = True
        _load(explorer, archive.sets[slot])
        archive.counters[STEPS] += len(explorer.neighbours) + explorer.weights.size + archive.counters[SIZE]
        first = random_below(explorer.random, size)
        for place in range(first, first + min(size, _MOST_EXCHANGES)):
            if not _holds(explorer, place % size) and explorer.blockers[place % size] <= _MOST_LEAVERS:
                _try_exchange(explorer, archive, place % size)
        slot = _unexplored(explorer, archive)
    return slot < 0


@inlined
def _unexplored(explorer: Explorer, archive: Archive) -> int:
    size = archive.counters[SIZE]
    first = random_below(explorer.random, size)
    for row in range(first, first + size):
        if not archive.is_explored[archive.slots[row % size]]:
            return int(archive.slots[row % size])
    return -1


@hot
def _load(explorer: Explorer, members: Bitset) -> None:
    for vertex in range(len(explorer.blockers)):
        explorer.blockers[vertex] = 0
    for scenario in range(len(explorer.totals)):
        explorer.totals[scenario] = 0.0
    for word in range(len(members)):
        left, explorer.members[word] = members[word], 0
        while left:
            _flip(explorer, word * 64 + lowest_bit(left))
            left &= left - ONE


@hot
def _try_exchange(explorer: Explorer, archive: Archive, vertex: int) -> None:
    """Puts the vertex in, its neighbours out and whatever then fits in; offers the result; and undoes it all."""
    starts, flipped, flips = explorer.starts, explorer.flipped, 0
    for slot in range(starts[vertex], starts[vertex + 1]):
        flipped[flips] = explorer.neighbours[slot]
        flips += _holds(explorer, explorer.neighbours[slot])
    flipped[flips], leavers = vertex, flips
    flips += 1
    for place in range(flips):
        _flip(explorer, flipped[place])
    for leaver in flipped[:leavers]:
        for slot in range(starts[leaver], starts[leaver + 1]):
            if explorer.blockers[explorer.neighbours[slot]] == 0:
                flipped[flips] = explorer.neighbours[slot]
                _flip(explorer, flipped[flips])
                flips += 1
    if not is_covered(archive, explorer.totals):
        insert(archive, explorer.totals, explorer.members)
    for place in range(flips):
        archive.counters[STEPS] += 2 * (_flip(explorer, flipped[place]) + len(explorer.totals))


@inlined
def _holds(explorer: Explorer, vertex: int) -> bool:
    return bool(explorer.members[vertex >> 6] >> np.uint64(vertex & 63) & ONE)


@hot
def _flip(explorer: Explorer, vertex: int) -> int:
    change = -1 if _holds(explorer, vertex) else 1
    explorer.members[vertex >> 6] ^= ONE << np.uint64(vertex & 63)
    explorer.blockers[vertex] += change
    for slot in range(explorer.starts[vertex], explorer.starts[vertex + 1]):
        explorer.blockers[explorer.neighbours[slot]] += change
    for scenario in range(len(explorer.totals)):
        explorer.totals[scenario] += change * explorer.weights[vertex, scenario]
    return int(explorer.starts[vertex + 1] - explorer.starts[vertex])
