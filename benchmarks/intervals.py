"""Regret with intervals, beside the compact integer program on HiGHS: on forests, by kind of graph, and by size."""

import time
import tracemalloc
from collections.abc import Iterator
from itertools import product
from statistics import mean, median

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import rmwis
from benchmarks._yardsticks import Outcome
from rmwis.generators import RandomWeights, grid, interval_graph, random_graph, random_tree
from rmwis.model import Budget, Criterion, Instance
from rmwis.solvers.intervals.adversary import worst_case
from rmwis.solvers.warmup import warm_up

SECONDS = 5
WEIGHTS = RandomWeights(highest=100, intervals=True)
VARIANTS = (("is", "regret"), ("is", "relative-regret"), ("vc", "relative-regret"))
"""A cover's regret is the same problem as a set's, and the absolute criterion has one scenario."""


def main() -> None:
    warm_up()
    for table in (forests, kinds, random_graphs):
        print()
        table()


def forests() -> None:
    print("| Forest | Vertices | Regret | Memory | Relative, set | Relative, cover | Compact program ÷ ours |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for (name, children), size in product((("Random tree", 3), ("Path", 1)), (1_000, 100_000, 1_000_000)):
        solutions = [
            rmwis.solve(random_tree(size, children, WEIGHTS), *variant, time_limit=None) for variant in VARIANTS
        ]
        assert all(each.optimal for each in solutions)
        regret, *ratios = (f"{each.seconds:.2g} s" for each in solutions)
        tree, speed_up = random_tree(size, children, WEIGHTS), "–"
        if size == 1_000:
            theirs = compact_program(tree)
            speed_up = f"{'' if theirs.proved else '> '}{theirs.seconds / solutions[0].seconds:,.0f}"
        _row(name, f"{size:,}", regret, f"{_peak_bytes(tree) / 1e6:.3g} MB", *ratios, speed_up)


def kinds() -> None:
    print("| Graph | Vertices | Our regret | Our bound | Our time | Compact program's regret | Its time |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, instance, is_perfect in _kinds():
        ours, theirs = rmwis.solve(instance, criterion="regret", time_limit=SECONDS), compact_program(instance)
        _row(
            name,
            f"{instance.graph.size:,}",
            f"{'≥ ' * ours.estimate}{ours.value:,.0f}",
            "proved" if ours.optimal else f"{ours.bound:,.0f}",
            f"{ours.seconds:.2g} s",
            f"{theirs.value:,.0f}{', proved' * (theirs.proved and is_perfect)}",
            f"{theirs.seconds:.2g} s",
        )


def random_graphs() -> None:
    print("| Vertices | Edges | Proved | Median time | Mean gap |")
    print("|--:|--:|--:|--:|--:|")
    for vertices, edges in ((50, 150), (100, 300), (100, 1_500), (200, 600)):
        graphs = [random_graph(vertices, edges, WEIGHTS, seed) for seed in range(2)]
        solutions = [rmwis.solve(graph, *variant, time_limit=SECONDS) for graph, variant in product(graphs, VARIANTS)]
        proved, gap = sum(each.optimal for each in solutions), mean(each.gap or 0.0 for each in solutions)
        seconds = median(each.seconds for each in solutions)
        _row(f"{vertices}", f"{edges:,}", f"{proved} of {len(solutions)}", f"{seconds:.2f} s", f"{gap:.1%}")


def compact_program(instance: Instance) -> Outcome:
    """The true regret of its set, whether HiGHS finished, and its time without listing the cliques. Default options."""
    (lower, upper), size = instance.weights, instance.graph.size
    network = nx.empty_graph(size)
    network.add_edges_from(instance.graph.edges.tolist())
    cliques = list(nx.find_cliques(network))
    starts = np.cumsum([0, *map(len, cliques)])
    holds = sparse.csr_array((np.ones(starts[-1]), np.concatenate(cliques), starts), shape=(len(cliques), size))
    rows = sparse.block_array([[holds, None], [sparse.diags_array(upper - lower), holds.T]])
    each_clique, each_vertex = np.ones(len(cliques)), np.ones(size)
    started = time.perf_counter()
    result = milp(
        np.r_[-lower, each_clique],
        integrality=np.r_[each_vertex, 0 * each_clique],
        bounds=Bounds(0, np.r_[each_vertex, np.inf * each_clique]),
        constraints=LinearConstraint(
            rows, np.r_[-np.inf * each_clique, upper], np.r_[each_clique, np.inf * each_vertex]
        ),
        options={"time_limit": SECONDS, "mip_rel_gap": 0},
    )
    seconds, members = (
        time.perf_counter() - started,
        np.zeros(size, bool) if result.x is None else result.x[:size] > 0.5,
    )
    worst = worst_case(instance, Criterion("is", "regret"), members, Budget(SECONDS))
    return Outcome(worst.value, result.status == 0, seconds)


def _kinds() -> Iterator[tuple[str, Instance, bool]]:
    yield "Interval, 4 overlaps each", interval_graph(300, 4, WEIGHTS), True
    yield "Interval, 8 overlaps each", interval_graph(3_000, 8, WEIGHTS), True
    yield "Interval, 300 overlaps each", interval_graph(1_000, 300, WEIGHTS), True
    yield "Grid, 3 × 100", grid(3, 100, WEIGHTS), True
    yield "Grid, 10 × 10", grid(10, 10, WEIGHTS), True
    yield "Grid, 30 × 30", grid(30, 30, WEIGHTS), True
    yield "Bipartite, 240 edges", _with_ends(nx.bipartite.gnmk_random_graph(60, 60, 240, seed=1)), True
    yield "Bipartite, 3,000 edges", _with_ends(nx.bipartite.gnmk_random_graph(500, 500, 3_000, seed=1)), True
    yield "Geometric, radius 0.12", _with_ends(nx.random_geometric_graph(150, 0.12, seed=1)), False
    yield "Geometric, radius 0.06", _with_ends(nx.random_geometric_graph(1_000, 0.06, seed=1)), False
    for vertices, edges in ((150, 225), (200, 600), (1_000, 1_500)):
        yield f"Random, {edges:,} edges", random_graph(vertices, edges, WEIGHTS), False


def _with_ends(network: nx.Graph) -> Instance:
    ends = WEIGHTS.draw(len(network), np.random.default_rng(0))
    edges = [(str(one), str(other)) for one, other in network.edges]
    return Instance.from_edges([str(vertex) for vertex in range(len(network))], edges, intervals=ends)


def _peak_bytes(instance: Instance) -> int:
    tracemalloc.start()
    try:
        rmwis.solve(instance, criterion="regret", time_limit=None)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def _row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
