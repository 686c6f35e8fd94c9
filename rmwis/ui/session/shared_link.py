"""Links that carry an instance, its criterion and its pins: making one, and opening the one in the address bar."""

from urllib.parse import urlencode, urlsplit

import streamlit as st

from rmwis.formats import link
from rmwis.resources import APP_ROOT
from rmwis.ui.controls import messages
from rmwis.ui.session import exercise, state

_INSTANCE, _EXERCISE = "instance", "exercise"


def address_here() -> str:
    """It opens the page that the visitor is on."""
    return _address(st.context.url, link.encode(state.instance(), state.criterion(), pins=state.pins()))


def exercise_address() -> str:
    """It opens Explore with the answer hidden. Pins stay behind, since they would hint at it."""
    return _address(_home(), link.encode(state.instance(), state.criterion()), is_exercise=True)


def hand_in_address() -> str:
    """An exercise with the visitor's own set. The score is not in it, but is worked out when it is opened."""
    instance = state.instance()
    attempt = link.Attempt(instance.labels_of(exercise.picked()), exercise.is_altered())
    return _address(_home(), link.encode(instance, state.criterion(), attempt=attempt), is_exercise=True)


def is_local() -> bool:
    return urlsplit(st.context.url or "").hostname in ("127.0.0.1", "localhost", "::1")


def open_if_given() -> None:
    """The link then leaves the address bar, or a reload would put it over the visitor's later edits."""
    if _INSTANCE not in st.query_params:
        return
    with messages.shown_here():
        content = link.decode(st.query_params[_INSTANCE])
        state.load(content.instance, content.criterion, content.pins)
        if content.attempt is not None:
            exercise.begin(content.instance.mask_of(content.attempt.vertices), content.attempt.is_altered)
        elif _EXERCISE in st.query_params:
            exercise.begin()
        else:
            exercise.end()
    st.query_params.clear()


def _home() -> str:
    """Explore's address. The app may be served under a path of its own."""
    address = (st.context.url or "").rstrip("/")
    parent, _, last = address.rpartition("/")
    is_page = bool(urlsplit(address).path) and (APP_ROOT / "pages" / f"{last}.py").exists()
    return f"{parent if is_page else address}/"


def _address(page: str | None, content: str, is_exercise: bool = False) -> str:
    query = {_INSTANCE: content} | ({_EXERCISE: "1"} if is_exercise else {})
    is_home = (page or "").rstrip("/") == _home().rstrip("/")
    return f"{_home() if is_home else page}?{urlencode(query)}"
