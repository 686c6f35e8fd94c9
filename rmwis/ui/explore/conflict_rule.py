"""The slider for the least distance between sites, or the least gap between bookings."""

from dataclasses import replace

import numpy as np
import streamlit as st

from rmwis.model.instances import edits
from rmwis.model.instances.conflicts import Rule, Sites
from rmwis.ui.controls import messages
from rmwis.ui.controls.widgets import bound
from rmwis.ui.session import state
from rmwis.views.documents.picture import round_number_from
from rmwis.views.sentences import wording

HEIGHT = 4.6
"""About how many rem the slider, or the notice in its place, takes."""


def is_shown() -> bool:
    return not state.workspace().trying and (state.instance().rule is not None or _has_lost_its_rule())


def show() -> None:
    """Draws the slider, or says that the last edit has made an ordinary graph."""
    if rule := state.instance().rule:
        _slider(rule)
        messages.show_held("rule")
    else:
        st.info("You edited an edge, so this is now an ordinary graph. Undo brings the rule back.")


def _has_lost_its_rule() -> bool:
    history = state.workspace().history
    return bool(history.past and history.past[-1].instance.rule) and not history.undo_leaves_the_document


def _slider(rule: Rule) -> None:
    field, words = (
        ("min_distance", "Least distance") if isinstance(rule, Sites) else ("min_gap", "Least time between bookings")
    )
    value = getattr(rule, field)
    # The range is set when the instance opens, so that it does not move under the pointer.
    extent = np.ptp(rule.positions() if isinstance(rule, Sites) else rule.places) if len(rule.places) else 0
    opening = round_number_from(2.5 * value or extent / 5 or 120)
    most = max(state.kept(f"most {field} {state.document().name}", lambda: opening), value)

    def accept(new: float) -> None:
        with messages.held_for("rule"):
            changed = replace(rule, min_distance=new) if isinstance(rule, Sites) else replace(rule, min_gap=new)
            state.edit(edits.with_rule(state.instance(), changed))

    step = round_number_from(most / 100)
    st.slider(
        f"{words}, in {rule.unit}" if rule.unit else words,
        0.0,
        most,
        value,
        max(step, 1.0) if rule.unit == "minutes" else step,
        format="%g",
        help=wording.rule_text(state.instance()),
        **bound(f"{field} {state.document().name}", value, accept),
    )
