"""A rough forecast of the time that runs take, from the size of their graphs. It loads no compiled code."""

import math
from typing import NamedTuple

import numpy as np

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.entrants import LOCAL_SEARCH
from rmwis.experiments.plans.graphs import Source, size_of
from rmwis.experiments.plans.plan import Plan
from rmwis.model import Instance, Question
from rmwis.solvers import enumeration, stages

# Fitted to runs and proofs on one core of an AMD EPYC.
_SECONDS_A_RUN = 0.002
_SECONDS_AN_ITERATION = 2e-7
_SECONDS_A_RIVAL = 1e-9
_SECONDS_A_MEMBER = 2.5e-8
_SECONDS_A_WORD = 1.6e-9
_SECONDS_AN_OWN_CALL = 2e-5
_PROOF_FACTOR, _PROOF_POWER_OF_VERTICES, _PROOF_POWER_OF_SETS = 2.6e-10, 2.2, 0.3
_LONGEST_FORETOLD_PROOF = 2.0
_ESTIMATION_RUNS_A_SCENARIO = 10


class Estimate(NamedTuple):
    seconds: float
    proof_seconds: float
    """The most that proving the optima may add, where they look hard: no formula foretells how hard."""
    compile_seconds: float
    """What compiling adds, the first time after installing."""
    has_own_operators: bool = False

    @property
    def most_seconds(self) -> float:
        return self.seconds + self.proof_seconds + self.compile_seconds

    def for_share(self, share: float) -> "Estimate":
        return self._replace(seconds=share * self.seconds, proof_seconds=share * self.proof_seconds)

    def __str__(self) -> str:
        extra = f", plus up to {duration_text(self.proof_seconds)} to prove the optima" if self.proof_seconds else ""
        if self.compile_seconds:
            extra = f", of which {duration_text(self.compile_seconds)} go to compiling, this once{extra}"
        extra += ", plus the time inside the own operators" * self.has_own_operators
        return f"about {duration_text(self.seconds + self.compile_seconds)}{extra}"


def estimate(plan: Plan, workers: int) -> Estimate:
    source, entrants = plan.source, list(map(plan.settings_for, plan.contenders))
    runs = [_seconds_a_run(source, settings, str(settings.crossover)) for settings in entrants]
    seconds = (sum(runs) + len(plan.baselines) * max(runs)) / min(workers, plan.run_count)
    # Python holds the interpreter lock, so more threads do not shorten this part.
    calls = sum(map(_own_calls, entrants))
    seconds = plan.graph_count * plan.repeats * (seconds + calls * _SECONDS_AN_OWN_CALL)
    turns, a_proof = plan.graph_count / min(workers, plan.graph_count), _seconds_a_proof(source)
    seconds += turns * max(_seconds_for_the_start(source, settings) for settings in entrants)
    is_small = (
        isinstance(source, Instance) and enumeration.is_instant(Question(source)) and LOCAL_SEARCH not in plan.baselines
    )
    compiling = stages.seconds_to_compile(stages.EVOLUTION + (() if is_small else stages.SEARCH))
    if a_proof > min(_LONGEST_FORETOLD_PROOF, plan.proof_seconds):
        return Estimate(seconds, turns * plan.proof_seconds, compiling, calls > 0)
    return Estimate(seconds + turns * a_proof, 0.0, compiling, calls > 0)


def _own_calls(settings: EvolutionSettings) -> float:
    shares = zip(settings.operators, (1 - settings.mutation_rate, settings.mutation_rate), strict=True)
    return settings.iterations * sum(share for operator, share in shares if operator.function)


def seconds_for_one_run(instance: Instance, settings: EvolutionSettings) -> float:
    return _seconds_a_run(instance, settings, str(settings.crossover)) + _seconds_for_the_start(instance, settings)


def duration_text(seconds: float) -> str:
    for unit, size in (("days", 86_400), ("h", 3_600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.0f} {unit}"
    return f"{max(seconds, 1):.0f} s"


def _seconds_a_run(source: Source, settings: EvolutionSettings, crossover: str) -> float:
    vertices, edges, scenarios = size_of(source)
    degree = 2 * edges / max(vertices, 1)
    members = vertices * math.log1p(degree) / degree if degree else vertices
    words_a_member = min(degree, vertices / 64) + scenarios
    iteration = _SECONDS_AN_ITERATION + members * (_SECONDS_A_MEMBER + _SECONDS_A_WORD * words_a_member)
    if crossover == "mavx":  # it sorts both parents each time
        iteration *= max(1.0, math.log2(members + 1) / 2.5)
    return _SECONDS_A_RUN + settings.iterations * (iteration + settings.population_size * _SECONDS_A_RIVAL)


def _seconds_for_the_start(source: Source, settings: EvolutionSettings) -> float:
    runs = size_of(source).scenarios * _ESTIMATION_RUNS_A_SCENARIO if settings.start == "estimated" else 0
    return runs * _seconds_a_run(source, settings, str(EvolutionSettings.crossover))


def _seconds_a_proof(source: Source) -> float:
    """Estimates the time to prove one graph's optimum.

    It grows with the expected number of independent sets in a random graph of this size.
    """
    vertices, edges, scenarios = size_of(source)
    sizes = np.arange(min(vertices, 100) + 1)
    non_edge_share = max(1 - edges / max(math.comb(vertices, 2), 1), 1e-12)
    subsets = np.array([math.log(math.comb(vertices, size)) for size in sizes.tolist()])
    log_sets = np.logaddexp.reduce(subsets + sizes * (sizes - 1) / 2 * math.log(non_edge_share))
    return _PROOF_FACTOR * scenarios * vertices**_PROOF_POWER_OF_VERTICES * math.exp(_PROOF_POWER_OF_SETS * log_sets)
