"""From a plan to its runs: each graph's reference, single runs, and the workers."""
