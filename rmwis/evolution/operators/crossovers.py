"""The thesis's four crossovers. Each writes a raw child of two parents, which recovery then mends."""

import numpy as np

from rmwis.compiling.compiled import ONE, hot, lowest_bit, random_share
from rmwis.evolution.bitsets import clear, count_neighbours_in, has, list_in_order, list_members, sort_descending, take
from rmwis.evolution.landscape import BY_CONTRIBUTION, Landscape, Rows, Workspace
from rmwis.evolution.operators.registry import CROSSOVERS
from rmwis.model.arrays import Bitset, Floats, Indices

AVX, MAVX, RVX, MRVX = map(CROSSOVERS.index, ("avx", "mavx", "rvx", "mrvx"))


@hot
def cross(
    crossover: int,
    landscape: Landscape,
    work: Workspace,
    random: Bitset,
    first: Bitset,
    second: Bitset,
    first_loss: float,
    second_loss: float,
    child: Bitset,
) -> None:
    """Applies the crossover at this position of CROSSOVERS."""
    if crossover == AVX:
        avx(landscape, work, first, second, child)
    elif crossover == MAVX:
        mavx(landscape, work, first, second, child)
    elif crossover == RVX:
        rvx(landscape.contributions, random, first, second, child)
    elif crossover == MRVX:
        mrvx(landscape.scoring.is_maximised, random, first, second, first_loss, second_loss, child)


@hot
def avx(landscape: Landscape, work: Workspace, first: Bitset, second: Bitset, child: Bitset) -> None:
    """Takes from the parents in turn, each sorted by contribution."""
    order, ranks = landscape.orders[BY_CONTRIBUTION], landscape.ranks[BY_CONTRIBUTION]
    first_count = list_in_order(first, order, ranks, work.spare, work.vertices)
    second_count = list_in_order(second, order, ranks, work.spare, work.other_vertices)
    _alternate(landscape.rows, work, first_count, second_count, child)


@hot
def mavx(landscape: Landscape, work: Workspace, first: Bitset, second: Bitset, child: Bitset) -> None:
    """AVX, where a vertex's degree counts only its edges to the other parent."""
    first_count = _list_against(landscape.rows, landscape.totals, first, second, work.keys, work.vertices)
    second_count = _list_against(landscape.rows, landscape.totals, second, first, work.keys, work.other_vertices)
    _alternate(landscape.rows, work, first_count, second_count, child)


@hot
def rvx(contributions: Floats, random: Bitset, first: Bitset, second: Bitset, child: Bitset) -> None:
    """Copies each vertex from a parent drawn in proportion to its summed contribution."""
    _mix_randomly(
        _share(_sum_over(first, contributions), _sum_over(second, contributions)), random, first, second, child
    )


@hot
def mrvx(
    is_maximised: bool,
    random: Bitset,
    first: Bitset,
    second: Bitset,
    first_loss: float,
    second_loss: float,
    child: Bitset,
) -> None:
    """RVX, where the parent with the better value is drawn more often."""
    chance = _share(-first_loss, -second_loss) if is_maximised else _share(second_loss, first_loss)
    _mix_randomly(chance, random, first, second, child)


@hot
def mixed(first: np.uint64, second: np.uint64, from_first: np.uint64) -> np.uint64:
    """One word of a child's bits. The child has a vertex if the parent picked for that vertex does."""
    return (first & from_first) | (second & ~from_first)


@hot
def _mix_randomly(first_chance: float, random: Bitset, first: Bitset, second: Bitset, child: Bitset) -> None:
    for place in range(len(child)):
        from_first = np.uint64(0)
        disputed = first[place] ^ second[place]  # where the parents agree, the pick changes nothing
        while disputed:
            from_first |= np.uint64(random_share(random) < first_chance) << np.uint64(lowest_bit(disputed))
            disputed &= disputed - ONE
        child[place] = mixed(first[place], second[place], from_first)


@hot
def _share(part: float, rest: float) -> float:
    part, rest = max(part, 0.0), max(rest, 0.0)  # a regret against estimated optima can be negative
    return part / (part + rest) if part + rest > 0 else 0.5


@hot
def _sum_over(members: Bitset, numbers: Floats) -> float:
    total = 0.0
    for place in range(len(members)):
        word = members[place]
        while word:
            total += numbers[np.uint64(64 * place + lowest_bit(word))]
            word &= word - ONE
    return total


@hot
def _list_against(rows: Rows, totals: Floats, parent: Bitset, other: Bitset, keys: Floats, vertices: Indices) -> int:
    count = list_members(parent, vertices)
    for position in range(count):
        vertex = int(np.int64(vertices[position]))
        keys[position] = totals[np.uint64(vertex)] / (count_neighbours_in(rows, vertex, other) + 1)
    sort_descending(keys, vertices, count)
    return count


@hot
def _alternate(rows: Rows, work: Workspace, first_count: int, second_count: int, child: Bitset) -> None:
    """Builds a child from its parents' offers in turn.

    The parents' offers are in `work.vertices` and `work.other_vertices`.
    """
    clear(child)
    clear(work.blocked)
    offers, position, count = work.vertices, 0, first_count
    other_offers, other_position, other_count = work.other_vertices, 0, second_count
    taken = 0
    while position < count or other_position < other_count:
        while position < count:
            vertex = int(np.int64(offers[np.uint64(position)]))
            position += 1
            if not has(work.blocked, vertex):
                take(rows, vertex, child, work.blocked)
                work.taken[np.uint64(taken)] = vertex
                taken += 1
                break
        offers, other_offers = other_offers, offers
        position, other_position = other_position, position
        count, other_count = other_count, count
