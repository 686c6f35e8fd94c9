"""The files of a homework: the links, the answer key, and a sheet to print for each student."""

from collections.abc import Sequence

from rmwis.formats import link
from rmwis.model import Instance
from rmwis.teaching.homework import Exercise
from rmwis.views.documents.qr import qr_image, qr_svg
from rmwis.views.documents.solution_files import csv_text, labels_cell
from rmwis.views.documents.svg import graph_svg
from rmwis.views.html import tables
from rmwis.views.html.attempt import task_panel
from rmwis.views.sentences import wording
from rmwis.views.text import html_text, number_text, percent_text

_STYLE = """
body { font: 14px/1.4 system-ui, sans-serif; color: #1c2733; max-width: 46rem; margin: auto; }
section { break-after: page; padding: 1rem; }
h1 { font-size: 20px; margin: 0; }
section > svg { display: block; max-width: 100%; max-height: 9cm; height: auto; margin: auto; }
.below { display: flex; flex-wrap: wrap; gap: 1rem; justify-content: space-between; align-items: start; }
table { border-collapse: collapse; }
th, td { padding: 0 0.6rem; text-align: right; border-bottom: 1px solid #ccc; }
.words { text-align: left; }
.task p { white-space: pre-wrap; margin: 0; }
.qr { width: 7cm; display: block; }
"""


def address_of(exercise: Exercise, home: str) -> str:
    """The link that opens this exercise in the app that is served at `home`."""
    return link.exercise_address(home, link.Content(exercise.question, student=exercise.student))


def links_csv(exercises: Sequence[Exercise], home: str) -> str:
    return csv_text(["student", "link"], ([each.student, address_of(each, home)] for each in exercises))


def key_csv(exercises: Sequence[Exercise]) -> str:
    """Each exercise's best solution, beside what planning for the average gives."""
    rows = (
        [
            each.student,
            *(cell for plan in (each.best, each.average) for cell in (labels_cell(plan.vertices), plan.value)),
        ]
        for each in exercises
    )
    return csv_text(["student", "best", "optimum", "plan_for_the_average", "its_value"], rows)


def sheets_html(exercises: Sequence[Exercise], home: str) -> str:
    """One page for each student, with the task, the drawing, the weights and the link."""
    sheets = "\n".join(_sheet(exercise, address_of(exercise, home)) for exercise in exercises)
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>Homework</title>'
        f"<style>{_STYLE}</style></head>\n<body>{sheets}</body></html>\n"
    )


def _sheet(exercise: Exercise, address: str) -> str:
    question, instance = exercise.question, exercise.question.instance
    code = qr_svg(address)
    words = "Scan this, or click it, to answer" if code else "Click here to answer. The link is too long for a QR code."
    return (
        f"<section><h1>{html_text(wording.name_of(instance))}</h1><p>Exercise for {html_text(exercise.student)}</p>"
        f"{task_panel(question)}<p>{html_text(wording.goal(question)) if instance.description else ''}</p>"
        f'{graph_svg(instance)}<div class="below">{_weights_table(instance)}'
        f'<a href="{html_text(address)}">{qr_image(code) if code else ""}{words}</a></div></section>'
    )


def _weights_table(instance: Instance) -> str:
    columns = dict(zip(instance.scenarios, instance.weights, strict=True))
    names, numbers = list(columns), list(columns.values())
    if instance.probabilities is not None:
        names = [f"{name} ({percent_text(chance)})" for name, chance in zip(names, instance.probabilities, strict=True)]
    if instance.costs is not None:
        names, numbers = [*names, "Cost"], [*numbers, instance.costs]
    rows = (
        [tables.cell(label, "words"), *(tables.cell(number_text(column[vertex])) for column in numbers)]
        for vertex, label in enumerate(instance.vertices)
    )
    return tables.framed(["<th></th>", *(f"<th>{html_text(name)}</th>" for name in names)], rows)
