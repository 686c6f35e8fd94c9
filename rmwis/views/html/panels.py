"""An answer as HTML, styled by panels.css. It redraws on every edit, far sooner than a Plotly figure would."""

from pathlib import Path

import numpy as np

from rmwis.analysis import Answer, other_problem, ties
from rmwis.model import Criterion, Instance
from rmwis.model.arrays import Floats
from rmwis.views.colours import scenario_colour
from rmwis.views.html.adversary import adversary_panel, has_proved_rival
from rmwis.views.sentences import wording
from rmwis.views.text import html_text, listed, number_text, shortened, value_text

STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
_MOST_BARS = 30


def answer_panel(instance: Instance, answer: Answer) -> str:
    criterion, solution = answer.criterion, answer.solution
    noun = wording.NOUNS[criterion.problem]
    parts = [
        headline(criterion, solution.value, wording.proof(solution), "good" if solution.optimal else ""),
        members_line(f"Best {noun}" if solution.optimal else f"Best {noun} found", solution.vertices),
        paragraph(wording.meaning(criterion, solution)),
    ]
    if answer.optima is not None:
        own, best = np.array(solution.scenario_values), answer.optima.best_values(criterion.problem)
        parts.append(scenario_bars(instance, criterion, own, best, answer.optima.proved))
    if solution.adversary is not None:
        parts.append(adversary_panel(criterion, solution.adversary, has_proved_rival(criterion, solution)))
    return panel(*parts, paragraph(_counterpart_note(answer), "aside"))


def panel(*parts: str) -> str:
    return f'<div class="answer">{"".join(parts)}</div>'


def paragraph(text: str, style: str = "") -> str:
    return f'<p class="{style}">{html_text(text)}</p>'


def members_line(title: str, labels: tuple[str, ...]) -> str:
    return f'<p class="members"><b>{html_text(title)}:</b> {html_text(listed(labels, 20))}</p>'


def headline(criterion: Criterion, value: float | None, tag: str, tone: str = "") -> str:
    """`tone` is "good", "bad" or neither."""
    figure = "–" if value is None else value_text(value, criterion.kind)
    return (
        f'<div class="headline"><span class="value">{figure}</span>'
        f'<span>{wording.value_name(criterion)}</span><span class="tag {tone}">{html_text(tag)}</span></div>'
    )


def scenario_bars(instance: Instance, criterion: Criterion, own: Floats, best: Floats, proved: bool = True) -> str:
    """A solution's weight in each scenario, with a tick at that scenario's optimum. Of many, the worst come first."""
    figures = criterion.figures(own, best)
    worst_first = np.argsort(figures if criterion.is_maximised else -figures, kind="stable")
    is_worst = ties(figures, figures[worst_first[0]]) & (len(own) > 1)
    full = max(own.max(), best.max()) or 1.0
    last_heading = "regret" if criterion.needs_optima else ""
    cells = [
        '<span class="heading">Scenario</span><span></span>'
        f'<span class="heading figure">weight / {"best possible" if proved else "best found"}</span>'
        f'<span class="heading figure">{last_heading}</span>'
    ]
    for number in worst_first[:_MOST_BARS].tolist() if len(own) > 5 else range(len(own)):
        name, weight = instance.scenarios[number], "worst" if is_worst[number] else ""
        regret = value_text(figures[number], criterion.kind) if criterion.needs_optima else ""
        flag = '<span class="flag">worst</span>' if weight else ""
        cells.append(
            f'<span class="{weight}" title="{html_text(name)}">{html_text(shortened(name, 12))}</span>'
            f'<div class="track"><div class="fill" style="width: {own[number] / full:.1%}; '
            f'background: {scenario_colour(number)}"></div>'
            f'<div class="optimum" style="left: {best[number] / full:.1%}"></div>{flag}</div>'
            f'<span class="figure {weight}">{number_text(own[number])} / {number_text(best[number])}</span>'
            f'<span class="figure {weight}">{regret}</span>'
        )
    more = paragraph(f"The worst {_MOST_BARS} of {len(own):,} scenarios.", "aside") if len(own) > _MOST_BARS else ""
    return f'<div class="bars">{"".join(cells)}</div>{more}'


def _counterpart_note(answer: Answer) -> str:
    other = other_problem(answer.criterion)
    noun = wording.NOUNS[other.problem]
    if answer.counterpart is None or answer.counterpart_value is None:
        return f"For the {noun}, relative regret is undefined here: it would divide by 0."
    best = f"The best {noun}" if answer.counterpart_proved else f"The best {noun} found"
    score = f"value {value_text(answer.counterpart_value, other.kind)}"
    if (answer.counterpart != answer.chosen).all():
        return f"{best} is all the other vertices ({score})."
    return f"{best} ({score}) is not simply all the other vertices."
