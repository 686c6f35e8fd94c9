"""Our rerun of the thesis's Tables 3.1 and 3.2 beside the published ones, as Markdown."""

from collections.abc import Sequence

import pandas as pd

from rmwis.experiments.plans.entrants import OPERATOR_KINDS, cell_name
from rmwis.experiments.plans.published import REPEATS, block_name, departures, nearest_block, published_grid
from rmwis.experiments.report import grid_cells, markdown_table
from rmwis.experiments.report.setup import algorithm_text, setup_text
from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import rank

_ASPECTS = ("best combination", "order of the crossovers", "order of the mutations")


def thesis_markdown(experiments: Sequence[Results]) -> str:
    plan = experiments[0].plan
    changed = dict.fromkeys(aspect for results in experiments for aspect in departures(results.plan))
    graphs, runs = (
        f"{count} {noun}{'s' * (count > 1)}" for count, noun in ((plan.graph_count, "graph"), (plan.repeats, "run"))
    )
    notes = [
        f"Mean error in per cent, ours (Table 3.1), from {graphs} × {runs} a cell. Our lowest in each block is bold.",
        *dict.fromkeys(results.yardstick for results in experiments),
        *([f"The set-up differs from the thesis's in: {', '.join(changed)}."] if changed else []),
        f"{plan.evolution.iterations:,} iterations. {algorithm_text(plan)}",
        *(setup_text(results) for results in experiments if not results.is_complete),
    ]
    header = ["Criterion, edges", "Crossover", *map(str.upper, plan.mutations)]
    mean, best = (
        markdown_table(header, [row for results in experiments for row in _error_rows(results, figure)])
        for figure in ("mean", "best")
    )
    unlike = f" The thesis took the best of ten runs, and we of {plan.repeats:,}, so the two are not alike."
    titles = ["Criterion, edges", "Best", "Crossovers, best first", "Mutations, best first", "Rank correlation"]
    return "\n\n".join(
        [
            " ".join(notes),
            mean,
            _differences(experiments),
            "Our rankings follow, with the published one in brackets where it differs. The correlation is Spearman's, "
            f"over the cells. The last column tests the combinations: {rank(experiments[0]).method}",
            markdown_table([*titles, "Significantly worse than our best"], map(_ranking_row, experiments)),
            "The error of the best run on each graph, averaged over the graphs: ours (Table 3.2)."
            f"{unlike * (plan.repeats != REPEATS)} {_lower_cells(experiments, 'best')}",
            best,
        ]
    )


def _grids(results: Results, figure: str = "mean") -> tuple[pd.DataFrame, pd.DataFrame]:
    """Ours and the published one, in the cells that have runs."""
    ours = results.grid(figure, ("crossover", "mutation"))
    return ours, published_grid(nearest_block(results.plan), figure).reindex_like(ours).where(ours.notna())


def _name(results: Results) -> str:
    return block_name(nearest_block(results.plan))


def _error_rows(results: Results, figure: str) -> list[list[str]]:
    ours, theirs = _grids(results, figure)
    both = zip(grid_cells(ours, "**%s**"), grid_cells(theirs, "%s"), strict=True)
    return [
        ["" if line else _name(results), own[0], *map("{} ({})".format, own[1:], published[1:])]
        for line, (own, published) in enumerate(both)
    ]


def _lower_cells(experiments: Sequence[Results], figure: str) -> str:
    grids = [_grids(results, figure) for results in experiments]
    cells = sum(int(ours.count().sum()) for ours, _ in grids)
    lower = sum(int((ours < theirs).sum(axis=None)) for ours, theirs in grids)
    return f"Our error is lower than the published one in {lower} of {cells} cells."


def _differences(experiments: Sequence[Results]) -> str:
    grids, sentences = [_grids(results) for results in experiments], [_lower_cells(experiments, "mean")]
    for place, aspect in enumerate(_ASPECTS):
        count = sum(_orders(ours)[place] != _orders(theirs)[place] for ours, theirs in grids)
        sentences.append(f"The {aspect} differs in {count} of {len(grids)} blocks.")
    return " ".join(sentences)


def _ranking_row(results: Results) -> list[str]:
    (ours, theirs), ranking = _grids(results), rank(results)
    both = zip(_orders(ours), _orders(theirs), strict=True)
    orders = [own if own == published else f"{own} ({published})" for own, published in both]
    correlation = pd.DataFrame({"ours": ours.stack(), "theirs": theirs.stack()}).corr("spearman").iloc[0, 1]
    worse = f"{ranking.table['is_worse'].sum()} of {len(ranking.table) - 1}"
    if ranking.unit_count < ranking.units_needed:
        worse = f"needs {ranking.units_needed} {ranking.unit}s"
    return [_name(results), *orders, "--" if pd.isna(correlation) else f"{correlation:.2f}", worse]


def _orders(grid: pd.DataFrame) -> list[str]:
    """One for each of `_ASPECTS`."""
    operators = (", ".join(grid.mean(axis=axis).dropna().sort_values(kind="stable").index).upper() for axis in (1, 0))
    errors = grid.stack()
    tied = int((errors == errors.min()).sum()) - 1
    best = cell_name(tuple(zip(OPERATOR_KINDS, errors.idxmin(), strict=True)))
    return [f"{best}, tied with {tied}" if tied else best, *operators]
