"""How the runs went, against their evaluations. A run is known at its checkpoints, and local search has none."""

import numpy as np
import pandas as pd

from rmwis.experiments.plans.entrants import FACTORS, LOCAL_SEARCH, Cell
from rmwis.experiments.results import Results
from rmwis.model.arrays import Floats

TARGETS = (50, 20, 10, 5, 2, 1, 0.5, 0.2, 0.1, 0)
"""Errors in per cent: evenly spaced on a logarithmic scale, as usual for such curves, and then the optimum."""
_ECDF_POINTS = 120


def has_curve(cell: Cell) -> bool:
    return dict(cell).get("baseline") != LOCAL_SEARCH


def convergence(results: Results, cell: Cell) -> tuple[Floats, Floats]:
    """Some counts of evaluations, and the lower quartile, median and upper quartile of the error after each."""
    evaluations, errors = _courses(results, cell)
    # The longest runs set the axis: one that reached a regret of 0 has stopped counting.
    axis = np.median(evaluations[evaluations[:, -1] >= 0.8 * evaluations[:, -1].max()], axis=0)
    is_even = evaluations[:, -1].max() <= 1.25 * evaluations[:, -1].min()
    if not is_even:  # the same checkpoint then means very different efforts, so each run is read off at the axis
        axis = np.maximum(axis, evaluations[:, 0].max())
        axis[-1] = evaluations.max()
        errors = np.array(
            [run[counts.searchsorted(axis, "right") - 1] for counts, run in zip(evaluations, errors, strict=True)]
        )
    return axis, np.percentile(errors, [25, 50, 75], axis=0)


def ecdf(results: Results, cell: Cell) -> tuple[Floats, Floats]:
    """Some counts of evaluations, and the share of all pairs of a run and one of `TARGETS` reached within each."""
    evaluations, errors = _courses(results, cell)
    hits = np.sort(np.concatenate([_first_hits(evaluations, errors, target) for target in TARGETS]))
    axis = np.unique(np.geomspace(max(evaluations.min(), 1), max(evaluations.max(), 1), _ECDF_POINTS).round())
    return axis, hits.searchsorted(axis, "right") / len(hits)


def reached(results: Results, cell: Cell, target: float) -> tuple[float, float]:
    """The share of runs that ended with an error of at most `target`, and their median evaluations to get there."""
    evaluations, errors = _courses(results, cell)
    is_there = errors[:, -1] <= target
    hits = _first_hits(evaluations, errors, target)[is_there]
    return float(is_there.mean()), float(np.median(hits)) if len(hits) and has_curve(cell) else np.nan


def history(results: Results) -> pd.DataFrame:
    """One row for each run and checkpoint, with the run's settings. `run` is its row in the table of runs."""
    table = results.table[results.table["baseline"] != LOCAL_SEARCH]
    runs, sign = [results.runs[row] for row in table.index], -1 if results.plan.criterion.is_maximised else 1
    columns = ["problem", "criterion", "owa", "graph", "repeat", "seed", "combination", *FACTORS]
    rows = table.loc[table.index.repeat(results.error_curves.shape[1]), [*columns, "iteration_limit", "baseline"]]
    rows = rows.reset_index(names="run").assign(
        evaluations=np.ravel([run.evaluations for run in runs]),
        best=sign * np.ravel([run.losses for run in runs]) + 0.0,
        error_percent=results.error_curves[table.index].ravel(),
    )
    return rows.drop_duplicates(["run", "evaluations"], ignore_index=True)


def _courses(results: Results, cell: Cell) -> tuple[Floats, Floats]:
    rows = results.runs_of(cell).index
    return np.array([results.runs[row].evaluations for row in rows], float), results.error_curves[rows]


def _first_hits(evaluations: Floats, errors: Floats, target: float) -> Floats:
    """Infinite for a run that never got there."""
    return np.where(errors <= target, evaluations, np.inf).min(axis=1)
