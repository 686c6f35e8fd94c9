"""Controls that show how a file was read, and let the visitor overrule each guess."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from rmwis.formats.choices import EDGE_ROLES, GUESS, IGNORED, SCENARIO, WEIGHT_ROLES, Choices, Excerpt, Preview
from rmwis.formats.registry import READABLE
from rmwis.views.text import html_text, shortened

EDGES, WEIGHTS = "edges", "weights"
_FORMATS = sorted(READABLE, key=lambda name: (READABLE[name].read_table is None, READABLE[name].title.lower()))
_REACHES = {
    "sites": ("min_distance", "Least distance (km for latitudes)"),
    "distances": ("min_distance", "Least distance"),
    "bookings": ("min_gap", "Least gap (minutes for clock times)"),
}
_COLUMNS_AT_ONCE = 10
_COLUMN_PIXELS = 132
_CELLS = "font-size:.85rem;line-height:1.5;padding:0 .55rem;white-space:pre;overflow:hidden;text-overflow:ellipsis"


@dataclass
class Chosen:
    """What the visitor has chosen for one file."""

    file: object
    choices: Choices = GUESS
    roles: dict[str, list[str]] = field(default_factory=dict)
    """By table. Half-made choices, such as one end without the other, have no place in `choices`."""

    def take(self, name: str, value: Any) -> None:
        """One choice by its name, and without those that it outdates."""
        if name == "format":
            self.choices = replace(self.choices.for_weights(), format=value)
        elif name == "edge_columns":
            self.choices = replace(self.choices, format=self.choices.format and "edge-list", edge_columns=value)
        else:
            self.choices = replace(self.choices, **{name: value})
        if not name.endswith("header"):
            self.roles.pop(EDGES if name in ("format", "edge_columns") else WEIGHTS, None)

    def assign(self, table: str, roles: Sequence[str], column: int, role: str) -> None:
        """A role that only one column can have is taken from the column that had it."""
        self.roles[table] = [IGNORED if own == role != SCENARIO else own for own in roles]
        self.roles[table][column] = role
        self.choices = self.choices.with_roles(self.roles[table], of_edges=table == EDGES)


def chosen_for(place: str, file: object) -> Chosen:
    """Another file in the same place starts with the reader's own guesses again."""
    key = f"chosen for {place}"
    if key not in st.session_state or st.session_state[key].file != file:
        st.session_state[key] = Chosen(file)
    return st.session_state[key]


def show(preview: Preview, graph: Chosen | None, weights: Chosen) -> None:
    """Draws the controls for how the files were read. `graph` is None where weights go to the current graph."""
    if graph and preview.format in _REACHES:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _format(graph, preview.format)
            name, label = _REACHES[preview.format]
            tie = _bound(f"read {name}", getattr(graph.choices, name), partial(graph.take, name))
            st.number_input(label, 0.0, value=None, format="%g", placeholder="Type it, then Enter", width=260, **tie)
        graph = graph if preview.edges else None
    tables = [table for table, is_there in ((EDGES, graph), (WEIGHTS, preview.weights)) if is_there]
    places = st.tabs(["Graph", "Weights"], key="read tables") if len(tables) > 1 else [st.container()]
    for table, place in zip(tables, places, strict=False):
        chosen, excerpt = (graph, preview.edges) if graph and table == EDGES else (weights, preview.weights)
        with place:
            with st.container(horizontal=True, vertical_alignment="bottom"):
                if table == EDGES and preview.format not in _REACHES:
                    _format(chosen, preview.format)
                if excerpt:
                    _header(table, chosen, excerpt)
                columns = _page(table, excerpt) if excerpt and excerpt.roles else None
            if excerpt and columns:
                _columns(table, chosen, excerpt, columns)
            elif excerpt:
                st.html(_grid(excerpt))


def _bound(key: str, value: object, change: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments of a widget that shows this value, whatever it showed before."""
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def _format(chosen: Chosen, found: str | None) -> None:
    st.selectbox(
        "Format",
        _FORMATS,
        index=None,
        format_func=lambda name: READABLE[name].title,
        placeholder="Not recognised",
        width=230,
        **_bound("read format", chosen.choices.format or found, lambda name: chosen.take("format", name)),
    )


def _header(table: str, chosen: Chosen, excerpt: Excerpt) -> None:
    name = "header" if table == EDGES else "weights_header"
    binding = _bound(f"read {name}", excerpt.header is not None, lambda value: chosen.take(name, value))
    with st.container(width="content", height=40, border=False, vertical_alignment="center"):
        st.toggle("The first row is a header", **binding)


def _page(table: str, excerpt: Excerpt) -> range:
    every = range(len(excerpt.roles))
    pages = [every[start : start + _COLUMNS_AT_ONCE] for start in every[::_COLUMNS_AT_ONCE]]
    if len(pages) == 1:
        return every
    key = f"read columns of {table} {len(every)}"
    return st.selectbox("Columns", pages, format_func=lambda page: f"{page[0] + 1}–{page[-1] + 1}", key=key, width=130)


def _columns(table: str, chosen: Chosen, excerpt: Excerpt, columns: range) -> None:
    roles = chosen.roles.get(table, [])
    roles = roles if len(roles) == len(excerpt.roles) else excerpt.roles
    with st.container(horizontal=True, gap="xsmall"):
        for column in columns:
            with st.container(width=_COLUMN_PIXELS, gap="xxsmall", key=f"read-{table}-{column + 1}"):
                st.selectbox(
                    f"Column {column + 1}",
                    EDGE_ROLES if table == EDGES else WEIGHT_ROLES,
                    format_func=str.capitalize,
                    filter_mode=None,
                    **_bound(
                        f"read role {table} {column}",
                        roles[column],
                        lambda role, column=column: chosen.assign(table, roles, column, role),  # type: ignore[misc]
                    ),
                )
                st.html(_cells(excerpt, column, is_used=roles[column] != IGNORED))


def _cells(excerpt: Excerpt, column: int, is_used: bool = True) -> str:
    def line(row: list[str], style: str = "") -> str:
        text = shortened(" ".join("".join(row[column : column + 1]).split()), 40)
        return f'<div style="{_CELLS};{style}">{html_text(text) or " "}</div>'

    header = "" if excerpt.header is None else line(excerpt.header, "font-weight:600;border-bottom:1px solid #8886")
    return (
        f'<div translate="no" style="opacity:{1 if is_used else 0.6}">{header}{"".join(map(line, excerpt.rows))}</div>'
    )


def _grid(excerpt: Excerpt) -> str:
    """The first rows as an HTML table, for a matrix or lists of neighbours, whose columns have no roles."""
    width = max(map(len, [excerpt.header or [], *excerpt.rows]))
    columns = "".join(_cells(excerpt, column) for column in range(min(width, 2 * _COLUMNS_AT_ONCE)))
    return f'<div style="display:flex;overflow-x:auto">{columns}{"…" * (width > 2 * _COLUMNS_AT_ONCE)}</div>'
