"""A page's settings and their widgets. The values survive a change of page, and a button may set them."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from rmwis.ui.controls import widgets
from rmwis.ui.session import state


class Fields:
    def __init__(self, name: str, defaults: Mapping[str, Any]) -> None:
        self._name = name
        self.values: dict[str, Any] = state.kept(f"{name} fields", lambda: dict(defaults))

    def __getitem__(self, field: str) -> Any:
        return self.values[field]

    def set(self, **changes: Any) -> None:
        self.values.update(changes)

    def number(self, label: str, field: str, lowest: float, highest: float, **look: Any) -> None:
        st.number_input(label, lowest, highest, self[field], **look, **self._bound_to(field))

    def switch(self, label: str, field: str, names: Mapping[Any, str], **look: Any) -> None:
        look |= {"default": self[field], "required": True, "format_func": names.__getitem__}
        st.segmented_control(label, names, **look, **self._bound_to(field))

    def several(self, label: str, field: str, names: Mapping[Any, str], **look: Any) -> None:
        look |= {"default": self[field], "selection_mode": "multi", "format_func": names.__getitem__}
        st.segmented_control(label, names, **look, **self._bound_to(field))

    def menu(self, label: str, field: str, names: Mapping[Any, str], **look: Any) -> None:
        place = list(names).index(self[field])
        st.selectbox(label, names, place, names.__getitem__, filter_mode=None, **look, **self._bound_to(field))

    def toggle(self, label: str, field: str, **look: Any) -> None:
        st.toggle(label, self[field], **look, **self._bound_to(field))

    def _bound_to(self, field: str) -> dict[str, Any]:
        return widgets.bound(f"{self._name}-{field}", self[field], lambda new: self.set(**{field: new}))
