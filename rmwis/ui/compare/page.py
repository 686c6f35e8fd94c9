"""The Compare page: settings, the Run button, and the results as they come."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rmwis.evolution.operators import BUILT_IN
from rmwis.experiments import report
from rmwis.experiments.files import settings_file
from rmwis.experiments.plans import published
from rmwis.experiments.plans.estimate import duration_text, estimate
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Results
from rmwis.model import InputError
from rmwis.ui import jobs
from rmwis.ui.compare import controls, experiment
from rmwis.ui.compare.details import details, view_fields
from rmwis.ui.compare.experiment import Experiment
from rmwis.ui.compare.heat_map import heat_map
from rmwis.ui.controls import messages, page_parts
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views.documents.comparison_report import figures_html
from rmwis.views.figures.comparison import Combination
from rmwis.views.text import counted

_SLOWDOWN_BY_DRAWING = 1.3
_INTRODUCTION = """
**Which of the 20 combinations is best?** The thesis answered with this table. Press **Run** to get your own.

Every combination gets the same graphs and the same seeds. A run's *error* is how far its best solution ends from the
optimum. Runs are random, so a lower mean may be luck: a paired test tells which differences are real.

Under **Presets** you find the thesis's set-up, but with exact scenario optima in its start, where the thesis
estimated them. With **Current** the operators compete on the graph from Explore.
"""


def comparison() -> None:
    fields, running = controls.plan_fields(), experiment.current()
    page_parts.heading("Which operators are best?", controls.family_text(fields))
    with st.container(gap="xsmall"):
        controls.plan_controls(fields)
        _below_the_controls(fields, running)


def _below_the_controls(fields: Fields, running: Experiment | None) -> None:
    plan = _checked_plan(fields)
    if running is not None and not jobs.watch(running.job, "Comparing", partial(_live, running), every=2):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="launch"):
        _launcher(plan)
        controls.presets_button(fields)
        if running is not None and running.results.runs:
            _downloads(running)
    if running is None or not running.results.runs:
        _published_table(plan)
        return
    st.fragment(_results)(running)


def _checked_plan(fields: Fields) -> Plan | None:
    if not fields["is_family"] and not page_parts.has_scenarios():
        return None
    try:
        return controls.plan_of(fields)
    except InputError as error:
        messages.show(error)
        return None


def _launcher(plan: Plan | None) -> None:
    fits = plan is not None and plan.run_count <= experiment.most_runs(plan)
    done = len(experiment.head_start(plan).runs) if plan and fits else 0
    label = "Continue" if plan and 0 < done < plan.run_count else "Run"
    st.button(
        label, type="primary", icon=":material/play_arrow:", disabled=not fits, on_click=experiment.start, args=(plan,)
    )
    if plan is None:
        st.space("stretch")
    elif not fits:
        limit = f"The app keeps up to {experiment.most_runs(plan):,} runs, not {plan.run_count:,}."
        st.markdown(f"{limit} Use `rmwis compare --settings comparison.json`.", width="stretch")
        _download("Settings (JSON)", "comparison.json", partial(settings_file.render, plan))
    else:
        st.markdown(_forecast(plan, done), width="stretch")


def _forecast(plan: Plan, done: int) -> str:
    running = experiment.current()
    if running is not None and running.plan == plan and running.results.is_complete:
        took = "" if running.runs_at_start else f" in {duration_text(running.job.result or 0)}"
        return f"Finished {counted(plan.run_count, 'run')}{took}."
    if done == plan.run_count:
        return "These runs are among those below. Run keeps only them."
    left = estimate(plan, experiment.THREADS).for_share(_SLOWDOWN_BY_DRAWING * (1 - done / plan.run_count))
    text = f"{counted(plan.run_count - done, 'more run' if done else 'run')}: {left}."
    if sum(left) > experiment.MOST_SECONDS:
        text += f" It pauses after {duration_text(experiment.MOST_SECONDS)}."
    if running is None or not running.results.runs:
        return text
    if running.plan == plan:
        return f"Stopped after {done:,} of {plan.run_count:,} runs. {text}"
    return f"{text} :orange[The results below are from other settings.]"


def _live(running: Experiment) -> None:
    done, total = len(running.progress.runs), running.plan.run_count
    text, new = f"{done:,} of {total:,} runs", done - running.runs_at_start
    if new:
        text += f", about {duration_text(running.job.budget.elapsed * (total - done) / new)} to go"
    elif not running.job.waiting:
        text += ". First the optimum is proved."
    st.progress(done / total, text)
    if done:
        _results(running)


def _results(running: Experiment) -> None:
    if running.is_stale_for(state.instance()):
        st.warning("These results are stale: the graph or its weights have changed since.", icon=":material/history:")
    fields, results = view_fields(), running.results
    chosen = running.chosen(results)

    def toggle(cell: Combination) -> None:
        running.clicked = [other for other in chosen if other != cell] if cell in chosen else [*chosen, cell]

    left, right = st.container(key="two-halves").columns([8, 11], gap="medium")
    with left, st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
            fields.switch(
                "Error", "figure", {"mean": "Mean error, %", "best": "Best error, %"}, label_visibility="collapsed"
            )
            fields.toggle("Thesis's figures", "published", disabled=fields["figure"] != "mean")
        shows_thesis = fields["published"] and fields["figure"] == "mean"
        theirs = published.published_grid(published.nearest_block(results.plan)) if shows_thesis else None
        heat_map(results.grid(fields["figure"]), theirs, chosen, toggle)
        st.caption(_key_to_cells(results, fields["figure"], shows_thesis))
        with st.container(key="verdict", gap="xsmall"):
            verdict, *others = report.findings(results)
            st.markdown(f"**{verdict}**")
            st.caption("  \n".join(others))
    with right, st.container(gap="xsmall"):
        details(fields, results, chosen)
    st.caption(report.setup_text(results))


def _key_to_cells(results: Results, figure: str, shows_thesis: bool) -> str:
    text = f"Click cells to compare them. {results.yardstick}"
    if figure == "best":
        text += " A cell is the best run on each graph, averaged over the graphs."
    if shows_thesis:
        text += f" In brackets, the thesis's Table 3.1: {published.block_name(published.nearest_block(results.plan))}."
        if departures := published.departures(results.plan):
            text += f" Its set-up differs from yours in: {', '.join(departures)}."
    return text


def _published_table(plan: Plan | None) -> None:
    block = published.nearest_block(plan) if plan else published.BLOCKS[0]
    left, right = st.container(key="two-halves").columns([8, 11], gap="medium")
    with left, st.container(gap="xsmall"):
        st.markdown(f"**Published** mean error, %: {published.block_name(block)}")
        heat_map(published.published_grid(block))
        st.caption(
            "Table 3.1 of Ana Klobučar's thesis (University of Zagreb, 2019): independent sets on "
            f"{published.GRAPHS} random graphs of {published.VERTICES} vertices, {published.REPEATS} runs each."
        )
    right.markdown(_INTRODUCTION)
    right.caption("  \n".join(f"**{operator.label}** {operator.summary}" for operator in BUILT_IN))


def _downloads(running: Experiment) -> None:
    results, view = running.results, view_fields().values
    with st.popover("Download", icon=":material/download:"):
        _download("Runs (CSV)", "runs.csv", lambda: report.runs_csv([results]))
        _download("Table (LaTeX)", "table.tex", lambda: report.grid_latex(results, view["figure"]))
        _download(
            "Figures (HTML, SVG)",
            "figures.html",
            lambda: figures_html(results, running.chosen(results), view["target"]),
        )
        _download("Settings (JSON)", "comparison.json", lambda: settings_file.render(results.plan), key="settings used")
        st.caption("To repeat the experiment:  \n`rmwis compare --settings comparison.json`")


def _download(label: str, name: str, make: Callable[[], str], key: str | None = None) -> None:
    st.download_button(label, make, name, key=key, icon=":material/download:", on_click="ignore")
