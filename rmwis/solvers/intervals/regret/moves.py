"""The inner loop of the search for a better set: annealing in which a rival tries to refute each move.

A move is an ejection chain. It must first pass a pool of earlier rivals, which costs little. Then the present rival
adapts to it by chains of its own near the changed vertices, so a move costs the same in a graph of any size. The rival
can miss its best answer, so the loss here may be too low, and the caller judges the result exactly.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, inlined, random_below
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.solvers.local_search.chains import follow_chain
from rmwis.solvers.local_search.walk import DRAWS, Walk, flip, refresh

_BOLDNESS = 0.3
"""How much a move may lose against the mix of rivals that guides it, in units of a member's mean gain."""
_RIVAL_WARMTH = (0.0, 0.0, 0.25, 0.15, 0.1, 0.0)
"""Of each of the rival's sweeps. More sweeps let fewer bad moves through, and make the good ones dearer."""


class Match(NamedTuple):
    rival_weights: Floats
    """Vertices × 2: what a vertex is worth to the rival, outside and inside the set."""
    own_weights: Floats
    """Vertices × 2: what it is worth to the set, outside and inside the rival."""
    pool: Mask
    """Vertices × rivals."""
    pool_losses: Floats
    """Rows for the set as it is, and after the move."""
    loss: Floats
    """Against the present rival."""
    # The rest is scratch space.
    nearby: Indices
    is_nearby: Mask
    journal: Indices
    chain: NDArray[np.int64]


@hot
def play(match: Match, own: Walk, rival: Walk, warmth: float, steps: int) -> None:
    """Anneals the set against its rival for about this many steps, at a temperature of `warmth` × a member's mean
    gain.
    """
    own_unit, unit = refresh(own), refresh(rival)
    own.losses[0] = rival.losses[0] = 0.0
    while steps > 0:
        vertex, draw = random_below(own.random, len(own.rise)), random_below(own.random, DRAWS)
        steps -= 5
        boldness = _BOLDNESS * own_unit * own.thresholds[draw]
        if own.members[vertex] or own.rise[vertex] > boldness + own_unit * own.thresholds[(draw + 1) % DRAWS]:
            continue
        flips, work, _ = _chain(match, own, vertex, boldness, own_unit)
        steps -= work + flips * len(match.pool[0]) // 4
        ceiling = match.loss[0] + warmth * unit * own.thresholds[(draw + 2) % DRAWS]
        if flips and _passes_pool(match, own, flips, ceiling):
            is_refuted, work = _refute(match, own, rival, flips, ceiling, unit)
            steps -= work
            if not is_refuted:
                continue
        for place in range(flips):
            flip(own, own.flipped[place])


@hot
def _chain(match: Match, walk: Walk, vertex: int, allowed: float, unit: float) -> tuple[int, int, float]:
    """The number of vertices flipped (0 if the chain was undone), the work, and the weight that the walk gained."""
    match.chain[0] += 2
    draw = random_below(walk.random, DRAWS)
    flips, work, rise, _ = follow_chain(walk, vertex, match.chain[0], allowed, 0.0, unit, draw)
    return flips, work, -rise


@hot
def _passes_pool(match: Match, own: Walk, flips: int, ceiling: float) -> bool:
    before, after = match.pool_losses[0], match.pool_losses[1]
    for slot in range(len(after)):
        after[slot] = before[slot]
    for vertex in own.flipped[:flips]:
        sign, holders = -1.0 if own.members[vertex] else 1.0, match.pool[vertex]
        alone, shared = sign * match.own_weights[vertex, 0], sign * match.own_weights[vertex, 1]
        for slot in range(len(after)):
            after[slot] += shared if holders[slot] else alone
    stronger = 0
    for slot in range(len(after)):
        stronger += after[slot] > ceiling
    return stronger == 0


