import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import rmwis
from rmwis import generators
from rmwis.generators import THESIS_TREE_WEIGHTS, RandomWeights
from rmwis.model import Budget, Criterion, Graph, LossForm
from rmwis.solvers import trees
from rmwis.solvers.incumbent import Incumbent
from rmwis.solvers.trees import population
from rmwis.solvers.trees.exchanges import Exchanges
from rmwis.solvers.trees.relaxation import Relaxation
from rmwis.solvers.trees.rooted import RootedForest
from rmwis.solvers.trees.sweeps import preferences, sweep
from rmwis.solvers.trees.walkthrough import spanning_forest, walk_one_scenario
from tests import brute_force


@st.composite
def forests(draw, **sizes):
    instance = draw(brute_force.instances(**sizes))
    order = draw(st.permutations(range(instance.graph.size)))
    parents = [draw(st.integers(-1, child - 1)) for child in range(len(order))]
    pairs = [(order[parent], order[child]) for child, parent in enumerate(parents) if parent >= 0]
    return replace(instance, graph=Graph.from_pairs(len(order), pairs))


@st.composite
def variants(draw):
    """A forest, one of the twelve variants that is defined on it, and the exact value of every solution."""
    instance = draw(forests())
    problem, criterion = draw(st.sampled_from(["is", "vc"])), draw(st.sampled_from(brute_force.CRITERIA))
    owa = draw(brute_force.coefficients(len(instance.scenarios)))
    if brute_force.all_values(instance, problem, criterion, owa) is None:
        criterion = "regret"
    return instance, Criterion(problem, criterion, owa), brute_force.all_values(instance, problem, criterion, owa)


def form_of(instance, criterion):
    best_sets = (trees.heaviest_sets(instance.graph, instance.weights) * instance.weights).sum(axis=1)
    return criterion.loss_form(instance, best_sets)


@given(instance=forests())
def test_the_pass_finds_a_heaviest_maximal_set_for_each_scenario(instance):
    vectors = brute_force.weight_vectors(instance, "is")
    for scenario, members in enumerate(trees.heaviest_sets(instance.graph, instance.weights)):
        assert vectors[frozenset(instance.labels_of(members))][scenario] == max(v[scenario] for v in vectors.values())
        assert not instance.graph.free_vertices(members).any()


@given(instance=forests(most_scenarios=1))
def test_a_preference_is_the_best_with_a_vertex_less_the_best_without(instance):
    forest, vectors = RootedForest.of(instance.graph), brute_force.weight_vectors(instance, "is")
    surplus = forest.by_place(instance.weights[0])
    sweep(forest, surplus)
    for vertex, preference in zip(forest.vertex_at, preferences(forest, surplus)[1:], strict=True):
        label = instance.vertices[vertex]
        inside, outside = (max(w for s, (w,) in vectors.items() if (label in s) == has) for has in (True, False))
        assert preference == pytest.approx(float(inside - outside), abs=1e-9)


@given(variant=variants())
def test_every_bound_of_the_lagrangian_method_is_valid_and_it_proves_small_forests(variant):
    instance, criterion, values = variant
    form, best = form_of(instance, criterion), float(brute_force.best_value(values, criterion.problem, criterion.kind))
    bounds = []
    incumbent = Incumbent(form, lambda now: bounds.append(now.bound))
    trees.search(form, incumbent, Budget())
    if form.is_convex:
        bounds.append(Relaxation(form, Incumbent(form)).best_pass(Budget()).mixed_loss)
    assert max(bounds) <= form.value_of(best) + 1e-9
    assert incumbent.proved
    assert float(values[frozenset(instance.labels_of(criterion.chosen(incumbent.members)))]) == pytest.approx(best)


@given(variant=variants(), seed=st.integers(0, 9))
def test_the_population_algorithm_reports_its_true_value_and_claims_no_proof(variant, seed):
    instance, criterion, values = variant
    solution = rmwis.solve(instance, criterion.problem, criterion.kind, criterion.owa, "population", seed=seed)
    assert solution.value == pytest.approx(float(values[frozenset(solution.vertices)]), abs=1e-9)
    assert not solution.optimal or solution.value == 0


