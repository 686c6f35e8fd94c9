"""The tables of bucket elimination, and the two steps on them.

A bucket is a vertex with its *scope*: the remaining vertices that it, or any vertex eliminated into it, is joined to.
A *state* is an independent subset of the bucket. For each state of the set, a table lists the undominated
choices among the eliminated vertices. Each is a row of losses, one for each state of the rival.
"""

from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import compiled, hot
from rmwis.model.arrays import Floats, Indices, Mask

MOST_STATES = 512
"""A table holds at least their square, and its lists grow long far sooner on graphs that have more."""
_MOST_STEPS = 50_000_000
"""Of one step, some tens of milliseconds. Where lists grow as long as that, they soon grow much longer."""
_MOST_LOSSES = 4_000_000


class Bucket(NamedTuple):
    """The independent sets of one step of the elimination, as numbered states.

    State 0 is empty, and each other is a shorter one plus a last vertex. They are sorted by that, then the rest.
    """

    vertices: Indices
    """Ascending. The last is the one to eliminate, so the states without it come first."""
    last: Indices
    """For each state, the place of its last vertex in `vertices`."""
    shorter: Indices


class Table(NamedTuple):
    starts: Indices
    """The rows of state s are starts[s] … starts[s + 1] − 1. It is empty where the step gave up."""
    losses: Floats
    origins: Indices
    """For a sum, its two rows. After an elimination, the row before it and whether the set holds the vertex."""


@compiled
def list_states(vertices: Indices, starts: Indices, neighbours: Indices) -> tuple[Indices, Indices]:
    """The other fields of a bucket. They are empty where there are too many states."""
    last, shorter, count = np.zeros(MOST_STATES, np.int32), np.zeros(MOST_STATES, np.int32), 1
    is_apart, fits = np.empty(len(vertices), np.bool_), np.ones(MOST_STATES, np.bool_)
    for place in range(len(vertices)):
        slot, end = starts[vertices[place]], starts[vertices[place] + 1]
        for other in range(place):
            if slot < end and neighbours[slot] < vertices[other]:
                slot = _place(neighbours, slot + 1, end, vertices[other])
            is_apart[other] = slot == end or neighbours[slot] != vertices[other]
            slot += not is_apart[other]
        for state in range(count):
            fits[state] = state == 0 or (fits[shorter[state]] and is_apart[last[state]])
            if fits[state]:
                if count == MOST_STATES:
                    return last[:0].copy(), shorter[:0].copy()
                last[count], shorter[count], count = place, state, count + 1
    return last[:count].copy(), shorter[:count].copy()


@compiled
def add(bucket: Bucket, table: Table, child: Bucket, other: Table, losses: Floats) -> tuple[Indices, Floats, Indices]:
    """The sum of a bucket's table and of what a child's elimination left."""
    count, seen, weights, most = len(bucket.last), _seen_by(bucket, child), np.empty(len(bucket.vertices)), 0
    for state in range(count):
        its = seen[state]
        most += (table.starts[state + 1] - table.starts[state]) * (other.starts[its + 1] - other.starts[its])
    result, filled, steps = _new_table(count, most), 0, 0
    for state in range(count):
        _weigh(bucket, state, losses, weights)
        for first in range(table.starts[state], table.starts[state + 1]):
            for second in range(other.starts[seen[state]], other.starts[seen[state] + 1]):
                steps += 4 * (count + filled - result.starts[state])
                if steps > _MOST_STEPS or filled == len(result.origins):
                    return result.starts[:0], result.losses, result.origins
                for rival in range(count):
                    result.losses[filled, rival] = table.losses[first, rival] + other.losses[second, seen[rival]]
                result.origins[filled, 0], result.origins[filled, 1] = first, second
                filled = _keep(bucket, result, state, filled, weights)
        result.starts[state + 1] = filled
    return result.starts, result.losses, result.origins[:filled].copy()