@hot
def _refute(match: Match, own: Walk, rival: Walk, flips: int, ceiling: float, unit: float) -> tuple[bool, int]:
    """Whether the rival lifts the moved set's loss above the ceiling, and the work. It stays as suits the outcome."""
    loss = match.loss[0] + _effect(match, own, rival, flips)
    _reweigh(match, own, rival, flips, False)
    changes, work, strongest = 0, 0, np.argmax(match.pool_losses[1])
    known = match.pool_losses[1, strongest]
    if known > loss + 1e-9 * unit:
        loss, work = known, len(rival.rise)
        for vertex in range(len(rival.rise)):
            if rival.members[vertex] != match.pool[vertex, strongest]:
                flip(rival, vertex)
                match.journal[changes], changes = vertex, changes + 1
    loss, changes, more_work = _adapt(match, rival, _gather(match, own, flips), loss, changes, ceiling, unit)
    work += more_work
    is_refuted, before = loss > ceiling, loss - _effect(match, own, rival, flips)
    if not is_refuted:
        for slot in range(len(match.pool[0])):
            match.pool_losses[0, slot] = match.pool_losses[1, slot]
    # A rival that was quicker to find than to copy is not worth a place.
    if loss > known + 1e-9 * unit and 4 * work > len(rival.rise):
        slot = int(np.argmin(match.pool_losses[0]))
        match.pool_losses[0, slot] = before if is_refuted else loss
        for vertex in range(len(rival.rise)):
            match.pool[vertex, slot] = rival.members[vertex]
    if is_refuted:
        _reweigh(match, own, rival, flips, True)
        _undo(match, rival, changes if before <= match.loss[0] else 0, 0)
    match.loss[0] = max(match.loss[0], before) if is_refuted else loss
    return is_refuted, work


@hot
def _adapt(
    match: Match, rival: Walk, nearby: int, loss: float, changes: int, ceiling: float, unit: float
) -> tuple[float, int, int]:
    """Sweeps the nearby vertices until the loss passes the ceiling. Returns the loss, journal's length and work."""
    highest, changes_then, work = loss, changes, 4 * nearby
    for warmth in _RIVAL_WARMTH:
        for vertex in match.nearby[:nearby]:
            if highest > ceiling or changes + len(rival.flipped) > len(match.journal):
                break
            draw = random_below(rival.random, DRAWS)
            allowed, work = (warmth * rival.thresholds[draw] - 1e-9) * unit, work + 2
            if rival.members[vertex] or rival.rise[vertex] > allowed + unit * rival.thresholds[(draw + 1) % DRAWS]:
                continue
            flips, chain_work, gain = _chain(match, rival, vertex, allowed, unit)
            for place in range(flips):
                match.journal[changes + place] = rival.flipped[place]
            loss, changes, work = loss + gain, changes + flips, work + chain_work
            if loss > highest:
                highest, changes_then = loss, changes
    _undo(match, rival, changes, changes_then)
    return highest, changes_then, work


@inlined
def _undo(match: Match, rival: Walk, changes: int, kept: int) -> None:
    for place in range(kept, changes):
        flip(rival, match.journal[place])


@inlined
def _effect(match: Match, own: Walk, rival: Walk, flips: int) -> float:
    """What the move adds to the loss against the rival as it is."""
    effect = 0.0
    for vertex in own.flipped[:flips]:
        weight = match.own_weights[vertex, int(rival.members[vertex])]
        effect += -weight if own.members[vertex] else weight
    return effect


@hot
def _reweigh(match: Match, own: Walk, rival: Walk, flips: int, backwards: bool) -> None:
    for vertex in own.flipped[:flips]:
        weight = match.rival_weights[vertex, int(own.members[vertex] != backwards)]
        change = weight - rival.mixed_gains[vertex]
        rival.gains[vertex, 0] = rival.mixed_gains[vertex] = weight
        rival.rise[vertex] -= change
        if rival.members[vertex]:
            for slot in range(rival.starts[vertex], rival.starts[vertex + 1]):
                rival.rise[rival.neighbours[slot]] += change


@hot
def _gather(match: Match, own: Walk, flips: int) -> int:
    """Lists the vertices nearest to the move, nearest first."""
    count = min(flips, len(match.nearby))
    for place in range(count):
        match.nearby[place], match.is_nearby[own.flipped[place]] = own.flipped[place], True
    place = 0
    while place < count < len(match.nearby):
        for slot in range(own.starts[match.nearby[place]], own.starts[match.nearby[place] + 1]):
            vertex = own.neighbours[slot]
            if count < len(match.nearby) and not match.is_nearby[vertex]:
                match.nearby[count], match.is_nearby[vertex], count = vertex, True, count + 1
        place += 1
    for vertex in match.nearby[:count]:
        match.is_nearby[vertex] = False
    return count