@given(instance=forests(most_scenarios=1))
def test_with_one_scenario_the_population_algorithm_is_exact(instance):
    values = brute_force.all_values(instance, "is", "absolute")
    assert values[frozenset(rmwis.solve(instance, method="population").vertices)] == max(values.values())


@pytest.mark.parametrize(("chosen", "most"), [((), 12), ((5,), 5), ((60,), 60)])
def test_populations_follow_the_thesis(chosen, most):
    instance = generators.random_tree(150, 5, seed=3)
    form = form_of(instance, Criterion("is", "regret"))
    populations = population.Populations(form, 0, *chosen)
    assert populations.breed(Budget())
    forest, sizes = populations.forest, populations.sizes
    members = [[populations.member(place, number) for number in range(2 * size)] for place, size in enumerate(sizes)]
    assert sizes.max() == most
    for place, vertex in enumerate(forest.vertex_at, 1):
        children, size = np.flatnonzero(forest.parents == place), sizes[place]
        assert size == (np.clip(sizes[children].sum(), 2, most) if len(children) else 1)
        assert [member[vertex] for member in members[place]] == [False] * size + [True] * size
        assert not any(len(instance.graph.conflicts(member)) for member in members[place])
        if len(children):
            union_of_best = np.any([min(members[child], key=form.loss) for child in children], axis=0)
            assert (members[place][population.UNION_OF_BEST] == union_of_best).all()
    average, root = instance.weights.mean(axis=0), members[1]
    best_on_average = average @ trees.heaviest_sets(instance.graph, average[None])[0]
    assert max(average @ root[0], average @ root[sizes[1]]) == pytest.approx(best_on_average)
    assert form.loss(populations.best()) == min(map(form.loss, root))


@pytest.mark.parametrize(("most_children", "highest"), [(1, 2), (2, 3), (4, 1000)])
def test_exchanges_cost_their_preference_and_combine_freely(most_children, highest):
    instance = generators.random_tree(400, most_children, RandomWeights(3, 0, highest))
    form = form_of(instance, Criterion())
    relaxation = Relaxation(form, Incumbent(form))
    around = relaxation.run_pass(np.array([0.5, 0.25, 0.25]))
    preference = preferences(relaxation.forest, around.surplus)
    exchanges = Exchanges.cheapest(relaxation, around, preference)
    assert len(exchanges.changes) > 20
    for number, change in enumerate(exchanges.changes):
        assert change @ around.mix == np.abs(preference[exchanges.exchange_at == number]).max()
    for made in np.random.default_rng(0).random((20, len(exchanges.changes))) < 0.5:
        members = exchanges.set_after(relaxation.forest, made)
        assert not len(instance.graph.conflicts(members))
        assert (form.scenario_losses(members) == around.losses + exchanges.changes[made].sum(axis=0)).all()


@pytest.mark.parametrize(
    ("problem", "kind", "owa"),
    [
        ("is", "absolute", (0.5, 0.3, 0.2)),
        ("vc", "regret", (0.2, 0.3, 0.5)),
        ("vc", "relative-regret", (0.5, 0.1, 0.4)),
        ("is", "relative-regret", None),
    ],
)
def test_beyond_enumeration_the_bounds_hold_and_the_core_proves_the_optimum(problem, kind, owa):
    instance = generators.random_tree(90, 3, RandomWeights(3, 1, 100), seed=1)
    exact, form = (
        rmwis.solve(instance, problem, kind, owa, "milp", None),
        form_of(instance, Criterion(problem, kind, owa)),
    )
    bounds = []
    incumbent = Incumbent(form, lambda now: bounds.append(now.bound))
    trees.search(form, incumbent, Budget(), until_proved=True)
    assert exact.optimal and incumbent.proved
    assert form.value_of(incumbent.loss) == pytest.approx(exact.value, rel=1e-9)
    assert max(bounds) <= form.value_of(exact.value) + 1e-9


def test_parts_of_the_core_lift_the_bound_but_never_past_the_optimum():
    instance = generators.random_tree(300, 3, THESIS_TREE_WEIGHTS)
    form, bounds = form_of(instance, Criterion("is", "regret")), set()
    incumbent = Incumbent(form, lambda now: bounds.add(now.bound))
    trees.search(form, incumbent, Budget(600), until_proved=True)
    relaxed = np.ceil(Relaxation(form, Incumbent(form)).best_pass(Budget()).mixed_loss)
    assert incumbent.proved and max(bounds) == rmwis.solve(instance, "is", "regret", None, "milp", None).value
    assert any(relaxed < bound < incumbent.loss for bound in bounds)


