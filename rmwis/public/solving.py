"""`solve`, `pareto_front` and `expand`."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

from rmwis.evolution import EvolutionSettings
from rmwis.evolution.operators import OperatorChoice
from rmwis.model import Budget, Front, InputError, Instance, Solution
from rmwis.public.arguments import as_instance, as_question
from rmwis.solvers import intervals
from rmwis.solvers.dispatch import solve_within
from rmwis.solvers.pareto import front_within

if TYPE_CHECKING:
    import networkx as nx


def solve(
    instance: "Instance | nx.Graph",
    problem: str = "is",
    criterion: str = "absolute",
    owa: Iterable[float] | None = None,
    method: str = "auto",
    time_limit: float | None = 10,
    seed: int = 0,
    *,
    gamma: float | None = None,
    worst_share: float | None = None,
    at_most: int | None = None,
    at_least: int | None = None,
    max_cost: float | None = None,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    crossover: OperatorChoice | None = None,
    mutation: OperatorChoice | None = None,
    iterations: int | None = None,
    population_size: int | None = None,
    mutation_rate: float | None = None,
    tournament_size: int | None = None,
    start: str | None = None,
    keep_order: str | None = None,
    add_order: str | None = None,
) -> Solution:
    """The best independent set or vertex cover that is found within the time limit.

    Args:
        instance: An `Instance`, or a NetworkX graph as `rmwis.load` reads it.
        problem: "is" for a heaviest independent set, "vc" for a lightest vertex cover.
        criterion: "absolute" judges a solution by its worst weight, "regret" by its largest distance from a scenario's
            optimum, and "relative-regret" by that distance as a share of the optimum.
        owa: One coefficient for each scenario, worst first, with a sum of 1. It blends the scenarios' figures where
            the plain criterion takes the worst.
        method: "auto" gives the best answer and proof in the time. The others are "enumeration", "branch-and-bound",
            "milp", "local-search", "ea" (the evolutionary algorithm), and for forests "lagrangian" and "population".
        time_limit: Seconds of searching, or None. Ctrl-C also ends the search and keeps the best answer.
        seed: A whole number, 0 or more. A proof comes with the same set for the same seed, unless the time limit cut
            one of its phases short.
        gamma: For intervals, the budget of uncertainty Γ: how many weights may leave their midpoints at once. It is
            any number from 0, and a fraction moves one weight part of the way. None lets all of them move.
        worst_share: In place of `owa`, a number above 0 and up to 1. The value is the mean over this share of the
            outcomes, worst first, by the instance's probabilities (CVaR). 1 is the expected value.
        at_most, at_least: Limits on the number of vertices in the returned set or cover. Give both for "exactly".
        max_cost: A limit on the sum of their `costs`. Limits are part of the problem, so the optima behind a regret
            keep to them too. The methods "auto", "enumeration", "milp" and "local-search" take them.
        include, exclude: Pins: vertices that must be in the returned set or cover, and vertices that must not.
            `optimal` and `bound` then speak of the solutions that keep to them. Regrets are still measured against
            the unpinned optima, so that values can be compared.
        crossover, mutation, iterations, population_size, mutation_rate, tournament_size, start, keep_order, add_order:
            For "ea" only, as for `evolve`. With pins, your own operator sees only the vertices that they leave open.
            The method "population" takes `population_size` too: from 2 to 60, and by default 12.

    Returns:
        A `Solution`, which is always feasible: `vertices`, `nodes`, `value`, `scenario_values`, `bound`, `gap` and
        more. Its `bound` is proved, and `optimal` is true only with a proof at the precision of the weights.

    Raises:
        InputError: For a bad argument, for pins that an edge makes impossible, and where relative regret would divide
            by zero. Under a limit also if there is no solution, or none was found in time: the message says which.

    >>> path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
    >>> best = solve(path, criterion="regret")
    >>> best.vertices, best.value, best.optimal
    (('a', 'c'), 1.0, True)
    >>> solve(path, criterion="regret", include=["b"]).value
    3.0
    >>> solve(path, worst_share=1).value, solve(path, worst_share=1, at_most=1).value
    (3.0, 2.0)
    >>> ranges = Instance.from_edges("abc", [("a", "b"), ("b", "c")], intervals=([0, 5, 0], [8, 5, 8]))
    >>> [(each.vertices, each.value) for each in (solve(ranges, gamma=0.5), solve(ranges, gamma=1))]
    [(('a', 'c'), 6.0), (('b',), 5.0)]
    """
    asked = problem, criterion, owa, gamma, worst_share, include, exclude, at_most, at_least, max_cost
    question = as_question(instance, *asked)
    chosen: dict[str, Any] = {
        "crossover": crossover,
        "mutation": mutation,
        "iterations": iterations,
        "population_size": population_size,
        "mutation_rate": mutation_rate,
        "tournament_size": tournament_size,
        "start": start,
        "keep_order": keep_order,
        "add_order": add_order,
    }
    chosen = {name: value for name, value in chosen.items() if value is not None}
    tree_population = chosen.pop("population_size", None) if method == "population" else None
    if chosen and method != "ea":
        raise InputError(f"Only the method 'ea' takes {' and '.join(chosen)}. Choose it, or leave that out.")
    evolution, budget = EvolutionSettings(**chosen), Budget(time_limit)
    with budget.stopped_by_ctrl_c():
        return solve_within(
            question, budget, method=method, seed=seed, evolution=evolution, tree_population=tree_population
        )


def pareto_front(
    instance: "Instance | nx.Graph",
    problem: str = "is",
    time_limit: float | None = 10,
    seed: int = 0,
    *,
    at_most: int | None = None,
    at_least: int | None = None,
    max_cost: float | None = None,
) -> Front:
    """Every vector of scenario weights that no set or cover dominates, with one solution for each.

    Args:
        instance: An `Instance` with scenarios, or a NetworkX graph as `rmwis.load` reads it.
        problem: "is" for independent sets, "vc" for vertex covers.
        time_limit: Seconds of searching, or None. Ctrl-C also ends the search.
        seed: A whole number, 0 or more.
        at_most, at_least, max_cost: Limits, as for `solve`. With one, only a small graph's front can be complete.

    Returns:
        A `Front`, whose `points` never dominate each other. `complete` is true only with a proof that none is missing.

    >>> path = Instance.from_edges("abc", [("a", "b"), ("b", "c")], {"wet": [1, 3, 1], "dry": [2, 1, 2]})
    >>> [(point.vertices, point.scenario_values) for point in pareto_front(path).points]
    [(('b',), (3.0, 1.0)), (('a', 'c'), (2.0, 4.0))]
    """
    question = as_question(instance, problem, at_most=at_most, at_least=at_least, max_cost=max_cost)
    budget = Budget(time_limit)
    with budget.stopped_by_ctrl_c():
        return front_within(question, budget, seed)


def expand(
    instance: "Instance | nx.Graph", *, total: int | None = None, sample: int | None = None, seed: int = 0
) -> Instance:
    """Scenarios in place of intervals, as OWA, the Pareto front and the evolutionary algorithm need.

    Args:
        instance: An instance with intervals.
        total: List all the whole-number scenarios whose weights have this sum.
        sample: Draw this many scenarios. With neither, all whole-number scenarios are listed where they are few, and
            otherwise a sample is drawn.
        seed: For the sample.

    Returns:
        An `Instance` on the same graph. Its name says whether the list is complete or a sample.

    >>> expand(Instance.from_edges("ab", [("a", "b")], intervals=([1, 3], [2, 3]))).weights
    array([[1., 3.],
           [2., 3.]])
    """
    instance = as_instance(instance)
    return intervals.expand(instance, total, sample, seed)
