"""The thesis's five mutations. Each changes a copy of the parent in place, which recovery then mends."""

import numpy as np

from rmwis.compiling.compiled import ONE, hot, lowest_bit, random_below
from rmwis.compiling.owa import ordered_average
from rmwis.evolution.bitsets import add, clear, complement, copy, list_members, remove, take_each_that_fits
from rmwis.evolution.fitness import scenario_losses
from rmwis.evolution.landscape import BY_CONTRIBUTION, Landscape, Rows, Workspace
from rmwis.evolution.operators.registry import MUTATIONS
from rmwis.model.arrays import Bitset, Floats, Indices

SRM, WIRM, WDRM, LSRM, CM = map(MUTATIONS.index, ("srm", "wirm", "wdrm", "lsrm", "cm"))
_NO_VERTEX = -1


@hot
def mutate(mutation: int, landscape: Landscape, work: Workspace, random: Bitset, members: Bitset) -> int:
    """Applies the mutation at this position of MUTATIONS, and returns the number of sets that it scored."""
    if mutation == SRM:
        srm(landscape.all_vertices, work, random, members)
    elif mutation == WIRM:
        wirm(landscape, work, random, members)
    elif mutation == WDRM:
        wdrm(landscape, work, random, members)
    elif mutation == LSRM:
        return lsrm(landscape, work, members)
    elif mutation == CM:
        cm(landscape, work, members)
    return 0


@hot
def srm(all_vertices: Bitset, work: Workspace, random: Bitset, members: Bitset) -> None:
    """Swaps a random member for a random non-member."""
    complement(all_vertices, members, work.spare)
    inside, outside = list_members(members, work.vertices), list_members(work.spare, work.other_vertices)
    if inside and outside:
        swap(members, _any_of(work.vertices, inside, random), _any_of(work.other_vertices, outside, random))


@hot
def wirm(landscape: Landscape, work: Workspace, random: Bitset, members: Bitset) -> None:
    """SRM with a newcomer that is heavier than the leaver in a random scenario."""
    _swap_towards(1.0, landscape.scoring.gains, landscape.all_vertices, work, random, members)


@hot
def wdrm(landscape: Landscape, work: Workspace, random: Bitset, members: Bitset) -> None:
    """SRM with a newcomer that is lighter than the leaver in a random scenario."""
    _swap_towards(-1.0, landscape.scoring.gains, landscape.all_vertices, work, random, members)


@hot
def lsrm(landscape: Landscape, work: Workspace, members: Bitset) -> int:
    """Applies the local search replacement mutation.

    Each scenario proposes to swap its lightest member for a heavier neighbour. The best proposal is made.
    """
    gains = landscape.scoring.gains
    count = list_members(members, work.vertices)
    if not count:
        return 0
    _find_twice_blocked(landscape.rows, work.vertices, count, work.spare, work.blocked)
    scenario_losses(landscape.scoring, members, work.losses)
    best_loss, best_leaver, best_newcomer, proposals = np.inf, _NO_VERTEX, _NO_VERTEX, 0
    for scenario in range(len(work.losses)):
        leaver = _lightest(gains, scenario, work.vertices, count)
        newcomer = _heavier_neighbour(landscape.rows, gains, scenario, leaver, work.blocked)
        if newcomer == _NO_VERTEX:
            continue
        for other in range(len(work.losses)):
            work.keys[other] = work.losses[other] + gains[leaver, other] - gains[newcomer, other]
        loss = ordered_average(work.keys[: len(work.losses)], landscape.scoring.owa, work.ranking)
        proposals += 1
        if loss < best_loss or (loss == best_loss and newcomer < best_newcomer):
            best_loss, best_leaver, best_newcomer = loss, leaver, newcomer
    if best_newcomer != _NO_VERTEX:
        swap(members, best_leaver, best_newcomer)
    return proposals


@hot
def cm(landscape: Landscape, work: Workspace, members: Bitset) -> None:
    """Builds a new set from the non-members, greedily by contribution."""
    copy(members, work.blocked)
    clear(members)
    order = landscape.orders[BY_CONTRIBUTION]
    take_each_that_fits(landscape.rows, order, len(order), members, work.blocked)


@hot
def swap(members: Bitset, leaver: int, newcomer: int) -> None:
    remove(members, leaver)
    add(members, newcomer)


@hot
def _any_of(vertices: Indices, count: int, random: Bitset) -> int:
    return int(np.int64(vertices[random_below(random, count)]))


@hot
def _swap_towards(
    sign: float, gains: Floats, all_vertices: Bitset, work: Workspace, random: Bitset, members: Bitset
) -> None:
    """Draws a leaver among the members that have a partner, then one of its partners."""
    scenario = random_below(random, gains.shape[1])
    complement(all_vertices, members, work.spare)
    inside, outside = list_members(members, work.vertices), list_members(work.spare, work.other_vertices)
    extreme = -np.inf
    for position in range(outside):
        extreme = max(extreme, sign * gains[np.uint64(work.other_vertices[position]), scenario])
    inside = _keep_beyond(-sign, -extreme, gains, scenario, work.vertices, inside)
    if inside:
        leaver = _any_of(work.vertices, inside, random)
        outside = _keep_beyond(sign, sign * gains[leaver, scenario], gains, scenario, work.other_vertices, outside)
        swap(members, leaver, _any_of(work.other_vertices, outside, random))


@hot
def _keep_beyond(sign: float, threshold: float, gains: Floats, scenario: int, vertices: Indices, count: int) -> int:
    kept = 0
    for position in range(count):
        vertex = vertices[position]
        vertices[np.uint64(kept)] = vertex
        kept += sign * gains[np.uint64(vertex), scenario] > threshold
    return kept


@hot
def _find_twice_blocked(rows: Rows, vertices: Indices, count: int, once: Bitset, twice: Bitset) -> None:
    clear(once)
    clear(twice)
    for position in range(count):
        for entry in range(rows.starts[vertices[position]], rows.starts[vertices[position] + 1]):
            place = rows.places[entry]
            twice[place] |= once[place] & rows.bits[entry]
            once[place] |= rows.bits[entry]


@hot
def _lightest(gains: Floats, scenario: int, vertices: Indices, count: int) -> int:
    lightest = np.int64(vertices[0])
    for position in range(1, count):
        if gains[vertices[position], scenario] < gains[lightest, scenario]:
            lightest = np.int64(vertices[position])
    return int(lightest)


@hot
def _heavier_neighbour(rows: Rows, gains: Floats, scenario: int, leaver: int, twice_blocked: Bitset) -> int:
    """The heaviest neighbour of the leaver that outweighs it and is adjacent to no other member."""
    heaviest, weight = _NO_VERTEX, gains[leaver, scenario]
    for entry in range(rows.starts[leaver], rows.starts[leaver + 1]):
        word = rows.bits[entry] & ~twice_blocked[rows.places[entry]]
        while word:
            neighbour = 64 * np.int64(rows.places[entry]) + lowest_bit(word)
            if gains[neighbour, scenario] > weight:
                heaviest, weight = int(neighbour), gains[neighbour, scenario]
            word &= word - ONE
    return heaviest
