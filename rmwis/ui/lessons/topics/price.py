"""A budget of uncertainty, and the price of robustness."""

from dataclasses import replace

import numpy as np
import streamlit as st

from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats
from rmwis.model.instance import INTERVAL_ENDS
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.ui import shell
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import Column, Plans, sole_best, street
from rmwis.views.html import tables
from rmwis.views.html.adversary import with_arrows
from rmwis.views.marks import solution_marks

_PROMENADE = street(6, "Stalls on a promenade")
_ONE_FAILURE = Criterion(gamma=1)
_BUDGETS = {"Γ = 0": 0, "Γ = 1": 1, "Γ = 2": 2, "All": _PROMENADE.graph.size}


def _guarantees(plans: Plans) -> list[Floats]:
    """For each of the budgets, what each plan is sure of."""
    ends = plans.instance.weights
    return [BudgetedScorer(Criterion(gamma=gamma), ends).guarantees(plans.chosen) for gamma in _BUDGETS.values()]


def _draw(random: np.random.Generator) -> Instance | None:
    errors = random.integers(1, 12, _PROMENADE.graph.size, endpoint=True)
    forecasts = 8 + errors // 2 + random.integers(0, 2, len(errors), endpoint=True)  # a gamble promises more
    ends = np.array([forecasts - errors, forecasts + errors], float)
    plans = Plans(replace(_PROMENADE, scenarios=INTERVAL_ENDS, weights=ends, has_intervals=True))
    guarantees = _guarantees(plans)
    bold, right, _, safe = winners = list(map(sole_best, guarantees))
    if None in winners:
        return None
    return plans.instance if guarantees[0][bold] > guarantees[0][right] > guarantees[0][safe] else None


def _pose(instance: Instance) -> Exercise:
    plans = Plans(instance)
    names, guarantees = plans.names, _guarantees(plans)
    forecast, sure = guarantees[:2]
    bold, right, _, safe = (int(each.argmax()) for each in guarantees)
    sums = [f"{total:g} − {total - left:g} = {left:g}" for total, left in zip(forecast, sure, strict=True)]
    scorer = BudgetedScorer(_ONE_FAILURE, instance.weights)
    notes = zip(scorer.deviations.midpoints, scorer.deviations.half_widths, strict=True)
    columns = [Column(name, each, int(each.argmax())) for name, each in zip(_BUDGETS, guarantees, strict=True)]
    rows = (
        [tables.cell(name, "words"), *(tables.score_cell(each.text(row), row == each.starred) for each in columns)]
        for row, name in enumerate(names)
    )
    head = ['<th class="words">Plan</th>', *(f"<th>{name}</th>" for name in _BUDGETS)]
    return Exercise(
        criterion=_ONE_FAILURE,
        question=f"By the forecasts alone {names[bold]} is best, and if every stall does badly {names[safe]} is. Which "
        "plan guarantees most if at most *one* forecast goes wrong, so that Γ = 1?",
        options=plans.options(
            f"When its riskiest stall fails, {name} takes {left}." for name, left in zip(names, sums, strict=True)
        ),
        right=right,
        explanation=f"The adversary picks the stall that can fall furthest, which leaves **{sums[right]}**. If all "
        f"forecasts come true, {names[right]} takes {forecast[right]:g} where {names[bold]} takes {forecast[bold]:g}: "
        f"a price of {forecast[bold] - forecast[right]:g}. Guarding against everything, with {names[safe]}, would "
        f"cost {forecast[bold] - forecast[safe]:g}.",
        notes=[f"{midpoint:g} ± {half_width:g}" for midpoint, half_width in notes],
        notes_key="Under each vertex, the forecast of its takings, and how far off that may be.",
        worked=tables.framed(head, rows, "What each plan is sure to take. ★ marks the best of a column."),
        revealed_marks=with_arrows(
            solution_marks(plans.chosen[right]), instance, scorer.worst_scenario(plans.chosen[right])
        ),
    )


def _link_to_page(_: Instance) -> None:
    label = "See the whole curve on a larger graph"
    st.page_link(shell.script_of("safety"), label=label, icon=":material/arrow_forward:")


LESSON = Lesson(
    key="price",
    name="Price",
    title="The price of robustness",
    story="Neighbouring stalls would take each other's customers. Each forecast may be off, but hardly all of them at "
    "once. A **budget of uncertainty** Γ says how many may go wrong together.",
    takeaway="What a safer plan gives up when nothing goes wrong is the **price of robustness**. With Γ you choose how "
    "much safety to buy.",
    draw=_draw,
    pose=_pose,
    play=_link_to_page,
)
