import numpy as np
import pytest

from rmwis import generators
from rmwis.model import Budget, LossForm
from rmwis.solvers import branch, enumeration
from rmwis.solvers.branch import sparse
from rmwis.solvers.incumbent import Incumbent

WEIGHTS = {
    "tied": lambda random, size: random.integers(0, 3, size),
    "whole": lambda random, size: random.integers(1, 100, size),
    "tiny": lambda random, size: 1e-9 * random.random(size),
    "nearly tied": lambda random, size: 1e12 + random.integers(0, 4, size),
}


@pytest.mark.parametrize("kind", WEIGHTS)
def test_it_finds_the_optimum_of_the_other_provers_from_the_empty_set(kind):
    for seed in range(40):
        size = 30 if seed else 70
        graph = generators.random_graph(size, size * (2 + seed % 5) // (1 + seed % 2), seed=seed).graph
        form = LossForm.heaviest_set(graph, WEIGHTS[kind](np.random.default_rng(seed), size).astype(float))
        (enumeration if seed else branch).search(form, other := Incumbent(form), Budget())
        sparse.search(own := Incumbent(form), Budget())
        assert own.proved and own.loss == other.loss and len(graph.conflicts(own.members)) == 0


def test_with_no_time_it_claims_nothing():
    form = LossForm.heaviest_set(generators.random_graph(50, 100).graph, np.ones(50))
    sparse.search(incumbent := Incumbent(form), Budget(0))
    assert not incumbent.proved
