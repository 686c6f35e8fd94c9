"""What the writers of tables share."""

import re

from rmwis.formats.text.cells import cleaned, spreadsheet_text
from rmwis.model import InputError, Instance
from rmwis.model.errors import quoted

LONGEST_CELL = 32_767
"""Excel's own limit."""


def csv_cell(text: str) -> str:
    """Reads back as the same text here, and is never a formula in a spreadsheet."""
    text = spreadsheet_text(text)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[\s",;|#%{`]', text) else text


def mark_for_excel(instance: Instance) -> str:
    """A byte-order mark if the instance needs one. Without it, Excel reads UTF-8 as a Windows code page."""
    return "" if all(map(str.isascii, (*instance.vertices, *instance.scenarios))) else "\ufeff"


def check_cells(instance: Instance) -> None:
    for text in (*instance.vertices, *instance.scenarios):
        if cleaned(text) != text or "\r" in text or "\0" in text or len(text) > LONGEST_CELL:
            raise InputError(
                f"A table would change {quoted(text)}, which has stray spaces or unusual characters. "
                "Rename it, or save as .json."
            )
