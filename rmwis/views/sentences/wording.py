"""The criteria and their answers in plain words, the same on the screen and in the report. All of it is plain text."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rmwis.analysis import Comparison, ComplementCheck
from rmwis.model import Criterion, Instance, Question, Solution
from rmwis.model.instances.conflicts import Bookings, Sites
from rmwis.model.instances.validation import odd_scenario_note
from rmwis.views.text import counted, number_text, percent_text, told_apart, value_text

PROBLEM_NAMES = {"is": "Independent set", "vc": "Vertex cover"}
NOUNS = {"is": "set", "vc": "cover"}
NOUN_TITLES = {problem: noun.title() for problem, noun in NOUNS.items()}
KIND_NAMES = {"absolute": "Absolute", "regret": "Regret", "relative-regret": "Relative regret"}
_FIGURES = {"absolute": "weight", "regret": "regret", "relative-regret": "relative regret"}


class Words(NamedTuple):
    """What the same things are called under scenarios and under intervals."""

    typical: str
    """What a plan for the average is made for."""
    column: str
    """What one column of weights is."""
    worst_column: str
    weight: str
    """The words for one weight, with {} for the name of its column."""
    plan: str
    """The words for the plan that is best for one column."""
    total: str
    """What precedes a set's weight in one column."""


def words_for(instance: Instance) -> Words:
    if instance.has_intervals:
        return Words("the midpoints", "end of the interval", "worse end", "{} end", "The {} ends", "at the {} ends")
    typical = "the expected value" if instance.has_unequal_probabilities else "the average scenario"
    return Words(typical, "scenario", "worst scenario", "weight in {}", "{} alone", "{}")


def criterion_name(criterion: Criterion) -> str:
    if share := criterion.worst_share:
        return f"{KIND_NAMES[criterion.kind]}, {'expected' if share == 1 else f'worst {percent_text(share)}'}"
    budget = "" if criterion.gamma is None else f", Γ = {number_text(criterion.gamma)}"
    return KIND_NAMES[criterion.kind] + (" OWA" if criterion.owa else budget)


def terms(question: Question) -> str:
    """The pins and the limit that a solution keeps to, as in " with the pins and at most 3 vertices", or ""."""
    parts = [*(["the pins"] if question.pins else []), *([str(question.limit)] if question.limit else [])]
    return f" with {' and '.join(parts)}" if parts else ""


def candidates(question: Question) -> str:
    """What the solutions that need checking are called, in the singular."""
    return ("maximal set" if question.problem == "is" else "minimal cover") + (
        " within the limit" if question.limit else ""
    )


def cautions(question: Question) -> list[str]:
    """What a reader may expect the answer to take into account, although it does not."""
    instance, criterion, notes = question.instance, question.criterion, []
    if instance.has_unequal_probabilities and criterion.worst_share is None:
        rule = "OWA goes by ranks and" if criterion.owa else "The worst case"
        notes.append(f"{rule} ignores the probabilities. Expected value and Worst share use them.")
    return notes + (
        [note] if (note := odd_scenario_note(instance.weights, instance.scenarios, instance.has_intervals)) else []
    )


def proviso(criterion: Criterion) -> str:
    """When a promise under intervals holds: "whatever happens", or what the budget allows."""
    if criterion.gamma is None or math.isinf(criterion.gamma):
        return "whatever happens"
    whole, part = divmod(criterion.gamma, 1)
    partly = f"{percent_text(part)} of the way"
    if not whole:
        return f"if just one weight goes wrong, by at most {partly}" if part else "if every weight is at its midpoint"
    most = f"if at most {counted(int(whole), 'weight goes', 'weights go')} wrong"
    return f"{most}, and one more by {partly}" if part else most


def budget_note(criterion: Criterion) -> str:
    """The note that a table's two ends are beyond the budget Γ, or an empty string without one."""
    if criterion.gamma is None:
        return ""
    return (
        f"Each criterion here keeps to the budget Γ = {number_text(criterion.gamma)}: its figure holds "
        f"{proviso(criterion)}. The weights at the lower and the upper ends do not, since there every weight has moved."
    )


