"""The lines of a file of runs: one JSON object each, for an experiment's settings, a graph's reference, or a run."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict, fields
from typing import Any

from rmwis.evolution import CROSSOVERS, MUTATIONS, OperatorRecord
from rmwis.experiments.plans.entrants import BASELINES, SETTINGS, Entrant, named_operator
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run

HEADER = b'{"format": "rmwis-runs", "version": 1}\n'
DAMAGE = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
"""What a damaged line raises when it is read."""


def line(experiment: str, **entry: Any) -> bytes:
    return json.dumps({"experiment": experiment} | entry).encode() + b"\n"


def reference_entry(graph: int, reference: Reference) -> dict[str, Any]:
    return {"graph": graph, "reference": asdict(reference)}


def run_entry(run: Run) -> dict[str, Any]:
    graph, repeat, entrant = run.key
    entry = {field.name: getattr(run, field.name) for field in fields(run)}
    entry["key"] = [graph, repeat, str(entrant.crossover), str(entrant.mutation)]
    optional = {"changes": dict(entrant.changes), "code": entrant.code, "baseline": entrant.baseline}
    optional["allowance"] = entry.pop("allowance")
    return {"run": entry | {name: value for name, value in optional.items() if value}}


class Contents:
    """What the lines of one experiment hold, also for graphs and entrants beyond the plan at hand."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.references: dict[int, Reference] = {}
        self.runs: dict[RunKey, Run] = {}
        self.spoiled_runs: set[RunKey] = set()
        """They had the solver's answer in their start."""
        self._spoiled_graphs: set[int] = set()

    def take(self, entry: dict[str, Any]) -> None:
        """Raises one of `DAMAGE` for an entry that rmwis cannot have written."""
        if "reference" in entry:
            self._take_reference(entry["graph"], dict(entry["reference"]))
        elif "run" in entry:
            run = _run_from(dict(entry["run"]))
            if run.key.graph in self.references:
                checkpoints = len(next(iter(self.runs.values()), run).losses)
                _require(len(run.losses) == len(run.evaluations) == checkpoints > 0)
                _require(_are_sets([run.best], len(self.references[run.key.graph].best)))
                self.runs[run.key] = run
            elif run.key.graph in self._spoiled_graphs:
                self.spoiled_runs.add(run.key)

    def _take_reference(self, graph: int, entry: dict[str, Any]) -> None:
        entry |= {name: tuple(entry.get(name, ())) for name in ("set_weights", "starts", "estimates")}
        if "starts_proved" not in entry:
            if _gave_the_answer_away(entry, self._plan):
                self._spoiled_graphs.add(graph)
                return
            entry["starts_proved"] = entry["scenarios_proved"] and self._plan.evolution.start != "estimated"
        reference = Reference(**entry)
        _require(_are_counts([graph]) and reference.loss_range > 0 and reference.tolerance >= 0)
        _require(all(map(math.isfinite, (reference.best_loss, reference.loss_range, *reference.set_weights))))
        vertices, _, scenarios = self._plan.size(graph)
        _require(len(reference.set_weights) == len(reference.starts) == scenarios)
        _require(_are_sets([reference.best, *reference.starts, *reference.estimates], 2 * math.ceil(vertices / 8)))
        self.references.setdefault(graph, reference)


def _run_from(entry: dict[str, Any]) -> Run:
    graph, repeat, crossover, mutation = entry["key"]
    code, baseline = entry.pop("code", {}), entry.pop("baseline", "")
    operators = named_operator("crossover", crossover, code), named_operator("mutation", mutation, code)
    changes = sorted(entry.pop("changes", {}).items(), key=lambda change: SETTINGS.index(change[0]))
    if baseline:
        _require(baseline in BASELINES and not (crossover or mutation or changes))
    else:
        _require(crossover in (*CROSSOVERS, *code) and mutation in (*MUTATIONS, *code))
    entry["key"] = RunKey(graph, repeat, Entrant(*operators, tuple(changes), baseline))
    entry |= {name: tuple(entry[name]) for name in ("losses", "evaluations")}
    entry |= {name: OperatorRecord(*entry[name]) for name in ("crossover", "mutation")}
    run = Run(**entry)
    _require(all(map(math.isfinite, (*run.losses, run.seconds, run.allowance))))
    _require(_are_counts([graph, repeat, run.iterations, run.best_found_at, *run.evaluations]))
    _require(_are_counts([*run.crossover, *run.mutation]))
    return run


def _gave_the_answer_away(reference: dict[str, Any], plan: Plan) -> bool:
    """Whether an older file's runs may have started from the solver's answer.

    In a reference without `starts_proved`, that stood in for each unproved optimum that it beat.
    """
    start = plan.evolution.start
    uses_optima = start == "exact" or (start == "random" and plan.criterion.needs_optima)
    return uses_optima and not reference["scenarios_proved"] and reference["best"] in reference["starts"]


def _are_counts(values: Iterable[object]) -> bool:
    return all(type(value) is int and 0 <= value < 2**63 for value in values)


def _are_sets(texts: Iterable[str], length: int) -> bool:
    return all(2 * len(bytes.fromhex(text)) == len(text) == length for text in texts)


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError("a damaged entry")
