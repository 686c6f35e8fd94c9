"""The pass from the leaves up, one vertex a step."""

import streamlit as st

from rmwis.model import Instance
from rmwis.model.arrays import Floats
from rmwis.solvers.trees.population import FEWEST_MEMBERS, MOST_MEMBERS, THESIS_MEMBERS
from rmwis.solvers.trees.walkthrough import walk_one_scenario
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.ui.trees import populations
from rmwis.ui.trees.subject import height_for, small_tree, tree_view, two_sides
from rmwis.views.html import tree_step
from rmwis.views.marks import solution_marks
from rmwis.views.text import markdown_text, number_text

_ALGORITHMS = {"pass": "One scenario", "population": "Populations"}


def walkthrough() -> None:
    tree, fields = small_tree(), Fields("tree steps", {"algorithm": "pass", "seed": 1, "size": THESIS_MEMBERS})
    if fields.values.get("tree") != (shape := (tree.graph.size, tree.graph.edges.tobytes(), fields["algorithm"])):
        fields.set(tree=shape, step=1)
    scenario = _controls(tree, fields)
    if fields["algorithm"] == "pass":
        _one_scenario(tree, tree.weights[tree.scenarios.index(scenario)], fields["step"])
    else:
        criterion = state.workspace().choice.criterion_for(tree)
        populations.show_step(tree, criterion, fields["seed"], fields["size"], fields["step"])


def _controls(tree: Instance, fields: Fields) -> str:
    """Returns the scenario for the plain pass."""
    step, last, scenario = fields["step"], tree.graph.size + 1, tree.scenarios[0]

    def mover(label: str, icon: str, target: int) -> None:
        st.button(
            label,
            icon=f":material/{icon}:",
            type="primary" if label == "Next" else "secondary",
            disabled=target == step or not 1 <= target <= last,
            on_click=lambda: fields.set(step=target),
        )

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        fields.switch("Algorithm", "algorithm", _ALGORITHMS, label_visibility="collapsed")
        if fields["algorithm"] == "pass":
            # With no key, the menu starts afresh when another tree brings other scenarios.
            scenario = st.selectbox("Scenario", tree.scenarios, label_visibility="collapsed", width=130)
        else:
            sizes = {size: f"Up to {size} sets" for size in range(FEWEST_MEMBERS, MOST_MEMBERS + 1)}
            fields.menu("Population size", "size", sizes, label_visibility="collapsed", width=140)
            st.button("Spin again", icon=":material/casino:", on_click=lambda: fields.set(seed=fields["seed"] + 1))
        st.space("stretch")
        st.markdown(f"Step {step} of {last}", width="content")
        with st.container(horizontal=True, gap="xsmall", width="content"):
            mover("First", "first_page", 1)
            mover("Back", "chevron_left", step - 1)
            mover("Next", "chevron_right", step + 1)
            mover("Answer", "last_page", last)
    return scenario


def _one_scenario(tree: Instance, weights: Floats, step: int) -> None:
    walk = walk_one_scenario(tree.graph, weights)
    notes, height = tree_step.pass_notes(walk, weights, step), max(335, height_for(tree, 2))
    if step > len(walk.visits):
        st.markdown(
            f"**The heaviest set weighs {number_text(weights[walk.answer].sum())}.** "
            f"{markdown_text(tree_step.root_text(tree, walk, weights))} Each vertex was visited once, so the time is "
            "linear. With several scenarios a subtree may have no single best set, and the problem is NP-hard. "
            "Choose Populations to see a heuristic that keeps several."
        )
        tree_view(tree, "tree-answer", solution_marks(walk.answer), notes, height + 40)
    else:
        st.markdown(
            "**The idea.** Work from the leaves up, and at each vertex keep two independent sets of its subtree: the "
            "heaviest with that vertex, and the heaviest without it. Both are put together from its children's sets, "
            "so one pass solves the whole tree."
        )
        visit = walk.visits[step - 1]
        for has_vertex, sets in two_sides(
            tree, visit, lambda rows: f"best set weighs {number_text(rows[0] @ weights)}"
        ):
            marks = tree_step.visit_marks(sets[0], visit)
            tree_view(tree, f"tree-{has_vertex}", marks, notes, height)
            st.html(tree_step.sum_text(tree, walk, visit, weights, has_vertex))
    st.caption("Under a vertex: its weight and, once it is done, its subtree's best weight with it | without it.")
