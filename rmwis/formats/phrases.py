"""Phrases that notices and messages share."""

from collections.abc import Collection
from itertools import islice

from rmwis.model.errors import quoted


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def examples(names: Collection[str], most: int = 4) -> str:
    shown = ", ".join(quoted(name, 40) for name in islice(names, most))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
