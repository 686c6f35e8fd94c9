"""GML: nested lists of keys and values, as in graph [ node [ id 1 ] edge [ source 1 target 2 ] ]."""

import html
import re

from rmwis.formats.attributed import Network
from rmwis.formats.draft import Draft
from rmwis.formats.text.tokens import MARK_CHARACTERS, line_at
from rmwis.formats.text.xml_stream import DEEPEST
from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits

_GAP = r"(?:\s++|#.*+)*+"
_STEP = re.compile(rf'{_GAP}(?:(\])|([^\W\d]\w*+){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\S++)|\Z)')
_ENTITY = re.compile(r"&#?\w{1,10};")
_MARK = re.compile(r'(\s++|#.*+|(?!graph\b)\w++[ \t]++("[^"]*+"|[\d.]++))*+graph\s*\[', re.IGNORECASE)


def is_marked(text: str) -> bool:
    return bool(_MARK.match(text, 0, MARK_CHARACTERS))


def read(text: str, limits: Limits) -> Draft:
    reader = _Reader(limits)
    for step in _STEP.finditer(text):
        closing, key, opening, string, word, stray = step.groups()
        try:
            if opening:
                reader.open(key.lower())
            elif closing:
                reader.close()
            elif key:
                reader.put(key, word or _ENTITY.sub(lambda entity: html.unescape(entity[0]), string))
            elif stray:
                raise InputError(f"{quoted(stray)} is not a key with a value. Check the quotes and brackets before it.")
        except InputError as error:
            raise InputError(f"Line {line_at(text, step.end())}: {error}") from None
    if reader.path:
        raise InputError(f"The list {quoted(reader.path[-1])} is never closed with ']'. The file may be cut short.")
    if not reader.has_graph:
        raise InputError("This GML file holds no 'graph [ … ]'.")
    return reader.network.draft("GML", named=True)


class _Reader:
    def __init__(self, limits: Limits) -> None:
        self.network = Network(limits)
        self.path: list[str] = []
        self.has_graph = False
        self._fields: dict[str, str] = {}

    def open(self, key: str) -> None:
        if len(self.path) >= DEEPEST:
            raise InputError(f"The lists are nested too deeply. The limit is {DEEPEST} levels.")
        if key in ("node", "edge") and self.path[:2] in ([], ["graph", "node"], ["graph", "edge"]):
            raise InputError(f"This {key} does not lie directly in 'graph [ … ]'. Check the brackets before it.")
        self.path.append(key)
        if self.path == ["graph"]:
            if self.has_graph:
                raise InputError("A second graph starts here. Put each graph in a file of its own.")
            self.has_graph = True

    def put(self, key: str, value: str) -> None:
        if self.path == ["graph"]:
            if key.lower() in ("node", "edge"):
                raise InputError(f"A {key} is a list, as in '{key} [ … ]'.")
            self.network.directed |= key == "directed" and value == "1"
            if key in ("name", "label") and value:
                self.network.name = value
        elif len(self.path) == 2 or (self.path[1:] == ["node", "graphics"] and key in ("x", "y")):
            if key in self._fields and len(self.path) == 2:
                value = f"{self._fields[key][:40]} and {value}"  # a list: neither one id nor one weight
            self._fields[key] = value

    def close(self) -> None:
        if not self.path:
            raise InputError("This ']' closes nothing.")
        if self.path == ["graph", "edge"]:
            self.network.add_edge(self._fields.get("source"), self._fields.get("target"))
            self.network.has_edge_weights |= "weight" in self._fields or "value" in self._fields
        elif self.path == ["graph", "node"]:
            node = self.network.add_node(self._fields.get("id"))
            if self._fields.pop("isGroup", "0") == "1":
                self.network.groups.add(self._fields["id"])
            del self._fields["id"]
            self._fields.pop("gid", None)  # the id of its group
            for key, value in self._fields.items():
                self.network.set(node, key, value)
        if len(self.path) == 2:
            self._fields.clear()
        self.path.pop()
