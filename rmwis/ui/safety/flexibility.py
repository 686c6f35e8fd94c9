"""The part of Safety on plans that can change once the scenario is known."""

import numpy as np
import streamlit as st

from rmwis.model import Question
from rmwis.model.instances.layout import is_drawable
from rmwis.solvers.recoverable import MOST_CHANGES, Recovery, RecoverySearch, flexibility_curve
from rmwis.ui import jobs
from rmwis.ui.controls import charts, page_parts, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.fields import Fields
from rmwis.ui.jobs import results
from rmwis.views.figures.flexibility import flexibility_figure, flexibility_text
from rmwis.views.marks import solution_marks, with_changes
from rmwis.views.sentences.alternatives import change_text
from rmwis.views.text import markdown_text, number_text, shortened

_SLOT = "flexibility"
_MOST_REPAIRS_SHOWN = 11
_Curve = tuple[RecoverySearch, list[Recovery]]


def flexibility(question: Question, is_own: bool, fields: Fields) -> None:
    page_parts.section("What is flexibility worth?")
    st.markdown("Choose a first plan now. Once the scenario is known, a few vertices may join or leave. A swap is two.")

    def work(job: jobs.Job[_Curve]) -> _Curve:
        return flexibility_curve(question, job.budget)

    if is_own:
        job = results.computed(_SLOT, question, work, _is_settled, is_small=lambda _: False)
    else:
        job = jobs.ensure(f"{_SLOT} sample", work, tag=question.key, seconds=results.TIME_LIMITS[0])
    if not jobs.watch(job, "Solving for each number of changes"):
        return
    if job.result is not None:
        search, plans = job.result
        changes = max(0, min(fields["changes"], len(plans) - 1))
        words, chart = st.columns([9, 11], gap="medium", vertical_alignment="center")
        if len(plans) > 1:
            tie = widgets.bound(f"changes of {len(plans)}", changes, lambda new: fields.set(changes=new))
            words.slider("Changes allowed", 0, len(plans) - 1, changes, **tie)
        words.markdown(flexibility_text(search, plans, changes))
        with chart:
            charts.show(flexibility_figure(search, plans, changes, question.problem), _SLOT)
        _plans(question, plans[changes])
    if is_own and (job.result is None or not _is_settled(job.result)):
        results.offer_more_time(_SLOT)


def _is_settled(found: _Curve) -> bool:
    search, plans = found
    is_whole = len(plans) > MOST_CHANGES or search.has_foresight(plans[-1])
    return is_whole and all(plan.proved for plan in plans)


def _plans(question: Question, plan: Recovery) -> None:
    """Draws the first plan, and beside it the repair for each scenario, or for the worst of many."""
    instance, first, finals = question.instance, question.chosen(plan.first), question.chosen(plan.repairs)
    weights = (instance.weights * finals).sum(axis=1)
    worst = np.argsort(weights if question.problem == "is" else -weights, kind="stable")[:_MOST_REPAIRS_SHOWN]
    parts = [("**The first plan**", solution_marks(first, question.problem))]
    for scenario in np.sort(worst):
        change = markdown_text(change_text(instance, first, finals[scenario]) or "changes nothing")
        name = markdown_text(shortened(instance.scenarios[scenario]))
        title = f"**{name}: {number_text(weights[scenario])}.** It {change}."
        marks = solution_marks(finals[scenario], question.problem)
        parts.append((title, with_changes(marks, first, finals[scenario], ("Joins", "Leaves"))))
    for start in range(0, len(parts), 4):
        for place, column in zip(range(start, len(parts)), st.columns(4, vertical_alignment="bottom"), strict=False):
            with column, st.container(gap="xxsmall"):
                st.markdown(parts[place][0])
                if is_drawable(instance.graph):
                    graph_view(instance, f"repair {place}", marks=parts[place][1], height=230, legend=False)
    if len(worst) < len(weights):
        st.caption(f"The worst {len(worst)} of {len(weights):,} scenarios.")
