"""What the runs show, in sentences. What is sure comes first."""

from functools import lru_cache
from typing import NamedTuple

from rmwis.experiments.plans.entrants import BASELINE_TERMS, BASELINES, FACTORS, SETTINGS
from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import EVERYTHING, LEVEL, Ranking, against_baseline, rank, units_needed

UNFINISHED = "No verdict yet: the entrants have not all finished a run."
_MOST_NAMES = 3
_FOUNDERS_A_SCENARIO = 3
_UNEQUAL_EFFORT = 1.5
"""LSRM scores a few more sets than the others at the usual rate, which is not worth a warning."""


class Finding(NamedTuple):
    subject: str
    text: str
    is_sure: bool = False
    """It tells of a difference that the tests confirm."""

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}"


@lru_cache(maxsize=4)
def findings(results: Results) -> tuple[Finding, ...]:
    """The comparison's findings on each factor, the combinations and the baselines. Sure ones come first."""
    if not rank(results).unit_count:
        return (Finding("So far", UNFINISHED),)
    varying = results.plan.varying
    subjects = {factor: f"{FACTORS[factor].noun.capitalize()}s" for factor in varying}
    if len(varying) != 1:
        subjects["combination"] = "Combinations" if varying else "Result"
    if varying and not results.contest["error_percent"].any():
        found = [Finding("Too easy", _all_optimal(results))]
    else:
        rankings = {subject: rank(results, by) for by, subject in subjects.items()}
        found = [Finding(name, sentence(each), bool(each.table["is_worse"].any())) for name, each in rankings.items()]
    found.sort(key=lambda finding: not finding.is_sure)
    return (*found, *(_baseline_finding(results, name) for name in results.plan.baselines))


def cautions(results: Results) -> list[str]:
    """What may mislead about these findings."""
    plan, notes = results.plan, []
    if not results.is_complete:
        notes.append("This is provisional: runs are missing.")
    runs = results.contest
    has_mutants = runs["start"].isin(["exact", "estimated"]) & (
        runs["population_size"] > _FOUNDERS_A_SCENARIO * runs["scenarios"]
    )
    if "mutation" in plan.varying and has_mutants.any() and runs["error_percent"].any():
        notes.append(
            "The mutation also fills the starting population here, so the mutations differ even at a rate of 0. "
            "The common start gives them all the same population."
        )
    # A run that reached a regret of 0 ended early, and says nothing about effort.
    effort = runs[runs["iterations"] == plan.evolution.iterations].groupby("combination")["evaluations"].median()
    if len(effort) and effort.max() > _UNEQUAL_EFFORT * effort.min():
        notes.append(
            f"The iterations are equal, but the effort is not: {effort.idxmax()} scores "
            f"{effort.max() / effort.min():,.1f} times as many sets as {effort.idxmin()}."
        )
    return notes


def sentence(ranking: Ranking) -> str:
    """The leading group, and what is surely worse than its best, by how much."""
    if not ranking.unit_count:
        return UNFINISHED
    table = ranking.table
    means, (leader, *others) = table["mean_error"], table.index
    if not others:
        return f"{leader} has a mean error of {means[leader]:.2f}%."
    if not table["difference"].any():
        return f"All have a mean error of {means[leader]:.2f}%."
    worse, level = (table.index[table["is_worse"] == flag].tolist() for flag in (True, False))
    if not worse:
        spread = f"Mean errors run from {means[leader]:.2f}% ({leader}) to {means.iloc[-1]:.2f}% ({others[-1]})"
        if ranking.unit_count < ranking.units_needed:
            need = f"at least {ranking.units_needed} {ranking.unit}s, not {ranking.unit_count}"
            return f"{spread}. That may be chance: telling {len(table)} apart takes {need}."
        return f"{spread}, but none is surely worse than the lowest."

    def opening(name: str) -> str:
        """A name as it begins a sentence. A setting's label may take a capital, but an operator's name is code."""
        return name.capitalize() if table.index.name in SETTINGS else name

    if len(level) == 1:
        lead = f"{opening(leader)} wins, with a mean error of {means[leader]:.2f}%."
    elif len(level) <= _MOST_NAMES:
        names = opening(_joined([f"{name} ({means[name]:.2f}%)" for name in level]))
        lead = f"{names} lead, with no sure winner among them."
    else:
        lead = f"{opening(leader)} has the lowest mean error, {means[leader]:.2f}%, "
        lead += f"but {len(level) - 1} others may be as good."
    rows = table.loc[worse].itertuples()
    amounts = {row.Index: _amount(row.difference, row.low, row.high, row.Index == worse[-1]) for row in rows}
    last = f"{opening(worse[-1])} is surely worse than {leader}, by {amounts[worse[-1]]}"
    if len(worse) > _MOST_NAMES:
        return f"{lead} {last}, and so are {len(worse) - 1} more, by {table.loc[worse[0], 'difference']:.2f} or more."
    rest = [f"{name}, by {amounts[name]}" for name in reversed(worse[:-1])]
    return f"{lead} {last}." + (f" So {'is' if len(rest) == 1 else 'are'} {', and '.join(rest)}." if rest else "")


