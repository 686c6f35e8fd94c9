"""Branch and bound for one scenario on a sparse graph of some hundreds of vertices, where greedy cliques bound badly.

Each clique has a price, and each vertex a surplus: its weight less the prices of its cliques. No set weighs more than
all prices and all positive surpluses. A node inherits its parent's prices and lowers that bound by a few sweeps of
block descent (Globerson and Jaakkola, 2007), which comes near the linear program in microseconds.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, inlined
from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats, Indices, Mask
from rmwis.solvers.bounds.cliques import cover_edges
from rmwis.solvers.branch.tree import NAME
from rmwis.solvers.incumbent import Incumbent

_MOST_VERTICES, _MOST_MEAN_DEGREE = 700, 16
"""Beyond the first HiGHS's cuts do better, and beyond the second the search on bitsets."""
_MOST_STEPS, _STEPS_BETWEEN_LOOKS = 400_000_000, 2_000_000
"""The first is about a second, which is lost where the other provers have to take over."""
_ROOT_SWEEPS, _SWEEPS = 200, 15
_OUT, _IN, _DONE = range(3)


class _Stack(NamedTuple):
    """The state of a search that can pause. The fields from `clique_starts` to `stage` have one row for each depth."""

    starts: Indices
    neighbours: Indices
    weights: Floats
    clique_starts: NDArray[np.uint32]
    clique_members: NDArray[np.uint32]
    """Only open vertices, and only cliques with two of them."""
    prices: Floats
    clique_count: Indices
    is_open: Mask
    members: Mask
    branch: Indices
    stage: Indices
    """Which child comes next."""
    surplus: Floats
    pressure: Floats
    """The weight of each vertex's open neighbours."""


def suits(form: LossForm) -> bool:
    size = form.graph.size
    return form.scenario_count == 1 and size <= _MOST_VERTICES and 2 * form.graph.edge_count <= _MOST_MEAN_DEGREE * size


def search(incumbent: Incumbent, budget: Budget) -> None:
    """Tries to prove a good set optimal. It gives up after a fixed number of steps, and then leaves no bound."""
    form = incumbent.form
    stack, depth, steps = _new_stack(form), 0, _MOST_STEPS
    while depth >= 0 and steps > 0 and not budget.expired:
        wanted = float(form.aggregate(form.offset)) - incumbent.cutoff - form.tolerance / 2
        depth, has_found, work = _descend(stack, depth, wanted, _STEPS_BETWEEN_LOOKS)
        steps -= work
        if has_found:
            incumbent.offer(stack.members[depth + 1], NAME)
    if depth < 0:
        incumbent.declare_optimal(NAME)


def _new_stack(form: LossForm) -> _Stack:
    """A stack at the start of the search.

    Depth 0 has a single child, the root: it branches on a vertex that is not there.
    """
    size, cliques, depths = form.graph.size, cover_edges(form.graph), form.graph.size + 2
    stack = _Stack(
        *form.graph.adjacency,
        form.gains[:, 0] * form.owa[0],
        np.zeros((depths, len(cliques.starts)), np.uint32),
        np.zeros((depths, len(cliques.members) + 1), np.uint32),
        np.zeros((depths, len(cliques.starts))),
        np.full(depths, len(cliques.starts) - 1, np.int32),
        np.ones((depths, size), bool),
        np.zeros((depths, size), bool),
        np.full(depths, -1, np.int32),
        np.full(depths, _IN, np.int32),
        np.zeros(size),
        np.zeros(size),
    )
    stack.clique_starts[0], stack.clique_members[0, :-1] = cliques
    return stack


