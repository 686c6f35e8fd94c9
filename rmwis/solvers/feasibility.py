"""Whether a question has an answer: a solution that keeps to its limit, and no relative regret that divides by 0.

A limit that a set must reach is NP-hard to meet. It is met one row at a time, each time by a search for the heaviest
set, with the row as weights, that stops once the set is heavy enough.
"""

import threading
from collections import OrderedDict
from contextlib import suppress
from dataclasses import replace

import numpy as np

from rmwis.model import Budget, InfeasibleError, LossForm, NoSolutionError, Question, UndefinedCriterionError
from rmwis.model.arrays import Floats, Mask
from rmwis.model.budget import StoppedWhileWaiting
from rmwis.model.errors import quoted
from rmwis.model.limit import COST, COUNT, SetLimit
from rmwis.solvers import auto, enumeration
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.restriction import Restriction

_MOST_REMEMBERED = 64
_starts: OrderedDict[object, Mask] = OrderedDict()
_lock = threading.Lock()


def check(question: Question, budget: Budget) -> SetLimit | None:
    """Returns `limit_of` the question, and raises `InputError` with the reason if the question has no answer."""
    limit = limit_of(question, budget)
    if limit is None:
        question.criterion.check(question.instance)
    elif question.criterion.kind == "relative-regret":
        _check_ratio(question, limit, budget)
    return limit


def is_defined(question: Question) -> bool:
    """Whether the criterion is free of a division by 0. Under a limit this may search for a second."""
    try:
        with suppress(NoSolutionError):
            if question.criterion.kind == "relative-regret":
                check(question.unpinned, Budget(1))
    except UndefinedCriterionError:
        return False
    return True


def limit_of(question: Question, budget: Budget) -> SetLimit | None:
    """The question's limit on independent sets, with a start that keeps to it and to the pins. None if it has none."""
    restriction, limit = Restriction.of(question), question.set_limit
    if limit is None:
        return None
    key = question.family, restriction.held.tobytes(), restriction.open_vertices.tobytes()
    with _lock:
        start = _starts.get(key)
        if start is None and not question.pins:  # one that was found with pins will do
            start = _starts.get(question.family)
    start = _start(question, restriction, limit, budget) if start is None else start
    with _lock:
        _starts[key] = start
    remember(question, start)
    return limit.starting_from(start)


def remember(question: Question, members: Mask) -> None:
    """Notes a set that keeps to the question's limit, so that none has to be searched for."""
    if question.set_limit:
        with _lock:
            _starts.setdefault(question.family, members)
            _starts.move_to_end(question.family)
            while len(_starts) > _MOST_REMEMBERED:
                _starts.popitem(last=False)


def _start(question: Question, restriction: Restriction, limit: SetLimit, budget: Budget) -> Mask:
    members = restriction.held
    for row in np.flatnonzero(limit.usage @ members > limit.most)[:1].tolist():
        raise InfeasibleError(_refusal(question, row, members, is_too_much=True))
    for row in (COUNT, COST):
        if limit.usage[row] @ members < limit.least[row]:
            members = _reaching(question, restriction, limit.starting_from(members), row, budget)
    return members


def _reaching(question: Question, restriction: Restriction, limit: SetLimit, row: int, budget: Budget) -> Mask:
    """A set that reaches this row's least usage, and keeps to the rows before it and to the ceilings."""
    # The count's ceiling is met afterwards, so that the search for the count can be the fast one without a limit.
    least = limit.least * (row == COST, 0)
    most = limit.most if row == COST else np.array([np.inf, limit.most[COST]])
    easier = replace(limit, least=least, most=most)
    whole = LossForm.heaviest_set(restriction.whole, limit.usage[row])
    form = restriction.form(replace(whole, limit=easier if easier.has_ceiling or least.any() else None))
    needed, search = limit.least[row], budget.share()
    found = Incumbent(form, lambda now: search.stop() if -now.loss >= needed or -now.bound < needed else None)
    found.make_maximal()
    if -found.loss < needed:
        with suppress(StoppedWhileWaiting):
            auto.search(form, found, search)
    members = restriction.lifted(found.members)
    if limit.usage[row] @ members >= needed:
        spare = np.flatnonzero(members & ~restriction.held)
        members[spare[: max(int(members.sum() - min(limit.most[COUNT], len(members))), 0)]] = False
        return members
    if found.proved:
        raise InfeasibleError(_refusal(question, row, members))
    if -found.bound < needed:
        raise InfeasibleError(f"{_refusal(question, row, members, ' found')} It is proved that none reaches the limit.")
    noun, ending = _noun(question), "before Stop" if budget.stopped else f"in {search.elapsed:.3g} s"
    raise NoSolutionError(
        f"No {noun} with {question.limit} was found {ending}, but one may exist. "
        f"{_extreme(question, row, members, ' found')} Search for longer, or loosen the limit."
    )


