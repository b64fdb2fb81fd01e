"""Trips, hours, fleets, the margin and CO2, on figures worked out by hand. Trucks drive a km a minute."""

from dataclasses import replace

import pytest

from medwaste import Plan, Route, evaluate, make_scenario
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.plan.truck_days import fleets, in_driving_order, truck_days, truck_names

TWO_TRIPS = (Route(1, "van", ("A",), "west", "blue", 1), Route(1, "van", ("B",), "east", "blue", 2))


def line(a=(), b=(), west=(), van=(), **settings):
    """west, A, B and east lie at 0, 10, 30 and 60 km."""
    facility = {"y": 0, "hazardous_kg_day": 100, "service_min": 5}
    center = {"y": 0, "technology": "sterilization", "unload_min": 20}
    return make_scenario(
        facilities=[facility | {"id": "A", "x": 10} | dict(a), facility | {"id": "B", "x": 30} | dict(b)],
        centers=[center | {"id": "west", "x": 0} | dict(west), center | {"id": "east", "x": 60}],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 105, "max_trips": 2} | dict(van)],
        settings={"days": 1, "speed_kmh": 60} | settings,
    )


def priced(scenario, routes=TWO_TRIPS):
    return evaluate(scenario, Plan(("west", "east"), routes))


def times(scenario):
    driven = evaluate_routes(scenario, TWO_TRIPS, plan_stock(scenario, TWO_TRIPS))
    return [[(stop.id, stop.begins) for stop in trip.stops] for trip in driven]


def test_a_day_starts_at_the_center_of_its_last_trip_at_eight():
    assert times(line()) == [
        [("east", 480), ("A", 530), ("west", 545)],
        [("west", 565), ("B", 595), ("east", 630), ("east", 650)],
    ]


@pytest.mark.parametrize(
    ("changes", "start", "hours"),
    [
        ({"van": {"earliest_start": "6:00"}}, 360, 170 / 60),
        ({"b": {"opens": "12:00"}}, 720 - 115, 170 / 60),
        ({"a": {"closes": "7:00"}}, 420 - 50, 170 / 60),
        ({"a": {"closes": "9:00"}, "b": {"opens": "12:00"}}, 540 - 50, (775 - 490) / 60),
        ({"van": {"latest_end": "10:00"}}, 600 - 170, 170 / 60),
    ],
)
def test_the_start_makes_the_day_shortest_and_waiting_is_paid(changes, start, hours):
    scenario = line(**changes | {"van": {"cost_per_hour": 30} | changes.get("van", {})})
    assert times(scenario)[0][0] == ("east", start)
    assert priced(scenario).feasible
    assert priced(scenario).cost == pytest.approx(30 * hours)


@pytest.mark.parametrize(
    ("changes", "rule", "words"),
    [
        (
            {"a": {"opens": "9:00"}, "b": {"closes": "10:00"}},
            8,
            "B at 10:05 at the earliest, 5 min after closing",
        ),
        ({"a": {"opens": "9:00"}, "west": {"closes": "9:10"}}, 8, "reaches west at 09:15"),
        (
            {"van": {"earliest_start": "8:00", "latest_end": "10:00"}},
            8,
            "50 min after its latest_end at 10:00",
        ),
        ({"van": {"max_shift_min": 169}}, 5, "blue takes 170 min"),
        ({"van": {"max_trips": 1}}, 5, "blue drives 2 trips; its max_trips is 1"),
        ({"a": {"min_visits": 2}}, 1, "A gets 1 visit for hazardous waste; its min_visits is 2"),
        ({"a": {"max_visits": 0}}, 1, "its max_visits is 0"),
        (
            {"west": {"open_days": "2"}, "days": 2, "cycle": "repeat", "van": {"capacity_kg": 200}},
            6,
            "open_days",
        ),
        (
            {"margin_percent": "10%"},
            5,
            "100 kg, 4.55 kg above the 95.5 kg that the 10% margin leaves of its capacity_kg of 105",
        ),
        ({"margin_percent": 4, "a": {"storage_kg": 103}}, 3, "the 4% margin leaves of its storage_kg of 103"),
        (
            {"margin_percent": 4, "west": {"capacity_kg_day": 103}},
            6,
            "the 99 kg that the 4% margin leaves of its capacity_kg_day of 103",
        ),
        (
            {"a": {"hazardous_storage_days": 1}, "days": 2, "cycle": "repeat", "van": {"capacity_kg": 200}},
            4,
            "its hazardous_storage_days is 1",
        ),
    ],
)
def test_each_limit_is_named_when_it_is_broken(changes, rule, words):
    violations = priced(line(**changes)).violations
    assert {violation.rule for violation in violations} == {rule}
    assert words in violations[0].message


def test_the_fleet_its_km_and_its_co2_are_priced():
    van = {"fixed_cost_day": 70, "cost_per_trip": 4, "cost_per_km": 1, "co2_kg_per_km": 0.5}
    plan = priced(line(van=van, west={"co2_kg_per_kg": 2}, carbon_price=100))
    assert (plan.trucks, plan.co2_kg) == (1, 120 * 0.5 + 100 * 2)
    assert plan.cost_lines.routes == pytest.approx(70 + 2 * 4 + 120 + 6)
    assert plan.cost_lines.processing == pytest.approx(20)


def test_a_truck_that_keeps_its_base_cannot_serve_another():
    routes = (Route(1, "van", ("A",), "west"), Route(2, "van", ("B",), "east"))
    week = {"days": 2, "cycle": "repeat", "van": {"capacity_kg": 200, "count": 1, "fixed_cost_day": 70}}
    daily, fixed = line(**week), line(**week, truck_bases="fixed")
    assert (priced(daily, routes).cost, priced(fixed, routes).cost) == (140, 280)
    assert priced(daily, routes).feasible
    assert "takes 2 trucks, since each keeps its base" in priced(fixed, routes).violations[0].message
    assert fleets(daily, truck_days(daily, routes), fixed_bases=True) == {"van": 2}
    assert truck_names(daily, truck_days(daily, routes)) == ["van 1", "van 1"]
    assert truck_names(fixed, truck_days(fixed, routes)) == ["van 1", "van 2"]


def test_trips_are_kept_in_driving_order_under_the_trucks_name():
    assert in_driving_order(line(), TWO_TRIPS[::-1]) == tuple(replace(r, truck="van 1") for r in TWO_TRIPS)
    assert in_driving_order(line(), TWO_TRIPS[1:]) == (Route(1, "van", ("B",), "east"),)
