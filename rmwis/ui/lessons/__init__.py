"""The lessons, one module each. Their weights are drawn at random until they make the lesson's point."""

from rmwis.ui.lessons.topics import average, cover, criteria, game, intervals, operators, owa, pareto, partition, price

LESSONS = {
    lesson.key: lesson
    for lesson in (
        average.LESSON,
        criteria.LESSON,
        owa.LESSON,
        cover.LESSON,
        pareto.LESSON,
        intervals.LESSON,
        game.LESSON,
        price.LESSON,
        partition.LESSON,
        operators.LESSON,
    )
}
