import os
import pickle
import subprocess
import sys
import time
from functools import partial

import numpy as np
import pytest

from rmwis.evolution import EvolutionSettings
from rmwis.evolution.breeder import Breeder
from rmwis.evolution.operators import OperatorError, as_operator, host_operators, load_operators
from rmwis.evolution.run import evolve
from rmwis.generators import RandomWeights, random_graph
from rmwis.model import Budget, Criterion, InputError

FORM = Criterion().loss_form(random_graph(100, 600, RandomWeights(4, 1, 300)))
FILE = '''
import numpy as np
from numpy import flatnonzero

SHARE = 0.5
LETTERS = {"a", "b", "c"}

def coins(count, context_random):
    return context_random.random(count) < SHARE

def union(first, second, context):
    """Everything that either
    parent has.

    More."""
    return first | second

def drop_half(member, context):
    return member & coins(len(member) + len(LETTERS) - 3, context.random)

def _hidden(member, context): ...
'''


def union(first, second, context):
    return first | second


def drop_some(member, context, share=0.5):
    member[context.random.random(len(member)) < share] = False
    return member


def curve(seed=0, **settings):
    history = evolve(FORM, EvolutionSettings(**{"iterations": 400, "start": "random"} | settings), seed, moments=20)
    return [(moment.evaluations, moment.best_loss, moment.mean_loss) for moment in history.moments]


def loaded(tmp_path, text=FILE):
    (path := tmp_path / "operators.py").write_text(text)
    return load_operators(path)


def test_a_function_that_was_passed_over_is_told_the_rule(tmp_path):
    own = loaded(tmp_path, FILE + "\ndef mine(first, second, ctx):\n    return first\n")
    with pytest.raises(InputError, match=r"Unknown crossover 'mine'.*takes \(first, second, context\)"):
        as_operator("crossover", "mine", own)


def test_a_function_that_does_what_a_built_in_operator_does_gives_the_same_run():
    def complement(member, context):
        child, blocked = np.zeros_like(member), member
        for vertex in np.argsort(-context.weights.sum(axis=0) / (FORM.graph.degrees + 1), kind="stable"):
            if not blocked[vertex]:
                child[vertex] = blocked[context.neighbours[vertex]] = True
        return child

    options = {"start": "exact", "mutation_rate": 0.3}
    assert curve(mutation=complement, **options) == curve(mutation="cm", **options)


def test_own_operators_repeat_by_seed_and_improve():
    first, again, other = (curve(seed, crossover=union, mutation=drop_some, mutation_rate=0.5) for seed in (4, 4, 5))
    assert first == again != other
    assert first[-1][0] == 430 and first[-1][1] < first[0][1]


def test_the_context_describes_the_problem_and_counts_evaluations():
    def look(member, context):
        assert context.value(member) == (context.weights @ member).min() == -context.losses(member).max()
        assert context.higher_is_better and len(context.edges) == 600
        assert (
            context.neighbours(7).tolist() == list(context.neighbours)[7].tolist() == FORM.graph.neighbours(7).tolist()
        )
        assert not context.weights.flags.writeable and not context.neighbours[0].flags.writeable
        return member.astype(int).tolist()

    assert curve(mutation=look, mutation_rate=1, iterations=10)[-1][0] == 30 + 10 * 3


@pytest.mark.parametrize(
    ("returned", "cause"),
    [
        (None, "None"),
        ({1, 2}, "an object of type set"),
        (np.array([1, 2]), r"an array of shape \(2,\)"),
        ((np.ones(100, bool),) * 2, r"an array of shape \(2, 100\)"),
        (np.arange(100), "an array with entries other than"),
        (np.full(100, np.nan), "an array with entries other than"),
        ([[1], [1, 2]], "an object of type list"),
    ],
)
def test_a_wrong_answer_names_the_operator(returned, cause):
    def broken(first, second, context):
        return returned

    with pytest.raises(OperatorError, match=f"crossover 'broken' returned {cause}.* 100 vertices"):
        curve(crossover=broken)


def test_an_exception_names_the_operator_and_the_line(tmp_path):
    (broken,) = loaded(tmp_path, "def broken(member, context):\n    return member[1000]\n")
    with pytest.raises(OperatorError, match=r"mutation 'broken' failed: IndexError.*operators.py, line 2") as raised:
        curve(mutation=broken)
    assert isinstance(raised.value.__cause__, IndexError)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_a_slow_operator_does_not_delay_the_stop():
    budget, calls = Budget(), []

    def slow(member, context):
        calls.append(budget.stop() or time.sleep(0.02))
        return member

    settings = EvolutionSettings(mutation=slow, mutation_rate=0.01, start="random")
    assert not evolve(FORM, settings, budget=budget, moments=1).finished and len(calls) == 1


