from playwright.sync_api import expect

from rmwis.formats import link
from rmwis.model import Question
from rmwis.ui.session.samples import samples
from rmwis.ui.shell import PAGES, script_of
from tests.browser.driver import PHONE, Server

TASK = "Find the *best* set.\n1. Why is it <b>best</b>?"


def test_work_outlives_a_reload_and_the_server(visit):
    with Server() as server:
        app = visit("criteria", server)
        expect(app.page.get_by_text("The criteria disagree here")).to_be_visible()
        links = app.page.get_by_test_id("stTopNavLink")
        for name in filter(lambda name: script_of(name).exists(), PAGES):
            expect(links.filter(has_text=name.title()).last).to_be_visible()

        app.go_to("Explore")
        app.blank()
        app.choose("Vertex cover")
        app.click((100, 100))
        app.click((300, 100))
        app.drag("1", "2")
        expect(app.value).to_have_text("1")
        app.settle().open()
        expect(app.answer).to_contain_text("Best cover")
        expect(app.vertices).to_have_count(2)

        server.stop()
        app.click((60, 60))
        app.type_weight(0, 1, "7")
        server.start()
        expect(app.page.get_by_text("3 vertices, 1 edge")).to_be_visible()
        expect(app.settle().cell(0, 1)).to_have_value("7")
        app.canvas.focus()
        for _ in range(6):
            app.page.keyboard.press("Control+z")
        expect(app.vertex("Airport")).to_be_visible()


def copied(app):
    app.settle().button("Copy link").click()
    return app.page.evaluate("navigator.clipboard.readText()").removeprefix(app.url).lstrip("/")


def test_an_exercise_is_set_then_solved_on_a_phone_and_handed_in(visit):
    app = visit(permissions=["clipboard-read"])
    app.menu("Samples", "Thesis example 2.4")
    expect(app.value).to_have_text("14")
    app.choose("Regret")
    expect(app.value).to_have_text("3")
    app.button("Rename").click()
    app.page.get_by_label("Description, or the task").fill(TASK)
    app.button("Save").click()
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    app.settle().button("Share").click()
    app.page.get_by_text("As an exercise").click()
    expect(app.page.locator(".st-key-link code")).to_contain_text("exercise=1")

    student = visit(copied(app), permissions=["clipboard-read"], **PHONE)

    def tap(labels):
        for label in labels:
            student.page.touchscreen.tap(*student.spot(label))

    assert student.page.locator(".task p").inner_text() == TASK
    expect(student.answer).to_contain_text("Your set: no vertex")
    expect(student.button("Check")).to_be_in_viewport(ratio=1)
    tap("015")
    expect(student.answer).to_contain_text("1 conflict")
    tap("12")
    expect(student.answer).to_contain_text("Your set: 0, 2, 5")
    student.settle().open()
    expect(student.answer).to_contain_text("Your set: 0, 2, 5")
    expect(student.value).to_have_text("–")
    student.button("Check").tap()
    expect(student.answer).to_contain_text("4 to go")
    tap("8")
    expect(student.answer).to_contain_text("you have reached the optimum")
    expect(student.value).to_have_text("3")
    student.button("Hand in").tap()
    student.page.get_by_label("Your name").fill("Ana")
    student.page.keyboard.press("Enter")

    app.open(copied(student))
    expect(app.answer).to_contain_text("Handed-in set: 0, 2, 5, 8")
    expect(app.value).to_have_text("3")

    student.settle().open("?instance=1.cut-short")
    expect(student.page.get_by_role("alert")).to_contain_text("This link is damaged")
    expect(student.vertices).to_have_count(9)
    expect(student.answer).to_contain_text("Your set")


def test_a_link_opens_the_page_that_it_was_made_on(visit):
    app = visit("pareto", permissions=["clipboard-read"])
    app.button("Share").click()
    here = copied(app)
    app.page.get_by_text("As an exercise").click()
    expect(app.page.locator(".st-key-link code")).to_contain_text(f"{app.url}/?instance=")
    assert here.startswith("pareto?instance=")
    expect(app.open(here).page).to_have_title("Pareto · rmwis")


def test_after_a_reload_undo_still_brings_back_the_criterion_that_a_sample_replaced(app):
    app.type_weight(0, 1, "7")
    app.settle().choose("Vertex cover")
    expect(app.answer).to_contain_text("Best cover")
    app.settle().menu("Samples", "Beehives")
    expect(app.vertices).to_have_count(40)
    expect(app.answer).to_contain_text("Best set")
    app.settle().open().button("Undo").click()
    expect(app.cell(0, 1)).to_have_value("7")
    expect(app.answer).to_contain_text("Best cover")
    app.settle().button("Undo").click()
    expect(app.cell(0, 1)).not_to_have_value("7")
    expect(app.answer).to_contain_text("Best cover")


def test_the_undo_key_takes_back_an_edit_of_an_exercise_but_not_the_exercise(visit):
    app = visit(f"?instance={link.encode(Question(samples()['beehives']))}&exercise=1")
    app.type_weight(0, 1, "7")
    app.settle().page.get_by_role("heading").first.click()
    for _ in range(2):
        app.page.keyboard.press("Control+z")
        expect(app.settle().cell(0, 1)).to_have_value("67")
    expect(app.settle().open().vertices).to_have_count(40)
