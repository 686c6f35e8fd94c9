"""The package as users get it: from a wheel and from a git URL, run outside the checkout.

Dependencies and the build backend come from this environment, so nothing is downloaded.
"""

import json
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect, sync_playwright

from rmwis.ui.session.samples import samples
from tests.browser.driver import App, Server, browser_path

ROOT = Path(__file__).parents[1]
PAGES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
PATIENCE_MILLISECONDS = 90_000


def run(*command, cwd, **environment):
    outside_git = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    done = subprocess.run(command, cwd=cwd, env=outside_git | environment, capture_output=True, text=True, timeout=200)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A folder with the wheel in "dist", and the installations "from-wheel" and "from-git"."""
    home = tmp_path_factory.mktemp("install")
    repository = home / "repository"
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for command in (("init",), ("add", "."), (*author, "commit", "-m", "The tree under test")):
        run("git", *command, cwd=repository)
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", home / "dist", cwd=repository)  # through an sdist
    for target, source in (("from-wheel", wheel_in(home)), ("from-git", f"git+{repository.as_uri()}")):
        run(*PIP, "install", *OFFLINE, "--no-compile", "--target", target, source, cwd=home)
    shutil.rmtree(repository)
    return home


def wheel_in(home):
    (wheel,) = (home / "dist").glob("*.whl")
    return wheel


def files_under(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in files}


def test_both_ways_install_the_same_files_and_all_of_them(home):
    installed = files_under(home / "from-wheel/rmwis")
    assert installed == files_under(home / "from-git/rmwis")
    assert files_under(ROOT / "rmwis").keys() <= installed.keys()


def test_the_wheel_asks_for_what_requirements_txt_lists(home):
    with zipfile.ZipFile(wheel_in(home)) as wheel:
        (metadata,) = (wheel.read(name).decode() for name in wheel.namelist() if name.endswith("/METADATA"))
    lines = [line.removeprefix("Requires-Dist:") for line in metadata.splitlines() if line.startswith("Requires-Dist:")]
    listed = filter(None, (line.split("#")[0].strip() for line in (ROOT / "requirements.txt").read_text().splitlines()))
    assert {Requirement(line) for line in lines if "extra ==" not in line} == set(map(Requirement, listed))


@pytest.mark.parametrize("target", ["from-wheel", "from-git"])
def test_solve(home, target):
    place = {"cwd": home, "PYTHONPATH": str(home / target)}
    assert run(sys.executable, "-c", "import rmwis; print(rmwis.__file__)", **place).startswith(str(home / target))
    (home / "path.txt").write_text("a b\nb c\n")
    (home / "weights.csv").write_text("vertex,wet,dry\na,2,1\nb,9,3\nc,2,4\n")
    result = json.loads(
        run(home / target / "bin/rmwis", "solve", "path.txt", "--weights=weights.csv", "--json", **place)
    )
    assert (result["vertices"], result["value"], result["optimal"]) == (["a", "c"], 4, True)


class InstalledServer(Server):
    def __init__(self, target):
        super().__init__(PYTHONPATH=str(target))
        self.target = target

    def launch(self):
        command = [self.target / "bin/rmwis", "app", "--no-browser", f"--port={self.port}"]
        return subprocess.Popen(command, cwd=self.target.parent, env=self.environment)


def test_the_app_serves_every_page_with_its_samples_editor_and_theme(home):
    """Once, since both installations are the same to the byte."""
    if browser_path() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No browser: see tests/browser/conftest.py.")
    # In a thread of its own, because the other browser tests may have Playwright running in this one.
    with InstalledServer(home / "from-git") as server, ThreadPoolExecutor(1) as thread:
        thread.submit(visit_every_page, server.url).result()


def visit_every_page(url):
    theme = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())["theme"]["dark"]
    background = "rgb({}, {}, {})".format(*bytes.fromhex(theme["backgroundColor"][1:]))
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path())
        app = App(browser.new_page(viewport={"width": 1280, "height": 720}, color_scheme="dark"), url)
        app.page.set_default_timeout(PATIENCE_MILLISECONDS)
        expect.set_options(timeout=PATIENCE_MILLISECONDS)
        app.open()
        expect(app.page.get_by_test_id("stApp")).to_have_css("background-color", background)
        app.blank()
        app.click((150, 150))
        expect(app.value).to_have_text("1")
        sample = samples()["example-2.4"]
        app.settle().menu("Samples", sample.name)
        expect(app.vertices).to_have_count(sample.graph.size)
        for page in PAGES:
            app.settle().go_to(page.title())
            expect(app.page.get_by_test_id("stMain").get_by_role("heading").first).to_be_visible()
            assert not app.faults(), page
