"""The bounds of the search. Each covers as many candidates with cliques as cannot beat the cutoff together,
and leaves the rest in `worker.branches[depth]`: a better set must hold one of those."""

import numpy as np

from rmwis.compiling.compiled import ONE, hot, inlined, lowest_bit
from rmwis.compiling.owa import ordered_average, rank_descending
from rmwis.solvers.branch.state import WORD, Problem, Worker

_SHARPNESS = 22.0
"""Too little ignores the lagging scenarios, and too much ignores the others (benchmark `dense`)."""


@inlined
def choose_mix(problem: Problem, worker: Worker, depth: int) -> float:
    """Mixes the scenarios, leaning to those that lag, and the more so the nearer the set is to complete.

    Returns the mixed loss of the set so far. With convex coefficients the OWA is never below it.
    """
    losses, mix = worker.losses[depth], worker.mix
    if len(mix) == 1:
        mix[0] = problem.owa[0]
        return mix[0] * losses[0]
    most_needed = -np.inf
    for scenario in range(len(mix)):
        mix[scenario] = (losses[scenario] - worker.cutoff[0]) * problem.per_gain[scenario]
        most_needed = max(most_needed, mix[scenario])
    slope, total = _SHARPNESS / 8 / max(most_needed, 1.0), 0.0
    for scenario in range(len(mix)):
        lean = max(0.0, 1 + slope * (mix[scenario] - most_needed))
        lean *= lean
        lean *= lean
        mix[scenario] = lean * lean * problem.per_gain[scenario]  # (1 + x/8)^8 is a cheap exp(x)
        total += mix[scenario]
    if len(problem.owa) > 1:
        if len(problem.owa) > len(mix):
            _cut_to_caps(problem, worker, total)
        else:
            _flatten_to_fit(problem, worker, total)
    factor, mixed_loss = (problem.owa[0] / total if len(problem.owa) == 1 else 1.0), 0.0
    for scenario in range(len(mix)):
        mix[scenario] *= factor
        mixed_loss += mix[scenario] * losses[scenario]
    return mixed_loss


@hot
def _cut_to_caps(problem: Problem, worker: Worker, total: float) -> None:
    """Makes the mix valid for a worst share: what a scenario has beyond its cap goes to the next ones that lag."""
    rank_descending(worker.mix, worker.ranking)
    left = 1.0
    for scenario in range(len(worker.mix)):
        worker.mix[scenario] = min(worker.mix[scenario] / total, problem.owa[scenario])
        left -= worker.mix[scenario]
    for scenario in worker.ranking:
        more = max(0.0, min(left, problem.owa[scenario] - worker.mix[scenario]))
        worker.mix[scenario] += more
        left -= more


@hot
def _flatten_to_fit(problem: Problem, worker: Worker, total: float) -> None:
    """Makes the mix valid for an OWA: no k of its shares may sum to more than the first k coefficients."""
    rank_descending(worker.mix, worker.ranking)
    whole = wanted = allowed = given = 0.0
    for coefficient in problem.owa:
        whole += coefficient
    for place in range(len(worker.mix)):
        scenario = worker.ranking[place]
        wanted += worker.mix[scenario] * whole / total
        allowed += problem.owa[place] if place < len(problem.owa) else 0.0
        worker.mix[scenario] = max(0.0, min(wanted, allowed) - given)
        given += worker.mix[scenario]


@inlined
def _mixed_gain(problem: Problem, worker: Worker, vertex: int) -> int:
    gain = 0.0
    for scenario in range(len(worker.mix)):
        gain += worker.mix[scenario] * problem.gains[np.uint32(vertex), scenario]
    return int(gain * problem.fixed_point_scale) + 1


