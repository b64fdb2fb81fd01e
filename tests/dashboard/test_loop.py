"""In a browser: change a figure beside the map, see what it does, and keep it or take it back."""

import io
import re
import zipfile

import pandas as pd
import pytest
from dashboard_driver import SOLVE_PATIENCE_S, case_front, wait_for
from playwright.sync_api import expect

from medwaste.analysis.options import leading_options

pytestmark = pytest.mark.browser

CYCLES_A_YEAR = 365 / 3
STORAGE = 3  # after the id and the two kinds of waste


def exported(app):
    """The picked plan, read from the files of All plans (zip) alone."""
    (number,) = app.ringed()
    with zipfile.ZipFile(io.BytesIO(app.download("All plans (zip)"))) as files:
        tables = (pd.read_csv(files.open(f"{name}.csv")) for name in ("front", "open_centers", "schedule"))
        figures, centers, stops = (table[table["plan"] == number] for table in tables)
    visits = stops[stops["kind"] == "facility"]
    days = {key: set(zip(own["vehicle"], own["day"], strict=True)) for key, own in visits.groupby("id")}
    return {"number": number, **figures.iloc[0], "centers": set(centers["id"]), "days": days}


def card(app):
    """Each figure's value and the line under it, by its label."""
    cells = app.page.locator(".change .figures > div").all_inner_texts()
    return {label: rest for label, *rest in (cell.split("\n") for cell in cells)}


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,.]*", text)]


def check_card(app, before, after):
    """Returns the ids of the places that differ."""
    app.see(f"Plan {before['number']} before, against plan {after['number']} now.")
    shown = card(app)
    costs = [before["cost"] * CYCLES_A_YEAR, after["cost"] * CYCLES_A_YEAR]
    assert numbers(shown["Cost a year"][1]) == pytest.approx(costs, abs=0.51)
    assert numbers(shown["Risk"][1]) == pytest.approx([before["risk"], after["risk"]], abs=0.51)
    for label, name, up in (("Cost a year", "cost", "dearer"), ("Risk", "risk", "more")):
        growth = 100 * (after[name] / before[name] - 1)
        assert sum(numbers(shown[label][0])) == pytest.approx(abs(growth), abs=0.51)
        assert shown[label][0].endswith(up) == (growth > 1e-6)
    assert numbers(shown["Trucks"][1]) == [before["trucks"], after["trucks"]]
    moved = {key for key in before["days"] if before["days"][key] != after["days"][key]}
    assert sum(numbers(shown["Pickup days"][0])) == len(moved)
    opens, _, closes = shown["Centers"][1].partition("loses")
    assert set(re.findall(r"\b[TRL]\d\w?", opens)) == after["centers"] - before["centers"]
    assert set(re.findall(r"\b[TRL]\d\w?", closes)) == before["centers"] - after["centers"]
    return moved | (before["centers"] ^ after["centers"])


def marked(app):
    return {each["changed"] for each in app.drawn() if "changed" in each}


