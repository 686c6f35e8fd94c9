from itertools import product

import numpy as np
import pytest
from scipy import stats

from rmwis.experiments.results.statistics import holm, rank, signed_rank_test
from tests.experiments.plans import made_up


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_test_agrees_with_trying_every_sign_despite_ties_and_zeros(seed):
    differences = np.random.default_rng(seed).integers(-2, 4, 11).astype(float)
    signed = differences[differences != 0]
    ranks = stats.rankdata(np.abs(signed))
    sums = np.array(list(product([-1, 1], repeat=len(ranks)))) @ ranks
    observed = np.sign(signed) @ ranks
    assert signed_rank_test(differences) == (pytest.approx((np.abs(sums) >= abs(observed)).mean()), observed > 0)


@pytest.mark.parametrize("count", [25, 60, 61, 200])
def test_it_agrees_with_scipy_without_ties(count):
    differences = np.random.default_rng(count).normal(0.15, 1, count)
    assert signed_rank_test(differences)[0] == pytest.approx(
        stats.wilcoxon(differences, method="exact").pvalue, abs=0.01
    )


def test_holm():
    assert holm(np.array([0.01, 0.04, 0.03, 0.005, 0.6])) == pytest.approx([0.04, 0.09, 0.09, 0.025, 0.6])


def test_equal_operators_are_rarely_told_apart():
    random = np.random.default_rng(0)
    experiments = (
        made_up({name: 100 + random.exponential(3, 15) for name in ("avx", "mavx", "rvx")}) for _ in range(30)
    )
    assert sum(rank(results).table["is_worse"].any() for results in experiments) <= 3


@pytest.mark.parametrize(
    ("regrets", "sentence"),
    [
        ({"avx": [103] * 6, "rvx": [101] * 6}, "RVX + CM wins: its mean error of 1.00% is significantly lower"),
        (
            {"avx": [101] * 9, "mavx": [101] * 9, "rvx": [109] * 9},
            "shares the lowest mean error, 1.00%, with MAVX + CM.",
        ),
        ({"avx": [103] * 5, "rvx": [101] * 5}, "takes at least 6 graphs, not 5."),
        ({"avx": [105, 100] * 4, "rvx": [101] * 8}, "No clear winner: RVX + CM has the lowest mean error, 1.00%, but"),
        ({"avx": [109] * 8, "mavx": [105, 100] * 4, "rvx": [101] * 8}, "beats AVX + CM, but its lead over MAVX + CM"),
        ({"avx": [100] * 9, "rvx": [100] * 9}, "No clear winner: all have a mean error of 0.00%."),
        ({"avx": [101], "rvx": []}, "have not all finished a run"),
        ({"rvx": [102]}, "nothing to compare"),
    ],
)
def test_the_sentence(regrets, sentence):
    assert sentence in rank(made_up(regrets)).sentence


def test_a_lower_mean_from_one_outlier_is_no_win():
    ranking = rank(made_up({"avx": [102] * 29 + [103], "rvx": [101] * 29 + [190]}))
    assert ranking.table["p_value"].iloc[1] < 0.001 and ranking.sentence.startswith("No clear winner")


def test_repeats_count_once_a_graph_in_a_family_and_each_on_a_single_graph():
    regrets = {"avx": [103] * 12, "rvx": [101] * 12}
    family, single = (rank(made_up(regrets, repeats=repeats)) for repeats in (4, 12))
    assert (family.unit, family.unit_count, single.unit, single.unit_count) == ("graph", 3, "seed", 12)
