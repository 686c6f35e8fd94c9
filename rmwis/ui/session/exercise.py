"""The visitor's own set in Try it yourself, and whether the answer is still hidden. Both outlive a reload.

An exercise is Try it yourself as a link has set it. It cannot be turned off before the first Check.
"""

import hashlib
from dataclasses import asdict, dataclass, field, fields

import numpy as np
import streamlit as st

from rmwis.model.arrays import Mask
from rmwis.ui.session import browser_storage, state

_NAME = "exercise"


@dataclass
class _Attempt:
    """Graphs and questions stand here as digests. A question is the graph, its weights and the criterion."""

    picked: list[int] = field(default_factory=list)
    picked_on: str = ""
    checked_question: str = ""
    task_graph: str = ""
    task_question: str = ""
    is_locked: bool = False
    is_handed_in: bool = False
    """The set came with a link, and has not been touched since."""
    was_altered: bool = False
    """That link's author had changed the question."""


def is_hidden() -> bool:
    """No page and no download may give the answer away."""
    return state.workspace().trying and _attempt().checked_question != _question()


def is_set() -> bool:
    """A link has made the current graph an exercise."""
    return state.workspace().trying and _attempt().task_graph == _graph()


def is_locked() -> bool:
    return _attempt().is_locked and _attempt().task_graph == _graph()


def is_handed_in() -> bool:
    return is_set() and _attempt().is_handed_in and not _is_question_changed()


def is_altered() -> bool:
    """The weights or the criterion are not those that the teacher set."""
    return is_set() and (_attempt().was_altered or _is_question_changed())


def blocks_undo() -> bool:
    """A student who asks for it means their last click, and would lose sight of the whole exercise."""
    return state.workspace().history.undo_changes_the_question and is_set()


def set_trying(is_trying: bool) -> None:
    state.workspace().trying, _attempt().checked_question = is_trying, ""


def check() -> None:
    attempt = _attempt()
    attempt.checked_question, attempt.is_locked = _question(), attempt.is_locked and not is_locked()


def begin(handed_in: Mask | None = None, was_altered: bool = False) -> None:
    """Makes the current question an exercise. A student who opens their link again finds their set as they left it."""
    old, graph, question = _attempt(), _graph(), _question()
    new = _Attempt(picked_on=graph, task_graph=graph, task_question=question, is_locked=handed_in is None)
    if handed_in is not None:
        new.picked, new.checked_question = np.flatnonzero(handed_in).tolist(), question
        new.is_handed_in, new.was_altered = True, was_altered
    elif (old.task_question, old.picked_on, old.is_handed_in) == (question, graph, False):
        new.picked = old.picked
    state.workspace().trying, st.session_state[_NAME] = True, new


def end() -> None:
    state.workspace().trying, st.session_state[_NAME] = False, _Attempt()


def picked() -> Mask:
    attempt = _attempt()
    return np.isin(np.arange(state.instance().graph.size), attempt.picked if attempt.picked_on == _graph() else [])


def pick(members: Mask) -> None:
    if not np.array_equal(members, picked()):
        attempt = _attempt()
        attempt.picked, attempt.picked_on, attempt.is_handed_in = np.flatnonzero(members).tolist(), _graph(), False


def hold() -> None:
    """Before each page. Undo may have brought back an exercise that was left unchecked."""
    state.workspace().trying |= is_locked()


def store() -> None:
    browser_storage.remember(_NAME, asdict(_attempt()))


def _attempt() -> _Attempt:
    return state.kept(_NAME, _restored)


def _restored() -> _Attempt:
    stored, blank = browser_storage.remembered(_NAME), _Attempt()
    if not isinstance(stored, dict):
        return blank
    names = [each.name for each in fields(blank) if type(stored.get(each.name)) is type(getattr(blank, each.name))]
    attempt = _Attempt(**{name: stored[name] for name in names})
    attempt.picked = [number for number in attempt.picked if isinstance(number, int)]
    attempt.is_locked &= state.workspace().trying  # if not, it is another tab's exercise
    return attempt


def _is_question_changed() -> bool:
    return _attempt().task_question != _question()


def _graph() -> str:
    graph = state.instance().graph
    return _digest(str(graph.size).encode() + graph.edges.tobytes())


def _question() -> str:
    return _digest(f"{state.instance().fingerprint} {state.criterion()}".encode())


def _digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=8).hexdigest()
