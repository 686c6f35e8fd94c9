"""Probabilities, against ranks and against the worst case."""

from dataclasses import replace

import numpy as np

from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import Column, Plans, figure_text, sole_best, street, weights_key, with_random_weights
from rmwis.views.marks import weight_notes

_STREET = street(5, "Stalls, with rain likely")
_CHANCES = (0.2, 0.8)


def _figures(plans: Plans) -> tuple[Floats, Floats, Floats]:
    """Each plan's expected profit, its OWA value with the same two numbers, and its worst profit."""
    return plans.weights @ _CHANCES, plans.values(owa=_CHANCES), plans.values()


def _draw(random: np.random.Generator) -> Instance | None:
    instance = with_random_weights(_STREET, {"Sun": 15, "Rain": 15}, random)
    plans = Plans(replace(instance, probabilities=np.array(_CHANCES)))
    return plans.instance if len(set(map(sole_best, _figures(plans))) - {None}) == 3 else None


def _pose(instance: Instance) -> Exercise:
    plans = Plans(instance)
    names, (expected, by_rank, worst) = plans.names, _figures(plans)
    right, ranked, safest = (int(each.argmax()) for each in (expected, by_rank, worst))
    sums = [
        f"0.2 × {sun:g} + 0.8 × {rain:g} = {figure_text(mean)}"
        for (sun, rain), mean in zip(plans.weights, expected, strict=True)
    ]
    columns = [Column("Expected", expected, right), Column("OWA", by_rank, ranked), Column("Worst", worst, safest)]
    return Exercise(
        criterion=Criterion(worst_share=1),
        question=f"A friend types 0.2 and 0.8 as OWA coefficients, and gets {names[ranked]}. Which plan has the best "
        "*expected* profit?",
        options=plans.options(f"{name} expects {total}." for name, total in zip(names, sums, strict=True)),
        right=right,
        explanation=f"{names[right]} expects **{sums[right]}**. OWA gave the 0.8 to each plan's *better* day, which "
        f"for {names[ranked]} is the unlikely sunny one. The worst case ignores the forecast, and picks "
        f"{names[safest]}.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "profit"),
        given=plans.table(),
        worked=plans.table(columns),
    )


LESSON = Lesson(
    key="probabilities",
    name="Probabilities",
    title="Rain is 80% likely",
    story="You open stalls along a street again, never two neighbours. This time there is a forecast: sun is 20% "
    "likely, and rain 80%. A plan's **expected value** weighs each scenario by its probability.",
    takeaway="Probabilities belong to *scenarios*, and OWA coefficients to *ranks*. Between the expected value and "
    "the worst case lies the **worst share** (CVaR): the mean over, say, the worst 30% of outcomes.",
    draw=_draw,
    pose=_pose,
)
