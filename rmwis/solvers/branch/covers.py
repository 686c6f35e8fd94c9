"""The bounds of the search. Each covers as many candidates with cliques as cannot beat the cutoff together,
and leaves the rest in `lane.branches[depth]`: a better set must hold one of those."""

import numpy as np

from rmwis.compiling.compiled import ONE, hot, inlined, lowest_bit
from rmwis.compiling.owa import ordered_average, rank_descending
from rmwis.solvers.branch.state import WORD, Lane, Problem

_SHARPNESS = 22.0


@inlined
def choose_mix(problem: Problem, lane: Lane, depth: int) -> float:
    """Mixes the scenarios, leaning to those that lag, and the more so the nearer the set is to complete.

    Returns the mixed loss of the set so far. With convex coefficients the OWA is never below it.
    """
    losses, mix = lane.losses[depth], lane.mix
    if len(mix) == 1:
        mix[0] = problem.owa[0]
        return mix[0] * losses[0]
    most_needed = -np.inf
    for scenario in range(len(mix)):
        mix[scenario] = (losses[scenario] - lane.cutoff[0]) * problem.per_gain[scenario]
        most_needed = max(most_needed, mix[scenario])
    slope, total = _SHARPNESS / 8 / max(most_needed, 1.0), 0.0
    for scenario in range(len(mix)):
        lean = max(0.0, 1 + slope * (mix[scenario] - most_needed))
        lean *= lean
        lean *= lean
        mix[scenario] = lean * lean * problem.per_gain[scenario]  # (1 + x/8)^8 is a cheap exp(x)
        total += mix[scenario]
    if len(problem.owa) > 1:
        _flatten_to_fit(problem, lane, total)
        total = problem.owa[0]
    factor, mixed_loss = problem.owa[0] / total, 0.0
    for scenario in range(len(mix)):
        mix[scenario] *= factor
        mixed_loss += mix[scenario] * losses[scenario]
    return mixed_loss


@hot
def _flatten_to_fit(problem: Problem, lane: Lane, total: float) -> None:
    """No k shares of a valid mix sum to more than the first k coefficients."""
    rank_descending(lane.mix, lane.ranking)
    whole = wanted = allowed = given = 0.0
    for coefficient in problem.owa:
        whole += coefficient
    for place in range(len(lane.mix)):
        scenario = lane.ranking[place]
        wanted += lane.mix[scenario] * whole / total
        allowed += problem.owa[place] if place < len(problem.owa) else 0.0
        lane.mix[scenario] = max(0.0, min(wanted, allowed) - given)
        given += lane.mix[scenario]


@inlined
def _mixed_gain(problem: Problem, lane: Lane, vertex: int) -> int:
    gain = 0.0
    for scenario in range(len(lane.mix)):
        gain += lane.mix[scenario] * problem.gains[np.uint32(vertex), scenario]
    return int(gain * problem.grain) + 1


@inlined
def cover_narrow(problem: Problem, lane: Lane, depth: int, slack: int) -> int:
    """`cover_wide` on one word, which is where the search spends its time."""
    uncovered, unpaid, steps = lane.candidates[depth, 0], lane.unpaid, 0
    left = uncovered
    while left:
        vertex = np.uint64(lowest_bit(left))
        unpaid[vertex] = _mixed_gain(problem, lane, lane.narrow_vertices[vertex])
        left &= left - ONE
    while uncovered and slack > 0:
        fitting, clique, price = uncovered, np.uint64(0), slack
        while fitting:
            vertex = np.uint64(lowest_bit(fitting))
            clique |= ONE << vertex
            price = min(price, unpaid[vertex])
            fitting &= lane.narrow_adjacent[vertex]
        slack -= price
        while clique:
            vertex = np.uint64(lowest_bit(clique))
            rest = unpaid[vertex] - price
            unpaid[vertex] = rest
            uncovered ^= np.uint64(rest == 0) << vertex
            clique &= clique - ONE
        steps += 1
    lane.branches[depth, 0] = uncovered
    return steps


@inlined
def _next_clique(problem: Problem, lane: Lane, depth: int) -> int:
    """Fills `lane.clique` greedily from the uncovered candidates, and returns its size."""
    fitting, size = lane.fitting, 0
    for word in range(len(fitting)):
        fitting[word] = lane.branches[depth, word]
    for word in range(len(fitting)):
        bits = fitting[word]
        while bits:
            vertex = np.uint64(word * WORD + lowest_bit(bits))
            lane.clique[np.uint64(size)] = vertex
            size += 1
            bits &= problem.adjacent[vertex, word]
            for later in range(word + 1, len(fitting)):
                fitting[np.uint64(later)] &= problem.adjacent[vertex, np.uint64(later)]
    return size


@hot
def cover_wide(problem: Problem, lane: Lane, depth: int, slack: int) -> int:
    """Splits gains across cliques: a clique costs what its cheapest vertex still owes, and pays that for each.

    An independent set meets a clique once, so the vertices paid in full gain at most `slack` together.
    """
    uncovered, unpaid, steps = lane.branches[depth], lane.unpaid, 0
    for word in range(len(uncovered)):
        left = uncovered[word] = lane.candidates[depth, word]
        while left:
            vertex = word * WORD + lowest_bit(left)
            unpaid[vertex] = _mixed_gain(problem, lane, vertex)
            left &= left - ONE
    while slack > 0:
        size, price = _next_clique(problem, lane, depth), slack
        if size == 0:
            break
        for place in range(size):
            price = min(price, unpaid[np.uint32(lane.clique[place])])
        slack -= price
        for place in range(size):
            member = np.uint64(lane.clique[place])
            unpaid[member] -= price
            uncovered[member >> np.uint64(6)] ^= np.uint64(unpaid[member] == 0) << (member & np.uint64(63))
        steps += 1
    return steps * (1 + len(uncovered) // 3)


@hot
def cover_by_scenario(problem: Problem, lane: Lane, depth: int) -> int:
    """For coefficients that increase somewhere, where no mix is a bound: each clique adds its best in each scenario.

    The share that all coefficients have in common is a plain sum, and there one vertex must serve all scenarios.
    """
    uncovered, reach, heaviest = lane.branches[depth], lane.scratch, lane.mix
    common = 1.0 if len(problem.owa) == len(reach) else 0.0
    for coefficient in problem.owa:
        common = min(common, coefficient)
    for word in range(len(uncovered)):
        uncovered[word] = lane.candidates[depth, word]
    for scenario in range(len(reach)):
        reach[scenario] = lane.losses[depth, scenario]
    overstated, steps = 0.0, 0
    while True:
        size = _next_clique(problem, lane, depth)
        if size == 0:
            break
        for scenario in range(len(reach)):
            heaviest[scenario] = 0.0
        best_sum = 0.0
        for vertex in lane.clique[:size]:
            own_sum = 0.0
            for scenario in range(len(reach)):
                heaviest[scenario] = max(heaviest[scenario], problem.gains[vertex, scenario])
                own_sum += problem.gains[vertex, scenario]
            best_sum = max(best_sum, own_sum)
        for scenario in range(len(reach)):
            reach[scenario] -= heaviest[scenario]
            overstated += heaviest[scenario]
        overstated -= best_sum
        steps += 2 + len(reach) // 2
        if ordered_average(reach, problem.owa, lane.ranking) + common * overstated < lane.cutoff[0]:
            break
        for vertex in lane.clique[:size]:
            uncovered[vertex >> 6] ^= ONE << np.uint64(vertex & 63)
    return steps
