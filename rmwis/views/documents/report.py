"""The whole analysis as one HTML file that needs no network."""

from rmwis import analysis
from rmwis.model import Budget, Criterion, Front, InputError, Instance
from rmwis.model.instances.layout import is_drawable
from rmwis.solvers.pareto import front_within
from rmwis.views.documents.svg import graph_svg
from rmwis.views.figures.front import cloud_of, most_opposed, parallel_figure, scatter_figure
from rmwis.views.figures.style import CONFIG
from rmwis.views.html import listings, panels, tables
from rmwis.views.html.panels import paragraph
from rmwis.views.marks import answer_marks
from rmwis.views.sentences import wording
from rmwis.views.text import counted, html_text

_PAGE_STYLE = """
body { max-width: 76rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #1c2733; }
.description { white-space: pre-wrap; }
.lead { display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: center; }
.lead > .answer { flex: 1 1 24rem; min-width: 0; }
.drawing { flex: none; max-width: 100%; overflow-x: auto; }
.drawing svg { display: block; max-width: 100%; height: auto; }
.scores-frame, .bars, .answer .members { max-height: none; }
.scores-frame { margin-bottom: 1rem; }
.scores :not(.words) + .words { padding-left: 2.5rem; }
footer { margin-top: 2rem; opacity: 0.7; }
@media print {
  body { font-size: 11px; print-color-adjust: exact; }
  .scores { font-size: 9px; }
  .scores-frame { overflow: visible; }
  .drawing svg { min-width: 0 !important; max-height: 95vh; }
  h2 { break-after: avoid; }
}
"""
_SMALLEST_SCALE = 0.7
"""The drawing shrinks to the page's width while its text stays legible, and scrolls beyond that."""
_CREDIT = (
    "Made with rmwis. The problems and criteria follow Ana Klobučar, Solving robust variants of the maximum weighted "
    "independent set problem, doctoral thesis, University of Zagreb, 2019."
)


def report_html(instance: Instance, answer: analysis.Answer, budget: Budget) -> str:
    criterion, title = answer.criterion, html_text(instance.name or "Robust independent set and vertex cover")
    answer, sections = _analysed(instance, answer, budget)
    coefficients = f" Coefficients, worst first: {wording.coefficients_text(criterion, 50)}." if criterion.owa else ""
    parts = [
        f"<h1>{title}</h1>",
        paragraph(instance.description, "description"),
        paragraph(wording.size_text(instance) + "."),
        f"<h2>{wording.PROBLEM_NAMES[criterion.problem]}: {wording.criterion_name(criterion)}</h2>",
        paragraph(wording.goal(criterion) + coefficients),
        f'<div class="lead">{panels.answer_panel(instance, answer)}{_drawing(instance, answer)}</div>',
        *[paragraph("The sections below ignore the pins.")] * bool(answer.pins),
        *sections,
        "<h2>The vertices and their weights</h2>",
        *listings.vertex_tables(instance, answer),
    ]
    return (
        f'<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>{title}</title>'
        f'<meta name="viewport" content="width=device-width"><style>{panels.STYLE}{_PAGE_STYLE}</style></head>\n<body>'
        + "\n".join(parts)
        + f"<footer>{_CREDIT}</footer></body></html>\n"
    )


def _drawing(instance: Instance, answer: analysis.Answer) -> str:
    if not is_drawable(instance.graph):
        return ""
    return f'<div class="drawing">{graph_svg(instance, answer_marks(answer), _SMALLEST_SCALE)}</div>'


def _analysed(instance: Instance, answer: analysis.Answer, budget: Budget) -> tuple[analysis.Answer, list[str]]:
    """The further sections, and the answer again. Every search comes first, so that each part shows the best of all."""
    criterion = answer.criterion
    comparison = analysis.compare_criteria(instance, criterion, budget.share(0.4)).improved_by(instance, answer.finds)
    try:
        check, complement = analysis.check_complement(instance, criterion, budget.share(0.4)), ""
        comparison = comparison.improved_by(instance, check.finds)
    except InputError as error:
        check, complement = None, str(error)
    has_front = len(instance.scenarios) > 1 and not instance.has_intervals
    front = front_within(instance, criterion.problem, budget) if has_front else None
    if front:
        comparison = comparison.improved_by_front(instance, front)
    finds = comparison.finds.joined(instance, answer.finds)
    if check:
        finds = finds.joined(instance, check.finds)
        complement = " ".join(wording.complement_verdict(check.improved_by(instance, finds), criterion.kind))
    return answer.improved_by(instance, finds), [
        "<h2>The criteria side by side</h2>",
        tables.comparison_table(instance, comparison, members=False),
        paragraph(f"{tables.key_to(instance, comparison.proved)} {wording.budget_note(criterion)}".strip()),
        listings.solutions_table(instance, comparison),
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
