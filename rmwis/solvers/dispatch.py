"""From a question, through its kind of uncertainty and a back end, to a solution."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from rmwis.evolution import EvolutionSettings
from rmwis.model import Budget, Question, Solution
from rmwis.model.arrays import Mask
from rmwis.model.errors import check_seed
from rmwis.solvers import feasibility
from rmwis.solvers.back_ends import back_end_for
from rmwis.solvers.intervals import InnerSolver
from rmwis.solvers.uncertainty import uncertainty_of


@dataclass(frozen=True)
class SearchProgress:
    """The best value and bound of a search, this many seconds after it began."""

    seconds: float
    value: float
    bound: float | None


def solve_within(
    question: Question,
    budget: Budget,
    *,
    method: str = "auto",
    seed: int = 0,
    evolution: EvolutionSettings | None = None,
    tree_population: int | None = None,
    on_progress: Callable[[SearchProgress], None] | None = None,
) -> Solution:
    """Answers the question within a budget that can be stopped. `on_progress` is called from the solvers' threads."""
    back_end, budget = back_end_for(method, question), budget.share()
    check_seed(seed)
    search = back_end.load()
    if method == "ea":
        from rmwis.solvers.evolutionary import Setup

        question.criterion.check(question.instance)
        search = partial(search, setup=Setup.of(question, evolution or EvolutionSettings(), budget))  # type: ignore[call-arg]
    elif method == "population" and tree_population is not None:
        search = partial(search, size=tree_population)  # type: ignore[call-arg]

    def report(value: float, bound: float | None) -> None:
        if on_progress:
            on_progress(SearchProgress(budget.elapsed, value, bound))

    return uncertainty_of(question, budget, InnerSolver(search, seed)).solve(budget, report)


def evaluate_within(question: Question, members: Mask, budget: Budget, known_rival: Mask | None = None) -> Solution:
    """Scores an independent set, or for "vc" its complement, within a budget that can be stopped."""
    feasibility.remember(question, members)
    return uncertainty_of(question.unpinned, budget).score(members, budget, known_rival).answering(question)
