"""`recoverable`: the best plan that may be changed a little once the scenario is known."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rmwis.model import Budget, Instance
from rmwis.model.errors import check_whole_number
from rmwis.public.arguments import as_question
from rmwis.solvers.recoverable import RecoverySearch

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class RecoverablePlan:
    """A first plan, and what it is changed to in each scenario.

    Attributes:
        vertices: The labels of the first set or cover. It need not be maximal or minimal.
        value: The weight of the final plan in the scenario where that is worst.
        optimal: True only with a proof.
        bound: A proved limit on the best value.
        repairs: By the name of each scenario, the labels of the final plan there.
    """

    vertices: tuple[str, ...]
    value: float
    optimal: bool
    bound: float
    repairs: dict[str, tuple[str, ...]]


def recoverable(
    instance: "Instance | nx.Graph",
    changes: int = 1,
    problem: str = "is",
    *,
    at_most: int | None = None,
    at_least: int | None = None,
    max_cost: float | None = None,
    time_limit: float | None = 10,
    seed: int = 0,
) -> RecoverablePlan:
    """The set or cover to choose now, if a few vertices may still join or leave once the scenario is known.

    Args:
        instance: An `Instance` with scenarios, or a NetworkX graph as `rmwis.load` reads it.
        changes: How many vertices may join or leave. A swap is two changes. With 0 this is the robust optimum, and
            with enough it is as good as perfect foresight.
        problem, time_limit, seed: As for `solve`. The criterion is the absolute one.
        at_most, at_least, max_cost: Limits, as for `solve`. The first plan and each final one keep to them.

    Returns:
        A plan with `vertices`, `value`, `optimal`, `bound` and `repairs`.

    >>> pair = Instance.from_edges("ab", [("a", "b")], {"wet": [5, 1], "dry": [2, 4]})
    >>> plan = recoverable(pair, changes=1)
    >>> plan.vertices, plan.value, plan.repairs
    ((), 4.0, {'wet': ('a',), 'dry': ('b',)})
    """
    question = as_question(instance, problem, at_most=at_most, at_least=at_least, max_cost=max_cost)
    check_whole_number("The number of changes", changes, 0)
    budget, labels_of = Budget(time_limit), question.instance.labels_of
    with budget.stopped_by_ctrl_c():
        search = RecoverySearch(question, budget, seed, robust_share=0.2 if changes else 0.9)
        found = search.best(changes, budget)
    finals = question.chosen(found.repairs)
    weights = (question.instance.weights * finals).sum(axis=1)
    value = float(weights.min() if problem == "is" else weights.max())
    return RecoverablePlan(
        vertices=labels_of(question.chosen(found.first)),
        value=value,
        optimal=found.proved,
        bound=value if found.proved else max(0.0, search.form.value_of(found.bound)),
        repairs=dict(zip(question.instance.scenarios, map(labels_of, finals), strict=True)),
    )
