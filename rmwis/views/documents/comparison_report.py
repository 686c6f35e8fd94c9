"""A comparison's figures as one HTML file that needs no network. Each figure's camera saves it as SVG."""

from collections.abc import Sequence

from rmwis.experiments import report
from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import rank
from rmwis.views.figures import comparison
from rmwis.views.figures.style import CONFIG
from rmwis.views.html.panels import paragraph

_HEIGHT = 420
_STYLE = "body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; }"


def figures_html(results: Results, chosen: Sequence[comparison.Combination], target: float) -> str:
    figures = {
        "Mean error": comparison.heat_map_figure(results.grid("mean"), _HEIGHT),
        "Error of the best run on each graph": comparison.heat_map_figure(results.grid("best"), _HEIGHT),
        "Convergence: median and quartiles": comparison.convergence_figure(results, chosen, _HEIGHT),
        "Final error": comparison.final_error_figure(results, _HEIGHT),
        "Runs that reached the target": comparison.target_figure(results, target, _HEIGHT),
        "Time a run": comparison.time_figure(results, _HEIGHT),
        "What each operator achieved": comparison.operators_figure(results, _HEIGHT),
    }
    notes = [report.setup_text(results), *report.findings(results), f"{results.yardstick} {rank(results).method}"]
    parts = ["<h1>Operator comparison</h1>", *map(paragraph, notes), paragraph("A figure's camera saves it as SVG.")]
    for number, (title, figure) in enumerate(figures.items()):
        figure.update_layout(template="plotly_white")
        parts += [f"<h2>{title}</h2>", figure.to_html(full_html=False, include_plotlyjs=not number, config=CONFIG)]
    head = f'<meta charset="utf-8"><title>Operator comparison</title><style>{_STYLE}</style>'
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{"".join(parts)}</body></html>\n'
