"""A problem as the compiled operators see it, and their scratch space. A chromosome is a bitset."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from rmwis.model import Graph, LossForm
from rmwis.model.arrays import Bitset, Floats, Indices, packed

BY_WEIGHT, BY_CONTRIBUTION = 0, 1


class Rows(NamedTuple):
    """The adjacency matrix without its empty words: as fast as a bit matrix when dense, as small as lists when sparse.

    For each i from starts[v] to starts[v + 1], bits[i] is word number places[i] of the neighbours of v.
    """

    starts: np.ndarray
    places: np.ndarray
    bits: Bitset


class Scoring(NamedTuple):
    gains: Floats
    """Vertices × scenarios: the weights, each scenario times its positive scale."""
    offset: Floats
    owa: Floats
    """Without its trailing zeros."""
    is_maximised: bool


class Landscape(NamedTuple):
    rows: Rows
    scoring: Scoring
    all_vertices: Bitset
    totals: Floats
    contributions: Floats
    orders: Indices
    """The vertices BY_WEIGHT and BY_CONTRIBUTION, descending, ties to the lower index."""
    ranks: Indices
    """Each vertex's place in those orders."""


class Workspace(NamedTuple):
    """Operators allocate nothing. Any of them may overwrite any of this."""

    blocked: Bitset
    spare: Bitset
    vertices: Indices
    other_vertices: Indices
    taken: Indices
    """What the last alternating crossover took, in order."""
    keys: Floats
    losses: Floats
    ranking: Indices
    """For `ordered_average` alone."""


def descending(keys: Floats) -> Indices:
    return np.argsort(-keys, axis=-1, kind="stable").astype(np.int32)


_rows: WeakKeyDictionary[Graph, Rows] = WeakKeyDictionary()


def rows_of(graph: Graph) -> Rows:
    """Kept as long as the graph lives: an experiment runs hundreds of times on it."""
    if graph not in _rows:
        _rows[graph] = _packed_rows(graph)
    return _rows[graph]


def _packed_rows(graph: Graph) -> Rows:
    starts, neighbours = graph.adjacency
    places = neighbours >> 6
    opens_word = np.diff(places, prepend=-1) != 0
    opens_word[starts[:-1][graph.degrees > 0]] = True
    firsts = np.flatnonzero(opens_word)
    bits = np.bitwise_or.reduceat(np.uint64(1) << (neighbours & 63).astype(np.uint64), firsts)
    return Rows(np.searchsorted(firsts, starts).astype(np.uint32), places[firsts].astype(np.uint32), bits)


def landscape_of(form: LossForm) -> Landscape:
    totals = form.weights.sum(axis=0)
    contributions = totals / (form.graph.degrees + 1)
    orders = descending(np.stack([totals, contributions]))
    ranks = np.empty_like(orders)
    np.put_along_axis(ranks, orders, np.arange(len(totals), dtype=np.int32), axis=1)
    # Copies, because a read-only array is another type to Numba and would be compiled for again.
    gains, offset = np.array(form.gains, float, order="C"), np.array(form.offset, float)
    scoring = Scoring(gains, offset, form.leading_owa, bool(form.is_negated))
    all_vertices = packed(np.ones(len(totals), bool))
    return Landscape(rows_of(form.graph), scoring, all_vertices, totals, contributions, orders, ranks)


def workspace_for(landscape: Landscape) -> Workspace:
    vertex_count, scenario_count = landscape.scoring.gains.shape
    length = max(vertex_count, scenario_count)
    blocked, spare = np.zeros((2, len(landscape.all_vertices)), np.uint64)
    vertices, other_vertices, taken = np.zeros((3, length), np.int32)
    losses, ranking = np.zeros(scenario_count), np.arange(scenario_count, dtype=np.int32)
    return Workspace(blocked, spare, vertices, other_vertices, taken, np.zeros(length), losses, ranking)
