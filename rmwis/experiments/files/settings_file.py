"""A plan as JSON: the settings that repeat an experiment. It names own operators, and never holds or loads code."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from rmwis.evolution import EvolutionSettings
from rmwis.evolution.operators import Operator, operators_by_name
from rmwis.experiments.plans.entrants import OPERATOR_KINDS, code_of, named_operator
from rmwis.experiments.plans.graphs import Family
from rmwis.experiments.plans.plan import Plan
from rmwis.formats.graphs import native
from rmwis.model import Criterion, InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import LIMITS, Limits

FORMAT, VERSION = "rmwis-comparison", 1
_PLAIN_FIELDS = ("repeats", "seed", "proof_seconds", "varied", "baselines")
_PARTS = {"family": Family, "criterion": Criterion, "evolution": EvolutionSettings}
_SOURCES = ("family", "instance", "instances")
_OPTIONAL = {"tournament_size": 2, "kind": "random", "pattern": "uniform", "max_children": 3, "overlap": 4}
"""The first files lacked these fields. At these values they are no part of an identity, so that those files resume."""


def to_document(plan: Plan) -> dict[str, Any]:
    source, graphs = plan.source, dict[str, Any]()
    if isinstance(source, Family):
        graphs["family"] = asdict(source)
    elif isinstance(source, tuple):
        graphs["instances"] = list(map(native.to_document, source))
    else:
        graphs["instance"] = native.to_document(source)
    return {
        "format": FORMAT,
        "version": VERSION,
        **{f"{kind}s": plan.levels(kind) for kind in OPERATOR_KINDS},
        "operator_code": code_of(plan.crossovers + plan.mutations),
        **{name: getattr(plan, name) for name in _PLAIN_FIELDS},
        "criterion": _criterion_fields(plan.criterion),
        "evolution": plan.evolution.plain(),
        **graphs,
    }


def render(plan: Plan) -> str:
    lines = (f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in to_document(plan).items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def parse(text: str | bytes, own: Iterable[Operator] = ()) -> Plan:
    """An own operator that the settings name is taken from `own`, whatever its code is now."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The settings are not valid JSON: {error}.") from None
    return from_document(document, own)


def from_document(document: Any, own: Iterable[Operator] = (), limits: Limits = LIMITS) -> Plan:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'These are not the settings of a comparison: "format" must be "{FORMAT}".')
    if (version := document.get("version")) != VERSION:
        raise InputError(f"The settings have version {quoted(version)}, but this rmwis reads version {VERSION}.")
    fields = {name: value for name, value in document.items() if name not in ("format", "version")}
    _check_names(
        "the settings", fields, ("crossovers", "mutations", "operator_code", *_PLAIN_FIELDS, *_PARTS, *_SOURCES[1:])
    )
    for name, part in _PARTS.items():
        if name in fields:
            _check_names(quoted(name), fields[name], tuple(part.__dataclass_fields__))  # type: ignore[attr-defined]
            fields[name] = part(**fields[name])
    if not isinstance(code := fields.pop("operator_code", {}), dict):
        raise InputError('In the settings, "operator_code" must be an object with a digest for each name.')
    for kind in OPERATOR_KINDS:
        if isinstance(names := fields.get(f"{kind}s"), list):
            known = operators_by_name(kind, own)
            fields[f"{kind}s"] = [
                known[name] if isinstance(name, str) and name in known else named_operator(kind, name, code)
                for name in names
            ]
    return Plan(source=_source(fields, limits), **fields)


def _source(fields: dict[str, Any], limits: Limits) -> Any:
    """Takes it out of `fields`."""
    if sum(name in fields for name in _SOURCES) != 1:
        raise InputError('The settings need either a "family", an "instance" or a list of "instances".')
    if "family" in fields:
        limits.check(**fields["family"].size._asdict())
        return fields.pop("family")
    documents = [fields.pop("instance")] if "instance" in fields else fields.pop("instances")
    if not isinstance(documents, list):
        raise InputError('In the settings, "instances" must be a list.')
    return tuple(native.from_document(document, limits) for document in documents)


def identity(plan: Plan) -> str:
    """Equal for plans whose runs agree where they overlap, so that more graphs or entrants extend an experiment."""
    source: object
    if isinstance(plan.source, Family):
        source = _without_optional(asdict(plan.source)) | {"graphs": None}
    elif isinstance(plan.source, tuple):
        source = [instance.fingerprint for instance in plan.source]
    else:
        source = plan.source.fingerprint
    parts: list[object] = [source, _criterion_fields(plan.criterion), _without_optional(plan.evolution.plain())]
    parts += [plan.seed, plan.proof_seconds, *["with estimates"] * ("estimated" in plan.varied.get("start", ()))]
    return hashlib.blake2b(json.dumps(parts, sort_keys=True).encode(), digest_size=8).hexdigest()


def _criterion_fields(criterion: Criterion) -> dict[str, Any]:
    """The criterion as the fields of a settings file.

    A worst share is written only where there is one, so that all other files and identities stay as they were.
    """
    share = {} if criterion.worst_share is None else {"worst_share": criterion.worst_share}
    return {name: getattr(criterion, name) for name in ("problem", "kind", "owa")} | share


def _without_optional(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if (name, value) not in _OPTIONAL.items()}


def _check_names(where: str, given: object, known: tuple[str, ...]) -> None:
    if not isinstance(given, dict):
        raise InputError(f"In the settings, {where} must be an object with some of: {', '.join(known)}.")
    for name in given:
        if name not in known:
            raise InputError(f"Unknown name {quoted(name)} in {where}. Known are: {', '.join(known)}.")
