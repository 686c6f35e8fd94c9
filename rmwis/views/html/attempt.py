"""Try it yourself: the task, and how a visitor's own set or cover compares with the best one."""

import numpy as np

from rmwis.analysis import Answer, are_tied
from rmwis.model import Budget, Criterion, Instance, Question
from rmwis.model.arrays import Mask
from rmwis.model.limit import joinable
from rmwis.solvers import evaluate_within
from rmwis.views.html import panels
from rmwis.views.html.adversary import adversary_panel, has_proved_rival
from rmwis.views.sentences import wording
from rmwis.views.text import counted, html_text, number_text, shortened, told_apart, value_text

_LONGEST_TASK = 4_000
_MOST_WEIGHTS = 8
_SECONDS_FOR_THE_ADVERSARY = 0.5


def task_panel(question: Question) -> str:
    """The description as plain text with its line breaks, or without one the goal; and then the limit and Γ."""
    text = shortened(question.instance.description, _LONGEST_TASK) or wording.goal(question)
    return f'<div class="task"><b>Task</b><p>{html_text(f"{text} {wording.rules(question)}".strip())}</p></div>'


def unchecked_panel(question: Question, picked: Mask) -> str:
    """The visitor's set before Check, with only what they could add up from the table. A regret would tell more."""
    instance, criterion = question.instance, question.criterion
    if faults := _faults_panel(question, picked, "Your"):
        return faults
    own = instance.weights_of(picked)
    value = None if criterion.needs_optima or criterion.gamma is not None else float(question.value(own))
    names = map(wording.words_for(instance).total.format, instance.scenarios)
    weights = [f"{shortened(name, 18)} {number_text(weight)}" for name, weight in zip(names, own, strict=True)]
    more = f" and {len(weights) - _MOST_WEIGHTS:,} more" * (len(weights) > _MOST_WEIGHTS)
    return panels.panel(
        panels.headline(criterion, value, "not checked"),
        _members(instance, picked, criterion, "Your"),
        panels.paragraph(f"Its weight: {', '.join(weights[:_MOST_WEIGHTS])}{more}." if picked.any() else ""),
    )


def attempt_panel(question: Question, picked: Mask, answer: Answer, whose: str = "Your") -> str:
    """The panel after Check: the set's score, and how far the optimum is. It does not name the best solution."""
    instance, criterion = question.instance, question.criterion
    if faults := _faults_panel(question, picked, whose):
        return faults
    members = _members(instance, picked, criterion, whose)
    to_beat = answer.solution.value
    if answer.optima is None:
        scored = evaluate_within(question, criterion.chosen(picked), Budget(_SECONDS_FOR_THE_ADVERSARY))
        assert scored.adversary
        value, is_proved = scored.value, has_proved_rival(criterion, scored)
        bars = adversary_panel(criterion, scored.adversary, is_proved, names_rival=False)
        if scored.estimate:
            return panels.panel(panels.headline(criterion, value, "an estimate", is_floor=True), members, bars)
    else:
        own, optima = instance.weights_of(picked), answer.optima.improved_by(instance.weights, criterion.chosen(picked))
        best_values = optima.best_values(criterion.problem)
        value = float(question.value(own, best_values))
        if optima is not answer.optima:  # the visitor has beaten an unproved optimum, which raises every regret
            to_beat = float(question.value(np.array(answer.solution.scenario_values), best_values))
        bars = panels.scenario_bars(instance, criterion, own, best_values, optima.proved)
    tag, tone, verdict = _verdict(value, to_beat, answer)
    if not tone and joinable(instance.graph, question.set_limit, criterion.chosen(picked)).any():
        verdict += " There is room for another vertex." if criterion.problem == "is" else " A vertex is not needed."
    return panels.panel(panels.headline(criterion, value, tag, tone), members, panels.paragraph(verdict), bars)


def _members(instance: Instance, picked: Mask, criterion: Criterion, whose: str) -> str:
    return panels.members_line(f"{whose} {wording.NOUNS[criterion.problem]}", instance.labels_of(picked))


def _faults_panel(question: Question, picked: Mask, whose: str) -> str:
    """What keeps these vertices from being an allowed set or cover, or an empty string if nothing does."""
    instance, criterion = question.instance, question.criterion
    faults = instance.graph.conflicts(criterion.chosen(picked))
    ends = " and ".join(shortened(instance.vertices[end]) for end in faults[:1].ravel())
    if not len(faults):
        if not (advice := question.breach_of_limit(criterion.chosen(picked))):
            return ""
        tag = "outside the limit"
    elif criterion.problem == "is":
        tag, advice = counted(len(faults), "conflict"), f"{ends} are joined by an edge. Take one of them out."
    else:
        tag, advice = f"{counted(len(faults), 'edge')} uncovered", f"The edge between {ends} needs one of them."
    members = _members(instance, picked, criterion, whose)
    return panels.panel(panels.headline(criterion, None, tag, "bad"), members, panels.paragraph(advice))


def _verdict(value: float, to_beat: float, answer: Answer) -> tuple[str, str, str]:
    criterion, is_optimum = answer.criterion, answer.solution.optimal
    target = "the optimum" if is_optimum else "the best value found"
    if are_tied(answer.question, value, to_beat):
        return "optimal" if is_optimum else "best known", "good", f"Well done: you have reached {target}."
    _, best = told_apart(value, to_beat, criterion.kind)
    if (value > to_beat) == criterion.is_maximised:
        return "best known", "good", f"Well done: you have beaten the solver's {best}."
    distance = value_text(abs(value - to_beat), criterion.kind).replace("%", " points")
    return f"{distance} to go", "", f"That is {distance} from {target}, {best}."
