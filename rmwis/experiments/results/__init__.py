"""The finished runs of a plan, and their errors."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from rmwis.evolution import CROSSOVERS, MUTATIONS, OperatorRecord
from rmwis.experiments.files.settings_file import identity
from rmwis.experiments.plans.plan import Family, Plan, RunKey, combination_name, size_of
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run
from rmwis.model.arrays import Floats

_COLUMNS = {kind: [f"{kind}_{count}" for count in OperatorRecord._fields] for kind in ("crossover", "mutation")}


@dataclass(eq=False)
class Progress:
    """Grows while the experiment runs. Any thread may take a snapshot."""

    plan: Plan
    references: dict[int, Reference] = field(default_factory=dict)
    runs: dict[RunKey, Run] = field(default_factory=dict)

    def continued_as(self, plan: Plan) -> Progress:
        """A start for another plan, with whatever the two have in common."""
        if identity(plan) != identity(self.plan):
            return Progress(plan)
        runs = {key: run for key, run in self.runs.copy().items() if plan.includes(key)}
        return Progress(plan, self.references.copy(), runs)

    def snapshot(self) -> Results:
        def order(run: Run) -> tuple[int, ...]:
            graph, repeat, crossover, mutation = run.key
            return graph, repeat, CROSSOVERS.index(crossover), MUTATIONS.index(mutation)

        runs = tuple(sorted(self.runs.copy().values(), key=order))
        return Results(self.plan, {run.key.graph: self.references[run.key.graph] for run in runs}, runs)


@dataclass(frozen=True, eq=False)
class Results:
    """An error is the distance from the optimum, in per cent of it. Without a proof the best known value stands in."""

    plan: Plan
    references: dict[int, Reference]
    runs: tuple[Run, ...]

    @property
    def is_complete(self) -> bool:
        return len(self.runs) == self.plan.run_count

    @cached_property
    def best_losses(self) -> dict[int, float]:
        best = {graph: reference.best_loss for graph, reference in self.references.items()}
        for run in self.runs:
            if not self.references[run.key.graph].proved:
                best[run.key.graph] = min(best[run.key.graph], *run.losses)
        return best

    @cached_property
    def error_curves(self) -> Floats:
        """Runs × checkpoints."""
        graphs = [run.key.graph for run in self.runs]
        best, tolerance, unit = np.array(
            [(self.best_losses[graph], self.references[graph].tolerance, self._unit(graph)) for graph in graphs]
        ).T[:, :, None]
        distances = np.array([run.losses for run in self.runs]) - best
        return 100 * np.where(distances > tolerance, distances, 0.0) / unit

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row a run, in the order of `runs`."""
        errors = self.error_curves if self.runs else ()
        return pd.DataFrame([self._row(run, curve) for run, curve in zip(self.runs, errors, strict=True)])

    @cached_property
    def paired(self) -> pd.DataFrame:
        """The runs whose graph and seed every combination has had, so that none is judged on easier ones.

        Until there are any, all runs.
        """
        sizes = self.table.groupby(["graph", "repeat"])["seed"].transform("size")
        is_paired = sizes == len(self.plan.combinations)
        return self.table[is_paired] if is_paired.any() else self.table

    def grid(self, figure: str = "mean") -> pd.DataFrame:
        """Crossovers × mutations: the "mean" error, or the "best" run's on each graph averaged over the graphs."""
        by_graph = self.paired.groupby(["crossover", "mutation", "graph"])["error_percent"]
        errors = by_graph.mean() if figure == "mean" else by_graph.min()
        cells = errors.groupby(["crossover", "mutation"]).mean().unstack()
        return cells.reindex(index=list(self.plan.crossovers), columns=list(self.plan.mutations))

    def convergence(self, combination: str) -> tuple[Floats, Floats]:
        """The evaluations at each checkpoint, and the lower quartile, median and upper quartile of the error there."""
        rows = self.paired.index[self.paired["combination"] == combination]
        # The longest runs set the axis: one that reached a regret of 0 has stopped counting.
        longest = max(self.runs[row].iterations for row in rows)
        evaluations = [self.runs[row].evaluations for row in rows if self.runs[row].iterations == longest]
        return np.median(evaluations, axis=0), np.percentile(self.error_curves[rows], [25, 50, 75], axis=0)

    def reached(self, target: float) -> pd.DataFrame:
        """By combination: the `share` of runs with an error of at most `target`, and their median `evaluations`."""
        rows = self.paired.index
        is_there = self.error_curves[rows] <= target
        evaluations = np.array([self.runs[row].evaluations for row in rows])[
            np.arange(len(rows)), is_there.argmax(axis=1)
        ]
        runs = self.paired.assign(share=is_there[:, -1], evaluations=np.where(is_there[:, -1], evaluations, np.nan))
        return runs.groupby(["crossover", "mutation"], sort=False).agg({"share": "mean", "evaluations": "median"})

    def operator_rates(self, kind: str) -> pd.DataFrame:
        """By "crossover" or "mutation": its `improvements` of the population and its `new_bests`, per 1,000 uses."""
        totals = self.paired.groupby(kind, sort=False)[_COLUMNS[kind]].sum().set_axis(OperatorRecord._fields, axis=1)
        return 1000 * totals[["improvements", "new_bests"]].div(totals["uses"].clip(lower=1), axis=0)

    def ranked_run(self, combination: str, place: float) -> int:
        """The number of this combination's best run for 0, its median one for 0.5, and its worst for 1."""
        errors = self.paired.loc[self.paired["combination"] == combination, "error_percent"].sort_values(kind="stable")
        return int(errors.index[round(place * (len(errors) - 1))])

    @property
    def yardstick(self) -> str:
        """What the errors are measured against, as a sentence or two."""
        graphs, unproved = len(self.references), sum(not reference.proved for reference in self.references.values())
        if not unproved:
            text = "Errors are in per cent of the proved optimum."
        elif unproved == graphs:
            text = "Errors are in per cent of the best known value: the optimum is not proved."
        else:
            text = (
                f"Errors are in per cent of the best known value, which is unproved on {unproved} of {graphs} graphs."
            )
        if beaten := sum(
            self.best_losses[graph] < reference.best_loss - reference.tolerance
            for graph, reference in self.references.items()
        ):
            text += f" A run beat the solver{self._on(beaten)}, so the best run's error is 0 by definition."
        if any(map(self._has_zero_optimum, self.references)):
            text += " Where that is 0, they are in per cent of the worst value possible."
        estimated = sum(not reference.starts_proved for reference in self.references.values())
        if self.plan.evolution.start == "exact" and estimated:
            where = self._on(estimated)
            text += f" The scenario optima were not proved in time{where}, so the runs start from estimates of them."
        return text

    def _on(self, graphs: int) -> str:
        return "" if graphs == len(self.references) else f" on {graphs} of {len(self.references)} graphs"

    def _has_zero_optimum(self, graph: int) -> bool:
        return abs(self.best_losses[graph]) <= self.references[graph].tolerance

    def _unit(self, graph: int) -> float:
        return self.references[graph].loss_range if self._has_zero_optimum(graph) else abs(self.best_losses[graph])

    def _row(self, run: Run, errors: Floats) -> dict[str, object]:
        plan, (graph, repeat, crossover, mutation) = self.plan, run.key
        sign = -1 if plan.criterion.is_maximised else 1
        return {
            "problem": plan.criterion.problem,
            "criterion": plan.criterion.kind,
            "owa": " ".join(map(str, plan.criterion.owa or ())),
            **size_of(plan.source)._asdict(),
            "graph": graph,
            "graph_seed": plan.graph_seed(graph) if isinstance(plan.source, Family) else None,
            "repeat": repeat,
            "seed": plan.run_seed(graph, repeat),
            "crossover": crossover,
            "mutation": mutation,
            "combination": combination_name(crossover, mutation),
            "value": sign * run.losses[-1] + 0.0,
            "reference_value": sign * self.best_losses[graph] + 0.0,
            "reference": "proved optimum" if self.references[graph].proved else "best known",
            "error_percent": errors[-1],
            "start_error_percent": errors[0],
            "iterations": run.iterations,
            "evaluations": run.evaluations[-1],
            "best_found_at": run.best_found_at,
            "seconds": run.seconds,
            **dict(zip(_COLUMNS["crossover"], run.crossover, strict=True)),
            **dict(zip(_COLUMNS["mutation"], run.mutation, strict=True)),
        }
