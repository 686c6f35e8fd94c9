"""A run of the evolutionary algorithm in plain words. Only the plain texts hold a user's labels."""

from typing import Any

import numpy as np

from rmwis.evolution import History
from rmwis.evolution.operators import Operator
from rmwis.evolution.settings import LARGEST_POPULATION
from rmwis.experiments.running.reference import set_from
from rmwis.model import Instance
from rmwis.views.course import MOST, Course, shares
from rmwis.views.sentences import wording
from rmwis.views.sentences.operator_step import operator_text
from rmwis.views.text import counted, listed, markdown_text, percent_text, value_text

_ALIKE = 0.1
"""The diversity below which members count as alike."""


def introduction(problem: str) -> str:
    solutions = "independent sets" if problem == "is" else "covers"
    return (
        f"An evolutionary algorithm keeps a population of {solutions} and breeds new ones: a crossover mixes two "
        "parents, and a mutation changes one. Children take the place of poor members, so the best member improves "
        "step by step."
    )


def step_name(course: Course) -> str:
    """What a new best member is called. In a run that steers by estimates it may be no improvement."""
    return "change" if course.steers_by_estimates else "improvement"


def diagnosis(instance: Instance, course: Course) -> tuple[str, str, dict[str, Any]]:
    """What the history of a run that fell short shows, in plain text; and one setting to try, with its label."""
    history, settings, problem = course.history, course.settings, course.criterion.problem
    varied = [place for place, moment in enumerate(history.moments) if moment.diversity >= _ALIKE]
    alike_from = history.moments[max(varied, default=-1) + 1 :][:1]
    best = course.criterion.chosen(set_from(course.reference.best, instance.graph.size))
    is_lost = shares(history.censuses[-1], problem) == 0  # a census counts only the first vertices of a large graph
    missing = instance.labels_of(best & np.pad(is_lost, (0, len(best) - len(is_lost))))
    if alike_from:
        when = f"From iteration {alike_from[0].iteration:,} on" if varied else "From the start"
        text = f"{when}, the members were alike: their diversity stayed under {_ALIKE:.0%}."
    else:
        text = f"The members still differ, with a diversity of {history.last.diversity:.0%}."
    known = f"the best known {wording.NOUNS[problem]}"
    if missing:
        which = "these vertices" if missing[1:] else "this vertex"
        text += f" None of them holds {which} of {known}: {listed(missing, 8)}."
    elif len(is_lost) == len(best):
        text += f" Each vertex of {known} is still in some member."
    larger = min(max(4 * settings.population_size, 30), LARGEST_POPULATION)
    if (alike_from or missing) and larger > settings.population_size:
        return text, f"Try a population of {larger:,}", {"population_size": larger}
    longer = max(5 * settings.iterations, 1_000)
    return text, f"Try {longer:,} iterations", {"iterations": longer}


def outcome(course: Course) -> str:
    """How the run ended, beside the optimum, as Markdown."""
    history, kind, target = course.history, course.criterion.kind, course.optimum_name
    first, last = (value_text(value, kind) for value in course.table["best"].iloc[[0, -1]])
    optimum, found_at = value_text(course.optimum, kind), _last_improvement(history)
    setbacks = int((np.diff(course.table["best"]) > 0).sum()) if course.criterion.needs_optima else 0
    if course.distance(-1) == 0 and len(course.turning_points) == 1:
        start = "Even a random start" if course.settings.start == "random" else "The starting population"
        text = f"**{start} already holds the {target}, {last},** so the curve of the best member is flat."
    elif course.distance(-1) == 0:
        text = f"**It reached the {target} {found_at}:** the best score went from {first} at the start to {last}."
    else:
        verb = "changed its best member" if course.steers_by_estimates or setbacks else "improved"
        progress = f"It went from {first} to {last}, and last {verb} {found_at}."
        progress = progress if history.best_found_at else f"It never improved on its start, {first}."
        position = f"ended {_shortfall(course, -1)} from" if course.distance(-1) > 0 else "beat"
        text = f"**It {position} the {target},** {optimum}. {progress}"
    if course.steers_by_estimates:
        text += " It steered by estimated scenario optima, so only its best member's regret is drawn."
        if setbacks:
            text += f" By the best known optima, {counted(setbacks, 'change')} of the best member made it worse."
    elif course.settings.starts_from_exact_optima and not course.reference.starts_proved:
        text += " The scenario optima were not proved in time, so it started from estimates of them."
    return text if history.finished else f"Stopped after {counted(history.last.iteration, 'iteration')}. {text}"


