"""The worked example does what it says."""

from itertools import product
from pathlib import Path

import numpy as np
import pytest

from rmwis.evolution.operators import load_operators
from rmwis.evolution.operators.own import Context
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Criterion

(BEST_OF_BOTH,) = load_operators(Path(__file__).parents[2] / "examples" / "minimum_cut.py")


@pytest.mark.parametrize("seed", range(8))
def test_no_independent_set_among_the_parents_vertices_is_heavier_under_the_mix(seed):
    instance, random = random_graph(14, 22, RandomWeights(3, 0, 9), seed), np.random.default_rng(seed)
    graph, form = instance.graph, Criterion().loss_form(instance)
    first, second = (graph.made_maximal(np.zeros(14, bool), random.permutation(14)) for _ in range(2))
    child = BEST_OF_BOTH.function(first, second, Context(form, seed, 0))
    weights = Context(form, seed, 0).random.dirichlet(np.ones(3)) @ instance.weights
    sets = np.array(list(product(*([False, True] if held else [False] for held in first | second))))
    independent = sets[~sets[:, graph.edges].all(axis=2).any(axis=1)]
    assert not len(graph.conflicts(child)) and not (child & ~(first | second)).any()
    assert weights @ child == pytest.approx((independent @ weights).max())
