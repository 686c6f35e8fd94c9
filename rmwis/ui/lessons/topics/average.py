"""Why the average misleads."""

import numpy as np

from rmwis.model import Criterion, Instance
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import (
    WEATHER,
    Column,
    Plans,
    figure_text,
    sole_best,
    street,
    weights_key,
    with_random_weights,
)
from rmwis.views.marks import weight_notes

_STREET = street(5, "Stalls along a street")


def _draw(random: np.random.Generator) -> Instance | None:
    plans = Plans(with_random_weights(_STREET, WEATHER, random))
    tempting, safest, worst = sole_best(plans.weights.mean(axis=1)), plans.best(), plans.values()
    is_telling = tempting is not None and safest is not None and worst[tempting] <= 0.65 * worst[safest]
    return plans.instance if is_telling else None


def _pose(instance: Instance) -> Exercise:
    plans = Plans(instance)
    means, worst, names = plans.weights.mean(axis=1), plans.values(), plans.names
    tempting, safest = int(means.argmax()), int(worst.argmax())
    bad_days = [
        f"{worst[row]:g} in {instance.scenarios[day].lower()}" for row, day in enumerate(plans.weights.argmin(1))
    ]
    return Exercise(
        criterion=Criterion(),
        question=f"On average, plan {names[tempting]} earns the most. But your rent is due whatever the weather. "
        "Which plan earns the most on its *worst* day?",
        options=plans.options(f"{name} earns only {day}." for name, day in zip(names, bad_days, strict=True)),
        right=safest,
        explanation=f"{names[safest]} never earns less than **{worst[safest]:g}**. {names[tempting]} averages "
        f"{figure_text(means[tempting])} against its {figure_text(means[safest])}, but falls to {bad_days[tempting]}. "
        f"Giving up {figure_text(means[tempting] - means[safest])} on average makes the worst day "
        f"{worst[safest] - worst[tempting]:g} better.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "profit"),
        worked=plans.table([Column("Average", means, tempting), Column("Worst day", worst, safest)]),
    )


LESSON = Lesson(
    key="average",
    name="The average",
    title="Why the average misleads",
    story="You may open food stalls at five sites along a street, but never at two that are neighbours. Such a plan is "
    "an **independent set**. A stall's profit depends on the weather, and you must choose before you know it. Each "
    "kind of weather is a **scenario**.",
    takeaway="An average lets good days pay for bad ones, which helps only if you can play many times. A **robust** "
    "plan is judged by its worst scenario: this is the absolute, or max-min, criterion.",
    draw=_draw,
    pose=_pose,
)
