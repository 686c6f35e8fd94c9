"""Picks the back ends for a loss form: first those that answer at once, then what shrinks the rest."""

from rmwis.model import Budget, LossForm
from rmwis.model.budget import CLOCK
from rmwis.solvers import enumeration
from rmwis.solvers.incumbent import Incumbent

_REDUCING_SHARE = 0.3
"""More time shrinks a huge graph further, and leaves less to search it (benchmark `sparse`)."""


def search(form: LossForm, incumbent: Incumbent, budget: Budget, seed: int = 0, is_alone: bool = False) -> None:
    """Searches with whatever suits the form. `is_alone` keeps it to one core, for callers that run several at once."""
    if enumeration.can_enumerate(form.graph, form.scenario_count, form.limit):
        enumeration.search(form, incumbent, budget)
        return
    # These load Numba, which small graphs must not wait for.
    with CLOCK.paused():
        from rmwis.solvers import limited, portfolio, reductions
        from rmwis.solvers.reductions import components

    incumbent.raise_bound(form.trivial_bound)
    if form.limit:  # all that follows takes maximal sets for granted
        limited.search(form, incumbent, budget, seed, is_alone)
        return
    if form.graph.is_forest:
        with CLOCK.paused():
            from rmwis.solvers import trees

        trees.search(form, incumbent, budget, seed, until_proved=form.is_convex)
        if incumbent.proved or budget.expired:
            return
    if kernel := reductions.kernel_of(form, budget.share(_REDUCING_SHARE)):
        form, incumbent = kernel.form, kernel.incumbent_for(incumbent)

    def search_part(part: Incumbent, share: Budget) -> None:
        if part.form.graph.size == 0:
            part.declare_optimal(reductions.NAME)
        elif enumeration.can_enumerate(part.form.graph, part.form.scenario_count):
            enumeration.search(part.form, part, share)
        else:
            portfolio.search(part.form, part, share, seed, is_alone)

    if components.can_split(form):
        components.search_each(incumbent, budget, search_part)
    else:
        search_part(incumbent, budget)
