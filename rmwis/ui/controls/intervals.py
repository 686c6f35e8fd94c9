"""Intervals in the app: the way to and from scenarios, the budget of uncertainty, and the adversary."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from rmwis.analysis import Answer
from rmwis.formats import link
from rmwis.model import InputError, Instance
from rmwis.model.instances.layout import is_drawable
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.solvers.intervals import listing
from rmwis.ui import jobs
from rmwis.ui.controls import messages, widgets
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.jobs import results
from rmwis.ui.session import browser_storage, state, stored_work
from rmwis.views.html import panels
from rmwis.views.html.adversary import adversary_marks, adversary_notes, adversary_panel, has_proved_rival, shown_marks
from rmwis.views.marks import Marks
from rmwis.views.sentences import wording
from rmwis.views.text import counted, markdown_text

_LAST_SWITCH = "last switch of uncertainty"
_MOST_HALF_STEPS = 12
"""Up to this many uncertain weights, the budget's slider has room for halves."""


def switch() -> None:
    """Draws the switch between scenarios and intervals. Switching back loses nothing, even after a reload."""
    has_intervals = state.instance().has_intervals
    st.toggle(
        "Intervals",
        has_intervals,
        **widgets.bound("has intervals", has_intervals, lambda _: _switch()),
        help="On: each weight lies anywhere between a lower and an upper end, at first its least and its greatest "
        "over the scenarios. Off: a list of scenarios, which is a sample where the intervals allow too many.",
    )


def gamma_slider(instance: Instance, gamma: float | None, accept: Callable[[float | None], None], key: str) -> None:
    """Draws the slider for Γ. Its far end, where every uncertain weight may go wrong, stands for no budget: None."""
    if most := float(np.count_nonzero(instance.weights[0] < instance.weights[1])):
        shown = most if gamma is None else min(gamma, most)
        st.slider(
            "How many weights may go wrong at once (Γ)",
            *(0.0, most, shown, 0.5 if most <= _MOST_HALF_STEPS else 1.0),
            format="%g",
            **widgets.bound(f"{key} of {most:g}", shown, lambda new: accept(new if new < most else None)),
            help="A weight goes wrong when it leaves the midpoint of its interval. At 0 none does, and at the far end "
            "all of them may. A half moves one weight half of the way to an end.",
        )


def budget_note() -> None:
    if note := wording.budget_note(state.criterion()):
        st.caption(note)


def listing_button(purpose: str, **look: Any) -> None:
    """One click from intervals to scenarios. `purpose` begins its label."""
    instance = state.instance()
    if listing.are_few(instance, UPLOAD_LIMITS):
        offer = f"list all {counted(int(listing.scenario_count(instance)), 'scenario')}".replace("all 1 ", "the one ")
    else:
        offer = f"sample {counted(listing.sample_size(instance, UPLOAD_LIMITS), 'scenario')}"
    label = f"{purpose} {offer}" if purpose else offer.capitalize()
    st.button(label, key=f"list scenarios {purpose}", on_click=lambda: _switch_to(_listed()), **look)


def offer_scenarios(needed_by: str = "This page") -> None:
    """The one click, with the other ways of listing beside it."""
    instance = state.instance()
    with st.container(border=True, key="offer-scenarios"):
        st.markdown(f"**{needed_by} needs a list of scenarios, and this instance has intervals.** {_extent(instance)}")
        listing_button("", type="primary", icon=":material/list:")
        with st.container(horizontal=True, vertical_alignment="bottom"):
            most = listing.most_listed(instance, UPLOAD_LIMITS)
            size = st.number_input("Or a sample of", 1, most, min(100, most), width=150)
            st.button("Sample", on_click=partial(_list_carefully, sample=size))
            if (totals := listing.whole_totals(instance)) is not None and len(totals) > 2:
                st.space("small")
                reason = "With one total, the complement of a best absolute set is a best cover again."
                label = "Or all with the total weight"
                total = st.number_input(label, totals[0], totals[-1], totals[2], width=230, help=reason)
                st.button("List them", on_click=partial(_list_carefully, total=total))
        messages.show_held("listing")
        st.caption("Undo in Explore, or its Intervals switch, brings the intervals back.")


