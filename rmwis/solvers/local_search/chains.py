"""The local search's inner loop: annealing whose moves are ejection chains.

A chain puts a vertex in and throws its neighbours out, then goes on with the most promising vertex next to those
that left. It is kept as soon as the energy allows, and undone if it never does. The energy is the loss under a mix of
scenarios, which is known for every link at all times, plus `strictness` × the distance from there to the true loss.
"""

import numpy as np

from rmwis.compiling.compiled import hot, inlined, random_below
from rmwis.compiling.owa import add_coefficients, ordered_average
from rmwis.solvers.local_search.walk import DRAWS, Walk, flip, keep_as_best, refresh

_LINKS, _LINKS_WITH_FREE_VERTICES = 12, 100
"""Longer chains find rarer improvements, and make each move dearer (benchmarks `sparse` and `one_scenario`)."""
_FIRST_RISE = 0.8
_DEEPEST_DIP = 1.3
_NOISE = 0.08
"""These three are in members' mean gains. Larger values follow less promising chains, at a cost in speed."""


@hot
def anneal(walk: Walk, warmth: float, strictness: float, drift: float, steps: int) -> None:
    """Sweeps over the vertices for about this many steps, at a temperature of `warmth` × a member's mean gain.

    Then moves the mix by `drift` toward the scenarios that lag.
    """
    unit = refresh(walk)
    loss, excess = _score(walk, walk.losses)
    if loss < walk.best_loss[0]:
        keep_as_best(walk, loss, len(walk.journal) + 1)
    changes, moves, chain = len(walk.journal) + 1, 0, 0
    first = random_below(walk.random, len(walk.rise))
    while steps > 0:
        first = first + 1 if first + 1 < len(walk.rise) else 0
        steps -= 2
        if walk.members[first]:
            continue
        draw = random_below(walk.random, DRAWS)
        allowed = warmth * unit * walk.thresholds[draw] + strictness * excess
        if walk.rise[first] > allowed + _FIRST_RISE * unit * walk.thresholds[(draw + 1) % DRAWS]:
            continue
        chain += 2
        flips, work, loss, trial_excess = follow_chain(walk, first, chain, allowed, strictness, unit, draw + 1)
        steps -= work
        if flips:
            changes = _commit(walk, flips, changes)
            excess, moves = trial_excess, moves + 1
            if loss < walk.best_loss[0]:
                keep_as_best(walk, loss, changes)
                changes = 0
    # The method of multipliers: the mix becomes the mean slope of the energy.
    for scenario in range(len(walk.mix) if moves else 0):
        walk.mix[scenario] += drift * (walk.coefficient_sums[scenario] / moves - walk.mix[scenario])


@inlined
def follow_chain(
    walk: Walk, vertex: int, chain: int, allowed: float, strictness: float, unit: float, draw: int
) -> tuple[int, int, float, float]:
    """Returns the number of vertices flipped (0 if undone), the work, and `_score` of the new set.

    A vertex marked `chain` is listed as a possible next link; one marked `chain + 1` would undo a link.
    """
    rise, flips, listed, work = 0.0, 0, 0, 0
    for link in range(_LINKS_WITH_FREE_VERTICES):
        rise += walk.rise[vertex]
        flips, listed, link_work = _force_in(walk, vertex, chain, flips, listed)
        draw, work = draw + listed, work + link_work + listed
        vertex, listed = _next_link(walk, chain, listed, _NOISE * unit, draw)
        if vertex >= 0 and walk.rise[vertex] < -0.999 * walk.mixed_gains[vertex]:
            continue
        if rise < allowed:
            work += (flips + 3) * (2 + len(walk.mix) // 3)
            loss, excess = _score_flips(walk, flips)
            if rise + strictness * excess < allowed or loss < walk.best_loss[0]:
                return flips, work, loss, excess
        if vertex < 0 or link >= _LINKS or rise + walk.rise[vertex] > allowed + _DEEPEST_DIP * unit:
            break
    for place in range(flips):
        flip(walk, walk.flipped[place])
    return 0, work, 0.0, 0.0


@inlined
def _force_in(walk: Walk, vertex: int, chain: int, flips: int, listed: int) -> tuple[int, int, int]:
    """Returns the new lengths of `flipped` and `listed`, and the work."""
    first_slot, end_slot = walk.starts[vertex], walk.starts[vertex + 1]
    walk.marks[vertex], first_flip, work = chain + 1, flips, 20 + 3 * (end_slot - first_slot)
    for slot in range(first_slot, end_slot):
        neighbour = np.uint32(walk.neighbours[np.uint32(slot)])
        walk.marks[neighbour] = chain + 1
        walk.rise[neighbour] += walk.mixed_gains[vertex]
        walk.flipped[np.uint32(flips)] = neighbour
        flips += walk.members[neighbour]
    for place in range(first_flip, flips):
        leaver = np.uint32(walk.flipped[place])
        walk.members[leaver], gain = False, walk.mixed_gains[leaver]
        work += 10 + 2 * (walk.starts[leaver + 1] - walk.starts[leaver])
        for slot in range(walk.starts[leaver], walk.starts[leaver + 1]):
            freed = np.uint32(walk.neighbours[np.uint32(slot)])
            mark = walk.marks[freed]
            walk.rise[freed] -= gain
            walk.listed[np.uint32(listed)], walk.marks[freed] = freed, max(mark, chain)
            listed += mark < chain
    walk.members[vertex], walk.flipped[flips] = True, vertex
    return flips + 1, listed, work


@inlined
def _next_link(walk: Walk, chain: int, listed: int, noise: float, draw: int) -> tuple[int, int]:
    """The listed vertex with the lowest rise, give or take the noise, or −1; and the list's length once weeded."""
    lowest, chosen, kept = np.inf, -1, 0
    for place in range(listed):
        candidate = np.uint32(walk.listed[place])
        is_open = walk.marks[candidate] == chain
        walk.listed[np.uint32(kept)] = candidate
        kept += is_open
        rise = walk.rise[candidate] - noise * walk.thresholds[np.uint64((draw + place) & (DRAWS - 1))]
        if rise + (0.0 if is_open else np.inf) < lowest:
            lowest, chosen = rise, int(np.int64(candidate))
    return chosen, kept


@inlined
def _score_flips(walk: Walk, flips: int) -> tuple[float, float]:
    for scenario in range(len(walk.mix)):
        walk.trial[scenario] = walk.losses[scenario]
    for place in range(flips):
        vertex = np.uint32(walk.flipped[place])
        sign = -1.0 if walk.members[vertex] else 1.0
        for scenario in range(len(walk.mix)):
            walk.trial[scenario] += sign * walk.gains[vertex, scenario]
    return _score(walk, walk.trial)


@inlined
def _score(walk: Walk, losses: np.ndarray) -> tuple[float, float]:
    """The true loss, and how far it lies above the mixed one."""
    loss = excess = ordered_average(losses, walk.owa, walk.ranking)
    for scenario in range(len(losses)):
        excess -= walk.mix[scenario] * losses[scenario]
    return loss, excess


@inlined
def _commit(walk: Walk, flips: int, changes: int) -> int:
    for place in range(min(flips, len(walk.journal) - changes)):
        walk.journal[changes + place] = walk.flipped[place]
    for scenario in range(len(walk.mix)):
        walk.losses[scenario] = walk.trial[scenario]
    add_coefficients(walk.owa, walk.ranking, walk.coefficient_sums)
    return changes + flips
