"""JSON within the limits, with errors that say where it is broken."""

import json
from collections import Counter
from typing import Any

from rmwis.model import InputError
from rmwis.model.errors import quoted
from rmwis.model.instances.limits import Limits


class BrokenJsonError(InputError):
    """The text is not JSON at all."""


def loaded(text: str, limits: Limits) -> Any:
    most_containers = limits.edges + 2 * (limits.vertices + limits.scenarios)
    most_values = limits.weights + 4 * (limits.edges + limits.vertices)
    if text.count("[") + text.count("{") > most_containers or text.count(",") > most_values:
        raise InputError(f"Too large: the limits are {limits.edges:,} edges and {limits.weights:,} weights.")
    try:
        return json.loads(text, object_pairs_hook=_fields)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        raise BrokenJsonError(f"Broken JSON at line {error.lineno}, column {error.colno}: {cause}.") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply. An instance nests four levels at most.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits.") from None


def _fields(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The JSON has the field {quoted(key)} twice in one object. Keep one.")
    return fields
