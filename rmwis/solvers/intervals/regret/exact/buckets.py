"""The tables of bucket elimination, and the two steps on them.

A bucket is a vertex with its *scope*: the remaining vertices that it, or any vertex eliminated into it, is joined to.
A *state* is an independent subset of the bucket, as bits. For each state of the set, a table lists the undominated
choices among the eliminated vertices. Each is a row of losses, one for each state of the rival.
"""

from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import ONE, compiled, gather_bits, hot
from rmwis.model.arrays import Bitset, Floats, Indices, Mask

MOST_STATES = 512
"""A table holds at least their square, and its lists grow long far sooner on graphs that have more."""
_MOST_STEPS = 50_000_000
"""Of one step, some tens of milliseconds. Where lists grow as long as that, they soon grow much longer."""
_MOST_LOSSES = 4_000_000


class Bucket(NamedTuple):
    vertices: Indices
    """Ascending. The last is the one to eliminate."""
    states: Bitset
    """Ascending, so that those without that vertex come first."""
    last_bits: Indices
    shorter: Indices
    """The place of each state without its last bit."""


class Table(NamedTuple):
    starts: Indices
    """The rows of state s are starts[s] … starts[s + 1] − 1. It is empty where the step gave up."""
    losses: Floats
    origins: Indices
    """For a sum, its two rows. After an elimination, the row before it and whether the set holds the vertex."""


@compiled
def list_states(vertices: Indices, starts: Indices, neighbours: Indices) -> tuple[Bitset, Indices, Indices]:
    """The other fields of a bucket. They are empty where there are too many states."""
    states, count = np.zeros(MOST_STATES, np.uint64), 1
    last_bits, shorter = np.zeros(MOST_STATES, np.int32), np.zeros(MOST_STATES, np.int32)
    for bit in range(len(vertices)):
        conflicts, slot, end = np.uint64(0), starts[vertices[bit]], starts[vertices[bit] + 1]
        for other in range(bit):
            slot = _place(neighbours, slot, end, vertices[other])
            if slot < end and neighbours[slot] == vertices[other]:
                conflicts |= ONE << np.uint64(other)
        for place in range(count):
            if not states[place] & conflicts:
                if count == MOST_STATES:
                    return states[:0].copy(), last_bits[:0].copy(), shorter[:0].copy()
                states[count], last_bits[count], shorter[count] = states[place] | ONE << np.uint64(bit), bit, place
                count += 1
    return states[:count].copy(), last_bits[:count].copy(), shorter[:count].copy()


@compiled
def add(bucket: Bucket, table: Table, child: Bucket, other: Table, losses: Floats) -> tuple[Indices, Floats, Indices]:
    """The sum of a bucket's table and of what a child's elimination left."""
    mask, count, most = np.uint64(0), len(bucket.states), 0
    for vertex in child.vertices[:-1]:
        mask |= ONE << np.uint64(_place(bucket.vertices, 0, len(bucket.vertices), vertex))
    seen = np.zeros(count, np.int32)
    for state in range(count):
        seen[state] = its = _place(child.states, 0, len(child.states), gather_bits(bucket.states[state], mask))
        most += (table.starts[state + 1] - table.starts[state]) * (other.starts[its + 1] - other.starts[its])
    result, filled, steps = _new_table(count, most), 0, 0
    for state in range(count):
        for first in range(table.starts[state], table.starts[state + 1]):
            for second in range(other.starts[seen[state]], other.starts[seen[state] + 1]):
                steps += 4 * (count + filled - result.starts[state])
                if steps > _MOST_STEPS or filled == len(result.origins):
                    return result.starts[:0], result.losses, result.origins
                for rival in range(count):
                    result.losses[filled, rival] = table.losses[first, rival] + other.losses[second, seen[rival]]
                result.origins[filled, 0], result.origins[filled, 1] = first, second
                filled = _keep(bucket, result, state, filled, losses)
        result.starts[state + 1] = filled
    return result.starts, result.losses, result.origins[:filled].copy()


@compiled
def eliminate(bucket: Bucket, table: Table, losses: Floats, forbidden: Mask) -> tuple[Indices, Floats, Indices]:
    """The rival takes or leaves the vertex, whichever hurts more. The set keeps the rows of both of its choices."""
    vertex, count = bucket.vertices[-1], _place(bucket.last_bits, 1, len(bucket.states), len(bucket.vertices) - 1)
    longer = np.full(count, -1, np.int32)
    for state in range(count, len(bucket.states)):
        longer[bucket.shorter[state]] = state
    result, filled, steps = _new_table(count, table.starts[-1]), 0, 0
    for state in range(count):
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
                filled = _keep(bucket, result, state, filled, losses)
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


@hot
def _keep(bucket: Bucket, table: Table, state: int, new: int, losses: Floats) -> int:
    """Adds the new row to its state's list, unless it is dominated, and drops those it dominates. Returns the end."""
    rows, count = table.losses, table.losses.shape[1]
    # Nothing else that the rival gains by holding a vertex exceeds its weight, so any lower loss here is of no use.
    for rival in range(1, count):
        bit = bucket.last_bits[rival]
        vertex, holds = bucket.vertices[bit], int(bucket.states[state] >> np.uint64(bit) & ONE)
        weight = losses[holds, 1, vertex] - losses[holds, 0, vertex]
        rows[new, rival] = max(rows[new, rival], rows[new, bucket.shorter[rival]] - weight)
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
def _place(ascending: np.ndarray, low: int, high: int, value: int | np.integer) -> int:
    """Of the first entry from `low` that is not below the value."""
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if ascending[middle] < value else (low, middle)
    return low
