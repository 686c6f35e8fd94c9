"""A comparison's errors as a LaTeX table."""

from rmwis.experiments.plans.entrants import FACTORS
from rmwis.experiments.report import grid_rows
from rmwis.experiments.report.setup import grid_text, setup_text
from rmwis.experiments.results import Axes, Results
from rmwis.views.documents.latex import latex_text


def grid_latex(results: Results, figure: str = "mean", axes: Axes | None = None) -> str:
    """The grid of errors as a LaTeX table that needs no package, with the lowest in bold."""
    axes = axes or results.default_axes
    caption = f"{figure.title()} error. {grid_text(results, figure, axes)}{setup_text(results)} {results.yardstick}"
    rows = grid_rows(results, figure, axes, FACTORS[axes[0]].noun.capitalize(), r"\textbf{%s}", latex_text)
    header, *body = ("    " + " & ".join(row) + r" \\" for row in rows)
    lines = [r"\begin{table}", r"  \centering", rf"  \caption{{{latex_text(caption)}}}"]
    lines += [rf"  \begin{{tabular}}{{l{'r' * (len(rows[0]) - 1)}}}", r"    \hline", header, r"    \hline", *body]
    return "\n".join([*lines, r"    \hline", r"  \end{tabular}", r"\end{table}", ""])
