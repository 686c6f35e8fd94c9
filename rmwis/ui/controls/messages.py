"""Messages about bad input, shown beside the place that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from rmwis.model import InputError, NoSolutionError, UndefinedCriterionError
from rmwis.views.text import markdown_text


def show(error: InputError) -> None:
    if isinstance(error, UndefinedCriterionError | NoSolutionError):  # an ordinary state, and nobody's mistake
        st.info(markdown_text(str(error)), icon=":material/info:")
    else:
        st.error(markdown_text(str(error)), icon=":material/error:")


@contextmanager
def shown_here() -> Iterator[None]:
    """An InputError ends the block, and its message takes the place of the rest."""
    try:
        yield
    except InputError as error:
        show(error)


@contextmanager
def held_for(place: str) -> Iterator[None]:
    """Keeps an InputError's message for `show_held(place)`. Callbacks need this: they run before the page is drawn."""
    try:
        yield
    except InputError as error:
        st.session_state[f"message for {place}"] = error.with_traceback(None)


def show_held(place: str) -> bool:
    error = st.session_state.pop(f"message for {place}", None)
    if error is not None:
        show(error)
    return error is not None


def is_held(place: str) -> bool:
    return f"message for {place}" in st.session_state
