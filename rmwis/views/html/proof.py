"""Why an answer is optimal: on a small graph all candidates, and on a larger one the bound and its method."""

import numpy as np

from rmwis.analysis import Answer, are_tied
from rmwis.analysis.ranking import listed_sets
from rmwis.model import Budget, Instance, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import evaluate_within
from rmwis.views.html import panels, tables
from rmwis.views.sentences import wording
from rmwis.views.text import listed, number_text, shortened, value_text

_MOST_ROWS = 25
_METHODS = {
    "enumeration": "It listed and scored every set that could still be best.",
    "branch-and-bound": "It split the sets into groups by the vertices that they hold. A set takes at most one vertex "
    "of each clique, which limits what a group can reach, and every group fell short.",
    "milp": "It wrote the question as an integer program. HiGHS allowed fractions of vertices, which can only do "
    "better, and split the cases until none with whole vertices could beat this answer.",
    "lagrangian": "No solution does better in its worst scenario than under a blend of the scenarios, and on a forest "
    "the best under a blend is found exactly. Whatever such a blend left in doubt was searched in full.",
    "reductions": "Simple rules settled each vertex, such as taking one that outweighs all its neighbours together.",
    "thresholds": "Under a budget Γ, the best guarantee is the best of a family of one-scenario problems (Bertsimas "
    "and Sim). Each of them was solved, or bounded short of this answer.",
    "scenario-generation": "It collected the worst scenarios of good solutions. Against just those, no solution does "
    "better than this one does against all, and further scenarios can only make the others worse.",
    "pins": "The pins leave no choice.",
}
_OTHER_METHOD = "Its search ended with a bound that no solution can beat."


def proof_panel(instance: Instance, answer: Answer) -> str:
    question, solution = answer.question.but(instance=instance), answer.solution
    noun, value = wording.NOUNS[question.problem], value_text(solution.value, question.criterion.kind)
    if (everything := listed_sets(question)) is None:
        claim = (
            f"There are too many {noun}s to list here. The solver proved a bound: no {noun}{wording.terms(question)} "
            f"has a {wording.value_name(question.criterion)} {'above' if question.criterion.is_maximised else 'below'} "
            f"{value}. This one reaches the bound, so none is better."
        )
        return panels.panel(panels.paragraph(claim), panels.paragraph(_METHODS.get(solution.method, _OTHER_METHOD)))
    sets, losses = everything
    change = "Adding a vertex to a set" if noun == "set" else "Dropping a vertex from a cover"
    stuck = "no vertex can be added" if noun == "set" else "no vertex can be dropped"
    kept = " and ".join(name for name, part in (("the pins", question.pins), ("the limit", question.limit)) if part)
    within = f" while keeping to {kept}" if kept else ""
    shown = f" The best {_MOST_ROWS} are below." if len(sets) > _MOST_ROWS else ""
    reason = (
        f"No weight is negative. {change} therefore never makes it worse, in any scenario. So only the {noun}s "
        f"for which {stuck}{within} need checking. Of the {len(sets):,} in all, none does better than {value}."
    )
    return panels.panel(panels.paragraph(reason + shown)) + _candidates(question, sets, losses)


def _candidates(question: Question, sets: Mask, losses: Floats) -> str:
    """The table of the best candidates, each with the scenario that is worst for it."""
    criterion, rows = question.criterion, []
    for row in np.argsort(losses, kind="stable")[:_MOST_ROWS]:
        scored = evaluate_within(question, sets[row], Budget())
        if adversary := scored.adversary:
            worst = f"it weighs {number_text(adversary.own_weight)}"
            worst += f", and a rival {number_text(adversary.rival_weight)}" if criterion.needs_optima else ""
        else:
            figures = criterion.figures(np.array(scored.scenario_values), np.array(scored.scenario_optima))
            scenario = int(figures.argmin() if criterion.is_maximised else figures.argmax())
            name = shortened(question.instance.scenarios[scenario])
            worst = f"{name}: {value_text(figures[scenario], criterion.kind)}"
        value = tables.score_cell(
            value_text(scored.value, criterion.kind), bool(are_tied(question, losses[row], losses.min()))
        )
        rows.append([tables.cell(listed(scored.vertices, 20), "words"), tables.cell(worst, "words"), value])
    headings = wording.NOUN_TITLES[question.problem], "Its worst case"
    name = wording.value_name(criterion)
    head = [*(f'<th class="words">{text}</th>' for text in headings), f"<th>{name[0].upper()}{name[1:]}</th>"]
    return tables.framed(head, rows)
