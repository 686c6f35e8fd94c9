"""Asking why a vertex is not in the answer, by touch."""

from playwright.sync_api import expect

from tests.browser.driver import PHONE
from tests.browser.test_explore import marks


def test_the_cost_of_a_vertex_its_pin_and_the_runners_up(visit):
    app = visit(**PHONE)
    app.page.touchscreen.tap(*app.spot("Mall"))
    expect(app.answer.get_by_text("The best set with Mall is worth 37, which is 2 less")).to_be_in_viewport()
    assert [marks(app.settle())[label] for label in ("Mall", "Outlet")] == ["Would join", "Would leave"]
    app.button("Vary a weight").tap()
    expect(app.page.get_by_role("dialog")).to_contain_text("The answer stays best from 0 to 6.")
    app.close_dialog()

    app.button("Pin in").tap()
    expect(app.value).to_have_text("37")
    app.settle().button("Ties and runners-up").tap()
    expect(app.answer).to_contain_text("2nd best")
    expect(app.value).to_have_text("36")

    app.settle().open()
    expect(app.answer).to_contain_text("Pinned in: Mall. Without the pins, the best set is worth 39, which is 2 more.")
    app.page.touchscreen.tap(*app.spot("Outlet"))
    expect(app.answer).to_contain_text("A pin decides this vertex")
    app.settle().button("Pin in").tap()
    expect(app.answer).to_contain_text("'Outlet' and 'Mall' cannot both be in the set")
    for value in ("37", "39"):
        app.settle().button("Undo").tap()
        expect(app.value).to_have_text(value)
