"""Typing, other pages, other tabs, Back and reloads, as people really use them."""

import json
from pathlib import Path

from playwright.sync_api import expect

from rmwis import Instance
from rmwis.formats import link
from rmwis.model import Question
from rmwis.ui.session.samples import samples
from tests.browser.driver import PHONE, App

ONE_INTERVAL = Instance.from_edges("a", [], intervals=([1], [1]))


def address(instance):
    return f"?instance={link.encode(Question(instance))}"


def reveal(app, lesson):
    app.open(f"lessons?lesson={lesson}").page.get_by_test_id("stRadio").get_by_text("{").first.click()
    app.settle().button("Reveal").click()
    expect(app.settle().button("Next lesson")).to_be_visible()


def test_an_interval_is_typed_in_reading_order(visit):
    app = visit(address(ONE_INTERVAL))
    app.cell(0, 1).click()
    for key in ("3", "Tab", "8", "Enter"):
        app.page.keyboard.press(key)
    expect(app.value).to_have_text("3")
    expect(app.settle().cell(0, 1)).to_have_value("3")
    expect(app.cell(0, 2)).to_have_value("8")


def test_a_weight_that_is_left_without_enter_reaches_the_next_page(visit):
    app = visit(**PHONE)
    app.cell(0, 1).tap()
    app.page.keyboard.type("1000")
    app.go_to("Criteria")
    expect(app.page.locator(".scores").first).to_contain_text("1,0")


def test_my_graphs_keeps_each_edited_graph_and_back_replaces_none(app):
    app.open(address(samples()["radio-masts"])).type_weight(0, 1, "77")
    app.settle().page.go_back()
    expect(app.open().cell(0, 1)).to_have_value("77")
    app.menu("Samples", "Beehives")
    expect(app.vertices).to_have_count(40)
    app.settle().open().button("My graphs").click()
    dialog = app.page.get_by_role("dialog")
    dialog.get_by_label("Name").fill("Mine")
    app.page.keyboard.press("Enter")
    app.settle()
    dialog.get_by_role("button", name="Open", exact=True).click()
    expect(app.page.get_by_role("heading", name="Mine")).to_be_visible()
    expect(app.cell(0, 1)).to_have_value("77")


def test_two_tabs_keep_each_others_answers(app):
    other = App(app.page.context.new_page(), app.url)
    app.open("lessons?lesson=criteria")
    reveal(other, "average")
    reveal(app, "criteria")
    expect(app.open("lessons?lesson=summary").page.get_by_text("2 of the 14 lessons")).to_be_visible()


def test_scenarios_come_back_from_intervals_after_a_reload(app):
    app.page.get_by_text("Intervals", exact=True).click()
    expect(app.page.get_by_text("For OWA,")).to_be_visible()
    app.settle().open().page.get_by_text("Intervals", exact=True).click()
    expect(app.answer).to_contain_text("Tourist")
    expect(app.value).to_have_text("39")


def test_undo_after_a_reload_is_no_side_door_to_an_exercises_answer(visit):
    app = visit(f"{address(samples()['radio-masts'])}&exercise=1")
    app.blank()
    app.open().button("Undo").click()
    expect(app.answer).to_contain_text("not checked")
    expect(app.settle().answer).not_to_contain_text("Best set")


def test_what_the_second_release_left_in_a_browser_still_opens(visit, server):
    """`version-2.storage` is never edited."""
    kept = json.loads(Path(__file__).with_name("version-2.storage").read_text())
    app = visit(storage_state={"origins": [{"origin": server.url, "localStorage": kept}]})
    expect(app.answer).to_contain_text(f"Your set: {samples()['festival-stalls'].vertices[0]}")
    expect(app.answer).to_contain_text("to go")
    expect(app.page.locator(".task")).to_contain_text("Γ = 2")
    app.button("Show the answer").click()
    app.settle().go_to("Compare")
    expect(app.page.get_by_label("Repeats", exact=True)).to_have_value("2")
    app.go_to("Lessons")
    expect(app.page.get_by_role("radio", name="OWA ✓")).to_be_checked()
