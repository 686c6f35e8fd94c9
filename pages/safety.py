"""What does safety cost?"""

from rmwis.ui import shell
from rmwis.ui.safety import page

shell.enter()
page.price_of_safety()
