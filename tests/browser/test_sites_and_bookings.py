"""From a table to a map or a timeline, edits there, and on to the report."""

from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driver import PHONE
from tests.browser.test_files import GRAPH, confirm, upload

UPLOADS = Path(__file__).parents[1] / "formats" / "uploads"


def report_of(app):
    app.settle().button("Share").click()
    return app.download("Report of the whole analysis")


def test_a_table_of_sites_becomes_a_map_whose_conflicts_follow(app):
    app.menu("New", "Upload a file")
    dialog = upload(app, GRAPH, "sites.csv", (UPLOADS / "sites.csv").read_bytes())
    expect(dialog).to_contain_text("a table of 5 sites")
    dialog.get_by_placeholder("Type it, then Enter").fill("40")
    app.page.keyboard.press("Enter")
    expect(dialog).to_contain_text("5 vertices, 2 edges")
    confirm(app)
    expect(app.answer).to_contain_text("North Pier")
    expect(app.value).to_have_text("90")
    expect(app.canvas.locator(".scale-bar")).to_contain_text("km")
    expect(app.canvas.locator(".circles ellipse")).to_have_count(4)

    app.drag("N5", "N3")
    expect(app.value).to_have_text("75")
    app.settle().button("Undo").click()
    expect(app.value).to_have_text("90")
    app.settle().page.get_by_role("slider").press("Home")
    expect(app.value).to_have_text("120")
    app.settle().button("Undo").click()
    expect(app.value).to_have_text("90")

    ends = zip(app.settle().spot("N1"), app.spot("N2"), strict=True)
    app.page.mouse.click(*(sum(each) / 2 for each in ends))
    app.button("Delete").click()
    expect(app.page.get_by_text("this is now an ordinary graph")).to_be_visible()
    app.settle().button("Undo").click()
    expect(app.page.get_by_role("slider")).to_be_visible()

    report = report_of(app)
    assert report.count("<ellipse") == 4 and "North Pier" in report and "less than 40 km apart" in report


def test_a_table_of_bookings_becomes_a_timeline_to_move_stretch_and_add_to(app):
    app.menu("New", "Upload a file")
    expect(upload(app, GRAPH, "hall.csv", (UPLOADS / "hall.csv").read_bytes())).to_contain_text("5 vertices, 4 edges")
    confirm(app)
    expect(app.value).to_have_text("40")
    box = app.canvas.bounding_box()
    (chess, top), (film, _) = ((x - box["x"], y - box["y"]) for x, y in map(app.spot, ("Chess", "Film")))
    hour = (film - chess) / 6

    app.drag((chess + hour - 3, top), (chess - 3, top))
    expect(app.vertex("Chess").locator("title")).to_contain_text("09:00 to 10:00")
    expect(app.value).to_have_text("60")
    app.settle().drag("Film", (film - hour, top))
    expect(app.vertex("Film").locator("title")).to_contain_text("14:00 to 16:00")
    app.settle().click((film + hour / 4, 300))
    expect(app.vertex("1").locator("title")).to_contain_text("16:15 to 17:15")

    app.settle().page.get_by_role("button", name="Graph", exact=True).click()
    assert app.canvas.locator(".edges").first.get_attribute("d").count("M") == 3
    app.button("Timeline").click()
    expect(app.settle().open().vertex("Film").locator("title")).to_contain_text("14:00 to 16:00")
    report = report_of(app)
    assert ">12:00</text>" in report and "conflict if they overlap" in report


def test_the_halls_three_questions_on_a_phone(visit):
    app = visit(**PHONE)
    app.menu("New", "Upload a file")
    expect(upload(app, GRAPH, "hall.csv", (UPLOADS / "hall.csv").read_bytes())).to_contain_text("5 vertices")
    confirm(app)
    expect(app.value).to_have_text("40")
    app.page.get_by_test_id("stSelectbox").get_by_role("combobox").first.tap()
    app.page.get_by_role("option", name="Expected value").tap()
    app.settle().page.get_by_label("Probability of Rainy").tap()
    app.page.keyboard.type("80%\n")
    expect(app.value).to_have_text("79.2")
    app.settle().page.get_by_text("No limit on number or cost").tap()
    app.page.get_by_label("At most", exact=True).fill("2")
    app.page.keyboard.press("Enter")
    expect(app.value).to_have_text("56.8")
    expect(app.answer).to_contain_text("Choir, Film")
