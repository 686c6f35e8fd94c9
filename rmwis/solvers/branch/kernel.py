"""The depth-first loop of the branch and bound."""

import numpy as np

from rmwis.compiling.compiled import ONE, count_bits, gather_bits, hot, inlined, lowest_bit
from rmwis.compiling.owa import ordered_average
from rmwis.model.arrays import Bitset
from rmwis.solvers.branch.covers import choose_mix, cover_by_scenario, cover_narrow, cover_wide
from rmwis.solvers.branch.state import BEST_SIZE, DEPTH, IS_ENTERING, NARROW_FROM, WORD, Problem, Worker


@hot
def advance(problem: Problem, worker: Worker, steps: int) -> None:
    """Searches for about this many steps (a step is a clique), or until the worker's depth falls below 0."""
    counters = worker.counters
    depth, is_entering = counters[DEPTH], counters[IS_ENTERING]
    while depth >= 0 and steps > 0:
        if is_entering:
            steps -= _expand(problem, worker, depth)
        if depth >= counters[NARROW_FROM]:
            is_entering = _descend_narrow(problem, worker, depth)
        else:
            is_entering = _descend_wide(problem, worker, depth)
        if not is_entering and depth == counters[NARROW_FROM]:
            counters[NARROW_FROM] = len(worker.losses)
        depth += 1 if is_entering else -1
    counters[DEPTH], counters[IS_ENTERING] = depth, is_entering


