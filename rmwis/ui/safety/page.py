"""The trade-off between safety and typical value, on a sample or on the visitor's graph, which it never changes."""

from dataclasses import dataclass

import streamlit as st

from rmwis.analysis.safety import TradeOff, trade_off
from rmwis.analysis.simulation import Outcomes, simulate
from rmwis.model import Criterion, Question
from rmwis.model.instances.layout import is_drawable
from rmwis.solvers.gamma.scoring import BudgetedScorer
from rmwis.ui import jobs, shell
from rmwis.ui.controls import charts, links, page_parts, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.criterion_picker import short_problem_picker
from rmwis.ui.controls.fields import Fields
from rmwis.ui.jobs import results
from rmwis.ui.safety.flexibility import flexibility
from rmwis.ui.safety.futures import futures
from rmwis.ui.session import state
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.samples import samples
from rmwis.views.figures.safety import distribution_figure, trade_off_figure
from rmwis.views.html import panels
from rmwis.views.html.adversary import with_arrows
from rmwis.views.marks import solution_marks, weight_notes
from rmwis.views.sentences import safety, wording
from rmwis.views.text import markdown_text, percent_text, shortened

_SOURCES = {"intervals": "Sample: intervals", "scenarios": "Sample: scenarios", "own": "My graph"}
_SAMPLES = {"intervals": "festival-stalls", "scenarios": "orchard-plots"}
_DEFAULTS = {"source": "", "together": False, "level": 0.0, "level_for": "", "changes": 1}
_SLOT, _CHART = "safety", "trade-off"
_HEIGHT = 370
_OPENING_GAMMA = 7.0
"""On the sample, its set is neither the boldest nor the safest, and weights that move together break its bound."""


@dataclass(frozen=True, eq=False)
class _Study:
    curve: TradeOff
    outcomes: dict[bool, tuple[Outcomes, ...]]
    """By whether the weights move together. Empty for scenarios."""


def price_of_safety() -> None:
    fields = Fields("safety", _DEFAULTS, lasting=True)
    page_parts.prefer_own_graph(fields, "source", "intervals")
    source = fields.one_of("source", _SOURCES)
    own = state.question() if source == "own" else Question(samples()[_SAMPLES[source]])
    instance, question = own.instance, Question(own.instance, Criterion(own.problem), limit=own.limit)
    with st.container(horizontal=True, vertical_alignment="center", key="page-heading"):
        st.subheader("What does safety cost?", anchor=False, width="content")
        name = shortened(wording.name_of(instance), 50)
        st.caption(markdown_text(f"{name}: {wording.size_text(instance)}"), width="stretch")
        if source == "own":
            short_problem_picker()
        fields.switch("Graph", "source", _SOURCES, label_visibility="collapsed")
        links.share_button(is_about_another=False)
    if question.limit:
        st.caption(f":material/rule: Every solution on this page has {question.limit}.")
    if source == "own" and not page_parts.has_vertices():
        return
    if (instance.weights == instance.weights[0]).all():
        page_parts.send_to_explore("No weight is uncertain, so there is nothing to pay for. Add a scenario or a range.")
        return
    if study := _study(question, source == "own"):
        level = _trade_off(question, study.curve, fields)
        if study.outcomes:
            futures(study.curve, study.outcomes, level, fields)
        else:
            page_parts.section("How do the outcomes spread?")
            charts.show(distribution_figure(study.curve, level, 260), "distribution")
            flexibility(question, source == "own", fields)


def _study(question: Question, is_own: bool) -> _Study | None:
    def work(job: jobs.Job[_Study]) -> _Study:
        curve = trade_off(question, job.budget)
        ways = (False, True) if curve.has_intervals else ()
        return _Study(curve, {together: simulate(question.instance, curve, together, job.budget) for together in ways})

    if not is_own:  # `results` would take a sample for a new graph, and drop the visitor's other answers
        return jobs.ensure("safety sample", work, tag=question.key, instant=True).result
    job = results.computed(_SLOT, question, work, lambda found: found.curve.proved)
    if not jobs.watch(job, "Solving for each level of caution") or job.error:
        return None
    if job.result is None or not job.result.curve.proved:
        results.offer_more_time(_SLOT)
    return job.result


