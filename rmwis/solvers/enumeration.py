"""Small graphs: list every maximal independent set and score them all. NumPy only, so nothing waits for Numba.

The cost is the number of maximal sets, at most 3^(n/3) (Moon and Moser, 1965), times the scenarios.
"""

from functools import lru_cache

import numpy as np

from rmwis.model import Budget, Graph, InputError, LossForm, Question
from rmwis.model.arrays import Bitset, Floats, Mask, read_only, unpacked
from rmwis.model.limit import COST, COUNT, SetLimit
from rmwis.solvers.incumbent import Incumbent

NAME = "enumeration"
MOST_VERTICES = 64
MOST_SETS = 60_000
"""Enough for every graph of 30 vertices, which has at most 3^10 maximal sets (Moon and Moser, 1965)."""
_MOST_SCORES = 3_000_000
_MOST_SETS_UNDER_A_CEILING = 600_000
"""Independent sets, maximal or not, that are looked through for those that fill a limit: some tens of milliseconds."""


def maximal_sets(graph: Graph, limit: SetLimit | None = None) -> Mask | None:
    """One row for each allowed independent set that no vertex can join within the limit. None if they are too many."""
    words = _words_of(graph, limit)
    if words is None:
        return None
    return unpacked(words[:, None], graph.size)


def can_enumerate(graph: Graph, scenario_count: int, limit: SetLimit | None = None) -> bool:
    words = _words_of(graph, limit)
    return words is not None and len(words) * scenario_count <= _MOST_SCORES


def is_instant(question: Question) -> bool:
    """Whether enumeration answers this question, in milliseconds."""
    return can_enumerate(question.instance.graph, len(question.instance.scenarios), question.set_limit)


def instant_sets(question: Question) -> Mask | None:
    """The `maximal_sets` of an instant question, whatever its pins. None for any other."""
    return maximal_sets(question.instance.graph, question.set_limit) if is_instant(question) else None


def scored_sets(graph: Graph, weights: Floats, limit: SetLimit | None = None) -> tuple[Mask, Floats]:
    """All maximal sets, and their weights (sets × scenarios)."""
    sets = maximal_sets(graph, limit) if can_enumerate(graph, len(weights), limit) else None
    if sets is None:
        raise InputError(
            f"This instance is too large for enumeration, which takes up to {MOST_VERTICES} vertices and "
            f"{MOST_SETS:,} maximal sets, and fewer with many scenarios. Use the method 'auto'."
        )
    return sets, sets.astype(float) @ weights.T


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0) -> None:
    sets, set_weights = scored_sets(form.graph, form.weights, form.limit)
    losses = form.aggregate(form.offset - form.scale * set_weights)
    optima = np.flatnonzero(losses <= losses.min() + form.tolerance)
    # Whatever dominated the heaviest optimum would be a heavier optimum, so this one is efficient.
    incumbent.offer(sets[optima[set_weights[optima].sum(axis=1).argmax()]], NAME, wins_ties=True)
    incumbent.declare_optimal(NAME)


def _words_of(graph: Graph, limit: SetLimit | None) -> Bitset | None:
    if graph.size > MOST_VERTICES:
        return None
    neighbours = tuple(graph.bit_matrix()[:, 0].tolist())
    return _maximal_words(neighbours) if limit is None else _limited_words(neighbours, limit.key)


@lru_cache(maxsize=64)
def _limited_words(neighbours: tuple[int, ...], limit_key: bytes) -> Bitset | None:
    """The allowed sets that no vertex can join within the limit that has this key."""
    limit, words = SetLimit.from_key(limit_key), _maximal_words(neighbours)
    used = None if words is None else limit.usage @ unpacked(words[:, None], len(neighbours)).T
    if words is None or used is None or (used > limit.most[:, None]).any():
        if not limit.has_ceiling or (found := _filling_words(neighbours, limit)) is None:
            return None
        words, used = found
    words = words[(used >= limit.least[:, None]).all(axis=0)]
    return read_only(words) if len(words) <= MOST_SETS else None


def all_sets(graph: Graph, limit: SetLimit | None, most: int) -> Bitset | None:
    """Every independent set under the limit's ceiling, as ascending words. None if there are more than `most`."""
    if graph.size > MOST_VERTICES:
        return None
    limit = limit or SetLimit(np.ones((2, graph.size)), np.zeros(2), np.full(2, np.inf), np.zeros(graph.size, bool))
    found = _words_under_ceiling(_neighbourhoods(tuple(graph.bit_matrix()[:, 0].tolist()))[0], limit, most)
    return None if found is None else found[0]


def _words_under_ceiling(closed: Bitset, limit: SetLimit, most_sets: int) -> tuple[Bitset, Floats] | None:
    """Every independent set under the limit's ceiling, and its usage (rows × sets)."""
    sets, used, most = np.zeros(1, np.uint64), np.zeros((2, 1)), limit.most[:, None]
    for vertex, usage in enumerate(limit.usage.T):
        rows = np.flatnonzero(sets & closed[vertex] == 0)
        more = used[:, rows] + usage[:, None]
        fits = (more <= most).all(axis=0)
        sets = np.concatenate([sets, sets[rows[fits]] | np.uint64(1 << vertex)])
        used = np.hstack([used, more[:, fits]])
        if len(sets) > most_sets:
            return None
    return sets, used


def _filling_words(neighbours: tuple[int, ...], limit: SetLimit) -> tuple[Bitset, Floats] | None:
    """The sets under the limit's ceiling that no vertex can join, and their usage (rows × sets)."""
    closed, tables = _neighbourhoods(neighbours)
    if (found := _words_under_ceiling(closed, limit, _MOST_SETS_UNDER_A_CEILING)) is None:
        return None
    (sets, used), most = found, limit.most[:, None]
    by_cost = np.argsort(limit.usage[COST], kind="stable")
    cheapest = np.cumsum(np.append(np.uint64(0), np.uint64(1) << by_cost.astype(np.uint64)), dtype=np.uint64)
    affordable = cheapest[np.searchsorted(limit.usage[COST, by_cost], most[COST] - used[COST], side="right")]
    is_full = (used[COUNT] >= most[COUNT]) | (affordable & ~_dominated(sets, tables) == 0)
    return sets[is_full], used[:, is_full]


def _neighbourhoods(neighbours: tuple[int, ...]) -> tuple[Bitset, list[Bitset]]:
    """The closed neighbourhood of each vertex, and the tables for `_dominated`."""
    closed = np.array([word | 1 << vertex for vertex, word in enumerate(neighbours)], np.uint64)
    return closed, [_unions(closed[first : first + 8]) for first in range(0, len(closed), 8)]


def _dominated(sets: Bitset, tables: list[Bitset]) -> Bitset:
    """The closed neighbourhood of each set: its vertices together with all their neighbours."""
    dominated = np.zeros_like(sets)
    for byte, table in enumerate(tables):
        dominated |= table[(sets >> np.uint64(8 * byte)).astype(np.uint8)]
    return dominated


@lru_cache(maxsize=64)
def _maximal_words(neighbours: tuple[int, ...]) -> Bitset | None:
    """The maximal sets, one vertex at a time (Tsukiyama and others, 1977). Their count never falls on the way."""
    closed, tables = _neighbourhoods(neighbours)
    sets = np.zeros(1, np.uint64)
    for vertex in range(len(closed)):
        bit, so_far = np.uint64(1 << vertex), np.uint64((2 << vertex) - 1)
        joined = sets & ~closed[vertex] | bit
        joined = np.sort(joined[_dominated(joined, tables[: vertex // 8 + 1]) & so_far == so_far])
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
