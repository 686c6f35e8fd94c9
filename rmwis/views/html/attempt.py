"""Try it yourself: how a visitor's own set or cover compares with the best one."""

import numpy as np

from rmwis.analysis import Answer, ties
from rmwis.model import Budget, Instance
from rmwis.model.arrays import Mask
from rmwis.solvers.intervals import worst_case
from rmwis.views.html import panels
from rmwis.views.html.adversary import adversary_panel
from rmwis.views.sentences import wording
from rmwis.views.text import counted, shortened, told_apart, value_text

_SECONDS_FOR_THE_ADVERSARY = 0.5


def attempt_panel(instance: Instance, picked: Mask, answer: Answer) -> str:
    """HTML that never gives the best solution away."""
    criterion = answer.criterion
    noun = wording.NOUNS[criterion.problem]
    members = panels.members_line(f"Your {noun}", instance.labels_of(picked))
    faults = instance.graph.conflicts(criterion.chosen(picked))
    if len(faults):
        ends = " and ".join(shortened(instance.vertices[end]) for end in faults[0])
        if criterion.problem == "is":
            tag, advice = counted(len(faults), "conflict"), f"{ends} are joined by an edge. Take one of them out."
        else:
            tag, advice = f"{counted(len(faults), 'edge')} uncovered", f"The edge between {ends} needs one of them."
        return panels.panel(panels.headline(criterion, None, tag, "bad"), members, panels.paragraph(advice))
    to_beat = answer.solution.value
    if answer.optima is None:
        worst = worst_case(instance, criterion, criterion.chosen(picked), Budget(_SECONDS_FOR_THE_ADVERSARY))
        value = worst.value
        bars = adversary_panel(criterion, worst.described(instance, criterion), worst.proved, names_rival=False)
        if criterion.needs_optima and not worst.proved:
            return panels.panel(panels.headline(criterion, value, "at least"), members, bars)
    else:
        own, optima = instance.weights_of(picked), answer.optima.improved_by(instance.weights, criterion.chosen(picked))
        best_values = optima.best_values(criterion.problem)
        value = float(criterion.value(own, best_values))
        if optima is not answer.optima:  # the visitor has beaten an unproved optimum, which raises every regret
            to_beat = float(criterion.value(np.array(answer.solution.scenario_values), best_values))
        bars = panels.scenario_bars(instance, criterion, own, best_values, optima.proved)
    tag, tone, verdict = _verdict(value, to_beat, answer)
    if not tone and instance.graph.free_vertices(criterion.chosen(picked)).any():
        verdict += " There is room for another vertex." if criterion.problem == "is" else " A vertex is not needed."
    return panels.panel(panels.headline(criterion, value, tag, tone), members, panels.paragraph(verdict), bars)


def _verdict(value: float, to_beat: float, answer: Answer) -> tuple[str, str, str]:
    criterion, is_optimum = answer.criterion, answer.solution.optimal
    target = "the optimum" if is_optimum else "the best value found"
    if ties(value, to_beat):
        return "optimal" if is_optimum else "best known", "good", f"Well done: you have reached {target}."
    _, best = told_apart(value, to_beat, criterion.kind)
    if (value > to_beat) == criterion.is_maximised:
        return "best known", "good", f"Well done: you have beaten the solver's {best}."
    distance = value_text(abs(value - to_beat), criterion.kind).replace("%", " points")
    return f"{distance} to go", "", f"That is {distance} from {target}, {best}."
