"""A teacher sets a homework, students hand it in on phones, and it is marked, all from the screen."""

import csv
import io

from playwright.sync_api import expect

from tests.browser.driver import PHONE
from tests.browser.test_keeping_and_sharing import copied


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_thirty_exercises_are_made_three_are_handed_in_and_all_are_marked(app, visit):
    app.choose("Regret")
    app.settle().button("Share").click()
    app.page.get_by_role("tab", name="Homework").click()
    app.settle().button("Make the exercises").click()
    links, key = rows_of(app.download("Links (CSV)")), rows_of(app.download("Answer key"))
    assert len(links) == app.download("Sheets to print").count('class="qr"') == 30

    student, mail = visit(**PHONE, permissions=["clipboard-read"]), ""
    for number, (name, column) in enumerate([("Ana", "best"), ("<i>Bo", "plan_for_the_average"), ("Cy", "best")]):
        student.open(links[number]["link"].removeprefix(f"{app.url}/"))
        expect(student.button("Randomise")).to_have_count(0)
        if name == "Cy":
            student.button("Check").tap()
            student.settle().button("Show the answer").tap()
            expect(student.answer).to_contain_text("Best set")
            student.settle().open(links[number]["link"].removeprefix(f"{app.url}/"))
        student.canvas.scroll_into_view_if_needed()
        for label in key[number][column].split(", "):
            student.page.touchscreen.tap(*student.spot(label))
            expect(student.settle().answer).to_contain_text(label)
        student.button("Check").tap()
        student.settle().button("Hand in").tap()
        student.page.get_by_label("Your name").fill(name)
        student.page.keyboard.press("Enter")
        mail += f"Dear teacher, here is mine: {app.url}/{copied(student)}\nRegards\n"

    app.page.get_by_role("tab", name="Marking").click()
    app.settle().page.get_by_label("Any text that holds").fill(mail)
    app.page.get_by_role("button", name="Mark", exact=True).click()
    expect(app.page.get_by_role("dialog")).to_contain_text("3 links, 2 of them optimal. 27 missing.")
    expect(app.page.get_by_role("cell", name="<i>Bo")).to_be_visible()
    ana, bo, cy, *others = rows_of(app.download("Marks (CSV)"))
    assert (ana["name"], ana["value"], ana["remarks"]) == ("Ana", key[0]["optimum"], "")
    assert bo["value"] == key[1]["its_value"] and cy["remarks"] == "handed in after Show the answer"
    assert [row["remarks"] for row in others] == ["missing"] * 27
