"""An integer program with its numbers, styled by panels.css. A large one shows how each part begins."""

from itertools import islice

from rmwis.analysis.formulation.program import Group, Program, Row, Sum, Variable
from rmwis.views.text import html_text, shortened

_MOST_TERMS, _MOST_ROWS, _MOST_GROUPS = 31, 60, 12
"""Up to these, a sum or a group of rows is shown whole."""
_FIRST_TERMS, _FIRST_ROWS = 6, 4
_SENSES = {"<=": "≤", ">=": "≥", "=": "="}
_DOMAINS = {"binary": "∈ {0, 1}", "non-negative": "≥ 0", "free": "free"}


def program_panel(program: Program) -> str:
    aim = "Maximise" if program.is_maximised else "Minimise"
    parts = [_part(aim, program.objective.meaning, [_sum(program.objective.terms)])]
    sums = [program.objective.terms]
    for place, group in enumerate(program.groups):
        rows = list(islice(group.rows(), _shown(group, len(program.groups))))
        rest = [f"… and {group.count - len(rows):,} more"] * (len(rows) < group.count)
        parts.append(_part("subject to" * (not place), group.meaning, [*map(_row, rows), *rest]))
        sums += [side for row in rows for side in (row.left, row.right)]
    domains = {"x": "binary"} | {each.symbol: each.domain for terms in sums for _, each in terms if each}
    ranges = [f"<i>{symbol}</i> {_DOMAINS[domain]}" for symbol, domain in domains.items()]
    parts.append(_part("with", program.choices_meaning, ranges))
    return f'<div class="program">{"".join(parts)}</div>'


def _part(lead: str, meaning: str, lines: list[str]) -> str:
    rows = "".join(f'<span class="row">{line}</span>' for line in lines)
    return f'<b>{lead}</b><div><div class="rows" translate="no">{rows}</div><p>{html_text(meaning)}</p></div>'


def _shown(group: Group, groups: int) -> int:
    return group.count if group.count <= _MOST_ROWS and groups <= _MOST_GROUPS else _FIRST_ROWS


def _row(row: Row) -> str:
    return f"{_sum(row.left)} {_SENSES[row.sense]} {_sum(row.right)}"


def _sum(terms: Sum) -> str:
    terms = [term for term in terms if term[0]]
    words = [_term(*term) for term in (terms if len(terms) <= _MOST_TERMS else [*terms[:_FIRST_TERMS], terms[-1]])]
    if len(words) < len(terms):
        words.insert(-1, "…")
    return " ".join(words).removeprefix("+&nbsp;") or "0"


def _term(number: float, variable: Variable | None) -> str:
    factor = "" if abs(number) == 1 and variable else f"{abs(number):.10g}"
    if variable is None:
        name = ""
    else:
        numbers = list(map(str, variable.numbers))
        index = ",".join([*numbers[:-1], shortened(variable.label, 16)] if variable.label else numbers)
        name = f"{'&#8239;' * bool(factor)}<i>{variable.symbol}</i><sub>{html_text(index)}</sub>"
    return f"{'−' if number < 0 else '+'}&nbsp;{factor}{name}"
