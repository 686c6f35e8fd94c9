"""A solution as CSV and as JSON, and a Pareto front as CSV."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from itertools import chain
from typing import Any

import numpy as np

from rmwis.formats.graphs.native import plain_numbers
from rmwis.formats.tables.weights.column_names import COST_HEADING
from rmwis.model import Front, Instance, Question, Solution
from rmwis.views.sentences.wording import NOUNS
from rmwis.views.text import spreadsheet_text


def solution_csv(question: Question, solution: Solution) -> str:
    """One row for each vertex: 1 if it is chosen, 1 if it is pinned where there are pins, any cost, and its weights."""
    instance = question.instance
    flags = {f"in_{NOUNS[question.problem]}": instance.mask_of(solution.vertices)}
    flags |= {"pinned": instance.mask_of(question.pins.labels)} if question.pins else {}
    costs = {} if instance.costs is None else {COST_HEADING: instance.costs}
    numbers = np.vstack([*flags.values(), *costs.values(), instance.weights]).T
    rows = ([label, *plain_numbers(row)] for label, row in zip(instance.vertices, numbers, strict=True))
    return csv_text(["vertex", *flags, *costs, *instance.scenarios], rows)


def front_csv(instance: Instance, front: Front) -> str:
    """One row a point: its weight in each scenario, and its vertices as a JSON list, which any label survives."""
    rows = (
        [*plain_numbers(np.array(point.scenario_values)), json.dumps(point.vertices, ensure_ascii=False)]
        for point in front.points
    )
    return csv_text([*instance.scenarios, "vertices"], rows)


def labels_cell(labels: Sequence[str]) -> str:
    """A set for people to read in one cell. A label that holds a comma is put in quotes."""
    return ", ".join(json.dumps(label, ensure_ascii=False) if "," in label else label for label in labels)


def csv_text(headings: list[Any], rows: Iterable[list[Any]]) -> str:
    """A table that Excel opens rightly, and in which no text becomes a formula."""
    text = io.StringIO()
    text.write("\ufeff")  # tells Excel that this is UTF-8
    writer = csv.writer(text)
    for row in chain([headings], rows):
        writer.writerow(spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row)
    return text.getvalue()


def solution_json(question: Question, solution: Solution) -> str:
    criterion, pins, limit = question.criterion, question.pins, question.limit
    document: dict[str, Any] = {"problem": criterion.problem, "criterion": criterion.kind, "owa": criterion.owa}
    optional = {"gamma": criterion.gamma, "worst_share": criterion.worst_share}
    optional |= {"at_most": limit.at_most, "at_least": limit.at_least, "max_cost": limit.max_cost}
    document |= {name: value for name, value in optional.items() if value is not None}
    document |= {"include": sorted(pins.include), "exclude": sorted(pins.exclude)} if pins else {}
    document |= {"scenarios": question.instance.scenarios} | asdict(solution)
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"
