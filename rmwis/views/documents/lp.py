"""An integer program in CPLEX's LP format. The file is ASCII, and no label can change its syntax."""

import json
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator

from rmwis.analysis.formulation.program import Program, Sum, Variable, merged, scaled
from rmwis.views.text import shortened

_WIDTH = 100
_MOST_LETTERS_OF_A_LABEL = 20


def program_lp(program: Program, title: str) -> str:
    names = {choice: _name(choice) for choice in program.choices}
    used: set[Variable] = set()

    def written(terms: Sum) -> list[str]:
        words = []
        for number, variable in terms:
            if variable is not None:
                name = names.get(variable) or names.setdefault(variable, _name(variable))
                used.add(variable)
                factor = "" if abs(number) == 1 else f"{_number(abs(number))} "
                words.append(f"{'-' if number < 0 else '+'} {factor}{name}")
        return words or [f"0 {names[program.choices[0]]}"]

    lines = [
        *_comment(_quoted(title)),
        *_comment(f"{program.choices_meaning} The vertices are numbered from 1, in the instance's order."),
        *(
            f"\\ {name} is {_quoted(choice.label)}"
            for choice, name in names.items()
            if name.partition("_")[2] != choice.label
        ),
        "Maximize" if program.is_maximised else "Minimize",
        *_comment(program.objective.meaning),
        *_wrapped(["value:", *written(merged(program.objective.terms))]),
        "Subject To",
    ]
    for group in program.groups:
        lines += _comment(group.meaning)
        for number, (left, sense, right) in enumerate(group.rows(), 1):
            terms = merged([*left, *scaled(-1, right)])
            limit = -sum(constant for constant, variable in terms[:1] if variable is None)
            lines += _wrapped([f"{group.name}{number}:", *written(terms), f"{sense} {_number(limit)}"])
    # SCIP refuses a binary that appears nowhere else, and GLPK reads no file without a row.
    if unused := [choice for choice in program.choices if choice not in used] or program.choices[: not program.groups]:
        lines += _comment("These rows rule out nothing. They name the variables that no other row has.")
        lines += [f" unused{number}: {names[choice]} <= 1" for number, choice in enumerate(unused, 1)]
    if free := [f" {name} free" for variable, name in names.items() if variable.domain == "free"]:
        lines += ["Bounds", *free]
    binaries = (name for variable, name in names.items() if variable.domain == "binary")
    return "\n".join([*lines, "Binary", *_wrapped(binaries), "End", ""])


def _name(variable: Variable) -> str:
    """Such as x3_Old_Town. The numbers keep it unique, and what is safe of the label makes it readable."""
    letters = unicodedata.normalize("NFKD", variable.label[:100]).encode("ascii", "ignore").decode()
    label = "_".join(re.findall("[A-Za-z0-9]+", letters))[:_MOST_LETTERS_OF_A_LABEL]
    return variable.symbol + "_".join(map(str, variable.numbers)) + (f"_{label}" if label else "")


def _number(number: float) -> str:
    """Every digit but the noise of a subtraction, so that the file has the same optimum."""
    return f"{number + 0.0:.{17 if float(number).is_integer() else 15}g}"


def _quoted(text: str) -> str:
    return json.dumps(shortened(text, 36).replace("…", "...")).replace("\x7f", "\\u007f")


def _comment(text: str) -> list[str]:
    return [f"\\ {line}" for line in textwrap.wrap(text.replace("Γ", "Gamma"), _WIDTH)]


def _wrapped(words: Iterable[str]) -> Iterator[str]:
    """Some readers take lines of only a few hundred characters."""
    line = ""
    for word in words:
        if line.strip() and len(line) + len(word) >= _WIDTH:
            yield line
            line = "  "
        line += f" {word}"
    yield line