@inlined
def cover_narrow(problem: Problem, worker: Worker, depth: int, slack: int) -> int:
    """Does what `cover_wide` does for candidates that fit in one word, which is where the search spends its time."""
    uncovered, unpaid, steps = worker.candidates[depth, 0], worker.unpaid, 0
    left = uncovered
    while left:
        vertex = np.uint64(lowest_bit(left))
        unpaid[vertex] = _mixed_gain(problem, worker, worker.narrow_vertices[vertex])
        left &= left - ONE
    while uncovered and slack > 0:
        fitting, clique, price = uncovered, np.uint64(0), slack
        while fitting:
            vertex = np.uint64(lowest_bit(fitting))
            clique |= ONE << vertex
            price = min(price, unpaid[vertex])
            fitting &= worker.narrow_adjacent[vertex]
        slack -= price
        while clique:
            vertex = np.uint64(lowest_bit(clique))
            rest = unpaid[vertex] - price
            unpaid[vertex] = rest
            uncovered ^= np.uint64(rest == 0) << vertex
            clique &= clique - ONE
        steps += 1
    worker.branches[depth, 0] = uncovered
    return steps


@inlined
def _next_clique(problem: Problem, worker: Worker, depth: int) -> int:
    """Fills `worker.clique` greedily from the uncovered candidates, and returns its size."""
    fitting, size = worker.fitting, 0
    for word in range(len(fitting)):
        fitting[word] = worker.branches[depth, word]
    for word in range(len(fitting)):
        bits = fitting[word]
        while bits:
            vertex = np.uint64(word * WORD + lowest_bit(bits))
            worker.clique[np.uint64(size)] = vertex
            size += 1
            bits &= problem.adjacent[vertex, word]
            for later in range(word + 1, len(fitting)):
                fitting[np.uint64(later)] &= problem.adjacent[vertex, np.uint64(later)]
    return size


@hot
def cover_wide(problem: Problem, worker: Worker, depth: int, slack: int) -> int:
    """Splits gains across cliques: a clique costs what its cheapest vertex still owes, and pays that for each.

    An independent set meets a clique once, so the vertices paid in full gain at most `slack` together.
    """
    uncovered, unpaid, steps = worker.branches[depth], worker.unpaid, 0
    for word in range(len(uncovered)):
        left = uncovered[word] = worker.candidates[depth, word]
        while left:
            vertex = word * WORD + lowest_bit(left)
            unpaid[vertex] = _mixed_gain(problem, worker, vertex)
            left &= left - ONE
    while slack > 0:
        size, price = _next_clique(problem, worker, depth), slack
        if size == 0:
            break
        for place in range(size):
            price = min(price, unpaid[np.uint32(worker.clique[place])])
        slack -= price
        for place in range(size):
            member = np.uint64(worker.clique[place])
            unpaid[member] -= price
            uncovered[member >> np.uint64(6)] ^= np.uint64(unpaid[member] == 0) << (member & np.uint64(63))
        steps += 1
    return steps * (1 + len(uncovered) // 3)


@hot
def cover_by_scenario(problem: Problem, worker: Worker, depth: int) -> int:
    """Bounds a node for rising coefficients, where no mix is a bound: each clique adds its best in each scenario.

    The share that all coefficients have in common is a plain sum, and there one vertex must serve all scenarios.
    """
    uncovered, reach, heaviest = worker.branches[depth], worker.scratch, worker.mix
    common = 1.0 if len(problem.owa) == len(reach) else 0.0
    for coefficient in problem.owa:
        common = min(common, coefficient)
    for word in range(len(uncovered)):
        uncovered[word] = worker.candidates[depth, word]
    for scenario in range(len(reach)):
        reach[scenario] = worker.losses[depth, scenario]
    overstated, steps = 0.0, 0
    while True:
        size = _next_clique(problem, worker, depth)
        if size == 0:
            break
        for scenario in range(len(reach)):
            heaviest[scenario] = 0.0
        best_sum = 0.0
        for vertex in worker.clique[:size]:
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
        if ordered_average(reach, problem.owa, worker.ranking) + common * overstated < worker.cutoff[0]:
            break
        for vertex in worker.clique[:size]:
            uncovered[vertex >> 6] ^= ONE << np.uint64(vertex & 63)
    return steps
