"""From the command's options to its plans."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from rmwis.cli import common
from rmwis.evolution import CROSSOVERS, MUTATIONS
from rmwis.evolution.operators import Operator, as_operator, operators_by_name
from rmwis.experiments.files import settings_file
from rmwis.experiments.plans import graphs, published
from rmwis.experiments.plans.entrants import OPERATOR_KINDS, SETTINGS, checked_axes, parsed_values
from rmwis.experiments.plans.plan import REPEATS_ON_ONE_GRAPH, Plan
from rmwis.generators import KINDS, TWO_BANDS_HIGHEST
from rmwis.model import Criterion, InputError, Instance


class Changes(NamedTuple):
    """What the options replace in a plan. Each holds only what was given."""

    instances: tuple[Instance, ...]
    family: dict[str, Any]
    question: dict[str, Any]
    evolution: dict[str, Any]
    lists: dict[str, str]
    rest: dict[str, Any]


def files_in(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in graphs.graph_files(path)]


def read_graphs(files: Sequence[Path], weights: Path | None, complement: bool) -> tuple[Instance, ...]:
    def read(file: Path) -> Instance:
        return common.read_instance(file, weights, complement)

    return (read(files[0]),) if len(files) == 1 else tuple(graphs.named_after(file, read) for file in files)


def parsed_axes(text: str | None) -> tuple[str, str] | None:
    return None if text is None else checked_axes(_words(text.lower().replace("-", "_")))


def thesis_plans(criterion: str | None, edges: int | None) -> list[Plan]:
    Criterion(kind=criterion or "absolute")
    if blocks := [block for block in published.BLOCKS if criterion in (None, block[0]) and edges in (None, block[1])]:
        return [published.thesis_plan(block) for block in blocks]
    raise InputError("The thesis's graphs have 30000 or 20000 edges.")


def base_plan(settings: Path | None, instances: Sequence[Instance], own: Sequence[Operator]) -> Plan:
    if settings is None:
        operators: dict[str, Any] = {f"{kind}s": [*operators_by_name(kind, own).values()] for kind in OPERATOR_KINDS}
        return Plan(repeats=REPEATS_ON_ONE_GRAPH if len(instances) == 1 else 1, **operators)
    try:
        return settings_file.parse(settings.read_bytes(), own)
    except OSError as error:
        raise InputError(f"Cannot read {settings}: {error.strerror}.") from None


def changed(base: Plan, changes: Changes, own: Sequence[Operator]) -> Plan:
    lists, rest = changes.lists, dict(changes.rest)
    for kind in OPERATOR_KINDS:
        if f"{kind}s" in lists:
            names = (
                word.lower() if word.lower() in CROSSOVERS + MUTATIONS else word for word in _words(lists[f"{kind}s"])
            )
            rest[f"{kind}s"] = [as_operator(kind, name, own) for name in names]
    if "baselines" in lists:
        rest["baselines"] = _words(lists["baselines"])
    return replace(
        base,
        source=_source(changes.instances or base.source, changes.family),
        criterion=replace(base.criterion, **changes.question),
        evolution=replace(base.evolution, **changes.evolution),
        varied={**base.varied, **{name: parsed_values(name, lists[name]) for name in SETTINGS if name in lists}},
        **rest,
    )


def _source(source: graphs.Source, options: dict[str, Any]) -> graphs.Source:
    if not isinstance(source, graphs.Family):
        for name in options:
            raise InputError(f"{_flag(name)} describes generated graphs, but this experiment has graphs of its own.")
        return source
    if options.get("pattern") == "two-bands" != source.pattern:
        options = {"highest_weight": TWO_BANDS_HIGHEST} | options
    family = replace(source, **options)
    for name, kind in graphs.SHAPE_FIELDS.items():
        if name in options and kind != family.kind:
            raise InputError(f"{_flag(name)} is for {KINDS[kind]}s, but these are {KINDS[family.kind]}s.")
    return family


def _flag(field: str) -> str:
    return "--max-weight" if field == "highest_weight" else f"--{field.replace('_', '-')}"


def _words(text: str) -> list[str]:
    return text.replace(",", " ").split()
