"""An answer as HTML, styled by panels.css. It redraws on every edit, far sooner than a Plotly figure would."""

from pathlib import Path

import numpy as np

from rmwis.analysis import Answer, ties
from rmwis.model import Criterion, Instance, Solution
from rmwis.model.arrays import Floats
from rmwis.solvers.feasibility import is_defined
from rmwis.views.colours import scenario_colour
from rmwis.views.html.adversary import adversary_panel, has_proved_rival
from rmwis.views.sentences import alternatives, wording
from rmwis.views.text import html_text, listed, number_text, percent_text, shortened, value_text

STYLE = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
MOST_LISTED_IN_A_DOCUMENT = 1_000
_MOST_LISTED = 20
_MOST_BARS = 30


def answer_panel(instance: Instance, answer: Answer) -> str:
    """The whole answer, for a document."""
    note = alternatives.pins_text(instance, answer.pins)
    return panel(
        answer_head(instance, answer, MOST_LISTED_IN_A_DOCUMENT),
        answer_details(instance, answer),
        paragraph(note, "aside"),
    )


def answer_head(instance: Instance, answer: Answer, most: int = _MOST_LISTED, opens_proof: bool = False) -> str:
    """The value and the vertices. With `opens_proof`, the tag "proved optimal" is a button: see shell.js."""
    criterion, solution = answer.criterion, answer.solution
    title = f"Best {wording.NOUNS[criterion.problem]}{' found' * (not solution.optimal)}"
    tone = ("good opens" if opens_proof else "good") if solution.optimal else ""
    value = headline(criterion, solution.value, wording.proof(solution), tone, solution.estimate, instance.unit)
    most = most // 3 if instance.full_names and opens_proof else most  # on screen, the figures must stay in sight
    names = display_names(instance, solution.vertices)
    return value + members_line(title + wording.terms(answer.question), names, most)


def display_names(instance: Instance, labels: tuple[str, ...]) -> tuple[str, ...]:
    """The labels, each with its full name where the instance has one."""
    full = dict(zip(instance.vertices, instance.full_names or (), strict=False))
    return tuple(f"{full[label]} ({label})" if full.get(label) not in (None, "", label) else label for label in labels)


def answer_details(instance: Instance, answer: Answer) -> str:
    question = answer.question.but(instance=instance)
    cautions = "".join(paragraph(note, "caution") for note in wording.cautions(question))
    meaning = paragraph(wording.meaning(question, answer.solution))
    return meaning + in_each_scenario(instance, answer, answer.solution) + cautions


def runner_up_panel(instance: Instance, answer: Answer, other: Solution, number: int) -> str:
    """A runner-up beside the answer. `number` is its place in the list, where the answer is 1."""
    criterion = answer.criterion
    title = f"{wording.NOUN_TITLES[criterion.problem]} {number}{wording.terms(answer.question)}"
    return panel(
        headline(criterion, other.value, alternatives.place(other), "good" if other.optimal else "", other.estimate),
        members_line(title, display_names(instance, other.vertices)),
        paragraph(alternatives.runner_up(instance, answer, other)),
        in_each_scenario(instance, answer, other),
    )


def in_each_scenario(instance: Instance, answer: Answer, solution: Solution) -> str:
    criterion, optima = answer.criterion, answer.optima
    if solution.adversary is not None:
        return adversary_panel(criterion, solution.adversary, has_proved_rival(criterion, solution))
    assert optima is not None
    optima = optima.improved_by(instance.weights, criterion.chosen(instance.mask_of(solution.vertices)))
    best = np.array(solution.scenario_optima or optima.best_values(criterion.problem))
    return scenario_bars(instance, criterion, np.array(solution.scenario_values), best, optima.proved)


def panel(*parts: str) -> str:
    return f'<div class="answer">{"".join(parts)}</div>'


def paragraph(text: str, style: str = "") -> str:
    return f'<p class="{style}">{html_text(text)}</p>'


def members_line(title: str, labels: tuple[str, ...], most: int = _MOST_LISTED) -> str:
    return f'<p class="members"><b>{html_text(title)}:</b> {html_text(listed(labels, most, 60))}</p>'


def headline(
    criterion: Criterion, value: float | None, tag: str, tone: str = "", is_floor: bool = False, unit: str = ""
) -> str:
    """The value in large type, with a tag whose `tone` is "good", "bad" or neither. A floor is shown as "≥"."""
    figure = "–" if value is None else ("≥ " if is_floor else "") + value_text(value, criterion.kind)
    name = wording.value_name(criterion) + (f", {unit}" if unit and criterion.kind != "relative-regret" else "")
    button = ' role="button" tabindex="0" title="See why"' if "opens" in tone else ""
    return (
        f'<div class="headline"><span class="value">{figure}</span>'
        f'<span>{html_text(name)}</span><span class="tag {tone}"{button}>{html_text(tag)}</span></div>'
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
    chances = [f" {percent_text(chance)}" if instance.has_unequal_probabilities else "" for chance in instance.chances]
    for number in worst_first[:_MOST_BARS].tolist() if len(own) > 5 else range(len(own)):
        name, weight = instance.scenarios[number], "worst" if is_worst[number] else ""
        regret = value_text(figures[number], criterion.kind) if criterion.needs_optima else ""
        flag = '<span class="flag">worst</span>' if weight else ""
        cells.append(
            f'<span class="{weight}" title="{html_text(name)}">{html_text(shortened(name, 12))}{chances[number]}</span>'
            f'<div class="track"><div class="fill" style="width: {own[number] / full:.1%}; '
            f'background: {scenario_colour(number)}"></div>'
            f'<div class="optimum" style="left: {best[number] / full:.1%}"></div>{flag}</div>'
            f'<span class="figure {weight}">{number_text(own[number])} / {number_text(best[number])}</span>'
            f'<span class="figure {weight}">{regret}</span>'
        )
    more = paragraph(f"The worst {_MOST_BARS} of {len(own):,} scenarios.", "aside") if len(own) > _MOST_BARS else ""
    return f'<div class="bars">{"".join(cells)}</div>{more}'


def counterpart_note(answer: Answer) -> str:
    other = answer.question.complementary.criterion
    noun = wording.NOUNS[other.problem]
    if answer.counterpart is None or answer.counterpart_value is None:
        is_undefined = not (answer.question.limit or answer.pins or is_defined(answer.question.complementary))
        return f"For the {noun}, relative regret is undefined here: it would divide by 0." if is_undefined else ""
    best = f"The best {noun}" if answer.counterpart_proved else f"The best {noun} found"
    score = f"value {value_text(answer.counterpart_value, other.kind)}"
    if (answer.counterpart != answer.chosen).all():
        return f"{best} is all the other vertices ({score})."
    return f"{best} ({score}) is not simply all the other vertices."
