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

from rmwis.analysis.scores import are_tied, loss_of
from rmwis.model import Budget, InfeasibleError, NoSolutionError, Pins, Question, Solution
from rmwis.model.arrays import Floats, Mask
from rmwis.model.limit import completed, joinable
from rmwis.solvers import enumeration
from rmwis.solvers.dispatch import solve_within
from rmwis.solvers.optima import scenario_optima
from rmwis.solvers.restriction import Restriction
from rmwis.solvers.uncertainty import Scenarios, Uncertainty, uncertainty_of

_PROVING_SHARE, _GUESSING_SHARE = 0.6, 0.05
"""Of the time left, for one part. Once a search has failed to prove, many short ones find more than a few long ones."""

_FEWEST_LISTED = 12

_Part = tuple[Mask, Mask]
"""The independent sets that hold the first vertices and none of the second."""


@dataclass(frozen=True)
class Ranking:
    solutions: tuple[Solution, ...]
    """Best first. Each has its `rank` where that is proved."""
    proved: bool
    """Every rank is proved, and the list is shorter than was asked only if there are no more."""


def rank_solutions(
    question: Question, count: int, budget: Budget, seed: int = 0, best: Solution | None = None
) -> Ranking:
    """The `count` best solutions that are maximal within the pins and the limit. A known `best` leads its ties."""
    uncertainty = uncertainty_of(question, budget)
    if listed := listed_sets(question):
        sets, losses = listed
        rows = _best_first(losses, sets @ question.instance.weights.sum(axis=0), uncertainty)[:count]
        found = [best] if best else []
        found += [uncertainty.score(sets[row], Budget()) for row in rows]
        found = [replace(solution, method=enumeration.NAME) for solution in found]
        return _ranked(uncertainty, found, math.inf, count, budget)
    search = _Search(uncertainty, count, budget, seed)
    search.run(best)
    return _ranked(uncertainty, search.rescored(), search.least_unseen, count, budget)


def count_ties(question: Question) -> int | None:
    """How many maximal sets are best, or None where they are too many to list."""
    listed = listed_sets(question)
    return listed and int(are_tied(question, listed[1], listed[1].min()).sum())


def listed_sets(question: Question) -> tuple[Mask, Floats] | None:
    """All maximal sets that keep to the pins and the limit, with their losses. None unless the instance is small."""
    uncertainty, rivals = uncertainty_of(question, Budget(1)), enumeration.instant_sets(question)
    if rivals is None or not uncertainty.can_score_all(len(rivals)):
        return None
    if (sets := Restriction.of(question).maximal_sets(question.set_limit) if question.pins else rivals) is None:
        return None
    values = uncertainty.values(sets, Budget())[0]
    return sets, -values if question.criterion.is_maximised else values


def _levels(ascending: Floats, uncertainty: Uncertainty) -> np.ndarray:
    """For each loss, how many are better by more than a tie."""
    return np.searchsorted(ascending, ascending - uncertainty.tie_width(ascending))


def _best_first(losses: Floats, preferences: Floats, uncertainty: Uncertainty) -> np.ndarray:
    order = np.argsort(losses, kind="stable")
    return order[np.lexsort((order, -preferences[order], _levels(losses[order], uncertainty)))]


