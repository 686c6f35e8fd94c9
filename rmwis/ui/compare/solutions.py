"""What a run found, beside the optimum, and the way to watch that run on the Evolution page."""

from dataclasses import asdict

import streamlit as st

from rmwis.experiments.plans.plan import combination_name
from rmwis.experiments.results import Results
from rmwis.experiments.running.reference import set_from
from rmwis.model.layout import is_drawable
from rmwis.ui import shell
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.evolution_settings import run_fields
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views import colours
from rmwis.views.figures.comparison import Combination
from rmwis.views.html import panels
from rmwis.views.marks import PLAIN, Mark
from rmwis.views.text import value_text

_PLACES = {0.0: "Best run", 0.5: "Median run", 1.0: "Worst run"}


def solutions(fields: Fields, results: Results, combination: Combination, height: int) -> None:
    plan, name = results.plan, combination_name(*combination)
    number = results.ranked_run(name, fields["run"])
    run, row = results.runs[number], results.table.loc[number]
    instance, reference = plan.instance(run.key.graph), results.references[run.key.graph]
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        fields.switch("Run", "run", _PLACES, label_visibility="collapsed")
        if st.button("Watch this run", icon=":material/genetics:", help="Opens its graph on the Evolution page."):
            state.load(instance, plan.criterion)
            run_fields().set(**asdict(plan.settings_for(run.key)), seed=plan.run_seed(run.key.graph, run.key.repeat))
            st.switch_page(shell.script_of("evolution"))
    own, best = (plan.criterion.chosen(set_from(text, instance.graph.size)) for text in (run.best, reference.best))
    rival = "Optimum" if reference.proved else "Exact solver's best"
    if is_drawable(instance.graph):
        disc = colours.problem_colour(plan.criterion.problem)
        marks = [
            PLAIN,
            Mark("Run only", disc=disc),
            Mark(f"{rival} only", ring=colours.GOOD),
            Mark("Both", disc=disc, ring=colours.GOOD),
        ]
        graph_view(instance, "solution", marks=[marks[code] for code in (own + 2 * best).tolist()], height=height - 90)
    values = row["value"], reference.form(instance, plan.criterion).value_of(reference.best_loss)
    own_value, best_value = (value_text(value, plan.criterion.kind) for value in values)
    st.html(
        panels.panel(
            panels.members_line(f"{name}, {own_value} (error {row['error_percent']:.2f}%)", instance.labels_of(own)),
            panels.members_line(f"{rival}, {best_value}", instance.labels_of(best)),
        )
    )
