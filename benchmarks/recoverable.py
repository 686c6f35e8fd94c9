"""Plans that can change, beside the plain integer program on HiGHS."""

import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

import rmwis
from benchmarks._yardsticks import Bounded, quiet_milp
from rmwis import generators
from rmwis.experiments.report import markdown_table
from rmwis.model import Instance
from rmwis.solvers.warmup import warm_up

SECONDS = 20
CHANGES = 2
CASES = ((60, 5, 1), (60, 5, 2), (60, 5, 3), (300, 5, 1), (2_000, 10, 1))
"""Vertices, scenarios and the seed. Each graph has twice as many edges as vertices."""


def plain_program(instance: Instance) -> Bounded:
    """The columns are the first plan, a copy for each scenario, the changes to each copy, and the value."""
    (count, size), edges = instance.weights.shape, instance.graph.edges
    ends = sparse.csr_array((np.ones(edges.size), edges.ravel(), np.arange(0, edges.size + 1, 2)), (len(edges), size))
    each, copies = sparse.eye_array(count), sparse.eye_array(count * size)
    first = sparse.kron(np.ones((count, 1)), sparse.eye_array(size))
    blocks = [
        ([ends, None, None, None], 1),
        ([None, sparse.kron(each, ends), None, None], 1),
        ([first, -copies, -copies, None], 0),
        ([-first, copies, -copies, None], 0),
        ([None, None, sparse.kron(each, np.ones((1, size))), None], CHANGES),
        ([None, -sparse.block_diag(instance.weights[:, None]), None, sparse.csr_array(np.ones((count, 1)))], 0),
    ]
    matrix = sparse.block_array([row for row, _ in blocks])
    most = np.concatenate([np.full(next(b for b in row if b is not None).shape[0], most) for row, most in blocks])
    columns, started = np.arange(matrix.shape[1]), time.perf_counter()
    found = quiet_milp(
        -1.0 * (columns == columns[-1]),
        integrality=columns < (1 + count) * size,
        bounds=Bounds(0, np.where(columns == columns[-1], np.inf, 1)),
        constraints=LinearConstraint(matrix, ub=most),
        options={"time_limit": SECONDS, "mip_rel_gap": 0},
    )
    return Bounded(-(found.fun or 0), -(found.mip_dual_bound or -np.inf), time.perf_counter() - started)


def main() -> None:
    warm_up()
    rows = []
    for size, scenarios, seed in CASES:
        instance = generators.random_graph(size, 2 * size, generators.RandomWeights(scenarios, 1, 300), seed)
        started = time.perf_counter()
        plan = rmwis.recoverable(instance, CHANGES, time_limit=SECONDS)
        own, rival = Bounded(plan.value, plan.bound, time.perf_counter() - started), plain_program(instance)
        difference = f"{rival.value / own.value - 1:+.2%}"
        rows.append([f"{size:,}", str(scenarios), f"{own.value:,.0f}", own.proof, difference, rival.proof])
    print(markdown_table(["Vertices", "Scenarios", "Our value", "Our proof", "HiGHS − ours", "Its proof"], rows))


if __name__ == "__main__":
    main()
