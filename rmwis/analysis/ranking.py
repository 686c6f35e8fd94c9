"""The best few maximal sets or minimal covers in order: the ties and the runners-up.

A small graph's sets are all listed and scored. Elsewhere the maximal sets are split into disjoint parts around each
solution found, best bound first (Lawler, 1972). That takes about one solve for each member of each solution.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count as numbers

import numpy as np

from rmwis.analysis.scores import Scores, loss_of, most_sets_scored, tie_width
from rmwis.model import NO_PINS, Budget, Criterion, Instance, Pins, Solution
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.solvers.dispatch import evaluate_within, scored, solve_within
from rmwis.solvers.optima import ScenarioOptima, scenario_optima
from rmwis.solvers.restriction import Restriction

_PROVING_SHARE, _GUESSING_SHARE = 0.6, 0.05
"""Of the time left, for one part. Once a search has failed to prove, many short ones find more than a few long ones."""

_Part = tuple[Mask, Mask]
"""The independent sets that hold the first vertices and none of the second."""


@dataclass(frozen=True)
class Ranking:
    solutions: tuple[Solution, ...]
    """Best first. Each has its `rank` where that is proved."""
    proved: bool
    """Every rank is proved, and the list is shorter than was asked only if there are no more."""


def rank_solutions(
    instance: Instance,
    criterion: Criterion,
    count: int,
    budget: Budget,
    pins: Pins = NO_PINS,
    seed: int = 0,
    best: Solution | None = None,
) -> Ranking:
    """With pins, a set is maximal when only vertices that they bar could join it. A known `best` leads its ties."""
    criterion.check(instance)
    if listed := listed_sets(instance, criterion, pins):
        sets, losses = listed
        rows = _best_first(losses, sets @ instance.weights.sum(axis=0), tie_width(instance, criterion))[:count]
        known = [best] if best else []
        found = known + [evaluate_within(instance, criterion, sets[row], Budget()) for row in rows]
        found = [replace(solution, method=enumeration.NAME) for solution in found]
        return _ranked(instance, criterion, found, math.inf, count, budget)
    search = _Search(instance, criterion, count, budget, pins, seed)
    search.run(best)
    return _ranked(instance, criterion, search.rescored(), search.least_unseen, count, budget)


def count_ties(instance: Instance, criterion: Criterion, pins: Pins = NO_PINS) -> int | None:
    """How many maximal sets are best, or None where they are too many to list."""
    listed = listed_sets(instance, criterion, pins)
    return listed and int((listed[1] <= listed[1].min() + tie_width(instance, criterion)).sum())


def listed_sets(instance: Instance, criterion: Criterion, pins: Pins = NO_PINS) -> tuple[Mask, Floats] | None:
    """All maximal sets that keep to the pins, with their losses. None unless the instance is small."""
    restriction = Restriction.of(instance, criterion.problem, pins)
    if not enumeration.is_instant(instance):
        return None
    sets = enumeration.maximal_sets(instance.graph.subgraph(restriction.open_vertices))
    rivals = enumeration.maximal_sets(instance.graph) if instance.has_intervals else ()
    if sets is None or rivals is None or len(rivals) > most_sets_scored(criterion):
        return None
    sets = restriction.lifted(sets) if pins else sets
    best_values = scenario_optima(instance, Budget()).best_values(criterion.problem)
    values = Scores.of(instance, (criterion,), criterion.chosen(sets), best_values).values[:, 0]
    return sets, -values if criterion.is_maximised else values


def _levels(ascending: Floats, width: float) -> np.ndarray:
    """For each loss, how many are better by more than a tie."""
    return np.searchsorted(ascending, ascending - width)


def _best_first(losses: Floats, preferences: Floats, width: float) -> np.ndarray:
    order = np.argsort(losses, kind="stable")
    return order[np.lexsort((order, -preferences[order], _levels(losses[order], width)))]


def _ranked(
    instance: Instance, criterion: Criterion, found: list[Solution], least_unseen: float, count: int, budget: Budget
) -> Ranking:
    """No solution outside `found` has a loss below `least_unseen`. Ties keep their order."""
    found = list({solution.vertices: solution for solution in found}.values())
    width, losses = tie_width(instance, criterion), np.array([loss_of(criterion, each.value) for each in found])
    ascending = np.sort(losses)
    rows = _best_first(losses, np.zeros(len(found)), width)[:count].tolist()
    least = min(float(ascending[0]), least_unseen)
    bound = max(0.0, loss_of(criterion, least)) if math.isfinite(least) else None
    solutions, are_exact = [], True
    for row, level in zip(rows, _levels(ascending, width).tolist(), strict=False):
        are_exact &= not found[row].estimate  # an estimate further down can only be worse than it looks
        rank = level + 1 if are_exact and losses[row] <= least_unseen + width else None
        solutions.append(
            replace(
                found[row],
                rank=rank,
                optimal=rank == 1,
                bound=found[row].value if rank == 1 else bound,
                seconds=budget.elapsed,
                interrupted=budget.stopped and rank is None,
            )
        )
    is_whole = len(solutions) == count or least_unseen == math.inf
    return Ranking(tuple(solutions), is_whole and all(solution.rank for solution in solutions))


class _Search:
    def __init__(
        self, instance: Instance, criterion: Criterion, count: int, budget: Budget, pins: Pins, seed: int
    ) -> None:
        self._instance, self._criterion, self._graph = instance, criterion, instance.graph
        self._count, self._budget, self._seed = count, budget, seed
        self._held, self._barred = pins.masks(instance, criterion.problem)
        self._found: dict[bytes, tuple[Mask, Solution]] = {}
        self._waiting: list[tuple[float, int, Iterator[_Part]]] = []
        """A heap of parts, which are made when they are needed, under a bound on their losses."""
        self._tickets = numbers()
        self._share = _PROVING_SHARE
        self._least_unlisted = math.inf

    @property
    def least_unseen(self) -> float:
        return min(self._waiting[0][0] if self._waiting else math.inf, self._least_unlisted)

    def run(self, best: Solution | None) -> None:
        whole = self._held, self._barred
        best = best or self._solved(whole)
        members = self._split(whole, best, -math.inf)
        width = tie_width(self._instance, self._criterion)
        rival = self._criterion.chosen(self._instance.mask_of(best.adversary.rival)) if best.adversary else None
        for near in self._near(members):
            if len(self._found) < self._count or not self._budget.expired:
                share = self._budget.share(0.2 / self._count)
                solution = evaluate_within(self._instance, self._criterion, near, share, rival)
                if not (_lacks_its_rival(solution) and solution.value < best.value):
                    self._note(near, solution)
        while self._waiting and self._last_wanted() > self._waiting[0][0] + width and not self._budget.expired:
            bound, _, parts = self._waiting[0]
            if (part := next(parts, None)) is None:
                heapq.heappop(self._waiting)
            elif not (self._graph.free_vertices(~part[1]) & ~self._barred).any():  # or none of its sets is maximal
                self._split(part, self._solved(part), bound)

    def rescored(self) -> list[Solution]:
        """Unproved scenario optima may have risen meanwhile, and all regrets must be measured against the same."""
        found, instance = list(self._found.values()), self._instance
        if instance.has_intervals or not any(solution.estimate for _, solution in found):
            return [solution for _, solution in found]
        optima = self._optima()
        for members, _ in found:
            optima = optima.improved_by(instance.weights, members)
        return [
            replace(scored(instance, self._criterion, members, optima, self._budget), method=solution.method)
            for members, solution in found
        ]

    def _optima(self) -> ScenarioOptima:
        return scenario_optima(self._instance, Budget(0))

    def _last_wanted(self) -> float:
        losses = sorted(loss_of(self._criterion, solution.value) for _, solution in self._found.values())
        return losses[self._count - 1] if len(losses) >= self._count else math.inf

    def _note(self, members: Mask, solution: Solution) -> None:
        key = np.packbits(members).tobytes()
        if key not in self._found or not solution.estimate:
            self._found[key] = members, solution

    def _solved(self, part: _Part) -> Solution:
        held, barred = (frozenset(self._instance.labels_of(mask)) for mask in part)
        pins = Pins(held, barred) if self._criterion.problem == "is" else Pins(barred, held)
        return solve_within(
            self._instance, self._criterion, self._budget.share(self._share), pins=pins, seed=self._seed
        )

    def _split(self, part: _Part, solution: Solution, bound: float) -> Mask:
        """Notes the part's solution if it is maximal, and queues the part's other maximal sets."""
        members = self._criterion.chosen(self._instance.mask_of(solution.vertices))
        if solution.bound is not None:
            bound = max(bound, loss_of(self._criterion, solution.bound))
        if not solution.optimal:
            self._share = _GUESSING_SHARE
        if (could_join := np.flatnonzero(self._graph.free_vertices(members) & ~self._barred)).size:
            parts = self._with_a_neighbour_of(int(could_join[0]), *part)
        else:
            if self._found and _lacks_its_rival(solution):
                self._least_unlisted = min(self._least_unlisted, bound)
            else:
                self._note(members, solution)
            parts = self._without_one_of(members, *part)
        heapq.heappush(self._waiting, (bound, -next(self._tickets), parts))
        return members

    def _without_one_of(self, members: Mask, held: Mask, barred: Mask) -> Iterator[_Part]:
        """By the first member that a set lacks."""
        for vertex in np.flatnonzero(members & ~held).tolist():
            yield held, _with(barred, vertex)
            held, barred = _with(held, vertex), _with(barred, self._graph.neighbours(vertex))

    def _with_a_neighbour_of(self, lacking: int, held: Mask, barred: Mask) -> Iterator[_Part]:
        """A maximal set that lacks a vertex holds a neighbour of it. By the first of those."""
        for vertex in self._graph.neighbours(lacking).tolist():
            if not barred[vertex]:
                yield _with(held, vertex), _with(barred, self._graph.neighbours(vertex))
                barred = _with(barred, vertex)

    def _near(self, members: Mask) -> Iterator[Mask]:
        """Good maximal sets at once, for a search that runs out of time: one vertex joins and its neighbours leave."""
        graph, weights = self._graph, self._instance.weights
        ends = graph.edges[members[graph.edges].any(axis=1)]
        inside, outside = np.where(members[ends[:, :1]], ends, ends[:, ::-1]).T
        changes = weights - [np.bincount(outside, row[inside], graph.size) for row in weights]
        joining = np.flatnonzero(~members & ~self._barred)
        heaviest_first = np.argsort(-weights.sum(axis=0), kind="stable")
        allowed = heaviest_first[~self._barred[heaviest_first]]
        for vertex in joining[np.argsort(-changes[:, joining].min(axis=0), kind="stable")][: 2 * self._count].tolist():
            swapped = _with(members, vertex)
            swapped[graph.neighbours(vertex)] = False
            yield graph.made_maximal(swapped, allowed)


def _lacks_its_rival(solution: Solution) -> bool:
    """Under intervals, a regret whose search was cut short can look far better than it is."""
    return solution.estimate and solution.adversary is not None


def _with(members: Mask, vertices: int | np.ndarray) -> Mask:
    members = members.copy()
    members[vertices] = True
    return members
