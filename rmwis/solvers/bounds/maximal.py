"""All maximal cliques of a graph that has few, as conflicts between sites or bookings have. Their program is tight."""

from weakref import WeakKeyDictionary

import numpy as np

from rmwis.compiling.compiled import ONE, compiled, count_bits, hot, lowest_bit
from rmwis.model import Graph
from rmwis.model.arrays import Bitset, Indices
from rmwis.solvers.bounds.cliques import Cliques, cover_edges

_MOST_CLIQUES_A_VERTEX = 30
"""A graph with more is so far from perfect that its cliques say little."""
_MOST_MEMBERS, _MOST_STEPS, _LARGEST_DEGREE = 8_000_000, 600_000_000, 2_000
"""A built graph can have exponentially many. These keep the listing to about a second."""
_SAMPLED_PATHS, _CLUSTERING = 400, 0.25

_listed: WeakKeyDictionary[Graph, Cliques | None] = WeakKeyDictionary()


def clique_rows(graph: Graph) -> Cliques:
    """Cliques that cover all edges, for bounds and integer programs: the maximal ones if `has_tight_cliques`."""
    cliques = maximal_cliques(graph) if is_clustered(graph) else None
    return cover_edges(graph) if cliques is None else _without_single_vertices(cliques)


def has_tight_cliques(graph: Graph) -> bool:
    """Whether the graph is clustered and has few maximal cliques, so that their linear program is nearly tight."""
    return is_clustered(graph) and maximal_cliques(graph) is not None


def is_clustered(graph: Graph) -> bool:
    """Whether two neighbours of a vertex are joined far more often than two vertices at large, by a fixed sample."""
    (starts, neighbours), degrees, random = graph.adjacency, graph.degrees, np.random.default_rng(0)
    if not len(centres := np.flatnonzero(degrees > 1)):
        return False
    centres = random.choice(centres, _SAMPLED_PATHS)
    first = random.integers(degrees[centres])
    second = (first + random.integers(1, degrees[centres])) % degrees[centres]
    ends = zip(neighbours[starts[centres] + first].tolist(), neighbours[starts[centres] + second].tolist(), strict=True)
    return sum(_are_joined(graph, *pair) for pair in ends) / _SAMPLED_PATHS > graph.density + _CLUSTERING


def _are_joined(graph: Graph, one: int, other: int) -> bool:
    neighbours = graph.neighbours(one)
    return bool(neighbours[min(int(neighbours.searchsorted(other)), len(neighbours) - 1)] == other)


def maximal_cliques(graph: Graph) -> Cliques | None:
    """All maximal cliques, lone vertices included. None where they are too many."""
    if graph not in _listed:
        starts, members = np.zeros(0, np.int32), np.zeros(0, np.int32)
        if graph.degrees.max(initial=0) <= _LARGEST_DEGREE:
            starts, members = _list_cliques(*graph.adjacency, _MOST_CLIQUES_A_VERTEX * graph.size)
        _listed[graph] = Cliques(starts, members) if len(starts) else None
    return _listed[graph]


def _without_single_vertices(cliques: Cliques) -> Cliques:
    sizes = np.diff(cliques.starts)
    starts = np.concatenate([[0], np.cumsum(sizes[sizes > 1])]).astype(np.int32)
    return Cliques(starts, cliques.members[np.repeat(sizes > 1, sizes)])


