"""What outlives a reload. The browser keeps the settings and a ticket; the server keeps the runs under that ticket.

Runs are megabytes and arrive by the hundred each second, so they stay where they are made.
"""

import secrets
import threading
from collections import OrderedDict
from typing import NamedTuple

import streamlit as st

from rmwis.experiments.plans.graphs import Family, size_of
from rmwis.experiments.results import Progress
from rmwis.model import Instance
from rmwis.ui.compare import experiment, settings, uploads
from rmwis.ui.controls.fields import Fields, from_link
from rmwis.ui.session import browser_storage, state

_NAME = "compare"
_MOST_BYTES = 200_000_000
"""For all visitors together: about a hundred comparisons of the default size. The least recently seen go first."""
_BYTES_A_RUN, _BYTES_AN_EDGE, _BYTES_A_VERTEX, _BYTES_A_WEIGHT = 3_500, 32, 100, 8


class _Kept(NamedTuple):
    progress: Progress | None
    is_on_current_graph: bool
    files: tuple[Instance, ...]
    size: int


_shelf: OrderedDict[str, _Kept] = OrderedDict()
_lock = threading.Lock()


def restored_fields() -> Fields:
    """The page's settings. At a visit's first call, this also brings back the runs and the uploaded graphs."""
    is_new = f"{_NAME} fields" not in st.session_state
    fields = Fields(_NAME, settings.default_values())
    if is_new and isinstance(stored := browser_storage.remembered(_NAME), dict):
        fields.set(**settings.allowed(stored.get("settings")))
        with _lock:
            kept = _shelf.get(ticket) if isinstance(ticket := stored.get("ticket"), str) else None
        if kept:
            if browser_storage.is_own_tab():  # another tab's runs are copied, and stay under their own ticket
                st.session_state["compare ticket"] = ticket
            uploads.set_files(kept.files)
        if kept and kept.progress:  # a copy, because the earlier visit may still be adding to it
            experiment.show(
                experiment.Experiment(kept.progress.continued_as(kept.progress.plan), kept.is_on_current_graph)
            )
        elif ticket and not kept:
            st.toast("Your settings are back, but the server no longer has your runs. Run makes the same ones again.")
    fields.set(**settings.allowed(from_link(_NAME)))
    fields.share_on_this_page()
    return fields


def store(fields: Fields) -> None:
    running, files, ticket = experiment.current(), uploads.files(), None
    if running or files:
        ticket = state.kept("compare ticket", lambda: secrets.token_urlsafe(16))
        progress = running.progress if running else None
        kept = _Kept(progress, bool(running and running.is_on_current_graph), files, _size(progress, files))
        with _lock:
            _shelf.pop(ticket, None)
            _shelf[ticket] = kept
            while len(_shelf) > 1 and sum(each.size for each in _shelf.values()) > _MOST_BYTES:
                _shelf.popitem(last=False)
    browser_storage.remember(_NAME, {"settings": fields.values, "ticket": ticket})


def _size(progress: Progress | None, files: tuple[Instance, ...]) -> int:
    """Roughly, in bytes, once all runs are made."""
    graphs, size = list(files), 0
    if progress:
        plan = progress.plan
        size = min(plan.run_count, experiment.most_runs(plan)) * (_BYTES_A_RUN + size_of(plan.source).vertices // 4)
        graphs += [] if isinstance(plan.source, Family) else map(plan.instance, range(plan.graph_count))
    for vertices, edges, scenarios in map(size_of, {id(graph): graph for graph in graphs}.values()):
        size += edges * _BYTES_AN_EDGE + vertices * (_BYTES_A_VERTEX + scenarios * _BYTES_A_WEIGHT)
    return size
