"""Set against cover."""

import numpy as np
import streamlit as st

from rmwis.model import Criterion, Instance, Question
from rmwis.ui.controls import counterexample, page_parts
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons.lesson import Exercise, Lesson
from rmwis.ui.lessons.plans import Column, Plans, street, weights_key, with_random_weights
from rmwis.views.marks import set_and_cover_marks, solution_marks, weight_notes
from rmwis.views.sentences import wording

_ROAD = street(5, "Guards along a road")


def _draw(random: np.random.Generator) -> Instance | None:
    instance = with_random_weights(_ROAD, {"Day": 9, "Night": 9}, random)
    winners = {Plans(instance, problem).best() for problem in ("is", "vc")} - {None}
    return instance if len(winners) == 2 else None


def _pose(instance: Instance) -> Exercise:
    sets, covers, totals = Plans(instance), Plans(instance, "vc"), instance.weights.sum(axis=1)
    floors, ceilings, names = sets.values(), covers.values(), covers.names
    best_set, best_cover = int(floors.argmax()), int(ceilings.argmin())
    # Wherever the two problems differ, the best set's complement loses in the scenario with the larger total, and the
    # best cover's set in the other.
    lean, dear = totals.argmin(), totals.argmax()

    def cost(row: int, scenario: np.intp) -> str:
        return f"{totals[scenario]:g} − {sets.weights[row, scenario]:g} = {covers.weights[row, scenario]:g}"

    columns = [Column("Its worst cost", ceilings, best_cover), Column("The set's worst weight", floors, best_set)]
    return Exercise(
        criterion=Criterion("vc"),
        question=f"With two scenarios, the best max-min set is {sets.names[best_set]}, which leaves the cover "
        f"{names[best_set]}. Which cover has the lowest *worst cost*?",
        options=covers.options(f"{name} can cost {most:g}." for name, most in zip(names, ceilings, strict=True)),
        right=best_cover,
        explanation=f"{names[best_cover]} never costs more than **{ceilings[best_cover]:g}**. A cover costs the total "
        f"less its set's weight, and the totals differ. {instance.scenarios[dear]} has the larger one, and there the "
        f"best set's complement costs {cost(best_set, dear)}. The best cover's set falls behind only in "
        f"{instance.scenarios[lean]}, where the smaller total keeps the cost to {cost(best_cover, lean)}.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "weight"),
        marks=solution_marks(sets.chosen[best_set]),
        worked=covers.table(columns, ("All vertices", totals)),
        revealed_marks=set_and_cover_marks(sets.chosen[best_set], covers.chosen[best_cover]),
    )


def _other_criteria(instance: Instance) -> None:
    fields = Fields("cover lesson", {"kind": "regret"})
    page_parts.section("Under which criteria can this happen?")
    with st.container(gap="xsmall"):
        fields.switch("Criterion", "kind", wording.KIND_NAMES, label_visibility="collapsed")
        criterion = Criterion("is", fields["kind"])
        counterexample.finder(
            instance, criterion, lambda found: page_parts.open_in("explore", Question(found, criterion))
        )


LESSON = Lesson(
    key="cover",
    name="Set and cover",
    title="Set against cover",
    story="Every stretch of a road needs a guard at one of its ends: a **vertex cover**. The junctions without a guard "
    "are then an independent set. So with one scenario, the cheapest cover is what the heaviest set leaves over.",
    takeaway="Under the absolute criterion, set and cover are two different problems, unless all scenarios have the "
    "same total. Under regret they are always one.",
    draw=_draw,
    pose=_pose,
    go_on=_other_criteria,
)
