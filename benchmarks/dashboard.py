"""How quickly the dashboard starts and answers, in Chromium with no internet.

    python benchmarks/dashboard.py [RESULT] [--beside CHECKOUT] [--picks N] [--cold]

RESULT is a folder written by `medwaste solve`; by default it is the region that the dashboard opens on.
CHECKOUT is a clone of release 0.1, which is timed first; it needs streamlit-folium, and a RESULT that it can
read. A cold launch has no saved work, no Python bytecode and no compiled search. The edit closes a center
that the picked plan opens. It needs the `test` extra. The browser has no cache, even when warm: blocking
outside requests turns it off.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import psutil
from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from dashboard_driver import App, Server, launch_chromium, wait_for  # noqa: E402

WARM_LAUNCHES = 3
PATIENCE_MS = 600_000


class Version(NamedTuple):
    """Where a version's code is, a selector for its plans' points, and a script that gives its map."""

    name: str
    root: Path
    points: str
    map: str


THIS = Version(
    "This version",
    ROOT,
    ".front .point",
    "document.querySelector('.st-key-stage-map [data-testid^=stBidi]')?.shadowRoot"
    "?.querySelector('.leaflet-container')?.map",
)


def released(root: str) -> Version:
    frame = "document.querySelector('iframe[title*=st_folium]')?.contentWindow.map"
    return Version(
        "Release 0.1", Path(root).resolve(), ".st-key-front .trace:nth-last-child(2) .point", frame
    )


# From the press of the button or key to the frame after the one in which the new routes are painted.
STOPWATCH = """() => {
    const map = MAP, before = map.medwaste.drawn;
    let began;
    for (const type of ["pointerdown", "keydown"]) {
        addEventListener(type, (event) => { began ??= event.timeStamp; }, { capture: true, once: true });
    }
    window.lap = new Promise((done) => {
        const look = () => requestAnimationFrame(
            map.medwaste.drawn === before ? look : () => done((performance.now() - began) / 1000)
        );
        look();
    });
}"""


def until(app: App, condition: str) -> float:
    """The time at which a script's condition holds. A locator would look only every half second."""
    app.page.wait_for_function(f"() => !!({condition})", polling=50, timeout=PATIENCE_MS)
    return time.perf_counter()


def says(words: str) -> str:
    return f"/{words}/.test(document.querySelector('[data-testid=stMain]').textContent)"


def launch(browser: Browser, server: Server, version: Version) -> tuple[App, dict[str, float]]:
    app, began = App(browser, server), time.perf_counter()
    # The command starts the server as a process of its own, so its own start counts too.
    subprocess.run([sys.executable, "-m", "medwaste", "--version"], check=True, capture_output=True)
    server.start()
    server.arguments = ()  # the result is in the saved work now
    app.page.goto(server.url, wait_until="commit")
    stages = {
        "menu": "document.querySelector('[data-testid=stTopNavLink]')",
        "front": f"document.querySelector('{version.points}')",
        "map": f"{version.map}?.medwaste?.drawn",
    }
    return app, {name: until(app, condition) - began for name, condition in stages.items()}


def timed_launch(browser: Browser, server: Server, version: Version, title: str) -> None:
    app, seconds = launch(browser, server, version)
    print(f"  {title} launch: " + ", ".join(f"{name} after {value:.1f} s" for name, value in seconds.items()))
    app.close()
    server.stop()


