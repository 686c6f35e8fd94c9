"""The integer program of the current instance, criterion and pins: on the page, and as a file."""

import streamlit as st

from rmwis.analysis.formulation import NoProgramError, Program, integer_program
from rmwis.model import NO_PINS, InputError, Pins
from rmwis.solvers.optima import ScenarioOptima, scenario_optima
from rmwis.ui import jobs
from rmwis.ui.controls.download import download_button, refused_button
from rmwis.ui.jobs import results
from rmwis.ui.session import state
from rmwis.views.documents.lp import program_lp
from rmwis.views.html.program import program_panel
from rmwis.views.sentences import wording
from rmwis.views.text import counted, markdown_text

_LABEL = "Integer program (LP)"


def section() -> None:
    """Draws the program in a fold. It costs nothing until that is opened."""
    fold = st.expander("The integer program", icon=":material/function:", key="integer program", on_change="rerun")
    if fold.open:
        with fold:
            _contents()


def download(optima: ScenarioOptima | None) -> None:
    try:
        _download(_program(optima))
    except InputError as error:
        refused_button(_LABEL, error)


def _contents() -> None:
    criterion, optima = state.criterion(), None
    if criterion.needs_optima and not state.instance().has_intervals:
        job = results.within_budget("optima", scenario_optima, lambda found: found.proved)
        if not jobs.watch(job, "Solving each scenario alone"):
            return
        optima = job.result
    try:
        program = _program(optima)
    except InputError as error:
        st.info(markdown_text(str(error)), icon=":material/info:")
        if isinstance(error, NoProgramError) and criterion.needs_optima and not (optima and optima.proved):
            results.offer_more_time("optima")
        return
    rows = counted(sum(group.count for group in program.groups), "constraint")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"{wording.PROBLEM_NAMES[criterion.problem]}, {wording.criterion_name(criterion)}, as an integer program "
            f"with {rows}. Its optimum is the best {wording.value_name(criterion)}"
            + (", as a fraction." if criterion.kind == "relative-regret" else ".")
            + (" Unlike the rest of this page, it keeps to your pins." if _pins() else ""),
            width="stretch",
        )
        _download(program)
    st.html(program_panel(program))


def _program(optima: ScenarioOptima | None) -> Program:
    return integer_program(state.question().but(pins=_pins()), optima)


def _pins() -> Pins:
    """The pins that Explore's answer keeps to."""
    return NO_PINS if state.workspace().trying else state.pins()


def _download(program: Program) -> None:
    instance = state.instance()
    download_button(_LABEL, instance, ".lp", lambda: program_lp(program, wording.name_of(instance)))
