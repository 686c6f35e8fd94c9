"""The sets found so far that none of the others dominates."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, inlined
from rmwis.model.arrays import Bitset, Floats, Indices, Mask, packed, unpacked, word_count
from rmwis.model.precision import tie_tolerance, units_of

SIZE, OVERFLOWED, STEPS = range(3)
"""The places of `Archive.counters`. Each search adds its own work to STEPS."""


class Archive(NamedTuple):
    points: Floats
    """The first SIZE rows are in use. Those that often dominate drift to the front."""
    slots: Indices
    """For each point, its row of `sets` and `is_explored`."""
    sets: Bitset
    is_explored: Mask
    tolerance: Floats
    counters: NDArray[np.int64]

    @classmethod
    def empty(cls, weights: Floats, capacity: int) -> "Archive":
        count, size = weights.shape
        return cls(
            np.zeros((capacity, count)),
            np.arange(capacity, dtype=np.int32),
            np.zeros((capacity, word_count(size)), np.uint64),
            np.zeros(capacity, bool),
            tie_tolerance(weights.sum(axis=1), units_of(weights)),
            np.zeros(3, np.int64),
        )

    def add(self, weights: Floats, members: Mask) -> None:
        vector = weights @ members
        if not is_covered(self, vector):
            insert(self, vector, packed(members))

    def members(self, size: int) -> Mask:
        return unpacked(self.sets[self.slots[: self.counters[SIZE]]], size)


@hot
def is_covered(archive: Archive, vector: Floats) -> bool:
    """Whether some point is at least as good in every scenario."""
    for row in range(archive.counters[SIZE]):
        if _is_at_least(archive.points[row], vector, archive.tolerance):
            _swap(archive, row, row // 2)
            archive.counters[STEPS] += (row + 4) * (1 + len(vector) // 16)
            return True
    archive.counters[STEPS] += archive.counters[SIZE] * (1 + len(vector) // 16)
    return False


@hot
def insert(archive: Archive, vector: Floats, members: Bitset) -> None:
    """Adds a vector that nothing in the archive covers.

    It replaces what it dominates, and is lost if there is no room.
    """
    size = archive.counters[SIZE]
    archive.counters[STEPS] += size * (1 + len(vector) // 16) + len(members)
    for row in range(size - 1, -1, -1):
        if _is_at_least(vector, archive.points[row], archive.tolerance):
            size -= 1
            _swap(archive, row, size)
    if size == len(archive.points):
        archive.counters[OVERFLOWED] = 1
        return
    for scenario in range(len(vector)):
        archive.points[size, scenario] = vector[scenario]
    for word in range(len(members)):
        archive.sets[archive.slots[size], word] = members[word]
    archive.is_explored[archive.slots[size]], archive.counters[SIZE] = False, size + 1


@inlined
def _is_at_least(one: Floats, other: Floats, tolerance: Floats) -> bool:
    shortfalls = 0
    for scenario in range(len(one)):
        shortfalls += one[scenario] < other[scenario] - tolerance[scenario]
    return shortfalls == 0


@inlined
def _swap(archive: Archive, one: int, other: int) -> None:
    points, slots = archive.points, archive.slots
    slots[one], slots[other] = slots[other], slots[one]
    for scenario in range(points.shape[1]):
        points[one, scenario], points[other, scenario] = points[other, scenario], points[one, scenario]
