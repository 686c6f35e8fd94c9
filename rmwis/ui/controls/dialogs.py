"""Dialogs that stay open until they are closed. Streamlit's own close at any rerun, such as the end of a job."""

from collections.abc import Callable, Mapping
from typing import Literal, NoReturn

import streamlit as st

_OPEN = "open dialog"


def ask_for(title: str) -> None:
    st.session_state[_OPEN] = title


def show_if_asked(forms: Mapping[str, Callable[[], object]], width: Literal["medium", "large"] = "medium") -> str:
    """Returns the title of the dialog that is open, if any."""
    title: str = st.session_state.get(_OPEN, "")
    if title in forms:
        st.dialog(title, width=width, on_dismiss=_forget)(forms[title])()
    return title


def close() -> NoReturn:
    _forget()
    st.rerun()


def _forget() -> None:
    st.session_state.pop(_OPEN, None)
