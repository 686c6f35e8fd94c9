"""The pass from the leaves up on a small forest, with every set written out, for showing it step by step."""

from dataclasses import dataclass

import numpy as np

from rmwis.model import Budget, Graph, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers.trees.population import THESIS_MEMBERS, Populations
from rmwis.solvers.trees.rooted import TOP, RootedForest


@dataclass(frozen=True, eq=False)
class Visit:
    vertex: int
    children: list[int]
    with_vertex: Mask
    """One row a set of the vertex's subtree."""
    without_vertex: Mask


@dataclass(frozen=True, eq=False)
class Walk:
    visits: list[Visit]
    """The deepest vertices first."""
    roots: list[int]
    answer: Mask


def walk_one_scenario(graph: Graph, weights: Floats) -> Walk:
    """Records each step of the pass over a tree, as the thesis states it.

    `sweeps` does the same without keeping the sets.
    """
    forest = RootedForest.of(graph)
    visits: dict[int, Visit] = {}

    def union(sets: list[Mask]) -> Mask:
        return np.any([np.zeros((1, graph.size), bool), *sets], axis=0)

    def better_set(vertex: int) -> Mask:
        return max(visits[vertex].with_vertex, visits[vertex].without_vertex, key=lambda rows: rows[0] @ weights)

    for place in _deepest_first(forest):
        vertex, children = int(forest.vertex_at[place - 1]), _children(forest, place)
        with_vertex = union([visits[child].without_vertex for child in children])
        with_vertex[0, vertex] = True
        visits[vertex] = Visit(vertex, children, with_vertex, union([better_set(child) for child in children]))
    roots = _children(forest, TOP)
    return Walk(list(visits.values()), roots, union([better_set(root) for root in roots])[0])


def walk_populations(form: LossForm, seed: int, size: int = THESIS_MEMBERS) -> Walk:
    """The very populations that the method "population" makes with this seed and size."""
    populations = Populations(form, seed, size)
    populations.breed(Budget())
    forest, visits = populations.forest, []
    for place in _deepest_first(forest):
        members = np.array([populations.member(place, number) for number in range(2 * populations.sizes[place])])
        without_vertex, with_vertex = np.split(members, 2)
        visits.append(Visit(int(forest.vertex_at[place - 1]), _children(forest, place), with_vertex, without_vertex))
    return Walk(visits, _children(forest, TOP), populations.best())


def spanning_forest(graph: Graph) -> Graph:
    """The graph without the edges that close a cycle in a breadth-first search."""
    forest = RootedForest.of(graph)
    below_roots = np.flatnonzero(forest.parents != TOP)
    return Graph.from_pairs(
        graph.size, forest.vertex_at[np.column_stack([below_roots, forest.parents[below_roots]]) - 1]
    )


def _children(forest: RootedForest, place: int) -> list[int]:
    return forest.vertex_at[forest.first_children[place] - 1 : forest.first_children[place + 1] - 1].tolist()


def _deepest_first(forest: RootedForest) -> list[int]:
    depths = [0]
    for parent in forest.parents[1:]:
        depths.append(depths[parent] + 1)
    return sorted(range(1, len(depths)), key=lambda place: -depths[place])