def _trade_off(question: Question, curve: TradeOff, fields: Fields) -> float:
    """Draws the curve and one of its plans, and returns the level of caution that the visitor has chosen."""
    instance, source, level = question.instance, fields["source"], fields["level"]
    subject = f"{instance.fingerprint[:8]} {curve.problem}"
    is_on_curve = 0 <= level <= max(curve.levels) if curve.has_intervals else level in curve.levels
    if fields["level_for"] != subject or not is_on_curve:
        level = _opening_level(curve, source)

    def move_to(new: float) -> None:
        fields.set(level=float(new), level_for=subject)

    def clicked() -> None:
        for point in st.session_state[chart_key].selection.points[:1]:
            move_to(point.get("customdata", level))

    story = "" if source == "own" else markdown_text(instance.description.removesuffix("The weights are made up."))
    st.markdown(f"{story} {safety.overview(curve)}")
    chart, solution = st.columns([11, 9], gap="medium")
    with chart, st.container(gap="xxsmall"):
        slider = widgets.bound(f"safety level {source} {len(curve.levels)} {max(curve.levels)}", level, move_to)
        if curve.has_intervals:
            step = 0.5 if curve.levels[-1] <= 24 else 1.0
            label = "How many weights may go wrong at once (Γ), by leaving the midpoint of their interval"
            st.slider(label, 0.0, curve.levels[-1], level, step, format="%.4g", **slider)
        else:
            label = "Plan for the mean of this share of the worst outcomes (CVaR)"
            st.select_slider(label, curve.levels, level, lambda share: _share_text(share, curve), **slider)
        # A new key forgets the last click, so that the same point can be clicked again.
        chart_key = f"{_CHART} {level}"
        charts.show(trade_off_figure(curve, level, _HEIGHT), chart_key, on_select=clicked, selection_mode="points")
        noun, pins = wording.NOUNS[curve.problem], " Pins are ignored." * (source == "own" and bool(state.pins()))
        arrows = " Arrows mark the weights that go wrong." * (curve.has_intervals and is_drawable(instance.graph))
        st.caption(f"Click a diamond to see its {noun}.{arrows} The criterion here is always absolute.{pins}")
    with solution, st.container(gap="xxsmall"):
        st.markdown(safety.choice(curve, level))
        _solution(question, curve, level, source)
    return level


def _opening_level(curve: TradeOff, source: str) -> float:
    """The start of the middle plan, unless the visitor has a budget of their own."""
    if source == "intervals":
        return _OPENING_GAMMA
    if source == "own" and (gamma := state.criterion().gamma) is not None:
        return min(gamma, curve.levels[-1])
    return curve.starts[len(curve.starts) // 2]


def _share_text(share: float, curve: TradeOff) -> str:
    return percent_text(share) + {curve.levels[-1]: " (the worst case)", 1: " (the expected value)"}.get(share, "")


def _solution(question: Question, curve: TradeOff, level: float, source: str) -> None:
    instance, chosen = question.instance, curve.plan_at(level).chosen
    criterion = curve.criterion_at(level)
    if is_drawable(instance.graph):
        marks = solution_marks(chosen, curve.problem)
        if criterion.gamma is not None:
            marks = with_arrows(
                marks, instance, BudgetedScorer(criterion, instance.weights).worst_scenario(criterion.chosen(chosen))
            )
        graph_view(instance, "safety", marks=marks, notes=weight_notes(instance), height=_HEIGHT)
    else:
        st.html(panels.panel(panels.members_line(wording.NOUN_TITLES[curve.problem], instance.labels_of(chosen))))
    if st.button("Open in Explore", icon=":material/hub:", type="tertiary"):
        if source == "own":
            state.workspace().choice = Choice.of(question.but(criterion=criterion))
            st.switch_page(shell.script_of("explore"))
        page_parts.open_in("explore", question.but(criterion=criterion))
