"""The criteria and their answers in plain words, the same on the screen and in the report. All of it is plain text."""

import math
from fractions import Fraction

import numpy as np

from rmwis.analysis import Comparison, ComplementCheck
from rmwis.model import Criterion, Instance, Solution
from rmwis.views.text import counted, number_text, percent_text, told_apart, value_text

PROBLEM_NAMES = {"is": "Independent set", "vc": "Vertex cover"}
NOUNS = {"is": "set", "vc": "cover"}
NOUN_TITLES = {problem: noun.title() for problem, noun in NOUNS.items()}
KIND_NAMES = {"absolute": "Absolute", "regret": "Regret", "relative-regret": "Relative regret"}
_FIGURES = {"absolute": "weight", "regret": "regret", "relative-regret": "relative regret"}


def criterion_name(criterion: Criterion) -> str:
    budget = "" if criterion.gamma is None else f", Γ = {number_text(criterion.gamma)}"
    return KIND_NAMES[criterion.kind] + (" OWA" if criterion.owa else budget)


def proviso(criterion: Criterion) -> str:
    """When the criterion's promise holds: "whatever happens", or what the budget allows."""
    if criterion.gamma is None or math.isinf(criterion.gamma):
        return "whatever happens"
    whole, part = divmod(criterion.gamma, 1)
    partly = f"{percent_text(part)} of the way"
    if not whole:
        return f"if just one weight goes wrong, by at most {partly}" if part else "if every weight is at its midpoint"
    most = f"if at most {counted(int(whole), 'weight goes', 'weights go')} wrong"
    return f"{most}, and one more by {partly}" if part else most


def budget_note(criterion: Criterion) -> str:
    """For a table that holds the weights at the two ends beside the criteria. Empty without a budget."""
    if criterion.gamma is None:
        return ""
    return (
        f"Each criterion here keeps to the budget Γ = {number_text(criterion.gamma)}: its figure holds "
        f"{proviso(criterion)}. The weights at the lower and the upper ends do not, since there every weight has moved."
    )


def value_name(criterion: Criterion) -> str:
    """What the criterion's value is: "worst regret"."""
    return f"{'OWA' if criterion.owa else 'worst-case'} {_FIGURES[criterion.kind]}"


def goal(criterion: Criterion) -> str:
    what = "Pick vertices with no edge between them" if criterion.problem == "is" else "Pick an end of every edge"
    how = {
        "absolute": "as heavy as possible" if criterion.problem == "is" else "as light as possible",
        "regret": "as close as possible to hindsight's best",
        "relative-regret": "as close in per cent as possible to hindsight's best",
    }[criterion.kind]
    worst = "in the worst scenario" + ("" if criterion.gamma is None else " within the budget")
    return f"{what}, {how} {'over the ranked scenarios' if criterion.owa else worst}."


def attitude(criterion: Criterion) -> str:
    """What a criterion's best solution offers. With OWA that depends on the coefficients."""
    shares = np.array(criterion.owa or (1.0,))
    counted_ranks = np.flatnonzero(shares)
    unit = ", in per cent" if criterion.kind == "relative-regret" else ""
    best = "the least to regret" if criterion.needs_optima else "the best outcome"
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
    """LaTeX."""
    own, best = ("F(X,s)", "F^*_s") if criterion.problem == "is" else ("F(Y,s)", "C^*_s")
    regret = f"{best} - {own}" if criterion.problem == "is" else f"{own} - {best}"
    figure = {"absolute": own, "regret": rf"\big({regret}\big)", "relative-regret": rf"\frac{{{regret}}}{{{best}}}"}
    outer, inner = (r"\max", r"\min") if criterion.is_maximised else (r"\min", r"\max")
    choice = f"{outer}_{'X' if criterion.problem == 'is' else 'Y'}"
    if criterion.owa:
        return rf"{choice} \sum_i a_i \, f_{{(i)}}, \quad f_s = {figure[criterion.kind]}"
    among = "s" if criterion.gamma is None else r"{s \in U_\Gamma}"
    return rf"{choice} \; {inner}_{among} \; {figure[criterion.kind]}"


def _share_text(share: float) -> str:
    """A third is "1/3", so that a sum written out comes to its value."""
    fraction = Fraction(share).limit_denominator(100)
    return str(fraction) if len(f"{share:.6g}") > 6 and math.isclose(fraction, share) else f"{share:.6g}"


def coefficients_text(criterion: Criterion, most: int = 8) -> str:
    owa = criterion.owa or ()
    return ", ".join(map(_share_text, owa[:most])) + (", …" if len(owa) > most else "")


def meaning(criterion: Criterion, solution: Solution, is_pinned: bool = False) -> str:
    noun = NOUNS[criterion.problem]
    is_open = solution.bound is not None and not (solution.optimal or solution.estimate)
    value, bound = told_apart(solution.value, (solution.bound or 0.0) if is_open else solution.value, criterion.kind)
    when = proviso(criterion).capitalize()
    if criterion.owa:
        claim = f"Its {_FIGURES[criterion.kind]}s, worst first, blend to {_blend(criterion, solution)}{value}"
    elif criterion.kind == "absolute":
        claim = f"{when}, this {noun} weighs at {'least' if criterion.is_maximised else 'most'} {value}"
    else:
        claim = f"{when}, this {noun} is within {value} of the best {noun} for that scenario"
    if solution.estimate:
        basis = "the strongest rival found" if solution.adversary else "scenario optima that are not proved"
        return f"{claim}, going by {basis}: the true regret may be larger."
    pinned = " with these pins" * is_pinned
    if solution.optimal:
        return f"{claim}, and no other {noun}{pinned} {'scores' if criterion.owa else 'can promise'} better."
    if value == bound:
        return f"{claim}; it is not proved to be the best{pinned}."
    return (
        f"{claim}; a better one{pinned} may exist, but none {'above' if criterion.is_maximised else 'below'} {bound}."
    )


def _blend(criterion: Criterion, solution: Solution) -> str:
    """The OWA's sum written out, where it is short."""
    figures = criterion.figures(np.array(solution.scenario_values), np.array(solution.scenario_optima))
    ranked = zip(criterion.owa or (), sorted(figures, reverse=not criterion.is_maximised), strict=True)
    terms = [f"{_share_text(share)} × {value_text(figure, criterion.kind)}" for share, figure in ranked if share]
    return f"{' + '.join(terms)} = " if len(terms) <= 4 else ""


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
    criteria = "OWA criteria" if scores.criteria[-1].owa else "criteria"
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
        plan = "the midpoints" if instance.has_intervals else "the average scenario"
        detail += f" The {noun} planned for {plan} is best under none."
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
