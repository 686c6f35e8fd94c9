import subprocess
import sys
from itertools import product

import numpy as np
import pytest

import rmwis
from rmwis.evolution import CROSSOVERS, MUTATIONS, STARTS, EvolutionSettings, run
from rmwis.evolution.breeder import Breeder
from rmwis.evolution.landscape import rows_of
from rmwis.evolution.run import estimated_optima, evolve, random_search
from rmwis.evolution.start import starting_population
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import CRITERIA, PROBLEMS, Budget, Criterion, InputError, Instance, Question
from rmwis.model.arrays import unpacked
from rmwis.solvers.optima import scenario_optima

MEDIUM = Criterion().loss_form(random_graph(100, 600, RandomWeights(4, 1, 300)))
SMALL = random_graph(16, 30, seed=3)


def summary(history):
    return [(*moment[:-1], moment.best.tobytes()) for moment in history.moments]


@pytest.mark.parametrize(("crossover", "mutation"), list(product(CROSSOVERS, MUTATIONS)))
def test_history_of_each_combination(crossover, mutation):
    history = evolve(MEDIUM, EvolutionSettings(crossover=crossover, mutation=mutation, iterations=2000, start="random"))
    best = [moment.best_loss for moment in history.moments]
    assert best == sorted(best, reverse=True) and best[-1] < best[0]
    for number, moment in enumerate(history.moments):
        members = history.best_members(number)
        assert not len(MEDIUM.graph.conflicts(members)) and not MEDIUM.graph.free_vertices(members).any()
        assert MEDIUM.loss(members) == moment.best_loss <= moment.mean_loss
        assert (moment.best_loss == best[-1]) == (moment.iteration >= history.best_found_at)
    assert history.finished and history.crossover.uses + history.mutation.uses == 2000
    assert 60 < history.mutation.uses < 140
    assert history.crossover.uses > history.crossover.improvements >= history.crossover.new_bests > 0
    assert (history.last.evaluations > 2030) if mutation == "lsrm" else (history.last.evaluations == 2030)


@pytest.mark.parametrize(
    ("crossover", "mutation", "expected"),
    [
        ("avx", "srm", (-4062, 2030, 624, 115)),
        ("mavx", "wirm", (-4187, 2030, 224, 338)),
        ("rvx", "wdrm", (-4272, 2030, 370, 506)),
        ("rvx", "cm", (-4255, 2030, 302, 448)),
        ("mrvx", "lsrm", (-4272, 2143, 1278, 549)),
    ],
)
def test_a_seed_gives_the_run_that_it_gave_in_the_first_release(crossover, mutation, expected):
    history = evolve(MEDIUM, EvolutionSettings(crossover=crossover, mutation=mutation, iterations=2000), seed=3)
    last = history.last
    assert (last.best_loss, last.evaluations, history.best_found_at, history.crossover.improvements) == expected


def test_a_common_start_is_the_same_for_every_mutation():
    def starts(start):
        breeders = (Breeder(MEDIUM, EvolutionSettings(mutation=mutation, start=start)) for mutation in MUTATIONS)
        return {starting_population(breeder, None, Budget()).members.tobytes() for breeder in breeders}

    assert len(starts("common")) == len(starts("random")) == 1 and len(starts("exact")) == len(MUTATIONS)


def test_a_tournament_of_the_whole_population_always_picks_the_best():
    seen = []

    def note(first, second, context):
        seen.extend([context.value(first), context.value(second)])
        return first

    settings = EvolutionSettings(crossover=note, iterations=20, mutation_rate=0, start="random", tournament_size=30)
    assert {-evolve(MEDIUM, settings).last.best_loss} == set(seen)


def test_random_search_scores_as_many_sets_as_asked_and_loses_to_evolution():
    history = random_search(MEDIUM, 2030, seed=1)
    assert history.last.evaluations == 2030 and MEDIUM.loss(history.best_members()) == history.last.best_loss
    evolved = evolve(MEDIUM, EvolutionSettings(iterations=2000, start="random"), seed=1)
    assert history.moments[0].best_loss > history.last.best_loss > evolved.last.best_loss


def test_a_seed_repeats_a_run_however_it_is_sliced(monkeypatch):
    settings = EvolutionSettings(iterations=1500)
    first = evolve(MEDIUM, settings, seed=5)
    monkeypatch.setattr(run, "_SLICE_SECONDS", 0)
    assert summary(evolve(MEDIUM, settings, seed=5)) == summary(first) != summary(evolve(MEDIUM, settings, seed=6))


@pytest.mark.parametrize(("problem", "criterion", "owa"), list(product(PROBLEMS, CRITERIA, [None, (0.2, 0.3, 0.5)])))
def test_it_finds_a_small_optimum_under_all_twelve_variants(problem, criterion, owa):
    question = {"problem": problem, "criterion": criterion, "owa": owa}
    found = rmwis.solve(SMALL, method="ea", iterations=20_000, **question)
    assert found.value == pytest.approx(rmwis.solve(SMALL, **question).value)
    assert found.method == "ea" and not found.optimal


