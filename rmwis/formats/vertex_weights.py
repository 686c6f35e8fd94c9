"""Gives a graph its weights: from a table, by label, or from its node attributes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rmwis.formats.choices import Choices, Preview
from rmwis.formats.draft import Draft, Weights, numbered
from rmwis.formats.phrases import counted, examples
from rmwis.formats.tables.edge_rows import likeness
from rmwis.formats.tables.table import Table
from rmwis.formats.tables.weights import column_names, weight_table
from rmwis.formats.tables.weights.weight_table import WeightTable
from rmwis.formats.text.cells import cleaned, is_integer, plain_number
from rmwis.model import InputError
from rmwis.model.arrays import Floats
from rmwis.model.errors import quoted
from rmwis.model.instance import DEFAULT_SCENARIO, INTERVAL_ENDS
from rmwis.model.instances.limits import Limits
from rmwis.model.instances.validation import unique_names, weight_matrix

_STYLES = ("x", "y", "z", "r", "g", "b", "size", "x_fact", "y_fact", "s_size")


def known_labels(draft: Draft) -> set[str]:
    return {*map(cleaned, draft.labels), *draft.ids}


def with_table(
    draft: Draft, table: Table, choices: Choices, limits: Limits, preview: Preview, *, reorder: bool = False
) -> Draft:
    """The draft with the weights in this table. With `reorder`, its rows give the order of the vertices."""
    found = weight_table.read(table, known_labels(draft), len(draft.labels), choices, limits, preview)
    draft = replace(draft, notices=draft.notices + found.notices)
    if found.labels is None:
        found.labels = _labels_in_order(draft, found.weights.rows.shape[1])
    if draft.header_doubt and set(draft.labels[:2]).isdisjoint(found.labels):
        draft.notices[draft.notices.index(draft.header_doubt)] = (
            f"{examples(draft.labels[:2])} have no weights, so they were read as the header of the edges."
        )
        draft.labels, draft.pairs, draft.header_doubt = draft.labels[2:], draft.pairs[1:] - 2, ""
    limits.check(vertices=len(found.labels), scenarios=len(found.weights.names))
    whole = [re.sub(r"(?<=\d)\.0+$", "", label) for label in draft.labels]
    if set(draft.labels).isdisjoint(found.labels) and set(whole) <= set(found.labels) and len(set(whole)) == len(whole):
        draft.labels = whole  # some programs write every number with decimals, the ends of edges too
    rows = _rows_of_vertices(draft, found.labels)
    extra = np.setdiff1d(np.arange(len(found.labels)), rows, assume_unique=True)
    order = np.concatenate([rows, extra])
    added = [found.labels[row] for row in extra.tolist()]
    if added:
        count = counted(len(added), "vertex", "vertices")
        draft.notices.append(f"Added {count} with weights but no edge: {examples(added)}.")
    draft.labels = [*draft.labels, *added]
    if reorder:
        draft.labels = [draft.labels[vertex] for vertex in np.argsort(order).tolist()]
        draft.pairs, draft.ordered, order = order.astype(np.int32)[draft.pairs], True, np.arange(len(order))
    draft.header_doubt, draft.positions = "", _positions(draft, found, order, len(added))
    if added or reorder:
        draft.notices += (
            ["The graph's own costs were dropped."] if draft.costs is not None and found.costs is None else []
        )
        draft.costs, draft.full_names = None, None
    draft.costs = draft.costs if found.costs is None else found.costs[order]
    draft.full_names = [found.full_names[row] for row in order] if found.full_names else draft.full_names
    if not found.weights.names:
        return replace(draft, weights=None, attributes={})
    names = unique_names("scenario name", found.weights.names)
    draft.weights = replace(found.weights, rows=weight_matrix(found.weights.rows[:, order], names, draft.labels))
    return draft


def _labels_in_order(draft: Draft, count: int) -> list[str]:
    """The vertices to which a bare column of weights belongs."""
    labels, are_numbers = list(map(cleaned, draft.labels)), all(map(is_integer, draft.labels))
    mismatch = (
        f"There are {count:,} rows of weights without labels, but {len(labels):,} vertices. "
        "Give one row a vertex, or start each row with its label."
    )
    if draft.ordered and count != len(labels):
        raise InputError(mismatch)
    if draft.ordered and not (are_numbers and labels != sorted(labels, key=int)):
        if not are_numbers:
            draft.notices.append(f"The weights have no labels, so they go to {examples(labels, 3)}, in this order.")
        return labels
    if draft.ordered or not are_numbers:
        raise InputError(
            "The weights have no labels, and the vertices have no one order. Start each row with its label."
        )
    if count == len(labels):
        if labels not in (numbered(count), numbered(count, 0)):
            draft.notices.append("The weights have no labels, so they go to the vertices in ascending order.")
        return labels
    # An edge list does not show its isolated vertices.
    fitting = [base for base in (0, 1) if labels and base <= int(labels[0]) and int(labels[-1]) < count + base]
    if len(fitting) != 1:
        raise InputError(mismatch)
    return numbered(count, fitting[0])


def _rows_of_vertices(draft: Draft, labels: list[str]) -> np.ndarray:
    row_of = {label: row for row, label in enumerate(labels)}
    if len(row_of) < len(labels):
        label = Counter(labels).most_common(1)[0][0]
        raise InputError(f"Vertex {quoted(label)} has several rows. Give it one, with a column for each scenario.")
    options = [[row_of.get(cleaned(name), -1) for name in names] for names in (draft.labels, draft.ids) if names]
    rows = min(options, key=lambda option: option.count(-1), default=[])
    if -1 in rows:
        missing = [label for label, row in zip(draft.labels, rows, strict=True) if row < 0]
        advice = _advice(missing, labels, known_labels(draft))
        raise InputError(f"No weights for {counted(len(missing), 'vertex', 'vertices')}: {examples(missing)}. {advice}")
    if len(set(rows)) < len(rows):
        raise InputError("Some of the graph's labels differ only in spaces, so no table can tell them apart.")
    return np.array(rows, np.int64)


def _advice(missing: list[str], labels: list[str], known: set[str]) -> str:
    alike, unmatched = {likeness(label): label for label in labels}, [label for label in labels if label not in known]
    for label in missing:
        if likeness(label) in alike:
            return f"The table has {quoted(alike[likeness(label)])} for {quoted(label)}. Spell them alike."
    if len(missing) == len(unmatched) == 1 and "0" in missing + unmatched:
        return "One file numbers the vertices from 0 and the other from 1."
    return f"The table has {examples(unmatched)}, which the graph lacks." if unmatched else "Add a row for each."


def _positions(draft: Draft, found: WeightTable, order: np.ndarray, added: int) -> Floats | None:
    if found.positions is not None:
        if np.isfinite(found.positions).all():
            return found.positions[order]
        draft.notices.append("Ignored the positions, because some vertices have none.")
    if draft.positions is None or not added:
        return draft.positions
    drawn = np.array(draft.positions, np.float64).reshape(-1, 2)
    if not len(drawn):
        return None
    step = (np.ptp(drawn, axis=0).max() or 100.0) / np.sqrt(len(drawn))
    rows, columns = np.divmod(np.arange(added), int(np.sqrt(len(drawn) + added)) + 1)
    return np.vstack([drawn, (drawn[:, 0].min(), drawn[:, 1].max() + step) + step * np.column_stack([columns, rows])])


def default_attributes(draft: Draft) -> list[str]:
    """The node attributes that are weights by their very name."""
    if draft.weights is not None:
        return [name for name in draft.weights.names if name in draft.attributes]
    named = {name.lower(): name for name in draft.attributes}
    if named.keys() >= set(INTERVAL_ENDS):
        return [named[end] for end in INTERVAL_ENDS]
    return [named[DEFAULT_SCENARIO]] if DEFAULT_SCENARIO in named else []


def spare_attributes(draft: Draft) -> list[str]:
    """The node attributes that may be weights, though nothing says so."""
    return [name for name in draft.attributes if name.lower() not in _STYLES]


def with_attributes(draft: Draft, names: Sequence[str], limits: Limits) -> Draft:
    names = unique_names("attribute", names)
    limits.check(vertices=len(draft.labels), scenarios=len(names))
    for name in names:
        if name not in draft.attributes:
            offer = examples(draft.attributes, 12) or "none"
            raise InputError(f"No node has a number under {quoted(name)}. Attributes with numbers: {offer}.")
    rows = [_column(draft, name) for name in names]
    if order := column_names.interval_order(names):
        return replace(draft, weights=Weights(INTERVAL_ENDS, [rows[end] for end in order], intervals=True))
    return replace(draft, weights=Weights(names, rows))


def _column(draft: Draft, name: str) -> list[Any]:
    """An attribute's value at each vertex. What is no number stays as it is, for the error message."""
    values = map(draft.attributes[name].get, range(len(draft.labels)))
    return [number if (number := plain_number(value)) == number else value for value in values]
