"""The Compare page's settings, and the plan that they describe."""

from dataclasses import asdict
from typing import Any

import streamlit as st

from rmwis.evolution import CROSSOVERS, MUTATIONS
from rmwis.experiments.plans import published
from rmwis.experiments.plans.plan import REPEATS_ON_ONE_GRAPH, Family, Plan
from rmwis.model import Criterion, InputError
from rmwis.model.limits import UPLOAD_LIMITS
from rmwis.ui.controls import evolution_settings as algorithm
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views.text import counted

_DEFAULT = Plan(proof_seconds=10)
_MOST_GRAPHS = _MOST_REPEATS = 1_000
_PRESETS = {
    "Quick comparison": _DEFAULT,
    **{
        f"The thesis's set-up, {edges:,} edges": published.thesis_plan(("absolute", edges), repeats=1)
        for edges in (30_000, 20_000)
    },
}


def plan_fields() -> Fields:
    return Fields("compare", _values_of(_DEFAULT) | {"repeats on one graph": REPEATS_ON_ONE_GRAPH})


def plan_controls(fields: Fields) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        fields.switch("Graphs", "is_family", {True: "Random", False: "Current"})
        with st.popover("Size", disabled=not fields["is_family"], key="family"), st.container(width=240):
            _family_fields(fields)
        for field, operators in (("crossovers", CROSSOVERS), ("mutations", MUTATIONS)):
            fields.several(
                field.title(), field, algorithm.operator_names(operators), help=algorithm.operator_help(operators)
            )
        fields.number("Repeats", _repeats_field(fields), 1, _MOST_REPEATS, width=125)
        algorithm.iterations_field(fields)
        with st.popover("More"), st.container(width=330):
            with st.container(horizontal=True):
                algorithm.population_fields(fields)
                algorithm.seed_field(fields)
            algorithm.start_field(fields)
            algorithm.recovery_fields(fields)
            fields.number("Seconds to prove each graph's optimum", "proof_seconds", 0.1, 300.0, step=5.0, format="%g")


def family_text(fields: Fields) -> str:
    """Empty where the current graph is chosen."""
    sizes = (
        counted(fields["vertices"], "vertex", "vertices"),
        counted(fields["edges"], "edge"),
        counted(fields["scenarios"], "scenario"),
    )
    return f"{counted(fields['graphs'], 'random graph')}: {', '.join(sizes)}" if fields["is_family"] else ""


def presets_button(fields: Fields) -> None:
    def apply() -> None:
        fields.set(**_values_of(_PRESETS[st.session_state["compare-preset"]]))

    st.menu_button("Presets", _PRESETS, key="compare-preset", on_click=apply, type="tertiary")


def plan_of(fields: Fields) -> Plan:
    """Raises `InputError` where the settings do not fit together."""
    criterion = state.criterion()
    source: Any = state.instance()
    if fields["is_family"]:
        source = Family(**{name: fields[name] for name in Family.__dataclass_fields__})
        UPLOAD_LIMITS.check(vertices=source.vertices, edges=source.edges, scenarios=source.scenarios)
        if criterion.owa is not None:  # a preset such as "mean" fits any number of scenarios; free coefficients do not
            choice = state.workspace().choice
            owa = choice.free if choice.preset == "free" else choice.coefficients(source.scenarios)
            criterion = Criterion(criterion.problem, criterion.kind, owa)
    elif not source.graph.size:
        raise InputError("The current graph is empty. Draw one on Explore, or choose random graphs.")
    return Plan(
        source=source,
        criterion=criterion,
        repeats=fields[_repeats_field(fields)],
        evolution=algorithm.settings_of(fields),
        **{name: fields[name] for name in ("crossovers", "mutations", "seed", "proof_seconds")},
    )


def _repeats_field(fields: Fields) -> str:
    return "repeats" if fields["is_family"] else "repeats on one graph"


def _family_fields(fields: Fields) -> None:
    fields.number("Number of graphs", "graphs", 1, _MOST_GRAPHS, step=10)
    fields.number("Vertices", "vertices", 1, UPLOAD_LIMITS.vertices, step=50)
    fields.number("Edges", "edges", 0, UPLOAD_LIMITS.edges, step=1_000)
    fields.number("Scenarios", "scenarios", 1, UPLOAD_LIMITS.scenarios)
    fields.number("Highest weight", "highest_weight", 1, 10**9, step=100)


def _values_of(plan: Plan) -> dict[str, Any]:
    assert isinstance(plan.source, Family)
    return {
        "is_family": True,
        "crossovers": list(plan.crossovers),
        "mutations": list(plan.mutations),
        **{name: getattr(plan, name) for name in ("repeats", "seed", "proof_seconds")},
        **asdict(plan.source),
        **asdict(plan.evolution),
    }
