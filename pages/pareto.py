"""What are the trade-offs between scenarios?"""

from rmwis.ui import shell
from rmwis.ui.controls import page_parts
from rmwis.ui.pareto import page

shell.enter()
page_parts.heading("What are the trade-offs between scenarios?")
if page_parts.has_vertices() and page_parts.has_scenarios():
    page.trade_offs()
