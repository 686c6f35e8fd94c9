"""Plans that can change: a first plan now, and a few changes once the scenario is known.

This is recoverable robustness (Liebchen, Lübbecke, Möhring and Stiller, 2009) with no first-stage cost. A cover changes
in the same vertices as its complement, so all plans here are independent sets.
"""

from dataclasses import dataclass, replace

import numpy as np

from rmwis.model import Budget, Criterion, InputError, LossForm, Question
from rmwis.model.arrays import Bitset, Floats, Mask, unpacked
from rmwis.model.budget import CLOCK
from rmwis.model.errors import check_seed
from rmwis.solvers import enumeration, feasibility, solve_within
from rmwis.solvers.optima import scenario_optima

_MOST_SETS, _MOST_STEPS = 200_000, 150_000_000
"""All independent sets, and sets × vertices × scenarios × changes, up to which every plan is scored."""
MOST_CHANGES = 12
"""On a curve."""


@dataclass(frozen=True, eq=False)
class Recovery:
    """A first plan with its repair for each scenario. Losses are those of the question's loss form."""

    first: Mask
    repairs: Mask
    loss: float
    bound: float
    proved: bool


class RecoverySearch:
    """Finds the best first plan for any number of changes. It solves the two ends, robust and clairvoyant, once."""

    def __init__(self, question: Question, budget: Budget, seed: int = 0, robust_share: float = 0.2) -> None:
        if question.instance.has_intervals:
            raise InputError("A plan that can change needs a list of scenarios, not intervals. Expand them first.")
        check_seed(seed)
        question, self._seed = Question(question.instance, Criterion(question.problem), limit=question.limit), seed
        self.form = form = question.loss_form(limit=feasibility.check(question, budget))
        self._listed = enumeration.all_sets(form.graph, form.limit, _MOST_SETS)
        robust = solve_within(question, budget.share(robust_share), seed=seed)
        self._optima = scenario_optima(question, budget.share(0.2))
        # With perfect foresight each scenario has its own optimum. An unproved one leaves the scenario's total.
        heaviest = np.where(self._optima.is_proved, self._optima.set_weights, form.weights.sum(axis=1))
        self._floor = float((form.offset - heaviest).max())
        members = question.members_of(robust.vertices)
        self._robust = self._scored(members, np.tile(members, (form.scenario_count, 1)))
        if robust.bound is not None:
            bound = max(self._floor, -robust.bound if form.is_negated else robust.bound)
            self._robust = replace(self._robust, bound=bound, proved=robust.optimal)

    @property
    def foresight(self) -> float | None:
        """The loss with perfect foresight, if it is proved."""
        return self._floor if self._optima.proved else None

    def has_foresight(self, plan: Recovery) -> bool:
        """Whether this plan is as good as perfect foresight, so that more changes would gain nothing."""
        return plan.loss <= self._floor + self.form.tolerance

    def best(self, changes: int, budget: Budget, start: Recovery | None = None) -> Recovery:
        """The best plan that allows this many changes. `start` is one that needs no more."""
        form, start = self.form, start or self._robust
        if not changes:
            return self._robust
        if (
            self._listed is not None
            and self._listed.size * form.weights.size * min(changes, form.graph.size) <= _MOST_STEPS
        ):
            return self._scored(*_best_of_all(form, self._listed, changes), is_best=True)
        found = self._scored(start.first, self._repaired(start, changes))
        if found.proved or budget.expired:
            return found
        with CLOCK.paused():
            from rmwis.solvers.milp.recovery import improve

        first, repairs, bound = improve(form, changes, found.first, found.repairs, self._floor, budget, self._seed)
        return self._scored(first, repairs, bound)

    def _scored(self, first: Mask, repairs: Mask, bound: float = -np.inf, is_best: bool = False) -> Recovery:
        form = self.form
        loss = float((form.offset - (form.weights * repairs).sum(axis=1)).max())
        bound = form.rounded_up(max(bound, self._floor))
        proved = is_best or bound >= loss - form.margin
        return Recovery(first, repairs, loss, loss if proved else bound, proved)

    def _repaired(self, start: Recovery, changes: int) -> Mask:
        """For each scenario, its own optimum if that is within reach, or else the start's repair improved greedily."""
        repairs = start.repairs.copy()
        for scenario, weights in enumerate(self.form.weights):
            repairs[scenario] = _greedy_repair(self.form, weights, start.first, repairs[scenario], changes)
            optimum = self._optima.members[scenario]
            if (optimum != start.first).sum() <= changes and weights @ optimum > weights @ repairs[scenario]:
                repairs[scenario] = optimum
        return repairs


def _greedy_repair(form: LossForm, weights: Floats, first: Mask, members: Mask, changes: int) -> Mask:
    """Puts in the vertex that gains most for each change that it takes, for as long as changes are left."""
    low, high = form.graph.edges.T

    def of_neighbours(amounts: Floats) -> np.ndarray:
        return np.bincount(low, amounts[high], len(first)) + np.bincount(high, amounts[low], len(first))

    while True:
        needed = 1 + of_neighbours(members.astype(float))
        gains = (weights - of_neighbours(weights * members)) * (
            ~members & (needed <= changes - (members != first).sum())
        )
        if not len(gains) or gains.max() <= form.tolerance:
            return members
        vertex, trial = (gains / needed).argmax(), members.copy()
        trial[form.graph.neighbours(vertex)], trial[vertex] = False, True
        if form.limit and not form.limit.allows(trial):
            return members
        members = trial


def _best_of_all(form: LossForm, words: Bitset, changes: int) -> tuple[Mask, Mask]:
    """Scores every first plan, by spreading each set's weight to the sets that are one change away, again and again.

    `words` are all independent sets under the limit's ceiling, ascending. Dropping before adding never leaves them.
    """
    sets = unpacked(words[:, None], form.graph.size)
    is_allowed = np.ones(len(sets), bool) if form.limit is None else form.limit.allows(sets)
    losses = np.where(is_allowed[:, None], form.offset - sets @ form.weights.T, np.inf)
    pairs = [
        (np.flatnonzero(holds), np.searchsorted(words, words[holds] ^ np.uint64(1 << vertex)))
        for vertex, holds in enumerate(sets.T)
    ]
    reached = losses
    for _ in range(min(changes, form.graph.size)):
        earlier, reached = reached, reached.copy()
        for holding, lacking in pairs:
            reached[holding] = np.minimum(reached[holding], earlier[lacking])
            reached[lacking] = np.minimum(reached[lacking], earlier[holding])
    worst = np.where(is_allowed, reached.max(axis=1), np.inf)
    tied = np.flatnonzero(worst <= worst.min() + form.tolerance)
    first = sets[tied[np.lexsort((losses[tied].sum(axis=1), reached[tied].sum(axis=1)))[0]]]
    distances = (sets != first).sum(axis=1)
    near = np.flatnonzero(distances <= changes)
    near = near[np.argsort(distances[near], kind="stable")]  # of equal repairs, the smallest
    return first, sets[near[losses[near].argmin(axis=0)]]


def flexibility_curve(question: Question, budget: Budget) -> tuple[RecoverySearch, list[Recovery]]:
    """The best plan for 0, 1, 2, … changes, until it is as good as perfect foresight or the curve is long enough."""
    search = RecoverySearch(question, budget)
    plans = [search.best(0, budget)]
    while len(plans) <= MOST_CHANGES and not (budget.expired or search.has_foresight(plans[-1])):
        plans.append(search.best(len(plans), budget.share(min(1.0, 2 / (MOST_CHANGES + 1 - len(plans)))), plans[-1]))
    return search, plans
