"""The limits that a plan with trucks' days comes near, and the changes that it needs."""

import pytest
from tiny_plans import edited, priced
from truck_plans import TRIPS, one_clinic, two_days

from medwaste import Route
from medwaste.analysis.remedies.remedy import remedy_of
from medwaste.milp.hours import least_hours
from medwaste.plan.binding import binding_limits
from medwaste.plan.feasibility.limit_changes import changes_needed, margin_needed, utmost_changes
from medwaste.scenario.build import build_scenario

TWO_BASES = (Route(1, "van", ("A", "B", "C"), "W"), Route(2, "van", ("A", "B", "C"), "E"))


def binding(scenario, routes=TRIPS, centers="WE"):
    return [limit.sentence for limit in binding_limits(scenario, priced(scenario, routes, centers).plan)]


def mended(scenario, needed, routes=TRIPS, centers="WE"):
    """The remedy's sentence, once the plan is shown to need it and to be valid with it."""
    before = priced(scenario, routes, centers)
    remedy = remedy_of(scenario, needed(scenario, before.plan), before.plan)
    assert not before.feasible
    assert priced(build_scenario(remedy.apply(scenario.tables)), routes, centers).violations == ()
    return remedy.sentence


def test_trips_hours_and_a_whole_days_shift_bind():
    assert set(binding(edited("vehicles", "van", two_days(), max_shift_min=225, latest_end="12:00"))) >= {
        "The longest day of van takes 225 of 225 min on Monday.",
        "The busiest van drives 2 of 2 trips on Monday.",
        "The last van is back at 11:55 on Monday; it must be back by 12:00.",
        "The last visit to Ash begins at 09:00 on Monday; it closes at 09:00.",
        "A truck waits 55 min on Monday for Birch to open at 11:00.",
    }


def test_kg_bind_with_their_margin():
    sentence = "The fullest van carries 100 kg every day: with the 20% margin, 120 of 120 kg."
    assert sentence in binding(two_days(margin_percent=20))
    assert not any("fullest" in each for each in binding(two_days()))


def test_visit_counts_and_a_cold_rooms_own_time_bind():
    clinic = {"min_visits": 2, "max_visits": 2, "hazardous_storage_days": 3}
    scenario = edited(
        "waste_types", None, one_clinic(clinic=clinic, settings={"days": 4}), max_storage_days=1
    )
    assert binding(scenario, [Route(day, "van", ("A",), "P") for day in (1, 4)], "P") == [
        "The oldest hazardous waste at Clinic has been in store for 3 of 3 days on Thursday.",
        "Clinic gets 2 visits for hazardous waste, and may have at most 2.",
        "Clinic gets 2 visits for hazardous waste, and must have at least 2.",
    ]


def test_fixed_bases_take_more_trucks_than_any_day():
    scenario = edited("vehicles", "van", two_days(truck_bases="fixed"), capacity_kg=400, count=1)
    assert "The van fleet uses 2 of 1 trucks, as each keeps its base." in binding(scenario, TWO_BASES)
    sentence = mended(scenario, changes_needed, TWO_BASES)
    assert sentence == "Run 1 more van, as each keeps its base (from 1 to 2)."


@pytest.mark.parametrize(
    ("table", "key", "cells", "sentence"),
    [
        ("vehicles", "van", {"max_trips": 1}, "Let each van drive 1 more trip a day (from 1 to 2)."),
        ("vehicles", "van", {"max_shift_min": 200}, "Lengthen the shift of van by 25 min (from 200 to 225)."),
        ("centers", "W", {"open_days": "1"}, "Let trucks unload at West plant on Tuesday."),
        ("facilities", "C", {"max_visits": 1}, "Allow 1 more visit in a cycle at Cedar (from 1 to 2)."),
        (
            "facilities",
            "C",
            {"min_visits": 3},
            "Require 1 fewer visit in a cycle at Cedar (from 3 to 2).",
        ),
    ],
)
def test_the_change_that_a_plan_needs(table, key, cells, sentence):
    assert mended(edited(table, key, two_days(), **cells), changes_needed) == sentence


def test_either_the_margin_or_the_limits_may_give():
    scenario = edited("vehicles", "lorry", two_days(margin_percent=25), capacity_kg=125)
    assert mended(scenario, changes_needed) == "Give each van 5 kg more capacity (from 120 to 125)."
    assert mended(scenario, margin_needed) == "Lower the safety margin from 25% to 20%."


@pytest.mark.parametrize(
    ("cells", "lever", "sentence"),
    [
        (
            {"van": {"earliest_start": "8:00"}, "clinic": {"closes": "8:12"}},
            "working hours",
            "Let each van leave 20 min earlier (from 08:00 to 07:40).",
        ),
        (
            {"van": {"earliest_start": "8:00"}, "clinic": {"closes": "8:12"}},
            "opening hours",
            "Close Clinic 18 min later (from 08:12 to 08:30).",
        ),
        (
            {"clinic": {"opens": "16:00"}, "plant": {"closes": "16:00"}},
            "opening hours",
            "Open Clinic 40 min earlier (from 16:00 to 15:20).",
        ),
        (
            {"clinic": {"closes": "9:00"}, "plant": {"opens": "14:00"}, "van": {"max_shift_min": 300}},
            "gate hours",
            "Open the gate of Plant 50 min earlier (from 14:00 to 13:10).",
        ),
        (
            {"clinic": {"opens": "23:30"}, "van": {"latest_end": "24:00"}},
            "working hours",
            "Let each van come back after midnight (from 24:00 to no limit).",
        ),
    ],
)
def test_the_least_hours_that_a_plan_needs(cells, lever, sentence):
    def needed(scenario, plan):
        return least_hours(
            scenario, [each for each in utmost_changes(scenario) if each.lever == lever], plan.routes
        )

    assert mended(one_clinic(**cells), needed, [Route(1, "van", ("A",), "P")], "P") == sentence
