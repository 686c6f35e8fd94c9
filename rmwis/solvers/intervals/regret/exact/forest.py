"""Forests: the pass over pairs, which is exact, and in practice takes time and memory in proportion to the forest.

The problem is NP-hard (Klobučar and Manger, Symmetry 13(12), 2021), so a built instance can make the lists long.
A pass that thins them still gives a set and a bound, and the next pass allows longer ones.
"""

from weakref import WeakKeyDictionary

import numpy as np

from rmwis.model import Budget, Graph
from rmwis.model.arrays import Mask
from rmwis.solvers.intervals.regret.exact.pairs import PAIR, Pass, advance, trace
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent
from rmwis.solvers.intervals.regret.subproblem import Subproblem
from rmwis.solvers.trees.rooted import TOP, RootedForest
from rmwis.solvers.trees.sweeps import sweep

NAME = "forest-pass"
LONGEST_LISTS = (256, 4096)
"""In each pass. Random weights stay below the first; with the second, one vertex can take a tenth of a second."""
_MOST_PAIRS = 20_000_000
"""Half a gigabyte."""
_STEPS_BETWEEN_LOOKS = 1_000_000


_rooted: WeakKeyDictionary[Graph, RootedForest] = WeakKeyDictionary()


def rooted(graph: Graph) -> RootedForest:
    """Kept while the graph lives, because a relative regret takes several passes."""
    if graph not in _rooted:
        _rooted[graph] = RootedForest.of(graph)
    return _rooted[graph]


def search(incumbent: RegretIncumbent, budget: Budget, longest_lists: tuple[int, ...] = LONGEST_LISTS) -> None:
    subproblem, forest = incumbent.subproblem, rooted(incumbent.subproblem.graph)
    for longest in longest_lists:
        members, bound, is_exact, has_hurried = _one_pass(subproblem, forest, longest, budget)
        members = subproblem.completed(members)
        rival = forest.by_vertex(sweep(forest, forest.by_place(subproblem.rival_weights(members))))
        if is_exact:
            incumbent.declare_optimal(members, rival, NAME)
        else:
            incumbent.meet(rival)
            incumbent.offer(members, rival, True, NAME)
            incumbent.raise_bound(bound - subproblem.tolerance / 2)
        if incumbent.proved or has_hurried:
            return


def _one_pass(
    subproblem: Subproblem, forest: RootedForest, longest: int, budget: Budget
) -> tuple[Mask, float, bool, bool]:
    """A set, a bound, whether no list was thinned, and whether the pass had to hurry.

    While it uses up time or memory faster than it gets on, it halves the length that it allows.
    """
    state, was_thinned, allowed = _start(subproblem, forest, longest), False, longest
    started, seconds = budget.elapsed, budget.remaining
    while state.cursor[0] >= TOP:
        if state.cursor[2] + state.scratch.size > len(state.store):
            larger = np.zeros(2 * len(state.store), PAIR)
            larger.view(np.uint8)[: state.store.nbytes] = state.store.view(np.uint8)
            state = state._replace(store=larger)
        was_thinned |= advance(state, allowed, _STEPS_BETWEEN_LOOKS)
        done, stored = 1 - state.cursor[0] / len(forest.parents), state.cursor[2] / _MOST_PAIRS
        if budget.expired:
            allowed = 1
        elif max(stored, (budget.elapsed - started) / seconds) > max(done, 0.5):
            allowed = max(allowed // 2, 1)
    is_used, holds = np.zeros(state.cursor[2], bool), np.zeros(len(forest.parents), bool)
    is_used[state.lists[TOP, 1]] = True
    trace(state.store, is_used, holds)
    return forest.by_vertex(holds), float(state.levels.sum()), not was_thinned, allowed < longest


def _start(subproblem: Subproblem, forest: RootedForest, longest: int) -> Pass:
    places = len(forest.parents)
    losses = np.zeros((2, 2, places))
    losses[:, :, 1:] = subproblem.losses.take(forest.vertex_at, axis=2)
    forbidden = np.concatenate([[True], subproblem.forbidden[forest.vertex_at]])
    scratch = np.zeros((3, 2 * longest + 2), PAIR)
    store = np.zeros(6 * places + 2 * scratch.size, PAIR)
    cursor = np.array([places - 1, forest.first_children[places - 1], 1, 0, 1, 0, 1])
    lists = np.zeros((places, 3), np.int32)
    return Pass(forest.first_children, losses, forbidden, store, lists, np.zeros(places), scratch, cursor)
