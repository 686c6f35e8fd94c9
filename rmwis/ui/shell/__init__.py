"""What surrounds every page: the navigation, the style, the glossary, and the visitor's stored work."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from rmwis.resources import APP_ROOT
from rmwis.solvers.warmup import warm_up_in_background
from rmwis.ui.components import Component, inbox
from rmwis.ui.controls import fields, links, messages, weights
from rmwis.ui.controls.canvas import editor
from rmwis.ui.session import browser_storage, my_graphs, shared_link
from rmwis.ui.shell import exercise_gate, first_visit
from rmwis.views.html import panels
from rmwis.views.sentences.glossary import TERMS

PAGES = {
    "explore": ("hub", "What is the robust set and cover of this graph?"),
    "criteria": ("balance", "Why that one, and would another criterion choose differently?"),
    "pareto": ("scatter_plot", "What are the trade-offs between scenarios?"),
    "safety": ("shield", "What does safety cost?"),
    "evolution": ("genetics", "How does the algorithm converge, and what does each operator do?"),
    "compare": ("leaderboard", "Which operator combination is best, and is the difference real?"),
    "trees": ("account_tree", "How do the tree algorithms work, and how close do they get?"),
    "lessons": ("school", "What should a student try, in what order?"),
}
"""The script's name in pages/, its icon, and the question that it answers. The first is the home page."""

_STYLE = "".join(Path(__file__).with_name(name).read_text(encoding="utf-8") for name in ("shell.css", "phone.css"))
_ICON = Path(__file__).with_name("icon.svg")
_LOGO = Path(__file__).with_name("logo.svg").read_text(encoding="utf-8")
_SCRIPTS = Component("shell", "components/outbox.js", "shell/glossary.js", "shell/shell.js")
_KEY = "shell"
_inside_shell = ContextVar("inside_shell", default=False)


def run() -> None:
    pages = [
        st.Page(script_of(name), title=name.title(), icon=f":material/{icon}:", help=question)
        for name, (icon, question) in PAGES.items()
        if script_of(name).exists()
    ]
    # Without an icon of ours in place, the navigation fetches one from the internet.
    st.set_page_config(page_icon=_ICON, layout="wide")
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · rmwis")
    st.logo(_LOGO)
    st.html(f"<style>{_STYLE}{panels.STYLE}</style>")
    notices, body = st.empty(), st.container()
    if not browser_storage.restore():
        return
    inbox.take_edits((editor.MESSAGE_KEY, weights.KEY, _KEY), {**editor.CHANGES, **weights.CHANGES})
    fields.begin_page()
    if st.query_params:
        with notices:
            shared_link.open_if_given()
    entered = _inside_shell.set(True)
    try:
        with body, messages.shown_here():
            exercise_gate.run(page, home=pages[0])
            links.share_dialog()
    finally:
        _inside_shell.reset(entered)
    fields.keep_page()
    my_graphs.store()
    browser_storage.store()
    if page.title == pages[0].title:
        first_visit.point_to(script_of("lessons"))
    with st.container(key="unseen-scripts"):
        _SCRIPTS.mount(_KEY, {"terms": [term._asdict() for term in TERMS], "receipt": inbox.receipt()})
    warm_up_in_background()


def enter() -> None:
    """Puts the shell round a page. Each calls this first: as the server's first request, a page runs without the entry.

    A page should end by returning, not with st.stop(), so that the visitor's work is stored after it.
    """
    if not _inside_shell.get():
        run()
        st.stop()


def script_of(name: str) -> Path:
    """The path of a page's script, for st.switch_page and st.page_link."""
    return APP_ROOT / "pages" / f"{name}.py"
