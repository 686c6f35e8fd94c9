"""Users' text in LaTeX, and a whole document around a picture or some tables."""

import unicodedata

_COMMANDS = {
    "\\": "textbackslash",
    "^": "textasciicircum",
    "~": "textasciitilde",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
    '"': "textquotedbl",
    "`": "textasciigrave",
    "'": "textquotesingle",
}
_ESCAPES = str.maketrans(
    {character: rf"\{command}{{}}" for character, command in _COMMANDS.items()}
    | {character: rf"\{character}" for character in "{}$&#_%"}
    | {character: f"{{{character}}}" for character in "[]*"}  # after a row's end they would be its options
)
_SYMBOLS = {"✓": "surd", "✕": "times", "≤": "leq", "≥": "geq"} | dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon varphi "  # noqa: SIM905
        "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
        strict=True,
    )
)
_FONTS = r"""\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"""
_STAND_IN = r"""  % A character that pdfLaTeX lacks is printed as its code. LuaLaTeX prints it, given a font.
  \newcommand\standin[2]{\ifcsname u8:\detokenize{#1}\endcsname\else
    \DeclareUnicodeCharacter{#2}{\mbox{\tiny[U+#2]}}\fi}"""


def latex_text(text: str) -> str:
    """The text escaped for LaTeX: on one line, with no command and no ligature that it did not have."""
    letters = unicodedata.normalize("NFC", " ".join(text.split()))
    escaped = "".join("?" if unicodedata.category(each)[0] == "C" else each for each in letters).translate(_ESCAPES)
    for twins in ("--", "--", ",,", ",,"):  # twice, for runs of three and more
        escaped = escaped.replace(twins, "{}".join(twins))
    return "".join(rf"\ensuremath{{\{_SYMBOLS[each]}}}" if each in _SYMBOLS else each for each in escaped)


def document(preamble: list[str], body: list[str]) -> str:
    """A whole LaTeX document. It compiles with pdfLaTeX and LuaLaTeX, whatever characters the body has."""
    beyond_ascii = sorted({each for line in body for each in line if not each.isascii()})
    stand_ins = [rf"  \standin{{{each}}}{{{ord(each):04X}}}" for each in beyond_ascii]
    fonts = [_FONTS, *([_STAND_IN, *stand_ins] if stand_ins else []), r"\fi"]
    lines = [r"\documentclass{article}", *preamble, *fonts, r"\begin{document}", *body, r"\end{document}", ""]
    return "\n".join(lines)
