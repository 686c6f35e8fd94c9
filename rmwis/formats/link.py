"""The text that a shared link carries: a version, a dot, and then its content as zipped JSON in base 64.

Readers of version 1 skip the fields that they do not know. So a link has version 2 exactly when it has a field that
changes the answer, and all other links still open in older installations.
"""

import base64
import json
import zlib
from dataclasses import dataclass
from typing import Any

from rmwis.formats.graphs import native
from rmwis.model import NO_PINS, Criterion, InputError, Instance, Pins
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import UPLOAD_LIMITS

VERSION = 2
LONGEST_LINK = 8_000
"""Characters. Common proxies and mail programs cut longer addresses."""
MOST_UNPACKED_BYTES = 1_000_000

_NEEDS_VERSION_2 = {"gamma", "include", "exclude"}
_DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for the whole link again."


@dataclass(frozen=True)
class Attempt:
    """A student's own set or cover, as it is handed in."""

    vertices: tuple[str, ...]
    is_altered: bool = False
    """The student changed the weights or the criterion of the exercise."""


@dataclass(frozen=True)
class Content:
    instance: Instance
    criterion: Criterion
    pins: Pins = NO_PINS
    attempt: Attempt | None = None


def _optional_fields(content: Content) -> dict[str, Any]:
    """Those that are None are not written."""
    return {
        "gamma": content.criterion.gamma,
        "include": sorted(content.pins.include) or None,
        "exclude": sorted(content.pins.exclude) or None,
        "attempt": content.attempt and content.attempt.vertices,
        "altered": (content.attempt and content.attempt.is_altered) or None,
    }


def _content_of(document: dict[str, Any]) -> Content:
    instance = native.from_document(document["instance"], UPLOAD_LIMITS)
    criterion = Criterion(document["problem"], document["criterion"], document.get("owa"), document.get("gamma"))
    criterion.coefficients(len(instance.scenarios))
    return Content(
        instance,
        criterion,
        pins=Pins.of(instance, _labels(document, "include"), _labels(document, "exclude")),
        attempt=_attempt(instance, document) if "attempt" in document else None,
    )


def encode(instance: Instance, criterion: Criterion, longest: int = LONGEST_LINK, **optional: Any) -> str:
    """`optional` are the further fields of `Content`."""
    too_large = InputError("This instance is too large for a link. Download it and share the file instead.")
    if instance.weights.size + instance.graph.edges.size > MOST_UNPACKED_BYTES // 4:
        raise too_large
    document = {
        "instance": native.to_document(instance),
        "problem": criterion.problem,
        "criterion": criterion.kind,
        "owa": criterion.owa,
    }
    fields = _optional_fields(Content(instance, criterion, **optional))
    document |= {name: value for name, value in fields.items() if value is not None}
    version = 2 if _NEEDS_VERSION_2 & document.keys() else 1
    unpacked = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()
    text = f"{version}.{base64.urlsafe_b64encode(zlib.compress(unpacked)).decode().rstrip('=')}"
    if len(unpacked) > MOST_UNPACKED_BYTES or len(text) > longest:
        raise too_large
    return text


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
    return Attempt(vertices, document.get("altered") is True)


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
