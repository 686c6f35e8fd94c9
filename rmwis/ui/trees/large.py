"""Large trees: the methods' value, gap and time."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from rmwis import generators
from rmwis.experiments.trees import AVERAGE, BEST_OF_RUNS, RUNS, Entry, contest, errors, published_error
from rmwis.model import Criterion, Instance
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.solvers.trees.population import FEWEST_MEMBERS, MOST_MEMBERS, THESIS_MEMBERS
from rmwis.ui import jobs
from rmwis.ui.controls import charts, intervals, messages, page_parts
from rmwis.ui.controls.fields import Fields
from rmwis.ui.session import state
from rmwis.views.figures import tree_methods
from rmwis.views.text import percent_text

TABS_KEY, TAB = "trees-view", "Large trees"

_SLOT = "tree contest"
_DEFAULTS = {
    "source": "random",
    "vertices": 30_000,
    "children": 10,
    "scenarios": 10,
    "seed": 0,
    "population": THESIS_MEMBERS,
    "seconds": 2,
    "highs": False,
}
_MOST_SCENARIOS = 50


def comparison() -> None:
    fields, own = Fields("large tree", _DEFAULTS, lasting=True), state.instance()
    has_own = own.graph.size > 0 and own.graph.is_forest
    if not has_own:
        fields.set(source="random")
    _controls(fields, has_own)
    if fields["source"] == "random":
        recipe = tuple(fields[name] for name in ("vertices", "children", "scenarios", "seed"))
        criterion = state.workspace().choice.blend_for(fields["scenarios"])
        _contest(partial(_random_tree, *recipe), recipe, criterion, fields)
    elif own.has_intervals:
        intervals.offer_scenarios("The population algorithm")
    else:
        _contest(lambda: own, own.fingerprint, state.criterion(), fields)


def open_on_own_tree() -> None:
    """Switches the page to the visitor's own tree. It is meant as a callback."""
    st.session_state[TABS_KEY] = TAB
    Fields("large tree", _DEFAULTS).set(source="own")


def _controls(fields: Fields, has_own: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if has_own:
            fields.switch("Tree", "source", {"random": "Random", "own": "Mine"})
        if fields["source"] == "random":
            fields.number("Vertices", "vertices", 2, UPLOAD_LIMITS.vertices, step=10_000, width=160)
            fields.number("Most children", "children", 1, 1_000, width=130)
            fields.number("Scenarios", "scenarios", 1, _MOST_SCENARIOS, width=130)
            fields.number("Seed", "seed", 0, 10**6, width=130)
        fields.number("Population size", "population", FEWEST_MEMBERS, MOST_MEMBERS, width=130)
        fields.number("Seconds for each", "seconds", 1, 30, width=130)
        with st.container(height=38, width="content", border=False, vertical_alignment="center"):
            fields.toggle("HiGHS too", "highs", help="On a large tree it needs far longer than the others.")


def _random_tree(vertices: int, children: int, scenarios: int, seed: int) -> Instance:
    weights = generators.RandomWeights(scenarios, highest=generators.THESIS_TREE_WEIGHTS.highest)
    return generators.random_tree(vertices, children, weights, seed, UPLOAD_LIMITS)


def _contest(make_tree: Callable[[], Instance], subject: object, criterion: Criterion, fields: Fields) -> None:
    methods, seconds = [each for each in tree_methods.METHODS if each != "milp" or fields["highs"]], fields["seconds"]
    population = fields["population"]

    def work(job: jobs.Job[list[Entry]]) -> list[Entry]:
        entries = job.progress = []
        entries.extend(contest(make_tree(), criterion, methods, seconds, job.budget, population))
        return entries

    job = jobs.ensure(_SLOT, work, tag=(subject, criterion, methods, seconds, population), is_long=seconds > 5)
    if not jobs.watch(job, "Running each method", lambda: _results(list(job.progress or ()), criterion)) or job.error:
        return
    entries = job.result or []
    st.markdown("Stopped." if job.stopped else _verdict(entries, criterion, fields))
    _results(entries, criterion)
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.caption(
            "Errors count from the best bound that any method proved. Random trees have weights from 1 to 1,000.",
            width="stretch",
        )
        st.button("Run again", icon=":material/replay:", on_click=jobs.cancel, args=(_SLOT,))
        if fields["source"] == "random" and st.button("Open in Explore", icon=":material/hub:"):
            with messages.shown_here():
                page_parts.open_in("explore", make_tree())


def _results(entries: list[Entry], criterion: Criterion) -> None:
    if entries:
        st.html(tree_methods.contest_table(entries, criterion))
        left, right = st.container(key="two-halves").columns(2)
        with left:
            charts.show(tree_methods.error_figure(entries, criterion), "tree errors")
        with right:
            charts.show(tree_methods.time_figure(entries), "tree times")


def _verdict(entries: list[Entry], criterion: Criterion, fields: Fields) -> str:
    error_of = dict(zip((entry.method for entry in entries), errors(entries, criterion), strict=True))
    population, lagrangian = error_of["population"], error_of["lagrangian"]
    if population is None or lagrangian is None:
        return "No method proved a bound above 0, so the errors cannot be given as shares of the optimum."
    near = [
        f"is within {percent_text(error)} of the optimum" if error else "is optimal"
        for error in (population, lagrangian)
    ]
    text = f"**The population algorithm's answer {near[0]}, and the Lagrangian method's {near[1]}.**"
    if population and population == error_of[AVERAGE]:
        text += " No member of the population beat the optimum for the average scenario."
    return text + _beside_the_thesis(error_of[BEST_OF_RUNS], criterion, fields)


def _beside_the_thesis(best_run: float | None, criterion: Criterion, fields: Fields) -> str:
    published = partial(published_error, fields["vertices"], fields["children"], criterion.kind)
    one, best = published(), published(best_of_runs=True)
    settings = fields["source"], fields["scenarios"], fields["population"], criterion.problem, criterion.is_blended
    if not (one and best) or best_run is None or settings != ("random", 10, THESIS_MEMBERS, "is", False):
        return ""
    return (
        f" On its own trees of this kind, the thesis reports a mean error of {percent_text(one)} for one run (Table "
        f"4.3) and {percent_text(best)} for the best of {RUNS} (Table 4.4). Our best of {RUNS} on this tree errs by at "
        f"most {percent_text(best_run)}."
    )