def value_name(criterion: Criterion) -> str:
    """What the criterion's value is called, such as "worst-case regret"."""
    figure = _FIGURES[criterion.kind]
    if share := criterion.worst_share:
        return f"expected {figure}" if share == 1 else f"{figure} in the worst {percent_text(share)}"
    return f"{'OWA' if criterion.owa else 'worst-case'} {figure}"


def goal(question: Question) -> str:
    """The task in one sentence, with its budget of uncertainty and its limit."""
    criterion = question.criterion
    what = {"is": "Pick vertices with no edge between them", "vc": "Pick an end of every edge"}[criterion.problem]
    how = {
        "absolute": "as heavy as possible" if criterion.problem == "is" else "as light as possible",
        "regret": "as close as possible to hindsight's best",
        "relative-regret": "as close in per cent as possible to hindsight's best",
    }[criterion.kind]
    if share := criterion.worst_share:
        where = "on average" + ("" if share == 1 else f" over the worst {percent_text(share)} of outcomes")
    elif criterion.owa:
        where = "in a blend of the scenarios from worst to best"
    else:
        where = "in the worst scenario" + ("" if criterion.gamma is None else " within the budget")
    return f"{what}, {how} {where}."


def rules(question: Question) -> str:
    """The figures that a task depends on and `goal` leaves out: the limit, Γ and the OWA coefficients."""
    criterion = question.criterion
    stated = {
        f"Your {NOUNS[criterion.problem]} must have {question.limit}.": question.limit,
        f"The budget is Γ = {number_text(criterion.gamma or 0)}: it is judged {proviso(criterion)}.": (
            criterion.gamma is not None
        ),
        f"The OWA coefficients, worst first, are {coefficients_text(criterion, 50)}.": criterion.owa,
    }
    return " ".join(sentence for sentence, applies in stated.items() if applies)


def attitude(criterion: Criterion) -> str:
    """What a criterion's best solution offers. With OWA that depends on the coefficients."""
    shares = np.array(criterion.owa or (1.0,))
    counted_ranks = np.flatnonzero(shares)
    unit = ", in per cent" if criterion.kind == "relative-regret" else ""
    best = "the least to regret" if criterion.needs_optima else "the best outcome"
    if share := criterion.worst_share:
        return f"{best} on average{'' if share == 1 else f' over the worst {percent_text(share)}'}{unit}"
    if counted_ranks.tolist() == [0]:
        return best + unit if criterion.needs_optima else "the safest outcome"
    if counted_ranks.tolist() == [len(shares) - 1]:
        where = "if all goes well"
    elif not np.allclose(shares[: len(counted_ranks)], shares[0]) or not shares[0]:
        where = "in a blend of the ranked scenarios"
    elif len(counted_ranks) == len(shares):
        where = "on average"
    else:
        where = f"on average over its {len(counted_ranks)} worst scenarios"
    return f"{best} {where}{unit}"


def formula(criterion: Criterion) -> str:
    """The criterion as LaTeX. `symbols` explains it."""
    own, best = ("F(X,s)", "F^*_s") if criterion.problem == "is" else ("F(Y,s)", "C^*_s")
    regret = f"{best} - {own}" if criterion.problem == "is" else f"{own} - {best}"
    figure = {"absolute": own, "regret": rf"\big({regret}\big)", "relative-regret": rf"\frac{{{regret}}}{{{best}}}"}
    outer, inner = (r"\max", r"\min") if criterion.is_maximised else (r"\min", r"\max")
    choice = f"{outer}_{'X' if criterion.problem == 'is' else 'Y'}"
    if criterion.owa:
        return rf"{choice} \sum_i a_i \, f_{{(i)}}, \quad f_s = {figure[criterion.kind]}"
    if criterion.worst_share == 1:
        return rf"{choice} \sum_s p_s \, {figure[criterion.kind]}"
    if criterion.worst_share:
        mixes = rf"{inner}_{{q \le p / \alpha, \; \sum q = 1}}"
        return rf"{choice} \; {mixes} \; \sum_s q_s \, {figure[criterion.kind]}"
    among = "s" if criterion.gamma is None else r"{s \in U_\Gamma}"
    return rf"{choice} \; {inner}_{among} \; {figure[criterion.kind]}"


