"""Which cells a grid has, and the colours, dashes and markers that tell any selection of them apart."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from rmwis.experiments.plans.entrants import BASELINES, FACTORS, Cell
from rmwis.experiments.plans.plan import Plan
from rmwis.experiments.results import Axes, Results
from rmwis.views import colours

ERROR_AXIS = {"title": "error", "ticksuffix": "%", "rangemode": "tozero", "hoverformat": ".2f"}
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_MARKERS = ("circle", "triangle-up", "triangle-down", "square", "diamond", "cross", "star")
_BASELINE_LOOKS = dict(zip(BASELINES, (("dot", "x-thin-open"), ("longdash", "asterisk-open")), strict=True))


class Look(NamedTuple):
    colour: str
    dash: str
    marker: str


def cells_of(results: Results, axes: Axes) -> list[Cell]:
    """Those that have runs, row by row, and then the baselines."""
    errors = results.grid("mean", axes).stack().dropna()
    grid = [tuple(zip(axes, pair, strict=True)) for pair in product(*map(results.plan.levels, axes)) if pair in errors]
    return [*grid, *((("baseline", name),) for name in results.baseline_errors().dropna().index)]


def colour_of(plan: Plan | None, factor: str, value: Any) -> str:
    """The colour of one value of a factor.

    A built-in operator has its colour on every page. Other values are coloured by their place in the plan.
    """
    if factor == "baseline":
        return colours.MUTED
    known = colours.CROSSOVERS | colours.MUTATIONS
    if plan is None or (factor in ("crossover", "mutation") and value in known):
        return known[value]
    order = FACTORS[factor].order if factor in ("crossover", "mutation") else ()
    return colours.level_colour([level for level in plan.levels(factor) if level not in order].index(value))


def looks_of(plan: Plan, cells: Sequence[Cell]) -> dict[Cell, Look]:
    """The axis on which the cells differ most gives the colour and the marker, and the other axis the dash."""
    grid = [cell for cell in cells if len(cell) == 2]
    values = [[*dict.fromkeys(cell[side] for cell in grid)] for side in (0, 1)]
    main = int(len(values[1]) > len(values[0]))
    dashed = 1 - main if len(values[1 - main]) > 1 else main
    looks: dict[Cell, Look] = {}
    for cell in cells:
        if cell in grid:
            dash, marker = (values[side].index(cell[side]) for side in (dashed, main))
            colour = colour_of(plan, *cell[main])
            looks[cell] = Look(colour, _DASHES[dash % len(_DASHES)], _MARKERS[marker % len(_MARKERS)])
        else:
            looks[cell] = Look(colours.MUTED, *_BASELINE_LOOKS[cell[0][1]])
    return looks
