"""Which differences are real.

Each pair gets Wilcoxon's signed-rank test, with Holm's correction. Friedman's test and Nemenyi's critical difference
judge the mean ranks instead, as in Demšar, "Statistical comparisons of classifiers over multiple data sets", 2006.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from rmwis.experiments.plans.entrants import BASELINES, FACTORS, label
from rmwis.experiments.results import Results
from rmwis.model.arrays import Floats

LEVEL = 0.05
EVERYTHING = "everything"
"""Ranks the baselines together with the other entrants."""
_MOST_FOR_EXACT_TEST = 60
_DECIMALS = 9
"""Errors are rounded to this many, so that the last bits of a sum neither break a tie nor count as a difference."""


class Gap(NamedTuple):
    """How much higher one error is than another, in percentage points."""

    difference: float
    low: float
    high: float
    """The ends of the mean difference's confidence interval, by Student's t and not corrected."""
    p_value: float
    """Corrected for all the pairs that were tested with it."""
    sign: int
    """1 if it is surely higher and -1 if surely lower, by both the test and the interval. Otherwise 0."""


@dataclass(frozen=True, eq=False)
class Ranking:
    errors: pd.DataFrame
    """Units × names, lowest mean first. It has no rows until every entrant has finished a run."""
    unit: str
    """What is paired: "graph", or on a single graph "seed"."""

    @property
    def unit_count(self) -> int:
        return len(self.errors)

    @property
    def units_needed(self) -> int:
        return units_needed(math.comb(self.errors.shape[1], 2))

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each entrant: mean_error, mean_rank, and against the first: p_value, is_worse, difference, low
        and high.

        All pairs are corrected for, not just the leader's, because the same data picked the leader.
        """
        pairs = [other - one for one, other in combinations(self.errors.to_numpy().T, 2)]
        first = Gap(0.0, math.nan, math.nan, math.nan, 0)
        against = pd.DataFrame([first, *gaps(pairs, self.errors.shape[1] - 1)], self.errors.columns)
        means = pd.DataFrame({"mean_error": self.errors.mean(), "mean_rank": self.errors.rank(axis=1).mean()})
        means = means.assign(p_value=against["p_value"], is_worse=against["sign"] > 0)
        return means.join(against[["difference", "low", "high"]])

    @cached_property
    def friedman_p_value(self) -> float | None:
        """The p-value for the hypothesis that all entrants are equally good. None below three entrants or two units."""
        if self.errors.shape[1] < 3 or self.unit_count < 2:
            return None
        if (self.errors.nunique(axis=1) == 1).all():  # SciPy would divide by zero
            return 1.0
        return float(stats.friedmanchisquare(*self.errors.to_numpy().T).pvalue)

    @property
    def critical_difference(self) -> float:
        """Mean ranks that lie further apart than this differ, provided that Friedman's test finds any difference."""
        count = self.errors.shape[1]
        return _range_quantile(count) * math.sqrt(count * (count + 1) / (12 * self.unit_count))

    @property
    def cliques(self) -> list[list[str]]:
        """The largest groups of two or more that the mean ranks do not tell apart, best first."""
        ranks = self.table["mean_rank"].sort_values(kind="stable")
        differ = self.friedman_p_value is not None and self.friedman_p_value <= LEVEL
        ends = ranks.searchsorted(ranks + (self.critical_difference if differ else math.inf), "right")
        return [
            ranks.index[first:end].tolist()
            for first, end in enumerate(ends)
            if end - first > 1 and (not first or end > ends[first - 1])
        ]

    @property
    def method(self) -> str:
        return (
            f"Wilcoxon signed-rank test, paired by {self.unit} (n = {self.unit_count}), at the {LEVEL:.0%} level "
            "after Holm's correction for all pairs. Confidence intervals are Student's, and not corrected."
        )


@lru_cache(maxsize=12)
def rank(results: Results, by: str = "combination") -> Ranking:
    """Ranks the "combination"s, `EVERYTHING`, or the values of one factor, each averaged over the other factors.

    Runs on one graph are not independent evidence about a family, so each graph counts once, with its mean error.
    """
    runs, is_family = results.paired if by == EVERYTHING else results.contest, results.plan.graph_count > 1
    names = runs[by].astype(object).map(lambda value: label(by, value)) if by in FACTORS else runs["combination"]
    errors = runs.pivot_table("error_percent", "graph" if is_family else "repeat", names).dropna().round(_DECIMALS)
    errors = errors[errors.mean().round(_DECIMALS).sort_values(kind="stable").index].rename_axis(columns=by)
    has_all = results.paired.groupby(["graph", "repeat"]).size().max() == len(results.plan.entrants)
    return Ranking(errors if has_all else errors.iloc[:0], "graph" if is_family else "seed")


def against_baseline(results: Results, baseline: str) -> dict[str, Gap]:
    """How much higher its error is than each combination's, the best of them first."""
    errors, names = rank(results, EVERYTHING).errors, rank(results).errors.columns
    return dict(
        zip(names, gaps((errors[BASELINES[baseline]] - errors[name]).to_numpy() for name in names), strict=True)
    )


def gaps(pairs: Iterable[Floats], count: int | None = None) -> list[Gap]:
    """Takes the differences, unit by unit, of each pair in a family of tests. Returns the first `count` results."""
    differences = [np.round(pair, _DECIMALS) for pair in pairs]
    tests = [signed_rank_test(pair) for pair in differences]
    p_values, found = holm(np.array([p_value for p_value, _ in tests])), []
    for pair, p_value, (_, ranks_higher) in zip(differences[:count], p_values, tests, strict=False):
        mean, reach = float(pair.mean()) if len(pair) else math.nan, math.nan
        if len(pair) > 1:
            reach = float(stats.t.ppf(1 - LEVEL / 2, len(pair) - 1) * pair.std(ddof=1) / math.sqrt(len(pair)))
        is_sure = p_value <= LEVEL and abs(mean) > reach and ranks_higher == (mean > 0)
        found.append(Gap(mean, mean - reach, mean + reach, float(p_value), int(np.sign(mean)) if is_sure else 0))
    return found


def units_needed(pairs: int) -> int:
    """The fewest units with which a win every time is significant, after the correction for this many pairs."""
    return math.ceil(math.log2(2 * max(pairs, 1) / LEVEL))


@cache
def _range_quantile(count: int) -> float:
    return float(stats.studentized_range.ppf(1 - LEVEL, count, math.inf))


def signed_rank_test(differences: Floats) -> tuple[float, bool]:
    """The two-sided p-value, zeros dropped, and whether the positive differences outrank the negative ones."""
    differences = differences[differences != 0]
    sizes = np.sort(np.abs(differences))
    doubled_ranks = sizes.searchsorted(np.abs(differences)) + sizes.searchsorted(np.abs(differences), "right") + 1
    positive, negative = int(doubled_ranks[differences > 0].sum()), int(doubled_ranks[differences < 0].sum())
    if len(differences) > _MOST_FOR_EXACT_TEST:
        return float(stats.wilcoxon(differences, method="asymptotic").pvalue), positive > negative
    # SciPy's exact test does not allow for ties, and errors tie often. This counts the ways to each rank sum.
    ways = np.zeros(min(positive, negative) + 1)
    ways[0] = 1
    for doubled_rank in doubled_ranks.tolist():
        ways[doubled_rank:] += ways[:-doubled_rank].copy()
    return min(1.0, 2 * float(ways.sum()) / 2 ** len(differences)), positive > negative


def holm(p_values: Floats) -> Floats:
    order, adjusted = np.argsort(p_values), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1.0)
