"""The three criteria."""

import numpy as np

from rmwis.model import CRITERIA, Criterion, Instance
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import Column, Plans, ring, sole_best, weights_key, with_random_weights
from rmwis.views.marks import weight_notes
from rmwis.views.text import percent_text

_RING_ROAD = ring(5, "Shops on a ring road")
_ECONOMIES = {"Slump": 6, "Steady": 12, "Boom": 25}


def _draw(random: np.random.Generator) -> Instance | None:
    plans = Plans(with_random_weights(_RING_ROAD, _ECONOMIES, random))
    winners = [plans.best(kind) for kind in CRITERIA]
    if len(set(winners) - {None}) < len(CRITERIA) or (np.diff(plans.best_weights) <= 0).any():
        return None
    # As the takeaway says, the poorest scenario decides the safest plan's value, and the richest the least regret.
    safest, calmest = plans.weights[winners[0]], plans.weights[winners[1]]
    is_typical = sole_best(-safest) == 0 and sole_best(plans.best_weights - calmest) == len(_ECONOMIES) - 1
    return plans.instance if is_typical else None


def _pose(instance: Instance) -> Exercise:
    plans = Plans(instance)
    names, (worst, regrets, shares) = plans.names, map(plans.values, CRITERIA)
    safest, calmest, fairest = int(worst.argmax()), int(regrets.argmin()), int(shares.argmin())
    sorest = (plans.best_weights - plans.weights).argmax(axis=1)
    shortfalls = [
        f"in the scenario {instance.scenarios[scenario]}, where it earns {plans.weights[row, scenario]:g} "
        f"of a possible {plans.best_weights[scenario]:g}"
        for row, scenario in enumerate(sorest)
    ]
    footer = "Best possible", plans.best_weights
    columns = [
        Column("Worst profit", worst, safest),
        Column("Worst regret", regrets, calmest),
        Column("Worst relative regret", shares, fairest, is_share=True),
    ]
    return Exercise(
        criterion=Criterion("is", "regret"),
        question=f"The safest plan is {names[safest]}, which never earns less than {worst[safest]:g}. Which plan has "
        "the smallest *worst regret*?",
        options=plans.options(
            f"{name} falls {regret:g} short {where}."
            for name, regret, where in zip(names, regrets, shortfalls, strict=True)
        ),
        right=calmest,
        explanation=f"{names[calmest]} is never more than **{regrets[calmest]:g}** behind, while the safe "
        f"{names[safest]} can be {regrets[safest]:g} behind. Count each shortfall as a share of the best possible, and "
        f"a third plan wins: {names[fairest]} never loses more than {percent_text(shares[fairest])}.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "profit"),
        given=plans.table(footer=footer),
        worked=plans.table(columns, footer),
    )


LESSON = Lesson(
    key="criteria",
    name="Three criteria",
    title="Three criteria, three answers",
    story="You choose shops on a ring road, never two neighbours. A year later the economy is known, and your board "
    "sets your profit beside that of the best plan *for that economy*. The difference is your **regret**.",
    takeaway="**Absolute** mostly watches the poorest scenario, and **regret** the richest, where the most can be "
    "missed. **Relative regret** puts all scenarios on one scale. None is the right one: it depends on who judges you.",
    draw=_draw,
    pose=_pose,
)
