"""A page's settings and their widgets. The values survive a change of page, and a button may set them."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from rmwis.ui.controls import widgets
from rmwis.ui.session import browser_storage, state

_ON_THIS_PAGE, _PRESETS = "fields on this page", "fields from a link"


class Fields:
    """Named values with defaults. Those that are `lasting` outlive a reload, and a link to their page carries them.

    Such values come from outside. They have their defaults' types, and each widget puts its own into range.
    """

    def __init__(self, name: str, defaults: Mapping[str, Any], lasting: bool = False) -> None:
        self._name, self._defaults, self.is_lasting = name, defaults, lasting
        is_new = f"{name} fields" not in st.session_state
        self.values: dict[str, Any] = state.kept(f"{name} fields", lambda: dict(defaults))
        self.from_link = from_link(name) if lasting else {}
        """What a link has set in this very run."""
        if lasting:
            self._take(browser_storage.remembered(f"{name} fields") if is_new else None)
            self._take(self.from_link)
            self.share_on_this_page()

    def __getitem__(self, field: str) -> Any:
        return self.values[field]

    def set(self, **changes: Any) -> None:
        self.values.update(changes)

    def share_on_this_page(self) -> None:
        state.kept(_ON_THIS_PAGE, dict[str, Fields])[self._name] = self

    def number(self, label: str, field: str, lowest: float, highest: float, **look: Any) -> None:
        self.values[field] = type(self[field])(max(lowest, min(highest, self[field])))
        st.number_input(label, lowest, highest, self[field], **look, **self._bound_to(field))

    def switch(self, label: str, field: str, names: Mapping[Any, str], **look: Any) -> None:
        look |= {"default": self.one_of(field, names), "required": True, "format_func": names.__getitem__}
        st.segmented_control(label, names, **look, **self._bound_to(field))

    def several(self, label: str, field: str, names: Mapping[Any, str], **look: Any) -> None:
        self.values[field] = [option for option in self[field] if option in list(names)]
        look |= {"default": self[field], "selection_mode": "multi", "format_func": names.__getitem__}
        st.segmented_control(label, names, **look, **self._bound_to(field))

    def menu(self, label: str, field: str, names: Mapping[Any, str], **look: Any) -> None:
        place = list(names).index(self.one_of(field, names))
        st.selectbox(label, names, place, names.__getitem__, filter_mode=None, **look, **self._bound_to(field))

    def toggle(self, label: str, field: str, **look: Any) -> None:
        st.toggle(label, self[field], **look, **self._bound_to(field))

    def one_of(self, field: str, options: Mapping[Any, str]) -> Any:
        """The field's value, which goes back to its default, or to the first option, if it is none of these."""
        if self[field] not in options:
            self.values[field] = self._defaults[field] if self._defaults[field] in options else next(iter(options))
        return self[field]

    def _take(self, given: object) -> None:
        for field, value in given.items() if isinstance(given, dict) else ():
            if field in self._defaults and type(value) is type(self._defaults[field]):
                self.values[field] = value

    def _bound_to(self, field: str) -> dict[str, Any]:
        return widgets.bound(f"{self._name}-{field}", self[field], lambda new: self.set(**{field: new}))


def keep_page() -> None:
    """Has the browser keep the lasting fields of the page that has just run."""
    for name, fields in state.kept(_ON_THIS_PAGE, dict[str, Fields]).items():
        if fields.is_lasting:
            browser_storage.remember(f"{name} fields", fields.values)


def begin_page() -> None:
    state.kept(_ON_THIS_PAGE, dict).clear()


def on_this_page() -> dict[str, dict[str, Any]]:
    """The values on the present page that differ from their defaults, by the name of their fields, for a link."""
    changed = {
        name: {field: value for field, value in fields.values.items() if value != fields._defaults.get(field)}
        for name, fields in state.kept(_ON_THIS_PAGE, dict[str, Fields]).items()
    }
    return {name: values for name, values in changed.items() if values}


def preset(values: object) -> None:
    """Takes the values that a link has brought, for the fields that its page is about to make."""
    st.session_state[_PRESETS] = values if isinstance(values, dict) else {}


def from_link(name: str) -> dict[str, Any]:
    """What a link has brought for the fields of this name, once."""
    values = st.session_state.get(_PRESETS, {}).pop(name, None)
    return values if isinstance(values, dict) else {}
