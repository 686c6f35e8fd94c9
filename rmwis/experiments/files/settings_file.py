"""A plan as JSON: the settings that repeat an experiment."""

import hashlib
import json
from dataclasses import asdict
from typing import Any

from rmwis.evolution import EvolutionSettings
from rmwis.experiments.plans.plan import Family, Plan
from rmwis.formats.graphs import native
from rmwis.model import Criterion, InputError
from rmwis.model.errors import quoted

FORMAT, VERSION = "rmwis-comparison", 1
_PLAIN_FIELDS = ("crossovers", "mutations", "repeats", "seed", "proof_seconds")
_PARTS = {"family": Family, "criterion": Criterion, "evolution": EvolutionSettings}


def to_document(plan: Plan) -> dict[str, Any]:
    source = plan.source
    return {
        "format": FORMAT,
        "version": VERSION,
        **{name: getattr(plan, name) for name in _PLAIN_FIELDS},
        "criterion": asdict(plan.criterion),
        "evolution": asdict(plan.evolution),
        **({"family": asdict(source)} if isinstance(source, Family) else {"instance": native.to_document(source)}),
    }


def render(plan: Plan) -> str:
    lines = (f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in to_document(plan).items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def parse(text: str | bytes) -> Plan:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The settings are not valid JSON: {error}.") from None
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise InputError(f'These are not the settings of a comparison: "format" must be "{FORMAT}".')
    if (version := document.pop("version", None)) != VERSION:
        raise InputError(f"The settings have version {quoted(version)}, but this rmwis reads version {VERSION}.")
    _check_names("the settings", document, (*_PLAIN_FIELDS, *_PARTS, "instance"))
    for name, part in _PARTS.items():
        if name in document:
            _check_names(quoted(name), document[name], tuple(part.__dataclass_fields__))  # type: ignore[attr-defined]
            document[name] = part(**document[name])
    if ("family" in document) == ("instance" in document):
        raise InputError('The settings need either a "family" or an "instance".')
    source = document.pop("family") if "family" in document else native.from_document(document.pop("instance"))
    return Plan(source=source, **document)


def identity(plan: Plan) -> str:
    """Equal for plans whose runs agree where they overlap, so that more graphs or repeats extend an experiment."""
    source = asdict(plan.source) | {"graphs": None} if isinstance(plan.source, Family) else plan.source.fingerprint
    # Version 1 knew only tournaments of two, and its experiments keep their identity.
    evolution = {
        name: value for name, value in plan.evolution.plain().items() if (name, value) != ("tournament_size", 2)
    }
    parts = [source, asdict(plan.criterion), evolution, plan.seed, plan.proof_seconds]
    return hashlib.blake2b(json.dumps(parts, sort_keys=True).encode(), digest_size=8).hexdigest()


def _check_names(where: str, given: object, known: tuple[str, ...]) -> None:
    if not isinstance(given, dict):
        raise InputError(f"In the settings, {where} must be an object with some of: {', '.join(known)}.")
    for name in given:
        if name not in known:
            raise InputError(f"Unknown name {quoted(name)} in {where}. Known are: {', '.join(known)}.")
