"""The Pareto front."""

import numpy as np

from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats
from rmwis.solvers.pareto import efficient_rows
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.lessons.plans import Plans, ring, weights_key, with_random_weights
from rmwis.views.figures.lessons import front_figure
from rmwis.views.marks import solution_marks, weight_notes

_VALLEY = ring(7, "Masts round a valley")


def _draw(random: np.random.Generator) -> Instance | None:
    plans = Plans(with_random_weights(_VALLEY, {"Day": 9, "Night": 9}, random))
    points, safest = plans.weights, plans.best()
    distances = np.abs(points[:, None] - points).sum(axis=2)
    if safest is None or np.count_nonzero(distances < 3) > len(points):  # the plot's labels need room
        return None
    return plans.instance if len(efficient_rows(points)) < 6 and _chord_above(points, safest) else None


def _chord_above(points: Floats, row: int) -> tuple[int, int] | None:
    """Two efficient plans on either side of this one. Under any mix of the scenarios, one of them beats it."""
    front = efficient_rows(points)
    for left in front[points[front, 0] < points[row, 0]]:
        for right in front[points[front, 0] > points[row, 0]]:
            if np.interp(points[row, 0], *points[[left, right]].T) >= points[row, 1] + 1:
                return int(left), int(right)
    return None


def _pose(instance: Instance) -> Exercise:
    plans = Plans(instance)
    points, names, safest = plans.weights, plans.names, int(plans.values().argmax())
    front, chord = efficient_rows(points), _chord_above(points, safest)
    assert chord is not None
    loser = min(set(range(len(points))) - set(front))
    winner = next(row for row in front if (points[row] >= points[loser]).all())
    return Exercise(
        criterion=Criterion(),
        question=f"How many of the {len(points)} plans are *not* dominated?",
        options=[Option(str(count)) for count in range(1, len(points) + 1)],
        right=len(front) - 1,
        explanation=f"{names[loser]}, for one, is dominated by {names[winner]}. Look at "
        f"{names[safest]}, the max-min plan. It lies below the dashed line, so under *any* probabilities for day and "
        f"night, {names[chord[0]]} or {names[chord[1]]} has the better average. No such average would find it.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "listeners"),
        given=plans.table(),
        worked=front_figure(instance.scenarios, names, points, front, safest, chord),
        revealed_marks=solution_marks(plans.chosen[safest]),
    )


LESSON = Lesson(
    key="pareto",
    name="Pareto",
    title="What every criterion can agree on",
    story="Radio masts stand round a valley, and neighbours interfere. One plan **dominates** another if it reaches at "
    "least as many listeners by day and by night, and more at one of the two. Nobody should want a dominated plan.",
    takeaway="The plans that nothing dominates are the **Pareto front**. Every criterion has an optimum on it, so a "
    "criterion is just a rule for picking one of its points.",
    draw=_draw,
    pose=_pose,
)
