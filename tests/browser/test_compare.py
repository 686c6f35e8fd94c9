import csv
import io

from playwright.sync_api import expect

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
