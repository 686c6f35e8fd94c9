"""Homework against brute force, and the marking of what comes back."""

import csv
import io
from dataclasses import replace
from urllib.parse import quote

import pytest
from typer.testing import CliRunner

from rmwis import InputError, Instance
from rmwis.cli import app
from rmwis.formats import link
from rmwis.model import Budget, Criterion, Limit, Question
from rmwis.resources import SAMPLE_FOLDER
from rmwis.teaching import handouts, marking
from rmwis.teaching.homework import make_homework, names_in, numbered
from rmwis.ui.session.samples import samples
from tests import brute_force
from tests.interval_reference import interval_values

SHOPS, HOME = samples()["shop-sites"], "https://class.example/"
NAMES = ["Ana", "=1+1", "<b>Bo</b>", "Čedo"]


def homework(question=None, students=NAMES, seed=0):
    return make_homework(question or Question(SHOPS), students, seed, Budget())


def handed_in(exercise, vertices=None, question=None, **attempt):
    own = link.Attempt(exercise.best.vertices if vertices is None else vertices, name=exercise.student, **attempt)
    return link.exercise_address(HOME, link.Content(question or exercise.question, own, exercise.student))


def marks(text, exercises):
    return marking.mark(text, marking.exercises_in(handouts.links_csv(exercises, HOME)), Budget())


@pytest.mark.parametrize("sample", ["shop-sites", "example-2.17"])
@pytest.mark.parametrize("problem", ["is", "vc"])
@pytest.mark.parametrize("kind", brute_force.CRITERIA)
def test_each_exercise_has_one_best_solution_and_no_plan_for_the_average_is_it(sample, problem, kind):
    exercises = homework(Question(samples()[sample], Criterion(problem, kind)))
    assert len({each.question.instance.fingerprint for each in exercises}) == len(NAMES)
    for exercise in exercises:
        instance, best = exercise.question.instance, frozenset(exercise.best.vertices)
        values = (interval_values if instance.has_intervals else brute_force.all_values)(instance, problem, kind)
        optimum = brute_force.best_value(values, problem, kind)
        assert [each for each in values if values[each] == optimum] == [best]
        totals = {each: sum(vector) for each, vector in brute_force.weight_vectors(instance, problem).items()}
        assert totals[best] != totals[frozenset(exercise.average.vertices)]
        assert totals[frozenset(exercise.average.vertices)] == brute_force.best_value(totals, problem, "absolute")
        assert instance.edges == samples()[sample].edges


def test_the_seed_decides_and_a_late_student_changes_no_other_exercise():
    first, longer, other = homework(), homework(students=[*NAMES, "Eva"]), homework(seed=1)
    assert [each.question for each in first] == [each.question for each in longer[:-1]]
    assert first[0].question != other[0].question


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        (Question(SHOPS.averaged()), "one scenario"),
        (Question(SHOPS, Criterion(worst_share=1)), "the average itself"),
        (Question(samples()["example-2.17"], Criterion(gamma=0)), "Γ = 0"),
        (Question(Instance.from_edges("ab", [], {"s": [1, 2], "t": [2, 1]})), "whatever the weights"),
        (Question(SHOPS, Criterion("vc"), limit=Limit(at_most=4)), "smallest cover has 5"),
    ],
)
def test_a_question_that_can_teach_nothing_says_why(question, cause):
    with pytest.raises(InputError, match=cause):
        homework(question)


def test_lists_of_students():
    assert names_in("Ana\tK\n\n Bo \n") == ["Ana K", "Bo"] and numbered(3) == ["01", "02", "03"]
    with pytest.raises(InputError, match="'Bo' is on the list 2 times"):
        names_in("Bo\nBo")


def test_names_stay_text_on_the_sheets_and_in_the_tables():
    exercises = homework(Question(samples()["food-trucks"], limit=Limit(at_most=3)))
    sheets = handouts.sheets_html(exercises, HOME)
    assert "<b>Bo" not in sheets and "&lt;b&gt;Bo" in sheets
    assert sheets.count('class="qr"') == sheets.count("at most 3") == len(NAMES)
    tables = handouts.key_csv(exercises), marking.marks_csv(marks(handed_in(exercises[1]), exercises))
    assert all("\n=1+1" not in table and "=1+1" in table for table in tables)


def test_marking_flags_what_a_teacher_should_know_and_a_damaged_link_is_one_row():
    ana, formula, bo, _ = exercises = homework()
    easier = bo.question.but(instance=replace(bo.question.instance, weights=bo.question.instance.weights * 2))
    text = " and ".join(
        [
            handed_in(ana),
            handed_in(ana, ana.average.vertices),
            handed_in(formula)[:200],
            handed_in(formula, ("Airport", "Campus"), saw_answer=True),
            handed_in(bo, question=easier),
        ]
    )
    right, second, damaged, conflict, altered, missing = marks(text, exercises)
    assert (right.name, right.value, right.distance) == ("Ana", ana.best.value, 0)
    assert second.distance == ana.best.value - ana.average.value > 0
    assert right.remarks == second.remarks == ("duplicate: handed in 2 times",)
    assert "Link 3: This link is damaged" in damaged.remarks[0]
    assert (conflict.value, conflict.remarks) == (None, ("handed in after Show the answer", "not independent"))
    assert (altered.value, altered.remarks) == (bo.best.value, ("altered: scored on the exercise as it was set",))
    assert (missing.exercise, missing.remarks) == ("Čedo", ("missing",))


@pytest.mark.parametrize(
    "mailed",
    [
        lambda address: f"Hello,\n<{address}>.\nRegards",
        lambda address: "\n> ".join(address[at : at + 70] for at in range(0, len(address), 70)) + "\nAna",
        lambda address: f"https://scanner.example/?url={quote(address, safe='')}&data=1",
        lambda address: f'<a href="{address.replace("&", "&amp;")}">mine</a>',
        lambda address: f"Here it is: {address.removesuffix('&exercise=1')}.",
    ],
)
def test_a_link_is_found_as_mail_delivers_it(mailed):
    exercises = homework(students=["Ana"])
    assert [(row.name, row.distance) for row in marks(mailed(handed_in(exercises[0])), exercises)] == [("Ana", 0)]


def test_the_command_line_makes_and_marks_a_homework(tmp_path):
    folder, arguments = tmp_path / "week", [str(SAMPLE_FOLDER / "shop-sites.json"), "--count", "3", "--seed", "5"]
    make = ["homework", *arguments, "--criterion", "regret", "--output", str(folder)]
    assert CliRunner().invoke(app, make).exit_code == 0
    names = {"01.json", "02.json", "03.json", "links.csv", "key.csv", "sheets.html"}
    assert {path.name for path in folder.iterdir()} == names
    assert "not an empty folder" in str(CliRunner().invoke(app, make).exception)
    second = homework(Question(SHOPS, Criterion("is", "regret")), numbered(3), 5)[1]
    (tmp_path / "mail.txt").write_text(handed_in(second))
    printed = CliRunner().invoke(app, ["mark", str(folder), str(tmp_path / "mail.txt")]).stdout
    rows = [(row["exercise"], row["distance"], row["remarks"]) for row in csv.DictReader(io.StringIO(printed))]
    assert rows == [("02", "0.0", ""), ("01", "", "missing"), ("03", "", "missing")]
