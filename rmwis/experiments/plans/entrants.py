"""Who competes: the algorithm under each combination of the settings that vary, and the baselines."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from rmwis.evolution import CROSSOVERS, MUTATIONS, STARTS
from rmwis.evolution.operators import Operator, OperatorError, as_operator
from rmwis.evolution.settings import ADD_ORDERS, KEEP_ORDERS
from rmwis.model import InputError
from rmwis.model.errors import check_choice, quoted

RANDOM_SEARCH, LOCAL_SEARCH = "random-search", "local-search"
BASELINES = {RANDOM_SEARCH: "Random search", LOCAL_SEARCH: "Local search"}
BASELINE_TERMS = {RANDOM_SEARCH: "at equal evaluations", LOCAL_SEARCH: "at equal time"}


class Factor(NamedTuple):
    """A field of `EvolutionSettings` that may differ between entrants."""

    noun: str
    label: Callable[[Any], str]
    order: Sequence[str] = ()
    """Of its values, where they are not numbers."""


def _operator_label(name: str) -> str:
    return name.upper() if name in CROSSOVERS + MUTATIONS else name


FACTORS = {
    "crossover": Factor("crossover", _operator_label, CROSSOVERS),
    "mutation": Factor("mutation", _operator_label, MUTATIONS),
    "mutation_rate": Factor("mutation rate", "rate {:.12g}".format),
    "population_size": Factor("population size", "population {}".format),
    "tournament_size": Factor("tournament size", "tournament {}".format),
    "start": Factor("start", "{} start".format, STARTS),
    "keep_order": Factor("keeping order", "keep by {}".format, KEEP_ORDERS),
    "add_order": Factor("adding order", {"random": "add at random", "weight": "add by weight"}.__getitem__, ADD_ORDERS),
}
OPERATOR_KINDS = ("crossover", "mutation")
SETTINGS = tuple(name for name in FACTORS if name not in OPERATOR_KINDS)

Cell = tuple[tuple[str, Any], ...]
"""Some factors, each with one value, or else "baseline" with a name. It stands for all entrants that have them."""


class Entrant(NamedTuple):
    """One contender in a comparison. Two are equal only if their own operators have the same code."""

    crossover: str | Operator = ""
    mutation: str | Operator = ""
    changes: Cell = ()
    """The settings in which it differs from its plan's `evolution`."""
    baseline: str = ""

    @property
    def code(self) -> dict[str, str]:
        return code_of((self.crossover, self.mutation))


def label(factor: str, value: Any) -> str:
    return BASELINES[value] if factor == "baseline" else FACTORS[factor].label(value)


def cell_name(cell: Cell) -> str:
    """Such as "RVX + CM, rate 0.5"."""
    values = dict(cell)
    operators = " + ".join(label(kind, values[kind]) for kind in OPERATOR_KINDS if kind in values)
    others = (label(name, values[name]) for name in (*SETTINGS, "baseline") if name in values)
    return ", ".join(filter(None, [operators, *others]))


def parsed_values(setting: str, text: str) -> list[Any]:
    """The values that a user typed, with commas or spaces between them."""
    words, (noun, _, order) = text.replace(",", " ").split(), FACTORS[setting]
    try:
        return words if order else list(map(float if setting == "mutation_rate" else int, words))
    except ValueError:
        numbers = "numbers" if setting == "mutation_rate" else "whole numbers"
        raise InputError(f"The {noun}s must be {numbers} with commas between them, not {quoted(text)}.") from None


def checked_axes(axes: object) -> tuple[str, str]:
    if not isinstance(axes, tuple | list) or len(axes) != 2 or axes[0] == axes[1]:
        raise InputError(f"The axes must be two different settings, such as crossover and start, not {quoted(axes)}.")
    for factor in axes:
        check_choice("setting", factor, FACTORS)
    return axes[0], axes[1]


def chosen_operators(kind: str, choices: object) -> tuple[str | Operator, ...]:
    """The built-in ones by name and in their usual order, and then a user's own."""
    if not choices or not isinstance(choices, tuple | list):
        raise InputError(f"Choose at least one {kind}.")
    operators: dict[str, Operator] = {}
    for operator in (as_operator(kind, choice) for choice in choices):
        if operators.setdefault(operator.name, operator) != operator:
            raise InputError(f"Two {kind}s are named {quoted(operator.name)}. Give each function a name of its own.")
    own = (operator for operator in operators.values() if operator.function)
    return (*(name for name in FACTORS[kind].order if name in operators), *own)


def code_of(operators: Iterable[str | Operator]) -> dict[str, str]:
    """The digest of each own operator, by name: all that a file ever holds of it."""
    return {operator.name: operator.digest for operator in operators if isinstance(operator, Operator)}


def named_operator(kind: str, name: Any, code: dict[str, str]) -> str | Operator:
    """An operator that a file names. An own one equals the real one, so that its runs can be read, but cannot run."""
    if not isinstance(name, str) or name not in code:
        return name
    if not (name.isprintable() and name.strip() and isinstance(code[name], str)) or name.lower() in FACTORS[kind].order:
        raise InputError(f"{quoted(name)} cannot be the name of an own {kind}.")
    return Operator(name, kind, name, f"An own {kind}, whose code is not loaded.", _not_loaded, code[name])


def lacks_code(operator: str | Operator) -> bool:
    return isinstance(operator, Operator) and operator.function is _not_loaded


def _not_loaded(*_: object) -> None:
    raise OperatorError("Its code is not loaded.")
