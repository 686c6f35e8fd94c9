"""Labels and names are whatever users typed. They pass through here on their way into anything that has markup."""

import html
import re
from collections.abc import Sequence

from rmwis.formats.phrases import counted as counted
from rmwis.formats.text.cells import spreadsheet_text as spreadsheet_text

_WORD_JOINER = "\u2060"
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit looks for emoji, icons, addresses and arrows after it has removed the backslashes.
_STARTS_A_PATTERN = re.compile(r"[:@](?=\S)|www(?=\.)|[-<>](?=[-=>])", re.IGNORECASE)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def markdown_text(text: str) -> str:
    """The text escaped for st.markdown, st.error, captions, tooltips and the labels of widgets."""
    broken_up = _STARTS_A_PATTERN.sub(rf"\g<0>{_WORD_JOINER}", " ".join(text.split()))
    return _PUNCTUATION.sub(r"\\\g<0>", broken_up)


def html_text(text: str) -> str:
    """The text escaped for HTML and SVG, in elements and in quoted attributes."""
    return html.escape(_NOT_IN_XML.sub("\ufffd", text))


def plotly_text(text: str) -> str:
    """The text escaped for Plotly's titles, ticks, legends and hovers, templates included."""
    return html.escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def shortened(text: str, longest: int = 24) -> str:
    """The text, cut in the middle if it is too long: names often differ only at their ends."""
    end = min(longest // 3, 12)
    return text if len(text) <= longest else text[: longest - 1 - end] + "…" + text[len(text) - end :]


def listed(labels: Sequence[str], most: int = 12, longest: int = 24) -> str:
    """The first few labels, and how many more there are."""
    shown = ", ".join(shortened(label, longest) for label in labels[:most]) or "no vertex"
    return shown if len(labels) <= most else f"{shown} and {len(labels) - most:,} more"


def number_text(number: float) -> str:
    """A number for reading: a whole one in full, any other to about six digits."""
    if 1000 <= abs(number) < 1e15:
        return f"{number:,.2f}".rstrip("0").rstrip(".")
    return f"{number + 0.0:.6g}"


def value_text(value: float, kind: str) -> str:
    """A figure under this kind of criterion: relative regret is a percentage."""
    return percent_text(value) if kind == "relative-regret" else number_text(value)


def told_apart(first: float, second: float, kind: str) -> tuple[str, str]:
    """Two figures that a sentence calls different, with as many digits as it takes to see that."""
    texts = value_text(first, kind), value_text(second, kind)
    scale, unit = (100, "%") if kind == "relative-regret" else (1, "")
    for digits in range(4, 18):
        if texts[0] != texts[1] or first == second:
            break
        texts = f"{scale * first:,.{digits}g}{unit}", f"{scale * second:,.{digits}g}{unit}"
    return texts


def percent_text(share: float) -> str:
    return f"{100 * share + 0.0:.3g}%" if abs(share) < 1 else f"{100 * share:,.0f}%"