def marks_of(answer: Answer) -> Marks:
    """The marks of Explore's drawing and its files: with the adversary where it is switched on."""
    return shown_marks(state.instance(), answer, _shown()[answer.criterion.needs_optima])


def adversary_toggle() -> None:
    """Draws the switch that shows the adversary. Under a regret it is on from the start."""
    if state.instance().has_intervals and not state.workspace().trying:
        shown, is_regret = _shown(), state.criterion().needs_optima
        st.toggle(
            "Adversary",
            shown[is_regret],
            **widgets.bound("adversary", shown[is_regret], lambda new: shown.update({is_regret: new})),
            help="Draw the answer's worst scenario, and the rival that is best there.",
        )


def adversary_section() -> None:
    """Draws the Criteria page's section on the answer's worst scenario."""
    instance, criterion = state.instance(), state.criterion()
    job = results.answer(pinned=False)
    if jobs.watch(job, "Looking for the worst scenario") and job.result and job.result.solution.adversary:
        solution, adversary = job.result.solution, job.result.solution.adversary
        words, drawing = st.columns(2, gap="medium")
        power = "sets each weight anywhere in its interval" if criterion.gamma is None else "spends its budget"
        words.markdown(
            f"{wording.criterion_name(criterion)}: you choose a {wording.NOUNS[criterion.problem]}, and then an "
            f"adversary {power}, to hurt you most. " + markdown_text(wording.meaning(job.result.question, solution))
        )
        yours = panels.members_line(f"The {wording.NOUNS[criterion.problem]}", solution.vertices)
        words.html(panels.panel(yours, adversary_panel(criterion, adversary, has_proved_rival(criterion, solution))))
        if is_drawable(instance.graph):
            with drawing:
                marks = adversary_marks(instance, criterion, job.result.chosen, adversary)
                graph_view(instance, "adversary", marks=marks, notes=adversary_notes(instance, adversary), height=340)
    offer_scenarios("OWA")


def _shown() -> dict[bool, bool]:
    return state.kept("adversary shown", lambda: {False: False, True: True})


def _extent(instance: Instance) -> str:
    count = listing.scenario_count(instance)
    if listing.are_few(instance, UPLOAD_LIMITS):
        return f"They allow {counted(int(count), 'choice')} of whole-number weights, few enough to list."
    many = f"{count:,.0f} choices of whole-number weights, too many" if count < 1e15 else "too many choices of weights"
    return f"They allow {many} to list. Answers for a sample hold for that sample only."


def _listed(total: int | None = None, sample: int | None = None) -> Instance:
    return listing.expand(state.instance(), total, sample, limits=UPLOAD_LIMITS)


def _list_carefully(total: int | None = None, sample: int | None = None) -> None:
    with messages.held_for("listing"):
        _switch_to(_listed(total, sample))


def _switch() -> None:
    instance = state.instance()
    if (earlier := _before_the_last_switch(instance)) is None:
        _switch_to(_listed() if instance.has_intervals else listing.enclosed(instance))
        return
    before, words_after = earlier
    kept = ["scenarios", "weights", "has_intervals", "probabilities"]
    kept += ["name", "description"] if [instance.name, instance.description] == words_after else []
    _switch_to(replace(instance, **{name: getattr(before, name) for name in kept}))


def _before_the_last_switch(instance: Instance) -> tuple[Instance, object] | None:
    """What the last switch made this instance from, and the name and description that it gave it."""
    last = browser_storage.remembered(_LAST_SWITCH)
    if not isinstance(last, dict) or last.get("after") != instance.fingerprint:
        return None
    with suppress(InputError):
        if (before := st.session_state.get(_LAST_SWITCH)) is None:  # that one may be too large for the browser
            before = link.decode(str(last.get("before")), stored_work.MOST_CHARACTERS).question.instance
        return before, last.get("words")
    return None


def _switch_to(switched: Instance) -> None:
    st.session_state[_LAST_SWITCH], before = state.instance(), stored_work.packed(state.workspace().history.present)
    words = [switched.name, switched.description]
    browser_storage.remember(_LAST_SWITCH, {"after": switched.fingerprint, "words": words, "before": before})
    state.edit(switched)
