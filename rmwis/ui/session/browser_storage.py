"""Keeps the visitor's work in their browser, so that it outlives a reload, a lost connection and the server."""

import json
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import Any

import streamlit as st

from rmwis.formats import link
from rmwis.model import Criterion, InputError
from rmwis.ui.components import Component, message_from
from rmwis.ui.session import state
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import History, Step

_MOST_STEPS = 10
_MOST_CHARACTERS = 400_000
_MOST_CHARACTERS_A_VALUE = 1_000_000  # a browser keeps about five million for a site
_SECONDS_TO_ARRIVE = 5  # the browser may skip a run that the next one overtakes, so a value is repeated this long
_TRYING, _TOO_LARGE = "trying", "too large"
"""Lines that may follow the steps."""
_NEW_QUESTION = "new question"
"""A line between two steps: the later one brought its own criterion. Only there does a past step's criterion count."""

_STORAGE = Component("storage", "session/browser_storage.js")


@dataclass
class _Visit:
    name: str = field(default_factory=lambda: uuid.uuid4().hex)
    restored: bool = False
    packed: dict[link.Content, str] = field(default_factory=dict)
    values: dict[str, str] = field(default_factory=dict)
    """As JSON, by name."""
    on_their_way: dict[str, float | None] = field(default_factory=dict)
    """When each changed value was first sent."""


def remember(name: str, value: object) -> bool:
    """Keeps a JSON value in the browser, from the end of the page's next full run. None forgets it.

    A value that is too large is forgotten too, and gives False.
    """
    visit, text = state.kept("visit", _Visit), json.dumps(value, separators=(",", ":"))
    fits = len(text) <= _MOST_CHARACTERS_A_VALUE
    text = text if fits else "null"
    if text != visit.values.get(name, "null"):
        visit.values[name], visit.on_their_way[name] = text, None
    return fits


def remembered(name: str) -> Any:
    """What was last remembered under this name, or None. It comes from the browser, so check it like any input."""
    try:
        return json.loads(state.kept("visit", _Visit).values.get(name, "null"))
    except (ValueError, RecursionError):
        return None


def restore() -> bool:
    """Brings back the stored work at the start of a visit. False while the browser's answer is on its way."""
    visit = state.kept("visit", _Visit)
    if visit.restored or st.context.locale is None:  # only a browser has a locale, and only a browser will answer
        return True
    found = message_from("storage")
    if found.get("visit") == visit.name:
        _unpack(str(found.get("work")))
        visit.values = {name: str(text) for name, text in found.get("values", {}).items()}
        visit.restored = True
    else:
        _mount(visit, None)
    return visit.restored


def store() -> None:
    """The present and the last few steps of undo, one link's text a line. An instance too large for that is skipped."""
    visit, history = state.kept("visit", _Visit), state.workspace().history
    steps = [*history.past[-_MOST_STEPS:], history.present]
    ends = [step.question is not later.question for step, later in pairwise(steps)]
    wanted = [_content(step, has_criterion) for step, has_criterion in zip(steps, [*ends, True], strict=True)]
    visit.packed = {step: visit.packed[step] if step in visit.packed else _packed(step) for step in wanted}
    lines: list[str] = []
    for content, ends_a_question in zip(wanted, [*ends, False], strict=True):
        lines += [line for line in (visit.packed[content], _NEW_QUESTION * ends_a_question) if line]
    while sum(map(len, lines)) > _MOST_CHARACTERS:
        del lines[0]
    lines += [_TRYING] * state.workspace().trying + [_TOO_LARGE] * (not visit.packed[wanted[-1]])
    _mount(visit, "\n".join(lines))


def _content(step: Step, has_criterion: bool) -> link.Content:
    """Most steps go without, or each change of the criterion would pack them all again."""
    criterion = step.question.choice.criterion_for(step.instance) if has_criterion else Criterion()
    return link.Content(step.instance, criterion, step.pins)


def _packed(content: link.Content) -> str:
    try:
        return link.encode(longest=_MOST_CHARACTERS, **vars(content))
    except InputError:
        return ""


def _unpack(work: str) -> None:
    lines = work.splitlines()[-2 * _MOST_STEPS - 3 :]
    if _TOO_LARGE in lines:
        st.toast("Your last graph was too large to keep in the browser. Please load it again.", duration="infinite")
    parts = (list(_decoded(part)) for _, part in groupby(lines, lambda line: line == _NEW_QUESTION))
    if not (questions := list(filter(None, parts))):
        return
    workspace, first = state.workspace(), questions[0][0]
    workspace.history = History(first.instance, first.pins, Choice.of(questions[0][-1].criterion))
    workspace.trying = _TRYING in lines
    for steps in questions:
        for step in steps:
            choice = Choice.of(steps[-1].criterion) if step is steps[0] else None
            is_another = step.instance.name != state.instance().name
            workspace.history.record(step.instance, new_drawing=is_another, pins=step.pins, choice=choice)


def _decoded(lines: Iterable[str]) -> Iterator[link.Content]:
    for line in lines:
        with suppress(InputError):
            yield link.decode(line, _MOST_CHARACTERS)


def _mount(visit: _Visit, work: str | None) -> None:
    now = time.monotonic()
    first_sent = {name: sent or now for name, sent in visit.on_their_way.items()}
    visit.on_their_way = {name: sent for name, sent in first_sent.items() if now - sent < _SECONDS_TO_ARRIVE}
    values = {name: visit.values[name] for name in visit.on_their_way}
    with st.container(key="unseen"):
        _STORAGE.mount("storage", {"visit": visit.name, "work": work, "values": values})
