"""Where a student is and what they have answered. The browser keeps it."""

from contextlib import suppress
from dataclasses import asdict, astuple, dataclass, field

from rmwis.ui.session import browser_storage
from rmwis.ui.shell.first_visit import LESSON_PROGRESS

_ANSWER = f"{browser_storage.SHARED}lesson-"


@dataclass(frozen=True)
class Answer:
    variant: int
    subject: str
    """The fingerprint of the instance that it was about."""
    pick: int
    is_right: bool


@dataclass
class LessonProgress:
    lesson: str = ""
    answers: dict[str, Answer] = field(default_factory=dict)
    """The latest revealed one of each lesson."""


def current() -> LessonProgress:
    """The answers that any tab has given. Each is kept by itself, so that no tab erases another's."""
    progress = read(browser_storage.remembered(LESSON_PROGRESS))
    shared = browser_storage.remembered_under(_ANSWER)
    older = {key: answer for key, answer in progress.answers.items() if key not in shared}
    return LessonProgress(progress.lesson, older | read({"answers": shared}).answers)


def set_lesson(key: str) -> None:
    stored = read(browser_storage.remembered(LESSON_PROGRESS))
    browser_storage.remember(LESSON_PROGRESS, asdict(LessonProgress(key, stored.answers)))


def set_answer(key: str, answer: Answer | None) -> None:
    """Keeps an answer. None forgets it, also where it is among those that older releases kept all in one value."""
    browser_storage.remember(_ANSWER + key, asdict(answer) if answer else {})


def read(stored: object) -> LessonProgress:
    """The progress in a stored value. An answer that is damaged counts as not given."""
    if not isinstance(stored, dict) or not isinstance(stored.get("answers"), dict):
        return LessonProgress()
    progress = LessonProgress(str(stored.get("lesson")))
    for key, parts in stored["answers"].items():
        with suppress(TypeError):
            answer = Answer(**parts)
            if list(map(type, astuple(answer))) == [int, str, int, bool] and min(answer.variant, answer.pick) >= 0:
                progress.answers[key] = answer
    return progress
