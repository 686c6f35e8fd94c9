"""Changes to an instance. Each returns a new one, and leaves the other vertices' weights and places as they were."""

from contextlib import suppress
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np

from rmwis.model import Graph, InputError, Instance
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.instances.conflicts import Bookings, Rule, Sites
from rmwis.model.instances.layout import automatic_layout, positions_of
from rmwis.model.instances.limits import UPLOAD_LIMITS, Limits

NEW_WEIGHT = 1.0


def blank(rule: Rule | None = None) -> Instance:
    """An instance without vertices. With a rule, those that are added are sites or bookings."""
    name = {Sites: "My sites", Bookings: "My bookings"}[type(rule)] if rule else "My graph"
    return replace(Instance.from_edges([], [], {"s1": [], "s2": []}, name=name), rule=rule)


def with_rule(instance: Instance, rule: Rule, limits: Limits = UPLOAD_LIMITS, **changes: Any) -> Instance:
    """The instance with the edges, and for sites the drawing, that this rule makes."""
    positions = rule.positions() if isinstance(rule, Sites) else None
    return replace(instance, **changes, graph=rule.graph(limits), rule=rule, positions=positions)


def with_checked_rule(instance: Instance, limits: Limits) -> Instance:
    """The instance without its rule, unless that makes just its edges. A file may have been edited by hand."""
    with suppress(InputError):
        if instance.rule is None or np.array_equal(instance.rule.graph(limits).edges, instance.graph.edges):
            return instance
    return replace(instance, rule=None)


def add_vertex(instance: Instance, label: str, x: float, y: float) -> Instance:
    """Adds a vertex that is drawn at (x, y). A site lies there, and a booking lasts from x to y."""
    longer: dict[str, Any] = {
        "vertices": (*instance.vertices, label),
        "weights": np.column_stack([instance.weights, np.full(len(instance.scenarios), NEW_WEIGHT)]),
        "costs": None if instance.costs is None else np.append(instance.costs, NEW_WEIGHT),
        "full_names": None if instance.full_names is None else (*instance.full_names, ""),
    }
    if rule := instance.rule:
        return with_rule(instance, rule.at(np.vstack([rule.places, _place(rule, x, y)])), **longer)
    graph = Graph(instance.graph.size + 1, instance.graph.edges)
    return replace(instance, **longer, graph=graph, positions=np.vstack([positions_of(instance), (x, y)]))


def remove_vertex(instance: Instance, label: str) -> Instance:
    kept = np.delete(np.arange(instance.graph.size), vertex_number(instance, label))
    return (instance if instance.rule else replace(instance, positions=positions_of(instance))).part(kept)


def move_vertex(instance: Instance, label: str, x: float, y: float) -> Instance:
    """Draws a vertex at (x, y). The conflicts of a site follow."""
    if isinstance(instance.rule, Sites):
        return set_place(instance, label, x, y)
    positions = positions_of(instance).copy()
    positions[vertex_number(instance, label)] = x, y
    return replace(instance, positions=positions)


def set_place(instance: Instance, label: str, x: float, y: float) -> Instance:
    """Moves a site to where (x, y) is drawn, or lets a booking last from x to y. Its conflicts follow."""
    if instance.rule is None:
        raise InputError(f"{quoted(label)} is a vertex of an ordinary graph now.")
    places = instance.rule.places.copy()
    places[vertex_number(instance, label)] = _place(instance.rule, x, y)
    return with_rule(instance, instance.rule.at(places))


def _place(rule: Rule, x: float, y: float) -> Floats:
    return rule.place_at(x, y) if isinstance(rule, Sites) else np.array([x, y], float)


def rename_vertex(instance: Instance, label: str, new_label: str) -> Instance:
    labels = list(instance.vertices)
    labels[vertex_number(instance, label)] = new_label
    return replace(instance, vertices=tuple(labels))