def _noun(question: Question) -> str:
    """What the limit is stated for."""
    return "set" if (question.problem == "is") != question.limit.is_on_complement else "cover"


def _refusal(question: Question, row: int, members: Mask, found: str = "", is_too_much: bool = False) -> str:
    return f"No {_noun(question)} has {question.limit}. {_extreme(question, row, members, found, is_too_much)}"


def _extreme(question: Question, row: int, members: Mask, found: str, is_too_much: bool = False) -> str:
    """How near this set or its cover comes to the limit, as in "The smallest cover has 5 vertices."."""
    noun, limit, costs = _noun(question), question.limit, question.instance.costs
    chosen, lead = members if noun == "set" else ~members, "With these pins, the" if question.pins else "The"
    if row == COST and costs is not None:
        within = " of that size" if noun == "cover" and (limit.at_most is not None or limit.at_least) else ""
        return f"{lead} cheapest {noun}{within}{found} costs {costs[chosen].sum():,.12g}."
    size = "smallest" if is_too_much == (noun == "set") else "largest"
    within = " within that cost" if noun == "set" and not is_too_much and limit.max_cost is not None else ""
    return f"{lead} {size} {noun}{within}{found} has {chosen.sum():,} {'vertex' if chosen.sum() == 1 else 'vertices'}."


def _check_ratio(question: Question, limit: SetLimit, budget: Budget) -> None:
    """Raises if the best set or cover within the limit may weigh 0 in some scenario."""
    instance, criterion = question.instance, question.criterion
    if question.problem == "vc" and is_defined(Question(instance, criterion)):
        return  # a limit only makes the best cover heavier
    if criterion.gamma_binds(instance.weights):
        # The budget can bring a weight to 0 if its lower end is 0, for the price of 1.
        allowed = int(criterion.gamma or 0)
        prices = np.where(instance.weights[0] > 0, allowed + 1, instance.weights[1] > 0)
        cases = {"in a scenario that gamma allows": (prices, allowed)}
    elif instance.has_intervals:
        cases = {"at the lower weights": (instance.weights[0] > 0, 0)}
    else:
        rows = zip(instance.scenarios, instance.weights > 0, strict=True)
        cases = {f"in scenario {quoted(name)}": (row, 0) for name, row in rows}
    for where, (prices, allowed) in cases.items():
        if _may_weigh_nothing(question, limit, prices.astype(float), allowed, budget):
            noun = "set" if question.problem == "is" else "cover"
            raise UndefinedCriterionError(
                f"Relative regret is undefined: within the limit, the best {noun} may weigh 0 {where}, and it would "
                "divide by that. Change the limit or a weight, or choose another criterion."
            )


def _may_weigh_nothing(question: Question, limit: SetLimit, prices: Floats, allowed: int, budget: Budget) -> bool:
    """Whether the `allowed` sum of prices brings the best set or cover to the weight 0. In doubt, yes."""
    graph, is_set = question.instance.graph, question.problem == "is"
    if is_set and (sets := enumeration.maximal_sets(graph, limit)) is not None:
        return bool(prices @ sets.any(axis=0) <= allowed)
    if is_set and not limit.least.any():
        return bool(prices @ limit.has_room_for(np.zeros(graph.size, bool)) <= allowed)
    enough, search = allowed + 1 if is_set else prices.sum() - allowed, budget.share(0.5)
    found = Incumbent(
        LossForm.heaviest_set(graph, prices, limit=limit),
        lambda now: search.stop() if -now.loss >= enough or -now.bound < enough else None,
    )
    found.raise_bound(-np.sort(prices)[::-1][: int(min(limit.most[COUNT], graph.size))].sum())
    if -found.loss < enough <= -found.bound:
        auto.search(found.form, found, search)
    return bool(-found.loss < enough if is_set else -found.bound >= enough)
