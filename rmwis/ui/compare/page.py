"""The Compare page: settings, the Run button, and the results as they come."""

from functools import partial

import streamlit as st

from rmwis.experiments.files import settings_file
from rmwis.experiments.plans import published
from rmwis.experiments.plans.estimate import duration_text, estimate
from rmwis.experiments.plans.plan import Plan
from rmwis.model import InputError
from rmwis.ui import jobs
from rmwis.ui.compare import controls, experiment, keeping, settings, uploads
from rmwis.ui.compare.downloads import download, downloads
from rmwis.ui.compare.experiment import Experiment
from rmwis.ui.compare.findings import findings
from rmwis.ui.compare.heat_map import heat_map
from rmwis.ui.controls import dialogs, messages, page_parts
from rmwis.ui.controls.evolution_settings import offered_operators
from rmwis.ui.controls.fields import Fields
from rmwis.views.text import counted, markdown_text

_SLOWDOWN_BY_DRAWING = 1.3
_DISCARD = "Discard the finished runs?"
_INTRODUCTION = """
**Which crossover and which mutation work best?** The thesis answered with this table. Press **Run** to get your own.

Every combination gets the same graphs and the same seeds. A run's *error* is how far its best solution ends from the
optimum. Runs are random, so a lower mean may be luck: a paired test tells which differences are real.

**More to compare** adds other settings, or a baseline. **Presets** has examples, and the thesis's set-up.
"""


def comparison() -> None:
    fields, files = keeping.restored_fields(), uploads.files()
    page_parts.heading("Which operators are best?", controls.subject_text(fields, files), ignores_limit=True)
    with st.container(gap="xsmall"):
        controls.plan_controls(fields, files)
        keeping.store(fields)
        _below_the_controls(fields, experiment.current())
    uploads.show_if_asked(fields)


def _below_the_controls(fields: Fields, running: Experiment | None) -> None:
    plan = _checked_plan(fields)
    if running and running.job and not jobs.watch(running.job, "Comparing", partial(_live, running), every=2):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="launch"):
        _launcher(plan, fields["source"] == "current")
        controls.presets_button(fields)
        st.button("Open runs", type="tertiary", on_click=dialogs.ask_for, args=(uploads.RUNS,))
        if running is not None and running.results.runs:
            downloads(running)
    if running is None or not running.results.runs:
        _published_table(plan)
        return
    st.fragment(findings)(running)


def _checked_plan(fields: Fields) -> Plan | None:
    if fields["source"] == "current" and not page_parts.has_scenarios():
        return None
    try:
        return settings.plan_of(fields, uploads.files())
    except InputError as error:
        messages.show(error)
        return None


def _launcher(plan: Plan | None, is_on_current_graph: bool) -> None:
    fits = plan is not None and plan.run_count <= experiment.most_runs(plan)
    done = len(experiment.head_start(plan).runs) if plan and fits else 0
    label = "Continue" if plan and 0 < done < plan.run_count else "Run"
    lost = len(earlier.progress.runs) - done if (earlier := experiment.current()) else 0
    st.button(
        label,
        type="primary",
        icon=":material/play_arrow:",
        disabled=not fits,
        on_click=dialogs.ask_for if lost else experiment.start,
        args=(_DISCARD,) if lost else (plan, is_on_current_graph),
    )
    if plan:
        dialogs.show_if_asked({_DISCARD: partial(_confirm, lost, plan, is_on_current_graph)})
    if plan is None:
        st.space("stretch")
    elif not fits:
        limit = f"The app keeps up to {experiment.most_runs(plan):,} runs, not {plan.run_count:,}."
        st.markdown(f"{limit} Use `rmwis compare --settings comparison.json`.", width="stretch")
        download("Settings (JSON)", "comparison.json", partial(settings_file.render, plan))
    else:
        st.markdown(_forecast(plan, done), width="stretch")


def _confirm(lost: int, plan: Plan, is_on_current_graph: bool) -> None:
    st.markdown(f"Running now discards {counted(lost, 'finished run')}. To keep them, cancel and download the runs.")
    with st.container(horizontal=True):
        if st.button("Discard them and run", type="primary"):
            experiment.start(plan, is_on_current_graph)
            dialogs.close()
        if st.button("Cancel"):
            dialogs.close()


def _forecast(plan: Plan, done: int) -> str:
    running = experiment.current()
    if running is not None and running.plan == plan and running.results.is_complete:
        took = f" in {duration_text(running.job.result or 0)}" if running.job and not running.runs_at_start else ""
        return f"Finished {counted(plan.run_count, 'run')}{took}."
    if done == plan.run_count:
        return "These runs are among those below. Run keeps only them."
    left = estimate(plan, experiment.THREADS).for_share(_SLOWDOWN_BY_DRAWING * (1 - done / plan.run_count))
    text = f"{counted(plan.run_count - done, 'more run' if done else 'run')}: {left}."
    if left.most_seconds > experiment.MOST_SECONDS:
        text += f" It pauses after {duration_text(experiment.MOST_SECONDS)}."
    if running is None or not running.results.runs:
        return text
    if running.plan == plan:
        return f"Stopped after {done:,} of {plan.run_count:,} runs. {text}"
    return f"{text} :orange[The results below are from other settings.]"


def _live(running: Experiment) -> None:
    assert running.job
    done, total = len(running.progress.runs), running.plan.run_count
    text, new = f"{done:,} of {total:,} runs", done - running.runs_at_start
    if new:
        text += f", about {duration_text(running.job.budget.elapsed * (total - done) / new)} to go"
    elif not running.job.waiting:
        text += ". First the optimum is proved."
    st.progress(done / total, text)
    if done:
        findings(running)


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
    operators = offered_operators().values()
    right.caption(
        "  \n".join(f"**{markdown_text(each.long_label)}:** {markdown_text(each.summary)}" for each in operators)
    )
