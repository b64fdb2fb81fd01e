import io
from dataclasses import replace

import pandas as pd
import pytest
from dashboard_driver import SOLVE_PATIENCE_S, case_front, wait_for
from playwright.sync_api import expect
from tiny_plans import edited

from medwaste.analysis.options import last_useful
from medwaste.export.result import read_front_zip
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste_dashboard.components.maps.page import map_html

pytestmark = pytest.mark.browser

NASTY = (
    "<img src=x onerror=window.top.hit=1></script> {{7*7}} ${7*7} %{x} **b** :smile: $x$ [a](b) -> www.a.org"
)


def test_picking_by_keyboard_landmark_and_limit_survives_a_refresh(app):
    front = case_front("fleet")
    app.open(front)
    app.click_point(2)
    app.see("Plan 2 of")
    app.settle()
    app.page.keyboard.press("ArrowRight")
    app.see("Plan 3 of")
    app.settle()
    assert app.ringed() == [3]
    app.click_point(2)
    app.see("Plan 2 of")

    app.click("Pick")
    app.click("Safest")
    app.see(f"Plan {len(front)} of")
    app.fill("within a budget", "1")
    app.see("No plan is that cheap")
    app.fill("within a budget", f"{front[4].cost * 365 / 3 + 1:.0f}")
    app.see("Plan 5 of")
    app.fill("risk of at most", f"{100 * front[6].risk / front[0].risk + 0.01:.2f}%")
    app.see("Plan 7 of")

    app.page.reload()
    app.see("Plan 7 of")
    assert [priced.plan for priced in read_front_zip(app.download("All plans (zip)"))] == [
        p.plan for p in front
    ]
    assert set(pd.read_csv(io.BytesIO(app.download("Schedule (CSV)")))["plan"]) == {7}


@pytest.mark.long
def test_the_effort_outlives_a_refresh_and_reaches_the_solve(app):
    app.open(case_front("fleet").scenario)
    app.click("Effort")
    app.expand("Advanced")
    app.fill("Seed", "7")
    app.fill("Iterations", "500")
    app.open().button("Solve").click()
    run = app.store.front(app.next_run().id).run
    assert (run.seed, run.budget.iterations) == (7, 500)
    app.click("Effort")
    app.see("Changed under Advanced: seed and iterations.")
    app.click("Back to the defaults")
    app.page.get_by_text("Advanced").last.click()
    expect(app.page.get_by_role("textbox", name="Seed")).to_have_value("0")
    assert app.store.recall(app.scenario_id, "effort") == {}


@pytest.mark.long
def test_a_large_scenario_is_searched_for_longer_and_an_impossible_one_not_again(app):
    tables = case_front("fleet").scenario.tables
    many = tables["facilities"].iloc[[0] * 201].assign(id=[f"F{number}" for number in range(201)])
    app.open(with_table(tables, "facilities", many))
    app.see("Press Solve")
    app.click("Effort")
    expect(app.page.get_by_role("radio", name="Thorough, 1 min")).to_be_checked()
    app.open(edited("vehicles", "truck", capacity_kg=90)).button("Solve").click()
    app.see("has a capacity of 90: 10 kg short", SOLVE_PATIENCE_S)
    app.see("Solving again will not help")
    assert not app.page.get_by_text("Press Solve").count()


def test_the_chart_opens_on_the_useful_range_and_keeps_its_zoom(app):
    front = case_front("fleet")
    invented = with_cells(front.scenario.tables, "vehicles", None, placeholder="yes")
    invented = with_cells(invented, "centers", front.scenario.tables["centers"]["id"].iloc[-1], x=9000)
    app.open(replace(front, scenario=build_scenario(invented)))
    app.see("Costs rest on invented figures")
    chart, points = app.page.locator(".front"), app.page.locator(".front .point")
    expect(points).to_have_count(last_useful(front))
    chart.get_by_role("button", name="dearer plan").click()
    assert points.count() == len(front) > last_useful(front)
    box = chart.bounding_box()
    app.page.mouse.move(box["x"] + 2, box["y"] + 2)
    app.page.mouse.down()
    app.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] - 2, steps=3)
    app.page.mouse.up()
    zoomed = points.count()
    app.click_point(1)
    app.see("Plan 1 of")
    app.settle()
    assert points.count() == zoomed < len(front)

    east = "({ map }) => map.getBounds().getEast()"
    assert app.map().evaluate(east) < 900
    app.map().get_by_role("button", name="Show 1 far-off place").click()
    assert app.map().evaluate(east) > 9000


