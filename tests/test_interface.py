"""What programs may rely on. A later release may add to these, but never remove, rename or reorder."""

import inspect
import subprocess
import sys
from dataclasses import fields

import rmwis


def defaults(function):
    return [(name, parameter.default) for name, parameter in inspect.signature(function).parameters.items()][1:]


def test_the_exported_names():
    promised = {"Front", "FrontPoint", "InputError", "Instance", "Solution"}
    assert set(rmwis.__all__) == promised | {
        "expand",
        "load",
        "pareto_front",
        "save",
        "solve",
        "compare",
        "evaluate",
        "evolve",
        "best_solutions",
        "recoverable",
    }
    makers = {"cycle", "grid", "interval_graph", "partition_tree", "random_graph", "random_tree"}
    assert set(rmwis.generators.__all__) >= makers | {"RandomWeights"}
    assert issubclass(rmwis.InputError, ValueError)


def test_the_arguments_and_their_order():
    goal = [("problem", "is"), ("criterion", "absolute"), ("owa", None)]
    assert defaults(rmwis.solve)[:6] == [*goal, ("method", "auto"), ("time_limit", 10), ("seed", 0)]
    assert defaults(rmwis.pareto_front)[:3] == [("problem", "is"), ("time_limit", 10), ("seed", 0)]
    assert defaults(rmwis.load)[:2] == [("weights", None), ("complement", False)]


def test_the_fields_of_the_answers():
    names = {kind: {field.name for field in fields(kind)} for kind in (rmwis.Solution, rmwis.Front, rmwis.FrontPoint)}
    assert names[rmwis.Solution] >= {"vertices", "value", "scenario_values", "bound", "optimal", "method", "seconds"}
    assert names[rmwis.Solution] >= {"estimate", "interrupted", "scenario_optima", "adversary"}
    assert names[rmwis.Front] >= {"points", "complete", "seconds"}
    assert names[rmwis.FrontPoint] >= {"vertices", "scenario_values"}


def test_a_small_graph_is_solved_without_loading_the_app_or_the_compiler():
    program = """
import sys, rmwis
from rmwis.generators import random_graph
rmwis.solve(random_graph(30, 45), "vc", "relative-regret")
rmwis.pareto_front(random_graph(30, 45))
print(sorted({"streamlit", "plotly", "pandas", "numba"} & sys.modules.keys()))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"
