"""The integer program of a plan that can change: a first plan, and a copy of it for each scenario.

As in `solvers.milp`, HiGHS's bound counts less its doubt, and each plan that it finds is checked and scored here.
"""

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers.milp import CHEAP_NODES, highs
from rmwis.solvers.milp.program import add_set_rows

_MOST_ENTRIES = 5_000_000
"""Scenarios × (vertices + edges). Beyond this HiGHS would take gigabytes and find nothing."""
_MOST_STEPS = 1e5


def improve(
    form: LossForm, changes: int, first: Mask, repairs: Mask, floor: float, budget: Budget, seed: int
) -> tuple[Mask, Mask, float]:
    """This plan and its repairs or better ones, and a bound on the loss. No plan has a loss below `floor`."""
    graph, count, budget = form.graph, form.scenario_count, budget.share()
    best, bound = np.vstack([first, repairs]), floor
    if count * (graph.size + graph.edge_count) > _MOST_ENTRIES:
        return first, repairs, bound
    largest = float(form.weights.max()) or 1.0
    is_whole = largest <= _MOST_STEPS * form.step
    factor = 1 / form.step if is_whole else highs.LARGEST_COEFFICIENT / largest

    def loss_of(plans: Mask) -> float:
        return float((form.offset - (form.weights * plans[1:]).sum(axis=1)).max())

    def take_solution(values: Floats) -> None:
        nonlocal best
        plans = values[: best.size].reshape(best.shape) > 0.5
        is_allowed = not any(len(graph.conflicts(plan)) for plan in plans) and (
            not form.limit or form.limit.allows(plans).all()
        )
        if is_allowed and (plans != plans[0]).sum(axis=1).max() <= changes and loss_of(plans) < loss_of(best):
            best = plans
        take_bound(-np.inf)

    def take_bound(objective: float) -> None:
        nonlocal bound
        bound = max(bound, form.rounded_up(objective / factor - highs.doubt(form.weights)))
        if bound >= loss_of(best) - form.margin:
            budget.stop()

    options = CHEAP_NODES | {"random_seed": seed % 2**31}
    program = _program(form, changes, floor, factor, is_whole)
    highs.Attempt(budget, take_solution, take_bound).minimise(program, options, best.ravel().astype(float))
    return best[0], best[1:], bound


def _program(form: LossForm, changes: int, floor: float, factor: float, is_whole: bool) -> highs.Program:
    """The integer program for a first plan and its repairs, whose vertices are its first columns, in that order."""
    program, size = highs.Program(), form.graph.size
    first, *repairs = plans = [program.add_columns(size, 0, 0, 1, integer=True) for _ in range(1 + form.scenario_count)]
    for plan in plans:
        add_set_rows(program, plan, form.graph, form.limit, is_maximal=False)
    rounded = np.rint if is_whole else np.asarray
    worst = program.add_columns(1, 1, rounded(floor * factor), np.inf, integer=is_whole)
    for repair, weights, offset in zip(repairs, form.weights, form.offset, strict=True):
        loss = program.add_rows(1, rounded(offset * factor), np.inf)
        program.put(loss, repair, rounded(weights * factor))
        program.put(loss, worst, 1)
        # The changes are |first| + |repair| − 2 × |kept|, and only a vertex that both plans hold can be kept.
        kept, allowed = program.add_columns(size, 0, 0, 1), program.add_rows(1, -np.inf, min(changes, size))
        program.put(allowed, kept, -2)
        for plan in (first, repair):
            program.put(allowed, plan, 1)
            within = program.add_rows(size, 0, np.inf)
            program.put(within, plan, 1)
            program.put(within, kept, -1)
    return program
