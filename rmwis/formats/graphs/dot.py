"""Graphviz DOT, after the grammar at https://graphviz.org/doc/info/lang.html.

It is read as a stream of tokens rather than by pydot, whose parser cannot be stopped at a limit.
"""

import re
from collections.abc import Iterator
from itertools import product
from typing import NoReturn

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.formats.text.cells import plain_number
from rmwis.formats.text.tokens import MARK_CHARACTERS, line_at
from rmwis.formats.text.xml_stream import DEEPEST
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_GAP = r"(?:\s++|//.*+|\#.*+|/\*(?s:.*?)\*/)*+"
_STRING = r'"((?:[^"\\]++|\\(?s:.))*+)"'
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_WORD = rf"[{_LETTER}][{_LETTER}0-9]*+|-?(?:\.[0-9]++|[0-9]++\.?+[0-9]*+)(?![{_LETTER}.])"
_TOKEN = re.compile(rf"{_GAP}(?:{_STRING}|({_WORD})|(--|->|\w++|\S|\Z))")
_MARK = re.compile(rf"{_GAP}(strict\s+)?(di)?graph\b{_GAP}({_STRING}|[\w.]++)?{_GAP}\{{(?!\}}\s*\S)", re.IGNORECASE)
_ANGLE = re.compile("[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_MOST_INHERITED = 200_000
_ID, _END = "a name", "the end"
_LOOKS = re.compile("width|height|fontsize|penwidth|peripheries|sides|skew|distortion|orientation|margin|.*color")


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text, 0, MARK_CHARACTERS))


def read(text: str, limits: Limits) -> Draft:
    return _Reader(text, limits).read()


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """The kind of each, its text, and where it ends."""
    place, markups = 0, dict[str, str]()
    while token := _TOKEN.match(text, place):
        (string, word, sign), place = token.groups(), token.end()
        if string is not None:
            yield _ID, string.replace("\\\n", "").replace('\\"', '"'), place
        elif word:
            yield word.lower() if word.lower() in _KEYWORDS else _ID, word, place
        elif sign == "<":  # an HTML label, in which the angle brackets come in pairs
            start, depth = place, 1
            while depth and (angle := _ANGLE.search(text, place)):
                depth, place = depth + (1 if angle[0] == "<" else -1), angle.end()
            markup = text[start : place - 1]
            plain, is_value = re.sub("<[^<>]*>", "", markup), text[max(start - 9, 0) : start - 1].rstrip().endswith("=")
            # Two ids with the same text and other markup are two vertices.
            yield (
                sign if depth else _ID,
                plain if is_value or markups.setdefault(plain, markup) == markup else markup,
                place,
            )
        else:
            yield sign or _END, sign, place


