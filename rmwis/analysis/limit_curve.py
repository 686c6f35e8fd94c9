"""The best value against the number of vertices allowed: what one more site buys."""

from typing import NamedTuple

import numpy as np

from rmwis.model import Budget, Criterion, InfeasibleError, Limit, NoSolutionError, Question, Solution
from rmwis.solvers import solve_within

_MOST_POINTS = 24


class Point(NamedTuple):
    size: int
    solution: Solution | None
    """None where no solution keeps to the limit, or none was found."""
    proved: bool


class LimitCurve(NamedTuple):
    question: Question
    """What each point answers, apart from its count."""
    bound_name: str
    """How the count limits: "at most", "at least" or "exactly"."""
    points: tuple[Point, ...]

    @property
    def proved(self) -> bool:
        return all(point.proved for point in self.points)


def limit_curve(question: Question, budget: Budget) -> LimitCurve:
    """Solves for a range of counts, by weight: regrets under different limits are measured against different optima.

    The question's pins and its limit on the cost stay. Its own counts are among the points.
    """
    criterion, own = question.criterion, question.limit
    weight = Criterion(criterion.problem, "absolute", criterion.owa, criterion.gamma, criterion.worst_share)
    base = question.but(criterion=weight, limit=Limit(max_cost=own.max_cost))
    is_floor = own.at_least is not None and own.at_most is None
    is_exact = own.at_most is not None and own.at_least == own.at_most
    size, free = question.instance.graph.size, len(solve_within(base, budget.share(0.15)).vertices)
    near = {count + step for count in (own.at_most, own.at_least) if count is not None for step in (-1, 0, 1)}
    if question.problem == "is":
        first, last = (free, free + 5) if is_floor else (1, free + 1)
    else:
        first, last = (free, size) if is_floor or is_exact else (free - 5, free + 1)
    spread = np.linspace(first, last, _MOST_POINTS).round().astype(int).tolist()
    counts, points = sorted(count for count in {*spread, *near} if 0 <= count <= size), []
    for done, count in enumerate(counts):
        limit = Limit(None if is_floor else count, count if is_floor or is_exact else None, own.max_cost)
        try:
            solution = solve_within(base.but(limit=limit), budget.share(1 / (len(counts) - done)))
            points.append(Point(count, solution, solution.optimal))
        except NoSolutionError as error:
            points.append(Point(count, None, isinstance(error, InfeasibleError)))
    return LimitCurve(base, "at least" if is_floor else "exactly" if is_exact else "at most", tuple(points))
