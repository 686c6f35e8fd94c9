"""How a vertex is marked on a drawing. A set is a filled disc and a cover a square, so colour is never alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis import Answer
from rmwis.model import Instance
from rmwis.model.arrays import Mask
from rmwis.views import colours
from rmwis.views.text import number_text


@dataclass(frozen=True)
class Mark:
    legend: str = ""
    """Without one, the mark stays out of the legend."""
    disc: str = ""
    """The disc's colour; without one it is hollow."""
    square: str = ""
    """The colour of a square behind the disc."""
    ring: str = ""
    """The colour of a dashed ring around it."""
    badge: str = ""
    """One character at its shoulder."""

    @property
    def is_filled(self) -> bool:
        return bool(self.disc or self.square)


Marks = Sequence[Mark]
"""One a vertex."""

PLAIN = Mark()
IN_SET = Mark("In the set", disc=colours.SET)
IN_COVER = Mark("In the cover", square=colours.COVER)
IN_BOTH = Mark("In both", disc=colours.SET, square=colours.COVER)
IN_NEITHER = Mark("In neither")
IN_CONFLICT = Mark("In conflict", disc=colours.CONFLICT, badge="!")
LOW, HIGH, PARTLY_LOW, PARTLY_HIGH = "▼▲▽△"
ARROW_LEGENDS = {LOW: "Lower end", HIGH: "Upper end", PARTLY_LOW: "Partly down", PARTLY_HIGH: "Partly up"}


def solution_marks(chosen: Mask, problem: str = "is") -> Marks:
    """The marks of a solution. `chosen` is the set, or for "vc" the cover."""
    mark = IN_SET if problem == "is" else IN_COVER
    return [mark if member else PLAIN for member in chosen.tolist()]


def set_and_cover_marks(in_set: Mask, in_cover: Mask) -> Marks:
    return [(IN_NEITHER, IN_SET, IN_COVER, IN_BOTH)[code] for code in (in_set + 2 * in_cover).tolist()]


def distinct(marks: Marks) -> list[Mark]:
    """The different marks, in an order that does not jump about when the marks move.

    Of marks that differ only in their badges, the canvas's legend shows the last: the one without.
    """
    usual = [IN_SET, IN_COVER, IN_BOTH, IN_NEITHER]

    def place(mark: Mark) -> tuple[int, str, bool, str]:
        bare = replace(mark, badge="")
        return usual.index(bare) if bare in usual else len(usual), mark.legend, not mark.badge, mark.badge

    return sorted(set(marks), key=place)


def legend_marks(marks: Marks) -> list[Mark]:
    """One mark for each entry of a document's legend. An arrow says the same on any mark, and has its own entry."""
    bare = [replace(mark, badge="") if mark.badge in ARROW_LEGENDS else mark for mark in marks]
    arrows = [Mark(text, badge=badge) for badge, text in ARROW_LEGENDS.items() if any(m.badge == badge for m in marks)]
    return [mark for mark in distinct(bare) if mark.legend] + arrows


def drawing_order(marks: Marks) -> list[int]:
    """The vertices, with the chosen ones last, so that nothing covers them."""
    return sorted(range(len(marks)), key=lambda vertex: marks[vertex].is_filled)


def weight_notes(instance: Instance) -> list[str] | None:
    """Each vertex's weights, to go under it on a drawing, where they are few enough to read."""
    if len(instance.scenarios) > 4 or instance.graph.size > 150:
        return None
    notes = [weight_separator(instance).join(map(number_text, weights)) for weights in instance.weights.T]
    return notes if max(map(len, notes), default=0) <= 22 else None


def weight_separator(instance: Instance) -> str:
    return " to " if instance.has_intervals else " · "


def answer_marks(answer: Answer) -> Marks:
    """The set or the cover that was asked for, and its pins."""
    marks = solution_marks(answer.chosen, answer.criterion.problem)
    if not answer.pins:
        return marks
    return with_pins(marks, answer.is_pinned & answer.chosen, answer.is_pinned & ~answer.chosen)


def with_pins(marks: Marks, included: Mask, excluded: Mask) -> Marks:
    marks = _overlaid(marks, included, legend="Pinned in", badge="✓")
    return _overlaid(marks, excluded, legend="Pinned out", badge="✕")


def with_changes(marks: Marks, before: Mask, after: Mask, legends: tuple[str, str]) -> Marks:
    """These marks, with rings on the vertices that join and those that leave. `legends` name the two."""
    marks = _overlaid(marks, after & ~before, legend=legends[0], ring=colours.GOOD, badge="+")
    return _overlaid(marks, before & ~after, legend=legends[1], ring=colours.CONFLICT, badge="−")


def with_disputed(marks: Marks, solutions: Mask) -> Marks:
    """Rings the vertices that some of these solutions (rows) hold and others do not."""
    return _overlaid(marks, np.asarray(solutions.any(axis=0) & ~solutions.all(axis=0)), ring=colours.CONFLICT)


def _overlaid(marks: Marks, where: Mask, **changes: str) -> Marks:
    return [replace(mark, **changes) if is_hit else mark for mark, is_hit in zip(marks, where.tolist(), strict=True)]


def overlay_marks(answer: Answer) -> Marks:
    """The best set and the best cover together."""
    if answer.counterpart is None:
        return answer_marks(answer)
    if answer.criterion.problem == "is":
        return set_and_cover_marks(answer.chosen, answer.counterpart)
    return set_and_cover_marks(answer.counterpart, answer.chosen)