class _Reader:
    def __init__(self, text: str, limits: Limits) -> None:
        self._text, self._limits, self._tokens = text, limits, _tokens(text)
        self._kind, self._word, self._place = next(self._tokens)
        self._network, self._numbers = Network(limits), dict[str, int]()
        self._subgraphs: dict[tuple[int, str], tuple[dict[str, None], object]] = {}
        """The vertices of each named subgraph, by its parent and its name. It holds the parent, whose id is the key."""
        self._has_invisible_edges, self._reused, self._edges, self._inherited = False, 0, 0, 0

    def read(self) -> Draft:
        self._take("strict")
        self._network.directed = self._take("digraph")
        if not self._network.directed:
            self._need("graph")
        if self._kind == _ID and len(name := self._name()) > 1:  # most are called G
            self._network.name = name
        self._block({}, {}, 0)
        if self._kind in ("strict", "graph", "digraph"):
            raise InputError("A second graph follows the first. Put each graph in a file of its own.")
        self._take(";")
        self._need(_END)
        if self._has_invisible_edges:
            self._network.notices.append("Some edges are invisible in the drawing. They were read as edges too.")
        return self._network.draft("Graphviz DOT")

    def _take(self, kind: str) -> bool:
        if found := self._kind == kind:
            self._kind, self._word, self._place = next(self._tokens)
        return found

    def _need(self, kind: str) -> None:
        if not self._take(kind):
            self._refuse(kind if kind in (_ID, _END) else quoted(kind))

    def _refuse(self, wanted: str) -> NoReturn:
        found = "the file ends" if self._kind == _END else f"it has {quoted(self._word)}"
        raise InputError(
            f"Line {line_at(self._text, self._place)}: DOT needs {wanted} here, but {found}. "
            "A name that is neither a word nor a number needs quotes."
        )

    def _name(self) -> str:
        parts = [self._word]
        self._need(_ID)
        while self._take("+"):
            parts.append(self._word)
            self._need(_ID)
        return "".join(parts)

    def _attributes(self) -> dict[str, str]:
        found = {}
        while self._take("["):
            while not self._take("]"):
                key = self._name()
                found[key] = self._name() if self._take("=") else "true"
                _ = self._take(",") or self._take(";")
        self._limits.check(scenarios=len(found) - 100)  # the others may be looks
        return found

    def _block(self, members: dict[str, None], defaults: dict[str, str], depth: int) -> None:
        """The statements between braces. `defaults` go to the vertices that first appear here."""
        if depth > DEEPEST:
            raise InputError(f"The subgraphs are nested too deeply. The limit is {DEEPEST} levels.")
        self._need("{")
        while not self._take("}"):
            if self._take("node"):
                defaults = defaults | self._attributes()
                self._count_defaults(defaults)
                self._limits.check(scenarios=len(defaults) - 100)
            elif self._take("edge"):
                self._describe_edges(self._attributes())
            elif self._take("graph"):
                self._attributes()
            elif not self._take(";"):
                self._statement(members, defaults, depth)

    def _statement(self, members: dict[str, None], defaults: dict[str, str], depth: int) -> None:
        is_group, is_edge = self._kind != _ID, False
        ends = self._ends(members, defaults, depth)
        members |= ends
        while self._take("--") or self._take("->"):
            others, is_edge = self._ends(members, defaults, depth), True
            self._count_edges(ends, others)
            for source, target in product(ends, others):
                self._network.add_edge(source, target)
            members |= (ends := others)
        attributes = self._attributes()
        if is_edge:
            self._describe_edges(attributes)
        for name in () if is_edge or is_group else ends:
            self._describe(name, attributes)

    def _ends(self, parent: dict[str, None], defaults: dict[str, str], depth: int) -> dict[str, None]:
        """The vertices of a subgraph or of a list. There are none in a setting such as rankdir=LR."""
        ends: dict[str, None] = {}
        if self._take("subgraph") and self._kind == _ID:
            ends = self._subgraphs.setdefault((id(parent), self._name()), (ends, parent))[0]
            self._reused += len(ends)  # a few characters may stand for any number of vertices
            self._limits.check_listed_edges(self._reused)
            if self._kind != "{":
                return dict(ends)
        if self._kind == "{":
            self._block(ends, defaults, depth + 1)
            return dict(ends)
        while not ends or self._take(","):
            name = self._name()
            if not ends and self._take("="):
                self._name()
                return {}
            while self._take(":"):  # a port
                self._name()
            if name not in self._numbers:
                self._numbers[name] = self._network.add_node(name)
                self._count_defaults(defaults)
                self._describe(name, defaults)
            ends[name] = None
        return ends

    def _count_edges(self, ends: dict[str, None], others: dict[str, None]) -> None:
        """Refuses too many edges before two groups are expanded into them."""
        self._edges += len(ends) * len(others)
        if len(ends) * len(others) > 1:
            shared = len(ends.keys() & others.keys())
            self._limits.check(edges=len(ends) * len(others) - shared * (shared + 1) // 2)
            self._limits.check_listed_edges(self._edges)

    def _count_defaults(self, defaults: dict[str, str]) -> None:
        """Refuses a short file that would give each of many vertices very many default attributes."""
        self._inherited += len(defaults)
        if self._inherited > _MOST_INHERITED + 10 * len(self._text):
            raise InputError(f"Too large: the vertices inherit over {_MOST_INHERITED:,} default attributes in all.")

    def _describe(self, name: str, attributes: dict[str, str]) -> None:
        node = self._numbers[name]
        for key, value in attributes.items():
            if key == "pos":
                x, _, y = value.rstrip("!").partition(",")
                self._network.set(node, "x", plain_number(x))
                self._network.set(node, "y", -plain_number(y))  # Graphviz's y grows upwards
            elif key == "label":
                self._network.set(node, key, re.sub(r"\\[nlr]", " ", value.replace("\\N", name)))
            elif not _LOOKS.fullmatch(key):
                self._network.set(node, key, value)

    def _describe_edges(self, attributes: dict[str, str]) -> None:
        self._network.has_edge_weights |= "weight" in attributes
        self._has_invisible_edges |= "invis" in attributes.get("style", "")