@compiled
def _list_cliques(starts: Indices, neighbours: Indices, most: int) -> tuple[Indices, Indices]:
    """Bron and Kerbosch's search with Tomita's pivots, around each vertex in turn. Empty arrays if it gives up."""
    size, widest = len(starts) - 1, 0
    for vertex in range(size):
        widest = max(widest, starts[vertex + 1] - starts[vertex])
    all_words = widest // 64 + 1
    # By depth: who can join the clique, who could but has been tried, and who is still to be branched on.
    candidates, tried, pending = (
        np.zeros((widest + 2, all_words), np.uint64),
        np.zeros((widest + 2, all_words), np.uint64),
        np.zeros((widest + 2, all_words), np.uint64),
    )
    adjacent, place_of = np.zeros((widest + 1, all_words), np.uint64), np.full(size, -1, np.int32)
    clique_starts, members = np.zeros(most + 1, np.int32), np.empty(min(most * (widest + 1), _MOST_MEMBERS), np.int32)
    path, count, steps = np.zeros(widest + 2, np.int32), 0, 0
    for first in range(size):
        around = neighbours[starts[first] : starts[first + 1]]
        words = len(around) // 64 + 1
        steps += _enter(starts, neighbours, first, place_of, adjacent, candidates[0], tried[0])
        path[0], depth, is_entering = first, 0, True
        while depth >= 0:
            if is_entering:
                work = _choose_branches(adjacent, candidates[depth], tried[depth], pending[depth], words)
                steps += 4 * work + 20
                if steps > _MOST_STEPS or count == most or clique_starts[count] + depth >= len(members):
                    return clique_starts[:0].copy(), members[:0].copy()
                if not work:
                    for place in range(depth + 1):
                        members[clique_starts[count] + place] = path[place]
                    clique_starts[count + 1] = clique_starts[count] + depth + 1
                    count += 1
            word = 0
            while word < words and not pending[depth, word]:
                word += 1
            is_entering = word < words
            if is_entering:
                place = 64 * word + lowest_bit(pending[depth, word])
                for other in range(words):
                    candidates[depth + 1, other] = candidates[depth, other] & adjacent[place, other]
                    tried[depth + 1, other] = tried[depth, other] & adjacent[place, other]
                bit = ONE << np.uint64(place & 63)
                pending[depth, word] ^= bit
                candidates[depth, word] ^= bit
                tried[depth, word] |= bit
                path[depth + 1] = around[place]
            depth += 1 if is_entering else -1
    return clique_starts[: count + 1].copy(), members[: clique_starts[count]].copy()


@hot
def _enter(
    starts: Indices,
    neighbours: Indices,
    first: int,
    place_of: Indices,
    adjacent: Bitset,
    later: Bitset,
    earlier: Bitset,
) -> int:
    """Numbers this vertex's neighbours from 0, and fills in the bits of their edges. Returns the work."""
    degree, work = starts[first + 1] - starts[first], 0
    for word in range(len(later)):
        later[word] = earlier[word] = 0
    for place in range(degree):
        vertex = neighbours[starts[first] + place]
        place_of[vertex] = place
        later[place >> 6] |= np.uint64(vertex > first) << np.uint64(place & 63)
        earlier[place >> 6] |= np.uint64(vertex < first) << np.uint64(place & 63)
    for place in range(degree):
        vertex = neighbours[starts[first] + place]
        for word in range(degree // 64 + 1):
            adjacent[place, word] = 0
        for slot in range(starts[vertex], starts[vertex + 1]):
            other = place_of[neighbours[slot]]
            if other >= 0:
                adjacent[place, other >> 6] |= ONE << np.uint64(other & 63)
        work += starts[vertex + 1] - starts[vertex]
    for place in range(degree):
        place_of[neighbours[starts[first] + place]] = -1
    return work


@hot
def _choose_branches(adjacent: Bitset, candidates: Bitset, tried: Bitset, pending: Bitset, words: int) -> int:
    """Sets `pending` to the candidates that are no neighbours of the best pivot. Returns the work: 0 at a clique."""
    pivot, most, work = 0, -1, 0
    for word in range(words):
        left = candidates[word] | tried[word]
        while left:
            place, shared = 64 * word + lowest_bit(left), 0
            for other in range(words):
                shared += count_bits(adjacent[place, other] & candidates[other])
            if shared > most:
                pivot, most = place, shared
            left, work = left & (left - ONE), work + words
    for word in range(words):
        pending[word] = candidates[word] & ~adjacent[pivot, word]
    return work
