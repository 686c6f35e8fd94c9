"""Comment lines that keep what DIMACS, PACE, METIS and Matrix Market have no place for. Other programs skip them."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from rmwis.formats.draft import Draft, Weights, numbered
from rmwis.formats.text.tokens import line_at
from rmwis.model import InputError, Instance
from rmwis.model.instances.by_label import default_names
from rmwis.model.instances.limits import Limits
from rmwis.model.instances.validation import check_text, unique_names

_REMARK = re.compile(r"^[c%] rmwis (name|description|scenario|intervals|vertex|position): (.*)", re.MULTILINE)


def render(instance: Instance, comment: str) -> Iterator[str]:
    remarks: dict[str, Any] = {"name": [instance.name]}
    if instance.description:
        remarks["description"] = [instance.description]
    if list(instance.scenarios) != default_names(len(instance.scenarios)):
        remarks["scenario"] = instance.scenarios
    if instance.has_intervals:
        remarks["intervals"] = [True]
    if list(instance.vertices) != numbered(instance.graph.size):
        remarks["vertex"] = instance.vertices
    if instance.positions is not None:
        remarks["position"] = instance.positions.tolist()
    for key, values in remarks.items():
        for value in values:
            yield f"{comment} rmwis {key}: {json.dumps(value)}\n"


def restore(draft: Draft, text: str, limits: Limits) -> Draft:
    count = text.count(" rmwis ")
    if not count:
        return draft
    limits.check(vertices=(count - limits.scenarios) // 2 - 2)
    remarks, end = defaultdict(list), text.find("\n", text.rfind(" rmwis "))
    for remark in _REMARK.finditer(text, 0, end if end > 0 else len(text)):
        try:
            remarks[remark[1]].append(json.loads(remark[2]))
        except (ValueError, RecursionError):
            raise InputError(f"The comment on line {line_at(text, remark.start())} is damaged. Delete it.") from None
    size = len(draft.labels)
    weights = draft.weights or Weights(default_names(1), [[1.0] * size])
    for key, wanted in (("vertex", size), ("position", size), ("scenario", len(weights.names))):
        if len(remarks[key]) not in (0, wanted):
            raise InputError(f"{len(remarks[key])} comments start 'rmwis {key}', not {wanted}. Mend or delete them.")
    if remarks["vertex"]:
        draft.labels, draft.ids = unique_names("vertex label", remarks["vertex"]), draft.labels
    if remarks["scenario"]:
        names = unique_names("scenario name", remarks["scenario"])
        draft.weights = Weights(names, weights.rows, remarks["intervals"] == [True])
    for key in ("name", "description"):
        for value in remarks[key]:
            check_text(key, value)
            setattr(draft, key, value)
    draft.positions = remarks["position"] or None
    return draft
