import io
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from dashboard_driver import case_front, wait_for
from playwright.sync_api import expect

from medwaste.analysis.choose import knee
from medwaste.export.result import write_front
from medwaste.plan.evaluate import evaluate
from medwaste.plan.pareto import nondominated
from medwaste.scenario.files import save_scenario
from medwaste_dashboard import opening
from medwaste_dashboard.state import intake
from medwaste_dashboard.store import Store

TUTORIAL = Path(__file__).parents[2] / "docs" / "tutorial.md"


def test_the_opening_front_passes_the_evaluator_at_its_stated_prices():
    front = opening.stored_front()
    assert front is not None, "The sample has changed: run python -m medwaste_dashboard.opening"
    priced = [evaluate(front.scenario, stored.plan) for stored in front]
    assert [plan.violations for plan in priced] == [()] * len(front)
    for again, stored in zip(priced, front, strict=True):
        assert (*again.cost_lines, *again.risk_lines) == pytest.approx(
            (*stored.cost_lines, *stored.risk_lines)
        )
    assert len(nondominated(priced)) == len(front) >= 20


def test_a_front_stored_for_other_tables_is_not_shown(tmp_path):
    opening.store_front(case_front("fleet"), tmp_path / "front.xz")
    assert opening.stored_front(tmp_path / "front.xz") is None


def test_a_result_folder_opens_once_and_a_scenario_with_errors_opens_too(tmp_path):
    front, store = case_front("rules"), Store()
    write_front(front, tmp_path / "result")
    (key,) = {intake.add_path(str(tmp_path / "result")) for _ in range(2)}
    (run,) = store.runs(key)
    assert [priced.plan.routes for priced in store.front(run.id)] == [priced.plan.routes for priced in front]

    save_scenario(front.scenario, tmp_path / "faulty")
    (tmp_path / "faulty" / "vehicles.csv").write_text("id,waste_type,capacity_kg\nvan,hazardous,lots\n")
    faulty = intake.add_path(str(tmp_path / "faulty"))
    assert intake.first_scenario() == faulty
    assert store.tables(faulty)["vehicles"]["capacity_kg"].tolist() == ["lots"]


def test_the_first_screen_loads_no_solver():
    script = f"""
import sys
from unittest import mock
from streamlit.testing.v1 import AppTest
from medwaste_dashboard.state import server_state
server_state.begin(server_state.ServerState(mock.Mock(find=lambda key: None), False))
server_state.current().ready.set()
page = AppTest.from_file({opening.__file__.replace("opening.py", "server/app.py")!r}).run(timeout=300)
print(sorted({{"numba", "pyomo", "highspy", "scipy"}} & set(sys.modules)), len(page.exception))
print(*(heading.value for heading in page.subheader))"""
    run = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True, encoding="utf-8")
    solvers_and_faults, headline = run.stdout.splitlines()
    assert solvers_and_faults == "[] 0"
    assert "dearer than the cheapest plan" in headline


def drawn_routes(app):
    return sorted(each["points"] for each in app.drawn() if "route" in each and each["arrows"])


def routes_on(day, front, number):
    facilities, centers = front.scenario.facilities, front.scenario.centers
    return sorted(
        [[*place.position] for place in (*(facilities[key] for key in route.stops), centers[route.center])]
        for route in front[number - 1].plan.routes
        if route.day == day
    )


@pytest.mark.browser
@pytest.mark.long
def test_a_newcomer_follows_the_tutorial(own_app):
    app = own_app.open()
    app.see("Each point is a full plan")
    stored = opening.stored_front()
    app.see(f"of {len(stored)}")
    day = max(stored.scenario.days, key=lambda day: len(routes_on(day, stored, knee(stored))))
    assert drawn_routes(app) == routes_on(day, stored, knee(stored))
    assert "Bologna" in app.map().locator(".town-name").all_inner_texts()
    assert "GeoNames" in app.map().locator(".leaflet-control-attribution").inner_text()
    for width, height in ((1280, 720), (1440, 900)):
        app.page.set_viewport_size({"width": width, "height": height})
        for part in app.page.locator(".front"), app.page.locator(".figures"), app.map():
            wait_for(lambda: (box := part.bounding_box()) and height / 2 < box["y"] + box["height"] <= height)  # noqa: B023

    app.see("Trucks on the road")
    tables = app.page.locator(".small-table")
    hidden = tables.evaluate_all("(all) => all.map((table) => table.scrollHeight - table.clientHeight)")
    assert set(hidden) == {0}, "no base of the fleet may be cut off"
    app.click("Routes")
    app.see("Each truck's day, with its base")

    app.scenario_id = app.store.scenarios()[0].id
    app.set_effort("Glance")
    before = {run.id for run in app.store.runs(app.scenario_id)}
    app.map().locator(".leaflet-marker-pane .pin:not(.faint)").first.click()
    app.click("Closed")
    app.button("Try it").click()
    app.see("status from candidate to closed")
    front = app.store.front(app.next_run(before).id)
    (closed,) = [key for key, center in front.scenario.centers.items() if center.status == "closed"]
    assert front.run.warm_started and closed in stored[knee(stored) - 1].plan.open_centers
    assert not any(closed in priced.plan.open_centers for priced in front)
    assert front.scenario.centers[closed].name in app.page.locator(".change .figures").inner_html()
    expect(app.button("Take back")).to_be_enabled()
    app.click("Keep")
    app.click("Close")
    expect(app.button("Fleet and margin")).to_be_enabled()

    blank_tile = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
    app.page.route(
        "https://tile.openstreetmap.org/**",
        lambda asked: asked.fulfill(body=blank_tile, content_type="image/svg+xml"),
    )
    app.map().get_by_role("button", name="Zoom in").click()
    app.map().get_by_role("link", name="OpenStreetMap").wait_for()
    wait_for(lambda: app.map().evaluate("({ map }) => map.getZoom() > 8 && !map._animatingZoom"))
    zoom = app.map().evaluate("({ map }) => map.getZoom()")
    assert routes_on(day, front, 1) != routes_on(day, front, len(front))
    for end in (1, len(front)):
        before = app.ringed()
        app.click_point(end)
        wait_for(lambda: app.ringed() != before)  # noqa: B023
        (number,) = app.ringed()  # where points overlap, the click may fall on a neighbour
        wait_for(lambda: drawn_routes(app) == routes_on(day, front, number))  # noqa: B023
    assert app.map().evaluate("({ map }) => map.getZoom()") == zoom

    app.settle()
    schedule = pd.read_csv(io.BytesIO(app.download("Schedule (CSV)")))
    visits = schedule[schedule["kind"] == "facility"]
    assert set(schedule["plan"]) == {number}
    assert list(visits[["day", "vehicle", "id"]].itertuples(index=False, name=None)) == [
        (route.day, route.vehicle, stop) for route in front[number - 1].plan.routes for stop in route.stops
    ]

    app.go("Will it hold?")
    app.click("More waste")
    app.see("Plan for this surge")
    app.click("Varying waste")
    app.see("simulated cycles")
    app.go("Hand it on")
    assert front.scenario.settings.name.encode() in app.download("Report")
    assert b'class="sheet"' in app.download("Route sheets")
    app.go("Which plan?")

    steps = TUTORIAL.read_text(encoding="utf-8").split("\n## ")[1]
    assert {label.rstrip(".") for label in re.findall(r"\*\*(.+?)\*\*", steps)} <= app.used
    assert app.script_errors == []
