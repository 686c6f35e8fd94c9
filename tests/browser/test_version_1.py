"""Work that the first release left in a browser still opens, whole. `version-1.work` is never edited."""

from pathlib import Path

from playwright.sync_api import expect


def test_the_graph_its_question_and_each_step_of_undo_come_back(visit, server):
    kept = {"name": "rmwis-work", "value": Path(__file__).with_name("version-1.work").read_text()}
    app = visit(storage_state={"origins": [{"origin": server.url, "localStorage": [kept]}]})
    expect(app.cell(0, 1)).to_have_value("7.5")
    for option in ("Vertex cover", "Regret"):
        expect(app.page.get_by_role("radio", name=option, exact=True)).to_be_checked()

    def undo():
        app.settle().canvas.focus()
        app.page.keyboard.press("Control+z")

    undo()
    expect(app.cell(0, 1)).to_have_value("1")
    expect(app.page.get_by_text("2 vertices, 1 edge")).to_be_visible()
    undo()
    expect(app.page.get_by_text("2 vertices, 0 edges")).to_be_visible()
    for vertices in (1, 0, 10):
        undo()
        expect(app.vertices).to_have_count(vertices)
    expect(app.vertex("Airport")).to_be_visible()
