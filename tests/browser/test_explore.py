import json

from playwright.sync_api import expect

from rmwis.formats.graphs import native
from rmwis.model import Instance

COMPILING_MILLISECONDS = 180_000


def marks(app):
    return dict(app.vertices.evaluate_all("all => all.map(vertex => [vertex.dataset.label, vertex.dataset.mark])"))


def downloaded_instance(app):
    app.settle().button("Share").click()
    instance = native.parse(app.download("Instance (JSON)"))
    app.close_dialog()
    return instance


def upload(app, text):
    app.page.locator("input[type=file]").first.set_input_files(
        {"name": "graph.json", "mimeType": "application/json", "buffer": text.encode()}
    )


def test_draw_weigh_choose_and_come_back(app):
    expect(app.answer).to_be_in_viewport(ratio=1)
    expect(app.canvas).to_be_in_viewport(ratio=1)
    app.blank()
    for x in (100, 250, 400):
        app.click((x, 150))
    app.drag("1", "2")
    app.drag("2", "3")
    expect(app.value).to_have_text("2")
    app.settle()

    app.type_weight(1, 1, "9")
    app.type_weight(1, 2, "1,5")
    expect(app.answer).to_contain_text("2 / 9")
    assert marks(app) == {"1": "In the set", "2": "", "3": "In the set"}
    expect(app.answer).to_contain_text("is not simply all the other vertices")
    app.button("Show the cover").click()
    expect(app.button("Hide the cover")).to_be_visible()
    app.settle()
    assert marks(app) == {"1": "In both", "2": "In neither", "3": "In both"}
    app.choose("Regret")
    expect(app.value).to_have_text("0.5")
    expect(app.answer).to_contain_text("Best set: 2")
    expect(app.answer).to_contain_text("proved optimal")

    app.type_weight(0, 1, "-4")
    expect(app.page.get_by_role("alert")).to_contain_text("vertex '1' in 's1' is negative")
    expect(app.cell(0, 1)).to_have_value("1")
    drawn = downloaded_instance(app)
    assert drawn.weights.tolist() == [[1, 9, 1], [1, 1.5, 1]]
    assert drawn.positions[:, 0].tolist() == [100, 250, 400]

    titles = [text.split()[-1] for text in app.page.get_by_test_id("stTopNavLink").all_inner_texts()]
    for title in [*dict.fromkeys(titles[1:]), "Explore"]:
        app.go_to(title)
        assert not app.faults()
    expect(app.value).to_have_text("0.5")
    expect(app.page.get_by_role("radio", name="Regret", exact=True)).to_be_checked()
    assert downloaded_instance(app) == drawn

    app.button("Undo").click()
    expect(app.cell(1, 2)).to_have_value("1")
    app.page.keyboard.press("Control+z")
    expect(app.answer).to_contain_text("Best set: 1, 3")


def test_the_canvas_by_mouse_keyboard_and_touch(visit):
    app = visit(has_touch=True)
    quick_edits_are_all_kept_and_undone_one_by_one(app)
    keyboard_and_touch(app)


