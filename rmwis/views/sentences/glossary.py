"""The field's terms in plain words. The app underlines each where it first appears on a page, and explains it there."""

from typing import NamedTuple


class Term(NamedTuple):
    name: str
    meaning: str
    other_spellings: tuple[str, ...] = ()
    """Capitals and a plural in "s" need none. Where two terms overlap in a text, the longer one counts."""


_PROBLEM = (
    Term("Independent set", "A choice of vertices (the dots) in which no two are joined by an edge (a line)."),
    Term(
        "Cover",
        "A vertex cover is a choice of vertices that touches every edge, like guards who watch every street. "
        "The vertices that it leaves out are an independent set.",
        ("vertex cover",),
    ),
    Term("Pin", "Your own order that a vertex must be in the answer, or must stay out of it."),
    Term("Selection problem", "Choosing a given number of items, of which none conflict."),
    Term("Knapsack problem", "Choosing items whose costs stay within a total, so as to gain the most."),
    Term("Maximal", "A set is maximal when no further vertex can join it. That does not make it the heaviest set."),
    Term("Minimal", "A cover is minimal when it can spare no vertex. That does not make it the cheapest cover."),
    Term("Complement", "All the vertices that a set leaves out."),
    Term("Degree", "How many neighbours a vertex has."),
    Term("Scenario", "One way the future may turn out. It gives each vertex a weight, such as a profit or a cost."),
    Term("Interval", "The lowest and the highest value that a weight may take. Anything between them may come true."),
    Term(
        "Interval graph", "Each vertex is a stretch of a line, such as a time slot, and those that overlap are joined."
    ),
    Term("Adversary", "An imagined opponent who sees your choice, and then picks the weights that hurt you most."),
    Term("Rival", "The solution that would have been best under the adversary's weights."),
    Term("Subtree", "A vertex of a tree, with everything that hangs below it."),
    Term("Leaf", "A vertex of a tree with nothing below it.", ("the leaves",)),
)
_CRITERIA = (
    Term("Robust", "Chosen before you know which scenario comes true, and judged by how it does in the bad ones."),
    Term("Criterion", "The rule that turns a solution's weights in all scenarios into one score.", ("criteria",)),
    Term(
        "Absolute",
        "The criterion that judges a solution by its worst scenario: a set by its lowest weight (max-min), and a "
        "cover by its highest cost (min-max).",
        ("max-min",),
    ),
    Term("Regret", "How far you fall behind the solution that would have been best, had you known the scenario."),
    Term("Relative regret", "Regret as a share of that scenario's best: earning 8 where 10 was possible is 20%."),
    Term(
        "OWA",
        "Ordered weighted average: sort a solution's results from worst to best, and blend them by coefficients. "
        "It reaches from pure pessimism, through the plain average, to pure optimism.",
    ),
    Term("Hurwicz", "A blend of only the worst and the best result."),
    Term("Expected value", "The mean of a solution's results, with each scenario counted by its probability."),
    Term(
        "Worst share",
        "The mean of a solution's worst outcomes, up to this share of the probability. 100% is the expected value, "
        "and a tiny share the worst case. It is also called conditional value at risk (CVaR).",
        ("CVaR",),
    ),
    Term("Perfect foresight", "Knowing the scenario before you choose. No plan can do better."),
    Term("Recoverable robustness", "Choosing a first plan that a few changes can mend once the scenario is known."),
    Term(
        "Budget of uncertainty",
        "Γ (gamma): how many weights may leave the midpoints of their intervals at once. 0 trusts the midpoints, and "
        "a large Γ fears everything.",
    ),
    Term("Theoretical bound", "The most often that a guarantee can fail, if weights are independent and symmetric."),
    Term("Price of robustness", "What a safer solution gives up when nothing goes wrong."),
    Term("Dominated", "Another solution is at least as good in every scenario, and better in one.", ("dominates",)),
    Term("Pareto front", "The solutions that none dominates: to gain in one scenario, they must lose in another."),
)
_SOLVING = (
    Term("Optimum", "The best value that any solution has, or a solution with that value.", ("optima",)),
    Term("Proved optimal", "The solver has shown that no better solution exists. Another may tie with it."),
    Term("Bound", "A value that no solution can beat. The optimum lies between it and the best solution found."),
    Term("Gap", "How far the best solution found may still be from the optimum."),
    Term("Heuristic", "A method that looks for a good solution quickly, and cannot promise the best one."),
    Term("Greedy", "Taking what looks best at each step, and never going back.", ("greedily",)),
    Term("Local search", "Improving one solution by small changes, again and again."),
    Term(
        "NP-hard",
        "No method is known that solves every case quickly, and most experts believe that none exists. "
        "Many single cases are still easy.",
    ),
    Term("NP-complete", "A yes-or-no question that is NP-hard, although the evidence for a yes is quick to check."),
    Term("Integer program", "The problem written as linear inequalities over whole numbers, for a general solver."),
    Term("HiGHS", "An open-source solver for integer programs."),
    Term("Lagrangian", "A method that blends the scenarios into one. Solving the blend gives a set and a bound."),
    Term(
        "The thesis",
        "Ana Klobučar, “Solving robust variants of the maximum weighted independent set problem”, University of "
        "Zagreb, 2019: the source of the evolutionary operators, the tree algorithm and the numbered examples.",
        ("thesis",),
    ),
)
_EVOLUTION = (
    Term("Evolutionary algorithm", "A heuristic that breeds new solutions from good ones, and drops poor ones."),
    Term("Population", "The handful of solutions that an algorithm keeps at one time. Each is called a member."),
    Term("Operator", "A rule that makes a new solution from old ones: a crossover or a mutation."),
    Term("Crossover", "Makes a new solution, the child, from parts of two others, its parents."),
    Term("Mutation", "Makes a new solution by changing a single one."),
    Term("Mutation rate", "The share of steps that use a mutation instead of a crossover."),
    Term("Recovery", "Mends a raw child: it drops vertices that clash, and then adds all that still fit."),
    Term("Tournament", "A few members are drawn at random. The best becomes a parent, or the worst is replaced."),
    Term("Roulette", "A random draw in which better members have a larger chance."),
    Term("Contribution", "A vertex's total weight, divided by its number of neighbours plus 1."),
    Term("Evaluation", "Working out the score of one solution. Counting these measures effort on any computer."),
    Term("Iteration", "One step: it breeds one child and scores it. That takes one evaluation, or more in a mutation."),
    Term("Diversity", "How much the members differ: 0 if all are the same set, and 1 if no two share a vertex."),
    Term("Converge", "To settle, so that further steps bring little or no improvement.", ("convergence", "converged")),
    Term("Confidence interval", "The range of true differences that fit the runs, once chance is allowed for."),
    Term("Seed", "The number that fixes the random choices. The same seed makes the same choices again."),
)
_STATISTICS = (
    Term("Baseline", "A simple method to measure against. An algorithm that cannot beat it is not worth its effort."),
    Term("Confidence interval", "A range for the true figure. At 95%, 19 of 20 ranges made this way contain it."),
    Term("p-value", "How often chance alone would give a difference at least this large, if there were no real one."),
    Term("Standard deviation", "How far single results typically lie from their mean."),
)

TERMS = (*_PROBLEM, *_CRITERIA, *_SOLVING, *_EVOLUTION, *_STATISTICS)
