"""For one scenario: the vertices that max-product message passing settles for certain.

Started from 0, the messages are in turn too low and too high. A vertex that outweighs messages that are too high is
in every optimum of the linear program, and one outweighed by messages that are too low is in none (Sanghavi, Shah and
Willsky, 2009). Some best set agrees with all of those (Nemhauser and Trotter, 1975).
"""

import numpy as np

from rmwis.model import Budget
from rmwis.model.arrays import Floats, Indices, Mask

_MOST_ROUNDS = 30
"""Each round costs a pass over the edges, and settles less than the last (benchmark `one_scenario`)."""
_ROUNDING = 1e-9


def certain_vertices(edges: Indices, lower: Floats, upper: Floats, budget: Budget) -> tuple[Mask, Mask]:
    """Those in, and those out, under all weights from `lower` to `upper`."""
    senders, receivers = np.concatenate([edges, edges[:, ::-1]]).T.astype(np.int64)
    messages, margin = np.zeros(len(senders)), _ROUNDING * upper.max(initial=0)
    highest, lowest = upper, np.full(len(upper), -np.inf)

    def passed_on(messages: Floats, beliefs: Floats, weights: Floats) -> tuple[Floats, Floats]:
        messages = np.maximum(beliefs[senders] + np.roll(messages, len(edges)), 0)
        return messages, weights - np.bincount(receivers, messages, len(weights))

    for _ in range(_MOST_ROUNDS):
        if budget.expired:
            break
        before = messages
        messages, lowest = passed_on(messages, highest, lower)
        messages, highest = passed_on(messages, lowest, upper)
        if np.abs(messages - before).max(initial=0) <= margin:
            break
    return lowest > margin, highest < -margin
