"""Takes the edits that the canvas and the weights table send. The other end is outbox.js.

The browser numbers its edits and sends all that are not yet acknowledged. So none is lost when reruns merge or the
connection drops, none is applied twice, and each is one step in the undo history that the other controls share.
"""

import threading
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from rmwis.model import InputError, Instance
from rmwis.ui.components import message_from
from rmwis.ui.session import exercise, state
from rmwis.ui.session.history import History

_MOST_REFUSALS = 10

Changes = Mapping[str, Callable[..., Instance]]
"""By an edit's name, the function that takes the instance and the edit's details."""


class Inbox:
    def __init__(self) -> None:
        # After a restart of the server the browser repeats its last message, whose edits may be long done.
        self._visit = uuid.uuid4().hex
        self._acknowledged = 0
        self._refusals: deque[tuple[int, str]] = deque(maxlen=_MOST_REFUSALS)
        # A rerun starts while the run before it may still be going.
        self._lock = threading.Lock()

    @property
    def receipt(self) -> dict[str, Any]:
        return {"visit": self._visit, "acknowledged": self._acknowledged, "refusals": dict(self._refusals)}

    def take(self, message: Mapping[str, Any], changes: Changes, history: History) -> None:
        with self._lock:
            for edit in message.get("edits", ()) if message.get("visit") == self._visit else ():
                if edit["number"] > self._acknowledged:
                    self._acknowledged = edit["number"]
                    try:
                        _apply(edit["name"], edit["details"], changes, history)
                    except InputError as error:
                        self._refusals.append((edit["number"], str(error)))


def _apply(name: str, details: list[Any], changes: Changes, history: History) -> None:
    if name == "undo":
        if not exercise.blocks_undo():
            history.undo()
    elif name == "redo":
        history.redo()
    elif name in changes:
        history.record(changes[name](history.present.instance, *details), new_drawing=name == "layOut")


def take_edits(keys: Iterable[str], changes: Changes) -> None:
    """Applies what the components with these keys have sent since the last run. Each sends all that is waiting."""
    for key in keys:
        state.kept("inbox", Inbox).take(message_from(key), changes, state.workspace().history)


def receipt() -> dict[str, Any]:
    """What tells the browser which of its edits are done, and which were refused."""
    return state.kept("inbox", Inbox).receipt
