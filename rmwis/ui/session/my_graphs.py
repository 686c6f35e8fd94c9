"""My graphs: the graphs that the visitor has edited or brought, each kept in the browser under a name of its own."""

import time
from contextlib import suppress
from dataclasses import asdict, astuple, dataclass, replace

from rmwis.formats import link
from rmwis.ui.session import browser_storage, state, stored_work
from rmwis.views.sentences import wording

_PREFIX = f"{browser_storage.SHARED}graph-"


@dataclass(frozen=True)
class Entry:
    name: str
    size: str
    text: str
    """The question, as a link's text."""
    changed: float
    """Seconds since 1970."""


def entries() -> dict[str, Entry]:
    """All entries by key, the latest first. A damaged one is left out."""
    found = {}
    for key, fields in browser_storage.remembered_under(_PREFIX).items():
        with suppress(TypeError):
            if list(map(type, astuple(entry := Entry(**fields)))) == [str, str, str, float]:
                found[key] = entry
    return dict(sorted(found.items(), key=lambda item: -item[1].changed))


def store() -> None:
    """Brings the entries of the graphs in the undo history up to date, where this tab has changed them."""
    history, written = state.workspace().history, state.kept("entries written", dict[str, str])
    latest = {step.document.entry: step for step in (*history.past, history.present) if step.document.entry}
    for key, step in latest.items():
        if (key not in written or step is history.present) and (text := stored_work.packed(step)):
            stored = browser_storage.remembered(_PREFIX + key)
            if written.get(key, isinstance(stored, dict) and text) != text:
                _write(key, Entry(wording.name_of(step.instance), wording.size_text(step.instance), text, time.time()))
            written[key] = text


def open_entry(key: str) -> None:
    state.load(link.decode(entries()[key].text, stored_work.MOST_CHARACTERS).question, entry=key)


def rename(key: str, name: str) -> None:
    if key == state.document().entry:
        state.edit(replace(state.instance(), name=name))
    elif entry := entries().get(key):
        question = link.decode(entry.text, stored_work.MOST_CHARACTERS).question
        renamed = question.but(instance=replace(question.instance, name=name))
        text = link.encode(renamed, stored_work.MOST_CHARACTERS)
        _write(key, replace(entry, name=wording.name_of(renamed.instance), text=text))


def delete(key: str) -> None:
    """Forgets an entry. Its graph stays in the undo history, and gets a new entry if it is edited again."""
    browser_storage.remember(_PREFIX + key, None)
    history = state.workspace().history
    for step in (*history.past, history.present, *history.future):
        if step.document.entry == key:
            step.document.entry = ""


def _write(key: str, entry: Entry) -> None:
    browser_storage.remember(_PREFIX + key, asdict(entry))
