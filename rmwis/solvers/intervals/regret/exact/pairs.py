"""The pass over pairs, which solves a subproblem on a forest.

The rest of a tree sees a choice of the set within the subtree of v only through whether it holds v, and through a pair:
its loss there against the strongest rival (`free`), and against the strongest that leaves v out (`barred`). Less is
better in both, so each vertex keeps two lists of undominated pairs: for the sets without v, and for all sets.

Lists run by rising `free` and falling `barred`. With lists of k pairs a vertex costs O(k²). A list that grows
too long is thinned: close pairs give way to one that is as good as both, so the result is then only a bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, inlined
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.solvers.trees.rooted import TOP

PAIR = np.dtype([("free", np.float64), ("barred", np.float64), ("first", np.int32), ("second", np.int32)])
"""A sum points to its two terms. A vertex's pair points to a sum over its children, and has −place if it holds it."""
Pairs = NDArray[np.void]
_NOTHING = 0
"""The first pair in store stays (0, 0), the sum over no children."""


class Pass(NamedTuple):
    first_children: Indices
    losses: Floats
    """As a subproblem's, by place."""
    forbidden: Mask
    store: Pairs
    lists: Indices
    """For each place: where in store its list without it starts, where its list for all starts, and where that ends."""
    levels: Floats
    """What was taken off each place's pairs to start them at 0, so that rounding stays as small as nearby weights."""
    scratch: Pairs
    """Three rows, each for twice the longest list."""
    cursor: NDArray[np.int64]
    """The place, its next child, the store's length, and the start and end of the two sums over its children so far."""


@hot
def advance(state: Pass, longest: int, steps: int) -> bool:
    """Goes on from the leaves to the top until the steps or the store run out. Returns whether it thinned a list."""
    place, child, filled, start_out, end_out, start_in, end_in = state.cursor
    store, lists, losses, was_thinned = state.store, state.lists, state.losses, False
    while place >= TOP and steps > 0 and filled + 3 * len(state.scratch[0]) <= len(store):
        if child == state.first_children[place + 1]:
            filled, is_thin = _close(state, place, start_out, end_out, start_in, end_in, filled, longest)
            place -= 1
            child, steps = state.first_children[max(place, TOP)], steps - 1
            start_out, end_out, start_in, end_in = _NOTHING, _NOTHING + 1, _NOTHING, _NOTHING + 1
            was_thinned |= is_thin
            continue
        without, every, end = lists[child, 0], lists[child, 1], lists[child, 2]
        if child == state.first_children[place] and place != TOP:
            start_out, end_out, start_in, end_in = every, end, without, every
        else:
            steps -= (end_out - start_out) * (end - every) + (end_in - start_in) * (every - without)
            reach = losses[0, 1, place] - losses[0, 0, place]
            count, is_thin = _add(state, start_out, end_out, every, end, reach, filled, longest)
            start_out, end_out, filled, was_thinned = filled, filled + count, filled + count, was_thinned | is_thin
            if not state.forbidden[place]:
                reach = losses[1, 1, place] - losses[1, 0, place]
                count, is_thin = _add(state, start_in, end_in, without, every, reach, filled, longest)
                start_in, end_in, filled, was_thinned = filled, filled + count, filled + count, was_thinned | is_thin
        child += 1
    for slot, value in enumerate((place, child, filled, start_out, end_out, start_in, end_in)):
        state.cursor[slot] = value
    return was_thinned


@hot
def _add(
    state: Pass, start: int, end: int, other_start: int, other_end: int, reach: float, filled: int, longest: int
) -> tuple[int, bool]:
    """Stores the undominated sums of two lists. The parent is worth `reach` to the rival, so no more is barred."""
    store, kept, shifted, merged = state.store, state.scratch[0], state.scratch[1], state.scratch[2]
    if end - start > other_end - other_start:
        start, end, other_start, other_end = other_start, other_end, start, end
    least = _spread(store[start]) + _spread(store[other_start])
    width = min(_spread(store[end - 1]) + _spread(store[other_end - 1]), reach) - least
    count, was_thinned = 0, False
    for first in range(start, end):
        length = 0
        for second in range(other_start, other_end):
            free = store[first].free + store[second].free
            barred = max(store[first].barred + store[second].barred, free - reach)
            length = _append(shifted, length, free, barred, first, second)
            if length > longest:
                length, was_thinned = _thin(shifted, length, least, width, longest), True
        count = _merge(kept, count, shifted, length, merged)
        kept, merged = merged, kept
        if count > longest:
            count, was_thinned = _thin(kept, count, least, width, longest), True
    for slot in range(count):
        store[filled + slot] = kept[slot]
    return count, was_thinned


