"""A real dashboard server, and a browser tab on it that can reach nothing else."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from functools import cache
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import psutil
from playwright.sync_api import TimeoutError as PlaywrightTimeout
from playwright.sync_api import expect

from medwaste.export.result import read_front
from medwaste.plan.front import Front
from medwaste.scenario.files import load_scenario
from medwaste.scenario.model import Scenario
from medwaste_dashboard.store import Store

CASES = Path(__file__).parent / "cases"
# Generous, because the first solve after an install compiles the search. No test waits this long to pass.
PATIENCE_S = 60
SOLVE_PATIENCE_S = 600


@cache
def case_front(name):
    """The proven plans of one of the small cases."""
    return read_front(CASES / name / "optimal", load_scenario(CASES / name / "scenario"))


def wait_for(condition, seconds=PATIENCE_S):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


def has_ended(process):
    """In a container, nothing may be there to reap an orphan."""
    try:
        return process.status() == psutil.STATUS_ZOMBIE or not process.is_running()
    except psutil.NoSuchProcess:
        return True


def _past_launcher(process):
    """In a virtual environment on Windows, python.exe only starts the real one."""
    if sys.platform == "win32" and sys.prefix != sys.base_prefix:
        return wait_for(lambda: [each for each in process.children() if "python" in each.name()])[0]
    return process


def unused_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def launch_chromium(playwright):
    """MEDWASTE_CHROMIUM, else one on the PATH, else Playwright's own.

    MEDWASTE_CHROMIUM may be the address of a `playwright launch-server`, since Wine cannot start Chromium.
    """
    if os.environ.get("MEDWASTE_CHROMIUM", "").startswith("ws://"):
        return playwright.chromium.connect(os.environ["MEDWASTE_CHROMIUM"])
    found = [os.environ.get("MEDWASTE_CHROMIUM"), *map(shutil.which, ("chromium", "chromium-browser"))]
    return playwright.chromium.launch(
        executable_path=next(filter(None, found), None),
        # An emulated graphics card is far slower than none.
        args=["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    )


class Server:
    """It ends with the process that started it, since it watches its standard input."""

    def __init__(self, home, *arguments):
        self.home, self.arguments, self.port = Path(home), arguments, unused_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.home.with_name(f"{self.home.name}.log")
        self.process = None

    def start(self):
        command = [sys.executable, "-P", "-m", "medwaste_dashboard", "--port", str(self.port)]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [*command, "--no-browser", "--until-stdin-closes", *map(str, self.arguments)],
                env={**os.environ, "MEDWASTE_HOME": str(self.home)},
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
            )
        wait_for(self._listens)
        return self

    def stop(self):
        self.process.stdin.close()
        self.process.wait(PATIENCE_S)

    def kill(self):
        self.process.kill()
        self.stop()

    def worker(self):
        (worker,) = wait_for(_past_launcher(psutil.Process(self.process.pid)).children)
        return _past_launcher(worker)

    def _listens(self):
        assert self.process.poll() is None, self.log.read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class App:
    def __init__(self, browser, server, *, size=(1440, 900), dark=False, locale=None):
        self.browser, self.server = browser, server
        self.store = Store(server.home / "saved-work.sqlite3")
        self.scenario_id = None
        self.blocked, self.script_errors = [], []
        self.used = set()  # the labels of the pages and buttons that were asked for
        self.context = browser.new_context(
            viewport={"width": size[0], "height": size[1]},
            color_scheme="dark" if dark else "light",
            reduced_motion="reduce",
            locale=locale,
        )
        self.context.set_default_timeout(PATIENCE_S * 1000)
        self.context.route(re.compile(f"^(?!{re.escape(server.url)}/)"), self._block)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(str(error)))

    def open(self, content=None, *, page="", part=None, name="Test"):
        """Saves tables, a scenario or a front as a new scenario, and goes to a page of it."""
        if content is not None:
            scenario = content.scenario if isinstance(content, Front) else content
            tables = scenario.tables if isinstance(scenario, Scenario) else scenario
            self.scenario_id = self.store.add_scenario(name, tables)
            if isinstance(content, Front):
                self.store.add_run(self.scenario_id, content)
        query = {key: value for key, value in (("scenario", self.scenario_id), ("part", part)) if value}
        self.page.goto(f"{self.server.url}/{'' if page == 'plans' else page}?{urlencode(query)}")
        self.page.locator(".st-key-scenario-bar, [data-testid=stAlert]").first.wait_for()
        self.settle()
        return self

    def another_tab(self):
        """On the same scenario. Close it when done."""
        other = App(self.browser, self.server)
        other.scenario_id = self.scenario_id
        return other

    def settle(self):
        """Waits until the page has been at rest for a moment, and fails on a traceback.

        An expander slides for half a second, and a click on what it holds or pushes aside can miss.
        """
        self.page.evaluate(
            """() => new Promise((done) => {
                let calm = 0;
                const timer = setInterval(() => {
                    const app = document.querySelector("[data-testid=stApp]");
                    const slides = [...document.querySelectorAll("details")].some(
                        (expander) => expander.getAnimations().length || expander.style.overflow
                    );
                    calm = app?.dataset.testScriptState === "notRunning" && !slides ? calm + 1 : 0;
                    if (calm >= 8) done(clearInterval(timer));
                }, 30);
            })"""
        )
        assert self.page.get_by_test_id("stException").all_inner_texts() == []

    def go(self, title):
        self.used.add(title)
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).locator("visible=true").first.click()
        self.settle()

    def button(self, label):
        """By its whole label, whatever icon or shortcut it shows."""
        self.used.add(label)
        text = self.page.get_by_text(label, exact=True)
        return self.page.locator("button:visible, [role=tab]:visible").filter(has=text).first

    def click(self, label):
        self.button(label).click()
        self.settle()

    def expand(self, label):
        """Opens an expander, or closes an open one."""
        self.page.locator("summary:visible").filter(has_text=label).click()
        self.settle()

    def fill(self, label, text):
        field = (
            self.page.get_by_label(label).locator("visible=true").and_(self.page.locator("input, textarea"))
        )
        field.first.fill(text)
        field.first.blur()
        self.settle()

    def download(self, label):
        with self.page.expect_download() as started:
            self.button(label).click()
        saved = self.server.home.with_name(f"{self.server.home.name}.download")
        started.value.save_as(saved)
        return saved.read_bytes()

    def choose(self, label, option):
        """A list of options closes when the page shifts under it, so it is opened until one is picked."""
        field = self.page.get_by_role("combobox", name=label).locator("visible=true").last

        def picked():
            field.blur()
            field.click()
            field.fill(option)
            try:
                self.page.get_by_role(
                    "option", name=re.compile(f"^{re.escape(option)}".replace("/", r"\/"))
                ).first.click(timeout=5000)
            except PlaywrightTimeout:
                return False
            return True

        wait_for(picked)
        field.blur()
        self.settle()

    def see(self, text, seconds=PATIENCE_S):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible(
            timeout=seconds * 1000
        )

    def solve(self, button="Solve"):
        """The shortest solve, to its end. Returns the new run."""
        before = {run.id for run in self.store.runs(self.scenario_id)}
        self.set_effort("Glance")
        self.button(button).click()
        return self.next_run(before)

    def set_effort(self, label):
        self.click("Effort")
        self.page.get_by_text(label).click()
        self.page.keyboard.press("Escape")
        self.settle()

    def next_run(self, before=()):
        """Waits until a run whose id is not in `before` is saved and on show."""
        snapshot = self.store.scenario(self.scenario_id).snapshot  # an earlier version may gain a run too
        (run,) = wait_for(
            lambda: [
                run
                for run in self.store.runs(self.scenario_id)
                if run.id not in before and run.snapshot == snapshot
            ],
            SOLVE_PATIENCE_S,
        )
        expect(self.button("Solve")).to_be_enabled(timeout=PATIENCE_S * 1000)
        self.see(f"of {run.plans}")
        self.settle()
        return run

    def map(self, index=0):
        """A map's element, once something is drawn on it. Its property `map` is Leaflet's."""
        element = self.page.locator(".leaflet-container").nth(index)
        wait_for(lambda: element.evaluate("({ map }) => !!map?.medwaste?.drawn"))
        return element

    def drawn(self, index=0):
        """The features on a map, as maps/features.py makes them."""
        return self.map(index).evaluate("({ map }) => map.medwaste.drawn")

    def click_map(self, x, y, index=0):
        """At a position: longitude and latitude, or x and y."""
        element = self.map(index)
        point = element.evaluate("({ map }, [x, y]) => map.latLngToContainerPoint([y, x])", [x, y])
        element.click(position={"x": point["x"], "y": point["y"]})

    def click_point(self, number):
        """A plan's point on the front. The chart's tail is opened if it lies there."""
        self.page.locator(".front .point").first.wait_for()
        point = self.page.locator(f'.front .point[data-plan="{number}"]')
        if not point.count():
            self.page.locator(".front button").click()
        point.click(force=True)

    def ringed(self):
        """The numbers of the plans that are ringed on the front."""
        self.page.locator(".front .ring").wait_for()
        return self.page.locator(".front .ring").evaluate_all(
            "(all) => all.map((ring) => +ring.dataset.plan)"
        )

    def edit_cell(self, row, column, text):
        """Types into the editor's grid. Both count from 0, as the columns are shown."""
        self.page.get_by_test_id("stDataFrame").first.click(position={"x": 55, "y": 50 + 33 * row})
        for _ in range(column):
            self.page.wait_for_timeout(60)  # the grid moves its focus a frame after each key
            self.page.keyboard.press("ArrowRight")
        field = self.page.locator("#portal input, #portal textarea")
        self.page.wait_for_timeout(200)
        if not field.count():
            self.page.keyboard.press("Enter")
        field.fill(text)
        self.page.wait_for_timeout(100)
        self.page.keyboard.press("Enter")
        self.settle()

    def cell(self, table, key, column):
        """The saved text of a cell, in the row with the id `key`."""
        return self.store.tables(self.scenario_id)[table].set_index("id").at[key, column]

    def close(self):
        self.context.close()

    def _block(self, route):
        self.blocked.append(urlsplit(route.request.url).hostname)
        route.abort()
