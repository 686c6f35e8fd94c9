"""Where a student is and what they have answered. The browser keeps it."""

from contextlib import suppress
from dataclasses import asdict, astuple, dataclass, field

from rmwis.ui.session import browser_storage, state
from rmwis.ui.shell.first_visit import LESSON_PROGRESS


@dataclass(frozen=True)
class Answer:
    variant: int
    subject: str
    """The fingerprint of the instance that it was about."""
    pick: int
    is_right: bool


@dataclass
class Progress:
    lesson: str = ""
    answers: dict[str, Answer] = field(default_factory=dict)
    """The latest revealed one of each lesson."""

    def keep(self) -> None:
        browser_storage.remember(LESSON_PROGRESS, asdict(self))


def current() -> Progress:
    return state.kept("lesson progress", lambda: read(browser_storage.remembered(LESSON_PROGRESS)))


def read(stored: object) -> Progress:
    """An answer that is damaged counts as not given."""
    if not isinstance(stored, dict) or not isinstance(stored.get("answers"), dict):
        return Progress()
    progress = Progress(str(stored.get("lesson")))
    for key, parts in stored["answers"].items():
        with suppress(TypeError):
            answer = Answer(**parts)
            if list(map(type, astuple(answer))) == [int, str, int, bool] and min(answer.variant, answer.pick) >= 0:
                progress.answers[key] = answer
    return progress