@hot
def _close(
    state: Pass, place: int, start_out: int, end_out: int, start_in: int, end_in: int, filled: int, longest: int
) -> tuple[int, bool]:
    """Stores the place's two lists, from the sums over its children. Returns the store's length, and if it thinned."""
    store, losses, without, holding = state.store, state.losses, state.store[filled:], state.scratch[0]
    count = length = 0
    for slot in range(start_out, end_out):
        barred = store[slot].free + losses[0, 0, place]
        count = _append_rising(without, count, max(barred, store[slot].barred + losses[0, 1, place]), barred, slot, 0)
    for slot in range(start_in, start_in if state.forbidden[place] else end_in):
        barred = store[slot].free + losses[1, 0, place]
        free = max(barred, store[slot].barred + losses[1, 1, place])
        length = _append_rising(holding, length, free, barred, slot, -place)
    _reverse(without, count)
    _reverse(holding, length)
    every = store[filled + count :]
    total = _merge(holding, length, without, count, every)
    is_thinned = total > longest
    if is_thinned:
        total = _thin(every, total, _spread(every[0]), _spread(every[total - 1]) - _spread(every[0]), longest)
    level, end = every[0].free, filled + count + total
    for slot in range(filled, end):
        store[slot].free -= level
        store[slot].barred -= level
    state.levels[place] = level
    state.lists[place, 0], state.lists[place, 1], state.lists[place, 2] = filled, filled + count, end
    return end, is_thinned


@inlined
def _spread(pair: np.record) -> float:
    return pair.free - pair.barred


@inlined
def _put(pair: np.record, free: float, barred: float, first: int, second: int) -> None:
    pair.free, pair.barred, pair.first, pair.second = free, barred, first, second


@inlined
def _append(pairs: Pairs, count: int, free: float, barred: float, first: int, second: int) -> int:
    """Adds a pair to a list whose pairs come by rising `free`, and returns the new length."""
    if count and barred >= pairs[count - 1].barred:
        return count
    count -= count > 0 and free <= pairs[count - 1].free
    _put(pairs[count], free, barred, first, second)
    return count + 1


@inlined
def _append_rising(pairs: Pairs, count: int, free: float, barred: float, first: int, second: int) -> int:
    """Adds a pair to a list whose pairs come by rising `barred`, and returns the new length."""
    if count and free >= pairs[count - 1].free:
        return count
    _put(pairs[count], free, barred, first, second)
    return count + 1


@inlined
def _reverse(pairs: Pairs, count: int) -> None:
    for slot in range(count // 2):
        low, high = pairs[slot], pairs[count - 1 - slot]
        free, barred, first, second = low.free, low.barred, low.first, low.second
        _put(low, high.free, high.barred, high.first, high.second)
        _put(high, free, barred, first, second)


@inlined
def _merge(left: Pairs, left_count: int, right: Pairs, right_count: int, merged: Pairs) -> int:
    count = at_left = at_right = 0
    while at_left < left_count or at_right < right_count:
        if at_right == right_count or (at_left < left_count and left[at_left].free <= right[at_right].free):
            pair, at_left = left[at_left], at_left + 1
        else:
            pair, at_right = right[at_right], at_right + 1
        count = _append(merged, count, pair.free, pair.barred, pair.first, pair.second)
    return count


@hot
def _thin(pairs: Pairs, count: int, least: float, width: float, longest: int) -> int:
    """Keeps one pair in each of `longest` equal ranges of the spread. That errs by at most one range."""
    kept, latest = 0, -1
    for slot in range(count):
        cell = int(min(max((_spread(pairs[slot]) - least) / width, 0.0) * longest, longest - 1)) if width > 0 else 0
        if cell > latest:
            pairs[kept] = pairs[slot]
            kept, latest = kept + 1, cell
        else:
            pairs[kept - 1].barred = pairs[slot].barred
    return kept


@hot
def trace(store: Pairs, is_used: Mask, holds: Mask) -> None:
    """Marks the places that the used pairs hold. A pair points only to earlier ones."""
    for slot in range(len(is_used) - 1, _NOTHING, -1):
        if is_used[slot]:
            is_used[store[slot].first] = True
            if store[slot].second < 0:
                holds[-store[slot].second] = True
            else:
                is_used[store[slot].second] = True
