"""The project's own JSON format."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from rmwis.formats.draft import Draft
from rmwis.formats.graphs import node_link
from rmwis.formats.phrases import counted, examples
from rmwis.formats.text import json_edges, json_text
from rmwis.formats.text.tokens import formatted
from rmwis.model import InputError, Instance
from rmwis.model.arrays import Floats
from rmwis.model.errors import as_number, quoted
from rmwis.model.instances.conflicts import Bookings, Rule, Sites
from rmwis.model.instances.edits import with_checked_rule
from rmwis.model.instances.limits import LIMITS, Limits
from rmwis.model.instances.validation import unique_names

FORMAT = "rmwis"
VERSION = 2
"""Only files with costs or probabilities have version 2, so that an older rmwis refuses just what it would misread."""
_FIELDS = (
    *("format", "version", "name", "description", "vertices", "edges", "scenarios", "intervals", "positions"),
    *("costs", "probabilities", "full_names", "unit", "sites", "bookings"),
)
_NEWER_FIELDS = ("costs", "probabilities")


def is_marked(text: str) -> bool:
    return bool(re.match(r'\s*+(\[\s*+)?\{\s*+["}]', text))


def parse(text: str, limits: Limits = LIMITS) -> Instance:
    return from_document(json_text.loaded(text, limits), limits)


def read(text: str, limits: Limits) -> Draft:
    """Reads our JSON or another program's, even where it is too large to hold as Python lists."""
    rest, edges = json_edges.take_out(text, limits)
    document = json_text.loaded(rest, limits)
    if node_link.is_node_link(document):
        return node_link.from_node_link(document if edges is None else json_text.loaded(text, limits), limits)
    instance = from_document(document, limits, checks_rule=False)
    draft = Draft.of(instance, "rmwis JSON")
    if edges is not None:
        draft.pairs = edges.between(instance.vertices)
    elif repeats := len(document["edges"]) - instance.graph.edge_count:
        draft.notices.append(f"Merged {counted(repeats, 'duplicate edge')}.")
    if unknown := [key for key in document if key not in _FIELDS or (key in _NEWER_FIELDS and document["version"] < 2)]:
        draft.notices.append(f"Ignored unknown fields: {examples(unknown)}.")
    return draft


def from_document(document: Any, limits: Limits = LIMITS, checks_rule: bool = True) -> Instance:
    """The instance in parsed JSON. Without `checks_rule`, the caller must see that its rule makes its edges."""
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'This JSON is not an instance: it lacks "format": "{FORMAT}".')
    version: Any = document.get("version")
    if not as_number(version) >= 1 or version % 1:  # some programs rewrite 1 as 1.0
        raise InputError(f'The "version" must be a whole number, such as 1, not {quoted(version)}.')
    if version > VERSION:
        raise InputError(f"This file has format version {quoted(version)}; this rmwis reads up to {VERSION}. Upgrade.")
    vertices, edges = _list(document, "vertices"), _list(document, "edges")
    if ("scenarios" in document) == ("intervals" in document):
        raise InputError('An instance has either "scenarios" or "intervals": exactly one of the two.')
    scenarios = _scenarios(_list(document, "scenarios")) if "scenarios" in document else None
    limits.check(vertices=len(vertices), edges=len(edges), scenarios=len(scenarios or ()))
    extras = document if version > 1 else {}
    instance = Instance.from_edges(
        unique_names("vertex label", vertices),
        edges,
        scenarios,
        intervals=_intervals(document["intervals"]) if scenarios is None else None,
        name=document.get("name", ""),
        description=document.get("description", ""),
        positions=document.get("positions"),
        costs=extras.get("costs"),
        probabilities=extras.get("probabilities"),
    )
    # Version 1 let a file have any further fields, so these are taken only where they make sense.
    optional: dict[str, Any] = {name: document.get(name) for name in ("full_names", "unit")} | {"rule": _rule(document)}
    for field in filter(optional.get, optional):
        with suppress(InputError):
            instance = replace(instance, **{field: optional[field]})
    return with_checked_rule(instance, limits) if checks_rule else instance


