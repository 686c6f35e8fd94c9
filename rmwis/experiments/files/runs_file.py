"""A whole file of runs at once, for a reader who does not know its plans: the Compare page opens and offers one."""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from rmwis.experiments.files import entries, settings_file
from rmwis.experiments.plans.entrants import OPERATOR_KINDS
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import Plan, RunKey
from rmwis.experiments.results import Progress, Results
from rmwis.model import InputError
from rmwis.model.instances.limits import LIMITS, Limits


class Opened(NamedTuple):
    experiments: list[Progress]
    """Those with runs, the latest first."""
    damaged_lines: int


def render(results: Results) -> bytes:
    found = [
        {"settings": settings_file.to_document(results.plan)},
        *(entries.reference_entry(*pair) for pair in results.references.items()),
        *map(entries.run_entry, results.runs),
    ]
    experiment = settings_file.identity(results.plan)
    return entries.HEADER + b"".join(entries.line(experiment, **entry) for entry in found)


def read(data: bytes, limits: Limits = LIMITS) -> Opened:
    """Opens the content of a runs file. No code is loaded: an own operator is only a name and a digest here."""
    header, *lines = data.decode(json.detect_encoding(data), "replace").strip().split("\n")
    if not _is_header(header):
        raise InputError(
            "This is no file of runs, and a CSV table holds too little to be opened again. Choose the rmwis-runs.jsonl "
            "that rmwis compare writes, or that Download saves as “Everything, to open again”."
        )
    plans, damaged, refusal = defaultdict[str, list[Plan]](list), 0, ""
    contents: dict[str, entries.Contents] = {}
    for line in filter(str.strip, lines):
        try:
            entry = json.loads(line)
            if "settings" in entry:
                plan = settings_file.from_document(entry["settings"], limits=limits)
                if settings_file.identity(plan) != entry["experiment"]:
                    raise InputError("Its settings were edited after the runs were made.")
                plans[entry["experiment"]].append(plan)
                contents.setdefault(entry["experiment"], entries.Contents(plan))
            contents[entry["experiment"]].take(entry)
        except entries.DAMAGE as error:
            damaged, refusal = damaged + 1, refusal or (f" {error}" if isinstance(error, InputError) else "")
    experiments = [progress for name in reversed(plans) for progress in _experiments(plans[name], contents[name])]
    if not experiments:
        raise InputError(f"The file holds no finished run that can be read.{refusal}")
    return Opened(experiments, damaged)


def _is_header(line: str) -> bool:
    with suppress(*entries.DAMAGE):
        return json.loads(line) == json.loads(entries.HEADER)
    return False


def _experiments(plans: list[Plan], contents: entries.Contents) -> Iterator[Progress]:
    """One for each plan that adds something to those before it."""
    if len(plans) == 1 and not all(map(plans[0].includes, contents.runs)):
        with suppress(*entries.DAMAGE):
            plans = [*plans, _widened(plans[0], list(contents.runs))]
    complete: list[Progress] = []
    for plan in reversed(plans):
        progress = Progress.of(plan, contents.references, contents.runs)
        if progress.runs and not any(progress.runs.keys() <= other.runs.keys() for other in complete):
            yield progress
            complete += [progress] * (len(progress.runs) == plan.run_count)


def _widened(plan: Plan, keys: list[RunKey]) -> Plan:
    """The first files named only an experiment's first plan, however it was extended later."""
    wider: dict[str, Any] = {"repeats": 1 + max(key.repeat for key in keys)}
    for kind in OPERATOR_KINDS:
        wider[f"{kind}s"] = list({getattr(key.entrant, kind): 0 for key in keys})
    if isinstance(plan.source, Family):
        wider["source"] = replace(plan.source, graphs=1 + max(key.graph for key in keys))
    return replace(plan, **wider)
