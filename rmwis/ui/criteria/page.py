"""The parts of the Criteria page."""

from contextlib import suppress
from typing import Any

import streamlit as st

from rmwis import analysis
from rmwis.model import Instance, NoSolutionError, Question
from rmwis.model.instances.layout import is_drawable
from rmwis.ui import jobs
from rmwis.ui.controls import page_parts
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.download import download_button
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.documents.latex_tables import criteria_latex
from rmwis.views.html import tables
from rmwis.views.marks import overlay_marks, solution_marks, with_disputed
from rmwis.views.sentences import wording
from rmwis.views.sentences.average import average_text
from rmwis.views.text import markdown_text, number_text

_FIGURES = {"absolute": "Weights", "regret": "Regrets", "relative-regret": "Relative regrets"}
_CONDITIONS = """
| Criterion, or its OWA form | The complement of a best set is sure to be a best cover |
|---|---|
| Absolute | if all scenarios have the same total weight, or all OWA coefficients are equal |
| Regret | always |
| Relative regret | if the best cover's weight over the best set's is the same in all scenarios |
"""
_INTERVAL_CONDITIONS = """
| Criterion, with intervals | The complement of a best set is a best cover |
|---|---|
| Absolute | not always: a set fears its lower ends, and a cover its upper ends |
| Regret | always |
| Relative regret | not always: the same regret is divided by different optima |
"""


def side_by_side() -> None:
    instance = state.instance()
    job = results.within_budget("criteria", analysis.compare_criteria, lambda found: found.proved)
    jobs.watch(job, "Solving under each criterion")
    if job.result is not None:
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            verdict, reasons = wording.agreement(instance, job.result)
            st.markdown(f"**{verdict}** {reasons}", width="stretch")
            kind = _figure_picker(job.result.scores, "comparison")
        if is_drawable(instance.graph):
            _drawings(instance, job.result)
        st.html(tables.comparison_table(instance, job.result, kind))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(tables.key_to(instance, job.result.proved), width="stretch")
            _latex_download(instance, job.result, kind)
        st.markdown(average_text(job.result, state.criterion()))
    if job.result is None or not job.result.proved:
        results.offer_more_time("criteria")


def complement() -> None:
    criterion = state.criterion()
    page_parts.section("Is the complement of the best set a best cover?")
    job = results.within_budget("complement", analysis.check_complement, lambda found: found.proved)
    if not jobs.watch(job, "Solving for the set and the cover") or job.error:
        return
    if job.result is not None:
        verdict, reasons = wording.complement_verdict(job.result, criterion.kind)
        words, drawing = st.columns([2, 1])
        words.markdown(f"{wording.criterion_name(criterion)}: **{verdict}** {markdown_text(reasons)}")
        words.markdown(_INTERVAL_CONDITIONS if state.instance().has_intervals else _CONDITIONS)
        if is_drawable(state.instance().graph):
            with drawing:
                graph_view(state.instance(), "complement", marks=overlay_marks(job.result.answer), height=310)
    if job.result is None or not job.result.proved:
        results.offer_more_time("complement")


def all_maximal_sets() -> None:
    page_parts.section("Every maximal set")
    question = state.question()
    with suppress(NoSolutionError):  # the first section has said so
        _all_maximal_sets(question)


def _all_maximal_sets(question: Question) -> None:
    instance, criterion = question.instance, question.criterion
    scores = analysis.score_maximal_sets(question)
    if scores is None:
        reach = "Graphs of up to about 30" if criterion.gamma is None else "With a budget, graphs of up to about 20"
        st.caption(f"This instance has too many to list. {reach} vertices get the whole table.")
        return
    count = len(scores.chosen)
    extent = f"All {count:,}" if count <= tables.MOST_ROWS else f"The best {tables.MOST_ROWS} of {count:,}"
    row = st.container(horizontal=True, wrap=False, vertical_alignment="center")
    row.caption(
        f"A set is maximal when no vertex can join it{' within the limit' if question.limit else ''}, and a best set "
        f"is always among these. {extent}, best first, "
        f"with the figures of the {wording.NOUNS[criterion.problem]}. {tables.key_to(instance, proved=True)}",
        width="stretch",
    )
    with row:
        kind = _figure_picker(scores, "maximal sets")
    st.html(tables.maximal_sets_table(instance, scores, criterion, kind))


def _latex_download(instance: Instance, comparison: analysis.Comparison, kind: str) -> None:
    question, criterion = state.question(), state.criterion()

    def tables_as_latex() -> str:
        return criteria_latex(instance, criterion, comparison, analysis.score_maximal_sets(question), kind)

    download_button("Tables (LaTeX)", instance, "-criteria.tex", tables_as_latex)


def _figure_picker(scores: analysis.Scores, key: str) -> str:
    """What a table's scenario columns hold. It starts on what the criterion looks at."""
    kinds = list(dict.fromkeys(criterion.kind for criterion in scores.criteria))
    if state.instance().has_intervals:  # a regret at the lower or the upper ends alone says little
        return "absolute"
    first = state.criterion().kind if state.criterion().kind in kinds else kinds[0]
    st.caption("Table of", width="content")
    look: dict[str, Any] = {"format_func": _FIGURES.__getitem__, "label_visibility": "collapsed"}
    return st.segmented_control("Table of", kinds, default=first, required=True, key=f"{key} {first} {kinds}", **look)


def _drawings(instance: Instance, comparison: analysis.Comparison) -> None:
    scores, so_far = comparison.scores, "" if comparison.proved else ", of those found"
    titles = {}
    for row in scores.families[-1]:
        criterion = scores.criteria[row]
        offer = "an estimate" if scores.is_floor[row] else wording.attitude(criterion) + so_far
        titles[row] = f"**{wording.criterion_name(criterion)}**: {offer} (**{tables.score_text(scores, row, row)}**)"
    if instance.has_unequal_probabilities and scores.criteria[-1].worst_share != 1:
        expected = number_text(float(instance.mean_of(scores.scenario_values[len(scores.criteria)])))
        titles[len(scores.criteria)] = f"**Expected value**: the best outcome on average{so_far} (**{expected}**)"
    drawn, problem = scores.chosen[list(titles)], scores.question.problem
    if (drawn == drawn[0]).all():
        words, drawing = st.columns(2, vertical_alignment="center")
        words.markdown("\n".join(f"- {title}" for title in titles.values()))
        with drawing:
            graph_view(instance, "agreed", marks=solution_marks(drawn[0], problem), height=260, legend=False)
        return
    for column, (row, title) in zip(
        st.columns(max(3, len(titles)), vertical_alignment="bottom"), titles.items(), strict=False
    ):
        with column, st.container(gap="xxsmall"):
            st.markdown(title)
            marks = with_disputed(solution_marks(scores.chosen[row], problem), drawn)
            graph_view(instance, f"criterion {row}", marks=marks, height=260, legend=False)
    st.caption("A dashed ring marks each vertex on which these drawings differ.")