def time_picks(app: App, version: Version, picks: int) -> None:
    """Clicks alternate between the leftmost and the rightmost point on show, which no other hides."""
    points = app.page.locator(version.points)
    across = points.evaluate_all("(all) => all.map((point) => point.getBoundingClientRect().x)")
    ends = [points.nth(across.index(end(across))) for end in (max, min)]
    actions = {
        "Click": lambda turn: ends[turn % 2].click(force=True),
        "Arrow key": lambda turn: app.page.keyboard.press(("ArrowRight", "ArrowLeft")[turn % 2]),
    }
    for name, act in actions.items():
        laps = []
        for turn in range(2 * (picks // 2)):
            app.settle()
            app.page.evaluate(STOPWATCH.replace("MAP", version.map))
            act(turn)
            laps.append(app.page.evaluate("window.lap"))
        print(f"  {name} to redrawn map: median {statistics.median(laps):.2f} s, worst {max(laps):.2f} s")


def time_edit(app: App, version: Version) -> None:
    """Release 0.1 has no answer before its solve ends."""
    pin = ".leaflet-marker-pane .pin:not(.faint, .round)"
    app.click("Pick")
    app.click("Best trade-off")
    app.page.keyboard.press("Escape")
    if version is THIS:
        app.page.locator(pin).first.click(force=True)
        app.click("Closed")
        button, first, last = (
            "Try it",
            says("first repair|as little as possible"),
            says("before, against plan"),
        )
    else:
        app.go("What if?")
        app.page.frame_locator("iframe[title*=st_folium]").locator(pin).first.click(force=True)
        button, first, last = "Force closed", "false", says("and the safest has|No effect")
    app.button(button).hover()
    app.settle()
    began = time.perf_counter()
    app.button(button).click()
    answered, solved = until(app, f"{first} || {last}") - began, until(app, last) - began
    print(f"  Edit to first answer: {answered:.1f} s; to the new front: {solved:.1f} s")


def wait_until_idle(server: Server) -> None:
    """The worker warms up soon after a launch, and would be timed along with the picks."""
    worker = server.worker()
    wait_for(lambda: worker.cpu_percent(1) < 5, 600)


def measure(browser: Browser, folder: Path, version: Version, arguments: argparse.Namespace) -> None:
    print(version.name)
    server = Server(folder / "home", *arguments.result)
    code = {"PYTHONPATH": os.pathsep.join(str(version.root / part) for part in ("core", "dashboard"))}
    cold = {"PYTHONPYCACHEPREFIX": f"{folder}/pyc", "NUMBA_CACHE_DIR": f"{folder}/numba"}
    with mock.patch.dict(os.environ, code | (cold if arguments.cold else {})):
        timed_launch(browser, server, version, "Cold" if arguments.cold else "First")
        for _ in range(arguments.launches):
            timed_launch(browser, server, version, "Warm")
        app, _ = launch(browser, server, version)
        try:
            wait_until_idle(server)
            time_picks(app, version, arguments.picks)
            print(f"  Server memory: {psutil.Process(server.process.pid).memory_info().rss / 1e6:.0f} MB")
            time_edit(app, version)
        finally:
            app.close()
            server.stop()


def photograph(browser: Browser, folder: Path, path: str) -> None:
    """The sample, after its picked plan's first center has lost a third of its capacity."""
    server = Server(folder / "home")
    app, _ = launch(browser, server, THIS)
    try:
        app.page.locator(".leaflet-marker-pane .pin:not(.faint)").first.click()
        app.fill("Capacity", "-33%")
        app.button("Try it").click()
        until(app, says("before, against plan"))
        app.page.mouse.move(0, 0)
        app.settle()
        app.page.screenshot(path=path)
    finally:
        server.stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("result", nargs="*", metavar="RESULT")
    parser.add_argument("--beside", metavar="CHECKOUT", help="time this clone of release 0.1 too")
    parser.add_argument("--picks", type=int, default=20)
    parser.add_argument("--launches", type=int, default=WARM_LAUNCHES, help="how many warm ones to time")
    parser.add_argument(
        "--cold", action="store_true", help="begin with a cold launch, and compile the search"
    )
    parser.add_argument("--screenshot", metavar="FILE", help="only save a picture of the first screen")
    arguments = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with sync_playwright() as playwright:
        browser = launch_chromium(playwright)
        for version in (*([released(arguments.beside)] if arguments.beside else []), THIS):
            with tempfile.TemporaryDirectory() as folder:
                if arguments.screenshot:
                    photograph(browser, Path(folder), arguments.screenshot)
                else:
                    measure(browser, Path(folder), version, arguments)
        browser.close()


if __name__ == "__main__":
    main()
