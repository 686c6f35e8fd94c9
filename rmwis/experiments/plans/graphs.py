"""The graphs of an experiment: a generated family, or instances that a user brings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from rmwis import generators
from rmwis.model import InputError, Instance
from rmwis.model.errors import check_choice, check_whole_number
from rmwis.model.instances.limits import LIMITS

MOST_RUNS = 1_000_000


class Size(NamedTuple):
    vertices: int
    edges: int
    scenarios: int


@dataclass(frozen=True, kw_only=True)
class Family:
    """Generated graphs with whole weights from 1 up. The default ones are proved at once, yet tell operators apart."""

    graphs: int = 24
    vertices: int = 150
    edges: int = 3_000
    scenarios: int = 10
    highest_weight: int = 300
    kind: str = "random"
    pattern: str = "uniform"
    max_children: int = 3
    overlap: int = 4

    def __post_init__(self) -> None:
        check_choice("kind of graph", self.kind, generators.KINDS)
        check_whole_number("The number of graphs", self.graphs, 1, MOST_RUNS)
        check_whole_number("The number of vertices", self.vertices, 3 if self.kind == "cycle" else 1, LIMITS.vertices)
        check_whole_number("The most children of a vertex", self.max_children, 1, LIMITS.vertices)
        check_whole_number("The mean number of overlaps", self.overlap, 0, LIMITS.vertices)
        possible = self.vertices * (self.vertices - 1) // 2 if self.kind == "random" else None
        check_whole_number(f"With {self.vertices:,} vertices, the number of edges", self.edges, 0, possible)
        LIMITS.check(vertices=self.vertices, edges=self.size.edges, scenarios=self.weights.scenarios)

    @property
    def weights(self) -> generators.RandomWeights:
        return generators.RandomWeights(self.scenarios, 1, self.highest_weight, pattern=self.pattern)

    @property
    def size(self) -> Size:
        """Exact for random graphs, and about right for the other kinds."""
        degree = {"grid": 4, "interval-graph": min(self.overlap, self.vertices)}.get(self.kind, 2)
        return Size(self.vertices, self.edges if self.kind == "random" else degree * self.vertices // 2, self.scenarios)


SHAPE_FIELDS = {"edges": "random", "max_children": "tree", "overlap": "interval-graph"}
"""The fields of a `Family` that only one kind of graph uses."""
Source = Family | Instance | tuple[Instance, ...]


def size_of(source: Source) -> Size:
    """The size of the source's graphs, or of the largest where they differ."""
    if isinstance(source, Family):
        return source.size
    if isinstance(source, tuple):
        return Size(*map(max, zip(*map(size_of, source), strict=True)))
    return Size(source.graph.size, source.graph.edge_count, len(source.scenarios))


@lru_cache(maxsize=4)
def generated(family: Family, seed: int) -> Instance:
    shape = {name: getattr(family, name) for name in SHAPE_FIELDS}
    return generators.of_kind(family.kind, family.vertices, family.weights, seed, **shape)


@lru_cache(maxsize=4096)
def generated_size(family: Family, seed: int) -> Size:
    return family.size if family.kind == "random" else size_of(generated(family, seed))


def graph_files(path: Path) -> list[Path]:
    """The file itself, or a folder's files by name, without hidden ones and files of runs."""
    if not path.is_dir():
        return [path]
    try:
        files = [file for file in sorted(path.iterdir()) if file.is_file() and file.suffix != ".jsonl"]
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if not (files := [file for file in files if not file.name.startswith(".")]):
        raise InputError(f"The folder {path} holds no file.")
    return files


def named_after(file: Path, read: Callable[[Path], Instance]) -> Instance:
    """One of several graphs. Its file's name tells it from the others, in the table of runs and in an error."""
    try:
        return replace(read(file), name=file.name)
    except InputError as error:
        raise InputError(str(error) if file.name in str(error) else f"{file.name}: {error}") from None
