import csv
import io

from playwright.sync_api import expect

from rmwis import generators, save
from rmwis.experiments.files import settings_file
from tests.browser.test_evolution import RUN, enter, stop


def test_compare_stop_midway_download_and_watch_a_run(visit):
    app = visit("compare")
    main, cell = app.page.get_by_test_id("stMain"), app.page.locator(".st-key-cell-mavx-srm button")
    expect(main).to_contain_text("Table 3.1")
    app.button("Graphs").click()
    enter(app, "Number of graphs", "2")
    app.page.keyboard.press("Escape")
    expect(main).to_contain_text("40 runs: about")
    app.button(RUN).click()
    expect(main).to_contain_text("Finished 40 runs", timeout=120_000)
    expect(main).to_contain_text("takes at least 8 graphs, not 2")

    enter(app, "Repeats", "300")
    app.button("Continue").click()
    expect(main).to_contain_text("to go")
    stop(app)
    expect(main).to_contain_text("Stopped after")
    app.settle().page.locator(".st-key-launch").get_by_role("button", name="Download").click()
    runs = list(csv.DictReader(io.StringIO(app.download("Runs (CSV)"))))
    expect(main).to_contain_text(f"Stopped after {len(runs):,} of 12,000 runs")
    assert len(runs) > 40 and all(run["reference"] == "proved optimum" for run in runs)
    assert settings_file.parse(app.download("Settings (JSON)")).repeats == 300
    app.page.keyboard.press("Escape")

    shown = main.locator(".legendtext", has_text="MAVX + SRM")
    was_shown = shown.count()
    cell.click()
    expect(shown).to_have_count(1 - was_shown)
    app.choose("Solutions")
    value = main.locator(".members b").first.inner_text().split()[3]
    app.button("Watch this run").click()
    expect(main).to_contain_text(f"After 10,000 iterations the best set scores {value}")


def test_open_the_commands_runs_keep_them_over_a_reload_and_go_on_with_uploaded_graphs(visit, command):
    command("compare --graphs 2 --vertices 40 --edges 150 --iterations 50 --mutations cm --mutation-rate 0,0.5")
    app = visit("compare")
    main, chooser = app.page.get_by_test_id("stMain"), app.page.locator("input[type=file]")
    app.button("Open runs").click()
    chooser.set_input_files("rmwis-runs.jsonl")
    app.page.get_by_role("dialog").get_by_role("button", name="Open", exact=True).click()
    expect(main).to_contain_text("rate 0.5")
    enter(app.settle(), "Repeats", "2")
    expect(main).to_contain_text("The results below are from other settings")
    app.settle().page.reload()
    expect(main).to_contain_text("mutation rates 0, 0.5; population size 30")
    expect(app.page.get_by_label("Repeats", exact=True)).to_have_value("2")

    for size in (7, 9):
        save(generators.cycle(size), f"{size}.json")
    app.settle().button("Graphs").click()
    app.choose("Files")
    app.settle().page.keyboard.press("Escape")
    app.button("Upload graphs").click()
    chooser.set_input_files(["7.json", "9.json"])
    app.button("Use 2 graphs").click()
    expect(main).to_contain_text("2 uploaded graphs")
    app.settle().button(RUN).click()
    app.button("Discard them and run").click()
    expect(main).to_contain_text("2 graphs (vertices: 7–9", timeout=120_000)
