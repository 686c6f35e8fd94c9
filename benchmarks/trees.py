"""The thesis's nine groups of trees: our population algorithm beside its Table 4.3, then `auto` and HiGHS.

`--errors` stops after the errors, which do not depend on the clock. `--best-of-runs` gives only the best of ten
runs beside Table 4.4.
"""

import sys
import time
import tracemalloc
from dataclasses import replace
from functools import partial
from itertools import product
from statistics import mean, stdev

import numpy as np

import rmwis
from benchmarks._yardsticks import fresh_solve, thesis_program
from rmwis.experiments.trees import RUNS, THESIS_CHILDREN, THESIS_SIZES, published_error
from rmwis.generators import THESIS_TREE_WEIGHTS, random_tree
from rmwis.model import CRITERIA, Budget, Criterion, Graph, Instance, Question
from rmwis.solvers import trees
from rmwis.solvers.optima import scenario_optima

SECONDS = 2
TREES_A_GROUP = 30
"""As in the thesis. The error of a regret varies too much from tree to tree for a handful to tell its mean."""
TIMED_TREES = 3
"""The quick methods' times are summed over these. `auto` and HiGHS, which may use all their time, get the first."""
REPEATED_TREES = 3
"""Of each group, for the best of ten runs. More would steady the errors; what repeating gains shows on few."""


def main() -> None:
    trees.warm_up()
    if "--best-of-runs" in sys.argv:
        _best_of_runs()
        return
    _errors()
    if "--errors" not in sys.argv:
        for kind in CRITERIA:
            _against_the_clock(kind)
        _growth()


def _errors() -> None:
    columns = [title for kind in CRITERIA for title in (f"{kind}: Table 4.3", "population", "gap")]
    print("| Vertices, children |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    seeds = range(TREES_A_GROUP)
    for size, children in product(THESIS_SIZES, THESIS_CHILDREN):
        group = [random_tree(size, children, THESIS_TREE_WEIGHTS, seed) for seed in seeds]
        _error_row(f"{size:,}, {children}", group, [published_error(size, children, kind) for kind in CRITERIA])
    group = [_randomly_attached(THESIS_SIZES[0], seed) for seed in seeds]
    _error_row(f"{THESIS_SIZES[0]:,}, random attachment", group, [None] * len(CRITERIA))
    print()


def _error_row(name: str, group: list[Instance], published: list[float | None]) -> None:
    cells = [name]
    for kind, theirs in zip(CRITERIA, published, strict=True):
        bred, bounded = (
            [rmwis.solve(tree, criterion=kind, method=method, time_limit=None) for tree in group]
            for method in ("population", "lagrangian")
        )
        errors = [100 * _error(own.value, other) for own, other in zip(bred, bounded, strict=True)]
        gap = mean(each.gap or 0.0 for each in bounded)
        cells += [_percent(theirs), f"{mean(errors):.2f} ± {stdev(errors):.2f}%", _percent(gap)]
    print("|", " | ".join(cells), "|", flush=True)


def _best_of_runs() -> None:
    columns = [title for kind in CRITERIA for title in (f"{kind}: Table 4.4", "best run", "mean run")]
    print("| Vertices, children |", " | ".join(columns), "|\n|---|" + "--:|" * len(columns))
    for size, children in product(THESIS_SIZES, THESIS_CHILDREN):
        group = [random_tree(size, children, THESIS_TREE_WEIGHTS, seed) for seed in range(REPEATED_TREES)]
        cells = [f"{size:,}, {children}"]
        for kind in CRITERIA:
            errors = np.array([_errors_of_runs(tree, kind) for tree in group])
            theirs = published_error(size, children, kind, best_of_runs=True)
            cells += [f"{share:.2%}" for share in (theirs, errors.min(axis=1).mean(), errors.mean())]
        print("|", " | ".join(cells), "|", flush=True)


def _errors_of_runs(tree: Instance, kind: str) -> list[float]:
    solve = partial(rmwis.solve, tree, criterion=kind, time_limit=None)
    proof = solve(method="lagrangian")
    return [_error(solve(method="population", seed=seed).value, proof) for seed in range(RUNS)]


def _randomly_attached(size: int, seed: int) -> Instance:
    """The weights of the other groups on another shape: each vertex is the child of a random earlier one."""
    children = np.arange(1, size)
    parents = np.random.default_rng([seed, size]).integers(children)
    graph = Graph.from_pairs(size, np.column_stack([parents, children]))
    return replace(random_tree(size, 1, THESIS_TREE_WEIGHTS, seed), graph=graph)


def _against_the_clock(kind: str) -> None:
    print(f"**{kind}**\n")
    print(f"| Vertices, children | Lagrangian time ÷ population's | `auto` gap, {SECONDS} s | HiGHS, {SECONDS} s |")
    print("|---|--:|--:|--:|")
    gaps = []
    for size, children in product(THESIS_SIZES, THESIS_CHILDREN):
        group = [random_tree(size, children, THESIS_TREE_WEIGHTS, seed) for seed in range(TIMED_TREES)]
        auto = fresh_solve(group[0], criterion=kind, time_limit=SECONDS)
        highs = _highs_error(group[0], kind, auto)
        breeding, bounding = (
            sum(fresh_solve(tree, criterion=kind, method=method).seconds for tree in group)
            for method in ("population", "lagrangian")
        )
        gaps.append(auto.gap or 0.0)
        gap = "optimal" if auto.optimal else _percent(auto.gap)
        print(f"| {size:,}, {children} | {bounding / breeding:.1f} | {gap} | {highs} |", flush=True)
    print(f"\nThe gap of `auto` is {_percent(mean(gaps))} on average, and at most {_percent(max(gaps))}.\n")


def _highs_error(tree: Instance, kind: str, proof: rmwis.Solution) -> str:
    form = Criterion("is", kind).loss_form(tree, scenario_optima(Question(tree), Budget()).set_weights)
    outcome = thesis_program(form, SECONDS)
    if outcome.value == form.value_of(float(form.offset.max())):
        return "no set"
    return "optimal" if outcome.proved else _percent(_error(outcome.value, proof))


def _growth() -> None:
    print("**Ten times the vertices** (100,000 to 1,000,000; regret, 10 scenarios)\n")
    print("| Tree | Method | Time | Peak memory |\n|---|---|--:|--:|")
    for name, children in (("path", 1), ("up to 10 children", 10)):
        pair = [random_tree(size, children, THESIS_TREE_WEIGHTS) for size in (100_000, 1_000_000)]
        for method in ("population", "lagrangian"):
            (short, small), (long, large) = (_cost(tree, method) for tree in pair)
            print(f"| {name} | {method} | × {long / short:.1f} | × {large / small:.1f} |", flush=True)


def _cost(tree: Instance, method: str) -> tuple[float, int]:
    assert tree.graph.is_forest  # recognised once, so that neither method pays for it
    tracemalloc.start()
    started = time.process_time()
    fresh_solve(tree, criterion="regret", method=method, time_limit=None)
    seconds, peak = time.process_time() - started, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def _error(value: float, proof: rmwis.Solution) -> float:
    """Against the proved bound, so the true error is at most this."""
    assert proof.bound
    return abs(value / proof.bound - 1)


def _percent(share: float | None) -> str:
    return "–" if share is None else f"{100 * share:.2f}%" if share >= 5e-4 else f"{100 * share:.4f}%"


if __name__ == "__main__":
    main()
