"""Shrinks a loss form to a kernel with the same optimum."""

from dataclasses import dataclass

import numpy as np

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Indices, Mask, read_only
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.reductions.persistency import certain_vertices
from rmwis.solvers.reductions.rules import Remainder, apply_rules, restore_postponed, settle

NAME = "reductions"
_STEPS_BETWEEN_LOOKS = 2_000_000
_MOST_MEAN_DEGREE_FOR_MESSAGES = 12
"""On denser graphs messages take time and settle next to nothing (benchmark `one_scenario`)."""


@dataclass(frozen=True, eq=False)
class Kernel:
    form: LossForm
    _vertices: Indices
    _rest: Remainder

    def lift(self, members: Mask) -> Mask:
        """A set of the whole graph whose loss is at most that of this set of the kernel."""
        lifted = self._rest.is_taken.copy()
        lifted[self._vertices] = members
        restore_postponed(self._rest, lifted)
        return lifted

    def incumbent_for(self, whole: Incumbent) -> Incumbent:
        """An incumbent of the kernel that passes its sets, bounds and proof on."""

        def report(part: Incumbent) -> None:
            whole.offer(self.lift(part.members), part.method or NAME, wins_ties=part.proved)
            if part.proved:
                whole.declare_optimal(part.method or NAME)
            whole.raise_bound(part.bound)

        return Incumbent(self.form, report)


def kernel_of(form: LossForm, budget: Budget) -> Kernel | None:
    """The smaller problem that the reduction rules leave, or None where no rule applies."""
    rest = Remainder.of(form)
    while not budget.expired:
        is_done = apply_rules(rest, _STEPS_BETWEEN_LOOKS)
        if is_done and not (form.scenario_count == 1 and _settle_by_messages(form, rest, budget)):
            break
    if rest.is_open.all():
        return None
    vertices = np.flatnonzero(rest.is_open).astype(np.int32)
    weights = read_only(np.ascontiguousarray(rest.weights[vertices].T))
    offset = form.offset - form.scale * rest.secured
    return Kernel(form.restricted(vertices, weights, offset), vertices, rest)


def _settle_by_messages(form: LossForm, rest: Remainder, budget: Budget) -> bool:
    edges = form.graph.edges[rest.is_open[form.graph.edges[:, 0]] & rest.is_open[form.graph.edges[:, 1]]]
    vertices = np.flatnonzero(rest.is_open).astype(np.int32)
    if not 0 < 2 * len(edges) <= _MOST_MEAN_DEGREE_FOR_MESSAGES * len(vertices):
        return False
    renumbered = (np.cumsum(rest.is_open, dtype=np.int32) - 1)[edges]
    weights = rest.weights[vertices, 0]
    taken, dropped = certain_vertices(renumbered, weights, weights, budget)
    settle(rest, vertices[taken], vertices[dropped])
    return bool(taken.any() or dropped.any())
