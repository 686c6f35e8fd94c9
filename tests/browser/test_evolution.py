import re

from playwright.sync_api import expect

from rmwis.formats import link
from rmwis.model import Instance, Question

RUN = re.compile("Run$")


def enter(app, label, text):
    box = app.page.get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")
    app.settle()


def stop(app):
    app.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()


def marked(place, mark):
    return place.locator(f'.vertex[data-mark="{mark}"]')


def test_watch_a_run_converge_go_back_in_it_and_stop_a_long_one(visit):
    app = visit("evolution")
    main = app.page.get_by_test_id("stMain")
    expect(main).to_contain_text("After 100,000 iterations", timeout=120_000)  # it may have to compile first
    expect(app.vertices).to_have_count(40)
    expect(main.locator(".legendtext")).to_have_text(["members", "their mean", "the best", "improvement", "optimum"])

    for _ in range(2):  # the same diamond opens again
        box = app.settle().page.locator(".scatterlayer .trace").nth(3).locator(".point").first.bounding_box()
        app.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=100)
        dialog = app.page.get_by_role("dialog")
        expect(dialog).to_contain_text("Improvement 1 of")
        expect(dialog.locator(".st-key-recovered-child .vertex").first).to_be_visible()
        assert 0 < dialog.locator(".st-key-recovered-child .vertex").count() <= 20
        app.close_dialog()
    app.choose("All members")
    expect(main).to_contain_text("no vertex is in over 75%")
    expect(marked(main, "In over 75%")).to_have_count(0)
    app.settle().page.get_by_role("slider").press("End")
    expect(marked(main, "In over 75%").first).to_be_visible()
    app.choose("Best member")

    app.settle().page.get_by_role("slider").press("Home")
    expect(main).to_contain_text("At the start the best set scores 551")
    app.button("Replay").click()
    expect(marked(main, "Just joined").first).to_be_visible()

    enter(app, "Iterations", "1000000000")
    app.button(RUN).click()
    expect(main).to_contain_text("Evolving")
    expect(main.locator(".legendtext")).to_have_count(5)
    stop(app)
    expect(main).to_contain_text("Stopped after")


def test_pick_parents_and_see_the_step_with_labels_as_text(visit):
    labels = ["<b>a</b>", "**b**", "$c$"]
    instance = Instance.from_edges(
        labels, [labels[:2], labels[1:]], {"s": [1, 9, 1]}, positions=[(0, 0), (1, 1), (2, 0)]
    )
    app = visit(f"evolution?instance={link.encode(Question(instance))}")
    app.page.get_by_role("tab", name="step by step").click()
    app.settle().page.get_by_role("combobox").click()
    app.page.get_by_role("option", name="Complement (CM)").click()
    parent, raw, recovered = (
        app.page.locator(f".st-key-{key}") for key in ("parent-1", "raw-child", "recovered-child")
    )
    expect(raw).to_contain_text("Raw child of CM", timeout=120_000)
    parent.get_by_role("button", name="Clear").click()
    expect(raw).to_contain_text("Taken in: **b**")
    app.settle().click("**b**")
    expect(raw).to_contain_text("Taken in: <b>a</b>, $c$")
    expect(marked(recovered, "Kept")).to_have_count(2)
    app.settle().click("$c$")
    expect(app.page.get_by_text("A parent must be an independent set")).to_be_visible()
