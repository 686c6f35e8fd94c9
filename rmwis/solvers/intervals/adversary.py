"""The worst scenario of one solution, and the rival that is best there.

Solutions and rivals are independent sets throughout. For a cover they stand for their complements.
"""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.model import Adversary, Budget, Criterion, Instance
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.solvers.intervals.inner import InnerSolver

RATIO_TIE = 1e-13
"""Ratios closer than this share are a tie. Asking for more lifts a true improvement clear of the rounding."""
WIDEST_RATIO_TIE = 1e-9
"""The same for weights of very different sizes. What is still open beyond it is a gap, and not a tie."""
_MOST_OVERWEIGHT = 1e3
"""A cover that outweighs the lightest one by more than this factor may hide a stronger rival in the rounding."""


@dataclass(frozen=True, eq=False)
class WorstCase:
    """A solution with the scenario that is worst for it, and the rival that is best there."""

    members: Mask
    rival: Mask
    weights: Floats
    """The scenario. Every weight is at one of its ends."""
    own_weight: float
    rival_weight: float
    value: float
    """The criterion's value in that scenario."""
    proved: bool
    """No rival is stronger. Otherwise the true regret may be larger."""

    @classmethod
    def against(
        cls, instance: Instance, criterion: Criterion, members: Mask, rival: Mask, proved: bool = False
    ) -> "WorstCase":
        is_raised = ~members & rival if is_cover_ratio(criterion) else ~members
        weights = np.where(is_raised, instance.weights[1], instance.weights[0])
        if weights @ (rival & ~members) < weights @ (members & ~rival):
            rival = members
        own, best = (float(weights[criterion.chosen(each)].sum()) for each in (members, rival))
        value = float(values_against(criterion, instance.weights, members[None], rival[None])[0])
        # Only a search that had no time leaves a rival of weight 0 under relative regret.
        is_undefined = best == 0 and criterion.kind == "relative-regret"
        return cls(members, rival, weights, own, best, 1.0 if is_undefined else value, proved)

    def described(self, instance: Instance, criterion: Criterion) -> Adversary:
        rival = instance.labels_of(criterion.chosen(self.rival))
        return Adversary(tuple(self.weights.tolist()), self.own_weight, rival, self.rival_weight)


def worst_case(
    instance: Instance,
    criterion: Criterion,
    members: Mask,
    budget: Budget,
    solver: InnerSolver = InnerSolver(),  # noqa: B008, it is frozen
    known_rival: Mask | None = None,
) -> WorstCase:
    """The worst scenario for this set or its cover: the set at its lower ends, and all else at its upper ends."""
    rival = members if known_rival is None else known_rival
    if is_cover_ratio(criterion):
        return _worst_ratio(instance, criterion, WorstCase.against(instance, criterion, members, rival), budget, solver)
    lower, upper = instance.weights
    found = solver.heaviest_set(instance.graph, np.where(members, lower, upper), budget, rival)
    return WorstCase.against(instance, criterion, members, found.members, found.proved)


def is_cover_ratio(criterion: Criterion) -> bool:
    return criterion.problem == "vc" and criterion.kind == "relative-regret"


def _worst_ratio(
    instance: Instance, criterion: Criterion, worst: WorstCase, budget: Budget, solver: InnerSolver
) -> WorstCase:
    """The worst case of a cover under relative regret. What both covers hold stays low: raising it evens their ratio.

    Dinkelbach's iteration (1967): a rival cover Z beats the ratio t exactly when
    t × lower(Z) + width(Z ∩ cover) < upper(cover), so the lightest Z under those weights is the one to try.
    """
    lower, upper = instance.weights
    if solver.is_automatic and (rivals := enumeration.maximal_sets(instance.graph, solver.limit)) is not None:
        strongest = rivals[_regrets(criterion, instance.weights, worst.members[None], rivals).argmax()]
        return WorstCase.against(instance, criterion, worst.members, strongest, True)
    widths = np.where(worst.members, 0, upper - lower)
    # A far lighter rival wins by so little weight that the solver would see a tie, unless the present one is set back.
    may_hide = upper[~worst.members].sum() > _MOST_OVERWEIGHT * lightest_cover_at_least(instance)
    ties, is_proved = (RATIO_TIE, WIDEST_RATIO_TIE)[: 1 + may_hide], True
    waiting = list(ties)
    while waiting:
        weights = lower + widths / ((1 + worst.value) * (1 + waiting.pop()))
        # No lighter cover holds a vertex that outweighs this one, and a huge weight would blur the others' sums.
        weights = np.minimum(weights, 2 * weights[~worst.rival].sum())
        found = solver.heaviest_set(instance.graph, weights, budget.share(0.6), worst.rival)
        latest, is_proved = (
            WorstCase.against(instance, criterion, worst.members, found.members),
            is_proved and found.proved,
        )
        if latest.value > worst.value:
            worst, waiting, is_proved = latest, list(ties), True
    return replace(worst, proved=is_proved)


def lightest_cover_at_least(instance: Instance) -> float:
    """A lower bound on any cover's weight. Each vertex shares its lower end among its edges, and each edge is paid."""
    graph = instance.graph
    shares = instance.weights[0] / np.maximum(graph.degrees, 1)
    return float(np.minimum(shares[graph.edges[:, 0]], shares[graph.edges[:, 1]]).sum())


def values_against(criterion: Criterion, ends: Floats, sets: Mask, rivals: Mask) -> Floats:
    """Each set's value, if its adversary must choose among these rivals. With all maximal sets, it is exact."""
    if not criterion.needs_optima:
        return sets @ ends[0] if criterion.problem == "is" else ~sets @ ends[1]
    return _regrets(criterion, ends, sets, rivals).max(axis=1)


def _regrets(criterion: Criterion, ends: Floats, sets: Mask, rivals: Mask) -> Floats:
    """The regret of each set (rows) against each rival (columns), where only what the rival alone holds is raised."""
    lower, upper = ends
    raised, theirs = ~sets * upper, rivals.T.astype(float)
    won, lost = raised @ theirs, (sets * lower) @ (1 - theirs)
    regrets = np.where(won - lost > 4e-16 * won, won - lost, 0.0)
    if criterion.kind == "relative-regret":
        best = won + (sets * lower) @ theirs if criterion.problem == "is" else ~rivals @ lower
        regrets = np.divide(regrets, best, out=regrets, where=regrets > 0)
    return regrets
