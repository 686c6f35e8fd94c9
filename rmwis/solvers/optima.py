"""Each scenario's own best set, which both regrets measure against. Computed once for each instance and limit."""

import threading
from collections import OrderedDict
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rmwis.model import Budget, Instance, LossForm, Question
from rmwis.model.arrays import Floats, Mask, read_only
from rmwis.model.budget import StoppedWhileWaiting, Threads
from rmwis.model.limit import SetLimit
from rmwis.solvers import auto, enumeration, feasibility
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.parallel import CORES

OPTIMA_SHARE = 0.6
"""Of a time limit, the most that the scenario optima may take."""
_CACHE_ENTRIES = 256
_CACHE_BYTES = 100_000_000


@dataclass(frozen=True, eq=False)
class ScenarioOptima:
    """The best independent set that is known for each scenario, and its cover."""

    members: Mask
    """Scenarios × vertices: the best independent set found for each scenario."""
    set_weights: Floats
    cover_weights: Floats
    is_proved: Mask
    """One flag a scenario."""
    seconds_allowed: float = 0.0

    @classmethod
    def of(cls, weights: Floats, members: Mask, is_proved: Mask, seconds_allowed: float = 0.0) -> "ScenarioOptima":
        inside, outside = ((weights * chosen).sum(axis=1) for chosen in (members, ~members))
        return cls(read_only(members), inside, outside, is_proved, seconds_allowed)

    @property
    def proved(self) -> bool:
        return bool(self.is_proved.all())

    def best_values(self, problem: str) -> Floats:
        return self.set_weights if problem == "is" else self.cover_weights

    def improved_by(self, weights: Floats, members: Mask) -> "ScenarioOptima":
        """These optima, with this set wherever it beats an unproved one. A regret must never be negative."""
        is_better = ~self.is_proved & (weights @ members > self.set_weights)
        if not is_better.any():
            return self
        return self.of(weights, np.where(is_better[:, None], members, self.members), self.is_proved)


_cache: OrderedDict[object, ScenarioOptima] = OrderedDict()
_cache_lock = threading.Lock()


def scenario_optima(question: Question, budget: Budget) -> ScenarioOptima:
    """Each scenario's best set within the question's limit, whatever its pins.

    Unproved optima are reused too, unless this budget is far larger than the one that found them.
    """
    with _cache_lock:
        known = _cache.get(question.family)
    if known is None or not (known.proved or budget.remaining < 2 * known.seconds_allowed):
        known = _found(question, budget, known)
    _remember(question, known)
    return known


def fresh_optima(question: Question, budget: Budget) -> ScenarioOptima:
    """The scenario optima as if nothing had been solved before. Later calls of `scenario_optima` still gain from it."""
    found = _found(question, budget, None)
    with _cache_lock:
        known = _cache.get(question.family)
    if known is None or (not known.proved and (found.proved or found.seconds_allowed > known.seconds_allowed)):
        _remember(question, found)
    return found


def _remember(question: Question, optima: ScenarioOptima) -> None:
    with _cache_lock:
        _cache[question.family] = optima
        _cache.move_to_end(question.family)
        while len(_cache) > _CACHE_ENTRIES or sum(entry.members.nbytes for entry in _cache.values()) > _CACHE_BYTES:
            _cache.popitem(last=False)


def forget_optima() -> None:
    with _cache_lock:
        _cache.clear()


def _found(question: Question, budget: Budget, known: ScenarioOptima | None) -> ScenarioOptima:
    instance, limit = question.instance, feasibility.limit_of(question.unpinned, budget)
    if enumeration.is_instant(question):
        sets, set_weights = enumeration.scored_sets(instance.graph, instance.weights, limit)
        members = sets[set_weights.argmax(axis=0)]
    elif limit is None and instance.graph.is_forest:
        from rmwis.solvers.trees import heaviest_sets

        members = heaviest_sets(instance.graph, instance.weights)
    else:
        return _searched(instance, limit, budget, known)
    return ScenarioOptima.of(instance.weights, members, np.ones(len(members), bool))


def _searched(
    instance: Instance, limit: SetLimit | None, budget: Budget, known: ScenarioOptima | None
) -> ScenarioOptima:
    weights = instance.weights
    members = known.members.copy() if known else _first_guesses(instance, limit)
    is_proved = known.is_proved.copy() if known else np.zeros(len(weights), bool)
    waiting = np.flatnonzero(~is_proved).tolist()
    workers = min(CORES, len(waiting))

    def solve_scenario(place: int) -> None:
        if budget.expired:
            return
        scenario, turns_left = waiting[place], -(-(len(waiting) - place) // workers)
        incumbent = Incumbent(LossForm.heaviest_set(instance.graph, weights[scenario], limit=limit))
        # Scenarios differ in difficulty, so each may overdraw its equal share.
        share = budget.share(min(1.0, 1.5 / (turns_left + 0.5)))
        with suppress(StoppedWhileWaiting):
            auto.search(incumbent.form, incumbent, share, is_alone=len(weights) > 1)
        if incumbent.proved or -incumbent.loss > weights[scenario] @ members[scenario]:
            members[scenario], is_proved[scenario] = incumbent.members, incumbent.proved

    started = budget.elapsed
    with Threads(workers, thread_name_prefix="rmwis-optima") as pool:
        list(pool.map(solve_scenario, range(len(waiting))))
    return ScenarioOptima.of(weights, members, is_proved, budget.elapsed - started)


def _first_guesses(instance: Instance, limit: SetLimit | None) -> Mask:
    """What stands where time runs out: one greedy set for all scenarios, or a scenario's heaviest vertex."""
    from rmwis.solvers.greedy import greedy_set

    weights = instance.weights
    if limit:
        return np.array([limit.filled(instance.graph, limit.start, np.argsort(-row, kind="stable")) for row in weights])
    shared = greedy_set(instance.graph, weights.sum(axis=0))
    members = np.tile(shared, (len(weights), 1))
    for scenario in np.flatnonzero(weights.max(axis=1) > weights @ shared):
        members[scenario] = np.arange(instance.graph.size) == weights[scenario].argmax()
    return members
