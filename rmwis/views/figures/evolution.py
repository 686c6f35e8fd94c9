"""One run of the evolutionary algorithm: its curves, and its best solution at each moment."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from rmwis.evolution import EvolutionSettings, History
from rmwis.experiments.running.reference import Reference
from rmwis.model import Criterion
from rmwis.model.arrays import Mask
from rmwis.views import colours
from rmwis.views.figures.style import new_figure
from rmwis.views.marks import IN_COVER, IN_SET, PLAIN, Mark, Marks
from rmwis.views.sentences import wording

EVALUATIONS_AXIS = {"type": "log", "title": "evaluations", "dtick": 1, "tickformat": ",d", "hoverformat": ",d"}
_JUST_LEFT = Mark("Just left", ring=colours.MUTED, badge="−")


@dataclass(frozen=True, eq=False)
class Course:
    """A history, and what it takes to read it."""

    history: History
    criterion: Criterion
    settings: EvolutionSettings
    reference: Reference

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row a moment, in the criterion's values."""
        iterations, evaluations, best, mean, diversity, _ = zip(*self.history.moments, strict=True)
        values = {"best": self.criterion_values(best), "mean": self.criterion_values(mean)}
        return pd.DataFrame({"iteration": iterations, "evaluations": evaluations, **values, "diversity": diversity})

    @property
    def optimum(self) -> float:
        return float(self.criterion_values((self.reference.best_loss,))[0])

    @property
    def optimum_name(self) -> str:
        return "optimum" if self.reference.proved else "best known value"

    @property
    def starts_at_optimum(self) -> bool:
        return self.distance(0) <= 0

    @cached_property
    def turning_points(self) -> list[int]:
        """The start, and the moments at which the best value had changed."""
        return np.flatnonzero(np.diff(self.table["best"], prepend=np.nan) != 0).tolist()

    def distance(self, moment: int) -> float:
        """From the best member to the optimum. It is negative where the run has beaten an unproved one."""
        distance = self.history.moments[moment].best_loss - self.reference.best_loss
        return distance if abs(distance) > self.reference.tolerance else 0.0

    def chosen(self, moment: int) -> Mask:
        return self.criterion.chosen(self.history.best_members(moment))

    def criterion_values(self, losses: tuple[float, ...]) -> np.ndarray:
        cleaned = np.where(np.abs(losses) <= self.reference.tolerance, 0.0, losses)
        return (-cleaned if self.criterion.is_maximised else cleaned) + 0.0


def run_figure(course: Course, moment: int | None, height: int) -> go.Figure:
    """Value above, diversity below. A line marks `moment`; without one the run is still going."""
    table, criterion = course.table, course.criterion
    x, is_relative = table["evaluations"].to_numpy(), criterion.kind == "relative-regret"
    end = x[-1] + (0 if course.history.finished else course.settings.iterations - course.history.last.iteration)
    value_axis = {"title": wording.value_name(criterion), "domain": [0.27, 1], "tickformat": ".1~%" * is_relative}
    figure = new_figure(
        height,
        xaxis=EVALUATIONS_AXIS | {"anchor": "y2", "range": np.log10([min(x[0] / 1.15, end / 10), end * 1.15])},
        yaxis=value_axis | {"hoverformat": ".2~%" if is_relative else ",.6~g", "zeroline": False},
        yaxis2={"title": "diversity", "domain": [0, 0.2], "range": [0, 1.02], "tickformat": ".0%", "dtick": 0.5},
        hovermode="x unified",
    )
    mode, colour = "lines" if len(x) > 1 else "markers", colours.problem_colour(criterion.problem)
    optimum_line = {"color": colours.GOOD, "dash": "dash", "width": 2}
    if table["mean"].notna().any():
        figure.add_scatter(x=x, y=table["mean"], name="population's mean", mode=mode, line={"color": colours.MUTED})
    figure.add_scatter(
        x=x, y=table["best"], name="best member", mode=mode, line={"color": colour, "shape": "hv", "width": 3.5}
    )
    figure.add_scatter(
        x=[0.1, 2 * end],
        y=[course.optimum] * 2,
        name=course.optimum_name,
        mode="lines",
        line=optimum_line,
        hoverinfo="skip",
    )
    diversity_look = {"line": {"color": colours.MUTED, "width": 1}, "fill": "tozeroy", "fillcolor": colours.FAINT}
    figure.add_scatter(
        x=x, y=table["diversity"], name="diversity", yaxis="y2", mode=mode, showlegend=False, **diversity_look
    )
    if moment is not None:
        cursor = {"x0": x[moment], "x1": x[moment], "y0": 0, "y1": 1, "yref": "paper"}
        figure.add_shape(type="line", line={"color": colours.MUTED, "width": 1.5, "dash": "dot"}, **cursor)
        dot = {"mode": "markers", "marker": {"color": colour, "size": 12}, "showlegend": False, "hoverinfo": "skip"}
        figure.add_scatter(x=[x[moment]], y=[table["best"].iloc[moment]], **dot)
    return figure.update_layout(legend_traceorder="normal")


def moment_marks(course: Course, moment: int) -> Marks:
    """The best solution. At a moment that improved it, also what came and went."""
    now = course.chosen(moment)
    before = course.chosen(moment - 1) if moment in course.turning_points[1:] else now
    member, shape = (IN_SET, "disc") if course.criterion.problem == "is" else (IN_COVER, "square")
    marks = (PLAIN, Mark("Just joined", badge="+", **{shape: colours.GOOD}), _JUST_LEFT, member)
    return [marks[code] for code in (now + 2 * before).tolist()]


def history_csv(course: Course) -> str:
    return course.table.to_csv(index=False, lineterminator="\n")
