"""The parts of the Pareto page."""

import uuid
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import streamlit as st

from rmwis import analysis
from rmwis.analysis import Known
from rmwis.model import Budget, Criterion, Front, FrontPoint, Instance, Question
from rmwis.solvers.pareto import front_within
from rmwis.ui import jobs
from rmwis.ui.controls import charts, page_parts, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.criterion_picker import short_problem_picker
from rmwis.ui.controls.download import download_button
from rmwis.ui.controls.fields import Fields
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.documents.solution_files import front_csv
from rmwis.views.figures.front import (
    MOST_AXES,
    MOST_LINES,
    Cloud,
    cloud_of,
    most_opposed,
    parallel_figure,
    scatter_figure,
)
from rmwis.views.html import panels, tables
from rmwis.views.marks import solution_marks
from rmwis.views.sentences import wording
from rmwis.views.text import counted, markdown_text, shortened, told_apart

_PLOT = "pareto-plot"
_PLOT_HEIGHT = 465
_MOST_LISTED_POINTS = 100
_MOST_LISTED_MEMBERS = 2_000_000


@dataclass(eq=False)
class TradeOffs:
    question: Question
    front: Front
    comparison: analysis.Comparison
    cloud: Cloud
    scores: analysis.Scores
    """Of the front's first points."""
    selected: int
    drawn: "_Drawn | None" = None

    @property
    def known(self) -> Known:
        return self.comparison.known

    def improved_by(self, known: Known) -> "TradeOffs":
        comparison = self.comparison.improved_by(known)
        return self if comparison is self.comparison else _assembled(self.question, self.front, comparison)


@dataclass(frozen=True)
class _Drawn:
    """What the scatter was made with. A click moves its halo in the browser: a new figure would lose the zoom."""

    axes: tuple[int, int]
    selected: int
    name: str = field(default_factory=lambda: uuid.uuid4().hex)
    """Makes a new figure differ from an earlier one whose halo has moved since."""


def trade_offs() -> None:
    instance = state.instance()
    if len(instance.scenarios) == 1:
        page_parts.send_to_explore("With one scenario there is nothing to trade off. Add a second one.")
        return
    search = partial(_search, known=_known_front(state.question()))
    job = results.within_budget("front", search, _is_settled, analysis.has_instant_front)
    is_done = jobs.watch(job, "Searching for the front")
    if job.result is not None:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(_summary(job.result, is_done), width="stretch")
            if not job.result.front.complete:
                results.offer_more_time("front")
        plot_column, graph_column = st.columns([3, 2], gap="medium")
        with plot_column:
            _plot(instance, job.result)
        with graph_column:
            _selected_solution(instance, job.result)
        _listing(instance, job.result)
    else:
        results.offer_more_time("front")


def _is_settled(found: TradeOffs) -> bool:
    return found.front.complete and found.comparison.proved


def _known_front(question: Question) -> TradeOffs | None:
    """The last result, where only the criterion has changed since: the front does not depend on it."""
    job = jobs.get("front")
    last = job.result if job and job.done else None
    is_same_front = last and last.question.instance == question.instance and last.question.family == question.family
    return last if is_same_front and last and last.question.criterion != question.criterion else None


def _complements(instance: Instance, front: Front) -> Front:
    masks = (~instance.mask_of(point.vertices) for point in front.points)
    points = (FrontPoint(instance.labels_of(mask), tuple(instance.weights_of(mask).tolist())) for mask in masks)
    return replace(front, points=tuple(points))


def _search(question: Question, budget: Budget, known: TradeOffs | None) -> TradeOffs:
    if known is None:
        front = front_within(question, budget.share(0.7))
    elif known.question.problem == question.problem:
        front = known.front
    else:
        front = _complements(question.instance, known.front)
    return _assembled(question, front, analysis.compare_criteria(question, budget))


