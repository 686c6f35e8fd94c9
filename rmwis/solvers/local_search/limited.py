"""Annealing under a limit. The walk may overstep the limit, at a price that adapts, and keeps only allowed sets.

The energy is the loss under a mix of scenarios, plus `strictness` × the distance from there to the true loss, plus an
augmented Lagrangian term for each row of the limit. A move drops a vertex, or puts one in, throws its neighbours out,
and adds what that frees.
"""

import math
from typing import NamedTuple

import numpy as np

from rmwis.compiling.compiled import hot, inlined, new_random_state, random_below, random_share
from rmwis.compiling.owa import add_coefficients, ordered_average
from rmwis.model import Budget
from rmwis.model.arrays import Bitset, Floats, Indices, Mask
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.local_search.rounds import NAME

_STAGES = 100
_WARM, _COLD = 0.15, 0.008
"""The first and the last temperature of a round, in members' mean gains."""
_STIFFNESS = 1.0
"""What overstepping the limit by one typical vertex costs, in temperatures. More keeps the walk from changing size."""
_FIRST_RISE = 0.5
"""In members' mean gains: how much a move may lose before it adds what it has freed."""


class _Walk(NamedTuple):
    starts: Indices
    neighbours: Indices
    gains: Floats
    offset: Floats
    owa: Floats
    usage: Floats
    least: Floats
    most: Floats
    random: Bitset
    members: Mask
    mix: Floats
    prices: Floats
    """Of a unit of each row: positive at a ceiling, and negative at a floor."""
    best: Mask
    best_loss: Floats
    # The rest is rebuilt by `_refresh`, or is scratch space.
    net: Floats
    """Each vertex's gain under the mix, less the price of its usage."""
    blocked: Floats
    """The net gain of each vertex's neighbours in the set."""
    blockers: Indices
    losses: Floats
    used: Floats
    stiffness: Floats
    mix_sums: Floats
    price_sums: Floats
    ranking: Indices
    flipped: Indices


