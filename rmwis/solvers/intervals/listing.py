"""From intervals to a list of scenarios, which OWA, the Pareto front and the evolutionary algorithm need."""

import math
import re
from dataclasses import replace

import numpy as np

from rmwis.model import InputError, Instance
from rmwis.model.arrays import Floats
from rmwis.model.errors import check_seed, check_whole_number
from rmwis.model.instance import INTERVAL_ENDS
from rmwis.model.instances.limits import LIMITS, Limits
from rmwis.model.precision import are_whole

_FEW = 512
"""Up to this many scenarios are listed in full unasked."""
_DEFAULT_SAMPLE = 20
_LABEL = re.compile(r"^(All [\d,]+ scenarios|The one scenario|A sample of [\d,]+ scenarios?)( of total weight \d+)?: ")


def expand(
    instance: Instance, total: int | None = None, sample: int | None = None, seed: int = 0, limits: Limits = LIMITS
) -> Instance:
    """All whole-number scenarios where they are few, and otherwise a sample. The name says which it is.

    `total` asks for all those whose weights sum to it. `sample` asks for a sample of that size.
    """
    if not instance.has_intervals:
        raise InputError("This instance already has a list of scenarios. Only intervals can be expanded.")
    if total is not None and sample is not None:
        raise InputError("A total selects from all scenarios, so it cannot go with a sample. Give one of the two.")
    if total is not None:
        return _listed(instance, _with_total(instance, total, limits), f"of total weight {total}")
    if sample is None and are_few(instance, limits):
        return _listed(instance, _all(instance), "")
    return _sampled(instance, sample_size(instance, limits) if sample is None else sample, seed, limits)


def enclosed(instance: Instance) -> Instance:
    """The instance with the narrowest intervals that hold all its scenarios."""
    ends = np.array([instance.weights.min(axis=0), instance.weights.max(axis=0)])
    name, was_expanded = _LABEL.subn("", instance.name)
    description = "" if was_expanded else instance.description
    return replace(instance.with_weights(INTERVAL_ENDS, ends, has_intervals=True), name=name, description=description)


def sample_size(instance: Instance, limits: Limits = LIMITS) -> int:
    return min(_DEFAULT_SAMPLE, most_listed(instance, limits))


def whole_totals(instance: Instance) -> range | None:
    """The totals that whole-number scenarios can have, or None where the ends are not whole."""
    if not are_whole(instance.weights) or instance.weights.sum() >= 2**53:
        return None
    return range(int(instance.weights[0].sum()), int(instance.weights[1].sum()) + 1)


def most_listed(instance: Instance, limits: Limits = LIMITS) -> int:
    return min(limits.scenarios, limits.weights // max(instance.graph.size, 1))


def are_few(instance: Instance, limits: Limits = LIMITS) -> bool:
    return scenario_count(instance) <= min(_FEW, most_listed(instance, limits))


def _are_whole(instance: Instance) -> bool:
    """Whether every interval that leaves a choice has whole ends, small enough for floats to count between them."""
    lower, upper = instance.weights
    ends = instance.weights[:, lower < upper]
    return are_whole(ends) and bool(ends.sum() < 2**53)


def scenario_count(instance: Instance) -> float:
    """How many whole-number scenarios there are; infinite for decimal ends, or beyond what a float holds."""
    choices = np.diff(instance.weights, axis=0)[0] + 1
    return math.prod(choices.tolist(), start=1.0) if _are_whole(instance) else math.inf


def _all(instance: Instance) -> Floats:
    lower, upper = instance.weights
    varying = np.flatnonzero(lower < upper)
    weights = np.tile(lower, (int(scenario_count(instance)), 1))
    if len(varying):
        weights[:, varying] += np.indices((upper - lower + 1)[varying].astype(int)).reshape(len(varying), -1).T
    return weights


def _with_total(instance: Instance, total: int, limits: Limits) -> Floats:
    """Extends one vertex at a time, only in ways that can still reach the total. So the count never falls."""
    lower, upper = instance.weights
    if (totals := whole_totals(instance)) is None:
        raise InputError("Only intervals with whole-number ends can be listed by their total. Take a sample instead.")
    check_whole_number("The total weight", total, totals[0], totals[-1])
    if total in (totals[0], totals[-1]):
        return instance.weights[[int(total != totals[0])]]
    varying, most = np.flatnonzero(lower < upper), most_listed(instance, limits)
    widths = (upper - lower)[varying].astype(np.int64)
    to_spend, steps = np.array([total - totals[0]]), []
    for width, later_widths in zip(widths, widths.sum() - np.cumsum(widths), strict=True):
        least = np.maximum(to_spend - later_widths, 0)
        choices = np.minimum(to_spend, width) - least + 1
        # One unit alone can go to any of the varying vertices.
        if max(choices.sum(dtype=float), len(varying)) > most:
            raise InputError(
                f"More than {most:,} scenarios have the total weight {total}. Choose a total nearer to "
                f"{totals[0]} or {totals[-1]}, narrow the intervals, or take a sample."
            )
        origins = np.repeat(np.arange(len(choices)), choices)
        raises = least[origins] + np.arange(len(origins)) - (np.cumsum(choices) - choices)[origins]
        to_spend = to_spend[origins] - raises
        steps.append((origins, raises))
    weights, rows = np.tile(lower, (len(to_spend), 1)), np.arange(len(to_spend))
    for vertex, (origins, raises) in zip(varying[::-1], steps[::-1], strict=True):
        weights[:, vertex] += raises[rows]
        rows = origins[rows]
    return weights


def _listed(instance: Instance, weights: Floats, condition: str) -> Instance:
    count = len(weights)
    what = f"{f'All {count:,} scenarios' if count > 1 else 'The one scenario'} {condition}".strip()
    description = f"Every choice of whole-number weights {condition}".strip() + " that the intervals allow."
    return _renamed(instance, weights, "s", what, description)


def _sampled(instance: Instance, count: int, seed: int, limits: Limits) -> Instance:
    check_whole_number("The size of the sample", count, 1, most_listed(instance, limits))
    check_seed(seed)
    (lower, upper), random = instance.weights, np.random.default_rng(seed)
    shares = random.random((count, len(lower)))
    if _are_whole(instance):
        weights = lower + np.floor(shares * (upper - lower + 1))
    else:
        weights = lower + np.round(shares, 3) * (upper - lower)
    description = (
        f"A random sample of the intervals, with seed {seed}. Its answers hold for the sample, "
        "which probably misses the worst scenario."
    )
    what = f"A sample of {count:,} scenario{'s' * (count > 1)}"
    return _renamed(instance, np.minimum(weights, upper), "sample ", what, description)


def _renamed(instance: Instance, weights: Floats, prefix: str, what: str, description: str) -> Instance:
    return replace(
        instance.with_weights([f"{prefix}{number}" for number in range(1, len(weights) + 1)], weights),
        name=f"{what}: {instance.name or 'Intervals'}",
        description=description,
    )