def _assembled(question: Question, front: Front, comparison: analysis.Comparison) -> TradeOffs:
    instance, criterion, comparison = question.instance, question.criterion, comparison.improved_by_front(front)
    cloud = cloud_of(instance, criterion.problem, front, comparison)
    listed = front.points[: min(_MOST_LISTED_POINTS, _MOST_LISTED_MEMBERS // instance.graph.size)]
    chosen = np.array([instance.mask_of(point.vertices) for point in listed])
    scores = analysis.Scores.of(question, comparison.scores.criteria, chosen, comparison.scores.best_values)
    scores = replace(scores, records=comparison.scores.values.diagonal())
    return TradeOffs(question, front, comparison, cloud, scores, cloud.optima.get(criterion, 0))


def _summary(found: TradeOffs, is_done: bool) -> str:
    count = counted(len(found.front.points), wording.NOUNS[found.cloud.problem])
    if found.front.complete:
        text = f"**The complete front has {count}:** none can do better in one scenario without doing worse in another."
    else:
        extent = f"The search was cut short at {count}" if is_done else f"A first look found {count}"
        text = f"**{extent}.** More may exist, and may beat some of these."
    if not found.comparison.proved:
        text += " The criteria's marks are on the best solutions found, not all proved."
    return text + (" Only some points are drawn." if found.cloud.thinned else "") + " Click a point to see it."


def _plot(instance: Instance, found: TradeOffs) -> None:
    names, cloud = instance.scenarios, found.cloud
    with st.container(horizontal=True, vertical_alignment="center"):
        short_problem_picker()
        fields = Fields("pareto", {"view": "Scatter", "Across": "", "Up": ""}, lasting=True)
        if len(names) > 2:
            fields.switch("Plot", "view", {"Scatter": "Scatter", "Parallel": "Parallel"}, label_visibility="collapsed")
        if fields["view"] == "Scatter" or len(names) == 2:
            across, up = map(partial(_axis_picker, fields, names), ("Across", "Up"), most_opposed(cloud))
            if found.drawn is None or found.drawn.axes != (across, up) or _PLOT not in st.session_state:
                found.drawn = _Drawn((across, up), found.selected)
            figure = scatter_figure(instance, cloud, across, up, found.drawn.selected, _PLOT_HEIGHT)
            figure.update_layout(meta=found.drawn.name)
            note = "A point of the front that looks beaten here does better in a scenario that is not on these axes."
        else:
            found.drawn = None
            figure = parallel_figure(instance, cloud, found.selected, _PLOT_HEIGHT)
            cut = len(names) > MOST_AXES or len(cloud.values) > MOST_LINES
            limits = f" Up to {MOST_AXES} scenarios and {MOST_LINES} lines of a kind are drawn." if cut else ""
            note = f"Each line is one solution, through all scenarios.{limits}"

    charts.show(figure, _PLOT, on_select=widgets.weakly(_select_clicked, found), selection_mode="points")
    if len(names) > 2:
        st.caption(note)


def _select_clicked(found: TradeOffs) -> None:
    for point in st.session_state[_PLOT].selection.points[:1]:
        if point.get("customdata") in range(len(found.cloud.values)):
            found.selected = int(point["customdata"])


def _axis_picker(fields: Fields, names: tuple[str, ...], label: str, first: int) -> int:
    shown = names.index(fields[label]) if fields[label] in names else first
    with st.container(horizontal=True, vertical_alignment="center", width="content"):
        st.markdown(label, width="content")
        tie = widgets.bound(f"pareto {label}", names[shown], lambda name: fields.set(**{label: name}))
        st.selectbox(label, names, shown, label_visibility="collapsed", width=130, **tie)
    return shown


def _selected_solution(instance: Instance, found: TradeOffs) -> None:
    cloud, row = found.cloud, found.selected
    marks = solution_marks(instance.mask_of(cloud.vertices[row]), cloud.problem)
    graph_view(instance, "pareto", marks=marks, height=320)
    place = ("On the front" if found.front.complete else "Unbeaten so far") if cloud.is_efficient[row] else "Dominated"
    best_for = [wording.criterion_name(criterion) for criterion, best in cloud.optima.items() if best == row]
    note = f"Chosen by: {', '.join(best_for)}." if best_for else ""
    if not cloud.is_efficient[row]:
        note += " Another solution is at least as good in every scenario, and better in one."
    elif not best_for:
        note = markdown_text(_unpicked_note(instance, found, row))
    best, proved = found.scores.best_values, found.comparison.proved
    bars = panels.scenario_bars(instance, Criterion(cloud.problem), cloud.values[row], best, proved)
    st.html(panels.panel(panels.members_line(place, cloud.vertices[row]), bars))
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        st.caption(note, width="stretch")
        for label, step in (("Previous", -1), ("Next", 1)):
            st.button(label, on_click=_step_along, args=(found, step), disabled=len(found.front.points) == 1)


def _unpicked_note(instance: Instance, found: TradeOffs, row: int) -> str:
    """The note on a point that no criterion marks: whether it ties with a marked one, and where it is strong."""
    scores, own = found.comparison.scores, found.cloud.values[row]
    values = [float(each.value(instance, own, scores.best_values)) for each in scores.criteria]
    records = zip(scores.criteria, values, scores.values.diagonal(), strict=False)
    tied = [each for each, value, best in records if analysis.are_tied(found.question.but(criterion=each), value, best)]
    if tied:
        return f"It ties for best under: {', '.join(map(wording.criterion_name, tied))}."
    strongest = int(np.argmin(np.abs(own - scores.best_values) / np.maximum(scores.best_values, 1e-300)))
    weight, best = told_apart(own[strongest], scores.best_values[strongest], "absolute")
    reach = "possible" if found.comparison.proved else "found"
    remark = (
        f"the best {reach}"
        if analysis.ties(own, scores.best_values)[strongest]
        else f"where {best} is the best {reach}"
    )
    name = shortened(instance.scenarios[strongest])
    return f"None of these criteria picks it. It is strongest in {name}, with {weight}, {remark}."


def _step_along(found: TradeOffs, step: int) -> None:
    rows = np.flatnonzero(found.cloud.is_efficient).tolist()
    found.drawn = None
    found.selected = rows[(rows.index(found.selected) + step) % len(rows) if found.selected in rows else 0]


def _listing(instance: Instance, found: TradeOffs) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("The front, point by point", anchor=False, width="stretch")
        download_button("Front (CSV)", instance, "-front.csv", lambda: front_csv(instance, found.front))
    st.html(tables.front_table(instance, found.scores))
    shown, count = len(found.scores.chosen), len(found.front.points)
    extent = f"The first {shown:,} of {count:,}; the file has them all. " if shown < count else ""
    st.caption(extent + tables.key_to(instance, found.comparison.proved))
