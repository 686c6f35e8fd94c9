"""The population algorithm, one vertex a step."""

from dataclasses import dataclass

import streamlit as st

from rmwis.analysis import ties
from rmwis.model import Budget, Criterion, Instance, Question, Solution
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import solve_within
from rmwis.solvers.optima import scenario_optima
from rmwis.solvers.trees.walkthrough import Walk, walk_populations
from rmwis.ui import jobs
from rmwis.ui.trees.subject import height_for, tree_view, two_sides
from rmwis.views.html import panels, tree_step
from rmwis.views.marks import solution_marks, weight_notes, weight_separator
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, shortened, value_text

_SLOT = "tree populations"


@dataclass(frozen=True, eq=False)
class _Bred:
    walk: Walk
    best_values: Floats
    optimum: Solution


def show_step(tree: Instance, criterion: Criterion, seed: int, size: int, step: int) -> None:
    tag = tree.fingerprint, criterion, seed, size
    job = jobs.ensure(_SLOT, lambda job: _breed(tree, criterion, seed, size), tag=tag, is_settled=lambda _: True)
    if not jobs.watch(job, "Loading the compiled algorithm") or job.error:
        return
    if job.result is None:
        st.button("Start again", on_click=jobs.cancel, args=(_SLOT,))
        return
    bred = job.result

    def values_of(sets: Mask) -> Floats:
        return criterion.value(tree, criterion.chosen(sets) @ tree.weights.T, bred.best_values)

    st.markdown(
        "**The idea.** With several scenarios, a subtree may have no single best set. "
        f"{markdown_text(tree_step.dilemma_text(tree, bred.walk))} Which one helps more depends on the rest of the "
        f"tree, so each vertex keeps a population of up to {size} sets with it, and another without it."
    )
    if step > len(bred.walk.visits):
        _answer(tree, criterion, bred, float(values_of(bred.walk.answer)))
        return
    visit, notes = bred.walk.visits[step - 1], weight_notes(tree)
    for has_vertex, members in two_sides(tree, visit, lambda rows: f"population of {len(rows)}"):
        values = values_of(members)
        best = members[values.argmax() if criterion.is_maximised else values.argmin()]
        marks = tree_step.visit_marks(best, visit)
        tree_view(tree, f"tree-{has_vertex}", marks, notes, max(290, height_for(tree, 1)))
        st.html(tree_step.origin_text(tree, bred.walk, visit, best))
        st.html(tree_step.population_table(tree, criterion, members, values, not visit.children))
    st.caption(
        "Every member takes one member from each child. One takes those that are best for the average scenario, one "
        "takes each child's best, and any others draw by roulette. Each is scored as if it were the whole "
        f"{'set' if criterion.problem == 'is' else 'complement of the cover'}, and ★ marks the best score. "
        + _notes_key(tree)
    )


def _notes_key(tree: Instance) -> str:
    names = weight_separator(tree).join(map(shortened, tree.scenarios))
    return f"Under a vertex, its weights: {markdown_text(names)}." if weight_notes(tree) else ""


def _breed(tree: Instance, criterion: Criterion, seed: int, size: int) -> _Bred:
    optima = scenario_optima(Question(tree), Budget())
    walk = walk_populations(criterion.loss_form(tree, optima.set_weights), seed, size)
    return _Bred(walk, optima.best_values(criterion.problem), solve_within(Question(tree, criterion), Budget(2)))


def _answer(tree: Instance, criterion: Criterion, bred: _Bred, value: float) -> None:
    best = "The optimum" if bred.optimum.optimal else "The best value found otherwise"
    if bred.optimum.optimal and ties(value, bred.optimum.value):
        tag, tone, verdict = "optimal", "good", "That is the optimum, though the algorithm cannot prove it."
    else:
        tag, tone, verdict = "a heuristic", "", f"{best} is {value_text(bred.optimum.value, criterion.kind)}."
    chosen = criterion.chosen(bred.walk.answer)
    drawing, words = st.container(key="two-halves").columns([3, 2])
    with drawing:
        marks = solution_marks(chosen, criterion.problem)
        tree_view(tree, "tree-answer", marks, weight_notes(tree), max(380, height_for(tree, 1)))
        st.caption(_notes_key(tree))
    words.html(
        panels.panel(
            panels.headline(criterion, value, tag, tone),
            panels.members_line(f"The {wording.NOUNS[criterion.problem]}", tree.labels_of(chosen)),
            panels.paragraph(f"The answer is the best member at the root. {verdict}"),
            panels.scenario_bars(tree, criterion, tree.weights_of(chosen), bred.best_values),
        )
    )
