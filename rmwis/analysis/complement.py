"""Whether the complement of a best set is a best cover."""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.analysis.answer import Answer, solve_set_and_cover
from rmwis.analysis.known import Known
from rmwis.analysis.scores import score_maximal_sets, ties
from rmwis.model import Budget, Criterion, Instance, Question
from rmwis.solvers import feasibility
from rmwis.solvers.optima import ScenarioOptima


@dataclass(frozen=True)
class Guarantee:
    """What the thesis says on whether the complement of a best set must be a best cover."""

    holds: bool
    reason: str
    source: str = ""
    """Empty for what the thesis does not treat: a budget of uncertainty, a limit or a worst share."""


def complement_guarantee(question: Question, optima: ScenarioOptima | None) -> Guarantee:
    """Whether the complement of a best set must be a best cover here, and why."""
    guarantee, criterion = _guarantee(question.instance, question.criterion, optima), question.criterion
    is_in_the_thesis = not (question.limit or criterion.worst_share or criterion.gamma is not None)
    return guarantee if is_in_the_thesis else replace(guarantee, source="")


def _guarantee(instance: Instance, criterion: Criterion, optima: ScenarioOptima | None) -> Guarantee:
    plain = criterion.owa is None
    if criterion.gamma == 0:
        return Guarantee(True, "a budget of 0 leaves one scenario, the midpoints")
    if criterion.kind == "regret":
        source = "Proposition 2.18" if instance.has_intervals else f"Proposition {'2.8' if plain else '2.27'}"
        reason = "a set and its complement have the same regret in every scenario"
        return Guarantee(True, reason, source)
    if criterion.gamma is not None:
        return Guarantee(False, "with a budget of uncertainty, only regret gives that guarantee")
    if optima is None:
        source = "Proposition 2.15" if criterion.kind == "absolute" else "Example 2.20"
        return Guarantee(False, "the weights are intervals, where only regret gives that guarantee", source)
    if criterion.kind == "relative-regret":
        source = f"Proposition {'2.13' if plain else '2.30'}"
        if not optima.proved:
            return Guarantee(False, "its condition depends on scenario optima that are not proved", source)
        covers, sets = optima.cover_weights, optima.set_weights
        holds = bool(ties(covers * sets[0], sets * covers[0]).all())
        verb = "is the same in every scenario" if holds else "differs between the scenarios"
        return Guarantee(holds, f"the ratio of the best cover's weight to the best set's {verb}", source)
    totals, source = instance.weights.sum(axis=1), f"Proposition {'2.3' if plain else '2.23'}"
    if ties(totals, totals[0]).all():
        return Guarantee(True, "every scenario has the same total weight", source)
    if criterion.worst_share == 1:
        return Guarantee(True, "a cover's expected weight is the expected total less its complement's")
    if criterion.owa is not None and ties(np.array(criterion.owa), criterion.owa[0]).all():
        return Guarantee(True, "all OWA coefficients are equal", "Proposition 2.24")
    return Guarantee(False, "the scenarios' total weights differ", source)


@dataclass(frozen=True)
class ComplementCheck:
    """The complement of the best set, scored as a cover beside the best cover."""

    answer: Answer
    complement_value: float
    best_cover_value: float
    is_best_cover: bool
    """Decided by value, since ties are common."""
    proved: bool
    guarantee: Guarantee
    tied_sets: int | None = None
    """On a small graph: how many maximal sets are best, and how many of their complements are best covers."""
    tied_sets_with_best_cover: int | None = None

    @property
    def known(self) -> Known:
        return self.answer.known

    def improved_by(self, known: Known) -> "ComplementCheck":
        answer = self.answer if self.proved else self.answer.improved_by(known)
        return self if answer is self.answer or answer.counterpart is None else _checked(answer)


def check_complement(question: Question, budget: Budget) -> ComplementCheck:
    """Solves for sets and for covers, whichever the question asks for. The other problem gets the matching limit."""
    for_sets = question.unpinned if question.problem == "is" else question.complementary
    for each in (for_sets.complementary, for_sets):
        feasibility.check(each, budget)
    return _checked(solve_set_and_cover(for_sets, budget, with_counterpart=True))


def _checked(answer: Answer) -> ComplementCheck:
    for_sets, for_covers = answer.question, answer.question.complementary
    assert (
        answer.complement_value is not None and answer.counterpart is not None and answer.counterpart_value is not None
    )
    check = ComplementCheck(
        answer=answer,
        complement_value=answer.complement_value,
        best_cover_value=answer.counterpart_value,
        is_best_cover=bool((answer.counterpart != answer.chosen).all()),
        proved=answer.solution.optimal and answer.counterpart_proved,
        guarantee=complement_guarantee(for_sets, answer.optima),
    )
    sets, covers = score_maximal_sets(for_sets), score_maximal_sets(for_covers)
    if sets is None or covers is None:
        return check
    best_sets = sets.is_best[:, sets.criteria.index(for_sets.criterion)]
    both = best_sets & covers.is_best[:, covers.criteria.index(for_covers.criterion)]
    return replace(check, tied_sets=int(best_sets.sum()), tied_sets_with_best_cover=int(both.sum()))