@compiled
def eliminate(bucket: Bucket, table: Table, losses: Floats, forbidden: Mask) -> tuple[Indices, Floats, Indices]:
    """Takes a bucket's vertex out of its table.

    The rival takes or leaves the vertex, whichever hurts more. The set keeps the rows of both of its choices.
    """
    vertex, count = bucket.vertices[-1], _place(bucket.last, 1, len(bucket.last), len(bucket.vertices) - 1)
    longer, weights = np.full(count, -1, np.int32), np.empty(len(bucket.vertices))
    for state in range(count, len(bucket.last)):
        longer[bucket.shorter[state]] = state
    result, filled, steps = _new_table(count, table.starts[-1]), 0, 0
    for state in range(count):
        _weigh(bucket, state, losses, weights)
        for holds in range(0 if forbidden[vertex] or longer[state] < 0 else 1, -1, -1):
            source = longer[state] if holds else state
            for row in range(table.starts[source], table.starts[source + 1]):
                steps += 4 * (count + filled - result.starts[state])
                if steps > _MOST_STEPS or filled == len(result.origins):
                    return result.starts[:0], result.losses, result.origins
                for rival in range(count):
                    loss = table.losses[row, rival] + losses[holds, 0, vertex]
                    if longer[rival] >= 0:
                        loss = max(loss, table.losses[row, longer[rival]] + losses[holds, 1, vertex])
                    result.losses[filled, rival] = loss
                result.origins[filled, 0], result.origins[filled, 1] = row, holds
                filled = _keep(bucket, result, state, filled, weights)
        result.starts[state + 1] = filled
    # Only differences decide anything, and near 0 they are rounded no more than nearby weights are.
    level = np.inf
    for row in range(result.starts[1]):
        level = min(level, result.losses[row, 0])
    for row in range(filled):
        for rival in range(count):
            result.losses[row, rival] -= level
    return result.starts, result.losses, result.origins[:filled].copy()


@compiled
def _new_table(states: int, rows: int) -> Table:
    rows = min(rows, _MOST_LOSSES // states)
    return Table(np.zeros(states + 1, np.int32), np.empty((rows, states)), np.empty((rows, 2), np.int32))


@compiled
def _seen_by(bucket: Bucket, child: Bucket) -> Indices:
    """For each state of the bucket, the child's state that it shares with the child's scope."""
    seen, scope, states = np.zeros(len(bucket.last), np.int32), len(child.vertices) - 1, len(child.last)
    for state in range(1, len(seen)):
        vertex, seen[state] = bucket.vertices[bucket.last[state]], seen[bucket.shorter[state]]
        place = _place(child.vertices, 0, scope, vertex)
        if place < scope and child.vertices[place] == vertex:
            first, end = _place(child.last, 1, states, place), _place(child.last, 1, states, place + 1)
            seen[state] = _place(child.shorter, first, end, seen[state])
    return seen


@hot
def _weigh(bucket: Bucket, state: int, losses: Floats, weights: Floats) -> None:
    """What the bucket's vertices are worth to the rival, while the set is in this state."""
    for place in range(len(weights) - 1, -1, -1):
        holds = int(state > 0 and bucket.last[state] == place)
        weights[place] = losses[holds, 1, bucket.vertices[place]] - losses[holds, 0, bucket.vertices[place]]
        state = bucket.shorter[state] if holds else state


@hot
def _keep(bucket: Bucket, table: Table, state: int, new: int, weights: Floats) -> int:
    """Adds the new row to its state's list, unless it is dominated, and drops those it dominates. Returns the end."""
    rows, count = table.losses, table.losses.shape[1]
    # A vertex brings the rival at most its weight later on, so a loss that is lower by more is of no use.
    for rival in range(1, count):
        rows[new, rival] = max(rows[new, rival], rows[new, bucket.shorter[rival]] - weights[bucket.last[rival]])
    for row in range(table.starts[state], new):
        if _dominates(rows, row, new):
            return new
    end = table.starts[state]
    for row in range(table.starts[state], new + 1):
        if row == new or not _dominates(rows, new, row):
            for rival in range(count if end < row else 0):
                rows[end, rival] = rows[row, rival]
            table.origins[end, 0], table.origins[end, 1] = table.origins[row, 0], table.origins[row, 1]
            end += 1
    return end


@hot
def _dominates(rows: Floats, row: int, other: int) -> bool:
    rival = 0
    while rival < rows.shape[1] and rows[row, rival] <= rows[other, rival]:
        rival += 1
    return rival == rows.shape[1]


@hot
def _place(ascending: Indices, low: int, high: int, value: int) -> int:
    """The index of the first entry from `low` that is not below the value."""
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ascending[middle] < value else (low, middle)
    return low