def add_edge(instance: Instance, first: str, second: str) -> Instance:
    ends = vertex_number(instance, first), vertex_number(instance, second)
    graph = Graph.from_pairs(instance.graph.size, np.vstack([instance.graph.edges, ends]))
    return replace(instance, graph=graph, positions=positions_of(instance), rule=None)


def remove_edge(instance: Instance, first: str, second: str) -> Instance:
    edges, ends = instance.graph.edges, sorted((vertex_number(instance, first), vertex_number(instance, second)))
    graph = Graph.from_pairs(instance.graph.size, edges[(edges != ends).any(axis=1)])
    return replace(instance, graph=graph, positions=positions_of(instance), rule=None)


def lay_out(instance: Instance) -> Instance:
    """Arranges the drawing automatically. Sites stay where they lie."""
    if isinstance(instance.rule, Sites):
        return instance
    return replace(instance, positions=automatic_layout(instance.graph))


def add_scenario(instance: Instance, name: str | None = None) -> Instance:
    """Adds a copy of the last scenario, with half of its probability. That leaves the worst case as it was."""
    UPLOAD_LIMITS.check(vertices=instance.graph.size, scenarios=len(instance.scenarios) + 1)
    weights, given = np.vstack([instance.weights, instance.weights[-1]]), instance.probabilities
    probabilities = None if given is None else np.append(given[:-1], [given[-1] / 2] * 2)
    names = (*instance.scenarios, name or new_scenario_names(instance, 1)[0])
    return replace(instance, scenarios=names, weights=weights, probabilities=probabilities)


def set_probability(instance: Instance, name: str, probability: float) -> Instance:
    """Gives one scenario this probability. The others share the rest, in the proportions that they had."""
    if not 0 <= probability <= 1 or (len(instance.scenarios) == 1 and probability < 1):
        allowed = "from 0% to 100%" if len(instance.scenarios) > 1 else "100%, as it is the only scenario"
        raise InputError(f"The probability of {quoted(name)} must be {allowed}, not {100 * probability:.6g}%.")
    scenario = scenario_number(instance, name)
    others = _shares(np.delete(instance.chances, scenario)) * (1 - probability)
    return replace(instance, probabilities=np.insert(others, scenario, probability).round(15))


def _shares(amounts: Floats) -> Floats:
    return amounts / amounts.sum() if amounts.any() else np.full(len(amounts), 1 / max(len(amounts), 1))


def with_costs(instance: Instance, are_wanted: bool) -> Instance:
    """Gives each vertex a cost to edit, or takes the costs away."""
    return replace(instance, costs=np.full(instance.graph.size, NEW_WEIGHT) if are_wanted else None)


def new_scenario_names(instance: Instance, how_many: int) -> list[str]:
    names = (f"s{number}" for number in count(len(instance.scenarios) + 1))
    return list(islice((name for name in names if name not in instance.scenarios), max(how_many, 0)))


def remove_scenario(instance: Instance, name: str) -> Instance:
    """Removes a scenario. The others share its probability."""
    scenario, given = scenario_number(instance, name), instance.probabilities
    return replace(
        instance,
        scenarios=tuple(other for other in instance.scenarios if other != name),
        weights=np.delete(instance.weights, scenario, axis=0),
        probabilities=None if given is None else _shares(np.delete(given, scenario)),
    )


def rename_scenario(instance: Instance, name: str, new_name: str) -> Instance:
    names = list(instance.scenarios)
    names[scenario_number(instance, name)] = new_name
    return replace(instance, scenarios=tuple(names))


def vertex_number(instance: Instance, label: str) -> int:
    if label not in instance.vertices:
        raise InputError(f"There is no vertex {quoted(label)} any more.")
    return instance.vertices.index(label)


def scenario_number(instance: Instance, name: str) -> int:
    if name not in instance.scenarios:
        raise InputError(f"There is no scenario {quoted(name)} any more.")
    return instance.scenarios.index(name)
