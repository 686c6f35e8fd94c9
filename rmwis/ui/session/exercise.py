"""The visitor's own set in Try it yourself, and whether the answer is still hidden. Both outlive a reload.

An exercise is Try it yourself as a link has set it. It cannot be turned off before the first Check.
"""

import hashlib
from dataclasses import asdict, dataclass, field, fields

import numpy as np
import streamlit as st

from rmwis.formats import link
from rmwis.model.arrays import Mask
from rmwis.ui.session import browser_storage, state

_NAME = "exercise"
_SEEN = f"{browser_storage.SHARED}answer-seen-"
"""And the digest of an exercise's question, so that opening its link again does not wipe the fact."""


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
    task_document: str = ""
    saw_answer: bool = False
    """The answer has been shown since the exercise was opened, here or to the author of the handed-in link."""
    student: str = ""
    """Whose exercise of a homework this is."""
    name: str = ""
    """The name under which the set is handed in."""


def is_hidden() -> bool:
    """Whether the answer is hidden. No page and no download may then give it away."""
    return state.workspace().trying and _attempt().checked_question != _question()


def is_set() -> bool:
    """Whether the visitor is working on an exercise that a link has set."""
    return state.workspace().trying and _is_task_open()


def _is_task_open() -> bool:
    """Whether the open graph is the exercise's, or was made from it by edits."""
    return _attempt().task_graph == _graph() or _attempt().task_document == state.document().name


def is_locked() -> bool:
    return _attempt().is_locked and _attempt().task_graph == _graph()


def is_handed_in() -> bool:
    return is_set() and _attempt().is_handed_in and not _is_question_changed()


def is_altered() -> bool:
    """Whether the graph, the weights, the criterion or the limit are not those that the teacher set."""
    return is_set() and (_attempt().was_altered or _is_question_changed())


def blocks_undo() -> bool:
    """Whether Undo would leave the exercise. A student who asks for it means their last click."""
    return state.workspace().history.undo_leaves_the_document and is_set()


def set_trying(is_trying: bool) -> None:
    state.workspace().trying, _attempt().checked_question = is_trying, ""


def check() -> None:
    attempt = _attempt()
    attempt.checked_question, attempt.is_locked = _question(), attempt.is_locked and not is_locked()


def begin(content: link.Content) -> None:
    """Makes the current question an exercise. A student who opens their link again finds their set as they left it."""
    old, graph, question = _attempt(), _graph(), _question()
    new = _Attempt(picked_on=graph, task_graph=graph, task_question=question, is_locked=content.attempt is None)
    new.task_document, new.student = state.document().name, content.student
    new.name = "" if content.student.isdecimal() else content.student
    if handed_in := content.attempt:
        new.picked, new.checked_question = (
            np.flatnonzero(state.instance().mask_of(handed_in.vertices)).tolist(),
            question,
        )
        new.is_handed_in, new.was_altered = True, handed_in.is_altered
        new.saw_answer, new.name = handed_in.saw_answer, handed_in.name
    else:
        new.saw_answer = browser_storage.remembered(_SEEN + question) is True
        if (old.task_question, old.picked_on, old.is_handed_in) == (question, graph, False):
            new.picked, new.name = old.picked, old.name
    state.workspace().trying, st.session_state[_NAME] = True, new


def handed_in() -> link.Content:
    """The exercise with the visitor's own set, as it is handed in."""
    attempt, labels = _attempt(), state.instance().labels_of(picked())
    own = link.Attempt(labels, is_altered(), attempt.name, is_set() and attempt.saw_answer)
    return link.Content(state.question().unpinned, own, attempt.student if is_set() else "")


def set_name(name: str) -> None:
    _attempt().name = name.strip()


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
    """Hides the answer again if Undo has brought back an exercise that was left unchecked. Call it before a page."""
    state.workspace().trying |= is_locked()


def store() -> None:
    attempt = _attempt()
    if _is_task_open() and not state.workspace().trying and not attempt.is_handed_in:
        attempt.saw_answer = True
        browser_storage.remember(_SEEN + attempt.task_question, True)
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
    # An exercise whose graph is open with its answer is another tab's.
    attempt.is_locked &= state.workspace().trying or attempt.task_graph != _graph()
    return attempt


def _is_question_changed() -> bool:
    return _attempt().task_question != _question()


def _graph() -> str:
    graph = state.instance().graph
    return _digest(str(graph.size).encode() + graph.edges.tobytes())


def _question() -> str:
    """A digest of the question. Browsers keep it, so for a question that any release could ask it must not change."""
    question = state.question()
    criterion = question.criterion.canonical(question.instance)
    text = repr(criterion).replace(", worst_share=None", "") + (f" {question.limit}" if question.limit else "")
    return _digest(f"{question.instance.fingerprint} {text}".encode())


def _digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=8).hexdigest()
