"""Tournaments, and how a newcomer enters the population."""

from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import count_bits, hot, random_below
from rmwis.evolution.bitsets import copy
from rmwis.model.arrays import Bitset, Floats, Indices

SIMILARITY = 0.01
"""Two chromosomes are similar if their values differ by less than this share of the best value."""
_COMPARED = 15
"""Diversity compares each member with this many others, which covers every pair of 30 members."""


class Population(NamedTuple):
    members: Bitset
    """One chromosome a row."""
    losses: Floats
    entrants: Indices
    """Room for one tournament."""


@hot
def tournament(losses: Floats, entrants: Indices, random: Bitset) -> tuple[int, int]:
    """The best and the worst of as many different members, drawn at random, as `entrants` has room for."""
    one, other = random_below(random, len(losses)), random_below(random, len(losses) - 1)
    other += other >= one
    winner = one if losses[np.uint64(one)] <= losses[np.uint64(other)] else other
    loser = one + other - winner
    if len(entrants) == 2:
        return winner, loser
    entrants[0], entrants[1] = min(one, other), max(one, other)
    for drawn in range(2, len(entrants)):
        # The draw counts only the members that are left, so it steps over the entrants, which are kept in order.
        entrant, place = random_below(random, len(losses) - drawn), drawn
        while place and entrants[place - 1] - (place - 1) > entrant:
            entrants[place] = entrants[place - 1]
            place -= 1
        entrant += place
        entrants[place] = entrant
        if losses[entrant] < losses[winner]:
            winner = entrant
        elif losses[entrant] > losses[loser]:
            loser = entrant
    return winner, loser


@hot
def insert(population: Population, best_loss: float, newcomer: Bitset, loss: float, random: Bitset) -> bool:
    """Returns whether the newcomer took the place of a worse member.

    It competes with the nearest similar member. Without one it replaces a tournament's loser, who is never the only
    best member.
    """
    losses = population.losses
    rival, distance = 0, np.inf
    for member in range(len(losses)):
        if abs(losses[member] - loss) < distance:
            rival, distance = member, abs(losses[member] - loss)
    if distance >= SIMILARITY * abs(best_loss):
        _, rival = tournament(losses, population.entrants, random)
    elif loss >= losses[rival]:
        return False
    is_better = loss < losses[rival]
    copy(newcomer, population.members[rival])
    losses[rival] = loss
    return bool(is_better)


@hot
def diversity(members: Bitset) -> float:
    """The mean Jaccard distance of two members: 0 if all are the same, 1 if no two share a vertex."""
    size, total, pairs = len(members), 0.0, 0
    for step in range(1, min(_COMPARED, size // 2) + 1):
        for one in range(step if 2 * step == size else size):
            other = (one + step) % size
            differing = either = 0
            for place in range(members.shape[1]):
                differing += count_bits(members[one, place] ^ members[other, place])
                either += count_bits(members[one, place] | members[other, place])
            total += differing / max(either, 1)
            pairs += 1
    return total / max(pairs, 1)
