"""The simulated outcomes of three plans as a table."""

from rmwis.analysis.safety import TradeOff
from rmwis.views.html import tables
from rmwis.views.sentences.safety import TAIL_NAME, Contender, Figures, share_text

_HEADINGS = ("Mean", f"Mean of its {TAIL_NAME}", "Guarantee", "It fails in", "Theoretical bound")
_KEY = (
    "Each guarantee is for the Γ that its row was planned for. The theoretical bound is exp(−Γ² / 2k), where k counts "
    "the solution's uncertain weights, and it is 0 once Γ reaches k."
)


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
    return tables.framed(head, map(cells, three), _KEY)
