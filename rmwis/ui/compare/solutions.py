"""What a run found, beside the optimum, and the way to watch that run on the Evolution page."""

import streamlit as st

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.entrants import Cell, Entrant
from rmwis.experiments.results import Results
from rmwis.experiments.running.reference import set_from
from rmwis.model import Question
from rmwis.model.instances.layout import is_drawable
from rmwis.ui import shell
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.controls.evolution_settings import MOST_ITERATIONS, offered_operators, prepare_to_watch
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views import colours
from rmwis.views.html import panels
from rmwis.views.marks import PLAIN, Mark
from rmwis.views.text import value_text

_PLACES = {0.0: "Best run", 0.5: "Median run", 1.0: "Worst run"}


def solutions(fields: Fields, results: Results, cell: Cell, height: int) -> None:
    plan, number = results.plan, results.ranked_run(cell, fields["run"])
    run, row = results.runs[number], results.table.loc[number]
    name, settings = row["combination"], plan.settings_for(run.key.entrant)
    instance, reference = plan.instance(run.key.graph), results.references[run.key.graph]
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        fields.switch("Run", "run", _PLACES, label_visibility="collapsed")
        hint = "Opens its graph on the Evolution page."
        if _can_be_watched(run.key.entrant, settings) and st.button(
            "Watch this run", icon=":material/genetics:", help=hint
        ):
            state.load(Question(instance, plan.criterion))
            prepare_to_watch(settings, plan.run_seed(run.key.graph, run.key.repeat))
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


def _can_be_watched(entrant: Entrant, settings: EvolutionSettings) -> bool:
    """Whether Evolution can repeat this very run.

    Evolution must repeat the very run. It would make other estimates than those that all entrants share.
    """
    has_other_estimates = settings.start == "estimated" and dict(entrant.changes).keys() - {"start"}
    has_code = set(settings.operators) <= set(offered_operators().values())
    return has_code and settings.iterations <= MOST_ITERATIONS and not (entrant.baseline or has_other_estimates)
