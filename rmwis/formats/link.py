"""The text that a shared link carries: "1." and then an instance and its criterion as zipped JSON in base 64."""

import base64
import json
import zlib
from typing import Any

from rmwis.formats.graphs import native
from rmwis.model import Criterion, InputError, Instance
from rmwis.model.errors import quoted
from rmwis.model.limits import UPLOAD_LIMITS

VERSION = 1
LONGEST_LINK = 8_000
"""Characters. Common proxies and mail programs cut longer addresses."""
MOST_UNPACKED_BYTES = 1_000_000

_DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for the whole link again."


def encode(instance: Instance, criterion: Criterion, longest: int = LONGEST_LINK) -> str:
    too_large = InputError("This instance is too large for a link. Download it and share the file instead.")
    if instance.weights.size + instance.graph.edges.size > MOST_UNPACKED_BYTES // 4:
        raise too_large
    document = {
        "instance": native.to_document(instance),
        "problem": criterion.problem,
        "criterion": criterion.kind,
        "owa": criterion.owa,
    }
    unpacked = json.dumps(document, ensure_ascii=False, separators=(",", ":")).encode()
    text = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(unpacked)).decode().rstrip('=')}"
    if len(unpacked) > MOST_UNPACKED_BYTES or len(text) > longest:
        raise too_large
    return text


def decode(text: str, longest: int = LONGEST_LINK) -> tuple[Instance, Criterion]:
    if len(text) > longest:
        raise InputError(f"This link is too long: {len(text):,} characters. The limit is {longest:,}.")
    version, dot, packed = text.strip().partition(".")
    if not dot or not version.isdecimal():
        raise InputError(_DAMAGED)
    if version != str(VERSION):
        raise InputError(f"This link has version {quoted(version)}; this rmwis reads up to {VERSION}. Upgrade.")
    document = _unpacked(packed)
    if not isinstance(document, dict) or not {"instance", "problem", "criterion"} <= document.keys():
        raise InputError(_DAMAGED)
    instance = native.from_document(document["instance"], UPLOAD_LIMITS)
    criterion = Criterion(document["problem"], document["criterion"], document.get("owa"))
    criterion.coefficients(len(instance.scenarios))
    return instance, criterion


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
