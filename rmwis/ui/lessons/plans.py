"""The lessons' small graphs and their *plans*, the maximal sets: few enough to list and to work out by hand."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

import numpy as np

from rmwis import generators
from rmwis.analysis import ties
from rmwis.model import NO_LIMIT, Criterion, Graph, Instance, Limit, Question
from rmwis.model.arrays import Floats, Mask
from rmwis.solvers import enumeration
from rmwis.ui.lessons.lesson import Option
from rmwis.views.html import tables
from rmwis.views.marks import solution_marks
from rmwis.views.text import html_text, number_text, percent_text

WEATHER = {"Sun": 9, "Cloud": 9, "Rain": 9}


def street(size: int, name: str) -> Instance:
    positions = np.array([(100 * place, 70 * (place % 2)) for place in range(size)])
    path = Graph.from_pairs(size, [(place, place + 1) for place in range(size - 1)])
    return replace(ring(size, name), graph=path, positions=positions)


def ring(size: int, name: str) -> Instance:
    """A cycle, drawn on a wide oval.

    At equal angles, the vertices at its sides would leave no room for their weights.
    """
    angles = np.linspace(0, 2 * np.pi, size, endpoint=False)
    angles -= 0.2 * np.sin(2 * angles)
    positions = np.round(np.column_stack([260 * np.sin(angles), -100 * np.cos(angles)]))
    return replace(generators.cycle(size), vertices=tuple(ascii_uppercase[:size]), name=name, positions=positions)


def with_random_weights(shape: Instance, highest: Mapping[str, int], random: np.random.Generator) -> Instance:
    """This graph with random whole weights. `highest` gives each scenario's name and largest weight."""
    weights = np.array([random.integers(1, top, shape.graph.size, endpoint=True) for top in highest.values()])
    return replace(shape, scenarios=tuple(highest), weights=weights.astype(float))


def sole_best(figures: Floats, more_is_better: bool = True) -> int | None:
    """The place of the best figure, or None where several tie: a question needs one right answer."""
    best = np.flatnonzero(ties(figures, figures.max() if more_is_better else figures.min()))
    return int(best[0]) if len(best) == 1 else None


def braced(instance: Instance, members: Mask) -> str:
    return "{" + ", ".join(instance.labels_of(members)) + "}"


def weights_key(instance: Instance, what: str) -> str:
    return f"Under each vertex, its {what}: {' · '.join(instance.scenarios)}."


@dataclass(frozen=True)
class Column:
    heading: str
    figures: Floats
    starred: int | None = None
    is_share: bool = False

    def text(self, row: int) -> str:
        return percent_text(self.figures[row]) if self.is_share else figure_text(self.figures[row])


def figure_text(figure: float) -> str:
    """Thirds stay thirds: rounded, a difference of two averages would not add up."""
    whole, thirds = divmod(round(3 * figure), 3)
    if thirds and ties(3 * figure, 3 * whole + thirds):
        return f"{whole or ''}{'⅓⅔'[thirds - 1]}"
    return number_text(round(float(figure), 2))


class Plans:
    """Every maximal set in alphabetical order, or for "vc" its cover. A limit caps how far a set can grow."""

    def __init__(self, instance: Instance, problem: str = "is", limit: Limit = NO_LIMIT) -> None:
        sets = enumeration.maximal_sets(instance.graph, Question(instance, Criterion(problem), limit=limit).set_limit)
        assert sets is not None
        self.instance, self.problem = instance, problem
        self.chosen = Criterion(problem).chosen(sets[np.lexsort(~sets.T[::-1])])
        self.weights = self.chosen @ instance.weights.T
        self.best_weights = self.weights.max(axis=0) if problem == "is" else self.weights.min(axis=0)

    @property
    def names(self) -> list[str]:
        return [braced(self.instance, members) for members in self.chosen]

    def values(self, kind: str = "absolute", owa: tuple[float, ...] | None = None) -> Floats:
        return Criterion(self.problem, kind, owa).value(self.instance, self.weights, self.best_weights)

    def best(self, kind: str = "absolute", owa: tuple[float, ...] | None = None) -> int | None:
        return sole_best(self.values(kind, owa), Criterion(self.problem, kind).is_maximised)

    def options(self, remarks: Iterable[str]) -> list[Option]:
        return [
            Option(name, solution_marks(members, self.problem), remark)
            for name, members, remark in zip(self.names, self.chosen, remarks, strict=True)
        ]

    def table(self, columns: Sequence[Column] = (), footer: tuple[str, Floats] | None = None) -> str:
        """An HTML table of each plan's weight in each scenario, followed by the columns."""
        rows = [
            [
                tables.cell(name, "words"),
                *(tables.cell(number_text(weight), "scenario") for weight in self.weights[row]),
                *(tables.score_cell(each.text(row), row == each.starred, "criterion") for each in columns),
            ]
            for row, name in enumerate(self.names)
        ]
        if footer:
            cells = [
                tables.cell(footer[0], "words total"),
                *(tables.cell(number_text(w), "scenario total") for w in footer[1]),
            ]
            rows.append(cells + [tables.cell("", "criterion")] * len(columns))
        head = [f'<th class="words">{"Plan" if self.problem == "is" else "Cover"}</th>']
        head += [
            *tables.scenario_headings(self.instance),
            *(f'<th class="criterion">{html_text(c.heading)}</th>' for c in columns),
        ]
        return tables.framed(head, rows, "★ marks the best figure of its column." if columns else "")
