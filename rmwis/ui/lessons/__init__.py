"""The lessons, one module each. Their weights are drawn at random until they make the lesson's point."""

from rmwis.ui.lessons.topics import (
    adapting,
    average,
    cover,
    criteria,
    game,
    guarantee,
    intervals,
    operators,
    owa,
    pareto,
    partition,
    price,
    probabilities,
    selection,
)

WEEKS = (
    (average.LESSON, criteria.LESSON, cover.LESSON),
    (owa.LESSON, probabilities.LESSON, pareto.LESSON),
    (selection.LESSON, guarantee.LESSON),
    (intervals.LESSON, game.LESSON),
    (price.LESSON, adapting.LESSON),
    (partition.LESSON, operators.LESSON),
)
LESSONS = {lesson.key: lesson for week in WEEKS for lesson in week}