def best_caption(course: Course, moment: int) -> str:
    distance = course.distance(moment)
    value = value_text(course.table["best"].iloc[moment], course.criterion.kind)
    position = f"{_shortfall(course, moment)} from " if distance > 0 else "better than " if distance else ""
    noun = wording.NOUNS[course.criterion.problem]
    return f"{_when(course, moment)} the best {noun} scores {value}: {position}the {course.optimum_name}."


def population_caption(course: Course, moment: int) -> str:
    census = course.history.censuses[moment]
    shared = int((shares(census, course.criterion.problem) > MOST).sum())
    vertices = counted(shared, "vertex is", "vertices are") if shared else "no vertex is"
    # The members are kept as independent sets, and covers differ by another share.
    whose = "Their" if course.criterion.problem == "is" else "Their complements'"
    return (
        f"{_when(course, moment)}, {vertices} in over {MOST:.0%} of the {len(census.losses):,} members. "
        f"{whose} diversity is {course.history.moments[moment].diversity:.0%}."
    )


def why_the_mean_worsens(course: Course) -> str:
    """Why the members' mean can get worse, as Markdown."""
    diversity = course.history.moments
    return (
        f"**Why can the mean {'fall' if course.criterion.is_maximised else 'rise'}?** A child whose score is close to "
        "a member's competes with that member, and the better one stays. A child that is close to none always gets in, "
        "even if it is poor, in place of a tournament's loser. That never costs the population its best member. "
        f"This run's diversity went from {diversity[0].diversity:.0%} to {diversity[-1].diversity:.0%}."
    )


def operator_records(course: Course) -> list[str]:
    """What each operator does and achieved, as Markdown."""
    history, (crossover, mutation) = course.history, course.settings.operators
    return [
        f"{operator_text(operator)} It made {counted(record.uses, *nouns)}: {record.improvements:,} replaced a worse "
        f"member, and {record.new_bests:,} became the new best."
        for operator, record, nouns in (
            (crossover, history.crossover, ("child", "children")),
            (mutation, history.mutation, ("mutant",)),
        )
    ]


def improvement(course: Course, moment: int, operator: Operator) -> str:
    """The caption of the new best member at this moment, as Markdown."""
    history, score = course.history, value_text(course.table["best"].iloc[moment], course.criterion.kind)
    total, kept = history.crossover.new_bests + history.mutation.new_bests, history.improvements
    title = f"{step_name(course).capitalize()} {kept.index(moment) + 1:,} of {len(kept):,}"
    title += f" that were kept, from {total:,} in all" if total > len(kept) else ""
    return (
        f"**{title}.** In iteration {history.moments[moment].iteration:,} the {operator.kind} "
        f"{markdown_text(operator.label)} made a new best member, which scores {score}."
    )


def undrawn_solution(instance: Instance, course: Course, moment: int) -> str:
    """The best solution at this moment in plain text, for a graph that is too large to draw."""
    labels = instance.labels_of(course.chosen(moment))
    noun, size = wording.NOUNS[course.criterion.problem], counted(len(labels), "vertex", "vertices")
    return f"The graph is too large to draw. The best {noun} has {size}: {listed(labels, 60)}."


def _last_improvement(history: History) -> str:
    """When the best member last changed, with its place on the chart's axis if that moment was recorded."""
    moment = next((each for each in history.moments if each.iteration == history.best_found_at), None)
    return f"in iteration {history.best_found_at:,}" + (f" (evaluation {moment.evaluations:,})" if moment else "")


def _when(course: Course, moment: int) -> str:
    iteration = course.history.moments[moment].iteration
    return f"After {counted(iteration, 'iteration')}" if iteration else "At the start"


def _shortfall(course: Course, moment: int) -> str:
    distance, optimum = course.distance(moment), abs(course.optimum)
    if course.criterion.kind == "relative-regret":
        return percent_text(distance).replace("%", " points")
    return percent_text(distance / optimum) if optimum else value_text(distance, course.criterion.kind)
