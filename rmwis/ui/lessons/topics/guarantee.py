"""How bad planning for the average can be."""

from dataclasses import replace

import numpy as np

from rmwis.model import Criterion, Instance
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.lessons.plans import Column, Plans, sole_best, street, weights_key
from rmwis.views.marks import solution_marks, weight_notes

_CORRIDOR = street(4, "Guards along a corridor")
_SCENARIOS = ("Strike", "Calm", "Holiday", "Storm")
_FACTORS = (2, 3, 4)
_NEARLY = 0.85
"""The share of the guaranteed factor that the example reaches."""


def _draw(random: np.random.Generator) -> Instance | None:
    count = int(random.choice(_FACTORS))
    weights = random.integers(5, 10, (count, 4)).astype(float)
    # A and C cost nothing, except in the first scenario.
    weights[:, ::2] = 0
    weights[0, ::2] = weights[:, 1::2].sum(axis=0) - random.integers(1, 4, 2)
    plans = Plans(replace(_CORRIDOR, scenarios=_SCENARIOS[:count], weights=weights), "vc")
    tempting, safest, worst = sole_best(-plans.weights.mean(axis=1)), plans.best(), plans.values()
    is_telling = tempting is not None and safest is not None and worst[tempting] >= _NEARLY * count * worst[safest]
    return plans.instance if is_telling else None


def _pose(instance: Instance) -> Exercise:
    plans, count = Plans(instance, "vc"), len(instance.scenarios)
    names, totals, worst = plans.names, plans.weights.sum(axis=1), plans.values()
    tempting, safest = int(totals.argmin()), int(worst.argmin())
    ratio, marks = worst[tempting] / worst[safest], solution_marks(plans.chosen[tempting], "vc")
    beaten, slack = f"Here it is already {ratio:.2f} times.", "It cannot get that bad."
    options = [Option(f"{factor} times", marks, beaten if factor < count else slack) for factor in _FACTORS]
    return Exercise(
        criterion=Criterion("vc"),
        question=f"The cover {names[tempting]} is the cheapest on average. With {count} scenarios, on any graph and "
        "with any costs, how many times the optimum can such a cover's *worst* cost be?",
        options=[*options, Option("No limit", marks, slack)],
        right=_FACTORS.index(count),
        explanation=f"Its worst cost, {worst[tempting]:g}, is at most its total over the scenarios. No cover has a "
        f"smaller total, so that is at most the robust cover's, {totals[safest]:g}, which is at most {count} × "
        f"{worst[safest]:g}. This case comes close, at **{ratio:.2f} times** the optimum.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "cost"),
        marks=marks,
        worked=plans.table([Column("Total", totals, tempting), Column("Worst", worst, safest)]),
    )


LESSON = Lesson(
    key="guarantee",
    name="Guarantees",
    title="How bad can the average be?",
    story="Each stretch of a corridor needs a guard at one of its ends. Planning for the average cost takes just one "
    "ordinary solve, so it would be good to know how much it can lose.",
    takeaway="With p scenarios the average is within a factor p, for a cover's worst cost and for regret. With "
    "intervals, the midpoints are within 2 for regret. A set's worst weight has no such guarantee.",
    draw=_draw,
    pose=_pose,
)
