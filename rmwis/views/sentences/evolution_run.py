"""A run of the evolutionary algorithm in plain words. Only `undrawn_solution` holds a user's labels."""

from rmwis.model import Instance
from rmwis.views.figures.evolution import Course
from rmwis.views.sentences import wording
from rmwis.views.text import counted, listed, percent_text, value_text


def outcome(course: Course) -> str:
    """Markdown."""
    history, kind, target = course.history, course.criterion.kind, course.optimum_name
    first, last = (value_text(value, kind) for value in course.table["best"].iloc[[0, -1]])
    optimum, found_at = value_text(course.optimum, kind), f"in iteration {history.best_found_at:,}"
    if course.distance(-1) == 0 and len(course.turning_points) == 1:
        start = "Even a random start" if course.settings.start == "random" else "The starting population"
        text = f"**{start} already holds the {target}, {last},** so the curve of the best member is flat."
    elif course.distance(-1) == 0:
        text = f"**It reached the {target} {found_at}:** from {first} at the start to {last}."
    else:
        # A run that steers by estimates can take a step for progress that is none.
        verb = "improved" if course.distance(-1) < course.distance(0) else "changed its best member"
        progress = f"It went from {first} to {last}, and last {verb} {found_at}."
        progress = progress if history.best_found_at else f"It never improved on its start, {first}."
        standing = f"ended {_shortfall(course, -1)} from" if course.distance(-1) > 0 else "beat"
        text = f"**It {standing} the {target},** {optimum}. {progress}"
    if course.table["mean"].isna().all():
        text += " It steered by estimated scenario optima, so only its best member's regret is drawn."
    elif course.settings.start == "exact" and not course.reference.starts_proved:
        text += " The scenario optima were not proved in time, so it started from estimates of them."
    return text if history.finished else f"Stopped after {counted(history.last.iteration, 'iteration')}. {text}"


def moment_caption(course: Course, moment: int) -> str:
    iteration, distance = course.history.moments[moment].iteration, course.distance(moment)
    when = f"After {counted(iteration, 'iteration')}" if iteration else "At the start"
    value = value_text(course.table["best"].iloc[moment], course.criterion.kind)
    standing = f"{_shortfall(course, moment)} from " if distance > 0 else "better than " if distance else ""
    noun = wording.NOUNS[course.criterion.problem]
    return f"{when} the best {noun} scores {value}: {standing}the {course.optimum_name}."


def operator_records(course: Course) -> str:
    history, (crossover, mutation) = course.history, course.settings.operators
    records = (
        f"{operator.label} made {counted(record.uses, *nouns)}: {record.improvements:,} replaced a worse member, "
        f"and {record.new_bests:,} set a record."
        for operator, record, nouns in (
            (crossover, history.crossover, ("child", "children")),
            (mutation, history.mutation, ("mutant",)),
        )
    )
    return " ".join([*records, "Diversity is how much two members differ."])


def undrawn_solution(instance: Instance, course: Course, moment: int) -> str:
    """Plain text."""
    labels = instance.labels_of(course.chosen(moment))
    noun, size = wording.NOUNS[course.criterion.problem], counted(len(labels), "vertex", "vertices")
    return f"The graph is too large to draw. The best {noun} has {size}: {listed(labels, 60)}."


def _shortfall(course: Course, moment: int) -> str:
    distance, optimum = course.distance(moment), abs(course.optimum)
    if course.criterion.kind == "relative-regret":
        return percent_text(distance).replace("%", " points")
    return percent_text(distance / optimum) if optimum else value_text(distance, course.criterion.kind)
