"""The form for the instance's name and description."""

from dataclasses import replace

import streamlit as st

from rmwis.ui.controls import dialogs, messages
from rmwis.ui.session import state


def describe_form() -> None:
    instance = state.instance()
    with st.form("describe", border=False):
        name = st.text_input("Name", instance.name)
        description = st.text_area("Description, or the task of an exercise", instance.description, height=160)
        unit = st.text_input("What the weights measure (optional)", instance.unit, placeholder="passengers, €, …")
        st.caption("These are plain text, and travel with links, files and reports. Line breaks are kept.")
        if st.form_submit_button("Save", type="primary"):
            with messages.shown_here():
                state.edit(replace(instance, name=name.strip(), description=description.strip(), unit=unit.strip()))
                dialogs.close()
