"""The pass from the leaves up, one vertex a step."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import streamlit as st

from rmwis.analysis import ties
from rmwis.model import Budget, Criterion, Instance, Solution
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import solve_within
from rmwis.solvers.optima import scenario_optima
from rmwis.solvers.trees.walkthrough import Visit, Walk, walk_one_scenario, walk_populations
from rmwis.ui import jobs
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.ui.trees.subject import height_for, small_tree
from rmwis.views.html import panels, tree_step
from rmwis.views.marks import solution_marks, weight_notes
from rmwis.views.sentences import wording
from rmwis.views.text import markdown_text, number_text, shortened, value_text

_ALGORITHMS = {"pass": "One scenario", "population": "Populations"}
_SLOT = "tree populations"


@dataclass(frozen=True, eq=False)
class _Bred:
    walk: Walk
    best_values: Floats
    optimum: Solution


def walkthrough() -> None:
    tree, fields = small_tree(), Fields("tree steps", {"algorithm": "pass", "seed": 1, "tree": None})
    if fields["tree"] != (shape := (tree.graph.size, tree.graph.edges.tobytes())):
        visits = walk_one_scenario(tree.graph, tree.weights[0]).visits
        # A leaf shows little, so it opens on the largest branching subtree below the root.
        meetings = [(len(visit.children) > 1, visit.without_vertex.sum()) for visit in visits[:-1] or visits]
        fields.set(tree=shape, step=1 + meetings.index(max(meetings)))
    scenario = _controls(tree, fields)
    if fields["algorithm"] == "pass":
        _one_scenario(tree, tree.weights[tree.scenarios.index(scenario)], fields["step"])
    else:
        _populations(tree, state.workspace().choice.criterion_for(tree), fields["seed"], fields["step"])


def _controls(tree: Instance, fields: Fields) -> str:
    """Returns the scenario for the plain pass."""
    step, last, scenario = fields["step"], tree.graph.size + 1, tree.scenarios[0]

    def mover(label: str, icon: str, target: int) -> None:
        is_idle = target == step or not 1 <= target <= last
        st.button(label, icon=f":material/{icon}:", disabled=is_idle, on_click=lambda: fields.set(step=target))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        fields.switch("Algorithm", "algorithm", _ALGORITHMS, label_visibility="collapsed")
        if fields["algorithm"] == "pass":
            # With no key, the menu starts afresh when another tree brings other scenarios.
            scenario = st.selectbox("Scenario", tree.scenarios, label_visibility="collapsed", width=130)
        else:
            st.button("Spin again", icon=":material/casino:", on_click=lambda: fields.set(seed=fields["seed"] + 1))
        st.space("stretch")
        st.markdown(f"Step {step} of {last}", width="content")
        mover("First", "first_page", 1)
        mover("Back", "chevron_left", step - 1)
        mover("Next", "chevron_right", step + 1)
        mover("Answer", "last_page", last)
    return scenario


def _one_scenario(tree: Instance, weights: Floats, step: int) -> None:
    walk = walk_one_scenario(tree.graph, weights)
    notes = tree_step.pass_notes(walk, weights, step)
    if step > len(walk.visits):
        st.markdown(
            f"**The heaviest set weighs {number_text(weights[walk.answer].sum())}.** "
            f"{markdown_text(tree_step.root_text(tree, walk, weights))} Each vertex was visited once, so the time is "
            "linear. With several scenarios there is no single best set of a subtree to keep: see Populations."
        )
        graph_view(
            tree, "tree-answer", marks=solution_marks(walk.answer), notes=notes, height=max(400, height_for(tree, 2))
        )
        return
    visit = walk.visits[step - 1]
    for has_vertex, members in _two_sides(
        tree, visit, lambda rows: f"best set weighs {number_text(rows[0] @ weights)}"
    ):
        marks = tree_step.visit_marks(members[0], visit)
        graph_view(
            tree, f"tree-{has_vertex}", marks=marks, notes=notes, height=max(335, height_for(tree, 2)), legend=False
        )
        st.html(tree_step.sum_text(tree, walk, visit, weights, has_vertex))
    st.caption(
        "A subtree is a vertex and all that hangs below it. Under a vertex: its weight and, once it is done, its "
        "subtree's best weight with it | without it."
    )


def _populations(tree: Instance, criterion: Criterion, seed: int, step: int) -> None:
    tag = tree.fingerprint, criterion, seed
    job = jobs.ensure(_SLOT, lambda job: _breed(tree, criterion, seed), tag=tag, is_settled=lambda _: True)
    if not jobs.watch(job, "Loading the compiled algorithm") or job.error:
        return
    if job.result is None:
        st.button("Start again", on_click=jobs.cancel, args=(_SLOT,))
        return
    bred = job.result

    def values_of(sets: Mask) -> Floats:
        return criterion.value(criterion.chosen(sets) @ tree.weights.T, bred.best_values)

    if step > len(bred.walk.visits):
        _population_answer(tree, criterion, bred, float(values_of(bred.walk.answer)))
        return
    visit = bred.walk.visits[step - 1]
    for has_vertex, members in _two_sides(tree, visit, lambda rows: f"population of {len(rows)}"):
        values = values_of(members)
        marks = tree_step.visit_marks(members[values.argmax() if criterion.is_maximised else values.argmin()], visit)
        graph_view(
            tree,
            f"tree-{has_vertex}",
            marks=marks,
            notes=weight_notes(tree),
            height=max(270, height_for(tree, 1)),
            legend=False,
        )
        st.html(tree_step.population_table(tree, criterion, members, values, not visit.children))
    st.caption(
        "A member takes one member from each child: with the vertex, only from those without the child. Two members "
        "are fixed, and the others draw by roulette, better members more often. Each is scored as if it were the "
        f"whole {'set' if criterion.problem == 'is' else 'complement of the cover'}, and the best (★) is drawn."
    )


def _two_sides(tree: Instance, visit: Visit, summary: Callable[[Mask], str]) -> Iterator[tuple[bool, Mask]]:
    """The loop's body draws into the column of the sets with the vertex, and then into the other."""
    label = markdown_text(shortened(tree.vertices[visit.vertex]))
    sides = ((True, "With", visit.with_vertex), (False, "Without", visit.without_vertex))
    for column, (has_vertex, word, members) in zip(st.container(key="two-halves").columns(2), sides, strict=True):
        with column, st.container(gap="xxsmall", key=f"{word.lower()}-vertex"):
            st.markdown(f"**{word} vertex {label}:** the subtree's {summary(members)}")
            yield has_vertex, members


