"""The plain problem beside NetworkX's exact `max_weight_clique` and the CHILS heuristic.

Without arguments it runs on seeded graphs. Otherwise each is FILE, FILE+WEIGHTS, or ~FILE for the complement.
"""

import multiprocessing
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import chils
import networkx as nx
import numpy as np

import rmwis
from rmwis import generators
from rmwis.experiments.report import markdown_table
from rmwis.model import Budget, Instance, Question
from rmwis.model.precision import are_whole
from rmwis.solvers import SearchProgress, solve_within
from rmwis.solvers.warmup import warm_up

SECONDS = 10
GRAPHS = ((300, 30_000), (300, 15_000), (300, 600), (1000, 10_000), (15_000, 22_500), (15_000, 100_000))
_MOST_VERTICES_TO_COMPLEMENT = 1000


def main() -> None:
    warm_up()
    header = ["Graph", "Our value", "Found after", "Our proof", "NetworkX", "CHILS − ours", "CHILS found after"]
    print(markdown_table(header, [_row(*named) for named in _instances(sys.argv[1:])]))


def _instances(arguments: list[str]) -> Iterator[tuple[str, Instance]]:
    for argument in arguments:
        file, _, weights = argument.lstrip("~").partition("+")
        yield Path(file).name, rmwis.load(file, weights or None, complement=argument.startswith("~"))
    for vertices, edges in () if arguments else GRAPHS:
        weights_of_one = generators.RandomWeights(scenarios=1, highest=300)
        yield f"{vertices:,} vertices, {edges:,} edges", generators.random_graph(vertices, edges, weights_of_one, 1)


def _row(name: str, instance: Instance) -> list[str]:
    seen: list[SearchProgress] = []
    ours = solve_within(Question(instance), Budget(SECONDS), on_progress=seen.append)
    found_after = next(state.seconds for state in seen if np.isclose(state.value, ours.value, rtol=1e-12))
    # Both rivals take whole weights only.
    factor = 1 if are_whole(instance.weights) else 10**7
    weights = np.rint(instance.weights[0] * factor).astype(int).tolist()
    value, seconds = _chils(instance, weights)
    proof = f"{ours.seconds:.2g} s" if ours.optimal else f"gap {ours.gap:.2%}"
    rivals = [_networkx(instance, weights), f"{value / factor / ours.value - 1:+.3%}", f"{seconds:.2g} s"]
    return [name, f"{ours.value:,.8g}", f"{found_after:.2g} s", proof, *rivals]


def _chils(instance: Instance, weights: list[int]) -> tuple[int, float]:
    solver = chils.CHILS()
    for weight in weights:
        solver.add_vertex(weight)
    for one, other in instance.graph.edges.tolist():
        solver.add_edge(one, other)
    solver.run_full(SECONDS, 16, 0)
    return solver.get_solution_weight(), solver.get_solution_time()


def _networkx(instance: Instance, weights: list[int]) -> str:
    if instance.graph.size > _MOST_VERTICES_TO_COMPLEMENT:
        return "too large"
    graph = nx.Graph(instance.graph.complement().edges.tolist())
    graph.add_nodes_from((vertex, {"weight": weight}) for vertex, weight in enumerate(weights))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(_seconds_for_clique, (nx.Graph(),))
        try:
            return f"{pool.apply_async(_seconds_for_clique, (graph,)).get(SECONDS):.2g} s"
        except multiprocessing.TimeoutError:
            return "not done"


def _seconds_for_clique(graph: nx.Graph) -> float:
    started = time.perf_counter()
    nx.max_weight_clique(graph)
    return time.perf_counter() - started


if __name__ == "__main__":
    main()
