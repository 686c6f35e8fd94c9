"""Each lesson's answer against brute force, for several draws of its numbers, and the page without a browser."""

import re
from itertools import combinations, cycle

import pytest
from streamlit.testing.v1 import AppTest

from rmwis import InputError, generators, recoverable
from rmwis.ui.lessons import LESSONS, progress
from rmwis.ui.lessons.lesson import instance_of
from rmwis.ui.lessons.topics.partition import numbers_in
from rmwis.ui.session.samples import OPENING_SAMPLE, samples
from tests import brute_force
from tests.interval_reference import interval_values
from tests.ui.test_evolution_pages import on_page, press, text_of

VARIANTS = range(5)


def posed(key, variants=VARIANTS):
    for variant in variants:
        instance = instance_of(LESSONS[key], variant)
        exercise = LESSONS[key].pose(instance)
        yield instance, exercise, exercise.options[exercise.right].text


def sets_in(text):
    return [frozenset(inside.split(", ")) for inside in re.findall(r"\{(.*?)\}", text)]


@pytest.mark.parametrize("key", ["average", "criteria", "owa", "cover"])
def test_the_right_option_is_the_only_optimum_and_not_the_tempting_one(key):
    for instance, exercise, answer in posed(key):
        problem, kind, owa = exercise.criterion.problem, exercise.criterion.kind, exercise.criterion.owa
        values = brute_force.all_values(instance, problem, kind, owa)
        best = brute_force.best_value(values, problem, kind)
        assert [each.text for each in exercise.options if values[sets_in(each.text)[0]] == best] == [answer]
        assert f"{float(best):g}**" in exercise.explanation
        assert sets_in(answer)[0] != sets_in(exercise.question)[-1]


def test_pareto_counts_the_front_and_no_average_finds_its_max_min_plan():
    for instance, exercise, answer in posed("pareto"):
        vectors = brute_force.weight_vectors(instance, "is")
        loser, winner, safest, *ends = (vectors[each] for each in sets_in(exercise.explanation))
        assert int(answer) == len(brute_force.front(instance, "is"))
        assert loser != winner and all(a <= b for a, b in zip(loser, winner, strict=True))
        assert min(safest) == max(map(min, vectors.values()))
        for day in range(101):
            assert max(day * x + (100 - day) * y for x, y in ends) > day * safest[0] + (100 - day) * safest[1]


def test_intervals_names_the_true_worst_regret():
    for instance, exercise, answer in posed("intervals"):
        regrets = interval_values(instance, "is", "regret")
        assert answer.startswith("Mine at their lower ends")
        assert f"**{regrets[sets_in(exercise.question)[0]]}**" in exercise.explanation
        assert exercise.explanation.endswith(f"kept it to {min(regrets.values())}.")


def test_trees_says_yes_exactly_when_the_numbers_split():
    for instance, _, answer in posed("trees"):
        numbers = instance.weights[0][instance.weights[0] > 0]
        sums = {sum(group) for size in range(len(numbers)) for group in combinations(numbers, size)}
        assert (answer == "Yes") == (numbers.sum() / 2 in sums)


@pytest.mark.parametrize(("numbers", "answer"), [([1, 2, 5, 6], "Yes"), ([3, 3, 1, 5], "No")])
def test_the_even_odd_tree_takes_one_number_of_each_pair(numbers, answer):
    exercise = LESSONS["trees"].pose(generators.even_odd_tree(numbers))
    assert exercise.options[exercise.right].text == answer and "4 ways" in exercise.explanation


def test_damaged_progress_loses_only_the_damaged_answers():
    good = {"variant": 2, "subject": "ab", "pick": 0, "is_right": True}
    answers = {"owa": good, "a": good | {"variant": -1}, "b": good | {"pick": "0"}, "c": {}, "d": 3}
    assert progress.read({"lesson": "owa", "answers": answers}) == progress.LessonProgress(
        "owa", {"owa": progress.Answer(**good)}
    )
    assert progress.read([1]) == progress.read({"answers": 1}) == progress.LessonProgress()


def test_operators_follows_its_own_description_of_avx():
    for instance, exercise, answer in posed("operators"):
        contribution, child = dict(zip(instance.vertices, map(float, exercise.notes), strict=True)), set()
        queues = [sorted(parent, key=contribution.get) for parent in sets_in(exercise.question)]
        for queue, _ in zip(cycle(queues), range(16)):
            while queue:
                if brute_force.is_feasible(instance.edges, "is", grown := child | {queue.pop()}) and grown != child:
                    child = grown
                    break
        assert sets_in(answer) == [child]


@pytest.mark.parametrize("text", ["", "7", "1 2.5", "0 3", "-1 4", "1 " * 15, "9" * 5000 + " 1", "٣ 4"])
def test_bad_numbers_are_refused(text):
    with pytest.raises(InputError, match="number"):
        numbers_in(text)


