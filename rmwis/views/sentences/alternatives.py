"""Another solution beside the answer, in plain text: what it costs, and what it changes."""

from collections.abc import Sequence

from rmwis.analysis import Answer, are_tied, loss_of
from rmwis.analysis.sensitivity import Stretch
from rmwis.model import Criterion, Instance, Pins, Solution
from rmwis.model.arrays import Mask
from rmwis.views.sentences import wording
from rmwis.views.sentences.wording import NOUNS, candidates
from rmwis.views.text import listed, number_text, shortened, told_apart, value_text

_MOST_NAMES = 6


def what_if(instance: Instance, answer: Answer, vertex: int, other: Solution) -> str:
    """What it costs to decide this vertex the other way. `other` is the best solution that does."""
    label, noun = instance.vertices[vertex], NOUNS[answer.criterion.problem]
    found = "" if other.optimal else " found"
    condition = f"{'without' if answer.chosen[vertex] else 'with'} {_names([label])}"
    if answer.pins.with_pin(label, None):
        condition += (
            " that keeps to the other pins"
            if label in answer.pins.include | answer.pins.exclude
            else " that keeps to the pins"
        )
    chosen = instance.mask_of(other.vertices)
    chosen[vertex] = answer.chosen[vertex]
    changes = change_text(instance, answer.chosen, chosen) or "changes nothing else"
    doubt = "" if other.optimal else " A better one may exist."
    return f"The best {noun}{found} {condition} {_worth(answer, other)}; it {changes}.{doubt}"


def runner_up(instance: Instance, answer: Answer, other: Solution) -> str:
    changes = change_text(instance, answer.chosen, instance.mask_of(other.vertices))
    doubt = "" if other.rank else " The search was cut short, so others may come before it."
    noun = NOUNS[answer.criterion.problem]
    return f"Compared with the answer, this {noun} {_worth(answer, other)}; it {changes}.{doubt}"


def place(solution: Solution) -> str:
    if solution.rank is None:
        return "place not proved"
    suffix = "th" if solution.rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(solution.rank % 10, "th")
    return "tied for best" if solution.rank == 1 else f"{solution.rank:,}{suffix} best"


def ties_text(answer: Answer) -> str:
    """How many solutions tie for best, or an empty string unless several are known to."""
    if not (answer.solution.optimal and (answer.tie_count or 0) > 1):
        return ""
    kind = candidates(answer.question).replace("set", "sets").replace("cover", "covers")
    return f"{answer.tie_count:,} {kind} tie for best."


def cost_of_pins(pinned: Answer, free: Answer) -> str:
    noun = NOUNS[pinned.criterion.problem]
    if _is_tie(pinned, free.solution):
        return f"The pins cost nothing: no {noun} does better without them."
    return f"Without the pins, the best {noun} {_worth(pinned, free.solution)}."


def pins_text(instance: Instance, pins: Pins) -> str:
    sides = {"in": pins.include, "out": pins.exclude}
    return " ".join(
        f"Pinned {side}: {_names(instance.labels_of(instance.mask_of(labels)))}."
        for side, labels in sides.items()
        if labels
    )


def change_text(instance: Instance, before: Mask, after: Mask) -> str:
    """The difference between two solutions, as in "gives up Outlet and Harbour, and takes Beach"."""
    sides = {"gives up": before & ~after, "takes": after & ~before}
    return ", and ".join(f"{verb} {_names(instance.labels_of(which))}" for verb, which in sides.items() if which.any())


def steadiness(instance: Instance, stretches: list[Stretch], vertex: int, scenario: int) -> str:
    """The sentence that says over which weights the answer stays best."""
    name, own = instance.scenarios[scenario], next(stretch for stretch in stretches if stretch.is_present)
    what = f"the {wording.words_for(instance).weight.format(shortened(name))}"
    start, end = map(number_text, (own.start, own.end))
    if len(stretches) == 1:
        extent = f"The answer stays best over all the range shown, {start} to {end}."
    elif own.start == own.end:
        extent = "The answer is best at just this weight."
    else:
        extent = f"The answer stays best from {start} to {end}{', where the plot ends' * (own is stretches[-1])}."
    now = number_text(instance.weights[scenario, vertex])
    return f"For {_names([instance.vertices[vertex]])}, {what} is {now} now. {extent}"


def _worth(answer: Answer, other: Solution) -> str:
    """The other solution's value beside the answer's, as in "is worth 37, which is 2 less"."""
    criterion, own = answer.criterion, answer.solution
    if own.estimate or other.estimate:  # the two may be measured against different rivals
        return f"has an estimated regret of {value_text(other.value, criterion.kind)}"
    if _is_tie(answer, other):
        return f"{_verb(criterion)} {value_text(other.value, criterion.kind)} too, a tie"
    gap = abs(other.value - own.value)
    amount = f"{100 * gap:.3g} percentage points" if criterion.kind == "relative-regret" else number_text(gap)
    value = told_apart(other.value, own.value, criterion.kind)[0]
    is_better = loss_of(criterion, other.value) < loss_of(criterion, own.value)
    surprise = " and beats the unproved answer" if is_better and not own.optimal else ""
    return f"{_verb(criterion)} {value}, which is {amount} {'more' if other.value > own.value else 'less'}{surprise}"


def _verb(criterion: Criterion) -> str:
    if criterion.needs_optima:
        return "has a regret of"
    return "is worth" if criterion.is_maximised else "costs"


def _is_tie(answer: Answer, other: Solution) -> bool:
    return bool(are_tied(answer.question, other.value, answer.solution.value))


def _names(labels: Sequence[str]) -> str:
    """A few labels as a list in words. Numbers are called vertices, or they would run into the figures."""
    what = ("vertex " if len(labels) == 1 else "vertices ") * labels[0][:1].isdigit()
    if not 1 < len(labels) <= _MOST_NAMES:
        return what + listed(labels, _MOST_NAMES - 1)
    return f"{what}{listed(labels[:-1])} and {shortened(labels[-1])}"
