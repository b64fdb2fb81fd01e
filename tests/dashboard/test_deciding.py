"""One planner from a front to a decision, and the parts of those pages that the journey passes by."""

import json

import pytest
from dashboard_driver import SOLVE_PATIENCE_S, wait_for
from playwright.sync_api import expect
from tiny_plans import MARKUP, awkward, edited, front_of, tiny

from medwaste.analysis.own_schedule.reading import read_schedules
from medwaste.analysis.stress.surge import headroom
from medwaste.analysis.wording import cost_change
from medwaste.solving import solve

pytestmark = pytest.mark.browser


def solved(app):
    """The front of the scenario that the tab is on, once its tables have been solved."""
    app.scenario_id = app.store.scenarios()[0].id
    snapshot = app.store.scenario(app.scenario_id).snapshot
    runs = wait_for(
        lambda: [run for run in app.store.runs(app.scenario_id) if run.snapshot == snapshot], SOLVE_PATIENCE_S
    )
    expect(app.button("Solve")).to_be_enabled(timeout=60_000)
    app.settle()
    return app.store.front(runs[0].id)


@pytest.mark.long
def test_a_planner_chooses_compares_mends_stresses_and_reports(own_app):
    scenario = edited("facilities", "L", storage_kg=24)
    front = solve(scenario, iterations=3000, workers=1)
    app = own_app.open(front, name="County")

    # Choose under a budget.
    app.click("Pick")
    app.fill("The safest within a budget", f"{(front[1].cost + front[2].cost) / 2 * 365 / 2:.0f}")
    app.page.keyboard.press("Escape")
    app.see(f"Plan 2 of {len(front)}")

    # Halve the storage, solve again and compare.
    app.set_effort("Glance")
    app.click("Other changes")
    app.choose("Figure", "All storage")
    app.fill("New value", "50")
    app.click("Try it")
    halved = solved(app)
    assert halved.scenario.facilities["L"].storage_kg == 12
    app.see("Lowered storage by 50% for Hospital, Clinic and Laboratory.")
    app.click("Details")
    app.see(f"The cheapest plan is {cost_change(front[0].cost, halved[0].cost)}")
    assert halved[0].cost > front[0].cost
    app.see("The last edit itself: Plan 2 no longer keeps the rules.")
    app.page.keyboard.press("Escape")

    # Make it impossible, read why, and apply the remedy.
    app.choose("Only for", "Laboratory")
    app.click("Try it")
    app.see("No plan exists: that is proved.")
    app.see("Laboratory holds 10 kg, 4 kg above its storage of 6")
    app.see("Add 4 kg of storage at Laboratory (from 6 to 10)", SOLVE_PATIENCE_S)
    app.click("Apply this remedy")
    assert solved(app).scenario.facilities["L"].storage_kg == 10

    # Stress the plan.
    app.go("Will it hold?")
    app.see("The plan has no room for more waste.")
    app.click("Plan for this surge")
    app.see("30% more waste. New routes alone cannot cope.")
    app.go("Hand it on")
    app.page.get_by_role("link", name="Test them").click()
    app.click("Test the outages")
    app.see("With one truck fewer")
    picked = app.page.get_by_role("heading", name="opens").inner_text()

    # Kill the server, and find everything again.
    address = app.page.url
    app.server.kill()
    app.server.start()
    app.page.goto(address)
    app.see("With one truck fewer")
    app.see(picked)
    app.go("Compare")
    app.see("Changed storage for Hospital, Clinic and Laboratory.")
    app.see("The cheapest plan is")
    app.settle()

    app.go("Hand it on")
    report = app.download("Report").decode()
    for part in ("County", picked.split(" · ")[1], "30% more waste", "Without Landfill"):
        assert part in report

    app.go("Which plan?")
    app.click("Details")
    app.click("Keep it as a copy")
    app.see(f"Plan 2 of {len(front)}")
    (copy,) = [saved for saved in app.store.scenarios() if saved.name == "County (what if)"]
    assert app.store.tables(copy.id)["facilities"].set_index("id").at["L", "storage_kg"] == "10"
    assert app.cell("facilities", "L", "storage_kg") == "24"


@pytest.mark.long
def test_a_center_is_forced_from_the_map_and_the_edit_undone(app):
    app.open(front_of(awkward()))
    app.set_effort("Glance")
    app.click_map(9, 0)
    app.click("Closed")
    app.click("Try it")
    assert all("S" not in priced.plan.open_centers for priced in solved(app))
    app.click("Details")
    app.click("Undo this")
    assert "status" not in app.store.tables(app.scenario_id)["centers"]
    expect(app.page.locator(".change")).to_have_count(0)


def test_todays_schedule_is_priced_drawn_and_compared(app):
    app.open(front_of(awkward()), page="what-if", part="Today's schedule")
    upload = app.page.locator("[class*=st-key-today] input[type=file]")
    upload.set_input_files(
        {"name": "bad.csv", "mimeType": "text/csv", "buffer": b"day,vehicle,stops\n1,van,Z"}
    )
    app.see("row 2, column stops")
    daily = b"day,vehicle,stops\n1 2,van,C I\n1 2,van,L H I\n1 2,truck,H I"
    upload.set_input_files({"name": "today.csv", "mimeType": "text/csv", "buffer": daily})
    (own,) = read_schedules(awkward(), "today.csv", daily)
    app.see(f"(today.csv) costs {own.priced.cost:,.0f} <b>€ per cycle")
    app.click("Two plans")
    app.see(f"does without {MARKUP[:9]}")
    app.choose("Scenario on the left", "Today's schedule")
    app.see("Against today's schedule")
    app.go("Which plan?")
    expect(app.page.locator(".front text.today")).to_have_text("Today's schedule")
    expect(app.page.locator(".options button").last).to_contain_text("risk than today")


@pytest.mark.long
def test_a_sweep_and_a_safety_margin_run_in_the_background(app):
    app.open(front_of(tiny()), page="what-if", part="Sweep a figure")
    app.set_effort("Glance")
    app.choose("Figure", "All storage")
    app.fill("Values", "3")
    app.click("Sweep")
    app.see("No plan exists at 50%.", SOLVE_PATIENCE_S)
    assert app.download("Sweep (CSV)").count(b"solved") == 2
    app.go("Will it hold?")
    app.click("Varying waste")
    app.click("Solve with this margin")
    app.click("Use these plans")
    assert app.store.runs(app.scenario_id)[0].name == "Safety margin of 20%"
    app.go("Which plan?")
    longer = app.store.front(app.solve("Search longer").id)
    assert longer.scenario.settings.margin_percent == 20
    assert min(headroom(tiny(), priced.plan).growth for priced in longer) >= 0.2 - 1e-9


def test_the_picked_plan_downloads_in_every_form(app):
    front = front_of(awkward())
    app.open(front, page="hand-on")
    for label in ("Workbook", "CSV", "CSV with semicolons"):
        assert read_schedules(awkward(), label, app.download(label))[0].priced == front[0]
    assert json.loads(app.download("GeoJSON"))["cost"] == front[0].cost
    assert app.download("Route sheets").count(b'class="sheet"') == 4
    assert app.download("Pickup calendars").count(b'class="card') == 3
