"""Widgets that show a value which something else may change too: undo, a link, a sample or another page."""

import weakref
from collections.abc import Callable
from typing import Any

import streamlit as st

from rmwis.ui.session import state


def bound(name: str, value: object, accept: Callable[[Any], object], *, keep: bool = False) -> dict[str, Any]:
    """The `key` and `on_change` for a widget whose default is `value`. `accept` gets what the visitor changes it to.

    With `keep`, the widget goes on showing what the visitor put in, even if that is not `value`.
    """
    key = _key_showing(name, value, keep)
    held = st.session_state.get(key, value)

    def changed() -> None:
        nonlocal held
        # Until the new page arrives, the browser repeats a replaced widget's value, and Streamlit calls that a change.
        if st.session_state[key] != held:
            held = st.session_state[key]
            accept(held)

    return {"key": key, "on_change": changed}


def weakly(act: Callable[..., object], subject: object) -> Callable[..., None]:
    """A callback that calls `act(subject, ...)` for as long as something else keeps `subject`.

    Streamlit keeps the callback of every widget that a visitor has seen, so one with changing keys must hold no result.
    """
    reference = weakref.ref(subject)

    def callback(*values: Any) -> None:
        if (alive := reference()) is not None:
            act(alive, *values)

    return callback


def _key_showing(name: str, value: object, keep: bool) -> str:
    """A new key replaces the widget. Writing to its state would not reach it in a closed popover or on a new page."""
    shown: dict[str, tuple[int, object]] = state.kept("widget editions", dict)
    edition, last_value = shown.get(name, (0, value))
    # A run that is cut short makes Streamlit forget the widget's state, while the browser still shows it.
    if not keep and st.session_state.get(f"{name}-{edition}", last_value) != value:
        edition += 1
    shown[name] = edition, value
    return f"{name}-{edition}"
