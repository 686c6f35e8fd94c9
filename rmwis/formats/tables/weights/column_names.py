"""What the name of a column of vertices says of it: an id, a coordinate, or an end of an interval."""

import re
from collections.abc import Sequence

from rmwis.formats.text.cells import keyword

_LOWER = re.compile("(weight)?(lower|low|lo|lb|min|minimum)(bound|weight|end)?")
_UPPER = re.compile("(weight)?(upper|high|hi|ub|max|maximum)(bound|weight|end)?")
_LATITUDE = re.compile("(geo|stop)?lat(itude)?(deg)?")
_NORTHING = re.compile("(utm)?northing(m)?")
_AXES = (
    (
        re.compile("x|(pos|position|coord)x|x(pos|coord|loc|coordinate|km|m)"),
        re.compile("y|(pos|position|coord)y|y(pos|coord|loc|coordinate|km|m)"),
    ),
    (re.compile("(geo|stop)?(lon|lng|long|longitude)(deg)?"), _LATITUDE),
    (re.compile("(utm)?easting(m)?"), _NORTHING),
)
_ID = re.compile(
    r".*(?:[\W_](?i:id|code|fips|geoid|zip)|[a-z]I[Dd])|"
    r"(?i:(?:zip|post|postal)[ _]?code|zip|fips|geoid|modularity_class)"
)
COST_HEADING = "vertex_cost"
"""Marks the costs in the solution files that rmwis writes. A column that is just named "cost" may be a scenario."""
SOLUTION_HEADINGS = ("in_set", "in_cover", "pinned")
_COST = re.compile("(fixed|opening|build(ing)?|setup)?(costs?|price|rent)(eur|usd|gbp)?")
_PROBABILITY = re.compile("probabilit(y|ies)(percent|pct)?|prob|likelihood|chance")


def is_cost_name(name: str) -> bool:
    return _COST.fullmatch(keyword(name)) is not None


def is_probability_name(name: str) -> bool:
    return _PROBABILITY.fullmatch(keyword(name)) is not None


def is_id_name(name: str) -> bool:
    return _ID.fullmatch(name[:100]) is not None


def is_latitude(name: str) -> bool:
    return _LATITUDE.fullmatch(keyword(name)) is not None


def grows_northwards(name: str) -> bool:
    return is_latitude(name) or _NORTHING.fullmatch(keyword(name)) is not None


def position_columns(names: dict[int, str]) -> list[int]:
    """The columns that place the vertices: x and y, longitude and latitude, or easting and northing."""
    for axes in _AXES:
        found = [[column for column, name in names.items() if axis.fullmatch(keyword(name))] for axis in axes]
        if all(found):
            return [columns[-1] for columns in found]
    return []


def interval_order(names: Sequence[str]) -> list[int] | None:
    """The places of the lower and of the upper end, if that is what these two names mean."""
    for lower, upper in ((0, 1), (1, 0)) if len(names) == 2 else ():
        if _LOWER.fullmatch(keyword(names[lower])) and _UPPER.fullmatch(keyword(names[upper])):
            return [lower, upper]
    return None
