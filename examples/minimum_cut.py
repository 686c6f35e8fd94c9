"""A crossover of one's own: `rmwis evolve graph.json --operators examples/minimum_cut.py --crossover best_of_both`."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

ALL_CAPACITY = 10**9
"""SciPy's flows are 32-bit whole numbers, so the weights are rounded to shares of this."""


def best_of_both(first: np.ndarray, second: np.ndarray, context: Any) -> np.ndarray:
    """Takes the heaviest independent set among the parents' vertices, under a random mix of the scenarios.

    Each parent is independent, so their union is bipartite, and its lightest vertex cover is a minimum cut. This
    is the optimized crossover of Aggarwal, Orlin and Tai (1997), with weights. It costs one maximum flow.
    """
    left, right = np.flatnonzero(first & ~second), np.flatnonzero(second & ~first)
    disputed = np.concatenate([left, right])
    weights = context.random.dirichlet(np.ones(len(context.weights))) @ context.weights[:, disputed]
    if not (len(left) and len(right) and weights.any()):
        return first | second
    capacities = np.round(weights * (ALL_CAPACITY / weights.sum())).astype(np.int32)

    # The source feeds the left side, and the right side drains into the sink. The edges between them are never cut.
    source, sink, place = len(disputed), len(disputed) + 1, np.full(len(first), -1)
    place[right] = np.arange(len(left), source)
    heads = [(ends := place[context.neighbours[vertex]])[ends >= 0] for vertex in left]
    between = sum(map(len, heads))
    network = csr_array(
        (
            np.concatenate([np.full(between, 2 * ALL_CAPACITY), capacities[len(left) :], capacities[: len(left)]]),
            np.concatenate([*heads, np.full(len(right), sink), np.arange(len(left))]),
            np.cumsum([0, *map(len, heads), *[1] * len(right), len(left), 0]),
        ),
        shape=(sink + 1, sink + 1),
        dtype=np.int32,
    )
    spare = network - maximum_flow(network, source, sink).flow
    reached = np.zeros(sink + 1, bool)
    reached[breadth_first_order(spare > 0, source, return_predecessors=False)] = True

    child = first & second
    child[left[reached[: len(left)]]] = child[right[~reached[len(left) : source]]] = True
    return child
