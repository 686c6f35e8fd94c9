"""A graph with labelled vertices and uncertain weights."""

from __future__ import annotations

import hashlib
import logging
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from rmwis.model.arrays import Floats, Mask, read_only
from rmwis.model.drawable import Drawable
from rmwis.model.errors import InputError, quoted
from rmwis.model.graph import Graph
from rmwis.model.instances import validation
from rmwis.model.instances.by_label import DEFAULT_SCENARIO as DEFAULT_SCENARIO
from rmwis.model.instances.by_label import Vertices, by_scenario
from rmwis.model.instances.conflicts import Rule
from rmwis.model.instances.limits import LIMITS

if TYPE_CHECKING:
    import networkx as nx

INTERVAL_ENDS = ("lower", "upper")


@dataclass(frozen=True, eq=False, repr=False)
class Instance(Drawable):
    """A graph whose vertices have a weight in each scenario, or an interval of weights.

    It is immutable, and valid once built. Make one with `rmwis.load`, `from_edges`, `from_networkx` or
    `rmwis.generators`.

    Attributes:
        vertices: The labels, as text.
        edges: Pairs of labels.
        scenarios: The scenarios' names, or ("lower", "upper") where `has_intervals` is true.
        weights: An array with a row for each scenario and a column for each vertex.
        costs: A certain cost for each vertex, which `max_cost` limits, or None.
        probabilities: One for each scenario, which `worst_share` goes by, or None if all are equally likely.
        name, description, positions: For display. They change no answer.
    """

    _VIEW = "rmwis.views.figures.results:instance_figure"

    vertices: tuple[str, ...]
    graph: Graph
    scenarios: tuple[str, ...]
    """The name of each row of `weights`: ("lower", "upper") for intervals."""
    weights: Floats
    """Scenarios × vertices."""
    has_intervals: bool = False
    name: str = ""
    description: str = ""
    positions: Floats | None = None
    """An (x, y) for each vertex, in any unit, with y growing downwards as on a screen."""
    node_of: Mapping[str, Hashable] | None = None
    """By label, the caller's own objects for the vertices, where those are not text."""
    costs: Floats | None = None
    probabilities: Floats | None = None
    rule: Rule | None = None
    """What made the edges, for sites and bookings. Whoever changes the edges in another way must drop it."""
    full_names: tuple[str, ...] | None = None
    """A longer name for each vertex, where the labels are codes."""
    unit: str = ""
    """What the weights measure, such as "passengers"."""

    def __post_init__(self) -> None:
        vertices = validation.unique_names("vertex label", self.vertices)
        scenarios = validation.unique_names("scenario name", self.scenarios)
        if not scenarios:
            raise InputError("There is no scenario. Give the weights of at least one.")
        if self.graph.size != len(vertices):
            raise InputError(f"The graph has {self.graph.size} vertices but there are {len(vertices)} labels.")
        LIMITS.check(vertices=len(vertices), edges=self.graph.edge_count, scenarios=len(scenarios))
        weights = validation.weight_matrix(self.weights, scenarios, vertices)
        if self.has_intervals:
            if scenarios != INTERVAL_ENDS:
                raise InputError("Intervals need exactly two rows of weights, named 'lower' and 'upper'.")
            validation.check_intervals(weights, vertices)
        validation.check_text("name", self.name)
        validation.check_text("description", self.description)
        object.__setattr__(self, "vertices", vertices)
        object.__setattr__(self, "scenarios", scenarios)
        object.__setattr__(self, "weights", read_only(weights))
        if self.positions is not None:
            object.__setattr__(self, "positions", read_only(validation.position_matrix(self.positions, vertices)))
        self._check_extras()

    def _check_extras(self) -> None:
        validation.check_text("unit", self.unit)
        if self.costs is not None:
            object.__setattr__(self, "costs", read_only(validation.cost_row(self.costs, self.vertices)))
        if self.probabilities is not None:
            if self.has_intervals:
                raise InputError("Probabilities belong to scenarios, and this instance has intervals.")
            probabilities = validation.probability_row(self.probabilities, self.scenarios)
            object.__setattr__(self, "probabilities", read_only(probabilities))
        if self.full_names is not None:
            object.__setattr__(self, "full_names", validation.text_row(self.full_names, self.vertices))
        if self.rule is not None and len(self.rule.places) != self.graph.size:
            raise InputError(f"There are {len(self.rule.places):,} sites or bookings for {self.graph.size:,} vertices.")

    @classmethod
    def from_edges(
        cls,
        vertices: Iterable[Hashable],
        edges: Iterable[Sequence[Hashable]],
        scenarios: Any = None,
        *,
        weights: Any = None,
        intervals: Any = None,
        name: str = "",
        description: str = "",
        positions: Any = None,
        costs: Any = None,
        probabilities: Any = None,
    ) -> Instance:
        """An instance from Python objects.

        Args:
            vertices: Any hashable objects. Their labels are `str(vertex)`, and `solution.nodes` gives them back.
            edges: Pairs of vertices.
            scenarios: The weights, as a DataFrame (vertex × scenario), an array (scenario × vertex), or a dict from
                each scenario's name to its weights. One scenario's weights are a list in the order of `vertices`, a
                Series or a dict, and may be given alone. Without weights or intervals, each vertex weighs 1.
            weights: Another name for `scenarios`.
            intervals: In place of scenarios, the pair (lower weights, upper weights), or a DataFrame of the two.
            name, description: Text for display.
            positions: An (x, y) for each vertex, in order or by label.
            costs: A cost of 0 or more for each vertex, in order or by label. `max_cost` limits their sum.
            probabilities: One for each scenario, in order or by name, with a sum of 1. `worst_share` goes by them.

        A DataFrame, Series or dict is matched by label, and must name each vertex once. Only the default index
        0, 1, … is matched by position, where those are not the vertices.

        Raises:
            InputError: It names the vertex, edge or weight at fault.

        >>> Instance.from_edges([1, 2, 3], [(1, 2), (2, 3)], {"wet": [1, 3, 1], "dry": {3: 4, 2: 1, 1: 2}}).weights
        array([[1., 3., 1.],
               [2., 1., 4.]])
        """
        known = Vertices(vertices)
        pairs = edges.to_numpy() if hasattr(edges, "columns") and hasattr(edges, "to_numpy") else edges
        graph = Graph.from_pairs(len(known.labels), validation.edge_numbers(pairs, known.numbers))
        if scenarios is not None and weights is not None:
            raise InputError("The arguments 'scenarios' and 'weights' mean the same. Give one of them.")
        weights = scenarios if weights is None else weights
        if intervals is None:
            named = known.scenarios(np.ones(graph.size) if weights is None else weights)
        elif weights is None:
            named = dict(zip(INTERVAL_ENDS, known.interval_ends(intervals), strict=True))
        else:
            raise InputError("Give either scenarios or intervals, not both.")
        rows: Any = list(named.values())
        facts = intervals is not None, name, description, known.row(positions, "positions"), _by_label(known.nodes)
        probabilities = by_scenario(probabilities, tuple(named))
        return cls(known.labels, graph, tuple(named), rows, *facts, known.row(costs, "costs"), probabilities)

    @classmethod
    def from_networkx(
        cls, graph: nx.Graph, weights: str | Sequence[str] | None = None, *, intervals: Sequence[str] | None = None
    ) -> Instance:
        """An instance from a NetworkX graph. Labels are `str(node)`, and `solution.nodes` gives the nodes back.

        Args:
            graph: Directions, parallel edges and edge weights are ignored. Self-loops are dropped, with a warning on
                the logger "rmwis".
            weights: The names of the node attributes that are scenarios.
            intervals: In their place, the names of the two attributes that are the lower and upper weights. With
                neither, the attribute "weight" is used if the nodes have it, and otherwise each vertex weighs 1.

        >>> import networkx as nx
        >>> Instance.from_networkx(nx.path_graph(3)).edges
        (('0', '1'), ('1', '2'))
        """

        def column(attribute: str) -> list[Any]:
            for node, data in graph.nodes(data=True):
                if attribute not in data:
                    known = ", ".join(quoted(key) for key in data) or "none"
                    raise InputError(f"Vertex {quoted(node)} has no attribute {quoted(attribute)}. It has: {known}.")
            return [data[attribute] for _, data in graph.nodes(data=True)]

        if weights is None and intervals is None and any(DEFAULT_SCENARIO in data for data in graph.nodes.values()):
            weights = DEFAULT_SCENARIO
        if weights is not None:
            weights = validation.unique_names("scenario name", [weights] if isinstance(weights, str) else weights)
        if loops := sum(u == v for u, v in graph.edges()):
            logging.getLogger("rmwis").warning(f"Dropped {loops:,} self-loop{'s' * (loops > 1)}.")
        return cls.from_edges(
            graph.nodes,
            ((u, v) for u, v in graph.edges() if u != v),
            None if weights is None else {attribute: column(attribute) for attribute in weights},
            intervals=None if intervals is None else [column(attribute) for attribute in intervals],
            name=str(graph.name),
        )

    def to_networkx(self) -> nx.Graph:
        """A NetworkX graph whose nodes are the labels, with one attribute for each scenario."""
        import networkx as nx

        graph = nx.Graph(name=self.name)
        for label, weights in zip(self.vertices, self.weights.T.tolist(), strict=True):
            graph.add_nodes_from([(label, dict(zip(self.scenarios, weights, strict=True)))])
        graph.add_edges_from(self.edges)
        return graph

    @property
    def edges(self) -> tuple[tuple[str, str], ...]:
        """The edges as pairs of labels."""
        return tuple((self.vertices[u], self.vertices[v]) for u, v in self.graph.edges.tolist())

    @cached_property
    def fingerprint(self) -> str:
        """A digest that is equal for the same problem, whatever its labels, names and positions."""
        digest = hashlib.blake2b(repr((self.weights.shape, self.has_intervals)).encode(), digest_size=16)
        digest.update(self.graph.edges.tobytes())
        digest.update(self.weights.tobytes())
        for name, numbers in ((b"costs", self.costs), (b"probabilities", self.probabilities)):
            digest.update(b"" if numbers is None else name + numbers.tobytes())
        return digest.hexdigest()

    @cached_property
    def chances(self) -> Floats:
        """Each scenario's probability, whether given or not. The two ends of intervals average to the midpoints."""
        given = np.ones(len(self.scenarios)) if self.probabilities is None else self.probabilities
        return read_only(given / math.fsum(given))

    @property
    def has_unequal_probabilities(self) -> bool:
        return bool((self.chances != self.chances[0]).any())

    def mean_of(self, figures: Floats) -> Floats:
        """The expected value of figures whose last axis goes through the scenarios."""
        return figures @ self.chances if self.has_unequal_probabilities else figures.mean(axis=-1)

    def with_weights(self, scenarios: Sequence[str], weights: Floats, has_intervals: bool = False) -> Instance:
        """The same graph with other scenarios, which are equally likely, or with intervals."""
        names = tuple(scenarios)
        return replace(self, scenarios=names, weights=weights, has_intervals=has_intervals, probabilities=None)

    def averaged(self) -> Instance:
        """The same graph with one scenario: the expected weights, or the midpoints of intervals."""
        return self.with_weights(("average",), self.mean_of(self.weights.T)[None])

    def part(self, kept: np.ndarray) -> Instance:
        """The instance on the vertices with these numbers."""
        return replace(
            self,
            vertices=tuple(self.vertices[vertex] for vertex in kept),
            graph=self.graph.subgraph(kept),
            weights=self.weights[:, kept],
            positions=None if self.positions is None else self.positions[kept],
            costs=None if self.costs is None else self.costs[kept],
            rule=self.rule and self.rule.at(self.rule.places[kept]),
            full_names=self.full_names and tuple(self.full_names[vertex] for vertex in kept),
        )

    def with_nodes(self, nodes: Iterable[Hashable]) -> Instance:
        """The same instance, with the objects of which its labels are the text."""
        return replace(self, node_of=_by_label(nodes))

    def labels_of(self, members: Mask) -> tuple[str, ...]:
        return tuple(map(self.vertices.__getitem__, np.flatnonzero(members).tolist()))

    def weights_of(self, members: Mask) -> Floats:
        """The weight of this vertex set in each scenario."""
        return (self.weights * members).sum(axis=1)

    def mask_of(self, labels: Iterable[Hashable]) -> Mask:
        """The vertex set with these labels, or with these nodes of the caller's."""
        wanted = set(map(str, labels))
        members = np.fromiter((label in wanted for label in self.vertices), bool, len(self.vertices))
        if members.sum() < len(wanted):
            raise InputError(f"There is no vertex {quoted(min(wanted.difference(self.vertices)))}.")
        return members

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @property
    def _identity(self) -> tuple[object, ...]:
        positions = None if self.positions is None else self.positions.tobytes()
        words = self.vertices, self.scenarios, self.name, self.description, self.full_names, self.unit
        return self.fingerprint, words, positions, self.rule

    def __repr__(self) -> str:
        uncertainty = "intervals" if self.has_intervals else f"{len(self.scenarios)} scenarios"
        return f"<Instance {self.name!r}: {self.graph.size} vertices, {self.graph.edge_count} edges, {uncertainty}>"


def _by_label(nodes: Iterable[Hashable]) -> dict[str, Hashable] | None:
    return {str(node): node for node in nodes if not isinstance(node, str)} or None
