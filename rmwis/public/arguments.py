"""From the arguments of the public functions to an instance and a question."""

from typing import TYPE_CHECKING, Any

from rmwis.formats import load
from rmwis.formats.graphs.node_link import is_networkx
from rmwis.model import Criterion, InputError, Instance, Limit, Pins, Question
from rmwis.model.arrays import Mask
from rmwis.model.pins import first_conflict, label_set

if TYPE_CHECKING:
    import networkx as nx


def as_instance(given: "Instance | nx.Graph") -> Instance:
    if isinstance(given, Instance):
        return given
    if is_networkx(given):
        return load(given)
    raise InputError(
        f"Expected an Instance or a NetworkX graph, not a {type(given).__name__}. "
        "Make an instance with rmwis.load(path) or rmwis.Instance.from_edges(vertices, edges, weights)."
    )


def as_question(
    instance: "Instance | nx.Graph",
    problem: str = "is",
    criterion: str = "absolute",
    owa: Any = None,
    gamma: float | None = None,
    worst_share: float | None = None,
    include: object = (),
    exclude: object = (),
    at_most: int | None = None,
    at_least: int | None = None,
    max_cost: float | None = None,
) -> Question:
    """The question that a public function's arguments ask."""
    instance = as_instance(instance)
    goal, pins = Criterion(problem, criterion, owa, gamma, worst_share), Pins.of(instance, include, exclude)
    return Question(instance, goal, pins, Limit(at_most, at_least, max_cost))


def given_members(question: Question, vertices: object) -> Mask:
    """The independent set behind a user's own set or cover. An `InputError` names an edge or limit it breaks."""
    members = question.members_of(label_set("vertices", vertices))
    if edge := first_conflict(question.instance, members):
        raise InputError(
            f"This is no independent set: an edge joins {edge}. Leave one of them out."
            if question.problem == "is"
            else f"This is no vertex cover: the edge between {edge} is uncovered. Add one of them."
        )
    if breach := question.breach_of_limit(members):
        raise InputError(breach)
    return members
