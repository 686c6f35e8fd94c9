"""A comparison's results: what is known, the heat map, and the views beside it."""

from collections.abc import Callable

import streamlit as st

from rmwis.experiments.plans import published
from rmwis.experiments.plans.entrants import FACTORS, OPERATOR_KINDS, Cell
from rmwis.experiments.report import verdict
from rmwis.experiments.report.setup import grid_text, setup_text
from rmwis.experiments.results import Axes, Results
from rmwis.ui.compare.details import details, grouping, view_fields
from rmwis.ui.compare.experiment import Experiment
from rmwis.ui.compare.heat_map import heat_map
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views.figures.comparison import Selection
from rmwis.views.text import markdown_text


def selection(running: Experiment, results: Results, view: Fields) -> Selection:
    axes, varying = (view["rows"], view["columns"]), results.plan.varying
    if len(varying) <= 2 or not set(axes) <= set(varying) or axes[0] == axes[1]:
        axes = results.default_axes
    return Selection(axes, running.chosen(results, axes), view["target"], grouping(view, results))


def findings(running: Experiment) -> None:
    if running.is_stale_for(state.instance()):
        st.warning("These results are stale: the graph or its weights have changed since.", icon=":material/history:")
    fields, results = view_fields(), running.results
    shown, (first, *others) = selection(running, results, fields), verdict.findings(results)

    def toggle(cell: Cell) -> None:
        chosen = shown.cells
        running.clicked = [other for other in chosen if other != cell] if cell in chosen else [*chosen, cell]

    st.container(key="verdict").markdown(_sentence(first))
    left, right = st.container(key="two-halves").columns([8, 11], gap="medium")
    with left, st.container(gap="xsmall"):
        _grid(fields, results, shown, toggle)
    with right, st.container(gap="xsmall"):
        details(fields, results, shown)
    with st.container(key="findings", gap="xsmall"):
        for finding in others:
            st.markdown(_sentence(finding))
        st.caption(markdown_text(setup_text(results)))


def _sentence(finding: verdict.Finding) -> str:
    return f"**{finding.subject}:** {markdown_text(finding.text)}"


def _grid(fields: Fields, results: Results, shown: Selection, toggle: Callable[[Cell], None]) -> None:
    plan, is_thesis_grid = results.plan, shown.axes == OPERATOR_KINDS
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", gap="xsmall"):
        names = {"mean": "Mean error, %", "best": "Best error, %"}
        fields.switch("Error", "figure", names, label_visibility="collapsed")
        if is_thesis_grid:
            fields.toggle("Thesis's figures", "published")
    if len(plan.varying) > 2:
        _axes_menus(fields, plan.varying, shown.axes)
    figure, block = fields["figure"], published.nearest_block(plan)
    theirs = published.published_grid(block, figure) if is_thesis_grid and fields["published"] else None
    heat_map(results.grid(figure, shown.axes), plan, results.baseline_errors(figure), theirs, shown.cells, toggle)
    text = f"Click cells to compare them. {grid_text(results, figure, shown.axes)}{results.yardstick}"
    if theirs is not None:
        text += f" In brackets, the thesis's {published.TABLES[figure]}: {published.block_name(block)}."
        if departures := published.departures(plan, figure):
            text += f" Its set-up differs from yours in: {', '.join(departures)}."
    st.caption(text)
    for caution in verdict.cautions(results):
        st.caption(f":material/info: {markdown_text(caution)}")


def _axes_menus(fields: Fields, varying: tuple[str, ...], axes: Axes) -> None:
    fields.set(rows=axes[0], columns=axes[1])
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        for field, other in zip(("rows", "columns"), reversed(axes), strict=True):
            names = {factor: f"{field.title()}: {FACTORS[factor].noun}" for factor in varying if factor != other}
            fields.menu(field.title(), field, names, label_visibility="collapsed")
