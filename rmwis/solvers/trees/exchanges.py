"""The search of the core: the cheapest exchanges around a pass's set, combined so that the scenarios even out.

An *exchange* turns one vertex in or out and repairs the set around it as well as the mix allows. Under the mix it
costs that vertex's |preference|. Exchanges that do not touch each other can be made in any combination.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rmwis.compiling.compiled import hot, new_random_state, random_below
from rmwis.compiling.owa import ordered_average
from rmwis.model import Budget
from rmwis.model.arrays import Bitset, Floats, Indices, Mask
from rmwis.solvers.trees.relaxation import NAME, Pass, Relaxation
from rmwis.solvers.trees.rooted import TOP, RootedForest

_CORE_SIZES = (32, 64, 128, 256, 512, 1024)
"""A small core is searched well, and a large one may hold a better set (benchmark `trees`)."""
_MOST_SEEDS = 16 * _CORE_SIZES[-1]
_MOST_VISITS = 2_000
"""An exchange that would look at more vertices than this is left out."""
_SLICE = 4_000_000
"""Losses computed between two looks at the clock."""
_NONE = -1


@dataclass(frozen=True, eq=False)
class Exchanges:
    around: Pass
    exchange_at: Indices
    """For each place, the exchange that turns it, or _NONE. They are numbered cheapest first."""
    changes: Floats
    """Exchanges × scenarios: what each adds to the losses."""

    @classmethod
    def cheapest(cls, relaxation: Relaxation, around: Pass, preference: Floats) -> Exchanges:
        costs, forest = np.abs(preference), relaxation.forest
        count = min(_MOST_SEEDS, len(costs) - 1)
        cheap = np.argpartition(costs, count)[:count]
        seeds = cheap[np.lexsort((cheap, costs[cheap]))].astype(np.int32)
        exchange_at = np.full(len(costs), _NONE, np.int32)
        trail = np.empty((2, _MOST_VISITS + 1), np.int32)
        state = (around.chosen, around.surplus, preference, exchange_at)
        found = _collect(forest.parents, forest.first_children, state, seeds, trail, _CORE_SIZES[-1])
        turned = np.flatnonzero(exchange_at != _NONE)
        changes = np.zeros((found, len(around.mix)))
        np.add.at(changes, exchange_at[turned], relaxation.gains[turned] * (2.0 * around.chosen[turned, None] - 1))
        return cls(around, exchange_at, changes)

    def set_after(self, forest: RootedForest, made: Mask) -> Mask:
        return forest.by_vertex(self.around.chosen ^ np.append(made, False)[self.exchange_at])

    def search(self, relaxation: Relaxation, budget: Budget, effort: int, seed: int) -> None:
        """Tabu search among ever more exchanges, with about `effort` trials for each size of core."""
        owa, random = relaxation.form.leading_owa, new_random_state(seed, effort)
        best, best_loss = np.zeros(len(self.changes), bool), np.full(1, relaxation.form.aggregate(self.around.losses))
        ranking = np.arange(len(self.around.mix), dtype=np.int32)
        for size in sorted({min(size, len(best)) for size in _CORE_SIZES} - {0}):
            made, waits = best.copy(), np.zeros(size, np.int32)
            # An OWA sorts the losses in each trial.
            steps = 1 + min(effort // size // (1 if len(owa) == 1 else 8), 2 ** min(size + 2, 40))
            while steps > 0 and not (budget.expired or relaxation.incumbent.proved):
                turn = min(steps, 1 + _SLICE // (size * len(ranking)))
                losses = self.around.losses + self.changes[made].sum(axis=0)
                scratch = (np.empty_like(losses), ranking, waits, random)
                _tabu_search(self.changes[:size], owa, losses, made, best, best_loss, scratch, turn)
                steps -= turn
                if best_loss[0] < relaxation.incumbent.loss - relaxation.form.tolerance:
                    relaxation.incumbent.offer(self.set_after(relaxation.forest, best), NAME)


_State = tuple[Mask, Floats, Floats, Indices]


@hot
def _collect(
    parents: Indices, first_children: Indices, state: _State, seeds: Indices, trail: Indices, most: int
) -> int:
    exchange_at, found = state[3], 0
    for seed in seeds:
        length = _trace(parents, first_children, state, seed, trail)
        for step in range(length):
            exchange_at[trail[0, step]] = found
        found += length > 0
        if found == most:
            break
    return found


@hot
def _trace(parents: Indices, first_children: Indices, state: _State, seed: int, trail: Indices) -> int:
    """Lists the places that turn with the seed. Returns their number, or 0 if they touch an earlier exchange."""
    chosen, surplus, preference, exchange_at = state
    turning, reached_from = trail[0], trail[1]
    turning[0], reached_from[0] = seed, TOP
    done, length, visits = 0, 1, 0
    while done < length:
        place = turning[done]
        first, end = first_children[place], first_children[place + 1]
        visits += end - first + 1
        if exchange_at[place] != _NONE or visits > _MOST_VISITS:
            return 0
        for slot in range(first, end + 1):
            neighbour = slot if slot < end else parents[place]
            if neighbour == TOP or neighbour == reached_from[done]:
                continue
            if chosen[place]:
                turns = (surplus[neighbour] if slot < end else preference[neighbour] + max(surplus[place], 0.0)) >= 0
            elif exchange_at[neighbour] != _NONE:
                return 0
            else:
                turns = chosen[neighbour]
            if turns:
                turning[length], reached_from[length] = neighbour, place
                length += 1
        done += 1
    return length


@hot
def _tabu_search(
    changes: Floats,
    owa: Floats,
    losses: Floats,
    made: Mask,
    best: Mask,
    best_loss: Floats,
    scratch: tuple[Floats, Indices, Indices, Bitset],
    steps: int,
) -> None:
    """Searches for the best choice of exchanges.

    Each step makes or undoes the exchange that leaves the least loss, and then leaves that one alone a while.
    """
    trial, ranking, waits, random = scratch
    for _ in range(steps):
        pick, least = random_below(random, len(changes)), np.inf
        for exchange in range(len(changes)):
            sign = -1.0 if made[exchange] else 1.0
            for scenario in range(len(losses)):
                trial[scenario] = losses[scenario] + sign * changes[exchange, scenario]
            loss = ordered_average(trial, owa, ranking)
            if loss < least and (waits[exchange] == 0 or loss < best_loss[0]):
                pick, least = exchange, loss
            waits[exchange] = max(waits[exchange] - 1, 0)
        for scenario in range(len(losses)):
            losses[scenario] += -changes[pick, scenario] if made[pick] else changes[pick, scenario]
        made[pick] = not made[pick]
        waits[pick] = 1 + random_below(random, 2 + min(len(changes) // 4, 12))
        if least < best_loss[0]:
            best_loss[0] = least
            for exchange in range(len(changes)):
                best[exchange] = made[exchange]
