"""How does evolution find a good solution, and what does each operator do?"""

from rmwis.ui import shell
from rmwis.ui.evolution import page

shell.enter()
page.views()