def test_a_function_of_the_wrong_kind_or_name_is_refused():
    def rvx(first, second, context): ...

    with pytest.raises(InputError, match=r"mutation 'union' must take the arguments \(member, context\)"):
        EvolutionSettings(mutation=union)
    with pytest.raises(InputError, match="'union' is a crossover, not a mutation"):
        EvolutionSettings(mutation=as_operator("crossover", union))
    with pytest.raises(InputError, match="belongs to a built-in"):
        EvolutionSettings(crossover=rvx)


def test_settings_are_equal_for_equal_code_and_show_only_names():
    rare, often = (EvolutionSettings(mutation=partial(drop_some, share=share)) for share in (0.1, 0.9))
    assert len({rare, often, EvolutionSettings(mutation=partial(drop_some, share=0.1))}) == 2
    assert rare.plain() == EvolutionSettings().plain() | {"mutation": "drop_some(share=0.1)"}


def test_a_file_gives_its_public_functions_that_take_a_context(tmp_path):
    assert [(operator.name, operator.kind, operator.summary) for operator in loaded(tmp_path)] == [
        ("union", "crossover", "Everything that either parent has."),
        ("drop_half", "mutation", "Your own mutation."),
    ]


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [
        ("SHARE = 0.5", "SHARE = 0.25", ["drop_half"]),
        ("< SHARE", "> SHARE", ["drop_half"]),
        ("first | second", "first & second", ["union"]),
        ("import numpy as np", "# A comment.\n\nimport numpy as np", []),
        ("SHARE = 0.5", "SHARE = 0.5\nrandom = 'only an attribute has this name'", []),
        ("More.", "Other words.", []),
    ],
)
def test_the_digest_follows_the_code_and_what_it_uses(tmp_path, old, new, changed):
    before, after = loaded(tmp_path), loaded(tmp_path, FILE.replace(old, new))
    assert [one.name for one, other in zip(before, after, strict=True) if one != other] == changed


@pytest.mark.parametrize(
    "source",
    [
        "import pandas\nTABLE = pandas.DataFrame({'share': [1]})\ndef own(member, context): return TABLE",
        "def make(n): return lambda member, context: n\nown = make(1)",
        "class Own:\n def __call__(self, member, context): return self.more()\n def more(self): return 1\nown = Own()",
        "import functools\n@functools.cache\ndef more(): return more() + 1\ndef own(member, context): return more()",
        "import numba\n@numba.njit\ndef more(): return 1\ndef own(member, context): return more()",
    ],
)
def test_the_digest_looks_into_tables_closures_objects_and_decorated_functions(tmp_path, source):
    assert loaded(tmp_path, source) == loaded(tmp_path, source) != loaded(tmp_path, source.replace("1", "2"))


def test_a_loaded_operator_works_in_a_process_that_lacks_its_file(tmp_path):
    operators = loaded(tmp_path)
    (tmp_path / "operators.py").unlink()
    program = (
        "import pickle, sys, numpy as np; from rmwis.evolution.operators.digest import code_digest; "
        "union, drop = pickle.load(sys.stdin.buffer); print(union.function(1, 2, None), code_digest(drop.function))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7"}
    printed = subprocess.check_output([sys.executable, "-c", program], input=pickle.dumps(operators), env=environment)
    assert printed.decode().split() == ["3", operators[1].digest]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("def union(:", "Cannot load.*SyntaxError.*line 1"),
        ("\nimport absent_module", "Cannot load.*ModuleNotFoundError.*line 2"),
        ("raise SystemExit", "Cannot load.*SystemExit"),
        ("def helper(a, b): ...", "holds no operator"),
    ],
)
def test_a_bad_file_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(tmp_path, text)


def test_only_the_host_names_the_apps_operators(tmp_path, monkeypatch):
    operators = loaded(tmp_path)
    assert host_operators() == ()
    with pytest.raises(InputError, match="Unknown crossover"):
        EvolutionSettings(crossover=str(tmp_path / "operators.py"))
    monkeypatch.setenv("RMWIS_OPERATORS", str(tmp_path / "operators.py"))
    assert host_operators() == operators


def test_one_step_of_an_own_operator_leaves_the_parents_alone():
    parent = FORM.graph.made_maximal(np.zeros(100, bool))
    step = Breeder(FORM, EvolutionSettings()).step(as_operator("mutation", drop_some), parent)
    assert (step.parents[0] == parent).all() and 0 < step.raw.sum() < parent.sum()
    assert not FORM.graph.free_vertices(step.recovered).any()
