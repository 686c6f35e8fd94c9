"""What an experiment consists of. All entrants share its graphs and its seeds."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.evolution.settings import LARGEST_POPULATION
from rmwis.experiments.plans import graphs
from rmwis.experiments.plans.entrants import (
    BASELINES,
    FACTORS,
    OPERATOR_KINDS,
    SETTINGS,
    Entrant,
    cell_name,
    chosen_operators,
    lacks_code,
)
from rmwis.experiments.plans.graphs import MOST_RUNS, Family, Size, Source
from rmwis.model import Criterion, InputError, Instance
from rmwis.model.errors import as_number, check_choice, check_seed, check_whole_number, quoted

REPEATS_ON_ONE_GRAPH = 20
_MOST_ENTRANTS = 500
"""Each pair of them is tested, which for this many takes about ten seconds."""
_LONGEST_PROOF_SECONDS = 10**7


class RunKey(NamedTuple):
    graph: int
    repeat: int
    entrant: Entrant


@dataclass(frozen=True, kw_only=True)
class Plan:
    source: Source = field(default_factory=Family)
    criterion: Criterion = field(default_factory=Criterion)
    crossovers: tuple[Any, ...] = CROSSOVERS
    """Names, or functions, which are kept as `Operator`s."""
    mutations: tuple[Any, ...] = MUTATIONS
    repeats: int = 1
    """Runs of each entrant on each graph."""
    evolution: EvolutionSettings = field(default_factory=lambda: EvolutionSettings(iterations=10_000))
    """Each entrant replaces its two operators, and the settings that are `varied`."""
    varied: Mapping[str, Any] = field(default_factory=dict)
    """The values to try for some of `SETTINGS`. A single value moves into `evolution`."""
    baselines: tuple[str, ...] = ()
    seed: int = 0
    proof_seconds: float = 60.0
    """The time limit for each graph's optimum."""

    def __post_init__(self) -> None:
        if isinstance(self.source, tuple) and len(self.source) == 1:
            self._set(source=self.source[0])
        self._set(**{f"{kind}s": chosen_operators(kind, getattr(self, f"{kind}s")) for kind in OPERATOR_KINDS})
        if shared := set(self.levels("crossover")) & set(self.levels("mutation")):
            raise InputError(f"A crossover and a mutation are both named {quoted(min(shared))}. Rename one.")
        self._set(criterion=replace(self.criterion, gamma=None))  # it concerns only intervals
        self._tidy_varied()
        for baseline in _listed("baselines", self.baselines):
            check_choice("baseline", baseline, BASELINES)
        self._set(baselines=tuple(name for name in BASELINES if name in self.baselines))
        check_whole_number("The number of repeats", self.repeats, 1, MOST_RUNS)
        check_seed(self.seed)
        if not 0 < as_number(self.proof_seconds) <= _LONGEST_PROOF_SECONDS:
            raise InputError(
                f"The time limit for a proof must be above 0 and at most {_LONGEST_PROOF_SECONDS:,} seconds, "
                f"not {quoted(self.proof_seconds)}."
            )
        self._set(proof_seconds=float(self.proof_seconds), repeats=int(self.repeats), seed=int(self.seed))
        if (count := math.prod(len(self.levels(factor)) for factor in FACTORS)) > _MOST_ENTRANTS:
            raise InputError(f"Too large: {count:,} combinations of settings. The limit is {_MOST_ENTRANTS:,}.")
        if self.run_count > MOST_RUNS:
            raise InputError(f"Too large: {self.run_count:,} runs. The limit is {MOST_RUNS:,} runs.")
        self._check_graphs()

    def _set(self, **fields: object) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)

    def _tidy_varied(self) -> None:
        if not isinstance(self.varied, Mapping):
            raise InputError(f"The varied settings must be lists by name, not {quoted(self.varied)}.")
        lists, roomy = {}, EvolutionSettings(population_size=LARGEST_POPULATION)
        for name, given in self.varied.items():
            check_choice("setting to vary", name, SETTINGS)
            noun, _, order = FACTORS[name]
            values = {getattr(replace(roomy, **{name: value}), name) for value in _listed(f"{noun}s", given)}
            if not values:
                raise InputError(f"Choose at least one {noun}.")
            lists[name] = tuple(sorted(values, key=order.index if order else None))
        varied = {name: lists[name] for name in SETTINGS if len(lists.get(name, ())) > 1}
        base = self.evolution.plain() | {name: values[0] for name, values in lists.items() if name not in varied}
        smallest = varied.get("population_size", [base["population_size"]])[0]
        largest_tournament = varied.get("tournament_size", [base["tournament_size"]])[-1]
        EvolutionSettings(population_size=smallest, tournament_size=largest_tournament)  # raises unless they fit
        if "tournament_size" in varied:
            base["tournament_size"] = EvolutionSettings.tournament_size
        if "population_size" in varied:
            base["population_size"] = max(base["population_size"], base["tournament_size"])
        if "start" in varied:
            base["start"] = EvolutionSettings.start
        self._set(varied=varied, evolution=EvolutionSettings(**base))

    def _check_graphs(self) -> None:
        if isinstance(self.source, Family):
            self.criterion.coefficients(self.source.scenarios)
            if (self.criterion.problem, self.criterion.kind) == ("vc", "relative-regret") and not self.size(0).edges:
                raise InputError("The relative regret of a cover is undefined without edges. Give the graphs some.")
            return
        if not self.graph_count:
            raise InputError("Give at least one graph.")
        for graph, instance in enumerate(map(self.instance, range(self.graph_count))):
            try:
                if instance.has_intervals:
                    raise InputError(
                        "The evolutionary algorithm needs a list of scenarios, but this instance has intervals."
                    )
                self.criterion.check(instance)
            except InputError as error:
                if self.graph_count == 1:
                    raise
                raise InputError(f"Graph {graph}, {quoted(instance.name)}: {error}") from None

    def check_code(self) -> None:
        """Files name own operators and hold none of their code."""
        for operator in filter(lacks_code, self.crossovers + self.mutations):
            raise InputError(
                f"These settings need the own operator {quoted(operator.name)}, and no file of settings or runs holds "
                "code. Name the Python file that defines it, with --operators FILE.py."
            )

    def levels(self, factor: str) -> tuple[Any, ...]:
        """The values that the entrants have. An operator's is its name."""
        if factor in OPERATOR_KINDS:
            return tuple(map(str, getattr(self, f"{factor}s")))
        return self.varied.get(factor) or (getattr(self.evolution, factor),)

    @cached_property
    def varying(self) -> tuple[str, ...]:
        return tuple(factor for factor in FACTORS if len(self.levels(factor)) > 1)

    @cached_property
    def contenders(self) -> tuple[Entrant, ...]:
        """The entrants that are no baselines."""
        choices = product(*([(name, value) for value in values] for name, values in self.varied.items()))
        changes = [tuple(pair for pair in choice if self._is_change(*pair)) for choice in choices]
        return tuple(Entrant(*parts) for parts in product(self.crossovers, self.mutations, changes))

    @cached_property
    def entrants(self) -> dict[Entrant, str]:
        """All entrants with their names, the baselines last."""
        names = {}
        for entrant in self.contenders:
            settings = self.evolution.plain() | dict(entrant.changes)
            operators = ("crossover", str(entrant.crossover)), ("mutation", str(entrant.mutation))
            names[entrant] = cell_name((*operators, *((name, settings[name]) for name in self.varied)))
        return names | {Entrant(baseline=name): BASELINES[name] for name in self.baselines}

    def _is_change(self, name: str, value: object) -> bool:
        return value != getattr(self.evolution, name)

    @property
    def graph_count(self) -> int:
        if isinstance(self.source, Family):
            return self.source.graphs
        return len(self.source) if isinstance(self.source, tuple) else 1

    @property
    def run_count(self) -> int:
        return self.graph_count * self.repeats * len(self.entrants)

    def runs_on(self, graph: int) -> Iterator[RunKey]:
        """All entrants with one seed before the next seed, so that an early stop leaves whole pairs."""
        return (RunKey(graph, repeat, entrant) for repeat in range(self.repeats) for entrant in self.entrants)

    def includes(self, key: RunKey) -> bool:
        return key.entrant in self.entrants and 0 <= key.graph < self.graph_count and 0 <= key.repeat < self.repeats

    def instance(self, graph: int) -> Instance:
        if isinstance(self.source, Family):
            return graphs.generated(self.source, self.graph_seed(graph))
        return self.source[graph] if isinstance(self.source, tuple) else self.source

    def size(self, graph: int) -> Size:
        if isinstance(self.source, Family):
            return graphs.generated_size(self.source, self.graph_seed(graph))
        return graphs.size_of(self.instance(graph))

    def graph_seed(self, graph: int) -> int:
        return _derived_seed(self.seed, graph, 0)

    def run_seed(self, graph: int, repeat: int) -> int:
        return _derived_seed(self.seed, graph, 1 + repeat)

    def settings_for(self, entrant: Entrant) -> EvolutionSettings:
        own: dict[str, Any] = {} if entrant.baseline else {"crossover": entrant.crossover, "mutation": entrant.mutation}
        return replace(self.evolution, **own, **dict(entrant.changes))


def _listed(what: str, given: Any) -> tuple[Any, ...]:
    if not isinstance(given, tuple | list):
        raise InputError(f"The {what} must be a list, not {quoted(given)}.")
    return tuple(given)


@lru_cache(maxsize=4096)
def _derived_seed(seed: int, *place: int) -> int:
    return int(np.random.SeedSequence(seed, spawn_key=place).generate_state(1)[0])