@pytest.mark.long
def test_a_change_is_tried_beside_the_map_and_its_card_agrees_with_the_exported_files(app):
    front = case_front("fleet")
    app.open(front)
    app.click_point(4)
    app.see("Plan 4 of")
    before = exported(app)
    app.set_effort("Thorough")  # so that the repaired plan is surely seen; the search is stopped

    # Three clicks: the center, its capacity, and Try it.
    app.click_map(*front.scenario.centers["T2s"].position)
    app.fill("Capacity", "a third")
    app.click("Try it")
    app.see("Capacity: 'a third' is not a number")
    app.fill("Capacity", "-90%")
    app.button("Try it").click()
    app.see("Plan 4, changed as little as possible", SOLVE_PATIENCE_S)
    assert app.cell("centers", "T2s", "capacity_kg_day") == "39.2"
    assert len(app.store.runs(app.scenario_id)) == 1, "the search is still going on"
    repaired = pd.read_csv(io.BytesIO(app.download("Schedule (CSV)")))
    (opened,) = set(repaired[repaired["kind"] == "center"]["id"]) - before["centers"]
    assert f"Opens {opened}" in card(app)["Centers"][1]
    app.page.locator(".front circle.found").first.wait_for()
    app.button("Fleet and margin").click()
    app.see("Safety margin")

    app.button("Stop").click()
    app.next_run()
    after = exported(app)
    differing = check_card(app, before, after)
    assert marked(app) == differing != set()
    assert app.page.locator(".front circle.before").count() > 1

    app.page.get_by_role("link", name="Two plans").click()
    app.see(f"Against plan 4 (before the change), plan {after['number']} is")
    app.go("Which plan?")
    app.click("Take back")
    app.see("Plan 4 of")
    assert exported(app) == before
    assert app.cell("centers", "T2s", "capacity_kg_day") == "392"
    assert (card(app), marked(app)) == ({}, set())

    # An edit on another page ends in the same card, which outlives a refresh until the change is kept.
    app.go("Your data")
    app.edit_cell(0, STORAGE, "70")
    wait_for(lambda: app.cell("facilities", "F1", "storage_kg") == "70")
    app.solve()
    app.open().see("storage from 200 to 70 kg for F1")
    assert "F1" in check_card(app, before, exported(app))
    app.click("Keep")
    assert (card(app), app.page.locator(".front circle.before").count()) == ({}, 0)
    assert (app.cell("facilities", "F1", "storage_kg"), app.script_errors) == ("70", [])


def lit(app):
    """The indices of the routes that are not faded on the map."""
    return set(
        app.map().evaluate(
            """({ map }) => map.medwaste.group.getLayers()
                .filter((layer) => layer.feature.properties.serves && layer.options.opacity > 0.5)
                .map((layer) => layer.feature.properties.route)"""
        )
    )


def current(app, part):
    rows = app.page.locator(f".st-key-{part} [aria-current=true]")
    return {
        int(click.split(":")[1])
        for click in rows.evaluate_all("(all) => all.map((row) => row.dataset.click)")
    }


def test_an_option_picks_its_plan_and_a_selection_shows_in_every_view(app):
    front = case_front("fleet")
    app.open(front)
    options = leading_options(front)
    expect(app.page.locator(".options button")).to_have_count(len(options))
    app.page.locator(".options button").last.click()
    app.see(f"Plan {options[-1].number} of")
    routes = front[options[-1].number - 1].plan.routes
    app.click("All days")
    app.click("Routes")

    def shows(indices):
        wait_for(lambda: lit(app) == current(app, "routes") == current(app, "timeline") == indices)

    app.choose("Find a place", "F2")
    shows({index for index, route in enumerate(routes) if "F2" in route.stops})
    app.page.locator('.st-key-routes [data-click="route:1"]').click()
    shows({1})
    expect(app.page.locator('.stops [data-click^="facility"]')).to_have_count(len(routes[1].stops))
    app.page.locator('.timeline [data-click="truck:2"] > span').click()
    shows({2})
    app.page.locator('.timeline .visit[data-click="facility:F4"]').first.click()
    shows({index for index, route in enumerate(routes) if "F4" in route.stops})
    app.click_map(*front.scenario.facilities["F1"].position)
    app.page.mouse.move(0, 0)
    shows({index for index, route in enumerate(routes) if "F1" in route.stops})

    # A pickup in the hospital's week leads to its route, and turns the map to that day.
    app.click("Mon")
    late = max(index for index, route in enumerate(routes) if "F1" in route.stops)
    app.page.locator(f'.week [data-click="route:{late}"]').click()
    shows({late})
    assert {routes[each["route"]].day for each in app.drawn() if "route" in each} == {routes[late].day} != {1}
    app.click("Close")
    assert len(lit(app)) > 1 and not current(app, "routes")

    app.open(page="what-if", part="Try a change").see("Keep this plan's centers")
    assert app.script_errors == []
