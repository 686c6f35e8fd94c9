"""Scenario generation: solve for a short list of scenarios, add the answer's worst one, and repeat.

The optimum over the list is a bound, and each set that beats the best one there is a candidate. It is exact on any
graph, with or without a budget of uncertainty or a limit.
"""

from typing import Protocol

from rmwis.model import Budget, LossForm
from rmwis.model.arrays import Mask
from rmwis.model.instances.limits import LIMITS
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.intervals.inner import InnerSolver

NAME = "scenario-generation"
FIRST_SHARE, LAST_SHARE = 0.25, 0.9
"""Of the time left, for one search over the list. It grows whenever such a search is cut short."""
_MOST_CANDIDATES = 8
"""A round scores this many of the sets that its search passed through. Scoring is cheap beside searching."""


class ScenarioList(Protocol):
    """The scenarios met so far, with the best solution and the bound that they have given."""

    @property
    def proved(self) -> bool: ...

    @property
    def progress(self) -> object:
        """Changes with each new scenario and each better solution."""

    def relaxation(self) -> tuple[LossForm, Mask, float]:
        """The problem over the list, the best set in its terms, and the loss below which a set is a candidate."""

    def take_bound(self, listed: Incumbent, has_candidates: bool, budget: Budget) -> None:
        """Draws the conclusions from a search over the list."""

    def add_worst_case(self, members: Mask, budget: Budget) -> None:
        """Adds a candidate's worst scenario to the list, and keeps the candidate if it is the best."""


def generate(scenarios: ScenarioList, solver: InnerSolver, budget: Budget) -> None:
    """Goes on until there is a proof, no time, or no more progress."""
    share = FIRST_SHARE
    while not (scenarios.proved or budget.expired):
        before, (form, start, cutoff) = scenarios.progress, scenarios.relaxation()
        if form.scenario_count >= LIMITS.scenarios or form.weights.size > LIMITS.weights:
            break
        listed, candidates = _search(form, start, cutoff, solver, budget.share(share))
        scenarios.take_bound(listed, bool(candidates), budget.share(share))
        for members in candidates:
            if not (budget.expired or scenarios.proved):
                scenarios.add_worst_case(members, budget.share(0.3))
        if scenarios.progress == before and (listed.proved or share == LAST_SHARE):
            break
        if not listed.proved:
            share = min(1.5 * share, LAST_SHARE)


def _search(
    form: LossForm, start: Mask, cutoff: float, solver: InnerSolver, budget: Budget
) -> tuple[Incumbent, list[Mask]]:
    """The search over the list, and the sets below the cutoff that it passed through, best first."""
    passed: dict[float, Mask] = {}

    def note(incumbent: Incumbent) -> None:
        if incumbent.loss < cutoff:
            passed[incumbent.loss] = incumbent.members

    listed = solver.improve(Incumbent(form, note), budget, start)
    return listed, [passed[loss] for loss in sorted(passed)[:_MOST_CANDIDATES]]
