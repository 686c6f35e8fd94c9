"""Keeps the visitor's work in their browser, so that it outlives a reload, a lost connection and the server."""

import json
import time
import uuid
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from rmwis.ui.components import Component, message_from
from rmwis.ui.session import state, stored_work

SHARED = "shared-"
"""Begins the name of a value that all of a visitor's tabs share. Each tab has its own copy of any other."""
_MOST_CHARACTERS_A_VALUE = 1_000_000  # a browser keeps about five million for a site
_SECONDS_TO_ARRIVE = 5  # the browser may skip a run that the next one overtakes, so a value is repeated this long

_STORAGE = Component("storage", "session/browser_storage.js")


@dataclass
class _Visit:
    name: str = field(default_factory=lambda: uuid.uuid4().hex)
    restored: bool = False
    is_own_tab: bool = True
    """The work came back after a reload, and not from another tab."""
    last_look: object = None
    """Tells one report of what other tabs have shared from the next."""
    values: dict[str, str] = field(default_factory=dict)
    """As JSON, by name."""
    on_their_way: dict[str, float | None] = field(default_factory=dict)
    """When each changed value was first sent."""


def remember(name: str, value: object) -> bool:
    """Keeps a JSON value in the browser, from the end of the page's next full run. None forgets it.

    A value that is too large is forgotten too, and gives False.
    """
    visit, text = _visit(), json.dumps(value, separators=(",", ":"))
    fits = len(text) <= _MOST_CHARACTERS_A_VALUE
    text = text if fits else "null"
    if text != visit.values.get(name, "null"):
        visit.values[name], visit.on_their_way[name] = text, None
    return fits


def remembered(name: str) -> Any:
    """What was last remembered under this name, or None. It comes from the browser, so check it like any input."""
    try:
        return json.loads(_visit().values.get(name, "null"))
    except (ValueError, RecursionError):
        return None


def remembered_under(prefix: str) -> dict[str, Any]:
    """All values whose names begin like this, by the rest of their names."""
    values = {name.removeprefix(prefix): remembered(name) for name in _visit().values if name.startswith(prefix)}
    return {name: value for name, value in values.items() if value is not None}


def is_own_tab() -> bool:
    return _visit().is_own_tab


def restore() -> bool:
    """Brings back the stored work at the start of a visit. False while the browser's answer is on its way."""
    visit, found = _visit(), message_from("storage")
    if st.context.locale is None:  # only a browser has a locale, and only a browser will answer
        return True
    if found.get("visit") != visit.name:
        found = {}
    if visit.restored:
        _catch_up(visit, found)
    elif "work" in found:
        visit.restored, visit.is_own_tab = True, bool(found.get("isOwn"))
        visit.values = {name: str(text) for name, text in found.get("values", {}).items()}
        stored_work.restore(state.workspace(), work := str(found["work"]), visit.is_own_tab)
        if stored_work.TOO_LARGE in work.splitlines():
            st.toast("Your last graph was too large to keep in the browser. Please load it again.", duration="infinite")
    else:
        _mount(visit, None)
    return visit.restored


def _catch_up(visit: _Visit, found: dict[str, Any]) -> None:
    """Takes over what other tabs have shared since, and warns once if the browser has refused to keep something."""
    if "shared" in found and found.get("look") != visit.last_look:
        own = {name: text for name, text in visit.values.items() if not name.startswith(SHARED)}
        sending = {name: visit.values[name] for name, sent in visit.on_their_way.items() if sent is None}
        visit.values = own | {name: str(text) for name, text in found["shared"].items()} | sending
        visit.on_their_way = {name: sent for name, sent in visit.on_their_way.items() if name in own | sending}
        visit.last_look = found.get("look")
    if found.get("isFull") and not st.session_state.get("told that storage is full"):
        st.session_state["told that storage is full"] = True
        st.toast(
            "The browser's storage is full or turned off, so your latest changes would not outlive a reload. "
            "Delete some of My graphs, or download this one with Share.",
            icon=":material/warning:",
            duration="infinite",
        )


def store() -> None:
    """Sends the work, and the values that have changed, to the browser."""
    _mount(_visit(), stored_work.text_of(state.workspace()))


def _visit() -> _Visit:
    return state.kept("visit", _Visit)


def _mount(visit: _Visit, work: str | None) -> None:
    now = time.monotonic()
    first_sent = {name: sent or now for name, sent in visit.on_their_way.items()}
    visit.on_their_way = {name: sent for name, sent in first_sent.items() if now - sent < _SECONDS_TO_ARRIVE}
    values = {name: visit.values[name] for name in visit.on_their_way}
    with st.container(key="unseen"):
        _STORAGE.mount("storage", {"visit": visit.name, "work": work, "values": values})
