"""A plan that leaves room to adapt."""

from itertools import product

import numpy as np
import streamlit as st

from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.ui import shell
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.lessons.plans import Plans, braced, sole_best, street, weights_key, with_random_weights
from rmwis.views.html import tables
from rmwis.views.marks import solution_marks, weight_notes
from rmwis.views.text import number_text

_STREET = street(5, "Stalls that can adapt")
_SETS = np.array([row for row in product((True, False), repeat=5) if not len(_STREET.graph.conflicts(np.array(row)))])
_ARE_ONE_CHANGE_APART = (_SETS[:, None] != _SETS).sum(axis=2) <= 1


def _repairs(instance: Instance) -> tuple[Mask, Floats]:
    """For each independent set and scenario, the best set within one change, and its weight."""
    weights = np.where(_ARE_ONE_CHANGE_APART[..., None], _SETS @ instance.weights.T, -np.inf)
    return _SETS[weights.argmax(axis=1)], weights.max(axis=1)


def _draw(random: np.random.Generator) -> Instance | None:
    plans = Plans(with_random_weights(_STREET, {"Sun": 12, "Rain": 12}, random))
    sure = _repairs(plans.instance)[1].min(axis=1)
    is_telling = plans.best() is not None and sole_best(sure) is not None and sure.max() >= plans.values().max() + 3
    return plans.instance if is_telling else None


def _pose(instance: Instance) -> Exercise:
    plans, (repairs, weights) = Plans(instance), _repairs(instance)
    sure, robust = weights.min(axis=1), int(plans.values().argmax())
    best = int(sure.argmax())
    rows = np.flatnonzero((_SETS.sum(axis=1) == _SETS[best].sum()) | (plans.chosen[robust] == _SETS).all(axis=1))
    names = {row: braced(instance, _SETS[row]) for row in rows.tolist()}
    additions = [
        f"{instance.labels_of(repair & ~_SETS[best])[0]} in {scenario.lower()}"
        for scenario, repair in zip(instance.scenarios, repairs[best], strict=True)
    ]
    cells = (
        [
            tables.cell(name, "words"),
            *(
                tables.cell(f"{braced(instance, each)} {weight:g}")
                for each, weight in zip(repairs[row], weights[row], strict=True)
            ),
            tables.score_cell(number_text(sure[row]), row == best, "criterion"),
        ]
        for row, name in names.items()
    )
    head = [
        '<th class="words">First plan</th>',
        *tables.scenario_headings(instance),
        '<th class="criterion">Sure of</th>',
    ]
    return Exercise(
        criterion=Criterion(),
        question=f"If nothing could change, {plans.names[robust]} would be best, at {plans.values()[robust]:g}. Which "
        "first plan guarantees the most when you may open or close *one* stall afterwards?",
        options=[
            Option(name, solution_marks(_SETS[row]), f"{name} is sure of only {sure[row]:g}.")
            for row, name in names.items()
        ],
        right=list(names).index(best),
        explanation=f"Open {names[best]} now, and add {' or '.join(additions)}. That is sure of **{sure[best]:g}**. "
        "A full street gains nothing from one change, since a swap takes two.",
        notes=weight_notes(instance),
        notes_key=weights_key(instance, "profit"),
        worked=tables.framed(head, cells, "Each first plan after its best change. ★ marks the best guarantee."),
    )


def _link_to_page(_: Instance) -> None:
    st.page_link(shell.script_of("safety"), label="See what more changes are worth", icon=":material/arrow_forward:")


LESSON = Lesson(
    key="adapting",
    name="Adapting",
    title="Leave room to adapt",
    story="You book stalls today, never two neighbours. Tomorrow you will see the weather, and may then make one "
    "change. Planning for that is **recoverable robustness**.",
    takeaway="When a plan can be revised, the best first step may be to decide less. It need not be maximal.",
    draw=_draw,
    pose=_pose,
    play=_link_to_page,
)
