"""The tables of the Criteria page as a LaTeX document. A table that is too wide for a page goes on in another."""

from collections.abc import Sequence
from typing import NamedTuple

from rmwis.analysis import Comparison, Scores, ties
from rmwis.model import Criterion, Instance
from rmwis.views.documents.latex import document, latex_text
from rmwis.views.html import tables
from rmwis.views.sentences import wording
from rmwis.views.text import listed, shortened, value_text

_MOST_COLUMNS = 6
_MOST_SCENARIOS = 60
_MOST_MEMBERS = 500
_LONGEST_MEMBERS_BESIDE_FIGURES = 60


class _Column(NamedTuple):
    layout: str
    heading: str
    cells: list[str]


def criteria_latex(
    instance: Instance, criterion: Criterion, comparison: Comparison, every: Scores | None, kind: str = "absolute"
) -> str:
    """`every` scores the maximal sets. `kind` says what the scenarios' columns hold, as on the page."""
    noun = wording.NOUNS[criterion.problem]
    figures = "weights" if kind == "absolute" else f"{wording.KIND_NAMES[kind].lower()}s"
    key = f"The scenarios' columns hold the {noun}'s {figures}. Bold is the best figure of a column, and each row's "
    key += "worst scenario is underlined."
    if len(instance.scenarios) > _MOST_SCENARIOS:
        key += f" All {len(instance.scenarios):,} scenarios count; the first {_MOST_SCENARIOS} are shown."
    if not comparison.proved:
        key += " These are the best solutions found, not all proved; regrets may be estimates."
    if criterion.owa:
        key += f" The OWA coefficients, worst first: {wording.coefficients_text(criterion, _MOST_SCENARIOS)}."
    if criterion.gamma is not None:
        key += f" The criteria have the budget Γ = {criterion.gamma:g}."
    names = _Column(_wrapping(2.4), "Best for", list(map(latex_text, tables.row_names(instance, comparison))))
    body = [rf"\section*{{{latex_text(shortened(instance.name, 200) or 'The criteria')}}}", latex_text(key), ""]
    body += [r"\subsection*{The criteria side by side}", *_tables(instance, comparison.scores, names, kind)]
    if every is not None:
        best = every.only(tables.best_first(every, criterion))
        numbers = _Column("r", "Rank", [str(rank) for rank in range(1, len(best.chosen) + 1)])
        what = "maximal set" if criterion.problem == "is" else "minimal cover"
        whole = len(best.chosen) == len(every.chosen)
        title = f"Every {what}" if whole else f"The best {len(best.chosen)} of {len(every.chosen):,} {what}s"
        body += [rf"\subsection*{{{title}}}", *_tables(instance, best, numbers, kind)]
    return document([r"\usepackage[a4paper, margin=1.8cm]{geometry}", r"\usepackage{array, booktabs, longtable}"], body)


def _tables(instance: Instance, scores: Scores, names: _Column, kind: str) -> list[str]:
    problem = scores.criteria[0].problem
    members = [listed(instance.labels_of(chosen), _MOST_MEMBERS) for chosen in scores.chosen]
    are_short = max(map(len, members)) <= _LONGEST_MEMBERS_BESIDE_FIGURES
    solutions = _Column(
        _wrapping(3.2 if are_short else 13.5), wording.NOUN_TITLES[problem], [*map(latex_text, members)]
    )
    by_scenario, by_criterion = _scenario_columns(instance, scores, kind), _criterion_columns(scores)
    if len(by_scenario) + len(by_criterion) <= _MOST_COLUMNS:
        parts = [by_scenario + by_criterion]
    else:
        starts = range(0, len(by_scenario), _MOST_COLUMNS)
        parts = [by_criterion, *(by_scenario[start : start + _MOST_COLUMNS] for start in starts)]
    parts = [[solutions, *parts[0]], *parts[1:]] if are_short else [*parts, [solutions]]
    return [line for part in parts for line in _table([names, *part])]


def _scenario_columns(instance: Instance, scores: Scores, kind: str) -> list[_Column]:
    shown = Criterion(scores.criteria[0].problem, kind)
    figures = shown.figures(scores.scenario_values, scores.best_values)
    is_worst = ties(figures, (figures.min(axis=1) if shown.is_maximised else figures.max(axis=1))[:, None])
    is_best = ties(scores.scenario_values, scores.best_values)
    return [
        _Column(
            "r",
            _stacked(shortened(name, 14)),
            [_cell(value_text(row[at], kind), is_best[n, at], is_worst[n, at]) for n, row in enumerate(figures)],
        )
        for at, name in enumerate(instance.scenarios[:_MOST_SCENARIOS])
    ]


def _criterion_columns(scores: Scores) -> list[_Column]:
    is_best = scores.is_best
    return [
        _Column(
            "r",
            _stacked(wording.value_name(criterion)),
            [_cell(tables.score_text(scores, row, at), is_best[row, at]) for row in range(len(is_best))],
        )
        for at, criterion in enumerate(scores.criteria)
    ]


def _cell(text: str, is_best: bool, is_worst: bool = False) -> str:
    text = rf"\textbf{{{latex_text(text)}}}" if is_best else latex_text(text)
    return rf"\underline{{{text}}}" if is_worst else text


def _stacked(heading: str) -> str:
    return r"\begin{tabular}[b]{@{}r@{}}" + r"\\".join(map(latex_text, heading.split())) + r"\end{tabular}"


def _wrapping(centimetres: float) -> str:
    return rf">{{\raggedright\arraybackslash}}p{{{centimetres}cm}}"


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
