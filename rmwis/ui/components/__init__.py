"""Our own parts in the browser. Their scripts are plain files, joined into one module with no build step."""

import json
from pathlib import Path
from typing import Any

import streamlit as st

_FOLDER = Path(__file__).parents[1]
# Data travel as bytes: Streamlit searches anything else for data frames, and loads pandas to do so.
_ENTRY = """
export default ({ data, parentElement, setStateValue }) =>
  show(parentElement, JSON.parse(new TextDecoder().decode(data)), (message) => setStateValue("message", message));
"""


class Component:
    def __init__(self, name: str, *files: str) -> None:
        """Reads a component's HTML, CSS and scripts. `files` are their paths in `rmwis/ui`.

        A script defines `show(root, data, send)`. It is called whenever the data change, and may return a clean-up.
        """
        self._name = f"rmwis_{name}"
        self._sources = {
            kind: "\n".join((_FOLDER / file).read_text(encoding="utf-8") for file in files if file.endswith(kind))
            for kind in ("html", "css", "js")
        }
        self._sources["js"] += _ENTRY

    def mount(self, key: str, data: dict[str, Any]) -> None:
        # Registered at each use: the registry belongs to the server, which may be newer than this module.
        html, css, js = (source or None for source in self._sources.values())
        renderer = st.components.v2.component(self._name, html=html, css=css, js=js)
        renderer(key=key, data=json.dumps(data, separators=(",", ":")).encode(), on_message_change=lambda: None)


def message_from(key: str) -> dict[str, Any]:
    """What the component with this key last sent. It can be read before the component is mounted."""
    message = (st.session_state.get(key) or {}).get("message")
    return message if isinstance(message, dict) else {}


def css_length(length: int | str) -> str:
    return f"{length}px" if isinstance(length, int) else length
