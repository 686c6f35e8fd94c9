"""The control for the limit that all pages share, and the plot of what one more vertex buys."""

from dataclasses import replace
from typing import Any

import streamlit as st

from rmwis.analysis.limit_curve import LimitCurve, limit_curve
from rmwis.model import NO_LIMIT
from rmwis.model.instances import edits
from rmwis.ui import jobs
from rmwis.ui.controls import charts, dialogs, messages, widgets
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.figures.limit_curve import limit_figure, one_more_text

_SLOT, _PLOT = "limit curve", "What does one more vertex buy?"


def limit_line() -> None:
    """One closed line that names the limit, and opens its controls."""
    limit = state.question().limit
    label = f"Limit: {limit}" if limit else "No limit on number or cost"
    with st.expander(label, key="limit", type="compact", on_change="rerun"):
        limit_controls()
        if not state.workspace().trying:
            look: dict[str, Any] = {"icon": ":material/show_chart:", "type": "tertiary"}
            st.button(_PLOT, **look, on_click=dialogs.ask_for, args=(_PLOT,), disabled=not state.instance().graph.size)
    if dialogs.show_if_asked({_PLOT: _plot}) != _PLOT:
        jobs.cancel(_SLOT)


def limit_controls() -> None:
    has_costs = state.instance().costs is not None
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="limit-numbers"):
        _number("At most", "at_most", 0)
        _number("At least", "at_least", 0)
        if has_costs:
            _number("Total cost", "max_cost", 0.0, format="%g")
    messages.show_held("limit")
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        tie = widgets.bound("has costs", has_costs, lambda new: state.edit(edits.with_costs(state.instance(), new)))
        st.toggle("Each vertex has a cost", has_costs, **tie)
        if state.question().limit:
            st.button("No limit", type="tertiary", on_click=_choose, kwargs=vars(NO_LIMIT))


def _number(label: str, field: str, lowest: float, **look: Any) -> None:
    """Draws the box for one number of the limit. Empty is no limit, and a refused number stays to be mended."""
    value = getattr(state.workspace().choice.limit, field)
    tie = widgets.bound(f"limit {field}", value, lambda new: _choose(**{field: new}), keep=messages.is_held("limit"))
    # A box that starts with a number cannot be emptied, so the number is put in as its state.
    st.session_state.setdefault(tie["key"], value)
    st.number_input(label, lowest, value=None, placeholder="any", **look, **tie)


def _choose(**changes: Any) -> None:
    workspace = state.workspace()
    with messages.held_for("limit"):
        workspace.choice = replace(workspace.choice, limit=replace(workspace.choice.limit, **changes))


def _plot() -> None:
    question = state.question()
    job: jobs.Job[LimitCurve] = results.computed(
        _SLOT, question, lambda job: limit_curve(question, job.budget), lambda found: found.proved, lambda _: False
    )
    if jobs.watch(job, "Solving for each number") and job.result:
        present = question.limit.at_least if question.limit.at_most is None else question.limit.at_most
        st.markdown(one_more_text(job.result, present))
        charts.show(limit_figure(job.result, present), _SLOT)
        if question.criterion.needs_optima:
            st.caption("This plot goes by weight. Regrets under different limits cannot be compared with each other.")
    if job.result is None or not job.result.proved:
        results.offer_more_time(_SLOT)
