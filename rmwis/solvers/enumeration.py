"""Small graphs: list every maximal independent set and score them all. NumPy only, so nothing waits for Numba.

The cost is the number of maximal sets, at most 3^(n/3) (Moon and Moser, 1965), times the scenarios.
"""

from functools import lru_cache

import numpy as np

from rmwis.model import Budget, Graph, InputError, Instance, LossForm
from rmwis.model.arrays import Bitset, Floats, Mask, read_only, unpacked
from rmwis.solvers.incumbent import Incumbent

NAME = "enumeration"
MOST_VERTICES = 64
MOST_SETS = 60_000
"""Enough for every graph of 30 vertices, which has at most 3^10 maximal sets (Moon and Moser, 1965)."""
_MOST_SCORES = 3_000_000


def maximal_sets(graph: Graph) -> Mask | None:
    """One row a maximal independent set, or None where there are too many."""
    words = _words_of(graph)
    if words is None:
        return None
    return unpacked(words[:, None], graph.size)


def can_enumerate(graph: Graph, scenario_count: int) -> bool:
    words = _words_of(graph)
    return words is not None and len(words) * scenario_count <= _MOST_SCORES


def is_instant(instance: Instance) -> bool:
    """Whether enumeration answers this instance, in milliseconds."""
    return can_enumerate(instance.graph, len(instance.scenarios))


def scored_sets(graph: Graph, weights: Floats) -> tuple[Mask, Floats]:
    """All maximal sets, and their weights (sets × scenarios)."""
    sets = maximal_sets(graph) if can_enumerate(graph, len(weights)) else None
    if sets is None:
        raise InputError(
            f"This instance is too large for enumeration, which takes up to {MOST_VERTICES} vertices and "
            f"{MOST_SETS:,} maximal sets, and fewer with many scenarios. Use the method 'auto'."
        )
    return sets, sets.astype(float) @ weights.T


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0) -> None:
    sets, set_weights = scored_sets(form.graph, form.weights)
    losses = form.aggregate(form.offset - form.scale * set_weights)
    optima = np.flatnonzero(losses <= losses.min() + form.tolerance)
    # Whatever dominated the heaviest optimum would be a heavier optimum, so this one is efficient.
    incumbent.offer(sets[optima[set_weights[optima].sum(axis=1).argmax()]], NAME, wins_ties=True)
    incumbent.declare_optimal(NAME)


def _words_of(graph: Graph) -> Bitset | None:
    return _maximal_words(tuple(graph.bit_matrix()[:, 0].tolist())) if graph.size <= MOST_VERTICES else None


@lru_cache(maxsize=64)
def _maximal_words(neighbours: tuple[int, ...]) -> Bitset | None:
    """Adds one vertex at a time (Tsukiyama and others, 1977). The count never falls, so it can give up early."""
    closed = np.array([word | 1 << vertex for vertex, word in enumerate(neighbours)], np.uint64)
    tables = [_unions(closed[first : first + 8]) for first in range(0, len(closed), 8)]
    sets = np.zeros(1, np.uint64)
    for vertex in range(len(closed)):
        bit, so_far = np.uint64(1 << vertex), np.uint64((2 << vertex) - 1)
        joined = sets & ~closed[vertex] | bit
        dominated = np.zeros_like(joined)
        for byte, table in enumerate(tables[: vertex // 8 + 1]):
            dominated |= table[(joined >> np.uint64(8 * byte)).astype(np.uint8)]
        joined = np.sort(joined[dominated & so_far == so_far])
        sets = np.concatenate([sets[sets & closed[vertex] != 0], joined[np.diff(joined, prepend=np.uint64(0)) != 0]])
        if len(sets) > MOST_SETS:
            return None
    return read_only(sets)


def _unions(words: Bitset) -> Bitset:
    """The union of each subset of these words, indexed by the subset's bits."""
    table = np.zeros(1, np.uint64)
    for word in words:
        table = np.concatenate([table, table | word])
    return table