def test_the_start_has_three_members_a_scenario_then_mutants():
    # On a star the optimum and the greedy set by contribution are the leaves; by weight it is the centre.
    star = Instance.from_edges("cxyz", [("c", leaf) for leaf in "xyz"], {"only": [5, 3, 3, 3]})
    breeder = Breeder(Criterion().loss_form(star), EvolutionSettings(population_size=5))
    population = starting_population(breeder, scenario_optima(Question(star), Budget()).members, Budget())
    assert ["".join(star.labels_of(unpacked(members, 4))) for members in population.members] == ["xyz", "xyz", *"ccc"]
    assert population.losses.tolist() == [-9, -9, -5, -5, -5]


def test_of_too_many_founders_the_best_stay():
    eight, three = (
        starting_population(Breeder(MEDIUM, EvolutionSettings(population_size=size)), None, Budget()) for size in (8, 3)
    )
    assert sorted(three.losses) == sorted(eight.losses)[:3]


def test_estimated_optima_are_exact_on_a_small_graph():
    members = estimated_optima(Criterion().loss_form(SMALL), EvolutionSettings(iterations=500), 0, Budget())
    assert (SMALL.weights * members).sum(axis=1).tolist() == scenario_optima(
        Question(SMALL), Budget()
    ).set_weights.tolist()


def test_it_stops_at_a_regret_of_zero():
    instance = random_graph(40, 100, RandomWeights(1, 1, 300))
    form = Criterion(kind="regret").loss_form(instance, scenario_optima(Question(instance), Budget()).set_weights)
    history = evolve(form, EvolutionSettings(iterations=50_000, start="random"))
    assert history.finished and history.last.best_loss == 0
    assert 0 < history.last.iteration == history.best_found_at


def test_stop_keeps_the_best_so_far():
    budget, seen = Budget(), []

    def stop_when_under_way(history):
        seen.append(history.last.best_loss)
        if history.last.iteration:
            budget.stop()

    history = evolve(MEDIUM, EvolutionSettings(iterations=10**7), budget=budget, on_progress=stop_when_under_way)
    assert not history.finished and MEDIUM.loss(history.best_members()) <= min(seen)


@pytest.mark.parametrize("start", STARTS)
def test_no_time_at_all_still_gives_an_independent_set(start):
    members = evolve(MEDIUM, EvolutionSettings(start=start), budget=Budget(0)).best_members()
    assert members.any() and not len(MEDIUM.graph.conflicts(members))


@pytest.mark.parametrize(
    ("size", "edges", "highest"), [(0, 0, 5), (1, 0, 5), (64, 0, 5), (2, 1, 5), (10, 15, 0), (10, 45, 5)]
)
def test_degenerate_graphs(size, edges, highest):
    instance = random_graph(size, edges, RandomWeights(2, min(highest, 1), highest))
    for (crossover, mutation), start in zip(product(CROSSOVERS, MUTATIONS), STARTS * 5, strict=False):
        options = {"crossover": crossover, "mutation": mutation, "start": start, "mutation_rate": 0.5}
        settings = EvolutionSettings(iterations=300, **options)
        found = rmwis.solvers.solve_within(Question(instance), Budget(), method="ea", evolution=settings)
        assert found.value == rmwis.solve(instance).value


def test_a_large_sparse_graph_takes_memory_in_proportion_to_its_edges():
    form = Criterion().loss_form(random_graph(50_000, 100_000))
    assert sum(array.nbytes for array in rows_of(form.graph)) < 30 * form.graph.edge_count
    history = evolve(form, EvolutionSettings(iterations=100, population_size=9))
    assert history.last.best_loss < history.moments[0].best_loss
    assert not len(form.graph.conflicts(history.best_members()))


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("crossover", "pmx", "Unknown crossover 'pmx'"),
        ("mutation", None, "Unknown mutation"),
        ("start", "best", "Unknown start"),
        ("keep_order", "random", "order for keeping"),
        ("add_order", "contribution", "order for adding"),
        ("iterations", -1, "iterations"),
        ("iterations", 1.5, "iterations"),
        ("population_size", 1, "population size"),
        ("tournament_size", 1, "tournament size"),
        ("tournament_size", 31, "population of 30, the tournament size"),
        ("mutation_rate", 5, "mutation rate"),
        ("mutation_rate", np.nan, "mutation rate"),
    ],
)
def test_bad_settings_are_named(name, value, cause):
    with pytest.raises(InputError, match=cause):
        EvolutionSettings(**{name: value})


def test_settings_import_without_numba():
    subprocess.run([sys.executable, "-c", "import sys, rmwis.evolution; sys.exit('numba' in sys.modules)"], check=True)
