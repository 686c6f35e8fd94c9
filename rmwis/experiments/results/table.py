"""The table of runs, which is also the CSV file: one row for each run, with every setting."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import pandas as pd

from rmwis.evolution import OperatorRecord
from rmwis.experiments.plans.entrants import LOCAL_SEARCH, OPERATOR_KINDS, SETTINGS, Entrant
from rmwis.experiments.plans.graphs import SHAPE_FIELDS, Family
from rmwis.experiments.plans.plan import Plan

if TYPE_CHECKING:
    from rmwis.experiments.results import Results

RECORD_COLUMNS = {kind: [f"{kind}_{count}" for count in OperatorRecord._fields] for kind in OPERATOR_KINDS}
_WHOLE_OR_MISSING = ("population_size", "tournament_size", "iteration_limit", "evaluations")


def runs_table(results: Results) -> pd.DataFrame:
    plan, sign = results.plan, -1 if results.plan.criterion.is_maximised else 1
    settings = {entrant: _settings(plan, entrant) for entrant in plan.entrants}
    graphs = {graph: _graph(plan, graph) for graph in results.references}
    rows = []
    for run, errors in zip(results.runs, results.error_curves, strict=True):
        graph, repeat, entrant = run.key
        has_course = entrant.baseline != LOCAL_SEARCH
        row = {
            "problem": plan.criterion.problem,
            "criterion": plan.criterion.kind,
            "owa": " ".join(map(str, plan.criterion.owa or ())),
            **({"worst_share": plan.criterion.worst_share} if plan.criterion.worst_share else {}),
            **plan.size(graph)._asdict(),
            "graph": graph,
            "graph_seed": plan.graph_seed(graph) if isinstance(plan.source, Family) else None,
            "repeat": repeat,
            "seed": plan.run_seed(graph, repeat),
            "crossover": str(entrant.crossover) or None,
            "mutation": str(entrant.mutation) or None,
            "combination": plan.entrants[entrant],
            "value": sign * run.losses[-1] + 0.0,
            "reference_value": sign * results.best_losses[graph] + 0.0,
            "reference": "proved optimum" if results.references[graph].proved else "best known",
            "error_percent": errors[-1],
            "start_error_percent": errors[0] if has_course else math.nan,
            "iterations": run.iterations,
            "evaluations": run.evaluations[-1] if has_course else None,
            "best_found_at": run.best_found_at,
            "seconds": run.seconds,
            **dict(zip(RECORD_COLUMNS["crossover"], run.crossover, strict=True)),
            **dict(zip(RECORD_COLUMNS["mutation"], run.mutation, strict=True)),
        }
        rows.append(row | settings[entrant] | graphs[graph])
    table = pd.DataFrame(rows)
    return table.astype({name: "Int64" for name in _WHOLE_OR_MISSING if table[name].hasnans})


def _settings(plan: Plan, entrant: Entrant) -> dict[str, object]:
    settings = plan.settings_for(entrant)
    return {
        **{name: None if entrant.baseline else getattr(settings, name) for name in SETTINGS},
        "iteration_limit": None if entrant.baseline else settings.iterations,
        "baseline": entrant.baseline or None,
        "operator_code": " ".join(entrant.code.values()) or None,
        "experiment_seed": plan.seed,
        "proof_seconds": plan.proof_seconds,
    }


def _graph(plan: Plan, graph: int) -> dict[str, object]:
    family = plan.source
    if isinstance(family, Family):
        shape = {name: getattr(family, name) for name, kind in SHAPE_FIELDS.items() if kind == family.kind != "random"}
        return {"graph_kind": family.kind, "pattern": family.pattern, "highest_weight": family.highest_weight, **shape}
    return {"graph_name": plan.instance(graph).name} if plan.graph_count > 1 else {}
