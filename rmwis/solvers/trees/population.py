"""The thesis's population algorithm: the pass from the leaves up, with two populations of sets at each vertex.

A member is stored as its gain in each scenario and, for each child, the member that it took there. The gains of a
child are dropped once its parent is done, so time and memory stay linear.
"""

import numpy as np
from numpy.typing import NDArray

from rmwis.compiling.compiled import hot, new_random_state, random_below, random_share
from rmwis.compiling.owa import ordered_average
from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Bitset, Floats, Indices, Mask
from rmwis.model.errors import check_whole_number
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.trees.rooted import TOP, RootedForest
from rmwis.solvers.trees.sweeps import sweep

NAME = "population"
FEWEST_MEMBERS, THESIS_MEMBERS, MOST_MEMBERS = 2, 12, 60
"""Of one population. Beyond the most, a member's number would no longer fit in a byte."""
AVERAGE_OPTIMUM, UNION_OF_BEST = 0, 1
"""The two fixed members of a population."""
_SLICE = 200_000
"""Weights handled between two looks at the clock."""

_Picks = NDArray[np.int8]
_Rows = NDArray[np.int64]
_Shape = tuple[Indices, Indices, _Rows]
_Store = tuple[Floats, Floats, _Picks]


class Populations:
    """A place with populations of size k has the members 0 … k − 1 without its vertex, and k … 2k − 1 with it."""

    def __init__(self, form: LossForm, seed: int, size: int = THESIS_MEMBERS) -> None:
        """Prepares populations of at most `size` members."""
        check_whole_number("The population size on a tree", size, FEWEST_MEMBERS, MOST_MEMBERS)
        self.form, self.forest = form, RootedForest.of(form.graph)
        self._random = new_random_state(seed)
        first_children = self.forest.first_children
        self.sizes = np.zeros(len(self.forest.parents), np.int32)
        _count_members(self.forest.parents, self.sizes, int(size))
        # Members are numbered in the order in which they are made, and stored in a ring that holds all in use.
        ends = np.cumsum(2 * self.sizes[::-1], dtype=np.int64)[::-1]
        first_rows = ends - 2 * self.sizes
        capacity = int((ends[self.forest.parents] - first_rows).max())
        self._shape = (first_children, self.sizes, first_rows)
        picks = np.zeros((len(self.sizes), 2 * size), np.int8)
        self._store = (np.zeros((capacity, form.scenario_count)), np.zeros(capacity), picks)
        self._average_surplus = self.forest.by_place(form.weights.mean(axis=0))
        self.average_optimum = self.forest.by_vertex(sweep(self.forest, self._average_surplus))

    def breed(self, budget: Budget) -> bool:
        """Makes all populations. False if time ran out first."""
        form, count = self.form, self.form.scenario_count
        problem = (self.forest.by_place(form.gains), self._average_surplus, form.offset, form.leading_owa)
        scratch = (np.empty(count), np.arange(count, dtype=np.int32), np.empty(2 * MOST_MEMBERS), self._random)
        turn = max(_SLICE // count, 100)
        for end in range(len(self.sizes), TOP, -turn):
            if budget.expired:
                return False
            _breed(self._shape, self._store, problem, scratch, max(end - turn, TOP), end)
        return True

    def member(self, place: int, number: int) -> Mask:
        """The vertices of one member."""
        taken = np.full(len(self.sizes), -1, np.int8)
        taken[place] = number
        _unfold(self.forest.parents, self._store[2], taken, place)
        return self.forest.by_vertex(taken >= self.sizes)

    def best(self) -> Mask:
        """The best member at the root; in a forest, the best of the unions of one member from each root."""
        rows = (self._shape[2][TOP] + np.arange(self.sizes[TOP])) % len(self._store[1])
        return self.member(TOP, int(self._store[1][rows].argmin()))


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0, size: int = THESIS_MEMBERS) -> None:
    """A heuristic, with no bound. Where time runs out, the answer is the optimum for the average scenario."""
    populations = Populations(form, seed, size)
    incumbent.offer(populations.best() if populations.breed(budget) else populations.average_optimum, NAME)


@hot
def _count_members(parents: Indices, sizes: Indices, most: int) -> None:
    for place in range(len(parents) - 1, -1, -1):
        sizes[place] = min(max(sizes[place], FEWEST_MEMBERS), most) if sizes[place] else 1
        if place != TOP:
            sizes[parents[place]] += sizes[place]


@hot
def _breed(
    shape: _Shape,
    store: _Store,
    problem: tuple[Floats, Floats, Floats, Floats],
    scratch: tuple[Floats, Indices, Floats, Bitset],
    first: int,
    end: int,
) -> None:
    first_children, sizes, first_rows = shape
    member_gains, member_losses, picks = store
    gains, average_surplus, offset, owa = problem
    losses, ranking, wheel, random = scratch
    capacity, loss_of_nothing = len(member_losses), ordered_average(offset, owa, ranking)
    for place in range(end - 1, first - 1, -1):
        size = sizes[place]
        for member in range(2 * size):
            row = (first_rows[place] + member) % capacity
            for scenario in range(len(offset)):
                member_gains[row, scenario] = gains[place, scenario] if member >= size else 0.0
        for child in range(first_children[place], first_children[place + 1]):
            for has_vertex in range(2):
                choices = sizes[child] if has_vertex else 2 * sizes[child]
                best = _fill_wheel(member_losses, first_rows[child], choices, loss_of_nothing, wheel)
                for number in range(size):
                    if number == AVERAGE_OPTIMUM:
                        pick = sizes[child] if average_surplus[child] >= 0 and not has_vertex else 0
                    else:
                        pick = best if number == UNION_OF_BEST else _spin(wheel, choices, random)
                    member = has_vertex * size + number
                    picks[child, member] = pick
                    row, taken = (first_rows[place] + member) % capacity, (first_rows[child] + pick) % capacity
                    for scenario in range(len(offset)):
                        member_gains[row, scenario] += member_gains[taken, scenario]
        for member in range(2 * size):
            row = (first_rows[place] + member) % capacity
            for scenario in range(len(offset)):
                losses[scenario] = offset[scenario] - member_gains[row, scenario]
            member_losses[row] = ordered_average(losses, owa, ranking)


@hot
def _fill_wheel(member_losses: Floats, first_row: int, choices: int, loss_of_nothing: float, wheel: Floats) -> int:
    """Gives each member its share of the roulette wheel.

    A member's share is what it gains over the empty set: for max-min, its value. Returns the best member.
    """
    best, best_share, total = 0, -1.0, 0.0
    for member in range(choices):
        share = max(loss_of_nothing - member_losses[(first_row + member) % len(member_losses)], 0.0)
        if share > best_share:
            best, best_share = member, share
        total += share
        wheel[member] = total
    return best


@hot
def _spin(wheel: Floats, choices: int, random: Bitset) -> int:
    if wheel[choices - 1] == 0:
        return random_below(random, choices)
    mark, member = random_share(random) * wheel[choices - 1], 0
    while member < choices - 1 and wheel[member] <= mark:
        member += 1
    return member


@hot
def _unfold(parents: Indices, picks: _Picks, taken: _Picks, top: int) -> None:
    for place in range(top + 1, len(parents)):
        if taken[parents[place]] >= 0:
            taken[place] = picks[place, taken[parents[place]]]
