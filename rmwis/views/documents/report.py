"""The whole analysis as one HTML file that needs no network."""

from rmwis import analysis
from rmwis.model import Budget, Criterion, Front, Instance, Question
from rmwis.model.instances.layout import is_drawable
from rmwis.solvers.pareto import front_within
from rmwis.views.documents.svg import graph_svg
from rmwis.views.figures.front import cloud_of, most_opposed, parallel_figure, scatter_figure
from rmwis.views.figures.style import CONFIG
from rmwis.views.html import listings, panels, tables
from rmwis.views.html.adversary import shown_marks
from rmwis.views.html.panels import paragraph
from rmwis.views.sentences import wording
from rmwis.views.text import counted, html_text

_PAGE_STYLE = """
body { max-width: 76rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.45 system-ui, sans-serif; color: #1c2733; }
.description { white-space: pre-wrap; }
.lead { display: flex; flex-wrap: wrap; gap: 1rem 2rem; align-items: center; }
.lead > .answer { flex: 1 1 24rem; min-width: 0; }
.drawing { flex: 1 1 40rem; min-width: 0; }
.drawing svg { display: block; max-width: 100%; max-height: 90vh; height: auto; margin: auto; }
.scores-frame { max-height: none; }
.scores-frame { margin-bottom: 1rem; }
.scores :not(.words) + .words { padding-left: 2.5rem; }
footer { margin-top: 2rem; opacity: 0.7; }
@media print {
  body { font-size: 11px; print-color-adjust: exact; }
  .scores { font-size: 9px; }
  .scores-frame { overflow: visible; }
  h2 { break-after: avoid; }
}
"""
_CREDIT = (
    "Made with rmwis. The problems and criteria follow Ana Klobučar, Solving robust variants of the maximum weighted "
    "independent set problem, doctoral thesis, University of Zagreb, 2019."
)


def report_html(instance: Instance, answer: analysis.Answer, budget: Budget) -> str:
    """The decision and its figures first, then the other criteria, the front, and the instance."""
    question, title = answer.question.but(instance=instance), html_text(wording.name_of(instance))
    answer, sections = _analysed(question, answer, budget)
    asked = f"{wording.PROBLEM_NAMES[question.problem]}, {wording.criterion_name(question.criterion)}."
    unpinned = "The criteria side by side and the Pareto front ignore the pins. The last table marks the answer above."
    parts = [
        f"<h1>{title}</h1>",
        f'<div class="lead">{panels.answer_panel(instance, answer)}{_drawing(instance, answer)}</div>',
        "<h2>The question</h2>",
        paragraph(instance.description, "description"),
        paragraph(f"{wording.size_text(instance)}. {wording.rule_text(instance)}"),
        paragraph(f"{asked} {wording.goal(question)} {wording.rules(question)}"),
        *([paragraph(unpinned)] if answer.pins else []),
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
    return f'<div class="drawing">{graph_svg(instance, shown_marks(instance, answer))}</div>'


def _analysed(question: Question, answer: analysis.Answer, budget: Budget) -> tuple[analysis.Answer, list[str]]:
    """The answer again, and the further sections. Every search comes first, so that each part shows the best of all."""
    instance, criterion = question.instance, question.criterion
    comparison = analysis.compare_criteria(question, budget.share(0.6)).improved_by(answer.known)
    has_front = len(instance.scenarios) > 1 and answer.solution.adversary is None
    front = front_within(question, budget) if has_front else None
    if front:
        comparison = comparison.improved_by_front(front)
    return answer.improved_by(comparison.known), [
        "<h2>The criteria side by side</h2>",
        tables.comparison_table(instance, comparison, members=False),
        paragraph(f"{tables.key_to(instance, comparison.proved)} {wording.budget_note(criterion)}".strip()),
        listings.solutions_table(instance, comparison),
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
