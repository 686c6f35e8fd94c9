"""The adversary of a solution under intervals: its marks on a drawing, and its move in words and bars."""

from dataclasses import replace

import numpy as np

from rmwis.analysis import Answer, ties
from rmwis.model import Adversary, Criterion, Instance, Solution
from rmwis.model.arrays import Floats, Mask
from rmwis.views import colours
from rmwis.views.marks import HIGH, LOW, PARTLY_HIGH, PARTLY_LOW, Mark, Marks, answer_marks, with_pins
from rmwis.views.sentences import wording
from rmwis.views.text import counted, html_text, listed, number_text, percent_text

_MOST_NAMED = 6


def shown_marks(instance: Instance, answer: Answer, with_rival: bool | None = None) -> Marks:
    """The answer's marks on the screen and in files. By default a regret under intervals comes with its rival."""
    adversary = answer.solution.adversary
    if adversary is None or not (answer.criterion.needs_optima if with_rival is None else with_rival):
        return with_moves(answer_marks(answer), instance, adversary)
    marks = adversary_marks(instance, answer.criterion, answer.chosen, adversary)
    return with_pins(marks, instance.mask_of(answer.pins.include), instance.mask_of(answer.pins.exclude))


def adversary_marks(instance: Instance, criterion: Criterion, chosen: Mask, adversary: Adversary) -> Marks:
    """The solution filled, the rival ringed, and an arrow for the end at which each weight stands."""
    noun = wording.NOUNS[criterion.problem]
    disc, square = (colours.SET, "") if criterion.problem == "is" else ("", colours.COVER)
    if criterion.problem == "is":
        neither, own, rival, both = HIGH, LOW, HIGH, LOW
    else:
        neither, own, rival, both = LOW, HIGH, LOW, LOW if criterion.kind == "relative-regret" else HIGH
    marks = (
        Mark(badge=neither),
        Mark(f"In the {noun}", disc, square, badge=own),
        Mark("In the rival", ring=colours.CONFLICT, badge=rival),
        Mark("In both", disc, square, colours.CONFLICT, both),
    )
    codes = chosen + 2 * instance.mask_of(adversary.rival)
    return with_moves([marks[code] for code in codes.tolist()], instance, adversary)


def with_moves(marks: Marks, instance: Instance, adversary: Adversary | None) -> Marks:
    """These marks, with arrows on just the weights that the adversary moves within its budget."""
    if adversary is None or adversary.lowered is None:
        return marks
    return with_arrows(marks, instance, np.array(adversary.weights))


def with_arrows(marks: Marks, instance: Instance, weights: Floats) -> Marks:
    """An arrow where a weight has left its midpoint, hollow if it stops short of the end."""
    badges, midpoints = (PARTLY_LOW, LOW, PARTLY_HIGH, HIGH, ""), instance.weights.mean(axis=0)
    codes = np.where(weights == midpoints, 4, 2 * (weights > midpoints) + (instance.weights == weights).any(axis=0))
    variants = {mark: [replace(mark, badge=badge) for badge in badges] for mark in set(marks)}
    return [variants[mark][code] for mark, code in zip(marks, codes.tolist(), strict=True)]


def adversary_notes(instance: Instance, adversary: Adversary) -> list[str] | None:
    """Each vertex's weight in the worst scenario."""
    return list(map(number_text, adversary.weights)) if instance.graph.size <= 60 else None


def _budgeted_move_text(
    criterion: Criterion, lowered: tuple[str, ...], raised: tuple[str, ...], names_rival: bool
) -> str:
    """The weights that move in the solution's favour are the rival's, so naming them would give it away."""
    moves = []
    for verb, labels, problem in (("lowers", lowered, "is"), ("raises", raised, "vc")):
        if labels:
            is_named = names_rival or problem == criterion.problem
            which = listed(labels, _MOST_NAMED) if is_named else counted(len(labels), "weight")
            moves.append(f"{verb} {html_text(which)}")
    if not moves:
        return "The adversary leaves every weight at its midpoint."
    count = len(lowered) + len(raised)
    partly = f", {'one of them ' * (count > 1)}only part of the way" if count > (criterion.gamma or 0) else ""
    return f"The adversary {' and '.join(moves)}{partly}. Any other weight stays at its midpoint."


def _move_text(criterion: Criterion, adversary: Adversary, names_rival: bool) -> str:
    if adversary.lowered is not None and adversary.raised is not None:
        return _budgeted_move_text(criterion, adversary.lowered, adversary.raised, names_rival)
    if criterion.problem == "is":
        return "The adversary lowers the set's weights and raises all others."
    if criterion.kind == "relative-regret":
        return (
            "The adversary raises only those of the cover's weights that its rival avoids. "
            "The shared ones stay low, since they would bring the ratio closer to 1."
        )
    return "The adversary raises the cover's weights and lowers all others."


def has_proved_rival(criterion: Criterion, solution: Solution) -> bool:
    """Whether the rival is proved strongest. Under the absolute criterion the solution does not tell."""
    return criterion.needs_optima and not solution.estimate


def adversary_panel(criterion: Criterion, adversary: Adversary, proved: bool, names_rival: bool = True) -> str:
    """The worst case and its rival as HTML, for `panels.panel`. `proved` says that no rival is stronger.

    A rival is often the best solution, so an exercise leaves it unnamed.
    """
    noun, own, best = wording.NOUNS[criterion.problem], adversary.own_weight, adversary.rival_weight
    move = _move_text(criterion, adversary, names_rival)
    if ties(own, best):
        return f"<p>{move} Even then no rival {'beats' if proved else 'was found that beats'} it.</p>"
    # The remark stands on the solution's row, since a relative regret is a share of the rival's weight.
    is_share = criterion.kind == "relative-regret" and best > 0
    distance = percent_text(abs(own - best) / best) if is_share else number_text(abs(own - best))
    remark = f"({distance} {'less' if criterion.problem == 'is' else 'more'})"
    rows = (
        (f"This {noun}", own, colours.problem_colour(criterion.problem), remark),
        ("Its rival", best, colours.CONFLICT, ""),
    )
    bars = "".join(
        f'<span>{name}</span><div class="track"><div class="fill" style="width: {weight / max(own, best):.1%}; '
        f'background: {colour}"></div></div><span class="figure">{number_text(weight)}</span><span>{remark}</span>'
        for name, weight, colour, remark in rows
    )
    rival = f'<p class="members"><b>Rival:</b> {html_text(listed(adversary.rival, 30))}</p>'
    return f'<p>{move}</p><div class="bars">{bars}</div>{rival if names_rival else ""}'
