from itertools import product

import numpy as np
import pytest
from scipy import stats

from rmwis.evolution import CROSSOVERS
from rmwis.experiments.report import verdict
from rmwis.experiments.results.statistics import EVERYTHING, holm, rank, signed_rank_test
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
        (
            {"avx": [103] * 6, "rvx": [101] * 6},
            "RVX + CM wins, with a mean error of 1.00%. AVX + CM is surely worse than RVX + CM, by 2.00 points (95% "
            "confidence interval 2.00 to 2.00).",
        ),
        (
            {"avx": [101] * 9, "mavx": [101] * 9, "rvx": [109] * 9},
            "AVX + CM (1.00%) and MAVX + CM (1.00%) lead, with no",
        ),
        ({"avx": [103] * 5, "rvx": [101] * 5}, "takes at least 6 graphs, not 5."),
        (
            {"avx": [105, 100] * 4, "rvx": [101] * 8},
            "from 1.00% (RVX + CM) to 2.50% (AVX + CM), but none is surely worse",
        ),
        (
            {"avx": [109] * 8, "mavx": [105, 100] * 4, "rvx": [101] * 8},
            "RVX + CM (1.00%) and MAVX + CM (2.50%) lead, with no sure winner among them. AVX + CM is surely worse",
        ),
        (
            {"avx": [109] * 8, "mavx": [105] * 8, "rvx": [101] * 8},
            "8.00 to 8.00). So is MAVX + CM, by 4.00 (4.00 to 4.00).",
        ),
        ({"avx": [100] * 9, "rvx": [100] * 9}, "All have a mean error of 0.00%."),
        ({"avx": [101], "rvx": []}, "have not all finished a run"),
        ({"rvx": [102]}, "RVX + CM has a mean error of 2.00%."),
    ],
)
def test_the_sentence(regrets, sentence):
    assert sentence in verdict.sentence(rank(made_up(regrets)))


def test_a_lower_mean_from_one_outlier_is_no_win():
    ranking = rank(made_up({"avx": [102] * 29 + [103], "rvx": [101] * 29 + [190]}))
    assert ranking.table["p_value"].iloc[1] < 0.001 and "none is surely worse" in verdict.sentence(ranking)


def test_a_difference_is_not_sure_while_its_interval_holds_zero():
    table = rank(made_up({"avx": [102] * 29 + [400], "rvx": [101] * 30})).table
    assert table["p_value"].iloc[1] < 0.001 and table["low"].iloc[1] < 0 and not table["is_worse"].any()


def test_intervals_and_corrected_tests_agree_with_scipy():
    random = np.random.default_rng(1)
    errors = {name: shift + random.exponential(2, 20) for shift, name in enumerate(["rvx", "mavx", "avx"])}
    table = rank(made_up({name: 100 + values for name, values in errors.items()})).table
    pairs = [("mavx", "rvx"), ("avx", "rvx"), ("avx", "mavx")]
    p_values = holm(np.array([stats.wilcoxon(errors[one], errors[other]).pvalue for one, other in pairs]))
    for (name, _), p_value in zip(pairs[:2], p_values, strict=False):
        row = table.loc[f"{name.upper()} + CM"]
        assert (row.low, row.high) == pytest.approx(stats.ttest_rel(errors[name], errors["rvx"]).confidence_interval())
        assert row.p_value == pytest.approx(p_value)


def test_friedmans_test_and_the_critical_difference_agree_with_their_formulas():
    ranks = np.array([[1, 2, 3, 4]] * 7 + [[2, 1, 4, 3]] * 4 + [[1, 3, 2, 4]] * 3)
    ranking = rank(made_up(dict(zip(CROSSOVERS, 100.0 + ranks.T, strict=True))))
    statistic = 12 * 14 / (4 * 5) * ((ranks.mean(axis=0) ** 2).sum() - 4 * 5**2 / 4)
    assert ranking.friedman_p_value == pytest.approx(stats.chi2.sf(statistic, 3))
    assert ranking.critical_difference == pytest.approx(2.569 * (4 * 5 / (6 * 14)) ** 0.5, abs=1e-3)  # Nemenyi's q
    assert ranking.table["mean_rank"].tolist() == pytest.approx(ranks.mean(axis=0))
    assert ranking.cliques == [["AVX + CM", "MAVX + CM"], ["MAVX + CM", "RVX + CM"], ["RVX + CM", "MRVX + CM"]]


def test_where_friedman_finds_nothing_one_bar_joins_all():
    ranking = rank(made_up({name: [101] * 5 for name in CROSSOVERS}))
    assert ranking.friedman_p_value == 1 and [len(clique) for clique in ranking.cliques] == [4]
    assert rank(made_up({"avx": [101] * 5, "rvx": [102] * 5})).friedman_p_value is None


def test_baselines_are_judged_beside_the_contest_and_not_in_it():
    regrets = {"avx": [105] * 8, "rvx": [102] * 8, "random-search": [104] * 8, "local-search": [100] * 8}
    contest, random_search, local_search = map(str, verdict.findings(made_up(regrets)))
    assert contest.startswith("Crossovers: RVX wins") and "search" not in contest
    assert (
        "4.00%, surely worse than RVX + CM, by 2.00 points" in random_search
        and "surely beats 1 and loses to 1" in random_search
    )
    assert "at equal time: Its mean error is 0.00%, surely better than RVX + CM, by 2.00 points" in local_search
    assert rank(made_up(regrets), EVERYTHING).table.index[0] == "Local search"


def test_repeats_count_once_a_graph_in_a_family_and_each_on_a_single_graph():
    regrets = {"avx": [103] * 12, "rvx": [101] * 12}
    family, single = (rank(made_up(regrets, repeats=repeats)) for repeats in (4, 12))
    assert (family.unit, family.unit_count, single.unit, single.unit_count) == ("graph", 3, "seed", 12)