def friedman_sentence(ranking: Ranking) -> str:
    if (p_value := ranking.friedman_p_value) is None:
        return f"Friedman's test needs at least three to rank, and two {ranking.unit}s."
    ranks = f"the {ranking.errors.shape[1]} mean ranks"
    if p_value > LEVEL:
        return f"Friedman's test finds no difference between {ranks} ({p_text(p_value, 'p = ', 'p ')})."
    return (
        f"Friedman's test finds that {ranks} differ ({p_text(p_value, 'p = ', 'p ')}). "
        f"Nemenyi's critical difference is {ranking.critical_difference:.2f} ranks."
    )


def p_text(p_value: float, before_number: str = "", before_sign: str = "") -> str:
    return f"{before_number}{p_value:.3f}" if p_value >= 0.001 else f"{before_sign}< 0.001"


def _all_optimal(results: Results) -> str:
    goal = "the optimum" if all(each.proved for each in results.references.values()) else "the best known value"
    share = (results.contest["start_error_percent"] == 0).mean()
    if share == 1:
        cause, remedy = "The starting population already holds it", "a larger graph"
    else:
        cause, remedy = "The iterations are enough for any of them", "a larger graph or fewer iterations"
    return f"Every run found {goal}, so every error is 0. {cause}. To tell the entrants apart, try {remedy}."


def _baseline_finding(results: Results, baseline: str) -> Finding:
    ranking, gaps = rank(results, EVERYTHING), against_baseline(results, baseline)
    subject, (best, gap) = f"{BASELINES[baseline]} {BASELINE_TERMS[baseline]}", next(iter(gaps.items()))
    text = f"Its mean error is {ranking.errors[BASELINES[baseline]].mean():.2f}%"
    if not any(each.difference for each in gaps.values()):
        return Finding(subject, f"{text}, the same as the algorithm's.")
    if ranking.unit_count < (needed := units_needed(len(gaps))):
        return Finding(subject, f"{text}. A test takes at least {needed} {ranking.unit}s, not {ranking.unit_count}.")
    if gap.sign:
        ends = sorted([abs(gap.low), abs(gap.high)])
        amount = _amount(abs(gap.difference), ends[0], ends[1], is_first=True)
        text += f", surely {'worse' if gap.sign > 0 else 'better'} than {best}, by {amount}."
    else:
        text += f", which the tests do not tell from that of {best}."
    signs = [each.sign for each in gaps.values()]
    if len(gaps) > 1:
        text += f" Of {len(gaps)} combinations, it surely beats {signs.count(-1)} and loses to {signs.count(1)}."
    return Finding(subject, text, any(signs))


def _amount(difference: float, low: float, high: float, is_first: bool) -> str:
    ends = f"{low:.2f} to {high:.2f}"
    return (
        f"{difference:.2f} points ({1 - LEVEL:.0%} confidence interval {ends})"
        if is_first
        else f"{difference:.2f} ({ends})"
    )


def _joined(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
