"""Seeded instances: the same arguments always give the same one. Vertices are labelled "0", "1", …

The names in `__all__` are public. Each function returns an `Instance`, and raises `InputError` for a bad argument.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from rmwis.model import Graph, InputError, Instance
from rmwis.model.arrays import Floats
from rmwis.model.errors import check_choice, check_seed, check_whole_number
from rmwis.model.instance import INTERVAL_ENDS
from rmwis.model.instances.limits import LIMITS, Limits

__all__ = [
    "RandomWeights",
    "cycle",
    "even_odd_tree",
    "grid",
    "interval_graph",
    "partition_tree",
    "random_graph",
    "random_tree",
]

KINDS = {
    "random": "random graph",
    "tree": "random tree",
    "grid": "grid",
    "cycle": "cycle",
    "interval-graph": "interval graph",
}
"""What `of_kind` makes."""
PATTERNS = {"uniform": "Uniform", "two-bands": "Two bands", "opposed": "Opposed scenarios"}
PATTERN_NOTES = {
    "uniform": "Every weight in the range is equally likely.",
    "two-bands": "Each weight lies in the lowest or in the highest tenth of the range.",
    "opposed": "Scenarios come in pairs: a vertex that is heavy in one is light in the other.",
}
TWO_BANDS_HIGHEST = 100
"""With this highest weight, the bands are 1–10 and 91–100."""


@dataclass(frozen=True)
class RandomWeights:
    """How a generator draws its whole weights. The defaults suit a drawing.

    Args:
        scenarios: How many there are. They are named "s1", "s2", …
        lowest, highest: The range of the weights, with both ends.
        intervals: Two draws for each vertex become its lower and upper end, and `scenarios` is ignored.
        pattern: "uniform" draws from the whole range, and "two-bands" from its lowest and highest tenth. "opposed"
            pairs the scenarios: what weighs w in the first of a pair weighs lowest + highest − w in the second.

    >>> cycle(4, RandomWeights(2, 1, 100, pattern="opposed")).weights.sum(axis=0).tolist()
    [101.0, 101.0, 101.0, 101.0]
    """

    scenarios: int = 3
    lowest: int = 1
    highest: int = 20
    intervals: bool = False
    pattern: str = "uniform"

    def __post_init__(self) -> None:
        check_whole_number("The number of scenarios", self.scenarios, 1, LIMITS.scenarios)
        check_whole_number("The lowest weight", self.lowest, 0, 10**15)
        check_whole_number("The highest weight", self.highest, self.lowest, 10**15)
        check_choice("pattern of weights", self.pattern, PATTERNS)

    @property
    def names(self) -> tuple[str, ...]:
        return INTERVAL_ENDS if self.intervals else tuple(f"s{number}" for number in range(1, self.scenarios + 1))

    @property
    def description(self) -> str:
        low, high, reach = self.lowest, self.highest, self._band_width - 1
        if self.pattern == "two-bands":
            return f"{low:,}–{low + reach:,} or {high - reach:,}–{high:,}"
        return f"{low:,}–{high:,}" + " in opposed pairs of scenarios" * (self.pattern == "opposed")

    @property
    def _band_width(self) -> int:
        return max(1, (self.highest - self.lowest + 1) // 10)

    def draw(self, vertices: int, random: np.random.Generator) -> Floats:
        shape = len(self.names), vertices
        if self.pattern == "two-bands":
            inward = random.integers(self._band_width, size=shape)
            weights = np.where(random.random(shape) < 0.5, self.lowest + inward, self.highest - inward)
        else:
            weights = random.integers(self.lowest, self.highest, shape, endpoint=True)
        if self.pattern == "opposed":
            weights[1::2] = self.lowest + self.highest - weights[:-1:2]
        return (np.sort(weights, axis=0) if self.intervals else weights).astype(float)


SMALL_WEIGHTS = RandomWeights()
THESIS_GRAPH_WEIGHTS = RandomWeights(scenarios=10, highest=300)
THESIS_TREE_WEIGHTS = RandomWeights(scenarios=10, highest=1000)


def random_graph(
    vertices: int, edges: int, weights: RandomWeights = SMALL_WEIGHTS, seed: int = 0, limits: Limits = LIMITS
) -> Instance:
    """A graph drawn uniformly from those of this size.

    Args:
        vertices, edges: How many it has, exactly.
        weights: How the weights are drawn.
        seed: A whole number, 0 or more.
        limits: The largest size that is allowed. By default, that of any instance.

    >>> len(random_graph(10, 15, seed=1).edges)
    15
    """
    random = _start(vertices, weights, seed, limits)
    possible = vertices * (vertices - 1) // 2
    check_whole_number(f"With {vertices:,} vertices, the number of edges", edges, 0, possible)
    limits.check(edges=edges)
    # The pairs (low, high) are numbered high × (high − 1) / 2 + low.
    numbers = random.choice(possible, edges, replace=False) if edges else np.zeros(0, np.int64)
    firsts = np.cumsum(np.arange(vertices))
    high = np.searchsorted(firsts, numbers, side="right")
    return _weighted("Random graph", vertices, np.column_stack([numbers - firsts[high - 1], high]), weights, random)


def random_tree(
    vertices: int, max_children: int = 3, weights: RandomWeights = SMALL_WEIGHTS, seed: int = 0, limits: Limits = LIMITS
) -> Instance:
    """A tree, grown breadth first from vertex 0.

    Args:
        vertices: How many it has.
        max_children: Each vertex gets from 1 to this many children, until all are placed. 1 gives a path.
        weights: How the weights are drawn.
        seed: A whole number, 0 or more.
        limits: The largest size that is allowed. By default, that of any instance.

    >>> random_tree(3, max_children=1).edges
    (('0', '1'), ('1', '2'))
    """
    random = _start(vertices, weights, seed, limits)
    check_whole_number("The most children of a vertex", max_children, 1, LIMITS.vertices)
    children = np.arange(1, vertices)
    parents = np.searchsorted(np.cumsum(random.integers(1, max_children, vertices, endpoint=True)), children)
    return _weighted("Random tree", vertices, np.column_stack([parents, children]), weights, random)


def grid(
    rows: int, columns: int, weights: RandomWeights = SMALL_WEIGHTS, seed: int = 0, limits: Limits = LIMITS
) -> Instance:
    """A rectangle of vertices, each joined to those beside, above and below it.

    Args:
        rows, columns: Its size. The vertices are numbered row by row.
        weights: How the weights are drawn.
        seed: A whole number, 0 or more.
        limits: The largest size that is allowed. By default, that of any instance.

    >>> len(grid(2, 3).edges)
    7
    """
    check_whole_number("The number of rows", rows, 1)
    check_whole_number("The number of columns", columns, 1)
    random = _start(rows * columns, weights, seed, limits)
    cells = np.arange(rows * columns).reshape(rows, columns)
    across = np.column_stack([cells[:, :-1].ravel(), cells[:, 1:].ravel()])
    down = np.column_stack([cells[:-1].ravel(), cells[1:].ravel()])
    positions = 100 * np.column_stack([cells.ravel() % columns, cells.ravel() // columns]).astype(float)
    return _weighted("Grid", cells.size, np.vstack([across, down]), weights, random, positions)


def cycle(vertices: int, weights: RandomWeights = SMALL_WEIGHTS, seed: int = 0, limits: Limits = LIMITS) -> Instance:
    """A ring of vertices.

    Args:
        vertices: How many it has, at least 3.
        weights: How the weights are drawn.
        seed: A whole number, 0 or more.
        limits: The largest size that is allowed. By default, that of any instance.

    >>> len(cycle(5).edges)
    5
    """
    check_whole_number("The number of vertices of a cycle", vertices, 3)
    random = _start(vertices, weights, seed, limits)
    numbers = np.arange(vertices)
    angles = 2 * np.pi * numbers / vertices
    positions = np.round(max(150, 15 * vertices) * np.column_stack([np.sin(angles), -np.cos(angles)]), 1)
    return _weighted("Cycle", vertices, np.column_stack([numbers, np.roll(numbers, 1)]), weights, random, positions)


def interval_graph(
    vertices: int, overlap: int = 4, weights: RandomWeights = SMALL_WEIGHTS, seed: int = 0, limits: Limits = LIMITS
) -> Instance:
    """Random bookings on a time line, joined where they overlap.

    Args:
        vertices: How many bookings there are.
        overlap: Each meets about this many others.
        weights: How the weights are drawn.
        seed: A whole number, 0 or more.
        limits: The largest size that is allowed. By default, that of any instance.

    >>> interval_graph(6, overlap=0).edges
    ()
    """
    random = _start(vertices, weights, seed, limits)
    check_whole_number("The mean number of overlaps", overlap, 0, LIMITS.vertices)
    starts = np.sort(random.uniform(0, vertices, vertices))
    ends = starts + random.uniform(0, overlap, vertices)
    later_overlaps = np.searchsorted(starts, ends, side="right") - np.arange(vertices) - 1
    limits.check(edges=int(later_overlaps.sum()))
    earlier = np.repeat(np.arange(vertices), later_overlaps)
    distance = np.arange(len(earlier)) - (np.cumsum(later_overlaps) - later_overlaps)[earlier] + 1
    return _weighted("Interval graph", vertices, np.column_stack([earlier, earlier + distance]), weights, random)


def partition_tree(numbers: Sequence[float]) -> Instance:
    """The thesis's reduction: max-min reaches half the sum exactly when the numbers split into equal halves.

    Args:
        numbers: At least one, and none negative. Each becomes a path of two vertices under the root.

    >>> partition_tree([3, 4]).vertices
    ('root', 'L1', 'L2', 'R1', 'R2')
    """
    count = len(numbers)
    if not count:
        raise InputError("Give at least one number to split.")
    left, right = ([f"{side}{number}" for number in range(1, count + 1)] for side in "LR")
    zeros = [0] * count
    return Instance.from_edges(
        ["root", *left, *right],
        [*(("root", upper) for upper in left), *zip(left, right, strict=True)],
        {"left half": [0, *numbers, *zeros], "right half": [0, *zeros, *numbers]},
        name="Partition tree",
        positions=[(50 * (count - 1), 0), *((100 * column, y) for y in (110, 220) for column in range(count))],
    )


def even_odd_tree(numbers: Sequence[float]) -> Instance:
    """The thesis's second reduction, on a tree in which no vertex has more than three neighbours.

    Max-min reaches half the sum exactly when the numbers split into equal halves that each take one of every pair.

    Args:
        numbers: The pairs, one after the other, and none negative. Pair 1 becomes the edge from L1, which deals its
            first number to the left, to R1, which deals it to the right. Weightless vertices keep the pairs apart.

    >>> even_odd_tree([3, 4, 5, 6]).vertices
    ('L1', 'R1', 'L2', 'R2', 'u1', 'v1')
    """
    pairs, is_odd = divmod(len(numbers), 2)
    if is_odd or not pairs:
        raise InputError(f"The numbers go in pairs, so give an even count of them, not {len(numbers)}.")
    labels = [f"{side}{pair + 1}" for pair in range(pairs) for side in "LR"]
    labels += [f"{side}{pair + 1}" for pair in range(pairs - 1) for side in "uv"]
    columns = [*range(0, 2 * pairs, 2), *range(1, 2 * pairs - 1, 2)]
    uppers = [label for _, label in sorted(zip(columns, labels[::2], strict=True))]
    zeros, partners = [0] * (2 * pairs - 2), [numbers[place ^ 1] for place in range(len(numbers))]
    return Instance.from_edges(
        labels,
        [*pairwise(uppers), *zip(labels[::2], labels[1::2], strict=True)],
        {"left half": [*numbers, *zeros], "right half": [*partners, *zeros]},
        name="Even-odd partition tree",
        positions=[(100 * column, y) for column in columns for y in (0, 110)],
    )


def of_kind(
    kind: str,
    vertices: int,
    weights: RandomWeights,
    seed: int,
    *,
    edges: int,
    max_children: int,
    overlap: int,
    columns: int | None = None,
) -> Instance:
    """One of `KINDS`, which takes the options that it needs. A grid has only full rows, and by default is square."""
    check_choice("kind of graph", kind, KINDS)
    width = columns or max(math.isqrt(vertices), 1)
    return {
        "random": lambda: random_graph(vertices, edges, weights, seed),
        "tree": lambda: random_tree(vertices, max_children, weights, seed),
        "grid": lambda: grid(vertices // width, width, weights, seed),
        "cycle": lambda: cycle(vertices, weights, seed),
        "interval-graph": lambda: interval_graph(vertices, overlap, weights, seed),
    }[kind]()


def _start(vertices: int, weights: RandomWeights, seed: int, limits: Limits) -> np.random.Generator:
    check_whole_number("The number of vertices", vertices, 0)
    check_seed(seed)
    limits.check(vertices=vertices, scenarios=len(weights.names))
    return np.random.default_rng(seed)


def _weighted(
    name: str,
    size: int,
    pairs: ArrayLike,
    weights: RandomWeights,
    random: np.random.Generator,
    positions: Floats | None = None,
) -> Instance:
    labels, graph = tuple(map(str, range(size))), Graph.from_pairs(size, pairs)
    drawn = weights.draw(size, random)
    return Instance(labels, graph, weights.names, drawn, weights.intervals, name, positions=positions)
