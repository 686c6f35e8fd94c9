"""Whether a graph is bipartite or chordal, and so known to be perfect, and the maximal cliques of such a graph."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from rmwis.compiling.compiled import compiled
from rmwis.model import Graph
from rmwis.model.arrays import Indices
from rmwis.solvers.bounds.cliques import Cliques


def cliques_if_perfect(graph: Graph) -> Cliques | None:
    """The maximal cliques, in linear time. None for a graph that is neither bipartite nor chordal."""
    if _is_bipartite(graph):
        alone = np.flatnonzero(graph.degrees == 0)
        sizes = np.repeat([2, 1], [graph.edge_count, len(alone)])
        return _cliques(sizes, np.concatenate([graph.edges.ravel(), alone]))
    if (order := order_if_chordal(graph)) is None:
        return None
    # A vertex with its earlier neighbours is a maximal clique, unless the next vertex extends it.
    earlier, later = np.concatenate([graph.subgraph(order).edges, np.tile(np.arange(graph.size)[:, None], 2)]).T
    sizes, by_clique = np.bincount(later), np.argsort(later, kind="stable")
    is_maximal = np.append(sizes[1:] <= sizes[:-1], True)
    return _cliques(sizes[is_maximal], order[earlier[by_clique[is_maximal[later[by_clique]]]]])


def order_if_chordal(graph: Graph) -> Indices | None:
    """An order in which each vertex's earlier neighbours are a clique. Just the chordal graphs have one."""
    order = np.argsort(_search_by_cardinality(*graph.adjacency)).astype(np.int32)
    earlier, later = graph.subgraph(order).edges.T.astype(np.int64)
    # It suffices that the last of them is joined to the others.
    last = np.full(graph.size, -1)
    np.maximum.at(last, later, earlier)
    wanted = (earlier * graph.size + last[later])[earlier != last[later]]
    return order if np.isin(wanted, earlier * graph.size + later).all() else None


def _cliques(sizes: np.ndarray, members: np.ndarray) -> Cliques:
    return Cliques(np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32), members.astype(np.int32))


def _is_bipartite(graph: Graph) -> bool:
    """Two copies of the vertices, with each edge crossing over. Only an odd cycle joins a vertex to its copy."""
    tails, heads = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    crossed = coo_array((np.ones(len(tails), bool), (tails, heads + graph.size)), shape=(2 * graph.size,) * 2)
    labels = connected_components(crossed, directed=False)[1]
    return bool((labels[: graph.size] != labels[graph.size :]).all())


@compiled
def _search_by_cardinality(starts: Indices, neighbours: Indices) -> Indices:
    """Each vertex's rank, where the next is one with the most ranked neighbours (Tarjan and Yannakakis, 1984).

    There is a stack for each count. A vertex is pushed again when its count rises, and skipped once it has a rank.
    """
    size = len(starts) - 1
    ranks, counts, tops = np.full(size, -1, np.int32), np.zeros(size, np.int32), np.full(size + 1, -1, np.int32)
    vertex_of = np.arange(size + len(neighbours) // 2, dtype=np.int32)
    below, pushed, highest, rank = np.arange(-1, len(vertex_of) - 1, dtype=np.int32), size, 0, 0
    tops[0] = size - 1
    while rank < size:
        while tops[highest] < 0:
            highest -= 1
        vertex, tops[highest] = vertex_of[tops[highest]], below[tops[highest]]
        if ranks[vertex] >= 0:
            continue
        ranks[vertex], rank = rank, rank + 1
        for neighbour in neighbours[starts[vertex] : starts[vertex + 1]]:
            if ranks[neighbour] < 0:
                count = counts[neighbour] = counts[neighbour] + 1
                vertex_of[pushed], below[pushed] = neighbour, tops[count]
                tops[count], pushed, highest = pushed, pushed + 1, max(highest, count)
    return ranks
