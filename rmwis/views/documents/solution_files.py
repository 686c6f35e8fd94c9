"""A solution as CSV and as JSON, and a Pareto front as CSV."""

import csv
import io
import json
from collections.abc import Iterable
from dataclasses import asdict
from itertools import chain
from typing import Any

import numpy as np

from rmwis.formats.graphs.native import plain_numbers
from rmwis.model import NO_PINS, Criterion, Front, Instance, Pins, Solution
from rmwis.views.sentences.wording import NOUNS
from rmwis.views.text import spreadsheet_text


def solution_csv(instance: Instance, criterion: Criterion, solution: Solution, pins: Pins = NO_PINS) -> str:
    """One row for each vertex: 1 if it is chosen, 1 if it is pinned where there are pins, and its weights."""
    pinned = pins.include | pins.exclude
    vertices = zip(instance.vertices, instance.mask_of(solution.vertices), instance.weights.T, strict=True)
    rows = (
        [label, int(member), *[int(label in pinned)] * bool(pins), *plain_numbers(weights)]
        for label, member, weights in vertices
    )
    return _csv(["vertex", f"in_{NOUNS[criterion.problem]}", *["pinned"] * bool(pins), *instance.scenarios], rows)


def front_csv(instance: Instance, front: Front) -> str:
    """One row a point: its weight in each scenario, and its vertices as a JSON list, which any label survives."""
    rows = (
        [*plain_numbers(np.array(point.scenario_values)), json.dumps(point.vertices, ensure_ascii=False)]
        for point in front.points
    )
    return _csv([*instance.scenarios, "vertices"], rows)


def _csv(headings: list[Any], rows: Iterable[list[Any]]) -> str:
    text = io.StringIO()
    text.write("\ufeff")  # tells Excel that this is UTF-8
    writer = csv.writer(text)
    for row in chain([headings], rows):
        writer.writerow(spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row)
    return text.getvalue()


def solution_json(instance: Instance, criterion: Criterion, solution: Solution, pins: Pins = NO_PINS) -> str:
    question: dict[str, Any] = {"problem": criterion.problem, "criterion": criterion.kind, "owa": criterion.owa}
    question |= {} if criterion.gamma is None else {"gamma": criterion.gamma}
    question |= {"include": sorted(pins.include), "exclude": sorted(pins.exclude)} if pins else {}
    document = question | {"scenarios": instance.scenarios} | asdict(solution)
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"
