"""Several vertices at once on the canvas, and the Tab key in the weights table."""

import pytest
from playwright.sync_api import expect


def test_several_vertices_move_and_go_as_one_step(app):
    keys, places = app.page.keyboard, {label: app.spot(label) for label in ("Airport", "Campus", "Outlet", "Mall")}

    def shifts():
        app.settle()
        return [app.spot(label)[1] - y for label, (_, y) in places.items()]

    keys.down("Shift")
    app.drag((5, 5), (app.canvas.bounding_box()["width"] - 5, 70))
    app.click("Campus")
    app.click("Mall")
    keys.up("Shift")
    expect(app.page.get_by_text("Selected: 3 vertices")).to_be_visible()
    left, top = app.spot((0, 0))
    app.drag("Airport", (places["Airport"][0] - left, places["Airport"][1] - top + 40))
    assert shifts() == pytest.approx([40, 0, 40, 40], abs=1)
    keys.press("Control+z")
    assert shifts() == [0, 0, 0, 0]

    keys.press("Delete")
    expect(app.settle().vertices).to_have_count(7)
    keys.press("Control+z")
    expect(app.vertices).to_have_count(10)
    expect(app.button("Undo")).to_be_disabled()


def test_tab_stays_among_the_weights_and_otherwise_passes_the_table(app):
    keys = app.page.keyboard
    app.cell(0, 3).click()
    for key in ("1", "Tab", "2", "Tab"):
        keys.press(key)
    expect(app.settle().cell(1, 0)).to_have_value("Campus")
    expect(app.cell(1, 1)).to_have_value("2")
    keys.press("Shift+Tab")
    keys.press("Shift+Tab")
    expect(app.cell(0, 3)).to_be_focused()

    keys.press("Escape")
    keys.press("Tab")
    expect(app.button("Add a scenario")).to_be_focused()
    keys.press("Shift+Tab")
    expect(app.cell(0, 3)).to_be_focused()
    keys.press("Shift+Tab")
    expect(app.page.locator(".st-key-weights-table input:focus")).to_have_count(0)
