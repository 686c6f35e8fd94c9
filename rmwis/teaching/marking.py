"""Finds handed-in links in any text, and scores each student's set against the exercise that they were given."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate
from urllib.parse import unquote

from rmwis.analysis import are_tied
from rmwis.formats import link
from rmwis.model import Budget, InputError, Question
from rmwis.solvers import evaluate_within, solve_within
from rmwis.views.documents.solution_files import csv_text, labels_cell
from rmwis.views.text import value_text

HEADINGS = ("name", "exercise", "set", "value", "optimum", "distance", "remarks")
MISSING = "missing"
_MOST_LINKS = 2_000
_SECONDS_FOR_EACH = 10
# Mail programs break a long link into lines, and may quote each.
_LINK = re.compile(rf"\b{link.IN_ADDRESS}=(?:3D)?([\w.-]*(?:=?\r?\n[> ]*(?!https?:)[\w-]+){{0,200}})", re.ASCII)


@dataclass(frozen=True)
class Row:
    """One handed-in link, or one student who handed in none."""

    name: str = ""
    exercise: str = ""
    vertices: tuple[str, ...] | None = None
    value: float | None = None
    optimum: float | None = None
    distance: float | None = None
    remarks: tuple[str, ...] = ()
    kind: str = "absolute"

    def cells(self, as_text: bool = False) -> list[str | float]:
        """The row under `HEADINGS`. With `as_text`, the figures are rounded for reading."""
        numbers = (self.value, self.optimum, self.distance)
        figures = ["" if each is None else value_text(each, self.kind) if as_text else each for each in numbers]
        return [self.name, self.exercise, labels_cell(self.vertices or ()), *figures, "; ".join(self.remarks)]


def exercises_in(text: str) -> dict[str, Question]:
    """The questions of a homework by student, from the text of its links.csv."""
    contents = [
        each for each in _contents(text) if isinstance(each, link.Content) and each.student and not each.attempt
    ]
    if not contents:
        raise InputError("This holds no homework's links. Give the links.csv that was made with the exercises.")
    return {content.student: content.question for content in contents}


def mark(text: str, exercises: dict[str, Question], budget: Budget) -> list[Row]:
    """A row for each link in the text, and then one for each exercise that nobody has handed in."""
    rows = [
        Row(remarks=(f"Link {number}: {content}",)) if isinstance(content, str) else _marked(content, exercises, budget)
        for number, content in enumerate(_contents(text), 1)
    ]
    if not rows:
        raise InputError("No link was found in this text. Paste the links that the students got from Hand in.")
    # Students who share one exercise link differ only by name.
    keys = [row.exercise or row.name.casefold() if row.vertices is not None else "" for row in rows]
    times = Counter(filter(None, keys))
    rows = [
        replace(row, remarks=(*row.remarks, f"duplicate: handed in {times[key]} times")) if times[key] > 1 else row
        for row, key in zip(rows, keys, strict=True)
    ]
    return rows + [Row(exercise=student, remarks=(MISSING,)) for student in exercises if student not in times]


def marks_csv(rows: list[Row]) -> str:
    return csv_text(list(HEADINGS), (row.cells() for row in rows))


def _contents(text: str) -> Iterator[link.Content | str]:
    """What each link in the text carries, or else why it cannot be read."""
    found = _LINK.findall(unquote(unquote(text)))  # link scanners wrap an address in another
    if len(found) > _MOST_LINKS:
        raise InputError(f"This text has {len(found):,} links, and the limit is {_MOST_LINKS:,}. Mark it in parts.")
    for lines in found:
        outcome: link.Content | str = ""
        for packed in accumulate(re.findall(r"[\w.-]+", lines) or [""]):
            try:
                outcome = link.decode(packed)
                break
            except InputError as error:
                outcome = outcome or str(error)
        yield outcome


def _marked(content: link.Content, exercises: dict[str, Question], budget: Budget) -> Row:
    same = (student for student, given in exercises.items() if _essence(given) == _essence(content.question))
    student, attempt = content.student if content.student in exercises else next(same, content.student), content.attempt
    if attempt is None:
        return Row(exercise=student, remarks=("This is the exercise's own link. Ask for the one from Hand in.",))
    question = exercises.get(student, content.question).unpinned
    is_altered = _essence(question) != _essence(content.question)
    flags = {
        "altered: scored on the exercise as it was set": is_altered,
        "altered: scored on the student's own version": attempt.is_altered and student not in exercises,
        "handed in after Show the answer": attempt.saw_answer,
        "not an exercise of this homework": exercises and student not in exercises,
    }
    remarks = tuple(flag for flag, applies in flags.items() if applies)
    row = Row(attempt.name, student, attempt.vertices, remarks=remarks, kind=question.criterion.kind)
    try:
        return _scored(row, question, Budget(_SECONDS_FOR_EACH, parent=budget))
    except InputError as error:
        return replace(row, remarks=(*row.remarks, str(error)))


def _essence(question: Question) -> tuple[object, ...]:
    """All that makes two exercises the same. A student may move a vertex."""
    instance = question.instance
    return instance.fingerprint, instance.vertices, question.criterion.canonical(instance), question.limit


def _scored(row: Row, question: Question, budget: Budget) -> Row:
    best, members = solve_within(question, budget.share(0.7)), question.members_of(row.vertices or ())
    row = replace(row, optimum=best.value)
    if len(question.instance.graph.conflicts(members)):
        fault = "not independent" if question.problem == "is" else "not a cover"
        return replace(row, remarks=(*row.remarks, fault))
    if breach := question.breach_of_limit(members):
        return replace(row, remarks=(*row.remarks, breach))
    own = evaluate_within(question, members, budget)
    if own.estimate or not best.optimal:
        return replace(row, value=own.value, optimum=None, remarks=(*row.remarks, "not proved in the time"))
    distance = 0.0 if are_tied(question, own.value, best.value) else abs(own.value - best.value)
    return replace(row, value=own.value, distance=distance)
