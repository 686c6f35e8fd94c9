"""A comparison's figures as one HTML file that needs no network. Each figure's camera saves it as SVG."""

from rmwis.experiments.report import verdict
from rmwis.experiments.report.setup import setup_text
from rmwis.experiments.results import Results
from rmwis.experiments.results.statistics import rank
from rmwis.views.figures.comparison import FIGURES, Selection
from rmwis.views.figures.comparison.captioned import captioned
from rmwis.views.figures.style import CONFIG
from rmwis.views.html.panels import paragraph

_STYLE = "body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; }"


def figures_html(results: Results, shown: Selection) -> str:
    notes = [setup_text(results), *map(str, verdict.findings(results)), *verdict.cautions(results)]
    notes += [f"{results.yardstick} {rank(results).method}", "A figure's camera saves it as SVG."]
    parts = ["<h1>Comparison</h1>", *map(paragraph, notes)]
    for number, name in enumerate(FIGURES):
        figure = captioned(results, name, shown)
        parts.append(figure.to_html(full_html=False, include_plotlyjs=not number, config=CONFIG))
    head = f'<meta charset="utf-8"><title>Comparison</title><style>{_STYLE}</style>'
    return f'<!doctype html>\n<html lang="en"><head>{head}</head><body>{"".join(parts)}</body></html>\n'
