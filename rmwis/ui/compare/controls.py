"""The Compare page's controls. The operators are in sight; the graphs and the other settings are one click away."""

from typing import Any

import streamlit as st

from rmwis.experiments.plans import published
from rmwis.experiments.plans.entrants import BASELINES, FACTORS, OPERATOR_KINDS
from rmwis.experiments.plans.graphs import SHAPE_FIELDS
from rmwis.experiments.plans.plan import Plan
from rmwis.generators import KINDS, PATTERN_NOTES, PATTERNS
from rmwis.model import Instance
from rmwis.ui.compare import settings, uploads
from rmwis.ui.controls import dialogs, widgets
from rmwis.ui.controls import evolution_settings as algorithm
from rmwis.ui.controls.fields import Fields
from rmwis.views.text import counted, listed, markdown_text

_ONE_PAIR: dict[str, Any] = {"crossovers": ("rvx",), "mutations": ("cm",), "proof_seconds": 10}
_PRESETS = {
    "Quick comparison": settings.DEFAULT,
    "Mutation rate × population": Plan(
        varied={"mutation_rate": (0, 0.05, 0.2, 0.5), "population_size": (10, 30, 100), "start": ("common",)},
        **_ONE_PAIR,
    ),
    "Crossovers against the baselines": Plan(mutations=("cm",), baselines=tuple(BASELINES), proof_seconds=10),
    **{
        f"The thesis's set-up, {edges:,} edges": published.thesis_plan(("absolute", edges), repeats=1)
        for edges in (30_000, 20_000)
    },
}
_BASELINES_HELP = (
    "**Random search** scores as many random sets as the costliest combination scored sets.\n\n"
    "**Local search** gets the time of the slowest combination."
)
_SHAPE_LABELS = {"edges": "Edges", "max_children": "Most children", "overlap": "Mean overlaps"}


def plan_controls(fields: Fields, files: tuple[Instance, ...]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        with st.popover("Graphs", key="family"), st.container(width=320, gap="xsmall"):
            _graphs(fields, files)
        if fields["source"] == "files":  # not in the popover, which would stay open above the dialog
            st.button("Upload graphs", icon=":material/upload:", on_click=dialogs.ask_for, args=(uploads.GRAPHS,))
        for kind in OPERATOR_KINDS:
            names = list(algorithm.offered_operators(kind))
            fields.several(
                f"{kind.title()}s", f"{kind}s", algorithm.operator_names(names), help=algorithm.operator_help(names)
            )
        _number(fields, "Repeats", settings.repeats_field(fields, files), width=125)
        algorithm.iterations_field(fields)
        with st.popover("More to compare"), st.container(width=360, gap="xsmall"):
            _more(fields)


def subject_text(fields: Fields, files: tuple[Instance, ...]) -> str:
    """The words for the graphs that are compared on, or an empty string where the current graph is chosen."""
    if fields["source"] != "generated":
        return counted(len(files), "uploaded graph") if fields["source"] == "files" else ""
    sizes = [counted(fields["vertices"], "vertex", "vertices")]
    sizes += [counted(fields["edges"], "edge")] * (fields["kind"] == "random")
    sizes += [counted(fields["scenarios"], "scenario")]
    sizes += [PATTERNS[fields["pattern"]].lower()] * (fields["pattern"] != "uniform")
    return f"{counted(fields['graphs'], KINDS[fields['kind']])}: {', '.join(sizes)}"


def presets_button(fields: Fields) -> None:
    def apply() -> None:
        fields.set(**settings.values_of(_PRESETS[st.session_state["compare-preset"]]))

    st.menu_button("Presets", _PRESETS, key="compare-preset", on_click=apply, type="tertiary")


def _graphs(fields: Fields, files: tuple[Instance, ...]) -> None:
    fields.switch("Compare on", "source", settings.SOURCES)
    if fields["source"] == "current":
        st.caption("The graph from Explore.")
    elif fields["source"] == "files":
        st.caption(
            markdown_text(listed([instance.name for instance in files])) if files else "Press Upload graphs, above."
        )
    else:
        with st.container(horizontal=True, gap="xsmall"):
            fields.menu("Kind", "kind", {kind: name.capitalize() for kind, name in KINDS.items()}, width=150)
            _number(fields, "Number of graphs", "graphs", step=10, width=150)
            _number(fields, "Vertices", "vertices", step=50, width=150)
            for name in (name for name, kind in SHAPE_FIELDS.items() if kind == fields["kind"]):
                _number(fields, _SHAPE_LABELS[name], name, step=1_000 if name == "edges" else 1, width=150)
            _number(fields, "Scenarios", "scenarios", width=150)
            _number(fields, "Highest weight", settings.highest_field(fields["pattern"]), step=100, width=150)
        fields.menu("Weights", "pattern", PATTERNS)
        st.caption(PATTERN_NOTES[fields["pattern"]])


def _more(fields: Fields) -> None:
    fields.several("Baselines", "baselines", BASELINES, help=_BASELINES_HELP)
    st.caption("Give a setting several values, such as 0.05, 0.5, and every combination competes.")
    with st.container(horizontal=True, gap="xsmall"):
        for name, label in zip(settings.TYPED, ("Mutation rates", "Populations", "Tournaments"), strict=True):
            accept = widgets.bound(f"compare-{name}", fields[name], lambda text, name=name: fields.set(**{name: text}))  # type: ignore[misc]
            st.text_input(label, fields[name], width=100, **accept)
    fields.several(
        "Starts", "start", {start: start.title() for start in FACTORS["start"].order}, help=algorithm.START_HELP
    )
    with st.container(horizontal=True, gap="xsmall"):
        for name, label in (("keep_order", "Recovery keeps by"), ("add_order", "It adds by")):
            fields.several(
                label, name, {order: order.replace("random", "chance").title() for order in FACTORS[name].order}
            )
        algorithm.seed_field(fields)
        _number(fields, "Seconds for each proof", "proof_seconds", step=5.0, format="%g", width=170)


def _number(fields: Fields, label: str, field: str, **look: Any) -> None:
    fields.number(label, field, *settings.RANGES[field], **look)
