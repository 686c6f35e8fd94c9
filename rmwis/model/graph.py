"""An undirected simple graph on the vertices 0 … n−1, as the arrays that solvers work on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from rmwis.model.arrays import Bitset, Indices, Mask, read_only, word_count
from rmwis.model.budget import CLOCK
from rmwis.model.errors import InputError
from rmwis.model.instances.limits import LIMITS, Limits


@dataclass(frozen=True, eq=False)
class Graph:
    size: int
    edges: Indices
    """One row (u, v) an edge with u < v, sorted, none twice. `from_pairs` brings any list into this form."""

    @classmethod
    def from_pairs(cls, size: int, pairs: ArrayLike) -> Graph:
        """Merges repeated edges and drops self-loops."""
        ends = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
        if ends.size and (ends.min() < 0 or ends.max() >= size):
            raise InputError(f"An edge names a vertex outside 0 to {size - 1}.")
        low, high = np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1])
        keys = np.sort((low * size + high)[low != high])
        keys = keys[np.diff(keys, prepend=-1) > 0]
        return cls(size, read_only(np.column_stack(np.divmod(keys, max(size, 1))).astype(np.int32)))

    @property
    def edge_count(self) -> int:
        return len(self.edges)

    @property
    def density(self) -> float:
        return 2 * self.edge_count / max(self.size * (self.size - 1), 1)

    @cached_property
    def degrees(self) -> Indices:
        return np.bincount(self.edges.ravel(), minlength=self.size).astype(np.int32)

    @cached_property
    def adjacency(self) -> tuple[Indices, Indices]:
        """(starts, neighbours): the neighbours of v are neighbours[starts[v]:starts[v + 1]], ascending."""
        low, high = self.edges.T.astype(np.int64)
        keys = np.sort(np.concatenate([low * self.size + high, high * self.size + low]))
        starts = np.concatenate([[0], np.cumsum(self.degrees)])
        return starts.astype(np.int32), (keys % max(self.size, 1)).astype(np.int32)

    def neighbours(self, vertex: int) -> Indices:
        starts, neighbours = self.adjacency
        return neighbours[starts[vertex] : starts[vertex + 1]]

    @cached_property
    def components(self) -> Indices:
        """The number of each vertex's connected component, from 0."""
        with CLOCK.paused():
            from scipy.sparse import csr_array
            from scipy.sparse.csgraph import connected_components

        starts, neighbours = self.adjacency
        matrix = csr_array((np.ones(len(neighbours), np.int8), neighbours, starts), shape=(self.size, self.size))
        return connected_components(matrix, directed=False)[1].astype(np.int32)

    @cached_property
    def is_forest(self) -> bool:
        if self.edge_count == 0:
            return True
        return self.edge_count < self.size and self.edge_count == self.size - int(self.components.max()) - 1

    def bit_matrix(self) -> Bitset:
        """One row of neighbours a vertex. It takes n²/8 bytes, so it is not for large sparse graphs."""
        matrix = np.zeros((self.size, word_count(self.size)), np.uint64)
        for rows, columns in (self.edges.T, self.edges.T[::-1]):
            np.bitwise_or.at(matrix, (rows, columns >> 6), np.uint64(1) << (columns & 63).astype(np.uint64))
        return matrix

    def subgraph(self, vertices: ArrayLike) -> Graph:
        """The graph induced by these vertex numbers, renumbered in the order given."""
        kept = np.asarray(vertices, dtype=np.int64)
        renumbered = np.full(self.size, -1, np.int32)
        renumbered[kept] = np.arange(len(kept))
        ends = renumbered[self.edges]
        return Graph.from_pairs(len(kept), ends[(ends[:, 0] >= 0) & (ends[:, 1] >= 0)])

    def split(self, parts: np.ndarray) -> Iterator[tuple[np.ndarray, Graph]]:
        """Each part's vertices and subgraph. `parts` numbers each vertex's part from 0, and no edge joins two parts."""
        order = np.argsort(parts, kind="stable")
        edges, ends = self.subgraph(order).edges, np.cumsum(np.bincount(parts))
        edge_ends = np.searchsorted(edges[:, 0], ends)
        for start, end, own_edges in zip([0, *ends[:-1]], ends, np.split(edges, edge_ends[:-1]), strict=True):
            yield order[start:end], Graph.from_pairs(int(end - start), own_edges - start)

    def complement(self, limits: Limits = LIMITS) -> Graph:
        try:
            limits.check(edges=self.size * (self.size - 1) // 2 - self.edge_count)
        except InputError as error:
            raise InputError(f"The complement of this graph cannot be built. {error}") from None
        missing = np.triu(np.ones((self.size, self.size), bool), 1)
        missing[self.edges[:, 0], self.edges[:, 1]] = False
        return Graph(self.size, read_only(np.ascontiguousarray(np.argwhere(missing), dtype=np.int32)))

    def conflicts(self, members: Mask) -> Indices:
        """The edges with both ends in the set; none if it is independent."""
        return self.edges[members[self.edges[:, 0]] & members[self.edges[:, 1]]]

    def free_vertices(self, members: Mask) -> Mask:
        """The vertices that could join the set; none if it is maximal."""
        low, high = self.edges.T
        free = ~members
        free[low[members[high]]] = False
        free[high[members[low]]] = False
        return free

    def made_maximal(self, members: Mask, order: ArrayLike | None = None) -> Mask:
        """The set plus each vertex that still fits, tried in `order` (by default, by number)."""
        members, free = members.copy(), self.free_vertices(members)
        candidates = np.arange(self.size) if order is None else np.asarray(order)
        for vertex in candidates[free[candidates]].tolist():
            if free[vertex]:
                members[vertex] = True
                free[self.neighbours(vertex)] = False
        return members