def symbols(criterion: Criterion) -> str:
    """The meaning of just the symbols in `formula`, as Markdown."""
    noun, own, best = ("set", "X", "F^*_s") if criterion.problem == "is" else ("cover", "Y", "C^*_s")
    meanings = {
        f"$F({own},s)$ is the weight of the {noun} ${own}$ in scenario $s$.": True,
        f"${best}$ is the weight of the best {noun} in that scenario.": criterion.needs_optima,
        "$f_{(1)}$ is the worst of the $f_s$, $f_{(2)}$ the next, and $a_i$ are the coefficients.": criterion.owa,
        "$p_s$ is the scenario's probability.": criterion.worst_share,
        r"$\alpha$ is the worst share, and $q$ spreads it over the worst scenarios.": (criterion.worst_share or 1) < 1,
        r"$U_\Gamma$ holds the scenarios that the budget allows.": criterion.gamma is not None,
    }
    return " ".join(meaning for meaning, is_used in meanings.items() if is_used)


def _share_text(share: float) -> str:
    """A coefficient as text. A third is "1/3", so that a sum that is written out comes to its value."""
    fraction = Fraction(share).limit_denominator(100)
    return str(fraction) if len(f"{share:.6g}") > 6 and math.isclose(fraction, share) else f"{share:.6g}"


def coefficients_text(criterion: Criterion, most: int = 8) -> str:
    owa = criterion.owa or ()
    return ", ".join(map(_share_text, owa[:most])) + (", …" if len(owa) > most else "")


def meaning(question: Question, solution: Solution) -> str:
    """What the solution's value promises, and what is known about better ones."""
    criterion, noun = question.criterion, NOUNS[question.problem]
    is_open = solution.bound is not None and not (solution.optimal or solution.estimate)
    value, bound = told_apart(solution.value, (solution.bound or 0.0) if is_open else solution.value, criterion.kind)
    if solution.estimate:
        basis = "the strongest rival found" if solution.adversary else "scenario optima that are not proved"
        return f"The search was cut short. Going by {basis}, its {value_name(criterion)} is {value}. It may be larger."
    claim, others = _promise(question, solution, value), " with these pins" if question.pins else ""
    others += " within the limit" if question.limit else ""
    if solution.optimal:
        return f"{claim}, and no other {noun}{others} {'scores' if criterion.is_blended else 'can promise'} better."
    if value == bound:
        return f"{claim}; it is not proved to be the best{others}."
    side = "above" if criterion.is_maximised else "below"
    return f"{claim}; a better one{others} may exist, but none {side} {bound}."


def _promise(question: Question, solution: Solution, value: str) -> str:
    criterion, noun, count = question.criterion, NOUNS[question.problem], len(question.instance.scenarios)
    figure = _FIGURES[criterion.kind]
    if criterion.owa:
        return f"Its {figure}s, worst first, blend to {_blend(question, solution)}{value}"
    if criterion.worst_share == 1:
        return f"Its expected {figure} is {_blend(question, solution)}{value}"
    if criterion.worst_share:
        tail = f"In the worst {percent_text(criterion.worst_share)} of outcomes"
        return f"{tail}, its {figure} averages {_blend(question, solution)}{value}"
    listed = f"In each of these {count:,} scenarios" if count > 1 else "In this one scenario"
    when = proviso(criterion).capitalize() if solution.adversary else listed
    if criterion.needs_optima:
        return f"{when}, this {noun} is within {value} of the best {noun} for that scenario"
    return f"{when}, this {noun} weighs at {'least' if criterion.is_maximised else 'most'} {value}"


def _blend(question: Question, solution: Solution) -> str:
    """The value's sum written out, worst scenario first, where it is short."""
    criterion = question.criterion
    figures = criterion.figures(np.array(solution.scenario_values), np.array(solution.scenario_optima))
    order = np.argsort(figures if criterion.is_maximised else -figures, kind="stable")
    ranked = zip(figures[order], criterion.mix(question.instance, figures)[order], strict=True)
    summands = [f"{_share_text(share)} × {value_text(each, criterion.kind)}" for each, share in ranked if share > 1e-12]
    return f"{' + '.join(summands)} = " if len(summands) <= 4 else ""


