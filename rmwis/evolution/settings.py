"""The choices that a run of the evolutionary algorithm offers. The default numbers are the thesis's."""

from dataclasses import dataclass
from typing import Any

from rmwis.evolution.operators import Operator, OperatorChoice, as_operator
from rmwis.model.errors import InputError, as_number, check_choice, check_whole_number, quoted

STARTS = ("exact", "estimated", "random", "common")
KEEP_ORDERS = ("weight", "contribution")
ADD_ORDERS = ("random", "weight")
MOST_ITERATIONS = 10**12
LARGEST_POPULATION = 1_000


@dataclass(frozen=True, kw_only=True)
class EvolutionSettings:
    crossover: OperatorChoice = "rvx"
    """A built-in operator's name, or a function, which is then kept as an `Operator`. `str` gives the name of both."""
    mutation: OperatorChoice = "cm"
    iterations: int = 100_000
    population_size: int = 30
    mutation_rate: float = 0.05
    """The share of iterations that mutate; the others cross."""
    tournament_size: int = 2
    """Of this many members drawn at random, the best becomes a parent, or the worst gives way to a newcomer."""
    start: str = "exact"
    """Each scenario's greedy sets and its optimum, "exact" or "estimated" as in the thesis, and then their mutants.

    "common" is "exact" with random sets in place of the mutants, and "random" has only random sets. Neither of these
    two depends on the operators.
    """
    keep_order: str = "weight"
    """Which of two adjacent vertices recovery keeps: the one of higher total "weight" or "contribution"."""
    add_order: str = "random"
    """The order in which recovery then adds vertices: "random", or by total "weight"."""

    def __post_init__(self) -> None:
        for operator in self.operators:
            object.__setattr__(self, operator.kind, operator if operator.function else operator.name)
        check_choice("start", self.start, STARTS)
        check_choice("order for keeping vertices", self.keep_order, KEEP_ORDERS)
        check_choice("order for adding vertices", self.add_order, ADD_ORDERS)
        check_whole_number("The number of iterations", self.iterations, 0, MOST_ITERATIONS)
        check_whole_number("The population size", self.population_size, 2, LARGEST_POPULATION)
        what = f"In a population of {self.population_size:,}, the tournament size"
        check_whole_number(what, self.tournament_size, 2, self.population_size)
        if not 0 <= as_number(self.mutation_rate) <= 1:
            raise InputError(f"The mutation rate must be a number from 0 to 1, not {quoted(self.mutation_rate)}.")
        # NumPy's scalars would each make Numba compile the loop again.
        for name in ("iterations", "population_size", "tournament_size"):
            object.__setattr__(self, name, int(getattr(self, name)))
        object.__setattr__(self, "mutation_rate", float(self.mutation_rate))

    @property
    def operators(self) -> tuple[Operator, Operator]:
        return as_operator("crossover", self.crossover), as_operator("mutation", self.mutation)

    @property
    def starts_from_exact_optima(self) -> bool:
        return self.start in ("exact", "common")

    def plain(self) -> dict[str, Any]:
        """The fields, with each operator as its name: fit for JSON and for a page's controls."""
        return vars(self) | {"crossover": str(self.crossover), "mutation": str(self.mutation)}