def _ranked(
    uncertainty: Uncertainty, found: list[Solution], least_unseen: float, count: int, budget: Budget
) -> Ranking:
    """Ranks these solutions, given that no other has a loss below `least_unseen`. Ties keep their order."""
    criterion = uncertainty.question.criterion
    found = list({solution.vertices: solution for solution in found}.values())
    losses = np.array([loss_of(criterion, each.value) for each in found])
    ascending = np.sort(losses)
    rows = _best_first(losses, np.zeros(len(found)), uncertainty)[:count].tolist()
    least = min(float(ascending[0]), least_unseen)
    bound = max(0.0, loss_of(criterion, least)) if math.isfinite(least) else None
    solutions, are_exact = [], True
    for row, level in zip(rows, _levels(ascending, uncertainty).tolist(), strict=False):
        are_exact &= not found[row].estimate  # an estimate further down can only be worse than it looks
        is_ahead = losses[row] <= least_unseen + uncertainty.tie_width(losses[row])
        rank = level + 1 if are_exact and is_ahead else None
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
    """Lawler's partition, for instances whose sets are too many to list."""

    def __init__(self, uncertainty: Uncertainty, count: int, budget: Budget, seed: int) -> None:
        self._uncertainty, self._question, self._limit = (
            uncertainty,
            uncertainty.question,
            uncertainty.question.set_limit,
        )
        self._instance, self._criterion = self._question.instance, self._question.criterion
        self._graph, self._count, self._budget, self._seed = self._instance.graph, count, budget, seed
        self._has_ceiling = self._limit is not None and self._limit.has_ceiling
        self._held, self._barred = self._question.pins.masks(self._instance, self._criterion.problem)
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
        rival = self._question.members_of(best.adversary.rival) if best.adversary else None
        for near in self._near(members):
            # A short list is worth a moment beyond the deadline, but a long one is not.
            if self._budget.expired and len(self._found) >= min(self._count, _FEWEST_LISTED):
                break
            solution = self._uncertainty.score(near, self._budget.share(0.2 / self._count), rival)
            if not (_lacks_its_rival(solution) and solution.value < best.value):
                self._note(near, solution)
        while self._waiting and self._could_improve(self._waiting[0][0]) and not self._budget.expired:
            bound, _, parts = self._waiting[0]
            if (part := next(parts, None)) is None:
                heapq.heappop(self._waiting)
            elif self._has_ceiling or not (self._graph.free_vertices(~part[1]) & ~self._barred).any():
                self._search(part, bound)  # otherwise none of its sets is maximal

    def _could_improve(self, bound: float) -> bool:
        return bool(self._last_wanted() > bound + (self._uncertainty.tie_width(bound) if math.isfinite(bound) else 0))

    def _search(self, part: _Part, bound: float) -> None:
        try:
            self._split(part, self._solved(part), bound)
        except InfeasibleError:
            pass
        except NoSolutionError:
            self._least_unlisted = min(self._least_unlisted, bound)

    def rescored(self) -> list[Solution]:
        """The solutions found, with all regrets measured against the same optima. Unproved ones may have risen."""
        found, scenarios = list(self._found.values()), self._uncertainty
        if not isinstance(scenarios, Scenarios) or not any(solution.estimate for _, solution in found):
            return [solution for _, solution in found]
        optima = scenario_optima(self._question, Budget(0))
        for members, _ in found:
            optima = optima.improved_by(self._instance.weights, members)
        return [
            replace(scenarios.score_against(members, optima, self._budget), method=solution.method)
            for members, solution in found
        ]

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
        return solve_within(self._question.but(pins=pins), self._budget.share(self._share), seed=self._seed)

    def _split(self, part: _Part, solution: Solution, bound: float) -> Mask:
        """Notes the part's solution if it is maximal, and queues the part's other maximal sets."""
        members = self._criterion.chosen(self._instance.mask_of(solution.vertices))
        if solution.bound is not None:
            bound = max(bound, loss_of(self._criterion, solution.bound))
        if not solution.optimal:
            self._share = _GUESSING_SHARE
        if (could_join := np.flatnonzero(joinable(self._graph, self._limit, members) & ~self._barred)).size:
            # Under a ceiling, a set may also lack that vertex for want of room.
            parts = (
                self._without_one_of(members, *part)
                if self._has_ceiling
                else self._with_a_neighbour_of(int(could_join[0]), *part)
            )
        else:
            if self._found and _lacks_its_rival(solution):
                self._least_unlisted = min(self._least_unlisted, bound)
            else:
                self._note(members, solution)
            parts = self._without_one_of(members, *part)
        heapq.heappush(self._waiting, (bound, -next(self._tickets), parts))
        return members

    def _without_one_of(self, members: Mask, held: Mask, barred: Mask) -> Iterator[_Part]:
        """Splits the part's other sets by the first of these members that they lack."""
        for vertex in np.flatnonzero(members & ~held).tolist():
            yield held, _with(barred, vertex)
            held, barred = _with(held, vertex), _with(barred, self._graph.neighbours(vertex))

    def _with_a_neighbour_of(self, lacking: int, held: Mask, barred: Mask) -> Iterator[_Part]:
        """Splits the part's sets by the first neighbour of `lacking` that they hold. A maximal one holds some."""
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
            while self._limit and (self._limit.usage @ swapped > self._limit.most).any():
                spare = heaviest_first[(swapped & members & ~self._held)[heaviest_first]]
                swapped[spare[-1] if len(spare) else vertex] = False
            swapped = completed(graph, self._limit, swapped, allowed)
            if self._limit is None or self._limit.allows(swapped):
                yield swapped


def _lacks_its_rival(solution: Solution) -> bool:
    """Whether this is a regret under intervals whose search was cut short. It can look far better than it is."""
    return solution.estimate and solution.adversary is not None


def _with(members: Mask, vertices: int | np.ndarray) -> Mask:
    members = members.copy()
    members[vertices] = True
    return members
