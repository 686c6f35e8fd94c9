"""Results as text: CSV, Markdown and JSON. The names of own operators and of graphs stay text in each."""

import re
from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from rmwis.experiments.files import settings_file
from rmwis.experiments.plans.entrants import BASELINES, label
from rmwis.experiments.report import verdict
from rmwis.experiments.report.setup import grid_text, setup_text
from rmwis.experiments.results import Axes, Results, curves
from rmwis.experiments.results.statistics import rank
from rmwis.formats.text.cells import spreadsheet_text

_NAMED_COLUMNS = ("crossover", "mutation", "combination", "graph_name")
_MARKDOWN = re.compile(r"[\\|*`\[$]|<(?! )|(?<![^\W_])_|_(?![^\W_])")


def runs_csv(experiments: Iterable[Results]) -> str:
    """Tidy: one row for each run."""
    return _csv(results.table for results in experiments)


def history_csv(experiments: Iterable[Results]) -> str:
    """One row for each run and checkpoint. `run` counts the rows of `runs_csv`, from 0."""
    tables, first = [], 0
    for results in experiments:
        history = curves.history(results)
        tables.append(history.assign(run=history["run"] + first))
        first += len(results.runs)
    return _csv(tables)


def _csv(tables: Iterable[pd.DataFrame]) -> str:
    table = pd.concat(tables)
    names = {name: table[name].map(spreadsheet_text, "ignore") for name in _NAMED_COLUMNS if name in table}
    return table.assign(**names).to_csv(index=False, lineterminator="\n")


def summary_markdown(results: Results, axes: Axes | None = None) -> str:
    axes, ranking = axes or results.default_axes, rank(results)
    header, *rows = grid_rows(results, "mean", axes, "Mean error", "**%s**", _markdown)
    notes = f"{grid_text(results, 'mean', axes)}{results.yardstick} {ranking.method}"
    if ranking.friedman_p_value is not None:
        notes += f" {verdict.friedman_sentence(ranking)}"
    sentences = map(_markdown, [*map(str, verdict.findings(results)), *verdict.cautions(results), notes])
    return "\n\n".join([_markdown(setup_text(results)), markdown_table(header, rows), *sentences])


def summary_document(results: Results) -> dict[str, object]:
    ranking = rank(results)
    rows = ranking.table.reset_index(names="combination")
    has_test = ranking.friedman_p_value is not None
    return {
        "settings": settings_file.to_document(results.plan),
        "runs": len(results.runs),
        "complete": results.is_complete,
        "proved": all(reference.proved for reference in results.references.values()),
        "verdict": verdict.sentence(ranking),
        "ranking": rows.astype(object).where(rows.notna(), None).to_dict("records"),
        "findings": list(map(str, verdict.findings(results))),
        "cautions": verdict.cautions(results),
        "baselines": results.baseline_errors().dropna().to_dict(),
        "friedman_p_value": ranking.friedman_p_value,
        "critical_difference": ranking.critical_difference if has_test else None,
    }


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, *rows]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, line, widths)) + " |" for line in lines)


def grid_cells(grid: pd.DataFrame, bold: str) -> list[list[str]]:
    """Each row's label and its errors."""
    lowest = grid.min(axis=None)

    def cell(error: float) -> str:
        return "--" if pd.isna(error) else (bold if error == lowest else "%s") % f"{error:.2f}"

    return [[label(grid.index.name, value), *map(cell, errors)] for value, errors in grid.iterrows()]


def grid_rows(
    results: Results, figure: str, axes: Axes, corner: str, bold: str, escaped: Callable[[str], str]
) -> list[list[str]]:
    grid = results.grid(figure, axes)
    header = [corner, *(escaped(label(axes[1], value)) for value in grid.columns)]
    baselines = [
        [BASELINES[name], f"{error:.2f}", *[""] * (len(grid.columns) - 1)]
        for name, error in results.baseline_errors(figure).dropna().items()
    ]
    return [header, *([escaped(name), *errors] for name, *errors in grid_cells(grid, bold)), *baselines]


def _markdown(text: str) -> str:
    """Escapes text for Markdown. An underscore within a word stays bare, since this is also read in a terminal."""
    return _MARKDOWN.sub(r"\\\g<0>", text)
