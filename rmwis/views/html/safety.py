"""The simulated outcomes of three plans as a table."""

from rmwis.analysis.safety import TradeOff
from rmwis.views.html import tables
from rmwis.views.sentences.safety import TAIL_NAME, Contender, Figures, share_text

_HEADINGS = ("Mean", f"Mean of its {TAIL_NAME}", "Guarantee", "It fails in", "Bound")


def outcomes_table(curve: TradeOff, three: tuple[Contender, ...]) -> str:
    figures = Figures(curve)

    def cells(each: Contender) -> list[str]:
        return [
            tables.cell(each.name, "words"),
            tables.cell(figures.text(each.outcomes.mean)),
            tables.cell(figures.text(each.outcomes.tail_mean)),
            tables.cell(figures.text(each.plan.guarantee(each.gamma)), "divided"),
            tables.cell(share_text(each.failures), "worst" if each.failures > each.bound else ""),
            tables.cell(share_text(each.bound)),
        ]

    head = ['<th class="words"></th>', *(f"<th>{heading}</th>" for heading in _HEADINGS)]
    key = "Each guarantee is for the budget that the row was planned for. The bound is exp(−Γ² / 2k) for k uncertain "
    return tables.framed(head, map(cells, three), key + "weights in the solution, and 0 once Γ covers them all.")
