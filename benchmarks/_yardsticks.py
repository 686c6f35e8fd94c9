"""What the solver is measured against: HiGHS on the thesis's integer program, and a plain branch and bound."""

import os
import sys
import time
from pathlib import Path
from typing import Any, NamedTuple

import highspy
import networkx as nx
import numba
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

import rmwis
from rmwis.compiling.compiled import ONE, lowest_bit
from rmwis.model import Instance, LossForm, Solution
from rmwis.model.arrays import Bitset, Floats, packed
from rmwis.solvers.optima import forget_optima

_OPTIONS: dict[str, Any] = {"_nrt": False}
_compiled = numba.njit(**_OPTIONS)
"""As `hot`, but not cached: Numba cannot load a recursive function from its cache."""


class Outcome(NamedTuple):
    value: float
    proved: bool
    seconds: float


def fresh_solve(instance: Instance, **options: Any) -> Solution:
    """With nothing kept from an earlier solve, so that the time includes the scenario optima."""
    forget_optima()
    return rmwis.solve(instance, **options)


def thesis_program(form: LossForm, seconds: float) -> Outcome:
    """One row an edge and one a scenario; default options, except that only a gap of 0 counts as done."""
    highs: Any = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": seconds}.items():
        highs.setOptionValue(option, value)
    size, edges = form.graph.size, form.graph.edges
    columns = np.arange(size + 1, dtype=np.int32)
    highs.addVars(size + 1, np.r_[np.zeros(size), -np.inf], np.r_[np.ones(size), np.inf])
    highs.changeColsIntegrality(size, columns[:-1], np.ones(size, np.uint8))
    highs.changeColCost(size, 1.0)
    ones, starts = np.ones(len(edges)), np.arange(0, edges.size, 2, dtype=np.int32)
    highs.addRows(len(edges), -np.inf * ones, ones, edges.size, starts, edges.ravel(), np.ones(edges.size))
    for offset, gains in zip(form.offset, form.gains.T, strict=True):
        highs.addRow(offset, np.inf, size + 1, columns, np.r_[gains, 1.0])
    started = time.perf_counter()
    highs.run()
    taken, members = time.perf_counter() - started, np.asarray(highs.getSolution().col_value)[:size] > 0.5
    return Outcome(
        form.value_of(form.loss(members)), highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, taken
    )


def untuned_search(instance: Instance) -> Outcome:
    """Max-min on bitsets, heaviest vertices first, bounded by greedy cliques in each scenario and in their mean."""
    started = time.perf_counter()
    weights = np.vstack([instance.weights, instance.weights.mean(axis=0)]).T
    order, size = np.argsort(-weights[:, -1]), instance.graph.size
    adjacent = instance.graph.subgraph(order).bit_matrix()
    candidates = np.zeros((size + 2, adjacent.shape[1]), np.uint64)
    candidates[0] = packed(np.ones(size, bool))
    totals, queues = np.zeros((size + 2, weights.shape[1])), np.zeros((size + 2, size, 2))
    value = _extend(adjacent, weights[order], candidates, totals, queues, 0, 0.0)
    return Outcome(value, True, time.perf_counter() - started)


