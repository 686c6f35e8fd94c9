"""Where to draw the vertices of an instance that brings no positions."""

from functools import lru_cache

import numpy as np

from rmwis.model import Graph, Instance
from rmwis.model.arrays import Floats, read_only

EDGE_LENGTH = 100.0
MOST_DRAWN_VERTICES = 2_000
MOST_DRAWN_EDGES = 10_000
_MOST_FOR_SPRINGS = 150
_PIVOTS = 30
_NUDGES = 40
_MOST_EDGES_KEPT_CLEAR = 100
_LEAST_SPACING = 0.9


def is_drawable(graph: Graph) -> bool:
    return graph.size <= MOST_DRAWN_VERTICES and graph.edge_count <= MOST_DRAWN_EDGES


def positions_of(instance: Instance) -> Floats:
    return automatic_layout(instance.graph) if instance.positions is None else instance.positions


@lru_cache(maxsize=32)
def automatic_layout(graph: Graph) -> Floats:
    """Positions for a graph: each component on its own, the largest first, in rows. They never vary."""
    positions = np.zeros((graph.size, 2))
    if not graph.size:
        return positions
    groups = [np.flatnonzero(graph.components == number) for number in range(graph.components.max() + 1)]
    groups.sort(key=len, reverse=True)
    drawings = [_connected_layout(graph.subgraph(group)) for group in groups]
    boxes = [np.ptp(drawing, axis=0) + 1.3 for drawing in drawings]
    row_width = 1.1 * np.sqrt(sum(box.prod() for box in boxes))
    left = top = bottom = 0.0
    for group, drawing, (width, height) in zip(groups, drawings, boxes, strict=True):
        if left and left + width > row_width:
            left, top = 0.0, bottom
        positions[group] = drawing - drawing.min(axis=0) + (left, top)
        left, bottom = left + width, max(bottom, top + height)
    return read_only(np.round(EDGE_LENGTH * positions, 1))


def _connected_layout(graph: Graph) -> Floats:
    if graph.edge_count == graph.size - 1:
        return _tree_layout(graph)
    positions = _spring_layout(graph) if graph.size <= _MOST_FOR_SPRINGS else _pivot_layout(graph)
    positions = positions * np.sqrt(1.3 * graph.size) / np.ptp(positions, axis=0).max()
    return _uncrowded(graph, positions) if graph.size <= _MOST_FOR_SPRINGS else positions


def _tree_layout(tree: Graph) -> Floats:
    """Vertex 0 on top, the leaves side by side, and each parent above the middle of its children."""
    positions = np.zeros((tree.size, 2))
    children: dict[int, list[int]] = {}
    waiting, leaves = [0], 0
    while waiting:
        vertex = waiting.pop()
        children[vertex] = [other for other in tree.neighbours(vertex).tolist() if other not in children]
        positions[children[vertex], 1] = positions[vertex, 1] + 1
        waiting.extend(reversed(children[vertex]))
        if not children[vertex]:
            positions[vertex, 0], leaves = leaves, leaves + 1
    for vertex, below in reversed(children.items()):
        if below:
            positions[vertex, 0] = positions[below, 0].mean()
    positions[:, 1] *= max(1.0, 0.5 * leaves / max(positions[:, 1].max(), 1))
    return positions


def _spring_layout(graph: Graph) -> Floats:
    import networkx as nx

    network = nx.empty_graph(graph.size)
    network.add_edges_from(graph.edges.tolist())
    # From NetworkX's own start, a circle, a grid comes out twisted.
    placed = nx.kamada_kawai_layout(network, pos=dict(enumerate(_pivot_layout(graph))))
    return np.array([placed[vertex] for vertex in range(graph.size)])


def _uncrowded(graph: Graph, positions: Floats) -> Floats:
    """Springs let vertices overlap, and lie on edges that are not theirs. This nudges them clear of both."""
    is_sparse = graph.edge_count <= min(2.5 * graph.size, _MOST_EDGES_KEPT_CLEAR)
    for step in np.linspace(0.5, 0.1, _NUDGES):
        away = positions[:, None] - positions
        nudge = _push(away, _LEAST_SPACING).sum(axis=1)
        if is_sparse:
            starts, ends = positions[graph.edges.T]
            spans, offsets = ends - starts, positions[:, None] - starts
            along = (offsets * spans).sum(axis=2) / np.maximum((spans**2).sum(axis=1), 1e-9)
            pushes = _push(offsets - along.clip(0, 1)[..., None] * spans, _LEAST_SPACING / 2)
            nudge += pushes.sum(axis=1)
            np.subtract.at(nudge, graph.edges.T, pushes.sum(axis=0) / 2)
        positions = positions + step * nudge
    return positions


def _push(away: Floats, reach: float) -> Floats:
    """Each vector's direction times what it lacks of `reach`. A vertex does not push itself or its own edges."""
    length = np.linalg.norm(away, axis=-1, keepdims=True)
    return np.where(length > 1e-9, away * np.maximum(reach - length, 0) / np.maximum(length, 1e-9), 0)


def _pivot_layout(graph: Graph) -> Floats:
    """Pivot MDS: milliseconds, where NetworkX's springs take seconds for a thousand vertices."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import shortest_path

    matrix = coo_array((np.ones(graph.edge_count), tuple(graph.edges.T)), shape=(graph.size, graph.size)).tocsr()
    random = np.random.default_rng(0)
    pivots = random.choice(graph.size, min(_PIVOTS, graph.size), replace=False)
    squares = shortest_path(matrix, directed=False, unweighted=True, indices=pivots).T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    positions = np.linalg.svd(centred, full_matrices=False)[0][:, :2]
    # Vertices at equal distances from every pivot would hide each other.
    return positions + random.normal(0, 0.008 * np.ptp(positions), positions.shape)
