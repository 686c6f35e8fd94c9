"""`rmwis generate`."""

from pathlib import Path
from typing import Annotated

import typer

import rmwis
from rmwis import generators
from rmwis.cli import common
from rmwis.formats.graphs import native

PATTERN_HELP = "uniform, two-bands (the lowest and highest tenth of the range) or opposed (scenarios mirror in pairs)."


def generate(
    kind: Annotated[str, typer.Argument(help="random, tree, grid, cycle or interval-graph.")],
    output: Annotated[
        Path | None, typer.Argument(metavar="[OUT]", help="Its ending chooses the format. Without it, JSON on stdout.")
    ] = None,
    vertices: Annotated[int, typer.Option(min=0, help="For a grid, rounded down to full rows.")] = 30,
    edges: Annotated[int | None, typer.Option(help="For a random graph. By default twice the vertices.")] = None,
    max_children: Annotated[int, typer.Option(help="For a tree. 1 gives a path.")] = 3,
    columns: Annotated[int | None, typer.Option(min=1, help="For a grid. By default it is square.")] = None,
    overlap: Annotated[int, typer.Option(help="For an interval graph: the mean degree.")] = 4,
    scenarios: int = 3,
    intervals: Annotated[bool, typer.Option("--intervals", help="Give each vertex an interval instead.")] = False,
    min_weight: int = 1,
    max_weight: Annotated[int | None, typer.Option(help="By default 20; for two bands, 100.")] = None,
    pattern: Annotated[str, typer.Option(help=PATTERN_HELP)] = "uniform",
    seed: common.Seed = 0,
) -> None:
    """Make a seeded instance with random whole weights."""
    if max_weight is None:
        max_weight = generators.TWO_BANDS_HIGHEST if pattern == "two-bands" else generators.SMALL_WEIGHTS.highest
    weights = generators.RandomWeights(scenarios, min_weight, max_weight, intervals, pattern)
    edge_count = min(2 * vertices, vertices * (vertices - 1) // 2) if edges is None else edges
    shape = {"edges": edge_count, "max_children": max_children, "overlap": overlap}
    instance = generators.of_kind(kind, vertices, weights, seed, columns=columns, **shape)
    if output is None:
        print(native.render(instance), end="")
    else:
        rmwis.save(instance, output)
        common.notice(f"Wrote {instance.graph.size} vertices and {instance.graph.edge_count} edges to {output}.")
