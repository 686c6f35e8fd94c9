"""Lessons, Trees and intervals, as a student meets them."""

from playwright.sync_api import expect

from rmwis.ui.lessons import LESSONS
from rmwis.ui.lessons.lesson import instance_of
from tests.browser.driver import Server


def answer(app, option):
    app.page.get_by_test_id("stRadio").get_by_text(option, exact=True).click()
    expect(app.button("Reveal")).to_be_enabled()
    app.settle().button("Reveal").click()
    return app.page.locator(".st-key-lesson-verdict")


def test_a_student_works_through_a_lesson_and_opens_it_in_explore(visit):
    instance = instance_of(LESSONS["average"], 0)
    exercise = LESSONS["average"].pose(instance)
    right, wrong = exercise.options[exercise.right], exercise.options[exercise.right - 1]
    app = visit()
    pointer = app.page.get_by_role("link", name="Start with lesson 1")
    pointer.click()
    expect(app.button("Reveal")).to_be_disabled()
    expect(answer(app, wrong.text)).to_contain_text(f"Not quite. {wrong.remark} The answer: {right.text}")
    expect(app.page.locator(".scores")).to_contain_text("Worst day")

    app.settle().open("lessons")
    expect(app.page.get_by_role("radio", name="The average")).to_contain_text("✓")
    expect(app.page.locator(".st-key-lesson-verdict")).to_contain_text(wrong.remark)

    app.settle().button("Open in Explore").click()
    expect(app.page.get_by_role("heading", name=instance.name)).to_be_visible()
    expect(pointer).to_have_count(0)
    expect(app.answer).to_contain_text(f"Best set: {right.text.strip('{}')}")

    app.go_to("Lessons")
    app.button("Next lesson").click()
    expect(app.page).to_have_url(f"{app.url}/lessons?lesson=criteria")
    app.settle().button("Open in Explore").click()
    expect(app.answer).to_contain_text("Your set")


def test_a_link_to_the_partition_lesson_works_as_the_servers_first_request(visit):
    with Server() as fresh:
        app = visit("lessons?lesson=trees", fresh)
        numbers = app.page.get_by_role("textbox")
        numbers.fill("3 1 x")
        numbers.press("Enter")
        expect(app.page.get_by_role("alert")).to_contain_text("is not a whole number")
        numbers.fill("8, 7, 6, 5, 4")
        numbers.press("Enter")
        expect(app.vertices).to_have_count(11)
        expect(answer(app.settle(), "Yes")).to_contain_text("Right: Yes. The best set weighs 15 in both")


def test_stepping_through_a_tree(visit):
    app = visit("trees")
    expect(app.page.locator(".st-key-tree-offer")).to_contain_text("has a cycle")
    expect(app.page.locator(".st-key-with-vertex")).to_contain_text("A leaf")
    app.settle().button("Answer").click()
    expect(app.page.get_by_text("42 with it, and 49 without")).to_be_visible()
    app.settle().button("Back").click()
    app.settle().choose("Populations")
    expect(app.page.locator(".st-key-with-vertex")).to_contain_text("A leaf")
    app.settle().button("Answer").click()
    app.settle().button("Back").click()
    expect(app.page.locator(".st-key-without-vertex .scores tbody tr")).to_have_count(8)
    app.settle().choose("One scenario")
    app.settle().button("Cut my graph to a tree").click()
    expect(app.vertices).to_have_count(10)
    app.settle().button("Answer").click()
    expect(app.page.get_by_text("The root, Airport")).to_be_visible()


def test_intervals_show_their_adversary_and_undo_brings_the_scenarios_back(app):
    before = app.value.inner_text()
    app.page.get_by_text("Intervals", exact=True).click()
    expect(app.answer).to_contain_text("Its rival")
    app.settle().choose("Regret")
    expect(app.canvas.locator('[data-mark="In the rival"]')).to_have_count(4)
    app.settle().choose("Absolute")
    app.settle().button("Undo").click()
    expect(app.value).to_have_text(before)
    expect(app.page.get_by_role("switch", name="Intervals")).not_to_be_checked()
