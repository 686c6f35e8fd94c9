"""The formats that can be written."""

from rmwis.formats import registry
from rmwis.formats.registry import Format
from rmwis.formats.tables.weights import weight_table
from rmwis.model import InputError
from rmwis.model.errors import quoted

FORMATS = tuple(format for format in registry.FORMATS if format.render)
WEIGHTS = Format("weights", "Weights (CSV)", (".csv",), render=weight_table.render, check=weight_table.check)


def format_for(ending: str) -> Format:
    for format in FORMATS:
        if ending.lower() in format.endings:
            return format
    endings = ", ".join(format.endings[0] for format in FORMATS)
    raise InputError(f"The ending chooses the format, and {quoted(ending)} is none that can be written. Use {endings}.")
