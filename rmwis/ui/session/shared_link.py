"""Links that carry a question: making one, and opening the one in the address bar."""

import json
from contextlib import suppress
from urllib.parse import urlencode, urlsplit

import streamlit as st

from rmwis.formats import link
from rmwis.resources import APP_ROOT
from rmwis.ui.controls import fields, messages
from rmwis.ui.session import exercise, state

_INSTANCE, _EXERCISE, _CONTROLS = link.IN_ADDRESS, "exercise", "controls"


def address_here() -> str:
    """The link to the page that the visitor is on, with its controls as they are."""
    controls = {_CONTROLS: json.dumps(values, separators=(",", ":"))} if (values := fields.on_this_page()) else {}
    is_home = (st.context.url or "").rstrip("/") == home().rstrip("/")
    query = urlencode({_INSTANCE: link.encode(state.question())} | controls)
    return f"{home() if is_home else st.context.url}?{query}"


def exercise_address() -> str:
    """The link that opens Explore with the answer hidden. Pins stay behind, since they would hint at it."""
    return link.exercise_address(home(), link.Content(state.question().unpinned))


def hand_in_address() -> str:
    """The link to an exercise with the visitor's own set. The score is worked out when it is opened."""
    return link.exercise_address(home(), exercise.handed_in())


def is_local() -> bool:
    return urlsplit(st.context.url or "").hostname in ("127.0.0.1", "localhost", "::1")


def open_if_given() -> None:
    """Opens the link in the address bar, and takes it out of there, or a reload would put it over later edits."""
    if _INSTANCE not in st.query_params:
        return
    with messages.shown_here():
        content = link.decode(st.query_params[_INSTANCE])
        state.load(content.question)
        if content.attempt is not None or _EXERCISE in st.query_params:
            exercise.begin(content)
        else:
            exercise.end()
        with suppress(ValueError, RecursionError):
            fields.preset(json.loads(st.query_params.get(_CONTROLS, "{}")))
    st.query_params.clear()


def home() -> str:
    """Explore's address. The app may be served under a path of its own."""
    address = (st.context.url or "").rstrip("/")
    parent, _, last = address.rpartition("/")
    is_page = bool(urlsplit(address).path) and (APP_ROOT / "pages" / f"{last}.py").exists()
    return f"{parent if is_page else address}/"