def quick_edits_are_all_kept_and_undone_one_by_one(app):
    app.blank()
    for number in range(12):
        app.click((60 + 110 * (number % 4), 60 + 110 * (number // 4)))
    for first in (1, 5, 9):
        app.drag(str(first), str(first + 1))
    app.drag("12", (450, 380))
    app.page.keyboard.press("Control+z")
    app.page.keyboard.press("Control+z")
    expect(app.value).to_have_text("10")
    app.settle()
    assert app.spot("12") == app.spot((390, 280))
    app.page.keyboard.press("Control+y")
    expect(app.value).to_have_text("9")
    for key in "zzyy" * 4:
        app.page.keyboard.press(f"Control+{key}", delay=30)
    expect(app.settle().value).to_have_text("9")

    app.click((115, 60))
    app.button("Delete").click()
    expect(app.value).to_have_text("10")
    app.page.mouse.dblclick(*app.spot("3"))
    app.page.keyboard.type("4\n")
    expect(app.page.locator(".hint.warning")).to_contain_text("already a vertex")
    app.page.keyboard.press("Enter")
    app.page.keyboard.type("corner\n")
    expect(app.answer).to_contain_text("corner")


def keyboard_and_touch(app):
    app.blank()
    app.canvas.focus()
    for key in ("n", "e", "n", "e", "n", "Delete"):
        app.page.keyboard.press(key)
    app.page.touchscreen.tap(*app.spot((60, 60)))
    app.settle()
    drawn = downloaded_instance(app)
    assert (drawn.vertices, drawn.edges) == (("1", "2", "3"), (("1", "2"),))

    touch = app.page.context.new_cdp_session(app.page)
    for phase, where in (("touchStart", "3"), ("touchMove", "1"), ("touchEnd", None)):
        points = [dict(zip("xy", app.spot(where), strict=True))] if where else []
        touch.send("Input.dispatchTouchEvent", {"type": phase, "touchPoints": points})
    expect(app.answer).to_contain_text("Best set: 2, 3")


def test_typing_pasting_and_scenarios(visit):
    app = visit(permissions=["clipboard-read", "clipboard-write"])
    app.type_weight(0, 1, "1\n2\nx\n4")
    expect(app.page.get_by_role("alert")).to_contain_text("'Outlet' in 'Local' is not a number")
    app.page.evaluate("navigator.clipboard.writeText('Vertex\\tOnline\\tWar\\nOutlet\\t7\\t0\\nAirport\\t8\\t3\\n')")
    app.page.keyboard.press("Control+v")
    app.page.get_by_label("Name of scenario 4").click()
    app.page.keyboard.type("Slump\n")
    app.page.get_by_label("Name of scenario 3").click()
    app.button("Remove Tourist").click()
    app.button("Add a scenario").click()
    edited = downloaded_instance(app)
    assert edited.scenarios == ("Local", "Online", "Slump", "s4")
    assert edited.weights[:, :4].tolist() == [[1, 2, 21, 4], [8, 5, 7, 7], [3, 7, 0, 9], [3, 7, 0, 9]]


def test_a_broken_upload_changes_nothing_and_labels_stay_text(app):
    app.menu("New", "Upload a file")
    upload(app, '{"format": ')
    expect(app.page.get_by_role("dialog")).to_contain_text("Broken JSON at line 1")
    expect(app.vertices).to_have_count(10)

    labels = ["<b>bold</b>", "=1+1", "007"]
    name = "**a** :red[b] :smile: $x$ www.c.org -> <i>d</i>"
    weights = {"<u>s</u>": [1, 2, 3], "%{x}": [3, 2, 1]}
    upload(app, native.render(Instance.from_edges(labels, [labels[1:]], weights, name=name)))
    app.page.get_by_role("button", name="Load", exact=True).click()
    expect(app.vertices).to_have_count(3)
    expect(app.canvas).to_contain_text(labels[0])
    expect(app.answer).to_contain_text(labels[0])
    heading = app.page.get_by_test_id("stMain").get_by_role("heading").first
    assert heading.text_content().replace("\u2060", "") == name
    assert heading.locator("a, strong, i, .katex").count() == 0

    app.settle().button("Share").click()
    assert "'=1+1,0,2,2" in app.download("Solution (CSV)")
    assert json.loads(app.download("Solution (JSON)"))["value"] == 4
    assert "&lt;b&gt;bold" in app.download("Drawing (SVG)")
    app.close_dialog()
    app.go_to("Pareto")
    expect(app.page.locator(".xtitle")).to_contain_text("<u>s</u>")
    expect(app.page.locator(".ytitle")).to_contain_text("%{x}")
    expect(app.vertex("007")).to_have_attribute("data-mark", "In the set")
    other_point = app.page.locator(".scatterlayer .trace").nth(-4).locator(".point").last
    other_point.hover(force=True)
    expect(app.page.locator(".hovertext")).to_contain_text("<b>bold</b>, =1+1")
    other_point.click(force=True)
    expect(app.page.locator(".members")).to_have_text("On the front: <b>bold</b>, =1+1")
    expect(app.vertex("=1+1")).to_have_attribute("data-mark", "In the set")


def test_a_long_search_shows_its_bound_and_can_be_stopped(app):
    app.menu("New", "Generate a graph")
    for label, number in (("Vertices", "600"), ("Edges", "12000")):
        app.page.get_by_label(label, exact=True).fill(number)
    app.page.get_by_role("dialog").get_by_role("button", name="Generate", exact=True).click()
    expect(app.page.get_by_text("Graphs are drawn up to")).to_be_visible()
    app.button("Stop").click()
    app.button("Search for up to 60 s").click(timeout=COMPILING_MILLISECONDS)
    expect(app.answer).to_contain_text("proved bound", timeout=COMPILING_MILLISECONDS)
    app.button("Later vertices").click()
    expect(app.cell(0, 0)).to_have_value("150")
    app.button("Stop").click()
    expect(app.answer).to_contain_text("Stopped")
    expect(app.answer).to_contain_text("Best set found")
