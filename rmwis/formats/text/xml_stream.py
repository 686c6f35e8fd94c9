"""XML as a stream of elements, with no entities and no deep nesting."""

import re
from typing import NoReturn, Protocol
from xml.parsers import expat

from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted

DEEPEST = 100
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ESCAPES = str.maketrans({character: f"&#{ord(character)};" for character in '&<>"\t\n\r'})


class Listener(Protocol):
    """Tags come without their namespace. An element's text is what stands before its first child."""

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None: ...

    def end(self, tag: str, parent: str, text: str) -> None: ...


def has_root(text: str, root: str) -> bool:
    """Whether the first element, after any declaration and comments, has this name."""
    return bool(re.match(rf"(?s)(?:\s++|<\?.*?\?>|<!--.*?-->|<![^>]*+>|\]>)*+<(?:\w+:)?{root}\b", text))


def parse(text: str, listener: Listener) -> None:
    parser = expat.ParserCreate("utf-8")
    path, pieces, leading_texts = [""], list[str](), list[str | None]([None])

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(path) > DEEPEST:
            raise InputError(f"The XML is nested too deeply. The limit is {DEEPEST} levels.")
        if leading_texts[-1] is None:
            leading_texts[-1] = "".join(pieces)
        leading_texts.append(None)
        path.append(name.rpartition(":")[2])
        pieces.clear()
        listener.start(path[-1], path[-2], attributes)

    def end(_: str) -> None:
        leading = leading_texts.pop()
        listener.end(path.pop(), path[-1], "".join(pieces) if leading is None else leading)
        pieces.clear()

    def refuse_entities(*_: object) -> NoReturn:
        raise InputError("XML entities are not read, because they can expand without limit. Remove the DOCTYPE.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, pieces.append
    parser.EntityDeclHandler = parser.SkippedEntityHandler = parser.AttlistDeclHandler = refuse_entities
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise InputError(f"Broken XML at line {error.lineno + skipped}: {expat.ErrorString(error.code)}.") from None
    except InputError as error:
        raise InputError(f"Line {parser.CurrentLineNumber + skipped}: {error}") from None


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def check_writable(instance: Instance) -> None:
    texts = (*instance.vertices, *instance.scenarios, instance.name, instance.description)
    for text in filter(_NOT_IN_XML.search, texts):
        raise InputError(f"{quoted(text)} holds a control character that this format forbids. Save as .json instead.")