@_compiled
def _extend(
    adjacent: Bitset, weights: Floats, candidates: Bitset, totals: Floats, queues: Floats, depth: int, best: float
) -> float:
    best = max(best, _least(totals[depth]))
    for place in range(_queue_by_cliques(adjacent, weights, candidates, totals, queues[depth], depth) - 1, -1, -1):
        if queues[depth, place, 1] <= best + 1e-9:
            break
        vertex = int(queues[depth, place, 0])
        candidates[depth, vertex // 64] ^= ONE << np.uint64(vertex % 64)
        for word in range(adjacent.shape[1]):
            candidates[depth + 1, word] = candidates[depth, word] & ~adjacent[vertex, word]
        for scenario in range(weights.shape[1]):
            totals[depth + 1, scenario] = totals[depth, scenario] + weights[vertex, scenario]
        best = _extend(adjacent, weights, candidates, totals, queues, depth + 1, best)
    return best


@_compiled
def _queue_by_cliques(
    adjacent: Bitset, weights: Floats, candidates: Bitset, totals: Floats, queue: Floats, depth: int
) -> int:
    """Lists each candidate with a bound for the candidates up to it. The rows below `depth` serve as scratch space."""
    waiting, fitting, closed, reach = candidates[depth + 1], candidates[-1], totals[depth + 1], totals[-1]
    for word in range(len(waiting)):
        waiting[word] = candidates[depth, word]
    for scenario in range(len(reach)):
        reach[scenario] = totals[depth, scenario]
    length, length_before = 0, -1
    while length > length_before:
        length_before = length
        for word in range(len(waiting)):
            fitting[word] = waiting[word]
        for scenario in range(len(reach)):
            closed[scenario] = reach[scenario]
        for word in range(len(waiting)):
            while fitting[word]:
                vertex = 64 * word + lowest_bit(fitting[word])
                waiting[word] ^= ONE << np.uint64(vertex % 64)
                for later in range(word, len(waiting)):
                    fitting[later] &= adjacent[vertex, later]
                for scenario in range(len(reach)):
                    reach[scenario] = max(reach[scenario], closed[scenario] + weights[vertex, scenario])
                queue[length, 0], queue[length, 1] = vertex, _least(reach)
                length += 1
    return length


@_compiled
def _least(values: Floats) -> float:
    least = np.inf
    for value in values:
        least = min(least, value)
    return least


class Bounded(NamedTuple):
    value: float
    bound: float
    seconds: float

    @property
    def gap(self) -> float:
        return (self.bound - self.value) / self.value if self.value else np.inf

    @property
    def proof(self) -> str:
        """The time of the proof, or else the gap that is left."""
        return f"{self.seconds:.2g} s" if self.gap < 1e-7 else f"gap {self.gap:.2%}" if self.gap < 10 else "none"


def ours(instance: Instance, seconds: float, **options: Any) -> Bounded:
    started = time.perf_counter()
    solution = fresh_solve(instance, time_limit=seconds, **options)
    return Bounded(solution.value, np.inf if solution.bound is None else solution.bound, time.perf_counter() - started)


def quiet_milp(*arguments: Any, **keywords: Any) -> Any:
    """SciPy's `milp`, without the debugging lines that its HiGHS prints to stdout."""
    sys.stdout.flush()
    stdout = os.dup(1)
    with Path(os.devnull).open("w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        try:
            return milp(*arguments, **keywords)
        finally:
            os.dup2(stdout, 1)
            os.close(stdout)


def clique_program(
    instance: Instance,
    seconds: float,
    at_most: float = np.inf,
    max_cost: float = np.inf,
    worst_share: float | None = None,
) -> Bounded:
    """SciPy's HiGHS on a row for each maximal clique. NetworkX lists those before the clock starts."""
    count, size = instance.weights.shape
    cliques = list(nx.find_cliques(nx.Graph(instance.graph.edges.tolist())))
    members = np.concatenate(cliques)
    starts = np.cumsum([0, *map(len, cliques)])
    # After the vertices come a level, and by how much each scenario may fall short of it.
    extra = np.zeros(1 + count)
    rows = [
        LinearConstraint(csr_array((np.ones(len(members)), members, starts), (len(cliques), size + len(extra))), ub=1),
        LinearConstraint(np.column_stack([instance.weights, -np.ones(count), np.eye(count)]), lb=0),
    ]
    for usage, most in ((np.ones(size), at_most), (instance.costs, max_cost)):
        rows += [LinearConstraint(np.r_[usage, extra], ub=most)] if most < np.inf else []
    shortfall = np.full(count, np.inf if worst_share else 0)
    started = time.perf_counter()
    found = quiet_milp(
        np.r_[np.zeros(size), -1, instance.chances / (worst_share or 1)],
        integrality=np.r_[np.ones(size), extra],
        bounds=Bounds(0, np.r_[np.ones(size), np.inf, shortfall]),
        constraints=rows,
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    return Bounded(-(found.fun or 0), -(found.mip_dual_bound or -np.inf), time.perf_counter() - started)