@inlined
def _expand(problem: Problem, worker: Worker, depth: int) -> int:
    """Scores the set on the path, and decides which candidates to branch on."""
    mixed_loss = choose_mix(problem, worker, depth) if problem.is_convex else -np.inf
    if mixed_loss < worker.cutoff[0]:
        _keep_if_better(problem, worker, depth)
    if problem.is_convex:
        slack = int((mixed_loss - worker.cutoff[0]) * problem.fixed_point_scale)
        if depth >= worker.counters[NARROW_FROM] or _narrow_down(problem, worker, depth):
            steps = cover_narrow(problem, worker, depth, slack)
            _prefer_neighbourhood_narrow(worker, depth)
            return (steps + 4) * (1 + len(worker.mix) // 32)
        steps = cover_wide(problem, worker, depth, slack)
    else:
        steps = cover_by_scenario(problem, worker, depth)
    _prefer_neighbourhood_wide(problem, worker, depth)
    return (steps + 4 + len(worker.fitting)) * (1 + len(worker.mix) // 32)


@hot
def _keep_if_better(problem: Problem, worker: Worker, depth: int) -> None:
    loss = ordered_average(worker.losses[depth], problem.owa, worker.ranking)
    if loss < worker.cutoff[0]:
        worker.cutoff[0], worker.counters[BEST_SIZE] = loss - problem.margin, depth
        for place in range(depth):
            worker.best[place] = worker.path[place]


@inlined
def _count(bits: Bitset) -> int:
    count = 0
    for word in bits:
        count += count_bits(word)
    return count


@inlined
def _narrow_down(problem: Problem, worker: Worker, depth: int) -> bool:
    """Renumbers the candidates into one word, if they fit."""
    candidates = worker.candidates[depth]
    if _count(candidates) > WORD:
        return False
    size = 0
    for word in range(len(candidates)):
        left = candidates[word]
        while left:
            worker.narrow_vertices[size], worker.narrow_adjacent[size] = word * WORD + lowest_bit(left), 0
            size += 1
            left &= left - ONE
    shift = 0
    for word in range(len(candidates)):
        mask = candidates[word]
        if mask:
            for place in range(size):
                neighbours = problem.adjacent[np.uint32(worker.narrow_vertices[place]), word]
                worker.narrow_adjacent[place] |= gather_bits(neighbours, mask) << np.uint64(shift)
            shift += count_bits(mask)
    candidates[0] = ~np.uint64(0) >> np.uint64(WORD - size) if size else np.uint64(0)
    worker.counters[NARROW_FROM] = depth
    return True


@inlined
def _prefer_neighbourhood_narrow(worker: Worker, depth: int) -> None:
    candidates, branches = worker.candidates[depth, 0], worker.branches[depth, 0]
    left = candidates if branches & (branches - ONE) else np.uint64(0)
    fewest = count_bits(branches) // 2 + 1
    while left:
        vertex = np.uint64(lowest_bit(left))
        neighbourhood = worker.narrow_adjacent[vertex] & candidates | ONE << vertex
        if count_bits(neighbourhood) < fewest:
            branches, fewest = neighbourhood, count_bits(neighbourhood)
        left &= left - ONE
    worker.pending[depth, 0] = worker.branches[depth, 0] = branches


@hot
def _prefer_neighbourhood_wide(problem: Problem, worker: Worker, depth: int) -> None:
    """Branches on a vertex and its neighbours where those are far fewer, since a maximal set holds one of them."""
    candidates, branches = worker.candidates[depth], worker.branches[depth]
    fewest, centre = _count(branches) // 2, -1
    for word in range(len(candidates)):
        left = candidates[word]
        while left and fewest:
            vertex, degree = word * WORD + lowest_bit(left), 0
            for other in range(len(candidates)):
                degree += count_bits(problem.adjacent[vertex, other] & candidates[other])
            if degree < fewest:
                fewest, centre = degree, vertex
            left &= left - ONE
    if centre >= 0:
        for word in range(len(candidates)):
            branches[word] = problem.adjacent[centre, word] & candidates[word]
        branches[centre >> 6] |= ONE << np.uint64(centre & 63)
    for word in range(len(candidates)):
        worker.pending[depth, word] = branches[word]


@inlined
def _descend_narrow(problem: Problem, worker: Worker, depth: int) -> bool:
    pending = worker.pending[depth, 0]
    if not pending:
        return False
    place = np.uint64(lowest_bit(pending))
    worker.pending[depth, 0] = pending & (pending - ONE)
    later_branches = worker.branches[depth, 0] >> place << place
    worker.candidates[depth + 1, 0] = worker.candidates[depth, 0] & ~(later_branches | worker.narrow_adjacent[place])
    _take(problem, worker, depth, worker.narrow_vertices[place])
    return True


@hot
def _descend_wide(problem: Problem, worker: Worker, depth: int) -> bool:
    """Takes the next pending vertex. Its subtree leaves out the later branches: their own subtrees hold those sets."""
    for first in range(len(worker.fitting)):
        pending = worker.pending[depth, first]
        if pending:
            place = np.uint64(lowest_bit(pending))
            vertex = first * WORD + lowest_bit(pending)
            worker.pending[depth, first] = pending & (pending - ONE)
            for word in range(len(worker.fitting)):
                later = worker.branches[depth, word] if word >= first else np.uint64(0)
                if word == first:
                    later = later >> place << place
                worker.candidates[depth + 1, word] = worker.candidates[depth, word] & ~(
                    later | problem.adjacent[vertex, word]
                )
            _take(problem, worker, depth, vertex)
            return True
    return False


@inlined
def _take(problem: Problem, worker: Worker, depth: int, vertex: int) -> None:
    worker.path[depth] = vertex
    for scenario in range(len(worker.mix)):
        worker.losses[depth + 1, scenario] = worker.losses[depth, scenario] - problem.gains[np.uint32(vertex), scenario]


@hot
def hand_over(giver: Worker, taker: Worker) -> bool:
    """Moves every other pending branch of the giver's shallowest open node to an idle worker."""
    narrow_from = giver.counters[NARROW_FROM]
    for depth in range(giver.counters[DEPTH] + 1 - giver.counters[IS_ENTERING]):
        words, is_given, is_shared = 1 if depth >= narrow_from else len(giver.fitting), True, False
        for word in range(words):
            left, taker.pending[depth, word] = giver.pending[depth, word], 0
            while left:
                if is_given:
                    taker.pending[depth, word] |= left & ~(left - ONE)
                is_given, is_shared = not is_given, True
                left &= left - ONE
            giver.pending[depth, word] &= ~taker.pending[depth, word]
            taker.candidates[depth, word] = giver.candidates[depth, word]
            taker.branches[depth, word] = giver.branches[depth, word]
        taker.path[depth] = giver.path[depth]
        if is_shared:
            for scenario in range(len(giver.mix)):
                taker.losses[depth, scenario] = giver.losses[depth, scenario]
            for place in range(WORD):
                taker.narrow_adjacent[place] = giver.narrow_adjacent[place]
                taker.narrow_vertices[place] = giver.narrow_vertices[place]
            taker.counters[DEPTH], taker.counters[IS_ENTERING] = depth, False
            taker.counters[NARROW_FROM] = narrow_from if depth >= narrow_from else len(taker.losses)
            return True
    return False
