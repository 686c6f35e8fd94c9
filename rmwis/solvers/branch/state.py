"""What the compiled search reads, and what it writes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.model import LossForm
from rmwis.model.arrays import Bitset, Floats, Indices, packed

WORD = 64
DEPTH, NARROW_FROM, IS_ENTERING, BEST_SIZE = range(4)
"""The places of `Worker.counters`."""


class Problem(NamedTuple):
    """A loss form with its vertices renumbered in branching order."""

    adjacent: Bitset
    gains: Floats
    owa: Floats
    """`LossForm.leading_owa`."""
    is_convex: bool
    per_gain: Floats
    """1 / the mean gain of a vertex, in each scenario."""
    fixed_point_scale: float
    """Mixed gains times this are whole numbers, to the precision of a float."""
    margin: float
    """An improvement lowers the loss by more than this."""

    @classmethod
    def of(cls, form: LossForm, order: Indices) -> "Problem":
        gains = form.gains[order]
        largest = max(float(gains.sum(axis=0).max()), float(np.abs(form.offset).max()), 1e-280)
        per_gain = 1 / np.maximum(gains.mean(axis=0), 1e-9 * largest)
        adjacent, owa = form.graph.subgraph(order).bit_matrix(), form.leading_owa
        return cls(adjacent, gains, owa, form.is_convex, per_gain, 2.0**58 / largest, form.margin)


class Worker(NamedTuple):
    """One depth-first search that can pause, and hand half of its open branches to another worker.

    From depth `NARROW_FROM` on, the candidates fit one word: they are renumbered from 0, and `narrow_adjacent`
    stands in for the whole matrix.
    """

    counters: NDArray[np.int64]
    cutoff: Floats
    candidates: Bitset
    """By depth, as are the next three."""
    pending: Bitset
    """The candidates that this worker has still to branch on."""
    branches: Bitset
    losses: Floats
    path: Indices
    narrow_adjacent: Bitset
    narrow_vertices: Indices
    best: Indices
    # The rest is scratch space.
    mix: Floats
    scratch: Floats
    ranking: Indices
    unpaid: NDArray[np.int64]
    clique: Indices
    fitting: Bitset

    @classmethod
    def idle(cls, problem: Problem) -> "Worker":
        (size, scenarios), words = problem.gains.shape, problem.adjacent.shape[1]
        # Small arrays get room to spare, so that two workers never write to one cache line.
        return cls(
            np.array([-1, size + 2, 0, -1] + [0] * 16),
            np.zeros(16),
            np.zeros((size + 2, words), np.uint64),
            np.zeros((size + 2, words), np.uint64),
            np.zeros((size + 2, words), np.uint64),
            np.zeros((size + 2, scenarios)),
            np.zeros(size + 16, np.int32),
            np.zeros(WORD, np.uint64),
            np.zeros(WORD, np.int32),
            np.zeros(size + 16, np.int32),
            np.zeros(scenarios + 16)[:scenarios],
            np.zeros(scenarios + 16)[:scenarios],
            np.arange(scenarios + 32, dtype=np.int32)[:scenarios],
            np.zeros(size + WORD, np.int64),
            np.zeros(size + WORD, np.int32),
            np.zeros(words + 16, np.uint64)[:words],
        )

    def start(self, offset: Floats) -> None:
        """Puts the search at the root: the empty set, with every vertex a candidate."""
        size = len(self.losses) - 2
        self.candidates[0] = packed(np.ones(size, bool))
        self.losses[0] = offset
        self.counters[[DEPTH, NARROW_FROM, IS_ENTERING]] = 0, size + 2, 1
