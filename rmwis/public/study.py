"""`Study`: what `compare` returns. It loads pandas, so `import rmwis` does not import it."""

from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from rmwis.experiments import report
from rmwis.experiments.files import ioh
from rmwis.experiments.plans.entrants import FACTORS, checked_axes
from rmwis.experiments.results import Results, curves
from rmwis.experiments.results.statistics import EVERYTHING, rank
from rmwis.model import InputError
from rmwis.model.drawable import Drawable
from rmwis.model.errors import check_choice

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Study(Drawable):
    """The finished runs of a comparison. `print(study)` says what they show.

    Attributes:
        runs: A DataFrame with one row for each run: its settings, its value, its error and its effort.
        history: A DataFrame with one row for each run and checkpoint. Its column `run` is the row in `runs`.
        complete: All runs were made. Otherwise Ctrl-C or a failing operator ended the comparison.
    """

    def __init__(self, results: Results) -> None:
        self._results, self.complete = results, results.is_complete

    @cached_property
    def runs(self) -> pd.DataFrame:
        return self._results.table.copy()

    @cached_property
    def history(self) -> pd.DataFrame:
        return curves.history(self._with_runs())

    def ranking(self, by: str | None = None) -> pd.DataFrame:
        """The entrants with the lowest mean error first, and each one's difference from the first.

        Args:
            by: A setting such as "crossover" or "mutation_rate" ranks its values, averaged over the other settings.

        Returns:
            The columns `mean_error`, `mean_rank`, `p_value`, `is_worse`, and `difference` with the `low` and the `high`
            end of its 95% confidence interval. `is_worse` is true only where the test and the interval agree.
        """
        return rank(self._with_runs(), _grouping(by)).table.copy()

    def plot(self, kind: str = "mean", axes: tuple[str, str] | None = None, by: str | None = None) -> "Figure":
        """A Plotly figure, whose caption names every setting.

        Args:
            kind: "mean" and "best" are heat maps of the error. "convergence" and "ecdf" are curves against the
                evaluations, and "ranks" is the critical-difference diagram. There are also "final", "target", "time"
                and "operators".
            axes: The two settings whose combinations are shown. By default the first two that vary.
            by: For "ranks", as in `ranking`.
        """
        from rmwis.views.figures.comparison import FIGURES, Selection, cells_of
        from rmwis.views.figures.comparison.captioned import captioned

        check_choice("kind of figure", kind, FIGURES)
        results = self._with_runs()
        axes = results.default_axes if axes is None else checked_axes(axes)
        return captioned(results, kind, Selection(axes, cells_of(results, axes), by=_grouping(by)))

    def save_ioh(self, folder: str | PathLike[str]) -> None:
        """Writes the runs' courses for IOHanalyzer and iohinspector. The folder must not hold an earlier export."""
        ioh.save(self._with_runs(), Path(folder))

    def __repr__(self) -> str:
        return report.summary_markdown(self._results) if self._results.runs else "A study without a finished run."

    def _with_runs(self) -> Results:
        if not self._results.runs:
            raise InputError("This study has no finished run.")
        return self._results


def _grouping(by: str | None) -> str:
    if by is not None:
        check_choice("setting", by, FACTORS)
    return by or EVERYTHING
