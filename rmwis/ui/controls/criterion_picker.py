"""The controls for the criterion that all pages share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from rmwis.model import Criterion, Instance
from rmwis.model.criterion import parse_coefficients
from rmwis.ui.controls import intervals, messages, widgets
from rmwis.ui.controls.limit_picker import limit_controls
from rmwis.ui.session import state
from rmwis.ui.session.choice import PRESETS, Choice
from rmwis.views.sentences import wording
from rmwis.views.text import percent_text

_TERMS = """
A **scenario** is one way the weights may turn out. You must choose before you know which.

- **Absolute** judges a solution by its weight in its worst scenario.
- **Regret** judges it by how far it falls behind the best solution for the scenario that came true.
- **Relative regret** is that shortfall as a share of the best.

The menu says which scenarios count:

- **Worst case:** only the worst one.
- **Expected value:** all of them, each by its probability.
- **Worst share:** the mean of the worst outcomes, such as the worst 20%.
- **OWA** sorts a solution's results from worst to best, and gives each place a coefficient. **Hurwicz** counts only
  the worst and the best place.
"""
_GAMMA_TERMS = r"""
With intervals, the **budget** Γ limits the scenarios to a set $U_\Gamma$. Moving a weight from its midpoint to an end
costs 1, half of the way costs ½, and all moves together may cost Γ.
"""


def criterion_picker() -> None:
    """Draws the whole picker, for a narrow column."""
    problem_picker()
    kind_picker()
    if has_intervals := state.instance().has_intervals:
        intervals.gamma_slider(state.instance(), state.criterion().gamma, lambda new: _choose(gamma=new), "gamma")
    with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
        if has_intervals:
            intervals.listing_button("For OWA,", width="stretch")
        else:
            _preset_picker()
        with st.popover("Explain", type="tertiary"):
            st.markdown(_TERMS + (_GAMMA_TERMS if has_intervals else ""))
            st.latex(wording.formula(state.criterion()))
            st.caption(wording.symbols(state.criterion()))
    _preset_details()


def criterion_button(is_whole: bool) -> None:
    """Names the criterion, and opens the picker. Unless `is_whole`, the page uses neither Γ nor a limit."""
    criterion = state.criterion() if is_whole else replace(state.criterion(), gamma=None)
    name = f"{wording.PROBLEM_NAMES[criterion.problem]} · {wording.criterion_name(criterion)}"
    name += " · limited" if is_whole and state.question().limit else ""
    with st.popover(name, icon=":material/tune:", key="criterion popover"), st.container(width=340):
        criterion_picker()
        limit_controls()


def problem_picker() -> None:
    _switch("Find", "problem", wording.PROBLEM_NAMES)


def short_problem_picker() -> None:
    """Set or cover, for a page that has the whole picker too."""
    _switch("Show", "problem", wording.NOUN_TITLES, place="short", width="content")


def kind_picker() -> None:
    _switch("Criterion", "kind", wording.KIND_NAMES)


def _switch(label: str, field: str, names: dict[str, str], place: str = "criterion", width: str = "stretch") -> None:
    value = getattr(state.workspace().choice, field)
    look: dict[str, Any] = {"format_func": names.__getitem__, "width": width, "wrap": False}
    st.segmented_control(label, names, default=value, required=True, **look, **_bound_to(field, value, place=place))


def _preset_picker() -> None:
    has_choice = _has_several_scenarios(state.instance())
    preset = state.workspace().choice.preset if has_choice else "worst"
    st.selectbox(
        "Scenarios that count",
        PRESETS,
        list(PRESETS).index(preset),
        PRESETS.__getitem__,
        disabled=not has_choice,
        filter_mode=None,
        **_bound_to("preset", preset, _on_preset),
    )


def _preset_details() -> None:
    choice, count = state.workspace().choice, len(state.instance().scenarios)
    if choice.preset == "worst" or not _has_several_scenarios(state.instance()):
        return
    if choice.preset != "expected":
        _preset_parameter(choice)
    if choice.preset in ("expected", "share") and state.instance().probabilities is None:
        st.caption("The scenarios are equally likely until you type in the **Probability** row of Explore's table.")
    if choice.preset == "free":
        st.caption("These go by rank and are **not probabilities**. For those, choose Expected value.")
    if not messages.show_held("criterion") and choice.preset == "free" and len(choice.free) != count:
        st.warning(f"{len(choice.free)} coefficients do not fit {count} scenarios, so the worst case counts for now.")


def _preset_parameter(choice: Choice) -> None:
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        if choice.preset == "share":
            st.markdown("The worst", width="content")
            shares = sorted({choice.worst_share, 0.01, 0.02, *(step / 20 for step in range(1, 21))})
            tie = _bound_to("worst_share", choice.worst_share)
            st.select_slider("Worst share", shares, choice.worst_share, percent_text, **tie)
        elif choice.preset == "hurwicz":
            st.markdown("Pessimism", width="content")
            st.number_input("Pessimism", 0.0, 1.0, choice.pessimism, 0.1, **_bound_to("pessimism", choice.pessimism))
        else:
            st.markdown("Worst first", width="content")
            text = st.session_state.get("typed coefficients", {}).get(choice.free)
            text = text or ", ".join(f"{share:.10g}" for share in choice.free)
            st.text_input("OWA coefficients", text, **_bound_to("free", text, _on_coefficients))


def _has_several_scenarios(instance: Instance) -> bool:
    return len(instance.scenarios) > 1 and not instance.has_intervals


def _bound_to(
    field: str, value: object, accept: Callable[[Any], None] | None = None, place: str = "criterion"
) -> dict[str, Any]:
    """Ties a widget to a field of the choice. Refused coefficients stay in their box, to be mended."""

    def changed(new: Any) -> None:
        with messages.held_for("criterion"):
            if accept is None:
                _choose(**{field: new})
            else:
                accept(new)

    tie = widgets.bound(f"{place}-{field}", value, changed, keep=messages.is_held("criterion"))
    return tie | {"label_visibility": "collapsed"}


def _on_preset(preset: str) -> None:
    count = len(state.instance().scenarios)
    if preset == "free" and len(state.workspace().choice.free) != count:
        _choose(free=tuple(state.criterion().coefficients(count).tolist()))
    _choose(preset=preset)


def _on_coefficients(text: str) -> None:
    coefficients = parse_coefficients(text)
    Criterion(owa=coefficients).coefficients(len(state.instance().scenarios))
    _choose(free=coefficients)
    st.session_state["typed coefficients"] = {coefficients: text}  # so that "1/3" stays as it was typed


def _choose(**changes: Any) -> None:
    state.workspace().choice = replace(state.workspace().choice, **changes)
