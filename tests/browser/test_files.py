"""Uploading, pasting and downloading."""

import gzip

from playwright.sync_api import expect

import rmwis
from rmwis.ui.session.samples import OPENING_SAMPLE, samples

GRAPH, WEIGHTS = 0, 1
CLIQUE = "p edge 3 2\ne 1 2\ne 2 1\n"
GML = 'graph [ node [ id 1 label "<b>a" wet 2 dry 3 ] node [ id 2 label "b" wet 4 dry 9 ] edge [ source 1 target 2 ] ]'


def upload(app, slot, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content.encode() if isinstance(content, str) else content}
    app.page.get_by_test_id("stFileUploader").nth(slot).locator("input[type=file]").set_input_files(file)
    return app.page.get_by_role("dialog")


def confirm(app, label="Load"):
    app.settle().page.get_by_role("button", name=label, exact=True).click()
    expect(app.page.get_by_role("dialog")).to_have_count(0)
    app.settle()


def saved(app, button, folder):
    with app.page.expect_download() as started:
        app.button(button).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_a_benchmark_with_weights_then_other_weights_then_undo(app):
    app.menu("New", "Upload a file")
    dialog = upload(app, GRAPH, "../../small.clq", CLIQUE)
    expect(dialog).to_contain_text("Read as DIMACS: 3 vertices, 1 edge")
    expect(dialog).to_contain_text("Merged 1 duplicate edge")
    expect(dialog).to_contain_text("clique benchmark")
    dialog.get_by_text("Use the complement graph").click()
    expect(dialog).to_contain_text("3 vertices, 2 edges")
    upload(app, WEIGHTS, "w.csv", "vertex,wet\n1,2\n2,3\n")
    expect(dialog).to_contain_text("No weights for 1 vertex: '3'")
    expect(dialog.get_by_role("button", name="Load", exact=True)).to_be_disabled()
    expect(app.vertices).to_have_count(10)
    upload(app, WEIGHTS, "w.csv", "vertex;wet\n3;4\n1;2,5\n2;3\n".encode("utf-16"))
    expect(dialog).to_contain_text("1 scenario ('wet')")
    confirm(app)
    expect(app.value).to_have_text("5.5")

    app.menu("New", "Upload a file")
    expect(upload(app, WEIGHTS, "w.txt", "1\n1\n7\n")).to_contain_text("Weights for small")
    confirm(app, "Use these weights")
    expect(app.value).to_have_text("7")
    app.button("Undo").click()
    expect(app.value).to_have_text("5.5")


def test_node_attributes_the_template_and_pasted_text(app, tmp_path):
    app.menu("New", "Upload a file")
    template = saved(app, "Excel template", tmp_path)
    expect(upload(app, GRAPH, template.name, template.read_bytes())).to_contain_text("4 vertices, 4 edges, 2 scenarios")
    dialog = upload(app, GRAPH, "g.gml", GML)
    expect(dialog).to_contain_text("numbers under 'wet', 'dry'")
    dialog.get_by_test_id("stMultiSelect").get_by_role("combobox").click()
    app.page.get_by_role("option", name="dry").click()
    expect(dialog).to_contain_text("1 scenario ('dry')")
    dialog.get_by_text("Node attributes").click()
    confirm(app)
    expect(app.value).to_have_text("9")

    app.menu("New", "Paste edges")
    app.page.get_by_role("dialog").get_by_role("textbox").fill("a b\nb a\nOld Town, b")
    confirm(app)
    expect(app.vertices).to_have_count(3)
    expect(app.page.get_by_test_id("stToast")).to_contain_text("Merged 1 duplicate edge")


def test_wrong_guesses_are_corrected_in_the_form(app):
    def assign(table, column, role):
        app.settle().page.locator(f".st-key-read-{table}-{column}").get_by_role("combobox").click()
        app.page.get_by_role("option", name=role).click()

    app.menu("New", "Upload a file")
    dialog = upload(app, GRAPH, "roads.csv", "who,whom\n<b>a,b\nb,c\n")
    expect(dialog).to_contain_text("5 vertices, 3 edges")
    expect(dialog.locator(".st-key-read-edges-1")).to_contain_text("<b>a")
    dialog.get_by_text("The first row is a header").click()
    expect(dialog).to_contain_text("3 vertices, 2 edges")
    upload(app, WEIGHTS, "w.csv", "town,founded,profit\n<b>a,1200,2\nb,1300,9\nc,1400,3\n")
    expect(dialog).to_contain_text("2 scenarios ('founded', 'profit')")
    dialog.get_by_role("tab", name="Weights").click()
    assign("weights", 2, "Lower")
    expect(dialog).to_contain_text("one as the upper end")
    assign("weights", 2, "Ignored")
    expect(dialog).to_contain_text("1 scenario ('profit')")
    confirm(app)
    expect(app.value).to_have_text("9")

    app.menu("New", "Paste edges")
    dialog.get_by_role("textbox").fill("a;b;c\nd;e;c")
    dialog.get_by_role("button", name="Load", exact=True).click()
    expect(dialog).to_contain_text("has 3 labels")
    dialog.get_by_role("button", name="Adjacency list").click()
    expect(dialog).to_contain_text("5 vertices, 4 edges")
    confirm(app)
    expect(app.vertices).to_have_count(5)


def test_a_large_file_can_be_stopped_and_another_read_in_its_place(app):
    app.menu("New", "Upload a file")
    dialog = upload(app, GRAPH, "junk.gml.gz", gzip.compress(b"graph [" + b" a [ ]" * 8_000_000 + b"]"))
    dialog.get_by_role("button", name="Stop").click()
    dialog.get_by_role("button", name="Read again").click()
    expect(dialog).to_contain_text("Reading…")
    padding = "# a comment\n" * 50_000
    expect(upload(app, GRAPH, "cut.gml", padding + GML[:-1])).to_contain_text("cut.gml: The list 'graph' is never")
    expect(upload(app, GRAPH, "whole.gml", padding + GML)).to_contain_text("Read as GML: 2 vertices, 1 edge")
    confirm(app)
    expect(app.vertices).to_have_count(2)

    app.menu("New", "Paste edges")
    dialog.get_by_role("textbox").fill("a " + "b" * 500_000)
    dialog.get_by_role("button", name="Load", exact=True).click()
    expect(dialog).to_contain_text("Too large to paste")


def test_downloads_load_again(app, tmp_path):
    app.button("Share").click()
    app.settle().button("Other formats").click()
    instance = samples()[OPENING_SAMPLE]
    assert rmwis.load(saved(app, "Excel", tmp_path)) == instance
    assert rmwis.load(saved(app, "DIMACS", tmp_path), saved(app, "Weights (CSV)", tmp_path)) == instance
