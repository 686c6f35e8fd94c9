"""The heat map, made of buttons: a click counts while the figures still change, and the keyboard reaches each cell."""

from collections.abc import Callable, Collection
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rmwis.experiments.plans.entrants import BASELINES, FACTORS, Cell, label
from rmwis.experiments.plans.plan import Plan
from rmwis.views.figures.comparison.looks import colour_of
from rmwis.views.figures.comparison.summaries import heat_colour
from rmwis.views.text import html_text

_STYLE = """
.st-key-heat-map button { height: 3rem; padding: 0; border: 3px solid transparent; color: inherit !important; }
.st-key-heat-map button:enabled:hover { border-color: #8b95a1; }
.st-key-heat-map button:disabled { cursor: default; border-color: transparent; }
.st-key-heat-map button p { font-size: 1.1rem; line-height: 1.15; font-variant-numeric: tabular-nums; }
.st-key-heat-map [class*="st-key-baseline-"] button { height: 2.4rem; }
.st-key-heat-map [class*="st-key-baseline-"] button p { font-size: 0.95rem; }
.st-key-heat-map .operator { text-align: center; font-weight: 600; border-bottom: 3px solid; margin: 0 0.2rem; }
.st-key-heat-map .long { font-size: 0.85rem; line-height: 1.2; overflow-wrap: anywhere; }
.st-key-heat-map [data-testid="stColumn"] { min-width: 0; }
@media (max-width: 480px) { .st-key-heat-map :is(button p, .operator) { font-size: 0.85rem; } }
"""
_CROWDED_STYLE = """
.st-key-heat-map { overflow-x: auto; }
.st-key-heat-map > * { min-width: 27rem; }
.st-key-heat-map.st-key-heat-map :is(button p, .operator) { font-size: 0.72rem; white-space: nowrap; margin: 0; }
.st-key-heat-map button { border-width: 2px; }
"""
_SHORT_LABEL, _MOST_ROOMY_COLUMNS = 4, 6


def heat_map(
    grid: pd.DataFrame,
    plan: Plan | None = None,
    baselines: pd.Series | None = None,
    published: pd.DataFrame | None = None,
    chosen: Collection[Cell] = (),
    on_click: Callable[[Cell], None] | None = None,
) -> None:
    """Errors in per cent, with the `published` ones in brackets, and the baselines' in a row below."""
    rows, columns, rules = grid.index.name, grid.columns.name, [_STYLE]
    if len(grid.columns) > _MOST_ROOMY_COLUMNS:
        rules.append(_CROWDED_STYLE)
    is_wide = any(len(label(rows, value)) > _SHORT_LABEL for value in grid.index)
    widths = [(0.3 * max(len(grid.columns), 2) if is_wide else 0.8), *[1] * len(grid.columns)]

    def button(place: DeltaGenerator, text: str, key: str, cell: Cell, error: float) -> None:
        is_idle = on_click is None or pd.isna(error)
        place.button(text, key=key, on_click=on_click, args=(cell,), disabled=is_idle, width="stretch", wrap=True)
        paint = "transparent" if pd.isna(error) else heat_colour(grid, error)
        frame = "border-color: currentColor !important;" if cell in chosen else ""
        rules.append(f".st-key-heat-map .st-key-{key} button {{ background: {paint} !important; {frame} }}")

    with st.container(key="heat-map", gap="xxsmall"):
        places = st.columns(widths, gap="xxsmall", vertical_alignment="bottom", wrap=False)
        for place, value in zip(places[1:], grid.columns.tolist(), strict=True):
            place.html(_heading(plan, columns, value))
        for row in grid.index.tolist():
            first, *places = st.columns(widths, gap="xxsmall", vertical_alignment="center", wrap=False)
            first.html(_heading(plan, rows, row))
            for place, column in zip(places, grid.columns.tolist(), strict=True):
                error = grid.loc[row, column]
                text = f"**★ {error:.2f}**" if error == grid.min(axis=None) < grid.max(axis=None) else _number(error)
                if published is not None and (row, column) in published.stack():
                    text += f"  \n:small[({published.loc[row, column]:.2f})]"
                key = f"cell-{_key(grid.index, row)}-{_key(grid.columns, column)}"
                button(place, text, key, ((rows, row), (columns, column)), error)
        if baselines is not None and len(baselines):
            places = st.columns(len(baselines), gap="xxsmall", wrap=False)
            for place, (name, error) in zip(places, baselines.items(), strict=True):
                button(place, f"{BASELINES[name]} {_number(error)}", f"baseline-{name}", (("baseline", name),), error)
    st.html(f"<style>{''.join(rules)}</style>")


def _number(error: float) -> str:
    return "…" if pd.isna(error) else f"{error:.2f}"


def _key(values: pd.Index, value: Any) -> str:
    """A value's part of a widget's key. It becomes a CSS class, so only a built-in name stands in it."""
    return value if value in FACTORS[values.name].order else str(values.get_loc(value))


def _heading(plan: Plan | None, factor: str, value: Any) -> str:
    text = label(factor, value)
    classes = "operator long" if len(text) > _SHORT_LABEL else "operator"
    colour = colour_of(plan, factor, value)
    return f'<div class="{classes}" translate="no" style="border-color: {colour}">{html_text(text)}</div>'
