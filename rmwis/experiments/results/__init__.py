"""The finished runs of a plan, and their errors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from rmwis.evolution import OperatorRecord
from rmwis.experiments.files.settings_file import identity
from rmwis.experiments.plans.entrants import FACTORS, LOCAL_SEARCH, Cell
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.results.table import RECORD_COLUMNS, runs_table
from rmwis.experiments.running.reference import Reference
from rmwis.experiments.running.trial import Run
from rmwis.model.arrays import Floats

Axes = tuple[str, str]
"""The factors along a grid's rows and columns."""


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
        return Progress.of(plan, self.references.copy(), self.runs.copy())

    @classmethod
    def of(cls, plan: Plan, references: dict[int, Reference], runs: Mapping[RunKey, Run]) -> Progress:
        """A plan's progress, from those of these runs that it includes.

        A baseline's counts only if it matches its effort.
        """
        progress = cls(plan, references, {key: run for key, run in runs.items() if plan.includes(key)})
        progress.runs = {key: run for key, run in progress.runs.items() if run.allowance == progress.allowance(key)}
        return progress

    def allowance(self, key: RunKey) -> float | None:
        """The seconds or evaluations that a baseline gets: the most that another entrant took, or None until all
        have run.
        """
        if not key.entrant.baseline:
            return 0.0
        efforts = []
        for entrant in reversed(self.plan.contenders):
            if (run := self.runs.get(key._replace(entrant=entrant))) is None:
                return None
            efforts.append(run.seconds if key.entrant.baseline == LOCAL_SEARCH else run.evaluations[-1])
        return max(efforts)

    def snapshot(self) -> Results:
        places = {entrant: place for place, entrant in enumerate(self.plan.entrants)}
        runs = tuple(sorted(self.runs.copy().values(), key=lambda run: (*run.key[:2], places[run.key.entrant])))
        return Results(self.plan, {run.key.graph: self.references[run.key.graph] for run in runs}, runs)


@dataclass(frozen=True, eq=False)
class Results:
    """The finished runs of a comparison, with their errors.

    An error is the distance from the optimum, in per cent of it. Without a proof the best known value stands in.
    """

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
        return self.errors_of(np.array([run.losses for run in self.runs]))

    def errors_of(self, losses: Floats) -> Floats:
        """The errors that these losses have against each graph's reference. `losses` has one row for each run."""
        graphs = [run.key.graph for run in self.runs]
        best, tolerance, unit = np.array(
            [(self.best_losses[graph], self.references[graph].tolerance, self._unit(graph)) for graph in graphs]
        ).T[:, :, None]
        return 100 * np.where(losses - best > tolerance, losses - best, 0.0) / unit

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row for each run, in the order of `runs`."""
        return runs_table(self) if self.runs else pd.DataFrame()

    @cached_property
    def paired(self) -> pd.DataFrame:
        """The runs whose graph and seed every entrant has had, so that none is judged on easier ones.

        Until there are any, all runs.
        """
        sizes = self.table.groupby(["graph", "repeat"])["seed"].transform("size")
        is_paired = sizes == len(self.plan.entrants)
        return self.table[is_paired] if is_paired.any() else self.table

    @cached_property
    def contest(self) -> pd.DataFrame:
        """The `paired` runs without the baselines'."""
        return self.paired[self.paired["baseline"].isna()]

    def runs_of(self, cell: Cell) -> pd.DataFrame:
        runs = self.paired if "baseline" in dict(cell) else self.contest
        for factor, value in cell:
            runs = runs[runs[factor] == value]
        return runs

    @property
    def default_axes(self) -> Axes:
        """The first two factors that vary. The operators fill in where fewer do."""
        chosen = list(dict.fromkeys([*self.plan.varying, *FACTORS]))[:2]
        rows, columns = (factor for factor in FACTORS if factor in chosen)
        return rows, columns

    def grid(self, figure: str = "mean", axes: Axes | None = None) -> pd.DataFrame:
        """The "mean" error, or the "best" run's on each graph, averaged over the graphs and the other factors."""
        rows, columns = axes or self.default_axes
        cells = _errors(self.contest, [rows, columns], figure).unstack()
        return cells.reindex(
            index=pd.Index(self.plan.levels(rows), name=rows), columns=pd.Index(self.plan.levels(columns), name=columns)
        )

    def baseline_errors(self, figure: str = "mean") -> pd.Series:
        return _errors(self.paired, ["baseline"], figure).reindex(self.plan.baselines)

    def operator_rates(self, kind: str) -> pd.DataFrame:
        """Each "crossover" or "mutation" with its `improvements` of the population and its `new_bests`, per 1,000
        uses.
        """
        totals = self.contest.groupby(kind, sort=False)[RECORD_COLUMNS[kind]].sum()
        totals = totals.set_axis(OperatorRecord._fields, axis=1)
        return 1000 * totals[["improvements", "new_bests"]].div(totals["uses"].clip(lower=1), axis=0)

    def ranked_run(self, cell: Cell, place: float) -> int:
        """The number of this cell's best run for 0, its median one for 0.5, and its worst for 1."""
        errors = self.runs_of(cell)["error_percent"].sort_values(kind="stable")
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
        if estimated and {"exact", "common"} & set(self.plan.levels("start")):
            where = self._on(estimated)
            text += f" The scenario optima were not proved in time{where}, so the runs start from estimates of them."
        return text

    def _on(self, graphs: int) -> str:
        return "" if graphs == len(self.references) else f" on {graphs} of {len(self.references)} graphs"

    def _has_zero_optimum(self, graph: int) -> bool:
        return abs(self.best_losses[graph]) <= self.references[graph].tolerance

    def _unit(self, graph: int) -> float:
        return self.references[graph].loss_range if self._has_zero_optimum(graph) else abs(self.best_losses[graph])


def _errors(runs: pd.DataFrame, factors: list[str], figure: str) -> pd.Series:
    by_graph = runs.groupby([*factors, "combination", "graph"])["error_percent"]
    return (by_graph.mean() if figure == "mean" else by_graph.min()).groupby(factors).mean()