class LimitedAnnealer:
    """Rounds from warm to cold, each twice as long as the last. A round is counted in steps, so it is repeatable."""

    def __init__(self, incumbent: Incumbent, seed: int) -> None:
        incumbent.make_maximal()
        form, size, count = incumbent.form, incumbent.form.graph.size, incumbent.form.scenario_count
        assert form.limit
        self._incumbent, self._refresh_steps = incumbent, form.weights.size + 2 * form.graph.edge_count
        self._steps = max(500_000, 2 * _STAGES * self._refresh_steps // 4)
        self._walk = _Walk(
            *form.graph.adjacency,
            gains=form.gains,
            offset=form.offset.copy(),
            owa=form.leading_owa,
            usage=np.array(form.limit.usage),
            least=np.array(form.limit.least),
            most=np.array(form.limit.most),
            random=new_random_state(seed),
            members=incumbent.members.copy(),
            mix=form.even_mix,
            prices=np.zeros(2),
            best=incumbent.members.copy(),
            best_loss=np.full(1, np.inf),
            net=np.zeros(size),
            blocked=np.zeros(size),
            blockers=np.zeros(size, np.int32),
            losses=np.zeros(count),
            used=np.zeros(2),
            stiffness=np.zeros(2),
            mix_sums=np.zeros(count),
            price_sums=np.zeros(2),
            ranking=np.arange(count, dtype=np.int32),
            flipped=np.zeros(2 * size + 2, np.int32),
        )

    @property
    def multipliers(self) -> tuple[Floats, Floats]:
        """The mix of scenarios and the prices of the limit's rows under which good sets are balanced and allowed."""
        return self._walk.mix.copy(), self._walk.prices.copy()

    def search(self, budget: Budget, steps: float = math.inf) -> None:
        """Whole rounds, until they have taken this many steps together."""
        while steps > 0 and not (budget.expired or self._incumbent.proved):
            self._round(budget.share())
            steps, self._steps = steps - self._steps, 2 * self._steps

    def _round(self, budget: Budget) -> None:
        walk, incumbent, seconds = self._walk, self._incumbent, budget.remaining
        stage, done, progress = max(min(self._steps // _STAGES, 4_000_000), self._refresh_steps), 0.0, 0.0
        sway = 1 / math.sqrt(max(int(incumbent.members.sum()), 1))
        while progress < 1 and not (budget.expired or incumbent.proved):
            warmth = _WARM * (_COLD / _WARM) ** progress
            _anneal(walk, warmth, min(0.5, 0.02 + sway), 0.08, stage)
            if walk.best_loss[0] < incumbent.cutoff:
                incumbent.offer(walk.best, NAME)
            done, spent = done + stage / self._steps, budget.elapsed / seconds
            progress = max(done, spent if spent > 0.1 else 0)  # the last round follows the clock, so as to end cold
        incumbent.make_maximal()


@hot
def _anneal(walk: _Walk, warmth: float, strictness: float, drift: float, steps: int) -> None:
    """Tries moves for about this many steps, and then shifts the mix and the prices by `drift` towards their slopes."""
    unit = _refresh(walk, warmth)
    excess, size, looks = _excess(walk, strictness), len(walk.net), 0
    vertex = random_below(walk.random, size)
    while steps > 0:
        vertex, steps = vertex + 1 if vertex + 1 < size else 0, steps - 2
        is_member, leeway = walk.members[vertex], _FIRST_RISE * unit * (walk.blockers[vertex] > 0)
        rise = walk.net[vertex] if is_member else walk.blocked[vertex] - walk.net[vertex]
        if rise - excess - leeway > 8 * warmth * unit:
            continue
        allowed, steps = excess - warmth * unit * math.log(1 - random_share(walk.random)), steps - 6
        if rise > allowed + leeway * random_share(walk.random):
            continue
        flips, rise, work = _move(walk, vertex)
        steps -= work
        if rise < allowed:
            for place in range(flips):
                _count(walk, walk.flipped[place], 1.0 if walk.members[walk.flipped[place]] else -1.0)
            trial, steps = _excess(walk, strictness), steps - (flips + 3) * (2 + len(walk.mix) // 3)
            if rise + trial < allowed:
                excess, looks = trial, looks + 1
                _note_slopes(walk)
                continue
            for place in range(flips):
                _count(walk, walk.flipped[place], -1.0 if walk.members[walk.flipped[place]] else 1.0)
        for place in range(flips):
            _flip(walk, walk.flipped[place])
    _excess(walk, strictness)
    _note_slopes(walk)
    for scenario in range(len(walk.mix)):
        walk.mix[scenario] += drift * (walk.mix_sums[scenario] / (looks + 1) - walk.mix[scenario])
    for row in range(len(walk.prices)):
        change = walk.price_sums[row] / (looks + 1) - walk.prices[row]
        reach = 0.3 * walk.stiffness[row] * _typical_usage(walk, row) / (_STIFFNESS * warmth)
        walk.prices[row] += max(-reach, min(reach, 0.5 * change))


@hot
def _refresh(walk: _Walk, warmth: float) -> float:
    """Rebuilds all that follows from the members, the mix and the prices. Returns a member's mean gain."""
    for scenario in range(len(walk.mix)):
        walk.losses[scenario], walk.mix_sums[scenario] = walk.offset[scenario], 0.0
    total = heaviest = 0.0
    for vertex in range(len(walk.net)):
        gain = 0.0
        for scenario in range(len(walk.mix)):
            gain += walk.mix[scenario] * walk.gains[vertex, scenario]
        total, heaviest = total + gain * walk.members[vertex], max(heaviest, gain)
        walk.net[vertex] = gain - walk.prices[0] * walk.usage[0, vertex] - walk.prices[1] * walk.usage[1, vertex]
        walk.blocked[vertex], walk.blockers[vertex] = 0.0, 0
    walk.used[0] = walk.used[1] = walk.price_sums[0] = walk.price_sums[1] = 0.0
    for vertex in range(len(walk.net)):
        if walk.members[vertex]:
            walk.members[vertex] = False
            _flip(walk, vertex)
            _count(walk, vertex, 1.0)
    unit = total / walk.used[0] if total else heaviest if heaviest else 1.0
    for row in range(2):
        walk.stiffness[row] = _STIFFNESS * warmth * unit / _typical_usage(walk, row) ** 2
    return unit


@hot
def _typical_usage(walk: _Walk, row: int) -> float:
    """A member's mean usage in this row, or without one the mean of all vertices."""
    if walk.used[row] > 0:
        return walk.used[row] / max(walk.used[0], 1.0)
    total = 0.0
    for usage in walk.usage[row]:
        total += usage
    return total / len(walk.net) if total else 1.0


@inlined
def _flip(walk: _Walk, vertex: int) -> None:
    walk.members[vertex] = not walk.members[vertex]
    sign = 1 if walk.members[vertex] else -1
    for slot in range(walk.starts[vertex], walk.starts[vertex + 1]):
        neighbour = np.uint32(walk.neighbours[np.uint32(slot)])
        walk.blocked[neighbour] += sign * walk.net[vertex]
        walk.blockers[neighbour] += sign


@inlined
def _count(walk: _Walk, vertex: int, sign: float) -> None:
    """Adds a vertex to the losses and the usage, or with the sign −1 takes it out of them."""
    for scenario in range(len(walk.mix)):
        walk.losses[scenario] -= sign * walk.gains[vertex, scenario]
    walk.used[0] += sign * walk.usage[0, vertex]
    walk.used[1] += sign * walk.usage[1, vertex]


@inlined
def _move(walk: _Walk, vertex: int) -> tuple[int, float, int]:
    """Flips the vertex and whatever follows. Returns the number of `flipped`, the loss of net gain, and the work."""
    starts, flips = walk.starts, 1
    walk.flipped[0], work = vertex, 10 + 3 * (starts[vertex + 1] - starts[vertex])
    rise = walk.net[vertex] if walk.members[vertex] else walk.blocked[vertex] - walk.net[vertex]
    for slot in range(starts[vertex], starts[vertex + 1] if walk.blockers[vertex] else 0):
        if walk.members[walk.neighbours[slot]]:
            walk.flipped[flips], flips = walk.neighbours[slot], flips + 1
    for place in range(flips):
        _flip(walk, walk.flipped[place])
    for place in range(1, flips):
        leaver = walk.flipped[place]
        while True:
            chosen, work = -1, work + 2 * (starts[leaver + 1] - starts[leaver])
            for slot in range(starts[leaver], starts[leaver + 1]):
                freed = walk.neighbours[slot]
                is_free = walk.blockers[freed] == 0 and not walk.members[freed]
                if is_free and walk.net[freed] > (0.0 if chosen < 0 else walk.net[chosen]):
                    chosen = freed
            if chosen < 0:
                break
            _flip(walk, chosen)
            walk.flipped[flips], flips, rise = chosen, flips + 1, rise - walk.net[chosen]
    return flips, rise, work


@inlined
def _overstep(walk: _Walk, row: int) -> float:
    """How far the row's usage, shifted by its price, lies above the ceiling, or with a minus below the floor."""
    shifted = walk.used[row] + walk.prices[row] / walk.stiffness[row]
    return max(shifted - walk.most[row], 0.0) + (min(shifted - walk.least[row], 0.0) if walk.least[row] > 0 else 0.0)


@hot
def _excess(walk: _Walk, strictness: float) -> float:
    """The energy beyond its linear part, which is 0 or more for a convex loss. It also keeps a new best set."""
    loss = excess = ordered_average(walk.losses, walk.owa, walk.ranking)
    for scenario in range(len(walk.mix)):
        excess -= walk.mix[scenario] * walk.losses[scenario]
    excess, is_allowed = excess * strictness, True
    for row in range(2):
        price, stiffness = walk.prices[row], walk.stiffness[row]
        edge = walk.most[row] if price > 0 else walk.least[row]
        excess += (stiffness * _overstep(walk, row) ** 2 - price**2 / stiffness) / 2 - price * (walk.used[row] - edge)
        is_allowed &= walk.least[row] <= walk.used[row] <= walk.most[row]
    if is_allowed and loss < walk.best_loss[0]:
        walk.best_loss[0] = loss
        for vertex in range(len(walk.best)):
            walk.best[vertex] = walk.members[vertex]
    return excess


@inlined
def _note_slopes(walk: _Walk) -> None:
    add_coefficients(walk.owa, walk.ranking, walk.mix_sums)
    for row in range(2):
        walk.price_sums[row] += walk.stiffness[row] * _overstep(walk, row)
