"""The random scenarios are only a cross-check if they use every column and their known plans are plans."""

from collections import Counter

from random_scenarios import random_rows, random_scenario, witness_plan

from medwaste import evaluate
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.plan.truck_days import trips_by_truck

EXTENDED = {
    "vehicles": "max_trips fixed_cost_day cost_per_hour earliest_start latest_end co2_kg_per_km",
    "facilities": "opens closes min_visits max_visits hazardous_storage_days address",
    "centers": "opens closes unload_min open_days co2_kg_per_kg",
    "settings": "truck_bases margin_percent carbon_price",
}


def filled(rows, table):
    if table == "settings":
        return {row["key"] for row in rows[table]}
    return {column for row in rows[table] for column, cell in row.items() if cell != ""}


def test_each_extended_column_is_filled_in_a_share_of_the_seeds_and_only_when_asked_for():
    plain = [random_rows(seed) for seed in range(60)]
    extended = [random_rows(seed, extended=True) for seed in range(60)]
    for table, columns in EXTENDED.items():
        for column in columns.split():
            assert 10 <= sum(column in filled(rows, table) for rows in extended) < 60, (table, column)
            assert not any(column in filled(rows, table) for rows in plain), (table, column)


def test_the_known_plans_are_feasible_and_some_wait_or_unload_at_two_centers_in_a_day():
    seen = Counter()
    for seed in range(40):
        scenario = random_scenario(seed, extended=True)
        plan = witness_plan(scenario, seed, extended=True)
        assert evaluate(scenario, plan).violations == (), seed
        driven = evaluate_routes(scenario, plan.routes, plan_stock(scenario, plan.routes))
        seen["waits"] += any(stop.wait_min for route in driven for stop in route.stops)
        seen["two centers"] += any(
            len({plan.routes[at].center for at in trips}) > 1 for trips in trips_by_truck(plan.routes)
        )
    assert seen["waits"] >= 4 and seen["two centers"] >= 4
