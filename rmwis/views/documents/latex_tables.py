"""The tables of the Criteria page as a LaTeX document. A table that is too wide for a page goes on in another."""

from collections.abc import Sequence
from typing import NamedTuple

from rmwis.analysis import Comparison, Scores, ties, worst_scenarios
from rmwis.model import Criterion, Instance
from rmwis.views.documents.latex import document, latex_text
from rmwis.views.html import tables
from rmwis.views.sentences import wording
from rmwis.views.text import shortened, value_text

_MOST_SCENARIOS = 60
_LONGEST_LIST = 5_000
_LONGEST_LIST_BESIDE_FIGURES = 70
# In centimetres, on A4 paper in a small font.
_PAGE, _NAMES, _NARROWEST_LIST, _LETTER, _PADDING = 17.4, 3.3, 3.5, 0.17, 0.3


class _Column(NamedTuple):
    layout: str
    width: float
    heading: str
    cells: list[str]


def criteria_latex(
    instance: Instance, criterion: Criterion, comparison: Comparison, every: Scores | None, kind: str = "absolute"
) -> str:
    """The Criteria page's tables as a LaTeX document.

    `every` scores the maximal sets. `kind` says what the scenarios' columns hold, as on the page.
    """
    noun = wording.NOUNS[criterion.problem]
    figures = "weights" if kind == "absolute" else f"{wording.KIND_NAMES[kind].lower()}s"
    key = f"The scenarios' columns hold the {noun}'s {figures}. Bold is the best figure of a column, and each row's "
    key += "worst scenario is underlined."
    if len(instance.scenarios) > _MOST_SCENARIOS:
        key += f" All {len(instance.scenarios):,} scenarios count; the worst {_MOST_SCENARIOS} are shown."
    if not comparison.proved:
        key += " These are the best solutions found, not all proved; regrets may be estimates."
    if criterion.owa:
        key += f" The OWA coefficients, worst first: {wording.coefficients_text(criterion, _MOST_SCENARIOS)}."
    if criterion.gamma is not None:
        key += f" The criteria have the budget Γ = {criterion.gamma:g}."
    if limit := comparison.scores.question.limit:
        key += f" Each {noun} has {limit}."
    names = _words("Best for", tables.row_names(instance, comparison), _NAMES)
    body = [rf"\section*{{{latex_text(shortened(instance.name, 200) or 'The criteria')}}}", latex_text(key), ""]
    body += [r"\subsection*{The criteria side by side}", *_tables(instance, comparison.scores, names, kind)]
    if every is not None:
        best = every.only(tables.best_first(every, criterion))
        numbers = _figures("Rank", [(str(rank), False, False) for rank in range(1, len(best.chosen) + 1)])
        what = "maximal set" if criterion.problem == "is" else "minimal cover"
        whole = len(best.chosen) == len(every.chosen)
        title = f"Every {what}" if whole else f"The best {len(best.chosen)} of {len(every.chosen):,} {what}s"
        title += " within the limit" if every.question.limit else ""
        body += [rf"\subsection*{{{title}}}", *_tables(instance, best, numbers, kind)]
    return document([r"\usepackage[a4paper, margin=1.8cm]{geometry}", r"\usepackage{array, booktabs, longtable}"], body)


def _tables(instance: Instance, scores: Scores, names: _Column, kind: str) -> list[str]:
    by_scenario, by_criterion = _scenario_columns(instance, scores, kind), _criterion_columns(scores)
    parts = [[names, *by_scenario, *by_criterion]]
    if _room(parts[0]) < _NARROWEST_LIST:
        parts = [[names, *by_criterion], [names]]
        for column in by_scenario:
            if _room(parts[-1]) < column.width:
                parts.append([names])
            parts[-1].append(column)
    members = [shortened(", ".join(instance.labels_of(row)), _LONGEST_LIST) or "no vertex" for row in scores.chosen]
    longest, home = max(map(len, members)), parts[0]
    if longest > _LONGEST_LIST_BESIDE_FIGURES or _room(home) < _NARROWEST_LIST:
        parts.append(home := [names])
    width = min(_room(home), _LETTER * max(longest, 6) + _PADDING)
    home.insert(1, _words(wording.NOUN_TITLES[scores.criteria[0].problem], members, width))
    return [line for part in parts for line in _table(part)]


def _scenario_columns(instance: Instance, scores: Scores, kind: str) -> list[_Column]:
    shown = Criterion(scores.criteria[0].problem, kind)
    figures = shown.figures(scores.scenario_values, scores.best_values)
    is_worst = ties(figures, (figures.min(axis=1) if shown.is_maximised else figures.max(axis=1))[:, None])
    is_best = ties(scores.scenario_values, scores.best_values)
    return [
        _figures(
            shortened(instance.scenarios[at], 20),
            [(value_text(row[at], kind), is_best[n, at], is_worst[n, at]) for n, row in enumerate(figures)],
        )
        for at in worst_scenarios(scores, (shown,), _MOST_SCENARIOS)
    ]


def _criterion_columns(scores: Scores) -> list[_Column]:
    return [
        _figures(
            wording.value_name(criterion),
            [(tables.score_text(scores, row, at), is_best, False) for row, is_best in enumerate(scores.is_best[:, at])],
        )
        for at, criterion in enumerate(scores.criteria)
    ]


def _figures(heading: str, cells: Sequence[tuple[str, bool, bool]]) -> _Column:
    """A column of figures. Each cell is its text, whether it is bold, and whether it is underlined."""

    def marked(text: str, is_best: bool, is_worst: bool) -> str:
        text = rf"\textbf{{{latex_text(text)}}}" if is_best else latex_text(text)
        return rf"\underline{{{text}}}" if is_worst else text

    letters = max(map(len, [*heading.split(), *(cell[0] for cell in cells)]))
    stacked = r"\begin{tabular}[b]{@{}r@{}}" + r"\\".join(map(latex_text, heading.split())) + r"\end{tabular}"
    return _Column("r", _LETTER * letters + _PADDING, stacked, [marked(*cell) for cell in cells])


def _words(heading: str, cells: Sequence[str], width: float) -> _Column:
    layout = rf">{{\raggedright\arraybackslash}}p{{{width - _PADDING:.1f}cm}}"
    return _Column(layout, width, heading, list(map(latex_text, cells)))


def _room(columns: Sequence[_Column]) -> float:
    return _PAGE - sum(column.width for column in columns)


def _table(columns: Sequence[_Column]) -> list[str]:
    rows = zip(*(column.cells for column in columns), strict=True)
    return [
        rf"{{\small\setlength\tabcolsep{{4pt}}\begin{{longtable}}{{{' '.join(column.layout for column in columns)}}}",
        r"\toprule",
        " & ".join(column.heading for column in columns) + r" \\ \midrule \endhead",
        r"\bottomrule \endfoot",
        *(" & ".join(row) + r" \\" for row in rows),
        r"\end{longtable}}",
        "",
    ]