def test_every_lesson_asks_first_then_reveals_and_leaves_the_visitors_graph_alone():
    app = on_page("lessons", samples()[OPENING_SAMPLE])
    last = list(LESSONS)[-1]
    for lesson in LESSONS.values():
        assert lesson.story in text_of(app) and lesson.takeaway not in text_of(app)
        assert next(button for button in app.button if button.label == "Reveal").disabled
        app.radio[0].set_value(1).run()
        assert lesson.takeaway in text_of(press(app, "Reveal"))
        if lesson.key != last:
            press(app, "Next lesson")
    assert LESSONS[last].takeaway not in text_of(press(app, "Other numbers"))
    app.radio[0].set_value(1).run()
    ending = text_of(press(press(app, "Reveal"), "Finish"))
    assert all(lesson.takeaway in ending for lesson in LESSONS.values())
    assert LESSONS["average"].story in text_of(press(app, "Start again")) and app.radio[0].value is None
    assert not app.session_state["workspace"].history.past


def test_the_cover_lesson_does_its_sums_in_the_scenarios_that_decide():
    for instance, exercise, answer in posed("cover", range(40)):
        costs = brute_force.weight_vectors(instance, "vc")
        complement, best = costs[sets_in(exercise.question)[1]], costs[sets_in(answer)[0]]
        dear, lean = map(instance.scenarios.index, re.findall("Day|Night", exercise.explanation))
        sums = [tuple(map(int, each)) for each in re.findall(r"(\d+) − (\d+) = (\d+)", exercise.explanation)]
        totals = instance.weights.sum(axis=1)
        assert totals[dear] > totals[lean] and complement[dear] == max(complement)
        assert sums == [(totals[s], totals[s] - cost[s], cost[s]) for s, cost in ((dear, complement), (lean, best))]
        assert totals[lean] - best[lean] < min(totals - complement) <= totals[dear] - best[dear]


def test_the_averages_lesson_adds_up():
    for _, exercise, _ in posed("average", range(40)):
        figures = re.search(r"averages (\S+) against its (\S+),.* up (\S+) on", exercise.explanation).groups()
        high, low, difference = (3 * int(each.strip("⅓⅔") or 0) + "⅓⅔".find(each[-1]) + 1 for each in figures)
        assert high - low == difference


def test_the_criteria_watch_the_scenarios_that_the_takeaway_names():
    for instance, exercise, _ in posed("criteria"):
        safest = brute_force.weight_vectors(instance, "is")[sets_in(exercise.question)[0]]
        assert safest[0] == min(safest) and "Boom" in exercise.options[exercise.right].remark


def test_a_star_never_marks_the_worst_regret_and_always_has_a_key():
    for key in ("average", "criteria", "cover", "intervals"):
        for _, exercise, _ in posed(key):
            table, legend = exercise.worked.split("</table>")
            assert ("★" in table) == ("★" in legend) == (key != "intervals")


def test_the_optimism_slider_names_every_plan_that_ties():
    def slider():
        from rmwis import Instance
        from rmwis.ui.lessons import LESSONS

        LESSONS["owa"].play(Instance.from_edges("AB", [("A", "B")], {"s1": [1, 2], "s2": [2, 2], "s3": [3, 2]}))

    assert "**{A}** and **{B}** tie for best, at 2." in AppTest.from_function(slider).run().slider[0].label


def test_probabilities_asks_for_the_expected_value_and_the_other_two_miss_it():
    for instance, exercise, answer in posed("probabilities", range(20)):
        vectors = brute_force.weight_vectors(instance, "is")
        expected = {plan: sun + 4 * rain for plan, (sun, rain) in vectors.items()}
        ranked = max(vectors, key=lambda plan: min(vectors[plan]) + 4 * max(vectors[plan]))
        assert [plan for plan in expected if expected[plan] == max(expected.values())] == sets_in(answer)
        assert sets_in(exercise.question) == [ranked] and vectors[ranked][0] > vectors[ranked][1]
        assert min(vectors[sets_in(exercise.explanation)[-1]]) == max(map(min, vectors.values()))


def test_selection_has_one_best_pair_of_two_projects_that_hedge_each_other():
    for instance, _, answer in posed("selection"):
        pairs = {plan: min(each) for plan, each in brute_force.weight_vectors(instance, "is").items() if len(plan) < 3}
        assert [plan for plan in pairs if pairs[plan] == max(pairs.values())] == sets_in(answer)
        dry, wet = instance.weights[:, instance.mask_of(sets_in(answer)[0])]
        assert (dry - wet).prod() < 0


def test_the_average_comes_close_to_its_guarantee_and_stays_within_it():
    for instance, exercise, answer in posed("guarantee", range(20)):
        costs, count = brute_force.weight_vectors(instance, "vc"), len(instance.scenarios)
        cheapest = min(costs, key=lambda cover: sum(costs[cover]))
        ratio = max(costs[cheapest]) / min(map(max, costs.values()))
        assert sets_in(exercise.question) == [cheapest] and answer == f"{count} times"
        assert count - 1 < ratio <= count and f"**{float(ratio):.2f} times**" in exercise.explanation


def test_adapting_names_the_plan_that_the_solver_finds():
    for instance, exercise, answer in posed("adapting", range(20)):
        plan = recoverable(instance, changes=1)
        assert sets_in(answer) == [frozenset(plan.vertices)] and f"**{plan.value:g}**" in exercise.explanation