def _rule(document: dict[str, Any]) -> Rule | None:
    """The rule of a file's sites or bookings."""
    try:
        if sites := document.get("sites"):
            centre = sites.get("centre") and (float(sites["centre"][0]), float(sites["centre"][1]))
            return Sites(sites["places"], sites["min_distance"], centre or None)
        if bookings := document.get("bookings"):
            return Bookings(bookings["places"], bookings.get("min_gap", 0), bookings.get("clock", "number"))
    except (AttributeError, LookupError, TypeError, ValueError, OverflowError):
        return None
    return None


def _list(document: dict[str, Any], key: str) -> list[Any]:
    if not isinstance(document.get(key), list):
        raise InputError(f'"{key}" must be a list.' if key in document else f'"{key}" is missing.')
    return document[key]


def _scenarios(entries: list[Any]) -> dict[str, Any]:
    for position, entry in enumerate(entries, 1):
        if not isinstance(entry, dict) or not {"name", "weights"} <= entry.keys():
            raise InputError(f'Scenario {position} must have a "name" and "weights".')
    names = unique_names("scenario name", (entry["name"] for entry in entries))
    return {name: entry["weights"] for name, entry in zip(names, entries, strict=True)}


def _intervals(entry: Any) -> tuple[Any, Any]:
    if not isinstance(entry, dict) or not {"lower", "upper"} <= entry.keys():
        raise InputError('"intervals" must have the lists "lower" and "upper".')
    return entry["lower"], entry["upper"]


def to_document(instance: Instance) -> dict[str, Any]:
    document = _without_edges(instance)
    document["edges"] = [list(edge) for edge in instance.edges]
    return document


def _without_edges(instance: Instance) -> dict[str, Any]:
    has_more = instance.costs is not None or instance.probabilities is not None
    document: dict[str, Any] = {"format": FORMAT, "version": VERSION if has_more else 1}
    document |= {key: text for key, text in (("name", instance.name), ("description", instance.description)) if text}
    document |= {"vertices": list(instance.vertices), "edges": None}
    rows = dict(zip(instance.scenarios, map(plain_numbers, instance.weights), strict=True))
    if instance.has_intervals:
        document["intervals"] = rows
    else:
        document["scenarios"] = [{"name": name, "weights": weights} for name, weights in rows.items()]
    if instance.positions is not None:
        document["positions"] = [plain_numbers(position) for position in instance.positions]
    for key, numbers in (("costs", instance.costs), ("probabilities", instance.probabilities)):
        document |= {} if numbers is None else {key: plain_numbers(numbers)}
    document |= {key: words for key, words in (("full_names", instance.full_names), ("unit", instance.unit)) if words}
    if rule := instance.rule:
        fields = {key: value for key, value in vars(rule).items() if value is not None}
        fields["places"] = [plain_numbers(place) for place in rule.places]
        document["sites" if isinstance(rule, Sites) else "bookings"] = fields
    return document


def render(instance: Instance) -> str:
    return "".join(pieces(instance))


def pieces(instance: Instance) -> Iterator[str]:
    """One line a field and one a scenario, so that people can read and edit it."""
    line = json.JSONEncoder(ensure_ascii=False).encode
    for position, (key, value) in enumerate(_without_edges(instance).items()):
        yield (",\n" if position else "{\n") + f'  "{key}": '
        if key == "edges":
            ends = np.array(list(map(line, instance.vertices)), object)[instance.graph.edges]
            yield from chain("[", formatted("[%s, %s]", ends[:1]), formatted(", [%s, %s]", ends[1:]), "]")
        else:
            yield "[\n    " + ",\n    ".join(map(line, value)) + "\n  ]" if key == "scenarios" else line(value)
    yield "\n}\n"


def plain_numbers(numbers: Floats) -> list[int | float]:
    """Whole numbers lose their ".0"; none loses precision."""
    return [int(number) if number.is_integer() and abs(number) < 2**53 else number for number in numbers.tolist()]
