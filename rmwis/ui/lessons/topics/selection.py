"""The selection problem and the knapsack problem."""

from dataclasses import replace

import numpy as np
import streamlit as st

from rmwis.analysis import ties
from rmwis.model import Criterion, Graph, Instance, Limit
from rmwis.ui.controls import widgets
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import Column, Plans, street, weights_key, with_random_weights
from rmwis.views.marks import weight_notes

_PROJECTS = replace(street(4, "Four projects"), graph=Graph.from_pairs(4, []))
_TWO = Limit(at_most=2)


def _tempting(plans: Plans) -> int | None:
    """The plan of the two vertices whose own worst weights are highest, unless a third ties with them."""
    floors = plans.instance.weights.min(axis=0)
    third, second = np.sort(floors)[-3:-1]
    return int((plans.chosen @ floors).argmax()) if second > third else None


def _draw(random: np.random.Generator) -> Instance | None:
    instance = with_random_weights(_PROJECTS, {"Dry": 12, "Wet": 12}, random)
    plans = Plans(replace(instance, costs=random.integers(2, 7, 4).astype(float)), limit=_TWO)
    tempting, best = _tempting(plans), plans.best()
    is_telling = tempting is not None and best is not None and not (plans.chosen[tempting] & plans.chosen[best]).any()
    return plans.instance if is_telling else None


def _pose(instance: Instance) -> Exercise:
    plans = Plans(instance, limit=_TWO)
    names, worst, tempting = plans.names, plans.values(), _tempting(plans) or 0
    right = int(worst.argmax())
    return Exercise(
        criterion=Criterion(),
        limit=_TWO,
        question=f"Taken one by one, the two safest projects are {names[tempting]}. Which *pair* earns the most in its "
        "worse year?",
        options=plans.options(f"{name} can fall to {low:g}." for name, low in zip(names, worst, strict=True)),
        right=right,
        explanation=f"{names[right]} is sure of **{worst[right]:g}**, and {names[tempting]} only of "
        f"{worst[tempting]:g}. Each of the two is risky alone, but one does well when the other does badly.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "profit"),
        worked=plans.table([Column("Worse year", worst, right)]),
    )


def _knapsack(instance: Instance) -> None:
    assert instance.costs is not None
    fields, total = Fields("selection lesson", {"money": 8}), int(instance.costs.sum())
    money = min(max(fields["money"], int(instance.costs.min())), total)
    plans = Plans(instance, limit=Limit(max_cost=money))
    worst = plans.values()
    prices = ", ".join(f"{label} {cost:g}" for label, cost in zip(instance.vertices, instance.costs, strict=True))
    leaders = " or ".join(f"**{name}**" for name in np.array(plans.names)[ties(worst, worst.max())])
    st.slider(
        f"Now pay for them instead: {prices}. With {money} to spend, {leaders} is best, at {worst.max():g}.",
        int(instance.costs.min()),
        total,
        money,
        **widgets.bound(f"lesson money {instance.fingerprint}", money, lambda new: fields.set(money=new)),
    )


LESSON = Lesson(
    key="selection",
    name="Selection",
    title="Selection and knapsack",
    story="No two of these projects conflict, but you can run only two. With no edges and a **limit** on the count, "
    "this is the **selection problem**. With one scenario you would sort the projects and take the top two.",
    takeaway="With scenarios, sorting fails: an item's worth depends on its company. A limit on the total cost gives "
    "the **knapsack problem**.",
    draw=_draw,
    pose=_pose,
    play=_knapsack,
)
