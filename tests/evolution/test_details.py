"""A detailed run shows what really happened."""

import numpy as np
import pytest

from rmwis.evolution import EvolutionSettings, run
from rmwis.evolution.history import MOST_COUNTED_VERTICES
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Criterion
from rmwis.model.arrays import unpacked

FORM = Criterion().loss_form(random_graph(100, 600, RandomWeights(4, 1, 300)))


def detailed(form=FORM, **settings):
    settings = EvolutionSettings(**{"iterations": 600, "start": "random"} | settings)
    return run.evolve(form, settings, moments=10, is_detailed=True), run.evolve(form, settings, moments=10)


@pytest.mark.parametrize(("crossover", "mutation_rate"), [("avx", 0.05), ("rvx", 0.05), ("rvx", 1)])
def test_each_improvement_has_a_moment_and_its_family(crossover, mutation_rate):
    history, plain = detailed(crossover=crossover, mutation="srm", mutation_rate=mutation_rate, iterations=2000)
    assert history.last[:-1] == plain.last[:-1] and not plain.censuses
    assert len(history.improvements) == history.crossover.new_bests + history.mutation.new_bests > 0
    kinds = []
    for moment in history.improvements:
        birth = history.censuses[moment].birth
        step = birth.step(100)
        kinds.append(birth.operator.kind)
        assert (step.recovered == history.best_members(moment)).all()
        assert min(map(FORM.loss, step.parents)) >= history.moments[moment - 1].best_loss > FORM.loss(step.recovered)
        assert sorted(step.taken) == np.flatnonzero(step.raw).tolist()
        if len(step.parents) == 1:
            assert (step.raw != step.parents[0]).sum() == 2
        else:
            assert not (step.raw & ~(step.parents[0] | step.parents[1])).any()
    assert kinds.count("mutation") == history.mutation.new_bests


def test_the_family_is_what_an_own_operator_got_and_gave():
    calls = []

    def union(first, second, context):
        calls.append(np.array([first, second, first | second]))
        return first | second

    history, _ = detailed(crossover=union, mutation_rate=0)
    assert history.improvements
    for moment in history.improvements:
        family = unpacked(history.censuses[moment].birth.family, 100)
        assert (family[:3] == calls[history.moments[moment].iteration - 1]).all()


def test_a_census_agrees_with_its_moment():
    history, _ = detailed()
    for moment, census in zip(history.moments, history.censuses, strict=True):
        assert (census.losses.min(), census.losses.mean()) == pytest.approx((moment.best_loss, moment.mean_loss))
    one_scenario = Criterion().loss_form(random_graph(100, 600, RandomWeights(1, 1, 300)))
    census = detailed(one_scenario)[0].censuses[-1]
    assert one_scenario.weights[0] @ census.holders == -census.losses.sum()


def test_a_large_graph_keeps_a_bounded_record(monkeypatch):
    monkeypatch.setattr(run, "_IMPROVEMENTS_IN_FULL", 3)
    history, _ = detailed(Criterion().loss_form(random_graph(3000, 6000)))
    assert 3 < len(history.improvements) <= 3 + 10 < history.crossover.new_bests
    assert len(history.censuses[-1].holders) == MOST_COUNTED_VERTICES
