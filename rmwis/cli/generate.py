"""`rmwis generate`."""

import math
from pathlib import Path
from typing import Annotated

import typer

import rmwis
from rmwis import generators
from rmwis.cli import common
from rmwis.formats.graphs import native
from rmwis.model.errors import check_choice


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
    max_weight: int = 20,
    seed: common.Seed = 0,
) -> None:
    """Make a seeded instance with random whole weights."""
    weights = generators.RandomWeights(scenarios, min_weight, max_weight, intervals)
    edge_count = min(2 * vertices, vertices * (vertices - 1) // 2) if edges is None else edges
    width = columns or max(math.isqrt(vertices), 1)
    kinds = {
        "random": lambda: generators.random_graph(vertices, edge_count, weights, seed),
        "tree": lambda: generators.random_tree(vertices, max_children, weights, seed),
        "grid": lambda: generators.grid(vertices // width, width, weights, seed),
        "cycle": lambda: generators.cycle(vertices, weights, seed),
        "interval-graph": lambda: generators.interval_graph(vertices, overlap, weights, seed),
    }
    check_choice("kind of graph", kind, kinds)
    instance = kinds[kind]()
    if output is None:
        print(native.render(instance), end="")
    else:
        rmwis.save(instance, output)
        common.notice(f"Wrote {instance.graph.size} vertices and {instance.graph.edge_count} edges to {output}.")
