"""The algorithm's settings. The Compare page shares all but the operators."""

from collections.abc import Iterable

from rmwis.evolution import EvolutionSettings
from rmwis.evolution.operators import Operator, as_operator, host_operators, operators_by_name
from rmwis.evolution.settings import LARGEST_POPULATION
from rmwis.ui.controls.fields import Fields
from rmwis.views.text import markdown_text

MOST_ITERATIONS = 10**9
_LARGEST_SEED = 2**32 - 1
STARTS = {
    "exact": "Scenario optima",
    "estimated": "Estimated optima",
    "common": "Common start",
    "random": "Random sets",
}
OWN_SET = "own"
START_HELP = (
    "**Scenario optima:** each scenario gives its best set, solved exactly, and two greedy sets. Mutants of these "
    "fill the population.\n\n**Estimated optima:** the thesis's start. It is the same, but each scenario's best set is "
    "the best of ten runs on that scenario alone. This takes far longer.\n\n**Common start:** as the first, but random "
    "sets fill the population, so that the start is the same for every mutation.\n\n**Random sets:** no head start."
    "\n\n**My own set:** the one that you clicked in Try it yourself on Explore, and random sets."
)
CONTRIBUTION = "A vertex's *contribution* is its total weight over all scenarios, divided by its degree + 1."


def run_fields() -> Fields:
    return Fields("evolution", EvolutionSettings().plain() | {"seed": 0, "graph": ""}, lasting=True)


def prepare_to_watch(settings: EvolutionSettings, seed: int) -> None:
    """Makes the Evolution page show this run, on the graph that the visitor opens next."""
    run_fields().set(**settings.plain(), seed=seed, graph="own")


def offered_operators(kind: str | None = None) -> dict[str, Operator]:
    """The built-in operators and the host's, by name. A visitor only ever picks a name."""
    return operators_by_name(kind, host_operators())


def settings_of(fields: Fields) -> EvolutionSettings:
    chosen = {name: fields[name] for name in EvolutionSettings.__dataclass_fields__}
    chosen["start"] = "random" if chosen["start"] == OWN_SET else chosen["start"]
    chosen["tournament_size"] = min(chosen["tournament_size"], chosen["population_size"])
    for kind in ("crossover", "mutation"):
        chosen[kind] = as_operator(kind, chosen[kind], host_operators())
    return EvolutionSettings(**chosen)


def operator_field(fields: Fields, kind: str) -> None:
    names = {name: operator.long_label for name, operator in offered_operators(kind).items()}
    fields.menu(kind.title(), kind, names, help=operator_help(names), width=265)


def iterations_field(fields: Fields) -> None:
    fields.number("Iterations", "iterations", 0, MOST_ITERATIONS, step=10_000, width=105, help="Each makes one child.")


def population_fields(fields: Fields) -> None:
    fields.number("Population", "population_size", 2, LARGEST_POPULATION, step=10, width=80)
    fields.number("Mutation rate", "mutation_rate", 0.0, 1.0, step=0.05, format="%g", width=90)


def tournament_field(fields: Fields) -> None:
    fields.set(tournament_size=min(fields["tournament_size"], fields["population_size"]))
    fields.number("Tournament", "tournament_size", 2, fields["population_size"], width=85)


def seed_field(fields: Fields) -> None:
    fields.number("Seed", "seed", 0, _LARGEST_SEED, width=165)


def start_field(fields: Fields, has_own_set: bool) -> None:
    fields.menu("Start", "start", STARTS | ({OWN_SET: "My own set"} if has_own_set else {}), help=START_HELP, width=165)


def recovery_fields(fields: Fields) -> None:
    fields.switch(
        "If a child holds two neighbours, it keeps the one with more",
        "keep_order",
        {"weight": "Total weight", "contribution": "Contribution"},
    )
    fields.switch(
        "Then the vertices that still fit are added",
        "add_order",
        {"random": "In random order", "weight": "Heaviest first"},
    )


def operator_names(names: Iterable[str]) -> dict[str, str]:
    """The operators' short labels as Markdown, for a row of buttons."""
    return {name: markdown_text(offered_operators()[name].label) for name in names}


def operator_help(names: Iterable[str]) -> str:
    operators = (offered_operators()[name] for name in names)
    lines = (f"**{markdown_text(each.long_label)}:** {markdown_text(each.summary)}" for each in operators)
    return "\n\n".join([*lines, CONTRIBUTION])
