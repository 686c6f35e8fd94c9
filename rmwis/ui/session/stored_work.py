"""The visitor's last steps as the text that the browser keeps: one link's text a line, and a few lines between them."""

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from weakref import WeakKeyDictionary

from rmwis.formats import link
from rmwis.model import InputError, Question
from rmwis.ui.session.choice import Choice
from rmwis.ui.session.history import Document, History, Step
from rmwis.ui.session.samples import samples
from rmwis.ui.session.state import Workspace

MOST_CHARACTERS = 400_000
_MOST_STEPS = 10
_TRYING, TOO_LARGE = "trying", "too large"
"""Lines that may follow the steps."""
_NEW_DOCUMENT = "new question"
"""A line between the steps of two documents. Only the last step of each is packed with its criterion."""
_DOCUMENT = "document "
"""Begins the line after a document's steps. Work that lacks it is restored from the steps alone."""

_packed: WeakKeyDictionary[Step, dict[Choice | None, str]] = WeakKeyDictionary()


def packed(step: Step, with_criterion: bool = True) -> str:
    """The step as a link's text, or "" if it is too large. Without the criterion, no change of that packs it again."""
    texts, choice = _packed.setdefault(step, {}), step.document.choice if with_criterion else None
    if choice not in texts:
        try:
            text = link.encode(step.question if choice else Question(step.instance, pins=step.pins), MOST_CHARACTERS)
        except InputError:
            text = ""
        _packed[step] = texts = {key: old for key, old in texts.items() if key is None} | {choice: text}
    return texts[choice]


def text_of(workspace: Workspace) -> str:
    history, lines = workspace.history, list[str]()
    for document, group in groupby([*history.past[-_MOST_STEPS:], history.present], lambda step: step.document):
        steps, facts = list(group), vars(document) | {"choice": document.choice.to_json()}
        lines += [_NEW_DOCUMENT] if lines else []
        lines += [*filter(None, (packed(step, step is steps[-1]) for step in steps)), _DOCUMENT + json.dumps(facts)]
    while len(lines) > 2 and sum(map(len, lines)) > MOST_CHARACTERS:
        del lines[0]
    endings = {_TRYING: workspace.trying, TOO_LARGE: not packed(history.present)}
    return "\n".join([*lines, *(line for line, applies in endings.items() if applies)])


def restore(workspace: Workspace, text: str, is_own_tab: bool = True) -> None:
    """Puts the stored steps into the workspace. Edits in a new tab go to a new entry of My graphs."""
    lines, history = text.splitlines()[-3 * _MOST_STEPS - 5 :], None
    for _, group in groupby(lines, lambda line: line == _NEW_DOCUMENT):
        part = list(group)
        if not (questions := list(_decoded(part))):
            continue
        document = _document(part[::-1], questions[-1], is_own_tab)
        for question in questions:
            if history is None:
                history = History(question.instance, question.pins, document)
            is_another = question.instance.name != history.present.instance.name
            history.record(question.instance, new_drawing=is_another, pins=question.pins, document=document)
    if history:
        workspace.history, workspace.trying = history, _TRYING in lines


def _document(lines: list[str], last: Question, is_own_tab: bool) -> Document:
    for line in lines:
        with suppress(ValueError, TypeError, KeyError, RecursionError):
            if line.startswith(_DOCUMENT):
                facts = json.loads(line.removeprefix(_DOCUMENT))
                entry = str(facts["entry"]) if is_own_tab else ""
                return Document(
                    Choice.from_json(facts["choice"]), str(facts["name"]), entry, facts["is_from_lesson"] is True
                )
    document = Document(Choice.of(last))
    if last.instance not in samples().values():
        document.make_own()
    return document


def _decoded(lines: Iterable[str]) -> Iterator[Question]:
    for line in lines:
        with suppress(InputError):
            yield link.decode(line, MOST_CHARACTERS).question