def test_names_stay_text_on_every_tab_and_in_a_saved_map(app):
    front = case_front("fleet")
    tables = with_settings(front.scenario.tables, currency=NASTY)
    for table in ("facilities", "centers", "depots"):
        tables = with_cells(tables, table, None, name=NASTY)
    front = replace(front, scenario=build_scenario(tables), run=replace(front.run, notes=(NASTY,)))
    app.open(front, name=NASTY)

    def shown(locator):
        return locator.text_content().replace("\u2060", "")

    app.click("1 caveat")
    assert NASTY in shown(app.page.get_by_test_id("stPopoverBody"))
    app.page.keyboard.press("Escape")
    assert NASTY in shown(app.page.locator(".front .title").first)
    assert NASTY in shown(app.page.locator(".options button").first)
    assert NASTY in shown(app.page.locator(".small-table td").first)
    app.page.locator(".front .point").first.hover(force=True)
    assert NASTY in shown(app.page.locator(".front .tip"))
    app.map().locator(".leaflet-marker-pane .pin.round").hover()
    assert NASTY in shown(app.map().locator(".leaflet-tooltip").last)
    app.click_map(*front.scenario.facilities["F1"].position)
    assert NASTY in shown(app.page.locator(".st-key-panel-title"))
    app.page.locator(".week [data-click]").first.click()
    assert NASTY in shown(app.page.locator(".stops"))
    for tab, text in (
        ("Routes", "Unloads at"),
        ("All plans", "Open in every plan"),
        ("Advanced", "Method boalns"),
    ):
        app.click(tab)
        app.see(text)
    app.click("Pickups")
    app.page.get_by_test_id("stDataFrame").first.hover()
    assert app.page.get_by_role("button", name="Search").locator("visible=true").count()
    assert not app.page.get_by_role("button", name="Download as CSV").count(), "it lets formulas through"
    app.go("Saved work")
    assert not app.page.get_by_test_id("stMain").locator("a, img, .katex").count()
    assert app.page.evaluate("window.hit") is None

    app.page.goto("about:blank")
    app.page.set_content(map_html(front.scenario, front[0].plan))
    app.page.locator(".leaflet-marker-pane .pin.round").hover()
    assert NASTY in shown(app.page.locator(".leaflet-tooltip"))
    assert (app.page.evaluate("window.hit"), app.blocked, app.script_errors) == (None, [], [])


@pytest.mark.long
def test_saved_work_is_renamed_copied_binned_and_restored(app):
    app.open(case_front("fleet"), page="saved-work", name="To be renamed")
    app.fill("Name", "Winter")
    app.fill("Notes", "For the board")
    wait_for(lambda: app.store.scenario(app.scenario_id)[1:3] == ("Winter", "For the board"))

    app.click("Copy")
    app.see("Winter (copy)")
    app.click("Delete")
    (binned,) = app.store.scenarios(deleted=True)
    assert (binned.name, len(app.store.runs(binned.id))) == ("Winter (copy)", 1)
    app.expand("Bin (1)")
    app.click("Restore")
    assert app.store.scenarios(deleted=True) == []

    file = {
        "name": "all",
        "mimeType": "application/octet-stream",
        "buffer": app.download("Download all saved work"),
    }
    app.store.set_deleted("scenarios", binned.id, True)
    app.store.empty_bin()
    app.page.locator("input[type=file]").set_input_files(file)
    app.click("Import it")
    app.see("Added 1 scenario and 1 run")
