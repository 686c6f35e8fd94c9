"""The small steps on vertex sets from which the operators are built."""

import numpy as np

from rmwis.compiling.compiled import ONE, count_bits, hot, lowest_bit
from rmwis.evolution.landscape import Rows
from rmwis.model.arrays import Bitset, Floats, Indices

# Indices are cast to unsigned throughout: Numba then drops its check for a negative index.


@hot
def has(members: Bitset, vertex: int) -> bool:
    return bool(members[np.uint64(vertex >> 6)] >> np.uint64(vertex & 63) & ONE)


@hot
def add(members: Bitset, vertex: int) -> None:
    members[np.uint64(vertex >> 6)] |= ONE << np.uint64(vertex & 63)


@hot
def remove(members: Bitset, vertex: int) -> None:
    members[np.uint64(vertex >> 6)] &= ~(ONE << np.uint64(vertex & 63))


@hot
def clear(members: Bitset) -> None:
    for place in range(len(members)):
        members[place] = 0


@hot
def copy(source: Bitset, target: Bitset) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@hot
def complement(all_vertices: Bitset, members: Bitset, others: Bitset) -> None:
    for place in range(len(members)):
        others[place] = all_vertices[place] & ~members[place]


@hot
def list_members(members: Bitset, vertices: Indices) -> int:
    """Writes them in ascending order and returns their number."""
    count = 0
    for place in range(len(members)):
        word = members[place]
        while word:
            vertices[np.uint64(count)] = 64 * place + lowest_bit(word)
            count += 1
            word &= word - ONE
    return count


@hot
def list_in_order(members: Bitset, order: Indices, ranks: Indices, spare: Bitset, vertices: Indices) -> int:
    """Lists a set's vertices in a fixed order, and returns how many there are.

    The set of their ranks is sorted by itself.
    """
    clear(spare)
    for place in range(len(members)):
        word = members[place]
        while word:
            add(spare, int(np.int64(ranks[np.uint64(64 * place + lowest_bit(word))])))
            word &= word - ONE
    count = list_members(spare, vertices)
    for position in range(count):
        vertices[position] = order[np.uint64(vertices[position])]
    return count


@hot
def take(rows: Rows, vertex: int, members: Bitset, blocked: Bitset) -> None:
    """Adds a vertex, and blocks it and its neighbours."""
    add(members, vertex)
    add(blocked, vertex)
    for entry in range(rows.starts[np.uint64(vertex)], rows.starts[np.uint64(vertex + 1)]):
        blocked[rows.places[np.uint64(entry)]] |= rows.bits[np.uint64(entry)]


@hot
def take_each_that_fits(rows: Rows, vertices: Indices, count: int, members: Bitset, blocked: Bitset) -> None:
    for position in range(count):
        vertex = int(np.int64(vertices[position]))
        if not has(blocked, vertex):
            take(rows, vertex, members, blocked)


@hot
def count_neighbours_in(rows: Rows, vertex: int, members: Bitset) -> int:
    count = 0
    for entry in range(rows.starts[np.uint64(vertex)], rows.starts[np.uint64(vertex + 1)]):
        count += count_bits(members[rows.places[np.uint64(entry)]] & rows.bits[np.uint64(entry)])
    return count


@hot
def sort_descending(keys: Floats, items: Indices, count: int) -> None:
    """Shell sort of both by key, ties to the lower item: quick on ten items, and fair on a million."""
    gap = 1
    while 12 * gap < count:
        gap = 3 * gap + 1
    while gap:
        for position in range(gap, count):
            key, item, hole = keys[position], items[position], position
            while hole >= gap:
                before = np.uint64(hole - gap)
                if keys[before] > key or (keys[before] == key and items[before] <= item):
                    break
                keys[np.uint64(hole)], items[np.uint64(hole)] = keys[before], items[before]
                hole -= gap
            keys[np.uint64(hole)], items[np.uint64(hole)] = key, item
        gap //= 3
