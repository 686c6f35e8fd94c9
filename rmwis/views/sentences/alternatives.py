"""Another solution beside the answer, in plain text: what it costs, and what it changes."""

from collections.abc import Sequence

from rmwis.analysis import Answer, loss_of, tie_width
from rmwis.analysis.sensitivity import Stretch
from rmwis.model import Criterion, Instance, Pins, Solution
from rmwis.model.arrays import Mask
from rmwis.views.sentences.wording import NOUNS
from rmwis.views.text import listed, number_text, shortened, told_apart, value_text

_MOST_NAMES = 6


def what_if(instance: Instance, answer: Answer, vertex: int, other: Solution) -> str:
    """`other` is the best solution that decides this vertex the other way."""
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
    changes = _change(instance, answer.chosen, chosen) or "changes nothing else"
    doubt = "" if other.optimal else " A better one may exist."
    return f"The best {noun}{found} {condition} {_worth(instance, answer, other)}; it {changes}.{doubt}"


def runner_up(instance: Instance, answer: Answer, other: Solution) -> str:
    changes = _change(instance, answer.chosen, instance.mask_of(other.vertices))
    doubt = "" if other.rank else " The search was cut short, so others may come before it."
    noun = NOUNS[answer.criterion.problem]
    return f"Compared with the answer, this {noun} {_worth(instance, answer, other)}; it {changes}.{doubt}"


def place(solution: Solution) -> str:
    if solution.rank is None:
        return "place not proved"
    suffix = "th" if solution.rank % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(solution.rank % 10, "th")
    return "tied for best" if solution.rank == 1 else f"{solution.rank:,}{suffix} best"


def ties_text(answer: Answer) -> str:
    """Empty unless the optimum is known to be tied."""
    if not (answer.solution.optimal and (answer.tie_count or 0) > 1):
        return ""
    kind = "maximal sets" if answer.criterion.problem == "is" else "minimal covers"
    return f"{answer.tie_count:,} {kind} tie for best."


def cost_of_pins(instance: Instance, pinned: Answer, free: Answer) -> str:
    noun = NOUNS[pinned.criterion.problem]
    if _is_tie(instance, pinned, free.solution):
        return f"The pins cost nothing: no {noun} does better without them."
    return f"Without the pins, the best {noun} {_worth(instance, pinned, free.solution)}."


def pins_text(instance: Instance, pins: Pins) -> str:
    sides = {"in": pins.include, "out": pins.exclude}
    return " ".join(
        f"Pinned {side}: {_names(instance.labels_of(instance.mask_of(labels)))}."
        for side, labels in sides.items()
        if labels
    )


def _change(instance: Instance, before: Mask, after: Mask) -> str:
    """As "gives up Outlet and Harbour, and takes Beach"."""
    sides = {"gives up": before & ~after, "takes": after & ~before}
    return ", and ".join(f"{verb} {_names(instance.labels_of(which))}" for verb, which in sides.items() if which.any())


def steadiness(instance: Instance, stretches: list[Stretch], vertex: int, scenario: int) -> str:
    """Over which weights the answer stays best."""
    name, own = instance.scenarios[scenario], next(stretch for stretch in stretches if stretch.is_present)
    what = f"the {name} end" if instance.has_intervals else f"the weight in {shortened(name)}"
    start, end = map(number_text, (own.start, own.end))
    if len(stretches) == 1:
        extent = f"The answer stays best over all the range shown, {start} to {end}."
    elif own.start == own.end:
        extent = "The answer is best at just this weight."
    else:
        extent = f"The answer stays best from {start} to {end}{', where the plot ends' * (own is stretches[-1])}."
    now = number_text(instance.weights[scenario, vertex])
    return f"For {_names([instance.vertices[vertex]])}, {what} is {now} now. {extent}"


def _worth(instance: Instance, answer: Answer, other: Solution) -> str:
    """As "is worth 37, 2 less"."""
    criterion, own = answer.criterion, answer.solution
    if own.estimate or other.estimate:  # the two may be measured against different rivals
        return f"has an estimated regret of {value_text(other.value, criterion.kind)}"
    if _is_tie(instance, answer, other):
        return f"{_verb(criterion)} {value_text(other.value, criterion.kind)} too, a tie"
    gap = abs(other.value - own.value)
    amount = f"{100 * gap:.3g} percentage points" if criterion.kind == "relative-regret" else number_text(gap)
    value = told_apart(other.value, own.value, criterion.kind)[0]
    is_better = loss_of(criterion, other.value) < loss_of(criterion, own.value)
    surprise = ", which beats the unproved answer" * (is_better and not own.optimal)
    return f"{_verb(criterion)} {value}, {amount} {'more' if other.value > own.value else 'less'}{surprise}"


def _verb(criterion: Criterion) -> str:
    if criterion.needs_optima:
        return "has a regret of"
    return "is worth" if criterion.is_maximised else "costs"


def _is_tie(instance: Instance, answer: Answer, other: Solution) -> bool:
    return abs(other.value - answer.solution.value) <= tie_width(instance, answer.criterion)


def _names(labels: Sequence[str]) -> str:
    """Labels that are numbers are called vertices, or they would run into the figures around them."""
    what = ("vertex " if len(labels) == 1 else "vertices ") * labels[0][:1].isdigit()
    if not 1 < len(labels) <= _MOST_NAMES:
        return what + listed(labels, _MOST_NAMES - 1)
    return f"{what}{listed(labels[:-1])} and {shortened(labels[-1])}"
