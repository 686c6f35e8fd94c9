"""For a document: the solutions and the instance written out, where a page shows only how they begin."""

from rmwis.analysis import MOST_SCENARIOS_COMPARED, Answer, Comparison
from rmwis.model import Instance
from rmwis.views.html import tables
from rmwis.views.html.panels import MOST_LISTED_IN_A_DOCUMENT, paragraph
from rmwis.views.html.tables import cell
from rmwis.views.sentences import wording
from rmwis.views.text import listed, number_text

_MOST_WEIGHTS = 12_000
"""A browser shows this many cells at once."""
_MOST_NEIGHBOURS = 100
_MOST_SCENARIOS_BESIDE_NEIGHBOURS = 6


def solutions_table(instance: Instance, comparison: Comparison) -> str:
    """A table with each solution once, beside all that it is best for."""
    purposes: dict[tuple[str, ...], list[str]] = {}
    for name, chosen in zip(tables.row_names(instance, comparison), comparison.scores.chosen, strict=True):
        purposes.setdefault(instance.labels_of(chosen), []).append(name)
    rows = (
        [cell(", ".join(names), "words long"), cell(listed(labels, MOST_LISTED_IN_A_DOCUMENT), "words")]
        for labels, names in purposes.items()
    )
    return tables.framed(_headings("Best for", wording.NOUN_TITLES[comparison.scores.criteria[0].problem]), rows)


def vertex_tables(instance: Instance, answer: Answer) -> list[str]:
    """Tables of each vertex's neighbours and weights.

    Many scenarios get tables of their own, each as wide as a page.
    """
    labels = instance.vertices[:MOST_LISTED_IN_A_DOCUMENT]
    count = min(len(instance.scenarios), _MOST_WEIGHTS // max(len(labels), 1))
    beside = range(count if count <= _MOST_SCENARIOS_BESIDE_NEIGHBOURS else 0)

    def weights(vertex: int, scenarios: range) -> list[str]:
        return [cell(number_text(instance.weights[scenario, vertex])) for scenario in scenarios]

    def neighbours(vertex: int) -> str:
        others = [instance.vertices[other] for other in instance.graph.neighbours(vertex)]
        return cell(listed(others, _MOST_NEIGHBOURS), "words")

    head = _headings("Vertex", f"In the {wording.NOUNS[answer.criterion.problem]}")
    head += [*(tables.scenario_headings(instance, beside) if beside else ()), *_headings("Joined to")]
    rows = (
        [cell(label, "words"), cell("yes" if answer.chosen[at] else "", "words"), *weights(at, beside), neighbours(at)]
        for at, label in enumerate(labels)
    )
    parts = [tables.framed(head, rows)]
    for start in range(len(beside), count, MOST_SCENARIOS_COMPARED):
        block = range(count)[start : start + MOST_SCENARIOS_COMPARED]
        rows = ([cell(label, "words"), *weights(at, block)] for at, label in enumerate(labels))
        parts.append(tables.framed([*_headings("Vertex"), *tables.scenario_headings(instance, block)], rows))
    if len(labels) < instance.graph.size or count < len(instance.scenarios):
        parts.append(paragraph("The tables are cut short. The instance's own file has every weight."))
    return parts


def _headings(*texts: str) -> list[str]:
    return [f'<th class="words">{text}</th>' for text in texts]
