"""Which differences are real: Wilcoxon's signed-rank test on every pair, with Holm's correction."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from rmwis.experiments.results import Results
from rmwis.model.arrays import Floats

LEVEL = 0.05
_MOST_FOR_EXACT_TEST = 60
_DECIMALS = 9
"""Errors are rounded to this many, so that the last bits of a sum neither break a tie nor count as a difference."""


@dataclass(frozen=True, eq=False)
class Ranking:
    table: pd.DataFrame
    """By name, lowest mean error first: mean_error, mean_rank, p_value against the first, and is_worse than it."""
    unit: str
    """What is paired: "graph", or on a single graph "seed"."""
    unit_count: int

    @property
    def units_needed(self) -> int:
        """With fewer, not even a win every time survives the correction."""
        return math.ceil(math.log2(2 * max(math.comb(len(self.table), 2), 1) / LEVEL))

    @property
    def sentence(self) -> str:
        if not self.unit_count:
            return "No clear winner yet: the combinations have not all finished a run."
        leader, others = self.table.index[0], self.table.iloc[1:]
        error = f"{self.table['mean_error'].iloc[0]:.2f}%"
        if others.empty:
            return f"{leader} has a mean error of {error}. There is nothing to compare it with."
        means = self.table["mean_error"].round(_DECIMALS)
        if means.nunique() == 1:
            return f"No clear winner: all have a mean error of {error}."
        tied = others.index[means.iloc[1:] == means.iloc[0]].tolist()
        if tied:
            return f"No clear winner: {leader} shares the lowest mean error, {error}, with {_some(tied)}."
        lead = f"{leader} has the lowest mean error, {error}"
        if self.unit_count < self.units_needed:
            return (
                f"No clear winner: {lead}, but telling {len(self.table)} apart takes at least "
                f"{self.units_needed} {self.unit}s, not {self.unit_count}."
            )
        beaten, level = (others.index[others["is_worse"] == flag].tolist() for flag in (True, False))
        if not level:
            return (
                f"{leader} wins: its mean error of {error} is significantly lower than that of {_some(beaten, 'all')}."
            )
        if not beaten:
            return f"No clear winner: {lead}, but its lead over {_some(level, 'all')} may be chance."
        return f"No clear winner: {lead}, and beats {_some(beaten)}, but its lead over {_some(level)} may be chance."

    @property
    def method(self) -> str:
        return (
            f"Wilcoxon signed-rank test, paired by {self.unit} (n = {self.unit_count}), at the {LEVEL:.0%} level "
            "after Holm's correction for all pairs."
        )


@lru_cache(maxsize=6)
def rank(results: Results, by: str = "combination") -> Ranking:
    """Ranks the combinations, or the "crossover"s or "mutation"s, each averaged over its partners.

    Runs on one graph are not independent evidence about a family, so each graph counts once, with its mean error.
    All pairs are corrected for, not just the leader's, because the same data picked the leader.
    """
    runs, is_family = results.paired, results.plan.graph_count > 1
    errors = runs.pivot_table("error_percent", "graph" if is_family else "repeat", by).dropna().round(_DECIMALS)
    errors = errors[errors.mean().sort_values(kind="stable").index].rename(columns=str.upper)
    columns = errors.to_numpy().T
    tests = [signed_rank_test(np.round(other - one, _DECIMALS)) for one, other in combinations(columns, 2)]
    p_values, others = holm(np.array([p_value for p_value, _ in tests])), len(columns) - 1
    table = pd.DataFrame(
        {
            "mean_error": errors.mean(),
            "mean_rank": errors.rank(axis=1).mean(),
            "p_value": [math.nan, *p_values[:others]],
            "is_worse": [False, *(bool(p_values[pair] <= LEVEL and tests[pair][1]) for pair in range(others))],
        }
    )
    has_all = runs["combination"].nunique() == len(results.plan.combinations)
    return Ranking(table, "graph" if is_family else "seed", len(errors) if has_all else 0)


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


def _some(names: list[str], determiner: str = "") -> str:
    if len(names) > 3:
        return f"{determiner} {len(names)} others".strip()
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