@pytest.mark.parametrize(("kind", "gap"), [("absolute", 1e-4), ("regret", 0.02), ("relative-regret", 0.02)])
def test_the_gap_on_a_tree_of_the_thesis(kind, gap):
    instance = generators.random_tree(30_000, 10, THESIS_TREE_WEIGHTS)
    solution = rmwis.solve(instance, criterion=kind, method="lagrangian", time_limit=None)
    assert solution.gap <= gap and not solution.estimate
    assert not len(instance.graph.conflicts(instance.mask_of(solution.vertices)))


@pytest.mark.parametrize("method", [trees.search, population.search])
def test_a_path_of_a_million_vertices_takes_linear_memory(method):
    size = 1_000_000
    path = Graph.from_pairs(size, np.column_stack([np.arange(size - 1), np.arange(1, size)]))
    weights = np.random.default_rng(0).integers(1, 1000, (2, size)).astype(float)
    form = LossForm(path, weights, np.zeros(2), np.ones(2), np.array([1.0, 0.0]))
    incumbent = Incumbent(form)
    tracemalloc.start()
    method(form, incumbent, Budget())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    mean = weights.mean(axis=0)
    assert not len(path.conflicts(incumbent.members))
    assert -incumbent.loss >= 0.999 * mean @ trees.heaviest_sets(path, mean[None])[0]
    assert peak < 300 * size


@pytest.mark.parametrize("method", ["lagrangian", "population"])
def test_no_time_still_gives_a_good_set_and_a_seed_repeats_it(method):
    instance = generators.random_tree(3000, 4, THESIS_TREE_WEIGHTS)
    hurried, first, again = (rmwis.solve(instance, method=method, time_limit=limit) for limit in (0, None, None))
    assert 0.97 * first.value <= hurried.value <= first.value
    assert first.vertices == again.vertices


def test_hundreds_of_distinct_coefficients_keep_a_valid_bound():
    instance = generators.random_tree(30, 3, RandomWeights(scenarios=200))
    owa = np.arange(200, 0, -1) / np.arange(201).sum()
    form = form_of(instance, Criterion("vc", "absolute", tuple(owa)))
    incumbent = Incumbent(form)
    bound = Relaxation(form, incumbent).best_pass(Budget()).mixed_loss
    best = rmwis.solve(instance, "vc", owa=owa, method="enumeration").value
    assert 0.99 * best <= bound <= best + 1e-9


@pytest.mark.parametrize("method", ["lagrangian", "population"])
def test_a_cycle_is_refused_by_name(method):
    with pytest.raises(rmwis.InputError, match="has a cycle"):
        rmwis.solve(generators.cycle(5), method=method)


@given(instance=forests(most_scenarios=1))
def test_each_step_of_the_walkthrough_holds_the_best_sets_of_its_subtree(instance):
    walk, subtrees = walk_one_scenario(instance.graph, instance.weights[0]), {}
    weights = {members: weight for members, (weight,) in brute_force.weight_vectors(instance, "is").items()}
    for visit in walk.visits:
        label = instance.vertices[visit.vertex]
        subtrees[visit.vertex] = {label}.union(*(subtrees[child] for child in visit.children))
        for has_vertex, (members,) in ((True, visit.with_vertex), (False, visit.without_vertex)):
            rivals = {each for each in weights if each <= subtrees[visit.vertex] and (label in each) == has_vertex}
            assert frozenset(instance.labels_of(members)) in rivals
            assert weights[frozenset(instance.labels_of(members))] == max(map(weights.get, rivals))
    assert weights[frozenset(instance.labels_of(walk.answer))] == max(weights.values())


@given(instance=brute_force.instances(fewest_vertices=1))
def test_a_spanning_forest_keeps_the_components(instance):
    graph, forest = instance.graph, spanning_forest(instance.graph)
    assert forest.is_forest and (forest.components == graph.components).all()
    assert set(map(tuple, forest.edges.tolist())) <= set(map(tuple, graph.edges.tolist()))
