"""The controls above the weights table."""

from dataclasses import replace

import numpy as np
import streamlit as st

from rmwis.generators import RandomWeights
from rmwis.model import Instance
from rmwis.ui.session import state


def scenario_controls() -> None:
    st.button(
        "Randomise",
        icon=":material/casino:",
        type="tertiary",
        help="Give every vertex new weights from 1 to 20",
        on_click=lambda: state.edit(_with_random_weights(state.instance(), np.random.default_rng())),
        disabled=not state.instance().graph.size,
    )


def _with_random_weights(instance: Instance, random: np.random.Generator) -> Instance:
    weights = RandomWeights(len(instance.scenarios), intervals=instance.has_intervals)
    return replace(instance, weights=weights.draw(instance.graph.size, random))
