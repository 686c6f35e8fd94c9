"""What the evolutionary operators do. The children come from the compiled code that the algorithm runs."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import streamlit as st

from rmwis.evolution import CROSSOVERS, MUTATIONS, EvolutionSettings
from rmwis.model import Criterion, Instance, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.ui.controls import page_parts
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.lessons.plans import Plans, braced, ring
from rmwis.views import colours
from rmwis.views.html import tables
from rmwis.views.marks import PLAIN, Mark, solution_marks
from rmwis.views.sentences import operator_step

if TYPE_CHECKING:
    from rmwis.evolution.breeder import Step

_RING = ring(9, "Nine sites in a ring")
_FIRST, _SECOND = Mark("Parent 1", disc=colours.SET), Mark("Parent 2", ring=colours.GOOD)
_PARENT_MARKS = (PLAIN, _FIRST, _SECOND, replace(_FIRST, legend="Both", ring=colours.GOOD))
_PARENTS = "ACEG", "BDFI"
_SHOWN = ("avx", "rvx", "srm", "cm")


@lru_cache(maxsize=16)
def _steps(instance: Instance) -> dict[str, Step]:
    from rmwis.evolution.breeder import Breeder

    breeder = Breeder(Criterion().loss_form(instance), EvolutionSettings())
    return {operator: breeder.step(operator, *map(instance.mask_of, _PARENTS)) for operator in _SHOWN}


def _draw(random: np.random.Generator) -> Instance | None:
    """Random weights for the lesson.

    The totals are multiples of 3, so that the contributions are whole; they differ, so that the order is clear.
    """
    totals = 3 * (1 + random.permutation(_RING.graph.size))
    first = random.integers(1, totals)
    instance = replace(_RING, scenarios=("s1", "s2"), weights=np.array([first, totals - first]))
    step = _steps(instance)["avx"]
    return instance if all((step.raw & ~parent).any() for parent in step.parents) else None


def _pose(instance: Instance) -> Exercise:
    made = _steps(instance)
    step, contributions = made["avx"], _contributions(instance)
    first, second = step.parents
    plans = Plans(instance).chosen
    mixed = [
        plan for plan in plans[(plans <= first | second).all(axis=1)] if (plan & first).any() and (plan & second).any()
    ]
    names = sorted({braced(instance, each) for each in (step.raw, first, *mixed[:3], second)})
    orders = [", ".join(_in_order(instance, parent)) for parent in step.parents]
    (_, taken), (_, skipped) = operator_step.raw_lines(instance, "avx", step)
    rows = (
        [
            tables.cell(f"{operator.upper()}, a {'crossover' if operator in CROSSOVERS else 'mutation'}", "words"),
            tables.cell(braced(instance, each.raw), "words"),
            tables.cell("no" if len(instance.graph.conflicts(each.raw)) else "yes", "words"),
            tables.cell(braced(instance, each.recovered), "words"),
            tables.cell(f"{instance.weights_of(each.recovered).min():g}"),
        ]
        for operator, each in made.items()
    )
    head = [f'<th class="words">{each}</th>' for each in ("Operator", "Raw child", "Independent", "After recovery")]
    return Exercise(
        criterion=Criterion(),
        question=f"Parent 1 is {braced(instance, first)} and parent 2 is {braced(instance, second)}. Which child does "
        "AVX make?",
        options=[Option(name) for name in names],
        right=names.index(braced(instance, step.raw)),
        explanation=f"Parent 1 offers {orders[0]}, and parent 2 offers {orders[1]}. AVX takes **{taken}**, and skips "
        f"{skipped}. The table adds a crossover that tosses a coin for each vertex (RVX), and two mutations of parent "
        "1: a random swap (SRM) and a fresh start from the non-members (CM).",
        notes=[f"{each:g}" for each in contributions],
        notes_key="Under each vertex, its contribution: its total weight, divided by its degree plus 1.",
        marks=[_PARENT_MARKS[code] for code in (first + 2 * second).tolist()],
        worked=tables.framed([*head, "<th>Worst weight</th>"], rows),
        revealed_marks=solution_marks(step.raw),
    )


def _contributions(instance: Instance) -> Floats:
    return instance.weights.sum(axis=0) / (instance.graph.degrees + 1)


def _in_order(instance: Instance, parent: Mask) -> list[str]:
    return [instance.vertices[vertex] for vertex in np.argsort(-_contributions(instance)) if parent[vertex]]


def _to_evolution(instance: Instance) -> None:
    if st.button(f"See all {len(CROSSOVERS + MUTATIONS)} operators in Evolution", icon=":material/genetics:"):
        page_parts.open_in("evolution", Question(instance))


LESSON = Lesson(
    key="operators",
    name="Operators",
    title="What the operators do",
    story="The evolutionary algorithm breeds sets. Its crossover **AVX** lets two parents offer vertices in turn, "
    "parent 1 first, each its highest *contribution* first. If a vertex is already in the child or next to it, the "
    "same parent offers its next.",
    takeaway="Crossovers recombine, mutations bring in something new, and **recovery** makes each raw child a maximal "
    "independent set again.",
    draw=_draw,
    pose=_pose,
    play=_to_evolution,
    is_compiled=True,
)
