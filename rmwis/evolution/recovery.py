"""Recovery turns any vertex set into a maximal independent one."""

import numpy as np

from rmwis.compiling.compiled import hot, random_below
from rmwis.evolution.bitsets import (
    clear,
    complement,
    has,
    list_in_order,
    list_members,
    sort_descending,
    take,
    take_each_that_fits,
)
from rmwis.evolution.landscape import BY_CONTRIBUTION, BY_WEIGHT, Landscape, Workspace
from rmwis.evolution.settings import EvolutionSettings
from rmwis.model.arrays import Bitset


def recovery_options(settings: EvolutionSettings) -> tuple[int, bool]:
    """The first two arguments of `recover`."""
    return BY_WEIGHT if settings.keep_order == "weight" else BY_CONTRIBUTION, settings.add_order == "weight"


@hot
def recover(
    keep_order: int, adds_by_weight: bool, landscape: Landscape, work: Workspace, random: Bitset, members: Bitset
) -> None:
    """Drops each member that is adjacent to an earlier one in `keep_order`, then adds each other vertex that fits."""
    count = list_in_order(members, landscape.orders[keep_order], landscape.ranks[keep_order], work.spare, work.vertices)
    clear(members)
    clear(work.blocked)
    take_each_that_fits(landscape.rows, work.vertices, count, members, work.blocked)

    complement(landscape.all_vertices, work.blocked, work.spare)
    count = list_members(work.spare, work.vertices)
    if adds_by_weight:
        for position in range(count):
            work.keys[position] = landscape.totals[work.vertices[position]]
        sort_descending(work.keys, work.vertices, count)
        take_each_that_fits(landscape.rows, work.vertices, count, members, work.blocked)
        return
    while count:
        drawn = np.uint64(random_below(random, count))
        vertex = int(np.int64(work.vertices[drawn]))
        count -= 1
        work.vertices[drawn] = work.vertices[np.uint64(count)]
        if not has(work.blocked, vertex):
            take(landscape.rows, vertex, members, work.blocked)
