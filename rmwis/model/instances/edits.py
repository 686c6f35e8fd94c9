"""Changes to an instance. Each returns a new one, and leaves the other vertices' weights and places as they were."""

from dataclasses import replace
from itertools import count, islice

import numpy as np

from rmwis.model import Graph, InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.instances.layout import automatic_layout, positions_of
from rmwis.model.instances.limits import UPLOAD_LIMITS

NEW_WEIGHT = 1.0


def blank() -> Instance:
    return Instance.from_edges([], [], {"s1": [], "s2": []}, name="My graph")


def add_vertex(instance: Instance, label: str, x: float, y: float) -> Instance:
    return replace(
        instance,
        vertices=(*instance.vertices, label),
        graph=Graph(instance.graph.size + 1, instance.graph.edges),
        weights=np.column_stack([instance.weights, np.full(len(instance.scenarios), NEW_WEIGHT)]),
        positions=np.vstack([positions_of(instance), (x, y)]),
    )


def remove_vertex(instance: Instance, label: str) -> Instance:
    kept = np.delete(np.arange(instance.graph.size), vertex_number(instance, label))
    return replace(
        instance,
        vertices=tuple(instance.vertices[vertex] for vertex in kept),
        graph=instance.graph.subgraph(kept),
        weights=instance.weights[:, kept],
        positions=positions_of(instance)[kept],
    )


def move_vertex(instance: Instance, label: str, x: float, y: float) -> Instance:
    positions = positions_of(instance).copy()
    positions[vertex_number(instance, label)] = x, y
    return replace(instance, positions=positions)


def rename_vertex(instance: Instance, label: str, new_label: str) -> Instance:
    labels = list(instance.vertices)
    labels[vertex_number(instance, label)] = new_label
    return replace(instance, vertices=tuple(labels))


def add_edge(instance: Instance, first: str, second: str) -> Instance:
    ends = vertex_number(instance, first), vertex_number(instance, second)
    graph = Graph.from_pairs(instance.graph.size, np.vstack([instance.graph.edges, ends]))
    return replace(instance, graph=graph, positions=positions_of(instance))


def remove_edge(instance: Instance, first: str, second: str) -> Instance:
    edges, ends = instance.graph.edges, sorted((vertex_number(instance, first), vertex_number(instance, second)))
    graph = Graph.from_pairs(instance.graph.size, edges[(edges != ends).any(axis=1)])
    return replace(instance, graph=graph, positions=positions_of(instance))


def lay_out(instance: Instance) -> Instance:
    return replace(instance, positions=automatic_layout(instance.graph))


def add_scenario(instance: Instance) -> Instance:
    """It starts as a copy of the last one, which leaves the worst case as it was."""
    UPLOAD_LIMITS.check(vertices=instance.graph.size, scenarios=len(instance.scenarios) + 1)
    weights = np.vstack([instance.weights, instance.weights[-1]])
    return replace(instance, scenarios=(*instance.scenarios, *new_scenario_names(instance, 1)), weights=weights)


def new_scenario_names(instance: Instance, how_many: int) -> list[str]:
    names = (f"s{number}" for number in count(len(instance.scenarios) + 1))
    return list(islice((name for name in names if name not in instance.scenarios), max(how_many, 0)))


def remove_scenario(instance: Instance, name: str) -> Instance:
    weights = np.delete(instance.weights, scenario_number(instance, name), axis=0)
    return replace(instance, scenarios=tuple(other for other in instance.scenarios if other != name), weights=weights)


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
