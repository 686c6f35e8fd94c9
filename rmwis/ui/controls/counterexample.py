"""Find a counterexample: the button, and what it finds."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from rmwis.analysis.counterexample import Counterexample, find_counterexample, why_none_exists
from rmwis.model import Criterion, Instance, Question
from rmwis.model.instances.layout import is_drawable
from rmwis.ui import jobs
from rmwis.ui.controls.canvas import graph_view
from rmwis.ui.session import state
from rmwis.views.html import panels
from rmwis.views.marks import set_and_cover_marks, weight_notes
from rmwis.views.text import told_apart, value_text

_SLOT = "counterexample"
_SECONDS = 5


def _open(found: Instance) -> None:
    """Opens it as a graph of its own, so that the visitor's weights stay in My graphs."""
    state.load(Question(found, state.criterion()))


def finder(instance: Instance, criterion: Criterion, use: Callable[[Instance], None] = _open) -> None:
    """Draws the button that looks for a counterexample, and what it finds. `use` takes one that is accepted."""
    subject = instance.fingerprint, instance.vertices, instance.scenarios, replace(criterion, problem="is")
    asked: dict[str, int | object] = state.kept("counterexamples asked", dict)
    clicks = asked.get("clicks") if asked.get("subject") == subject else 0
    assert isinstance(clicks, int)
    st.button(
        "Find another counterexample"
        if clicks and not why_none_exists(instance, criterion)
        else "Find a counterexample",
        icon=":material/search:",
        key="find a counterexample",
        help="Search for small weights on this graph where the complement of the best set is not a best cover.",
        on_click=lambda: asked.update(subject=subject, clicks=clicks + 1),
    )
    if not clicks:
        return
    if reason := why_none_exists(instance, criterion):
        st.info(f"**None exists.** {reason}", icon=":material/verified:")
        return
    job = jobs.ensure(
        _SLOT,
        lambda job: find_counterexample(instance, criterion, job.budget, clicks),
        tag=(subject, clicks),
        seconds=_SECONDS,
        is_settled=lambda found: found is not None,
    )
    if not jobs.watch(job, "Trying small weights") or job.error:
        return
    if job.result is None:
        st.info("None turned up among the weights tried. That proves nothing: try again, or add an edge.")
    else:
        _show(job.result, criterion.kind, use)


def _show(found: Counterexample, kind: str, use: Callable[[Instance], None]) -> None:
    instance = found.instance
    own = value_text(found.set_value, kind)
    complement, best = told_apart(found.complement_value, found.cover_value, kind)
    words, drawing = st.container(border=True, key="counterexample").columns(2)
    words.markdown(
        f"**Found one.** The best set scores {own}. As a cover its complement scores **{complement}**, but the best "
        f"cover scores **{best}**. No other best set's complement does better."
    )
    members = (("Best set", found.best_set), ("Its complement", ~found.best_set), ("Best cover", found.best_cover))
    words.html(panels.panel(*(panels.members_line(title, instance.labels_of(each)) for title, each in members)))
    if not instance.weights.all():
        words.caption("A small part of the graph is enough: the other vertices weigh 0.")
    if words.button("Use these weights", icon=":material/edit:"):
        use(instance)
        st.rerun()
    if is_drawable(instance.graph):
        with drawing:
            marks = set_and_cover_marks(found.best_set, found.best_cover)
            graph_view(instance, "counterexample", marks=marks, notes=weight_notes(instance), height=330)
