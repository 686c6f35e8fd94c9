"""The simulated futures of the midpoint, the Γ and the worst-case solution."""

import streamlit as st

from rmwis.analysis.safety import TradeOff
from rmwis.analysis.simulation import Outcomes
from rmwis.ui.controls import charts, page_parts
from rmwis.ui.controls.fields import Fields
from rmwis.views.figures.safety import failures_figure, outcomes_figure
from rmwis.views.html.safety import outcomes_table
from rmwis.views.sentences import safety

_HEIGHT = 290


def futures(curve: TradeOff, simulated: dict[bool, tuple[Outcomes, ...]], gamma: float, fields: Fields) -> None:
    together = fields["together"]
    outcomes = simulated[together]
    three = safety.contenders(curve, outcomes, gamma)
    page_parts.section("And when chance sets the weights?")
    how = "and all at the same place in theirs, like one good or bad day" if together else "independently of the others"
    with st.container(horizontal=True, vertical_alignment="center"):
        fields.toggle("Weights move together", "together")
        st.markdown(
            f"In each of {len(outcomes[0].shifts):,} seeded futures, every weight is drawn uniformly from its "
            f"interval, {how}.",
            width="stretch",
        )
    spread, failures = st.columns([11, 9], gap="medium")
    with spread, st.container(gap="xxsmall"):
        st.markdown(safety.fortunes(curve, three))
        charts.show(outcomes_figure(three, _HEIGHT), "outcomes")
    with failures, st.container(gap="xxsmall"):
        st.markdown(safety.reliability(three[1], together))
        charts.show(failures_figure(curve, outcomes, gamma, _HEIGHT), "failures")
    st.html(outcomes_table(curve, three))
