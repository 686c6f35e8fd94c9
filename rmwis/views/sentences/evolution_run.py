"""A run of the evolutionary algorithm in plain words. Only `undrawn_solution` holds a user's labels."""

from rmwis.evolution import History
from rmwis.evolution.operators import Operator
from rmwis.model import Instance
from rmwis.views.course import MOST, Course, shares
from rmwis.views.sentences import wording
from rmwis.views.sentences.operator_step import operator_text
from rmwis.views.text import counted, listed, markdown_text, percent_text, value_text


def introduction(problem: str) -> str:
    solutions = "independent sets" if problem == "is" else "covers"
    return (
        f"An evolutionary algorithm keeps a population of {solutions} and breeds new ones: a crossover mixes two "
        "parents, and a mutation changes one. Children take the place of poor members, so the best member improves "
        "step by step."
    )


def outcome(course: Course) -> str:
    """Markdown."""
    history, kind, target = course.history, course.criterion.kind, course.optimum_name
    first, last = (value_text(value, kind) for value in course.table["best"].iloc[[0, -1]])
    optimum, found_at = value_text(course.optimum, kind), _last_improvement(history)
    if course.distance(-1) == 0 and len(course.turning_points) == 1:
        start = "Even a random start" if course.settings.start == "random" else "The starting population"
        text = f"**{start} already holds the {target}, {last},** so the curve of the best member is flat."
    elif course.distance(-1) == 0:
        text = f"**It reached the {target} {found_at}:** the best score went from {first} at the start to {last}."
    else:
        # A run that steers by estimates can take a step for progress that is none.
        verb = "improved" if course.distance(-1) < course.distance(0) else "changed its best member"
        progress = f"It went from {first} to {last}, and last {verb} {found_at}."
        progress = progress if history.best_found_at else f"It never improved on its start, {first}."
        standing = f"ended {_shortfall(course, -1)} from" if course.distance(-1) > 0 else "beat"
        text = f"**It {standing} the {target},** {optimum}. {progress}"
    if course.table["mean"].isna().all():
        text += " It steered by estimated scenario optima, so only its best member's regret is drawn."
    elif course.settings.starts_from_exact_optima and not course.reference.starts_proved:
        text += " The scenario optima were not proved in time, so it started from estimates of them."
    return text if history.finished else f"Stopped after {counted(history.last.iteration, 'iteration')}. {text}"


def best_caption(course: Course, moment: int) -> str:
    distance = course.distance(moment)
    value = value_text(course.table["best"].iloc[moment], course.criterion.kind)
    standing = f"{_shortfall(course, moment)} from " if distance > 0 else "better than " if distance else ""
    noun = wording.NOUNS[course.criterion.problem]
    return f"{_when(course, moment)} the best {noun} scores {value}: {standing}the {course.optimum_name}."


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
    """Markdown."""
    return (
        f"**Why can the mean {'fall' if course.criterion.is_maximised else 'rise'}?** A child whose score is close to "
        "a member's competes with that member, and the better one stays. A child that is close to none always gets in, "
        "even if it is poor, in place of a tournament's loser. This keeps the population varied, and never costs it "
        "its best member."
    )


def operator_records(course: Course) -> list[str]:
    """Markdown."""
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
    """Markdown."""
    history, score = course.history, value_text(course.table["best"].iloc[moment], course.criterion.kind)
    total, kept = history.crossover.new_bests + history.mutation.new_bests, history.improvements
    title = f"Improvement {kept.index(moment) + 1:,} of {len(kept):,}"
    title += f" that were kept, from {total:,} in all" if total > len(kept) else ""
    return (
        f"**{title}.** In iteration {history.moments[moment].iteration:,} the {operator.kind} "
        f"{markdown_text(operator.label)} made a new best member, which scores {score}."
    )


def undrawn_solution(instance: Instance, course: Course, moment: int) -> str:
    """Plain text."""
    labels = instance.labels_of(course.chosen(moment))
    noun, size = wording.NOUNS[course.criterion.problem], counted(len(labels), "vertex", "vertices")
    return f"The graph is too large to draw. The best {noun} has {size}: {listed(labels, 60)}."


def _last_improvement(history: History) -> str:
    """With its place on the chart's axis, where that moment was recorded."""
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