@hot
def _descend(stack: _Stack, depth: int, wanted: float, steps: int) -> tuple[int, bool, int]:
    """Returns the depth (−1 at the end), whether the child below it is a set heavier than `wanted`, and the work."""
    work = 0
    while depth >= 0 and work < steps:
        if stack.stage[depth] == _DONE:
            depth -= 1
            continue
        child = depth + 1
        taken = _enter(stack, depth)
        bound, sweeps = _lower_bound(stack, child, wanted - taken, _SWEEPS if depth else _ROOT_SWEEPS)
        work += (sweeps + 3) * (stack.clique_count[child] + len(stack.weights) // 2)
        if taken + bound <= wanted:
            continue
        _settle(stack, child, taken + bound - wanted)
        stack.branch[child], stack.stage[child] = _choose(stack, child), _OUT
        if stack.branch[child] < 0:
            return depth, True, work
        depth = child
    return depth, False, work


@inlined
def _enter(stack: _Stack, depth: int) -> float:
    """Fills in the next child, and returns the weight of its members."""
    child, branch, surplus = depth + 1, stack.branch[depth], stack.surplus
    is_open, members = stack.is_open[child], stack.members[child]
    for vertex in range(len(surplus)):
        is_open[vertex], members[vertex] = stack.is_open[depth, vertex], stack.members[depth, vertex]
    if branch >= 0:
        is_open[branch] = False
        if stack.stage[depth] == _IN:
            _take(stack, child, branch)
    stack.stage[depth] += 1
    taken = 0.0
    for vertex in range(len(surplus)):
        surplus[vertex] = stack.weights[vertex] * is_open[vertex]
        taken += stack.weights[vertex] * members[vertex]
    old_starts, old, new = stack.clique_starts[depth], stack.clique_members[depth], stack.clique_members[child]
    count, filled = 0, np.uint32(0)
    for clique in range(stack.clique_count[depth]):
        first, price = filled, stack.prices[depth, clique]
        for place in range(old_starts[clique], old_starts[clique + 1]):
            new[filled] = old[place]
            filled = np.uint32(filled + is_open[old[place]])
        if filled < first + 2:
            filled = first
            continue
        for place in range(first, filled):
            surplus[new[place]] -= price
        stack.prices[child, count], stack.clique_starts[child, count + 1], count = price, filled, count + 1
    stack.clique_count[child] = count
    return taken


@inlined
def _lower_bound(stack: _Stack, depth: int, wanted: float, most_sweeps: int) -> tuple[float, int]:
    """A bound on the weight among the open vertices. It stops at `wanted`, or once it falls too slowly to get there."""
    starts, members = stack.clique_starts[depth], stack.clique_members[depth]
    prices, surplus, bound, sweeps = stack.prices[depth], stack.surplus, np.inf, 0
    while sweeps < most_sweeps:
        before, bound, sweeps = bound, 0.0, sweeps + 1
        for clique in range(stack.clique_count[depth]):
            first, end, old = starts[clique], starts[clique + 1], prices[clique]
            if end == first + 2:
                one, other = members[first], members[end - np.uint32(1)]
                price = (max(surplus[one] + old, 0.0) + max(surplus[other] + old, 0.0)) / 2
                surplus[one] += old - price
                surplus[other] += old - price
            else:
                heaviest = second = 0.0
                for place in range(first, end):
                    weight = surplus[members[place]] + old
                    second, heaviest = max(second, min(weight, heaviest)), max(heaviest, weight)
                price = (heaviest + second) / 2
                for place in range(first, end):
                    surplus[members[place]] += old - price
            prices[clique], bound = price, bound + price
        for vertex in range(len(surplus)):
            bound += max(surplus[vertex], 0.0)
        if bound <= wanted or (before - bound) * most_sweeps < bound - wanted:
            break
    return bound, sweeps


@inlined
def _settle(stack: _Stack, depth: int, room: float) -> None:
    """A set that goes against a vertex's surplus falls short of the bound by that much."""
    for vertex in range(len(stack.surplus)):
        if stack.is_open[depth, vertex] and stack.surplus[vertex] > room:
            _take(stack, depth, vertex)
        elif stack.surplus[vertex] < -room:
            stack.is_open[depth, vertex] = False


@inlined
def _take(stack: _Stack, depth: int, vertex: int) -> None:
    stack.members[depth, vertex], stack.is_open[depth, vertex] = True, False
    for slot in range(stack.starts[vertex], stack.starts[vertex + 1]):
        stack.is_open[depth, stack.neighbours[slot]] = False


@inlined
def _choose(stack: _Stack, depth: int) -> int:
    """A heavy vertex among heavy neighbours, with a surplus near 0: both its children lose much. −1 if none is open."""
    starts, members, is_open = stack.clique_starts[depth], stack.clique_members[depth], stack.is_open[depth]
    weights, pressure = stack.weights, stack.pressure
    pressure[:] = 0.0
    for clique in range(stack.clique_count[depth]):
        total = 0.0
        for place in range(starts[clique], starts[clique + 1]):
            total += weights[members[place]] * is_open[members[place]]
        for place in range(starts[clique], starts[clique + 1]):
            pressure[members[place]] += total - weights[members[place]]
    chosen, highest = -1, -1.0
    for vertex in range(len(weights)):
        if is_open[vertex]:
            doubt = weights[vertex] / (weights[vertex] + 20 * abs(stack.surplus[vertex])) if weights[vertex] else 0.0
            score = pressure[vertex] * np.sqrt(weights[vertex] * doubt)
            if score > highest:
                chosen, highest = vertex, score
    return chosen
