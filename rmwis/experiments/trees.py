"""The tree methods side by side on one forest, and what the thesis published for its own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from rmwis.model import CRITERIA, Budget, Criterion, Instance, Question, Solution
from rmwis.solvers import solve_within
from rmwis.solvers.optima import scenario_optima

AVERAGE = "average"
"""No method of the package: the plain optimum for the average scenario, as a baseline."""
BEST_OF_RUNS = "best of runs"
"""The population algorithm's best answer over `RUNS` seeds."""
RUNS = 10

THESIS_SIZES, THESIS_CHILDREN = (30_000, 60_000, 90_000), (5, 10, 15)
_TABLE_4_3 = {
    30_000: ((0.25, 0.16, 0.12), (5.71, 6.37, 8.05), (5.73, 6.35, 7.85)),
    60_000: ((0.21, 0.13, 0.08), (4.18, 5.78, 6.72), (4.19, 5.78, 6.53)),
    90_000: ((0.17, 0.11, 0.08), (4.05, 5.55, 5.37), (4.07, 5.54, 5.32)),
}
_TABLE_4_4 = {
    30_000: ((0.24, 0.16, 0.12), (5.70, 6.37, 8.05), (5.59, 6.20, 7.59)),
    60_000: ((0.21, 0.13, 0.08), (4.16, 5.78, 6.70), (4.17, 5.67, 6.34)),
    90_000: ((0.17, 0.11, 0.08), (4.04, 5.53, 5.37), (4.00, 5.46, 5.20)),
}


def published_error(vertices: int, most_children: int, kind: str, *, best_of_runs: bool = False) -> float | None:
    """The population algorithm's mean error for sets, with 10 scenarios, as a share.

    Table 4.3 of the thesis has that of one run, and Table 4.4 that of each tree's best run of ten.
    """
    if vertices not in THESIS_SIZES or most_children not in THESIS_CHILDREN:
        return None
    table = _TABLE_4_4 if best_of_runs else _TABLE_4_3
    return table[vertices][CRITERIA.index(kind)][THESIS_CHILDREN.index(most_children)] / 100


@dataclass(frozen=True)
class Entry:
    method: str
    value: float
    gap: float | None
    """What the method proves by itself."""
    bound: float | None
    seconds: float


def contest(
    instance: Instance,
    criterion: Criterion,
    methods: Iterable[str],
    seconds: float,
    budget: Budget,
    population: int | None = None,
) -> Iterator[Entry]:
    """Runs each method for `seconds`.

    The scenario optima come first and are shared, so no entry's time includes them.
    """
    from rmwis.solvers import trees

    criterion.check(instance)
    # Otherwise the first methods would pay for loading the kernels and for recognising the forest.
    trees.warm_up()
    assert instance.graph.is_forest
    question = Question(instance, criterion)
    best_values = scenario_optima(question, budget).best_values(criterion.problem) if criterion.needs_optima else None

    def run(method: str, seed: int = 0) -> Solution:
        share = Budget(seconds, parent=budget)
        return solve_within(question, share, method=method, seed=seed, tree_population=population)

    for method in methods:
        if budget.expired:
            return
        if method == AVERAGE:
            solution = _average_optimum(instance, criterion.problem)
            value = question.value(instance.weights_of(instance.mask_of(solution.vertices)), best_values)
            yield Entry(method, float(value), None, None, solution.seconds)
        elif method == BEST_OF_RUNS:
            runs = [run("population", seed) for seed in range(RUNS) if not budget.expired]
            if not budget.expired:
                best = (max if criterion.is_maximised else min)(each.value for each in runs)
                yield Entry(method, best, None, None, sum(each.seconds for each in runs))
        else:
            solution = run(method)
            # That a regret is at least 0 is no proof of the method's.
            is_bounded = solution.optimal or bool(solution.bound)
            gap, bound = (solution.gap, solution.bound) if is_bounded else (None, None)
            yield Entry(method, solution.value, gap, bound, solution.seconds)


def errors(entries: list[Entry], criterion: Criterion) -> list[float | None]:
    """The most by which each value can miss the optimum, as a share of the best bound that any entry proved."""
    bounds = [entry.bound for entry in entries if entry.bound is not None]
    bound = (min if criterion.is_maximised else max)(bounds, default=None)
    return [0.0 if entry.value == bound else abs(entry.value / bound - 1) if bound else None for entry in entries]


def _average_optimum(instance: Instance, problem: str) -> Solution:
    return solve_within(Question(instance.averaged(), Criterion(problem)), Budget(), method="lagrangian")
