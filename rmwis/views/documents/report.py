"""The whole analysis as one HTML file that needs no network."""

from rmwis import analysis
from rmwis.model import Budget, Criterion, Front, InputError, Instance
from rmwis.model.layout import is_drawable
from rmwis.solvers.pareto import front_within
from rmwis.views.documents.svg import graph_svg
from rmwis.views.figures.front import cloud_of, most_opposed, parallel_figure, scatter_figure
from rmwis.views.figures.style import CONFIG
from rmwis.views.html import panels, tables
from rmwis.views.html.panels import paragraph
from rmwis.views.marks import answer_marks
from rmwis.views.sentences import wording
from rmwis.views.text import counted, html_text

_PAGE_STYLE = """
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #1c2733; }
.lead { display: flex; flex-wrap: wrap; gap: 2rem; align-items: center; }
.lead > svg { flex: 3 1 24rem; min-width: 0; height: auto; max-height: 32rem; }
.lead > .answer { flex: 2 1 20rem; }
footer { margin-top: 2rem; opacity: 0.7; }
@media print { .scores-frame, .bars { max-height: none; } }
"""
_CREDIT = (
    "Made with rmwis. The problems and criteria follow Ana Klobučar, Solving robust variants of the maximum weighted "
    "independent set problem, doctoral thesis, University of Zagreb, 2019."
)


def report_html(instance: Instance, answer: analysis.Answer, budget: Budget) -> str:
    criterion, title = answer.criterion, html_text(instance.name or "Robust independent set and vertex cover")
    sections: list[str] = []
    if not instance.has_intervals:
        answer, sections = _analysed(instance, answer, budget)
    drawing = graph_svg(instance, answer_marks(answer)) if is_drawable(instance.graph) else ""
    coefficients = f" Coefficients, worst first: {wording.coefficients_text(criterion, 50)}." if criterion.owa else ""
    parts = [
        f"<h1>{title}</h1>",
        paragraph(instance.description),
        paragraph(wording.size_text(instance) + "."),
        f"<h2>{wording.PROBLEM_NAMES[criterion.problem]}: {wording.criterion_name(criterion)}</h2>",
        paragraph(wording.goal(criterion) + coefficients),
        f'<div class="lead">{drawing}{panels.answer_panel(instance, answer)}</div>',
        *[paragraph("The sections below ignore the pins.")] * bool(answer.pins and sections),
        *sections,
    ]
    parts += ["<h2>Weights</h2>", tables.weights_table(instance)]
    if instance.graph.size > tables.MOST_ROWS or len(instance.scenarios) > analysis.MOST_SCENARIOS_COMPARED:
        parts.append(paragraph("The table is cut short. The instance's own file has every weight."))
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
        f'<meta name="viewport" content="width=device-width"><style>{panels.STYLE}{_PAGE_STYLE}</style></head>\n<body>'
        + "\n".join(parts)
        + f"<footer>{_CREDIT}</footer></body></html>\n"
    )


def _analysed(instance: Instance, answer: analysis.Answer, budget: Budget) -> tuple[analysis.Answer, list[str]]:
    """The further sections, and the answer again. Every search comes first, so that each part shows the best of all."""
    criterion = answer.criterion
    comparison = analysis.compare_criteria(instance, criterion, budget.share(0.4)).improved_by(instance, answer.finds)
    try:
        check, complement = analysis.check_complement(instance, criterion, budget.share(0.4)), ""
        comparison = comparison.improved_by(instance, check.finds)
    except InputError as error:
        check, complement = None, str(error)
    front = front_within(instance, criterion.problem, budget) if len(instance.scenarios) > 1 else None
    if front:
        comparison = comparison.improved_by_front(instance, front)
    finds = comparison.finds.joined(instance, answer.finds)
    if check:
        finds = finds.joined(instance, check.finds)
        complement = " ".join(wording.complement_verdict(check.improved_by(instance, finds), criterion.kind))
    return answer.improved_by(instance, finds), [
        "<h2>The criteria side by side</h2>",
        tables.comparison_table(instance, comparison),
        paragraph(tables.key_to(instance, comparison.proved)),
        "<h2>Is the complement of the best set a best cover?</h2>",
        paragraph(complement),
        *(_front(instance, criterion, front, comparison) if front else ()),
    ]


def _front(instance: Instance, criterion: Criterion, front: Front, comparison: analysis.Comparison) -> list[str]:
    cloud = cloud_of(instance, criterion.problem, front, comparison)
    shown = cloud.optima.get(criterion, 0)
    figures = [scatter_figure(instance, cloud, *most_opposed(cloud), shown, 440)]
    if len(instance.scenarios) > 2:
        figures.append(parallel_figure(instance, cloud, shown, 400))
    points = counted(len(front.points), "point")
    cut_short = f"The search was cut short at {points}. More may exist, and may beat some of these."
    return [
        "<h2>The Pareto front</h2>",
        paragraph(f"The front is complete: {points}." if front.complete else cut_short),
        *(
            figure.update_layout(template="plotly_white").to_html(CONFIG, full_html=False, include_plotlyjs=not place)
            for place, figure in enumerate(figures)
        ),
    ]
