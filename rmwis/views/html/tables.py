"""Solutions and their scores as HTML tables, styled by panels.css."""

from collections.abc import Iterable, Sequence

import numpy as np

from rmwis.analysis import MOST_SCENARIOS_COMPARED, Comparison, Scores, ties, worst_scenarios
from rmwis.analysis.sensitivity import Stretch
from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Mask
from rmwis.views.colours import scenario_colour
from rmwis.views.sentences import wording
from rmwis.views.text import html_text, listed, number_text, shortened, value_text

MOST_ROWS = 500


def row_names(instance: Instance, comparison: Comparison) -> list[str]:
    """What each row's solution is best for."""
    words = wording.words_for(instance)
    return [
        *map(wording.criterion_name, comparison.scores.criteria),
        words.typical.capitalize(),
        *(words.plan.format(shortened(instance.scenarios[number])) for number in comparison.scenarios),
    ]


def comparison_table(instance: Instance, comparison: Comparison, kind: str = "absolute", members: bool = True) -> str:
    """The criteria side by side. `kind` says what the scenarios' columns hold: weights, regrets or relative ones."""
    scores, names = comparison.scores, row_names(instance, comparison)
    words = [[name, *[_members(instance, row)] * members] for name, row in zip(names, scores.chosen, strict=True)]
    headings = ["Best for", *[wording.NOUN_TITLES[scores.criteria[0].problem]] * members]
    return _table(instance, scores, headings, dict(enumerate(words)), kind, comparison.scenarios)


def best_first(scores: Scores, criterion: Criterion) -> list[int]:
    """The rows to show, ranked under `criterion`, or under the absolute one where that is undefined."""
    column = scores.criteria.index(criterion) if criterion in scores.criteria else 0
    values = scores.values[:, column] * (-1 if scores.criteria[column].is_maximised else 1)
    return np.argsort(values, kind="stable")[:MOST_ROWS].tolist()


def maximal_sets_table(instance: Instance, scores: Scores, criterion: Criterion, kind: str = "absolute") -> str:
    sets, rows = criterion.chosen(scores.chosen), best_first(scores, criterion)
    words = {row: [_members(instance, sets[row], 64), _members(instance, ~sets[row], 64)] for row in rows}
    return _table(instance, scores, ["Set" if scores.question.limit else "Maximal set", "Its cover"], words, kind)


def front_table(instance: Instance, scores: Scores) -> str:
    words = {row: [str(row + 1), _members(instance, chosen)] for row, chosen in enumerate(scores.chosen)}
    return _table(instance, scores, ["Point", wording.NOUN_TITLES[scores.criteria[0].problem]], words, "absolute")


def stretches_table(instance: Instance, stretches: list[Stretch], heading: str) -> str:
    rows = (
        [
            cell(f"{number_text(stretch.start)} to {number_text(stretch.end)}", "words"),
            cell(_members(instance, stretch.chosen, 30) + " (now)" * stretch.is_present, "words"),
        ]
        for stretch in stretches
    )
    return framed(['<th class="words">Weight</th>', f'<th class="words">{heading}</th>'], rows)


def _table(
    instance: Instance,
    scores: Scores,
    headings: Sequence[str],
    words: dict[int, list[str]],
    kind: str,
    scenarios: Sequence[int] = (),
) -> str:
    """A table of scores.

    `words` gives the rows to show, each with its leading cells. `scenarios` are by default the worst for those.
    """
    shown = Criterion(scores.criteria[0].problem, kind)
    scenarios = scenarios or worst_scenarios(scores.only(list(words)), (shown,))
    figures, is_best = shown.figures(scores.scenario_values, scores.best_values), scores.is_best
    is_worst = ties(figures, (np.min if shown.is_maximised else np.max)(figures, axis=1, keepdims=True))
    is_optimum = ties(scores.scenario_values, scores.best_values)

    def in_order(leading: Iterable[str], by_scenario: list[str], by_criterion: list[str]) -> list[str]:
        """A row's cells in their order. The criteria come first where many scenarios would push them out of sight."""
        return [*leading, *(by_scenario + by_criterion if len(by_scenario) <= 5 else by_criterion + by_scenario)]

    def cells(row: int) -> list[str]:
        return in_order(
            (cell(text, "words long" if len(text) > 24 else "words") for text in words[row]),
            [
                score_cell(
                    value_text(figures[row, number], kind),
                    is_optimum[row, number],
                    "scenario worst" if is_worst[row, number] else "scenario",
                )
                for number in scenarios
            ],
            [
                score_cell(score_text(scores, row, column), is_best[row, column], "criterion")
                for column in range(len(scores.criteria))
            ],
        )

    leading = (f'<th class="words">{heading}</th>' for heading in headings)
    names = [
        f'<th class="criterion">{name[0].upper()}{name[1:]}</th>' for name in map(wording.value_name, scores.criteria)
    ]
    return framed(in_order(leading, scenario_headings(instance, scenarios), names), map(cells, words))


def score_text(scores: Scores, row: int, column: int) -> str:
    text = value_text(scores.values[row, column], scores.criteria[column].kind)
    return f"at least {text}" if scores.is_floor[column] else text


def scenario_headings(instance: Instance, numbers: Sequence[int] = ()) -> list[str]:
    """The column headings of these scenarios, by default of the first few."""
    return [
        f'<th><span class="swatch" style="background: {scenario_colour(number)}"></span>'
        f"{html_text(shortened(instance.scenarios[number], 14))}</th>"
        for number in numbers or range(min(len(instance.scenarios), MOST_SCENARIOS_COMPARED))
    ]


def _members(instance: Instance, chosen: Mask, most: int = 10) -> str:
    return listed(instance.labels_of(chosen), most)


def score_cell(text: str, is_best: bool, style: str = "") -> str:
    return cell(f"★ {text}", f"best {style}") if is_best else cell(text, style)


def cell(text: str, style: str = "") -> str:
    return f'<td class="{style}">{html_text(text)}</td>'


def framed(head: Iterable[str], rows: Iterable[Iterable[str]], key: str = "") -> str:
    """An HTML table in a frame that scrolls. `key` explains its marks, under it."""
    body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in rows)
    table = f'<table class="scores"><thead><tr>{"".join(head)}</tr></thead><tbody>{body}</tbody></table>'
    below = f'<p class="scores-key">{html_text(key)}</p>' if key else ""
    return f'<div class="scores-frame" tabindex="0">{table}</div>{below}'


def key_to(instance: Instance, proved: bool) -> str:
    """How to read a table of scores."""
    worst = wording.words_for(instance).worst_column
    key = f"★ marks the best {'possible' if proved else 'known'} figure of a column, and a row's {worst} is underlined."
    if len(instance.scenarios) > MOST_SCENARIOS_COMPARED:
        key += f" All {len(instance.scenarios):,} scenarios count; "
        key += f"the {MOST_SCENARIOS_COMPARED} that are worst for the leading rows are shown."
    return key if proved else f"{key} These are the best solutions found, not all proved; regrets may be estimates."
