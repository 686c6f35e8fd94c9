"""The methods for regret with intervals: against brute force, and against each other where that cannot reach."""

import subprocess
import sys
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rmwis
from rmwis import Instance, generators
from rmwis.generators import RandomWeights
from rmwis.model import Budget, Criterion, Graph
from rmwis.solvers import branch
from rmwis.solvers.bounds.maximal import maximal_cliques
from rmwis.solvers.intervals import InnerSolver
from rmwis.solvers.intervals.adversary import worst_case
from rmwis.solvers.intervals.regret import generation, settling
from rmwis.solvers.intervals.regret.exact import compact, elimination, forest, perfect
from rmwis.solvers.intervals.regret.heuristics import Heuristics
from rmwis.solvers.intervals.regret.incumbent import RegretIncumbent
from rmwis.solvers.intervals.regret.subproblem import Subproblem
from tests import brute_force
from tests.interval_reference import exact_regrets, interval_instances, interval_values

WIDE = RandomWeights(highest=100, intervals=True)
REGRETS = [("is", "regret"), ("is", "relative-regret"), ("vc", "relative-regret")]
FEW = settings(max_examples=settings().max_examples // 2)


def with_ends(network, ends):
    network = nx.convert_node_labels_to_integers(network)
    edges = [(str(a), str(b)) for a, b in network.edges]
    return Instance.from_edges(list(map(str, network)), edges, intervals=ends)


def with_random_ends(network, seed=0):
    return with_ends(network, WIDE.draw(len(network), np.random.default_rng(seed)))


def incumbent_of(instance, problem="is", ratio=0.0, forbidden=None, step=0.0):
    forbidden = np.zeros(instance.graph.size, bool) if forbidden is None else forbidden
    return RegretIncumbent(
        Subproblem.of(instance.graph, instance.weights, forbidden, step, problem, ratio), InnerSolver()
    )


def random_subproblem(network, seed):
    """A incumbent of any criterion with some forbidden vertices, and its least loss as listing all sets finds it."""
    random = np.random.default_rng(seed)
    highest, problem, ratio = random.choice([3, 100]), random.choice(["is", "vc"]), random.choice([0.0, 0.3])
    ends = np.sort(random.integers(0, highest, (2, len(network))), axis=0)
    arguments = with_ends(network, ends), problem, ratio, random.random(len(network)) < 0.15, 0.1
    generation.search_among_all_sets(listed := incumbent_of(*arguments), Budget())
    return incumbent_of(*arguments), listed.loss


def assert_solved(incumbent, least):
    assert incumbent.proved and incumbent.loss == pytest.approx(least, abs=1e-9)
    assert not (incumbent.members & incumbent.subproblem.forbidden).any()
    assert len(incumbent.subproblem.graph.conflicts(incumbent.members)) == 0


def random_chordal_graph(size, seed):
    random, network, cliques = np.random.default_rng(seed), nx.empty_graph(size), [[0]]
    for vertex in range(1, size):
        joined = random.permutation(cliques[random.integers(len(cliques))])[: random.integers(4)].tolist()
        network.add_edges_from((vertex, other) for other in joined)
        cliques.append([*joined, vertex])
    return network


@FEW
@given(
    instance=interval_instances(7),
    problem=st.sampled_from(["is", "vc"]),
    criterion=st.sampled_from(brute_force.CRITERIA),
    data=st.data(),
)
def test_forbidden_vertices_bind_the_set_but_not_its_rivals(instance, problem, criterion, data):
    values, goal = interval_values(instance, problem, criterion), Criterion(problem, criterion)
    forbidden = np.array([data.draw(st.booleans()) for _ in instance.vertices], bool)
    if values is not None:
        allowed = {each: values[each] for each in values if not goal.chosen(instance.mask_of(each))[forbidden].any()}
        pins = {"exclude" if problem == "is" else "include": instance.labels_of(forbidden)}
        solution = rmwis.solve(instance, problem, criterion, **pins)
        members, best = instance.mask_of(solution.vertices), brute_force.best_value(allowed, problem, criterion)
        assert solution.optimal and allowed[frozenset(solution.vertices)] == best
        assert solution.value == pytest.approx(float(best), abs=1e-9)
        assert not (instance.graph.free_vertices(goal.chosen(members)) & ~forbidden).any()


@pytest.mark.parametrize(("problem", "criterion"), REGRETS)
@pytest.mark.parametrize("sizes", [(1e-9,), (1e12,), (1e-9, 1, 1e12)])
def test_proofs_hold_at_the_precision_of_the_weights(problem, criterion, sizes):
    for seed in range(settings().max_examples // 8):
        random = np.random.default_rng(seed)
        digits = random.integers(1, 6, (2, 6)) * random.choice(sizes, (2, 6)) + (sizes == (1e12,)) * random.integers(
            0, 3, (2, 6)
        )
        instance = with_ends(nx.gnm_random_graph(6, 3 + seed % 5, seed), np.sort(np.round(digits, 9), axis=0))
        regrets, solution = exact_regrets(instance, problem, criterion), rmwis.solve(instance, problem, criterion)
        least = float(min(regrets.values()))
        within = {"rel": 4e-15, "abs": 0} if criterion == "regret" else {"rel": 5e-13, "abs": 5e-13}
        assert solution.optimal and float(regrets[frozenset(solution.vertices)]) == pytest.approx(least, **within)
        assert solution.value == pytest.approx(least, rel=1e-3 if criterion == "regret" else 1e-12, abs=within["abs"])


def test_a_gap_that_rounding_leaves_open_is_no_bound_on_a_ratio():
    """Scenario generation sees ties of 1e-12 of all weights, and the cheapest cover can be far lighter than those."""
    for seed in range(25):
        random = np.random.default_rng(seed)
        ends = np.sort(random.integers(1, 6, (2, 10)) * random.choice([1e-9, 1, 1e12], (2, 10)), axis=0)
        instance = with_ends(nx.gnm_random_graph(10, 12, seed), ends)
        exact = rmwis.solve(instance, "vc", "relative-regret")
        rough = rmwis.solve(instance, "vc", "relative-regret", method="branch-and-bound")
        assert exact.optimal and rough.bound <= exact.value + 2e-9 * (1 + exact.value)
        assert rough.value >= exact.value - 2e-9 * (1 + exact.value)


def test_a_far_lighter_rival_cover_is_not_lost_in_the_rounding():
    ends = [[1e-9, 1e12, 5e-9, 1e-9], [1e12, 1e12, 5e-9, 1e-9]]
    instance, goal = with_ends(nx.Graph([(0, 1), (2, 3)]), ends), Criterion("vc", "relative-regret")
    members, heavy_rival = instance.mask_of("13"), instance.mask_of("02")
    for solver in (InnerSolver(), InnerSolver(branch.search)):
        worst = worst_case(instance, goal, members, Budget(), solver, heavy_rival)
        assert worst.proved and worst.value == pytest.approx(2)


@pytest.mark.parametrize("seed", range(3))
def test_the_forest_pass_agrees_with_listing_all_sets(seed):
    for each in range(100 * seed, 100 * seed + 60):
        network = nx.random_labeled_tree(1 + each % 22, seed=each)
        network.remove_edges_from(list(network.edges)[: each % 3])
        incumbent, least = random_subproblem(network, each)
        forest.search(incumbent, Budget())
        assert_solved(incumbent, least)


def test_thinned_lists_give_a_bound_and_longer_ones_the_proof():
    gaps = []
    for seed in range(20):
        exact = incumbent_of(instance := generators.random_tree(300, 1 + seed % 4, WIDE, seed))
        forest.search(exact, Budget())
        forest.search(thinned := incumbent_of(instance), Budget(), longest_lists=(1 + seed % 2,))
        assert exact.proved and thinned.bound <= exact.loss <= thinned.loss
        assert thinned.loss == worst_case(instance, Criterion("is", "regret"), thinned.members, Budget()).value
        gaps.append(thinned.loss - thinned.bound)
        forest.search(thinned, Budget(), longest_lists=(2, 64))
        assert_solved(thinned, exact.loss)
    assert max(gaps) > 1


def test_a_tree_built_for_long_lists_gets_a_close_bound():
    """Each branch offers the pairs (s, s) and (2s, 0). The best choice splits the numbers s into equal halves."""
    numbers = np.tile(1 + np.random.default_rng(0).random(20), 2)
    network = nx.Graph([(0, child) for child in range(1, 41)] + [(child, child + 40) for child in range(1, 41)])
    incumbent = incumbent_of(with_ends(network, [[0, *numbers, *numbers], [numbers.sum(), *3 * numbers, *2 * numbers]]))
    forest.search(incumbent, Budget(), longest_lists=(256,))
    least = 1.5 * numbers.sum()
    assert not incumbent.proved and 0.97 * least < incumbent.bound <= least <= incumbent.loss < 1.03 * least


def test_elimination_agrees_with_listing_all_sets():
    for seed in range(120):
        network = nx.gnm_random_graph(16, 10 + seed % 50, seed) if seed % 4 else random_chordal_graph(22, seed)
        incumbent, least = random_subproblem(network, seed)
        elimination.search(incumbent, elimination.EliminationOrder.of(incumbent.subproblem.graph, Budget()), Budget())
        assert_solved(incumbent, least)


def test_elimination_gives_up_on_a_wide_graph_and_without_time():
    assert elimination.EliminationOrder.of(generators.grid(15, 15).graph, Budget()) is None
    incumbent = incumbent_of(generators.cycle(50, WIDE))
    elimination.search(incumbent, elimination.EliminationOrder.of(incumbent.subproblem.graph, Budget()), Budget(0))
    assert not incumbent.is_judged and incumbent.bound == 0


@pytest.mark.parametrize("kind", ["bipartite", "chordal"])
def test_the_compact_program_agrees_with_listing_all_sets(kind):
    for seed in range(12):
        network = (
            random_chordal_graph(20, seed) if kind == "chordal" else nx.bipartite.gnmk_random_graph(9, 9, 24, seed)
        )
        incumbent, least = random_subproblem(network, seed)
        incumbent.judge(incumbent.members, "greedy", Budget())
        compact.search(incumbent, perfect.cliques_if_perfect(incumbent.subproblem.graph), True, Budget())
        assert_solved(incumbent, least)


def test_the_compact_program_claims_no_bound_on_an_odd_cycle():
    """Its rival would take half of every vertex, and so beat every set by 1."""
    incumbent = incumbent_of(with_ends(nx.cycle_graph(5), np.full((2, 5), 2)))
    incumbent.offer(incumbent.members, np.arange(5) % 3 == 0, True, "greedy")
    compact.search(incumbent, maximal_cliques(incumbent.subproblem.graph), False, Budget())
    assert incumbent.loss == incumbent.bound == 0


def test_perfect_graphs_are_recognised_with_their_maximal_cliques():
    for seed in range(150):
        network = nx.gnm_random_graph(8, seed % 24, seed) if seed % 3 else random_chordal_graph(25, seed)
        cliques = perfect.cliques_if_perfect(Graph.from_pairs(len(network), list(network.edges)))
        assert (cliques is not None) == (nx.is_bipartite(network) or nx.is_chordal(network))
        if cliques is not None:
            found = sorted(sorted(each.tolist()) for each in np.split(cliques.members, cliques.starts[1:-1]))
            assert found == sorted(map(sorted, nx.find_cliques(network)))


def test_the_heuristics_bracket_the_least_loss_and_nearly_always_reach_it():
    reached = 0
    for seed in range(30):
        incumbent, least = random_subproblem(nx.gnm_random_graph(24, 50, seed), seed)
        incumbent.judge(incumbent.members, "greedy", Budget())
        heuristics = Heuristics(incumbent)
        heuristics.mix(incumbent, Budget(), 30)
        heuristics.raise_bound(incumbent, Budget())
        heuristics.improve(incumbent, Budget(), 200_000)
        assert incumbent.bound - 1e-9 <= least <= incumbent.loss + 1e-9
        assert not (incumbent.members & incumbent.subproblem.forbidden).any()
        reached += incumbent.loss == pytest.approx(least)
    assert reached >= 27


def test_dropping_the_unwanted_vertices_keeps_the_least_regret():
    dropped = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        lower, forbidden = random.integers(0, 12, 18), random.random(18) < 0.2 * (seed % 2)
        instance = with_ends(nx.gnm_random_graph(18, 24, seed), [lower, lower + random.integers(0, 4, 18)])
        kept = np.flatnonzero(~settling.unwanted(instance.graph, instance.weights, forbidden, Budget()))
        whole = incumbent_of(instance, forbidden=forbidden)
        rest = RegretIncumbent(whole.subproblem.on(kept, instance.graph.subgraph(kept)), InnerSolver())
        for incumbent in (whole, rest):
            generation.search_among_all_sets(incumbent, Budget())
        assert whole.loss == rest.loss
        dropped += 18 - len(kept)
    assert dropped > 120


@pytest.mark.parametrize(("problem", "criterion"), REGRETS)
@pytest.mark.parametrize(
    ("instance", "method"),
    [
        (generators.random_tree(45, 2, WIDE), "forest-pass"),
        (generators.cycle(41, WIDE), "elimination"),
        (with_random_ends(nx.bipartite.gnmk_random_graph(25, 25, 170, 0)), "compact-program"),
        (generators.random_graph(60, 240, WIDE), "scenario-generation"),
    ],
)
def test_each_method_agrees_with_plain_scenario_generation(problem, criterion, instance, method, monkeypatch):
    plain = rmwis.solve(instance, problem, criterion, method="branch-and-bound", time_limit=None)
    monkeypatch.setattr("rmwis.solvers.enumeration.MOST_VERTICES", 10)
    solution = rmwis.solve(instance, problem, criterion, time_limit=None)
    assert solution.optimal and plain.optimal and solution.method == method
    assert solution.value == pytest.approx(plain.value, rel=1e-12)


@pytest.mark.parametrize(("problem", "criterion"), REGRETS)
@pytest.mark.parametrize("factor", [1e-9, 1e10, 1 / 3])
def test_the_unit_of_the_weights_changes_nothing(problem, criterion, factor):
    instance = with_random_ends(nx.disjoint_union_all([nx.path_graph(70), nx.ladder_graph(8), nx.cycle_graph(9)]))
    scaled = replace(instance, weights=instance.weights * factor)
    solution, other = (rmwis.solve(each, problem, criterion) for each in (instance, scaled))
    assert solution.optimal and other.optimal
    assert other.value == pytest.approx(solution.value * (factor if criterion == "regret" else 1), rel=1e-12)


@pytest.mark.parametrize("instance", [generators.interval_graph(300, 12, WIDE), generators.random_tree(150, 3, WIDE)])
def test_the_exact_methods_agree_on_a_few_hundred_vertices(instance):
    by_program, by_buckets = incumbent_of(instance, step=1.0), incumbent_of(instance, step=1.0)
    generation.start(by_program, Budget())
    compact.search(by_program, perfect.cliques_if_perfect(instance.graph), True, Budget())
    elimination.search(by_buckets, elimination.EliminationOrder.of(instance.graph, Budget()), Budget())
    solution = rmwis.solve(instance, criterion="regret", time_limit=None)
    assert by_program.proved and by_buckets.proved and solution.optimal
    assert by_program.loss == by_buckets.loss == solution.value


def test_regret_is_the_sum_over_the_components():
    networks = [nx.gnm_random_graph(12 + seed % 20, 40, seed) for seed in range(40)] + [nx.path_graph(500)]
    blocks = [with_random_ends(network, seed) for seed, network in enumerate(networks)]
    whole = with_ends(nx.disjoint_union_all(networks), np.hstack([block.weights for block in blocks]))
    solution = rmwis.solve(whole, criterion="regret", time_limit=None)
    assert solution.optimal and solution.value == sum(rmwis.solve(each, criterion="regret").value for each in blocks)


@pytest.mark.parametrize(("problem", "criterion"), REGRETS)
def test_a_large_tree_is_proved_with_its_adversary(problem, criterion):
    instance = generators.random_tree(20_000, 3, WIDE)
    solution = rmwis.solve(instance, problem, criterion, time_limit=None)
    there = Instance(instance.vertices, instance.graph, ("worst",), np.array([solution.adversary.weights]))
    assert solution.optimal and brute_force.is_feasible(instance.edges, problem, set(solution.vertices))
    assert solution.adversary.rival_weight == rmwis.solve(there, problem).value
    regret = abs(solution.adversary.rival_weight - there.weights[0] @ instance.mask_of(solution.vertices))
    assert solution.value == pytest.approx(regret / (1 if criterion == "regret" else solution.adversary.rival_weight))


def test_small_components_do_not_load_numba():
    code = (
        "import sys, rmwis; labels = list(map(str, range(27)));"
        "edges = [(labels[v], labels[v - v % 3 + (v + 1) % 3]) for v in range(27)];"
        "triangles = rmwis.Instance.from_edges(labels, edges, intervals=([1] * 27, [3] * 27));"
        "assert rmwis.solve(triangles, criterion='regret').value == 18;"
        "sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
