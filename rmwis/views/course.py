"""A run of the evolutionary algorithm beside the optimum, and the marks that show a moment of it on the graph."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from rmwis.evolution import EvolutionSettings, History
from rmwis.evolution.history import Census, values_of
from rmwis.experiments.running.reference import Reference
from rmwis.model import Criterion
from rmwis.model.arrays import Floats, Mask
from rmwis.views import colours
from rmwis.views.marks import IN_COVER, IN_SET, PLAIN, Mark, Marks

if TYPE_CHECKING:
    import pandas as pd

MANY, MOST = 0.4, 0.75
"""The shares of the members above which a vertex gets a stronger mark."""
_JUST_LEFT = Mark("Just left", ring=colours.MUTED, badge="−")


@dataclass(frozen=True, eq=False)
class Course:
    """A history, and what it takes to read it."""

    history: History
    criterion: Criterion
    settings: EvolutionSettings
    reference: Reference

    @cached_property
    def table(self) -> "pd.DataFrame":
        return self.history.table(self.criterion.is_maximised, self.reference.tolerance)

    @property
    def optimum(self) -> float:
        return float(values_of(self.reference.best_loss, self.criterion.is_maximised, self.reference.tolerance))

    @property
    def optimum_name(self) -> str:
        return "optimum" if self.reference.proved else "best known value"

    @property
    def steers_by_estimates(self) -> bool:
        """Whether the run measured regret against other scenario optima than the best known ones."""
        return bool(self.table["mean"].isna().all())

    @property
    def starts_at_optimum(self) -> bool:
        return self.distance(0) <= 0

    @cached_property
    def turning_points(self) -> list[int]:
        """The start, and the moments at which the best value had changed."""
        return np.flatnonzero(np.diff(self.table["best"], prepend=np.nan) != 0).tolist()

    def distance(self, moment: int) -> float:
        """How far the best member is from the optimum. It is negative where the run has beaten an unproved one."""
        distance = self.history.moments[moment].best_loss - self.reference.best_loss
        return distance if abs(distance) > self.reference.tolerance else 0.0

    def chosen(self, moment: int) -> Mask:
        return self.criterion.chosen(self.history.best_members(moment))


def shares(census: Census, problem: str) -> Floats:
    """For each vertex, the share of the members whose set, or cover, holds it."""
    size = len(census.losses)
    return (census.holders if problem == "is" else size - census.holders) / size


def best_marks(course: Course, moment: int) -> Marks:
    """The best solution. At a moment that improved it, also what came and went."""
    now = course.chosen(moment)
    before = course.chosen(moment - 1) if moment in course.turning_points[1:] else now
    member, shape = (IN_SET, "disc") if course.criterion.problem == "is" else (IN_COVER, "square")
    marks = (PLAIN, Mark("Just joined", badge="+", **{shape: colours.GOOD}), _JUST_LEFT, member)
    return [marks[code] for code in (now + 2 * before).tolist()]


def population_marks(course: Course, moment: int) -> Marks:
    problem = course.criterion.problem
    colour, shape = colours.problem_colour(problem), "disc" if problem == "is" else "square"
    marks = (
        PLAIN,
        Mark(f"In over {MANY:.0%} of the members", **{shape: colours.translucent(colour, 0.5)}),
        Mark(f"In over {MOST:.0%}", **{shape: colour}),
    )
    levels = np.searchsorted([MANY, MOST], shares(course.history.censuses[moment], problem))
    return [marks[level] for level in levels.tolist()]


def history_csv(course: Course) -> str:
    return course.table.to_csv(lineterminator="\n")
