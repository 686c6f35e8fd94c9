"""Why trees become hard."""

import re

import numpy as np
import streamlit as st

from rmwis.generators import even_odd_tree, partition_tree
from rmwis.model import Budget, Criterion, InputError, Instance, Question
from rmwis.model.errors import quoted
from rmwis.solvers import solve_within
from rmwis.ui.controls import messages
from rmwis.ui.controls.fields import Fields
from rmwis.ui.lessons.lesson import Exercise, Lesson, Option
from rmwis.ui.session import state
from rmwis.views.figures.lessons import halves_panel
from rmwis.views.marks import solution_marks, weight_notes

MOST_NUMBERS, LARGEST = 14, 99_999

_SPLITS = {"any": "Any split", "pairs": "Even-odd"}


def _draw(random: np.random.Generator) -> Instance | None:
    numbers = random.choice(np.arange(3, 30), 6, replace=False).tolist()
    return partition_tree(numbers) if sum(numbers) % 2 == 0 else None


def numbers_in(text: str) -> list[int]:
    words = re.findall(r"[^\s,;]+", text)
    for word in words:
        if not re.fullmatch(r"[1-9][0-9]{0,4}", word):
            raise InputError(f"{quoted(word)} is not a whole number from 1 to {LARGEST:,}.")
    if not 2 <= len(words) <= MOST_NUMBERS:
        raise InputError(f"Type from 2 to {MOST_NUMBERS} numbers, with spaces or commas between them.")
    return list(map(int, words))


def _numbers_of(tree: Instance) -> list[int]:
    return [int(weight) for weight in tree.weights[0] if weight]


def _typed_numbers(drawn: Instance) -> Instance:
    """Draws the field for the numbers, and returns their tree. After a typing mistake the last good numbers stay."""
    trees: dict[tuple[str, str], Instance] = state.kept("partition trees", dict)
    fields = Fields("partition lesson", {"split": "any"})
    make_tree = even_odd_tree if fields["split"] == "pairs" else partition_tree
    first = ", ".join(map(str, _numbers_of(drawn)))
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        text = st.text_input("The numbers. Type your own!", first, 200, f"numbers {first}", persist_state="session")
        fields.switch("Kind of split", "split", _SPLITS, label_visibility="collapsed")
    with messages.shown_here():
        trees[first, fields["split"]] = make_tree(numbers_in(text))
    return trees.get((first, fields["split"]), make_tree(_numbers_of(drawn)))


def _pose(tree: Instance) -> Exercise:
    numbers, solution = np.array(_numbers_of(tree)), solve_within(Question(tree), Budget())
    members, half = tree.mask_of(solution.vertices), numbers.sum() / 2
    goes_left, can_split = members[tree.weights[0] > 0], solution.value == half
    if "root" in tree.vertices:
        rule, ways, unit, notes_key = "", 2 ** len(numbers), "number", ""
    else:
        pairs = ", ".join(f"({first}, {second})" for first, second in numbers.reshape(-1, 2))
        rule, ways, unit = f", if each group takes one number of every pair {pairs}", 2 ** (len(numbers) // 2), "pair"
        notes_key = (
            " In this second tree, L deals a pair's first number to the left and R deals it to the right. No vertex "
            "has more than three neighbours, and the problem is still hard."
        )
    if can_split:
        verdict = f"The best set weighs **{half:,.0f}** in both scenarios, and its vertices spell out the split."
    else:
        verdict = f"The best set guarantees only **{solution.value:,.0f}**, so no such split is even."
    return Exercise(
        criterion=Criterion(),
        question=f"The numbers sum to {numbers.sum():,}. Can they be split into two groups with equal sums{rule}?",
        options=[Option("Yes"), Option("No")],
        right=0 if can_split else 1,
        explanation=f"{verdict} Max-min reaches half the sum exactly when an even split exists. There are "
        f"{ways:,} ways to deal the numbers, and each further {unit} doubles that.",
        notes=weight_notes(tree),
        notes_key=f"Under each vertex, its weight: left half · right half.{notes_key}",
        worked=halves_panel(numbers[goes_left].tolist(), numbers[~goes_left].tolist()),
        revealed_marks=solution_marks(members),
    )


LESSON = Lesson(
    key="trees",
    name="Hard trees",
    title="Why trees become hard",
    story="With one scenario, a single pass solves any tree. Now take some numbers, and for each hang two vertices "
    "under a root. The upper one, L, carries the number in the first scenario, and the lower one, R, in the second. "
    "A set can hold only one of them, so it deals each number to the left or to the right.",
    takeaway="Splitting numbers evenly is NP-complete. So two scenarios already make the problem NP-hard on trees, "
    "and the same tree shows it for both regrets (Theorems 4.1 to 4.3 of the thesis).",
    draw=_draw,
    pose=_pose,
    adjust=_typed_numbers,
)
