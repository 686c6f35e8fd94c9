"""Proves a front complete: visits every maximal set (Bron and Kerbosch, 1973, with a pivot), except below a node
whose best case in every scenario the archive already covers."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import ONE, count_bits, hot, inlined, lowest_bit
from rmwis.model import Graph
from rmwis.model.arrays import Bitset, Floats
from rmwis.solvers.pareto.archive import STEPS, Archive, insert, is_covered


class Visit(NamedTuple):
    """A depth-first search that can pause. The bitsets and `totals` have one row a depth."""

    closed: Bitset
    """Each vertex with its neighbours."""
    weights: Floats
    depth: NDArray[np.int64]
    members: Bitset
    candidates: Bitset
    passed_over: Bitset
    """Vertices that fit but were tried before: a maximal set below must hold a neighbour of each."""
    pending: Bitset
    totals: Floats
    scratch_bits: Bitset
    scratch: Floats

    @classmethod
    def of(cls, graph: Graph, weights: Floats) -> "Visit":
        closed, vertices = graph.bit_matrix(), np.arange(graph.size)
        own_bits = ONE << (vertices & 63).astype(np.uint64)
        closed[vertices, vertices >> 6] |= own_bits
        members, candidates, passed_over, pending = np.zeros((4, graph.size + 2, closed.shape[1]), np.uint64)
        np.bitwise_or.at(candidates[0], vertices >> 6, own_bits)
        pending[0] = closed[graph.degrees.argmin()]
        totals, scratch_bits = np.zeros((graph.size + 2, len(weights))), np.zeros_like(members[:2])
        stack = (members, candidates, passed_over, pending, totals)
        return cls(closed, weights.T.copy(), np.zeros(1, np.int64), *stack, scratch_bits, np.zeros_like(totals[:2]))


@hot
def visit_sets(visit: Visit, archive: Archive, steps: int) -> bool:
    """Goes on for about this many steps, and says whether it has seen everything."""
    depth, end = visit.depth[0], archive.counters[STEPS] + steps
    while depth >= 0 and archive.counters[STEPS] < end:
        vertex = _first_of(visit.pending[depth])
        if vertex < 0:
            depth -= 1
            continue
        left = _descend(visit, depth, vertex)
        archive.counters[STEPS] += 10 + left * (2 * visit.closed.shape[1] + len(archive.tolerance))
        if left == 0:
            if _first_of(visit.passed_over[depth + 1]) < 0 and not is_covered(archive, visit.totals[depth + 1]):
                insert(archive, visit.totals[depth + 1], visit.members[depth + 1])
        elif _choose_branches(visit, depth + 1) and _may_reach_beyond(visit, archive, depth + 1):
            depth += 1
    visit.depth[0] = depth
    return bool(depth < 0)


@inlined
def _first_of(bits: Bitset) -> int:
    for word in range(len(bits)):
        if bits[word]:
            return word * 64 + lowest_bit(bits[word])
    return -1


@inlined
def _descend(visit: Visit, depth: int, vertex: int) -> int:
    """Writes the child that takes the vertex, and returns its number of candidates."""
    left = 0
    for word in range(visit.closed.shape[1]):
        visit.members[depth + 1, word] = visit.members[depth, word]
        visit.candidates[depth + 1, word] = visit.candidates[depth, word] & ~visit.closed[vertex, word]
        visit.passed_over[depth + 1, word] = visit.passed_over[depth, word] & ~visit.closed[vertex, word]
        left += count_bits(visit.candidates[depth + 1, word])
    word, bit = vertex >> 6, ONE << np.uint64(vertex & 63)
    visit.members[depth + 1, word] |= bit
    visit.pending[depth, word] ^= bit
    visit.candidates[depth, word] ^= bit
    visit.passed_over[depth, word] |= bit
    for scenario in range(visit.weights.shape[1]):
        visit.totals[depth + 1, scenario] = visit.totals[depth, scenario] + visit.weights[vertex, scenario]
    return left


@inlined
def _choose_branches(visit: Visit, depth: int) -> bool:
    """The candidates in the smallest neighbourhood that a maximal set must meet. False if there are none."""
    candidates, fewest, pivot = visit.candidates[depth], len(visit.closed) + 1, 0
    for word in range(len(candidates)):
        left = candidates[word] | visit.passed_over[depth, word]
        while left:
            vertex, count = word * 64 + lowest_bit(left), 0
            for other in range(len(candidates)):
                count += count_bits(visit.closed[vertex, other] & candidates[other])
            if count < fewest:
                fewest, pivot = count, vertex
            left &= left - ONE
    for word in range(len(candidates)):
        visit.pending[depth, word] = visit.closed[pivot, word] & candidates[word]
    return fewest > 0


@inlined
def _may_reach_beyond(visit: Visit, archive: Archive, depth: int) -> bool:
    """Covers the candidates with cliques; each adds its heaviest vertex in each scenario."""
    uncovered, fitting = visit.scratch_bits[0], visit.scratch_bits[1]
    reach, heaviest = visit.scratch[0], visit.scratch[1]
    for word in range(len(uncovered)):
        uncovered[word] = visit.candidates[depth, word]
    for scenario in range(len(reach)):
        reach[scenario], heaviest[scenario] = visit.totals[depth, scenario], 0.0
    vertex = _first_of(uncovered)
    while vertex >= 0:
        for word in range(len(uncovered)):
            fitting[word] = uncovered[word]
        while vertex >= 0:
            uncovered[vertex >> 6] ^= ONE << np.uint64(vertex & 63)
            for word in range(len(uncovered)):
                fitting[word] &= visit.closed[vertex, word] & uncovered[word]
            for scenario in range(len(reach)):
                heaviest[scenario] = max(heaviest[scenario], visit.weights[vertex, scenario])
            vertex = _first_of(fitting)
        for scenario in range(len(reach)):
            reach[scenario], heaviest[scenario] = reach[scenario] + heaviest[scenario], 0.0
        vertex = _first_of(uncovered)
    return not is_covered(archive, reach)
