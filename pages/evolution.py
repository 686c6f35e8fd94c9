"""How does the algorithm converge, and what does each operator do?"""

from rmwis.ui import shell
from rmwis.ui.controls import page_parts
from rmwis.ui.evolution import page

shell.enter()
page_parts.heading("How does the algorithm converge?")
if page_parts.has_vertices() and page_parts.has_scenarios():
    page.views()
