"""Starts the app on loopback, and uses it as a visitor would."""

import os
import shutil
import socket
import subprocess
import sys
import time

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from rmwis.resources import APP_SCRIPT

STDERR = 2  # Streamlit prints its tracebacks to stdout, which is where benchmarks print their results
OPTIONS = ("--server.headless=true", "--logger.hideWelcomeMessage=true")
UNSENT = ".frame[data-unsent]:not([data-unsent='0']), .frame[data-reporting='true']"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
)


def browser_path():
    return os.environ.get("RMWIS_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)


class Server:
    def __init__(self, port=None, script=APP_SCRIPT, **environment):
        self.script, self.environment = script, os.environ | {"RMWIS_WARM_UP": "0"} | environment
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = port or probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def launch(self):
        command = [sys.executable, "-m", "streamlit", "run", str(self.script), *OPTIONS]
        return subprocess.Popen([*command, f"--server.port={self.port}"], env=self.environment, stdout=STDERR)

    def start(self):
        self.process = self.launch()
        while self.process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.05)
        raise RuntimeError("The server did not start.")

    def stop(self, *_):
        self.process.kill()
        self.process.wait()

    __enter__, __exit__ = start, stop


class App:
    def __init__(self, page, url):
        self.page, self.url, self._faults = page, url, []
        self.answer = page.locator(".st-key-answer")
        self.value = self.answer.locator(".value")
        self.canvas = page.locator("svg.drawing").first
        self.vertices = self.canvas.locator(".vertex")
        page.on("pageerror", lambda error: self._faults.append(str(error)))
        page.on("console", self._note_fatal_error)
        page.on("request", self._note_outside_request)
        page.on("websocket", self._follow_runs)
        self._run_is_due = False

    def _follow_runs(self, connection):
        """The page shows no sign of a run that it has asked for until the server has begun it."""

        def sent(frame):
            self._run_is_due |= BackMsg.FromString(frame).HasField("rerun_script")

        def received(frame):
            reply = ForwardMsg.FromString(frame)
            if reply.HasField("ref_hash"):
                self._faults.append("The server relies on the browser's cache of messages: see .streamlit/config.toml.")
            if reply.HasField("script_finished") and reply.script_finished != reply.FINISHED_EARLY_FOR_RERUN:
                self._run_is_due = False

        connection.on("framesent", sent)
        connection.on("framereceived", received)

    def _note_fatal_error(self, message):
        if "fatal error" in message.text:
            self._faults.append(message.text)

    def _note_outside_request(self, request):
        if request.url.startswith("http") and not request.url.startswith(self.url):
            self._faults.append(f"The app needs the network: {request.url}")

    def faults(self):
        return self._faults + self.page.get_by_test_id("stException").all_inner_texts()

    def open(self, path=""):
        self.page.goto(f"{self.url}/{path}")
        self.page.get_by_test_id("stMain").get_by_role("heading").first.wait_for()
        return self.settle()

    def settle(self):
        """Waits until the server has every edit, and the page's script has finished."""
        expect(self.page.locator(UNSENT)).to_have_count(0)
        for _ in range(3000):
            self.page.wait_for_timeout(20)
            if not self._run_is_due:
                break
        expect(self.page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        return self

    def go_to(self, title):
        menu = self.page.get_by_test_id("stExpandSidebarButton")
        if on_phone := self.page.viewport_size == PHONE["viewport"]:
            menu.tap()
        link = self.page.get_by_test_id("stSidebarNavLink" if on_phone else "stTopNavLink").filter(has_text=title).last
        link.click()
        expect(self.page).to_have_title(f"{title} · rmwis")
        self.settle()

    def button(self, name):
        return self.page.get_by_role("button", name=name).filter(visible=True).first

    def choose(self, name):
        """An option of a segmented control."""
        self.page.get_by_role("radio", name=name, exact=True).click()

    def menu(self, name, item):
        self.button(name).click()
        self.page.get_by_role("menuitem", name=item).click()

    def close_dialog(self):
        self.settle().button("Close").click()
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        self.settle()

    def blank(self):
        self.menu("New", "Blank canvas")
        expect(self.canvas).to_contain_text("first vertex")
        self.settle()

    def vertex(self, label):
        return self.canvas.locator(f'.vertex[data-label="{label}"]')

    def spot(self, where):
        """The place on the screen of a vertex's label, or of an (x, y) on the canvas."""
        if isinstance(where, str):
            self.vertex(where).wait_for()
            where = self.canvas.evaluate(
                """(svg, label) => {
                    const vertex = [...svg.querySelectorAll(".vertex")].find((each) => each.dataset.label === label);
                    const { e, f } = vertex.transform.baseVal[0].matrix;
                    return [e, f];
                }""",
                where,
            )
        box = self.canvas.bounding_box()
        return box["x"] + where[0], box["y"] + where[1]

    def click(self, where):
        self.page.mouse.click(*self.spot(where))

    def drag(self, start, end):
        start, end = self.spot(start), self.spot(end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=2)
        self.page.mouse.up()

    def swipe(self, start, end, rest=0.0):
        """One finger, between two places on the screen. It first rests for so many seconds."""
        touch, began = self.page.context.new_cdp_session(self.page), time.time()
        for step, phase in enumerate(["touchStart", *["touchMove"] * 4, "touchEnd"]):
            x, y = (first + (last - first) * step / 4 for first, last in zip(start, end, strict=True))
            # The times are given, so that a slow machine makes the same gesture. The last one leaves no momentum.
            when = began + 0.02 * step + rest * (step > 0) + 0.5 * (phase == "touchEnd")
            points = [] if phase == "touchEnd" else [{"x": x, "y": y}]
            touch.send("Input.dispatchTouchEvent", {"type": phase, "touchPoints": points, "timestamp": when})

    def cell(self, row, column):
        """An input of the weights table. Column 0 holds the labels."""
        return self.page.locator(".st-key-weights-table tbody tr").nth(row).locator("input").nth(column)

    def type_weight(self, row, column, text):
        self.cell(row, column).click()
        self.page.keyboard.type(text + "\n")

    def download(self, name):
        with self.page.expect_download() as started:
            self.button(name).click()
        return started.value.path().read_text(encoding="utf-8-sig")
