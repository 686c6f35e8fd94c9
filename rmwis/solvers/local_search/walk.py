"""The state of one annealing run, and the steps that keep it consistent."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, inlined, new_random_state
from rmwis.model import LossForm
from rmwis.model.arrays import Bitset, Floats, Indices, Mask

DRAWS = 4096
_THRESHOLDS = np.random.default_rng(0).permutation(-np.log((np.arange(DRAWS) + 0.5) / DRAWS))
"""Metropolis accepts a rise below temperature × −log(u). A table of those spares a logarithm a move."""


class Walk(NamedTuple):
    starts: Indices
    neighbours: Indices
    gains: Floats
    offset: Floats
    owa: Floats
    """`LossForm.leading_owa`."""
    thresholds: Floats
    random: Bitset
    members: Mask
    mix: Floats
    """Always an average of permutations of the OWA coefficients."""
    best: Mask
    best_loss: Floats
    # The rest is rebuilt by `refresh`, or is scratch space.
    mixed_gains: Floats
    rise: Floats
    """By how much putting each vertex in would raise the mixed loss."""
    losses: Floats
    trial: Floats
    coefficient_sums: Floats
    """The sum, over moves, of the coefficient that each scenario had."""
    ranking: Indices
    journal: Indices
    """The vertices that changed since `best`, so that a new best costs no copy of the whole set."""
    flipped: Indices
    listed: Indices
    marks: NDArray[np.int64]

    @classmethod
    def of(cls, form: LossForm, seed: int, stream: int) -> "Walk":
        size, count = form.graph.size, form.scenario_count
        # Small arrays get room to spare, so that two walks never write to one cache line.
        return cls(
            *form.graph.adjacency,
            form.gains,
            form.offset.copy(),
            form.leading_owa,
            _THRESHOLDS,
            np.tile(new_random_state(seed, stream), 16),
            np.zeros(size, bool),
            np.append(form.even_mix, np.zeros(16))[:count],
            np.zeros(size, bool),
            np.full(16, np.inf),
            np.zeros(size),
            np.zeros(size),
            np.zeros(count + 16)[:count],
            np.zeros(count + 16)[:count],
            np.zeros(count + 16)[:count],
            np.arange(count + 32, dtype=np.int32)[:count],
            np.zeros(size // 8 + 1, np.int32),
            np.zeros(size + 1, np.int32),
            np.zeros(size + 1, np.int32),
            np.zeros(size, np.int64),
        )


@hot
def refresh(walk: Walk) -> float:
    """Rebuilds all that follows from the members and the mix. Returns a member's mean gain."""
    for scenario in range(len(walk.mix)):
        walk.losses[scenario], walk.coefficient_sums[scenario] = walk.offset[scenario], 0.0
    for vertex in range(len(walk.rise)):
        gain = 0.0
        for scenario in range(len(walk.mix)):
            gain += walk.mix[scenario] * walk.gains[vertex, scenario]
        walk.mixed_gains[vertex], walk.rise[vertex], walk.marks[vertex] = gain, -gain, 0
    total, count = 0.0, 0
    for vertex in range(len(walk.rise)):
        if walk.members[vertex]:
            walk.members[vertex] = False
            flip(walk, vertex)
            total, count = total + walk.mixed_gains[vertex], count + 1
            for scenario in range(len(walk.mix)):
                walk.losses[scenario] -= walk.gains[vertex, scenario]
    return total / max(count, 1)


@inlined
def flip(walk: Walk, vertex: int) -> None:
    walk.members[vertex] = not walk.members[vertex]
    change = walk.mixed_gains[vertex] if walk.members[vertex] else -walk.mixed_gains[vertex]
    for slot in range(walk.starts[vertex], walk.starts[vertex + 1]):
        walk.rise[np.uint32(walk.neighbours[np.uint32(slot)])] += change


@hot
def keep_as_best(walk: Walk, loss: float, changes: int) -> None:
    walk.best_loss[0] = loss
    if changes <= len(walk.journal):
        for vertex in walk.journal[:changes]:
            walk.best[vertex] = walk.members[vertex]
    else:
        for vertex in range(len(walk.best)):
            walk.best[vertex] = walk.members[vertex]
