"""A forest laid out so that a pass over it is a plain loop, with no recursion."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order

from rmwis.model import Graph
from rmwis.model.arrays import Floats, Indices

TOP = 0
"""The place of a weightless vertex that joins the roots into one tree. It is never in a set."""


@dataclass(frozen=True, eq=False)
class RootedForest:
    """Vertices stand at *places* 1 … n in breadth-first order. A tree's root is its lowest-numbered vertex."""

    vertex_at: Indices
    """The vertex at place i + 1."""
    parents: Indices
    """The place of each place's parent. It never decreases, so siblings stand together."""

    @classmethod
    def of(cls, graph: Graph) -> RootedForest:
        """Roots each tree of a forest. Of a graph with cycles, it keeps the edges of a breadth-first search."""
        size = graph.size
        roots = np.sort(np.unique(graph.components, return_index=True)[1]) if graph.edge_count else np.arange(size)
        starts, neighbours = graph.adjacency
        heads = np.concatenate([neighbours, roots]).astype(np.int32)
        starts = np.append(starts, len(heads)).astype(np.int32)
        joined = csr_array((np.ones(len(heads)), heads, starts), shape=(size + 1, size + 1))
        order, predecessors = breadth_first_order(joined, size)
        place_of = np.empty(size + 1, np.int32)
        place_of[order] = np.arange(size + 1)
        return cls(order[1:], np.concatenate([[TOP], place_of[predecessors[order[1:]]]]).astype(np.int32))

    @cached_property
    def first_children(self) -> Indices:
        """The children of place i stand at first_children[i] … first_children[i + 1] − 1."""
        counts = np.bincount(self.parents[1:], minlength=len(self.parents))
        return np.concatenate([[1], 1 + np.cumsum(counts)]).astype(np.int32)

    def by_place(self, by_vertex: Floats) -> Floats:
        """One number or row a vertex, rearranged into one a place."""
        arranged = np.zeros((len(self.parents), *by_vertex.shape[1:]))
        np.take(by_vertex, self.vertex_at, axis=0, out=arranged[1:], mode="clip")
        return arranged

    def by_vertex(self, by_place: np.ndarray) -> np.ndarray:
        arranged = np.empty_like(by_place[1:])
        arranged[self.vertex_at] = by_place[1:]
        return arranged
