"""Keeps a refusal's advice honest: a format or columns are named only if that reading accounts for every line."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rmwis.formats.choices import Choices, Preview, options_in
from rmwis.formats.draft import Draft
from rmwis.formats.text.cells import is_number
from rmwis.model import InputError

_SENTENCE = re.compile(r"(?<=[.:]) (?=If |For |Choose )")
_UNKNOWN = "This layout is unknown. The simplest one that is read has one edge on each line, as in: a b"
Trial = Callable[[Choices, Preview], Draft]


def checked(message: str, choices: Choices, read: Trial) -> str:
    """The message without the sentences that advise a reading which fails, or which leaves something over."""
    sentences = _SENTENCE.split(message)
    advised = [[each for each in options_in(text) if each[0] in ("format", "edge_columns")] for text in sentences]
    is_sound = [not options or any(_holds(*each, choices, read) for each in options) for options in advised]
    if all(is_sound) or (len(sentences) == 1 and choices.made):  # the latter speaks of a choice that was made
        return message
    kept = [text for text, is_kept in zip(sentences, is_sound, strict=True) if is_kept]
    return " ".join(kept if options_in(" ".join(kept)) else [*kept, _UNKNOWN])


def _holds(name: str, value: Any, choices: Choices, read: Trial) -> bool:
    preview = Preview()
    try:
        draft = read(replace(choices, **{name: value}), preview)
    except InputError as error:  # a further question, such as whether there is a header, is no failure
        return any(other.endswith("header") for other, _ in options_in(str(error)))
    loops = int((draft.pairs[:, 0] == draft.pairs[:, 1]).sum())
    if value == "adjacency-list":
        # Each vertex has one row, and some of its neighbours have rows too. Gephi's lists need neither.
        firsts = [row[0] for row in preview.rows]
        is_whole = len(set(firsts)) == len(firsts) and any(set(row[1:]) & set(firsts) for row in preview.rows)
        is_gephis = preview.separator == ";" and not any(is_number(cell) for row in preview.rows for cell in row)
        return not loops and (is_whole or is_gephis)
    if name == "edge_columns":
        are_even = len({len(row) for row in preview.rows[1:] if len(row) > 1}) <= 1
        has_markup = any(re.search(r"[][{}=]", label) for label in draft.labels[:1000])
        return are_even and not has_markup and 2 * loops < len(draft.pairs)
    return True
