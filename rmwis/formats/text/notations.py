"""Graphs as people write them on a board or print them from a program, turned into plain rows.

A notation applies only if the whole text is written in it.
"""

import re

from rmwis.model import InputError
from rmwis.model.errors import quoted

_ARROW = re.compile(r" (?:<?--?>?|[–—→↔]) ")
_GROUP = re.compile(r"[\[({]([^\[\](){}]*+)[\])}]")
_KEY = re.compile(r"^([^:,;{\t\n]++):(?= |$)", re.MULTILINE)
_LISTED = re.compile(r"^([^:]++): *+[\[{]([^\[\]{}():]*+)[\]}],? *+$")
_TUPLE = r'(\([^(),"]++(?:, [^(),"]++)++\))'
_TWO_TUPLES = re.compile(rf"{_TUPLE}[ ,]{_TUPLE}(?:[ ,](\{{.*\}}|[-\d.]+))?")
_LONGEST = 1_000_000
"""Characters. Nobody types more, and large files should not be searched for these."""


def neighbour_rows(text: str) -> str | None:
    """The adjacency lists in lines such as "a: b c", "a: b, c" or "a: ['b', 'c']", as plain rows."""
    lines = _data_lines(text)
    if lines and all(map(_LISTED.match, lines)):
        lines = [_LISTED.sub(lambda row: f"{row[1]}: " + _in_double_quotes(row[2]), line) for line in lines]
    keys = [key[1].strip() for line in lines if (key := _KEY.match(line))]
    if not lines or len(keys) < len(lines):
        return None
    separator = "," if any("," in line for line in lines) or any(" " in key for key in keys) else " "
    return f"sep={separator}" + "".join("\n" + _KEY.sub(rf"\1{separator}", line) for line in lines)


def plain_rows(text: str) -> str:
    """The edges in "a -> b", "a - b", or "[(1, 2), (2, 3)]", as plain rows. Any other text stays as it is."""
    lines = _data_lines(text)
    joined = [line for line in lines if " " in line.strip()]
    if joined and all(len(_ARROW.findall(line)) == 1 for line in joined) and not re.search("[,;\t]", "".join(lines)):
        return _ARROW.sub("\t", text)
    if lines and all(tuples := [_TWO_TUPLES.fullmatch(line) for line in lines]) and (lines[1:] or "{" in text):
        # NetworkX names the vertices of a grid by pairs.
        if not all(found and found[3] for found in tuples):
            raise InputError(
                f"{quoted(lines[0])} may be one edge between vertices that are named by pairs, or two edges. "
                "Put quotes round each label, or give each edge a line of its own."
            )
        return _TWO_TUPLES.sub(r'"\1" "\2" \3', text)
    body = "\n".join(lines)
    groups = _GROUP.findall(body)
    if (
        groups
        and ": " not in body
        and not _GROUP.sub("", body).strip("[](){}, \n")
        and all(len(re.split("[, ]", row)) > 1 for row in groups)
    ):
        return "\n".join(map(_in_double_quotes, groups))
    return text


def _in_double_quotes(row: str) -> str:
    return re.sub(r"(?<![^\s,])'([^'\"]*)'(?![^\s,])", r'"\1"', row)


def _data_lines(text: str) -> list[str]:
    lines = text.split("\n") if len(text) <= _LONGEST else []
    return [line for line in lines if line.strip() and not line.lstrip().startswith(("# ", "% "))]
