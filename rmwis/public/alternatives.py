"""`evaluate` and `best_solutions`: solutions other than the one best."""

import logging
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from rmwis.analysis.ranking import rank_solutions
from rmwis.model import Budget, Instance, Solution
from rmwis.model.errors import check_seed, check_whole_number
from rmwis.public.arguments import as_question, given_members
from rmwis.solvers.dispatch import evaluate_within

if TYPE_CHECKING:
    import networkx as nx


def evaluate(
    instance: "Instance | nx.Graph",
    vertices: Iterable[Hashable],
    problem: str = "is",
    criterion: str = "absolute",
    owa: Iterable[float] | None = None,
    *,
    gamma: float | None = None,
    worst_share: float | None = None,
    at_most: int | None = None,
    at_least: int | None = None,
    max_cost: float | None = None,
    time_limit: float | None = 10,
) -> Solution:
    """The value of a given independent set or vertex cover, which need not be maximal or minimal.

    Args:
        instance: An `Instance`, or a NetworkX graph as `rmwis.load` reads it.
        vertices: The labels of the set or cover, or the caller's own nodes.
        problem, criterion, owa, gamma, worst_share: As for `solve`.
        at_most, at_least, max_cost: Limits, as for `solve`. The vertices must keep to them.
        time_limit: Seconds, or None, for finding what a regret is measured against: the scenarios' optima, or under
            intervals the strongest rival. Ctrl-C also ends that search.

    Returns:
        A `Solution` whose value is exact unless `estimate` is true. No better one is looked for, so `bound` is None
        and `optimal` is false.

    Raises:
        InputError: With an edge that lies within the set, or that the cover misses, and for a broken limit.

    >>> path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
    >>> evaluate(path, ["b"], criterion="regret").value
    3.0
    """
    question = as_question(instance, problem, criterion, owa, gamma, worst_share, (), (), at_most, at_least, max_cost)
    members, budget = given_members(question, vertices), Budget(time_limit)
    with budget.stopped_by_ctrl_c():
        return evaluate_within(question, members, budget)


def best_solutions(
    instance: "Instance | nx.Graph",
    count: int = 5,
    problem: str = "is",
    criterion: str = "absolute",
    owa: Iterable[float] | None = None,
    *,
    gamma: float | None = None,
    worst_share: float | None = None,
    at_most: int | None = None,
    at_least: int | None = None,
    max_cost: float | None = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    time_limit: float | None = 10,
    seed: int = 0,
) -> list[Solution]:
    """The best few among the maximal independent sets or the minimal vertex covers: the ties and the runners-up.

    Args:
        instance: An `Instance`, or a NetworkX graph as `rmwis.load` reads it.
        count: How many are wanted.
        problem, criterion, owa, gamma, worst_share, seed: As for `solve`.
        at_most, at_least, max_cost: Limits, as for `solve`.
        include, exclude: Pins, as for `solve`. A set counts as maximal when no vertex can join it without breaking a
            pin or a limit, and likewise for a cover.
        time_limit: Seconds for all of them together, or None. Ctrl-C also ends the search.

    Returns:
        Different solutions, best first, and fewer than `count` where there are no more. `rank` is a solution's proved
        place, which ties share, and `optimal` is true for rank 1. Where time ran out, `rank` is None, the list may be
        short, and the logger `rmwis` warns. `bound` limits the best value of all, so `gap` is the distance from it.

    >>> path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
    >>> [(each.rank, each.vertices, each.value) for each in best_solutions(path)]
    [(1, ('a', 'c'), 2.0), (2, ('b',), 1.0)]
    """
    asked = problem, criterion, owa, gamma, worst_share, include, exclude, at_most, at_least, max_cost
    question = as_question(instance, *asked)
    check_whole_number("The count", count, 1)
    check_seed(seed)
    budget = Budget(time_limit)
    with budget.stopped_by_ctrl_c():
        ranking = rank_solutions(question, count, budget, seed)
    if not ranking.proved:
        logging.getLogger("rmwis").warning(
            "The search was cut short, so solutions that belong in this list may be missing. "
            "Only the ranks that are given are proved."
        )
    return [solution.answering(question) for solution in ranking.solutions]
