"""Trucks' days on the pages. The plan and its clock times are in truck_plans."""

import hashlib

import pytest
from dashboard_driver import wait_for
from playwright.sync_api import expect
from streamlit.testing.v1 import AppTest
from tiny_plans import edited, front_of, priced, tiny
from truck_plans import TRIPS, trips_front, two_days

from medwaste import Route
from medwaste.analysis.own_schedule.reading import Schedule
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.schema import columns_of
from medwaste_dashboard import labels
from medwaste_dashboard.components.maps.layers import scenario_layers
from medwaste_dashboard.pages.data.editor.changes import changed_in_bulk
from medwaste_dashboard.pages.plans.details.timeline import periods
from medwaste_dashboard.state.studies import StressResults, save_today, today
from medwaste_dashboard.store import Store


def driven():
    return [trip.stops for trip in evaluate_routes(two_days(), TRIPS, plan_stock(two_days(), TRIPS))]


def test_a_trucks_day_has_no_gaps():
    day = [each for stops in driven()[:2] for each in periods(stops)]
    assert [(each.activity, clock(each.begins), clock(each.ends)) for each in day] == [
        ("driving", "08:10", "09:00"),
        ("visit", "09:00", "09:05"),
        ("driving", "09:05", "09:15"),
        ("unloading", "09:15", "09:35"),
        ("driving", "09:35", "10:05"),
        ("waiting", "10:05", "11:00"),
        ("visit", "11:00", "11:05"),
        ("driving", "11:05", "11:35"),
        ("unloading", "11:35", "11:55"),
    ]


def test_only_the_last_trip_returns_to_the_depot():
    assert [[doing for doing, _ in labels.steps(stops)] for stops in driven()[4:]] == [
        ["Start", "Collect", "Unload"],
        ["Start", "Collect", "Unload", "Return"],
    ]


def test_the_map_starts_a_second_trip_where_the_first_unloaded():
    routes = scenario_layers(two_days(), trips_front()[0].plan, day=2)[0].features
    lorry = [each for each in routes if "Lorry 1" in each["tip"][0]]
    legs = [(each["tip"][0][-11:], each["points"][0][0], each["points"][-1][0]) for each in lorry]
    assert legs == [
        ("trip 1 of 2", -5, 30),  # empty
        ("trip 2 of 2", 0, 50),
        ("trip 2 of 2", 60, -5),
        ("trip 1 of 2", 30, 0),  # loaded
        ("trip 2 of 2", 50, 60),
    ]


def test_a_time_that_is_set_in_bulk_counts_only_the_rows_that_it_changes():
    tables = two_days().tables
    (closes,) = [column for column in columns_of("facilities", tables) if column.name == "closes"]
    changed, count = changed_in_bulk(tables, "facilities", tables["facilities"].index, closes, "set", "4pm")
    assert (changed["facilities"]["closes"].tolist(), count) == (["16:00"] * 3, 2)


def test_stress_tests_that_release_0_1_saved_are_found():
    picked = priced(tiny(), [Route(1, "van", ("H",), "I")])
    released = (
        f"('{tiny().fingerprint}', ('I', 'X'), (Route(day=1, vehicle='van', stops=('H',), center='I'),))"
    )
    assert (
        StressResults("", tiny(), picked).key
        == f"stress:{hashlib.sha256(released.encode()).hexdigest()[:16]}"
    )


def test_todays_schedule_keeps_its_trips():
    store, own = Store(), trips_front()[0]
    key = store.add_scenario("Line", two_days().tables)
    save_today(key, "today.csv", Schedule("today.csv", own, ()))
    assert today(store.scenario(key), two_days()).priced == own


@pytest.mark.browser
@pytest.mark.long
def test_trucks_are_shown_by_base_and_along_a_clock_and_hours_are_typed(app):
    name = '"><img src=x onerror="window.ran=1">'
    scenario = edited("facilities", "B", two_days(), name=name)
    app.open(front_of(scenario, priced(scenario, TRIPS, "WE")))
    app.see("needs 3 trucks (4 with fixed bases)")
    app.see("86.7 t")
    rows = app.page.locator(".small-table").filter(has_text="Trucks on the road").locator("tbody tr")
    assert [" ".join(row.split()) for row in rows.all_inner_texts()] == [
        "Van All bases 2 1 2 unlimited",
        "West plant 0 1",
        "East plant 2 0",
        "Lorry Yard 0 1 1 unlimited",
    ]
    app.click("Routes")
    expect(app.page.locator(".timeline .truck")).to_have_count(4)
    wait = app.page.locator(".timeline .truck .waiting").get_attribute("title")
    assert wait == f"10:05–11:00 Waits for {name} to open"
    assert app.page.evaluate("window.ran") is None

    app.go("Your data")
    closes = 6  # after the id, name, waste, storage, service time and opening
    app.edit_cell(2, closes, "4.30pm")
    wait_for(lambda: app.cell("facilities", "C", "closes") == "16:30")
    app.edit_cell(0, closes, "teatime")
    app.see("'teatime' is not a time of day")
    assert app.cell("facilities", "A", "closes") == "teatime"


def test_the_map_opens_on_the_busiest_day_and_leaves_it_only_if_it_is_empty_and_was_not_chosen():
    def page():
        import streamlit as st

        from medwaste import Plan, Route
        from medwaste_dashboard.components.controls import map_filters

        routes = tuple(Route(day, "van", ("A",), "W") for day in st.session_state["days"])
        st.text(map_filters.day(Plan((), routes), 5, "map"))

    app = AppTest.from_function(page, default_timeout=60)

    def shown(days):
        app.session_state["days"] = days * 5
        return app.run().text[0].value

    assert [shown([2, 3, 3]), shown([3, 4, 4]), shown([4, 5, 5])] == ["3", "3", "5"]
    app.button_group[0].set_value(4)
    assert [shown([4, 5, 5]), shown([1, 2, 2])] == ["4", "4"]
