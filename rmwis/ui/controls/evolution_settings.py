"""The algorithm's settings. The Compare page shares all but the operators."""

from collections.abc import Iterable
from dataclasses import asdict

import streamlit as st

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.evolution.operators import operators_by_name
from rmwis.evolution.settings import LARGEST_POPULATION
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.ui.session.samples import samples

CONVERGING_SAMPLE = "wind-farm"
MOST_ITERATIONS = 10**9
_LARGEST_SEED = 2**32 - 1
_STARTS = {
    "exact": "Scenario optima",
    "estimated": "Estimated optima",
    "common": "Common start",
    "random": "Random sets",
}
_START_HELP = (
    "**Scenario optima:** each scenario gives its best set, solved exactly, and two greedy sets. Mutants of these "
    "fill the population.\n\n**Estimated optima:** the thesis's start. It is the same, but each scenario's best set is "
    "the best of ten runs on that scenario alone. This takes far longer.\n\n**Random sets:** no head start."
)
CONTRIBUTION = "A vertex's *contribution* is its total weight over all scenarios, divided by its degree + 1."


def run_fields() -> Fields:
    return Fields("evolution", asdict(EvolutionSettings()) | {"seed": 0})


def settings_of(fields: Fields) -> EvolutionSettings:
    return EvolutionSettings(**{name: fields[name] for name in EvolutionSettings.__dataclass_fields__})


def run_controls(fields: Fields) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        fields.switch("Crossover", "crossover", operator_names(CROSSOVERS), help=operator_help(CROSSOVERS))
        fields.switch("Mutation", "mutation", operator_names(MUTATIONS), help=operator_help(MUTATIONS))
        iterations_field(fields)
        population_fields(fields)
        seed_field(fields)
        start_field(fields)
        recovery_button(fields)


def iterations_field(fields: Fields) -> None:
    fields.number("Iterations", "iterations", 0, MOST_ITERATIONS, step=10_000, width=105)


def population_fields(fields: Fields) -> None:
    fields.number("Population", "population_size", 2, LARGEST_POPULATION, step=10, width=80)
    fields.number("Mutation rate", "mutation_rate", 0.0, 1.0, step=0.05, format="%g", width=90)


def seed_field(fields: Fields) -> None:
    fields.number("Seed", "seed", 0, _LARGEST_SEED, width=125)


def start_field(fields: Fields) -> None:
    fields.menu("Start", "start", _STARTS, help=_START_HELP, width=165)


def recovery_fields(fields: Fields) -> None:
    fields.switch(
        "Of two neighbours, keep the higher", "keep_order", {"weight": "Total weight", "contribution": "Contribution"}
    )
    fields.switch("Then add what fits", "add_order", {"random": "In random order", "weight": "Heaviest first"})


def recovery_button(fields: Fields) -> None:
    with st.popover("Recovery"), st.container(width=320):
        st.caption(f"Recovery mends each child into a maximal independent set. {CONTRIBUTION}")
        recovery_fields(fields)


def operator_names(operators: Iterable[str]) -> dict[str, str]:
    return {operator: operator.upper() for operator in operators}


def operator_help(names: Iterable[str]) -> str:
    operators = map(operators_by_name().__getitem__, names)
    return "\n\n".join([*(f"**{operator.long_label}:** {operator.summary}" for operator in operators), CONTRIBUTION])


def sample_button(label: str) -> None:
    st.button(label, icon=":material/menu_book:", on_click=lambda: state.load(samples()[CONVERGING_SAMPLE]))
