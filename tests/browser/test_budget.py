"""The budget of uncertainty, as a student meets it."""

from playwright.sync_api import expect


def test_a_diamond_shows_its_set_and_the_budget_follows_to_explore_and_through_a_reload(visit):
    app = visit("safety")
    main = app.page.get_by_test_id("stMain")
    expect(main).to_contain_text("If at most 7 weights go wrong")
    diamond = app.page.locator(".js-plotly-plot").first.locator(".scatterlayer .point").nth(1).bounding_box()
    app.page.mouse.click(diamond["x"] + diamond["width"] / 2, diamond["y"] + diamond["height"] / 2, delay=100)
    promise = "If at most 1 weight goes wrong, and one more by 81.8% of the way"
    expect(main).to_contain_text(promise)
    app.settle().button("Open in Explore").click()
    expect(app.answer).to_contain_text(promise)
    expect(app.canvas.locator(".badge")).to_have_count(2)
    app.settle().open()
    expect(app.answer).to_contain_text(promise)
