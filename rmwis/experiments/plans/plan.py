"""What an experiment consists of. All combinations of operators share its graphs and its seeds."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Criterion, InputError, Instance
from rmwis.model.errors import as_number, check_choice, check_seed, check_whole_number, quoted
from rmwis.model.limits import LIMITS

MOST_RUNS = 1_000_000
REPEATS_ON_ONE_GRAPH = 20
_LONGEST_PROOF_SECONDS = 10**7


@dataclass(frozen=True, kw_only=True)
class Family:
    """Random graphs with whole weights from 1 up. The default ones are proved at once, yet tell operators apart."""

    graphs: int = 24
    vertices: int = 150
    edges: int = 3_000
    scenarios: int = 10
    highest_weight: int = 300

    def __post_init__(self) -> None:
        check_whole_number("The number of graphs", self.graphs, 1, MOST_RUNS)
        check_whole_number("The number of vertices", self.vertices, 1, LIMITS.vertices)
        possible = self.vertices * (self.vertices - 1) // 2
        check_whole_number(f"With {self.vertices:,} vertices, the number of edges", self.edges, 0, possible)
        LIMITS.check(vertices=self.vertices, edges=self.edges, scenarios=self.weights.scenarios)

    @property
    def weights(self) -> RandomWeights:
        return RandomWeights(self.scenarios, 1, self.highest_weight)


class Size(NamedTuple):
    vertices: int
    edges: int
    scenarios: int


class RunKey(NamedTuple):
    graph: int
    repeat: int
    crossover: str
    mutation: str


@dataclass(frozen=True, kw_only=True)
class Plan:
    source: Family | Instance = field(default_factory=Family)
    criterion: Criterion = field(default_factory=Criterion)
    crossovers: tuple[str, ...] = CROSSOVERS
    mutations: tuple[str, ...] = MUTATIONS
    repeats: int = 1
    """Runs of each combination on each graph."""
    evolution: EvolutionSettings = field(default_factory=lambda: EvolutionSettings(iterations=10_000))
    """Each run replaces its two operators."""
    seed: int = 0
    proof_seconds: float = 60.0
    """The time limit for each graph's optimum."""

    def __post_init__(self) -> None:
        for what, known in (("crossover", CROSSOVERS), ("mutation", MUTATIONS)):
            chosen = getattr(self, f"{what}s")
            if not chosen or not isinstance(chosen, tuple | list):
                raise InputError(f"Choose at least one {what}.")
            for name in chosen:
                check_choice(what, name, known)
            object.__setattr__(self, f"{what}s", tuple(name for name in known if name in chosen))
        check_whole_number("The number of repeats", self.repeats, 1, MOST_RUNS)
        check_seed(self.seed)
        if not 0 < as_number(self.proof_seconds) <= _LONGEST_PROOF_SECONDS:
            raise InputError(
                f"The time limit for a proof must be above 0 and at most {_LONGEST_PROOF_SECONDS:,} seconds, "
                f"not {quoted(self.proof_seconds)}."
            )
        object.__setattr__(self, "proof_seconds", float(self.proof_seconds))
        if self.run_count > MOST_RUNS:
            raise InputError(f"Too large: {self.run_count:,} runs. The limit is {MOST_RUNS:,} runs.")
        self._check_criterion()

    def _check_criterion(self) -> None:
        if isinstance(self.source, Family):
            self.criterion.coefficients(self.source.scenarios)
            if self.criterion.kind == "relative-regret" and self.criterion.problem == "vc" and not self.source.edges:
                raise InputError("The relative regret of a cover is undefined without edges. Give the graphs some.")
        elif self.source.has_intervals:
            raise InputError("The evolutionary algorithm needs a list of scenarios, but this instance has intervals.")
        else:
            self.criterion.check(self.source)

    @property
    def graph_count(self) -> int:
        return self.source.graphs if isinstance(self.source, Family) else 1

    @property
    def combinations(self) -> tuple[tuple[str, str], ...]:
        return tuple(product(self.crossovers, self.mutations))

    @property
    def run_count(self) -> int:
        return self.graph_count * self.repeats * len(self.combinations)

    def runs_on(self, graph: int) -> Iterator[RunKey]:
        """All combinations with one seed before the next seed, so that an early stop leaves whole pairs."""
        return (RunKey(graph, repeat, *operators) for repeat in range(self.repeats) for operators in self.combinations)

    def includes(self, key: RunKey) -> bool:
        has_operators = key.crossover in self.crossovers and key.mutation in self.mutations
        return has_operators and 0 <= key.graph < self.graph_count and 0 <= key.repeat < self.repeats

    def instance(self, graph: int) -> Instance:
        return _generated(self.source, self.graph_seed(graph)) if isinstance(self.source, Family) else self.source

    def graph_seed(self, graph: int) -> int:
        return _derived_seed(self.seed, graph, 0)

    def run_seed(self, graph: int, repeat: int) -> int:
        return _derived_seed(self.seed, graph, 1 + repeat)

    def settings_for(self, key: RunKey) -> EvolutionSettings:
        return replace(self.evolution, crossover=key.crossover, mutation=key.mutation)


def size_of(source: Family | Instance) -> Size:
    if isinstance(source, Family):
        return Size(source.vertices, source.edges, source.scenarios)
    return Size(source.graph.size, source.graph.edge_count, len(source.scenarios))


def combination_name(crossover: str, mutation: str) -> str:
    return f"{crossover.upper()} + {mutation.upper()}"


@lru_cache(maxsize=4096)
def _derived_seed(seed: int, *place: int) -> int:
    return int(np.random.SeedSequence(seed, spawn_key=place).generate_state(1)[0])


@lru_cache(maxsize=4)
def _generated(family: Family, seed: int) -> Instance:
    return random_graph(family.vertices, family.edges, family.weights, seed)
