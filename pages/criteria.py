"""Why that one, and would another criterion choose differently?"""

from rmwis.ui import shell
from rmwis.ui.controls import counterexample, integer_program, intervals, page_parts
from rmwis.ui.criteria import page
from rmwis.ui.session import state

shell.enter()
page_parts.heading("Would another criterion choose differently?")
if page_parts.has_vertices():
    intervals.budget_note()
    page.side_by_side()
    if state.instance().has_intervals:
        page_parts.section("What does the adversary do?")
        intervals.adversary_section()
    page.complement()
    if not state.question().limit:
        counterexample.finder(state.instance(), state.criterion())
    page.all_maximal_sets()
    integer_program.section()
