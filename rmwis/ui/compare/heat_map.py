"""The heat map, made of buttons: a click counts while the figures still change, and the keyboard reaches each cell."""

from collections.abc import Callable, Collection

import pandas as pd
import streamlit as st

from rmwis.views import colours
from rmwis.views.figures.comparison import Combination, heat_colour

_STYLE = """
.st-key-heat-map button { height: 3.3rem; padding: 0; border: 3px solid transparent; color: inherit !important; }
.st-key-heat-map button:enabled:hover { border-color: #8b95a1; }
.st-key-heat-map button:disabled { cursor: default; border-color: transparent; }
.st-key-heat-map button p { font-size: 1.1rem; line-height: 1.15; font-variant-numeric: tabular-nums; }
.st-key-heat-map .operator { text-align: center; font-weight: 600; border-bottom: 3px solid; margin: 0 0.4rem; }
.st-key-heat-map [data-testid="stColumn"] { min-width: 0; }
"""


def heat_map(
    grid: pd.DataFrame,
    published: pd.DataFrame | None = None,
    chosen: Collection[Combination] = (),
    on_click: Callable[[Combination], None] | None = None,
) -> None:
    """Errors in per cent, crossovers × mutations, with the `published` ones in brackets."""
    rules, widths = [_STYLE], [0.8, *[1] * len(grid.columns)]
    with st.container(key="heat-map", gap="xxsmall"):
        for column, mutation in zip(st.columns(widths, gap="xxsmall", wrap=False)[1:], grid.columns, strict=True):
            column.html(_heading(mutation, colours.MUTATIONS[mutation]))
        for crossover, errors in grid.iterrows():
            first, *columns = st.columns(widths, gap="xxsmall", vertical_alignment="center", wrap=False)
            first.html(_heading(crossover, colours.CROSSOVERS[crossover]))
            for column, (mutation, error) in zip(columns, errors.items(), strict=True):
                cell, key = (crossover, mutation), f"cell-{crossover}-{mutation}"
                label = (
                    "…" if pd.isna(error) else f"**★ {error:.2f}**" if error == grid.min(axis=None) else f"{error:.2f}"
                )
                if published is not None and cell in published.stack():
                    label += f"  \n:small[({published.loc[cell]:.2f})]"
                is_idle = on_click is None or pd.isna(error)
                column.button(
                    label, key=key, on_click=on_click, args=(cell,), disabled=is_idle, width="stretch", wrap=True
                )
                paint = "transparent" if pd.isna(error) else heat_colour(grid, error)
                frame = "border-color: currentColor !important;" if cell in chosen else ""
                rules.append(f".st-key-heat-map .st-key-{key} button {{ background: {paint} !important; {frame} }}")
    st.html(f"<style>{''.join(rules)}</style>")


def _heading(operator: str, colour: str) -> str:
    return f'<div class="operator" style="border-color: {colour}">{operator.upper()}</div>'
