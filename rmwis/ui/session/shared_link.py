"""Links that carry an instance, its criterion and its pins: making one, and opening the one in the address bar."""

from urllib.parse import urlencode, urlsplit

import streamlit as st

from rmwis.formats import link
from rmwis.model import Criterion, Instance
from rmwis.ui.controls import messages
from rmwis.ui.session import state

_INSTANCE, _EXERCISE = "instance", "exercise"


def address_of(instance: Instance, criterion: Criterion, *, as_exercise: bool = False) -> str:
    query = {_INSTANCE: link.encode(instance, criterion, pins=state.pins())} | ({_EXERCISE: "1"} if as_exercise else {})
    return f"{(st.context.url or '').rstrip('/')}/?{urlencode(query)}"


def is_local() -> bool:
    return urlsplit(st.context.url or "").hostname in ("127.0.0.1", "localhost", "::1")


def open_if_given() -> None:
    """The link then leaves the address bar, or a reload would put it over the visitor's later edits."""
    if _INSTANCE not in st.query_params:
        return
    with messages.shown_here():
        content = link.decode(st.query_params[_INSTANCE])
        state.load(content.instance, content.criterion, content.pins)
        state.workspace().trying = _EXERCISE in st.query_params
    st.query_params.clear()
