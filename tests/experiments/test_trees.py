import pytest

import rmwis
from rmwis import generators
from rmwis.experiments.trees import BEST_OF_RUNS, contest, published_error
from rmwis.model import Budget, Criterion


@pytest.mark.parametrize(("kind", "best", "shape"), [("absolute", max, 3), ("regret", min, 2)])
def test_the_best_of_runs_is_that_of_ten_seeds_at_the_chosen_size(kind, best, shape):
    tree = generators.random_tree(30, 3, generators.THESIS_TREE_WEIGHTS, seed=shape)
    values = [
        rmwis.solve(tree, "is", kind, method="population", population_size=5, seed=seed).value for seed in range(10)
    ]
    one, several = contest(tree, Criterion("is", kind), ["population", BEST_OF_RUNS], 60, Budget(), population=5)
    assert (one.value, several.value) == (values[0], best(values))
    assert len(set(values)) > 1
    assert values != [rmwis.solve(tree, "is", kind, method="population", seed=seed).value for seed in range(10)]


@pytest.mark.parametrize("size", [1, 61, 2.5, True])
def test_a_population_size_that_cannot_be_is_refused(size):
    with pytest.raises(rmwis.InputError, match="population size on a tree"):
        rmwis.solve(generators.random_tree(5), method="population", population_size=size)


def test_the_published_tables_are_told_apart():
    assert published_error(30_000, 15, "relative-regret") == pytest.approx(0.0785)
    assert published_error(30_000, 15, "relative-regret", best_of_runs=True) == pytest.approx(0.0759)
    assert published_error(1_000, 15, "regret", best_of_runs=True) is None