def proof(solution: Solution) -> str:
    if solution.optimal:
        return "proved optimal"
    if solution.estimate:
        return "an estimate"
    return "not proved" if not solution.gap else f"gap {percent_text(solution.gap)}"


def agreement(instance: Instance, comparison: Comparison) -> tuple[str, str]:
    """A short answer to "would another criterion choose differently?", and its reasons."""
    scores = comparison.scores
    noun, is_best = NOUNS[scores.criteria[0].problem], scores.is_best
    has_leader = scores.best_under_all(scores.families[-1])
    last = scores.criteria[-1]
    criteria = "OWA criteria" if last.owa else "criteria with this share" if last.worst_share else "criteria"
    if not comparison.proved:
        lead = f"one {noun} leads under all {criteria}" if has_leader else f"these are the best {noun}s found"
        verdict, detail = "Not settled:", f"{lead} so far. A longer search may change whether the criteria agree."
    elif has_leader:
        verdict, detail = f"The {criteria} agree here:", f"one {noun} is best under all of them."
    elif comparison.has_seen_all:
        verdict, detail = f"The {criteria} disagree here:", f"no {noun} is best under all of them."
    else:
        verdict = f"The {criteria} choose differently here:"
        detail = f"no {noun} below is best under all of them, though one that ties with these might be."
    if comparison.proved and not is_best[len(scores.criteria)].any():
        detail += f" The {noun} planned for {words_for(instance).typical} is best under none."
    if all(criterion.kind != "relative-regret" for criterion in scores.criteria):
        detail += f" Relative regret is undefined, because the best {noun} weighs 0 in some scenario."
    return verdict, detail


def complement_verdict(check: ComplementCheck, kind: str) -> tuple[str, str]:
    """A short answer to "is the complement of the best set a best cover?", and its reasons."""
    found = "" if check.answer.counterpart_proved else " found"
    if check.is_best_cover:
        own = value_text(check.complement_value, kind)
        verdict, detail = "Yes", f"As a cover, the complement scores {own}, and no cover{found} does better."
    else:
        own, best = told_apart(check.complement_value, check.best_cover_value, kind)
        verdict, detail = "No", f"As a cover, the complement scores {own}, but the best cover{found} scores {best}."
    if check.tied_sets and check.tied_sets > 1:
        if 0 < (check.tied_sets_with_best_cover or 0) < check.tied_sets:
            verdict += " for this best set, but it depends on which you take"
        detail += (
            f" {number_text(check.tied_sets)} maximal sets tie for best; "
            f"the complement is a best cover for {check.tied_sets_with_best_cover or 'none'} of them."
        )
    if limit := check.answer.question.limit:
        stated, other = ("cover", "set") if limit.is_on_complement else ("set", "cover")
        detail += f" The {stated} has {limit}, and so must the complement of the {other}."
    guarantee = check.guarantee
    sure = "This is guaranteed" if check.proved else "For a set that is truly best, the answer is always yes"
    lead = f"{sure if guarantee.holds else 'The general guarantee does not apply here'}, because"
    source = f" ({guarantee.source} of the thesis)" if guarantee.source else ""
    detail += f" {lead} {guarantee.reason}{source}."
    return verdict + ("." if check.proved else ", going by the best solutions found, which are not proved."), detail


def name_of(instance: Instance) -> str:
    return instance.name or "Untitled graph"


def size_text(instance: Instance) -> str:
    uncertainty = "interval weights" if instance.has_intervals else counted(len(instance.scenarios), "scenario")
    graph = instance.graph
    return f"{counted(graph.size, 'vertex', 'vertices')}, {counted(graph.edge_count, 'edge')}, {uncertainty}"


def rule_text(instance: Instance) -> str:
    """What makes the edges of sites or bookings, or an empty string for any other graph."""
    match instance.rule:
        case Sites(min_distance=distance, unit=unit):
            return f"Two sites conflict if they are less than {f'{number_text(distance)} {unit}'.strip()} apart."
        case Bookings(min_gap=gap, unit=unit):
            between = f", or leave less than {f'{number_text(gap)} {unit}'.strip()} between them"
            return f"Two bookings conflict if they overlap{between if gap else ''}."
    return ""
