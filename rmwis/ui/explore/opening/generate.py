"""The form that generates an instance."""

from collections.abc import Callable

import streamlit as st

from rmwis import generators
from rmwis.model import Instance
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.ui.controls import dialogs, messages
from rmwis.ui.session import state

_FAMILIES: dict[str, tuple[Callable[..., Instance], dict[str, int]]] = {
    "Random graph": (generators.random_graph, {"Vertices": 14, "Edges": 22}),
    "Tree": (generators.random_tree, {"Vertices": 15, "Most children": 3}),
    "Grid": (generators.grid, {"Rows": 4, "Columns": 5}),
    "Cycle": (generators.cycle, {"Vertices": 9}),
    "Interval graph": (generators.interval_graph, {"Vertices": 14, "Mean overlaps": 4}),
}
"""A generator, and the label and default of each of its first arguments."""


def generate_form() -> None:
    family = st.segmented_control("Family", _FAMILIES, default="Random graph", required=True)
    generate, shape = _FAMILIES[str(family)]
    names = generators.PATTERNS
    pattern = str(
        st.segmented_control("Weights", names, default="uniform", required=True, format_func=names.__getitem__)
    )
    is_banded = pattern == "two-bands"
    ranges = {"Scenarios": 3, "Lowest weight": 1, "Highest weight": generators.TWO_BANDS_HIGHEST if is_banded else 20}
    with st.form("generate", border=False):
        sizes = _numbers(shape | {"Seed": 0}, str(family))
        weights = _numbers(ranges, "bands" if is_banded else "weights")
        st.caption(f"{generators.PATTERN_NOTES[pattern]} The same settings and seed always give the same instance.")
        if st.form_submit_button("Generate", type="primary"):
            with messages.shown_here():
                drawn = generators.RandomWeights(weights[0], weights[1], weights[2], pattern=pattern)
                state.load(generate(*sizes[:-1], weights=drawn, seed=sizes[-1], limits=UPLOAD_LIMITS))
                dialogs.close()


def _numbers(defaults: dict[str, int], group: str) -> list[int]:
    return [
        column.number_input(label, value=default, key=f"generate {group} {label}", persist_state="session")
        for column, (label, default) in zip(st.columns(3), defaults.items(), strict=False)
    ]
