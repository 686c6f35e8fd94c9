"""The text that a shared link carries: a version, a dot, and then its content as zipped JSON in base 64.

Readers of version 1 skip the fields that they do not know. So a link has the lowest version whose readers know
each of its fields that changes the answer, and it opens in every installation that can read it rightly.
"""

import base64
import json
import zlib
from dataclasses import dataclass, replace
from typing import Any

from rmwis.formats.graphs import native
from rmwis.model import Criterion, InputError, Instance, Limit, Pins, Question
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import UPLOAD_LIMITS
from rmwis.model.instances.validation import check_text

VERSION = 3
IN_ADDRESS = "instance"
"""The name of the query parameter that holds the text."""
LONGEST_LINK = 8_000
"""Characters. Common proxies and mail programs cut longer addresses."""
MOST_UNPACKED_BYTES = 1_000_000

_LIMITS = ("at_most", "at_least", "max_cost")
_VERSION_OF_FIELD = dict.fromkeys(("gamma", "include", "exclude"), 2) | dict.fromkeys((*_LIMITS, "worst_share"), 3)
_DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for the whole link again."


@dataclass(frozen=True)
class Attempt:
    """A student's own set or cover, as it is handed in."""

    vertices: tuple[str, ...]
    is_altered: bool = False
    """The student changed the weights or the criterion of the exercise."""
    name: str = ""
    saw_answer: bool = False
    """It was handed in after Show the answer."""


@dataclass(frozen=True)
class Content:
    """What a link carries."""

    question: Question
    attempt: Attempt | None = None
    student: str = ""
    """Whose exercise of a homework this is."""


def _optional_fields(content: Content) -> dict[str, Any]:
    """The fields that a link has only where they are not None."""
    question, attempt = content.question, content.attempt
    return {
        "gamma": question.criterion.gamma,
        "include": sorted(question.pins.include) or None,
        "exclude": sorted(question.pins.exclude) or None,
        "attempt": attempt and attempt.vertices,
        "altered": (attempt and attempt.is_altered) or None,
        "worst_share": question.criterion.worst_share,
        **{name: getattr(question.limit, name) for name in _LIMITS},
        "name": (attempt and attempt.name) or None,
        "saw_answer": (attempt and attempt.saw_answer) or None,
        "student": content.student or None,
    }


def _content_of(document: dict[str, Any]) -> Content:
    instance = native.from_document(document["instance"], UPLOAD_LIMITS)
    criterion = Criterion(
        document["problem"], document["criterion"], *map(document.get, ("owa", "gamma", "worst_share"))
    )
    # A criterion was once packed with any instance, and a part that does not suit this one waited unused.
    criterion = replace(criterion, owa=None) if instance.has_intervals else replace(criterion, gamma=None)
    pins = Pins.of(instance, _labels(document, "include"), _labels(document, "exclude"))
    question = Question(
        instance, criterion, pins, Limit(**{name: document[name] for name in _LIMITS if name in document})
    )
    return Content(
        question, _attempt(instance, document) if "attempt" in document else None, _text(document, "student")
    )


def encode(question: Question, longest: int = LONGEST_LINK, **optional: Any) -> str:
    """The text of a link to this question. `optional` are the further fields of `Content`."""
    instance, criterion = question.instance, question.criterion
    too_large = InputError("This instance is too large for a link. Download it and share the file instead.")
    if instance.weights.size + instance.graph.edges.size > MOST_UNPACKED_BYTES // 4:
        raise too_large
    document: dict[str, Any] = {
        "instance": native.to_document(instance),
        "problem": criterion.problem,
        "criterion": criterion.kind,
        "owa": criterion.owa,
    }
    fields = _optional_fields(Content(question, **optional))
    document |= {name: value for name, value in fields.items() if value is not None}
    version = max(
        3 if document["instance"]["version"] > 1 else 1, *(_VERSION_OF_FIELD.get(name, 1) for name in document)
    )
    unpacked = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()
    text = f"{version}.{base64.urlsafe_b64encode(zlib.compress(unpacked)).decode().rstrip('=')}"
    if len(unpacked) > MOST_UNPACKED_BYTES or len(text) > longest:
        raise too_large
    return text


def exercise_address(home: str, content: Content) -> str:
    """The address at which the app that is served at `home` opens this content as an exercise."""
    return f"{home}?{IN_ADDRESS}={encode(**vars(content))}&exercise=1"


def decode(text: str, longest: int = LONGEST_LINK) -> Content:
    if len(text) > longest:
        raise InputError(f"This link is too long: {len(text):,} characters. The limit is {longest:,}.")
    version, dot, packed = text.strip().partition(".")
    if not dot or not version.isdecimal():
        raise InputError(_DAMAGED)
    if version not in map(str, range(1, VERSION + 1)):
        raise InputError(f"This link has version {quoted(version)}; this rmwis reads up to {VERSION}. Upgrade.")
    document = _unpacked(packed)
    if not isinstance(document, dict) or not {"instance", "problem", "criterion"} <= document.keys():
        raise InputError(_DAMAGED)
    return _content_of(document)


def _attempt(instance: Instance, document: dict[str, Any]) -> Attempt:
    vertices = instance.labels_of(instance.mask_of(_labels(document, "attempt")))
    is_altered, saw_answer = (document.get(name) is True for name in ("altered", "saw_answer"))
    return Attempt(vertices, is_altered, _text(document, "name"), saw_answer)


def _text(document: dict[str, Any], name: str) -> str:
    check_text(name, text := document.get(name, ""))
    return text


def _labels(document: dict[str, Any], name: str) -> list[str]:
    labels = document.get(name, [])
    if not isinstance(labels, list) or not all(isinstance(label, str) for label in labels):
        raise InputError(_DAMAGED)
    return labels


def _unpacked(packed: str) -> Any:
    unzipper = zlib.decompressobj()
    try:
        unpacked = unzipper.decompress(base64.urlsafe_b64decode(packed + "=="), MOST_UNPACKED_BYTES + 1)
        if unzipper.eof and len(unpacked) <= MOST_UNPACKED_BYTES:
            return json.loads(unpacked)
    except (ValueError, zlib.error, RecursionError):
        raise InputError(_DAMAGED) from None
    if len(unpacked) > MOST_UNPACKED_BYTES:
        raise InputError(f"This link unpacks to more than the limit of {MOST_UNPACKED_BYTES:,} bytes.")
    raise InputError(_DAMAGED)