def _breed(tree: Instance, criterion: Criterion, seed: int) -> _Bred:
    optima = scenario_optima(tree, Budget())
    walk = walk_populations(criterion.loss_form(tree, optima.set_weights), seed)
    return _Bred(walk, optima.best_values(criterion.problem), solve_within(tree, criterion, Budget(2)))


def _population_answer(tree: Instance, criterion: Criterion, bred: _Bred, value: float) -> None:
    best = "The optimum" if bred.optimum.optimal else "The best value found otherwise"
    if bred.optimum.optimal and ties(value, bred.optimum.value):
        tag, tone, verdict = "optimal", "good", "That is the optimum, though the algorithm cannot prove it."
    else:
        tag, tone, verdict = "a heuristic", "", f"{best} is {value_text(bred.optimum.value, criterion.kind)}."
    chosen = criterion.chosen(bred.walk.answer)
    drawing, words = st.container(key="two-halves").columns([3, 2])
    with drawing:
        graph_view(
            tree,
            "tree-answer",
            marks=solution_marks(chosen, criterion.problem),
            notes=weight_notes(tree),
            height=max(420, height_for(tree, 1)),
        )
    words.html(
        panels.panel(
            panels.headline(criterion, value, tag, tone),
            panels.members_line(f"The {wording.NOUNS[criterion.problem]}", tree.labels_of(chosen)),
            panels.paragraph(f"The answer is the best member at the root. {verdict}"),
            panels.scenario_bars(tree, criterion, tree.weights_of(chosen), bred.best_values),
        )
    )
