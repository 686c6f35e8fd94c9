"""Rules that settle a vertex in every scenario at once, and so under every criterion.

They are the neighbourhood, domination and clique rules of the one-scenario problem, each required in all scenarios.
A look at a vertex costs the scenarios times its neighbours' degrees.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, inlined
from rmwis.model import LossForm
from rmwis.model.arrays import Floats, Indices, Mask

_LARGEST_COMPARED_NEIGHBOURHOOD = 60
"""Comparing costs the degree squared, and seldom succeeds on large degrees (benchmark `one_scenario`)."""
_POSTPONED, _QUEUE_START, _QUEUE_END = range(3)


class Remainder(NamedTuple):
    """What is left of a graph, and what is known about the rest."""

    starts: Indices
    neighbours: Indices
    weights: Floats
    """Vertices × scenarios. A vertex's weight falls when a lighter neighbour is postponed."""
    secured: Floats
    """The weight, in each scenario, that the removed vertices will add to any set of the remainder."""
    is_open: Mask
    is_taken: Mask
    postponed: Indices
    """Each joins at the end, last first, if no neighbour has."""
    counters: NDArray[np.int64]
    queue: Indices
    is_queued: Mask
    around: Indices

    @classmethod
    def of(cls, form: LossForm) -> "Remainder":
        size = form.graph.size
        return cls(
            *form.graph.adjacency,
            form.weights.T.copy(),
            np.zeros(form.scenario_count),
            np.ones(size, bool),
            np.zeros(size, bool),
            np.zeros(size, np.int32),
            np.array([0, 0, size]),
            np.arange(size, dtype=np.int32),
            np.ones(size, bool),
            np.zeros(size, np.int32),
        )


@hot
def apply_rules(rest: Remainder, steps: int) -> bool:
    """Works through the queue for about this many steps, and says whether it is empty."""
    while rest.counters[_QUEUE_START] < rest.counters[_QUEUE_END] and steps > 0:
        vertex = rest.queue[rest.counters[_QUEUE_START] % len(rest.queue)]
        rest.counters[_QUEUE_START] += 1
        rest.is_queued[vertex] = False
        if rest.is_open[vertex]:
            steps -= _examine(rest, vertex)
    return bool(rest.counters[_QUEUE_START] == rest.counters[_QUEUE_END])


@hot
def settle(rest: Remainder, taken: Indices, dropped: Indices) -> None:
    for vertex in taken:
        _take(rest, vertex)
    for vertex in dropped:
        _remove(rest, vertex)


@hot
def restore_postponed(rest: Remainder, members: Mask) -> None:
    for place in range(rest.counters[_POSTPONED] - 1, -1, -1):
        vertex = rest.postponed[place]
        members[vertex] = True
        for slot in range(rest.starts[vertex], rest.starts[vertex + 1]):
            members[vertex] &= not members[rest.neighbours[slot]]


@hot
def _examine(rest: Remainder, vertex: int) -> int:
    degree = 0
    for slot in range(rest.starts[vertex], rest.starts[vertex + 1]):
        rest.around[degree] = rest.neighbours[slot]
        degree += rest.is_open[rest.neighbours[slot]]
    around, steps = rest.around[:degree], 10 + rest.starts[vertex + 1] - rest.starts[vertex] + len(rest.secured)
    if _outweighs(rest, vertex, around):
        _take(rest, vertex)
    elif _is_weightless(rest, vertex):
        _postpone(rest, vertex, around)
    elif degree <= _LARGEST_COMPARED_NEIGHBOURHOOD:
        _compare_with_neighbours(rest, vertex, around)
        steps += 20 * degree
    return int(steps)


@hot
def _compare_with_neighbours(rest: Remainder, vertex: int, around: Indices) -> None:
    """A neighbour that excludes all that the vertex does, and is never heavier, can always give way to it.

    If the neighbours are a clique and none is ever lighter, the vertex is what remains when none of them is chosen.
    """
    is_last_resort = True
    for place in range(len(around)):
        is_dominated = _outweighs(rest, vertex, around[place : place + 1])
        if not (is_dominated or is_last_resort):
            continue
        is_last_resort &= _never_lighter(rest, around[place], vertex)
        if not _is_adjacent_to_all(rest, around[place], around):
            is_last_resort = False
        elif is_dominated:
            _remove(rest, around[place])
            return
    if is_last_resort:
        _postpone(rest, vertex, around)


@inlined
def _outweighs(rest: Remainder, vertex: int, others: Indices) -> bool:
    for scenario in range(len(rest.secured)):
        left = rest.weights[vertex, scenario]
        for other in others:
            left -= rest.weights[other, scenario]
            if left < 0:
                return False
    return True


@inlined
def _never_lighter(rest: Remainder, vertex: int, other: int) -> bool:
    scenario = 0
    while scenario < len(rest.secured) and rest.weights[vertex, scenario] >= rest.weights[other, scenario]:
        scenario += 1
    return scenario == len(rest.secured)


@inlined
def _is_weightless(rest: Remainder, vertex: int) -> bool:
    scenario = 0
    while scenario < len(rest.secured) and rest.weights[vertex, scenario] == 0:
        scenario += 1
    return scenario == len(rest.secured)


@hot
def _is_adjacent_to_all(rest: Remainder, vertex: int, ascending: Indices) -> bool:
    low, end = rest.starts[vertex], rest.starts[vertex + 1]
    for other in ascending:
        high = end
        while low < high:
            middle = low + (high - low) // 2
            low, high = (middle + 1, high) if rest.neighbours[middle] < other else (low, middle)
        if other != vertex and (low == end or rest.neighbours[low] != other):
            return False
    return True


@hot
def _take(rest: Remainder, vertex: int) -> None:
    rest.is_taken[vertex], rest.is_open[vertex] = True, False
    for scenario in range(len(rest.secured)):
        rest.secured[scenario] += rest.weights[vertex, scenario]
    for slot in range(rest.starts[vertex], rest.starts[vertex + 1]):
        _remove(rest, rest.neighbours[slot])


@hot
def _postpone(rest: Remainder, vertex: int, around: Indices) -> None:
    for scenario in range(len(rest.secured)):
        rest.secured[scenario] += rest.weights[vertex, scenario]
        for neighbour in around:
            rest.weights[neighbour, scenario] -= rest.weights[vertex, scenario]
    rest.postponed[rest.counters[_POSTPONED]] = vertex
    rest.counters[_POSTPONED] += 1
    _remove(rest, vertex)
    for neighbour in around:
        # A hub is lightened once for each of its leaves, and must not be scanned each time.
        if rest.starts[neighbour + 1] - rest.starts[neighbour] <= _LARGEST_COMPARED_NEIGHBOURHOOD:
            _queue_neighbours(rest, neighbour)


@hot
def _remove(rest: Remainder, vertex: int) -> None:
    if rest.is_open[vertex]:
        rest.is_open[vertex] = False
        _queue_neighbours(rest, vertex)


@inlined
def _queue_neighbours(rest: Remainder, vertex: int) -> None:
    for slot in range(rest.starts[vertex], rest.starts[vertex + 1]):
        neighbour = rest.neighbours[slot]
        if rest.is_open[neighbour] and not rest.is_queued[neighbour]:
            rest.queue[rest.counters[_QUEUE_END] % len(rest.queue)], rest.is_queued[neighbour] = neighbour, True
            rest.counters[_QUEUE_END] += 1
