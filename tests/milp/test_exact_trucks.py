"""The exact method with trips, hours, bases and a priced fleet, against plans priced one by one."""

import random
from itertools import permutations, product
from pathlib import Path

import pytest
from pytest import approx
from random_scenarios import random_scenario, witness_plan
from tiny_plans import priced

from medwaste import (
    ImpossibleError,
    InputError,
    Route,
    evaluate,
    load_scenario,
    make_scenario,
    read_front,
    solve,
)
from medwaste.milp.exact import route_columns
from medwaste.milp.exact.solver import ExactSolver
from medwaste.plan.pareto import nondominated
from medwaste.plan.run import Budget

TRUCKS = Path(__file__).parents[1] / "cases" / "trucks"


def town(facilities, centers=None, van=None, legs=(), **settings):
    """Facilities and centers are cells by id. Unless they or `legs` differ, all places are on one spot."""
    facility = {"x": 0, "y": 0, "hazardous_kg_day": 100}
    center = {"x": 0, "y": 0, "technology": "sterilization", "people_exposed": 1}
    return make_scenario(
        facilities=[facility | {"id": key} | cells for key, cells in facilities.items()],
        centers=[center | {"id": key} | cells for key, cells in (centers or {"P": {}}).items()],
        depots=[{"id": "Y", "x": 0, "y": 0}],
        vehicles=[
            {"id": "van", "waste_type": "hazardous", "capacity_kg": 100, "cost_per_km": 1} | (van or {})
        ],
        settings={"days": 1, "speed_kmh": 60} | settings,
        **({"legs": legs} if legs else {}),
    )


def cheapest(scenario):
    (plan,) = solve(scenario, method="exact", objective="cost")
    return plan


def drawn_day(seed):
    """Three facilities and two plants on one day, with one-way legs whose km, minutes and people differ."""
    draw = random.Random(seed)

    def hours():
        opens = draw.randint(7, 11)
        return draw.choice([{}, {"opens": opens}, {"opens": opens, "closes": opens + draw.randint(1, 3)}])

    return town(
        {key: {"hazardous_kg_day": draw.randint(30, 70), "service_min": 10} | hours() for key in "ABC"},
        {key: {"unload_min": 15, "people_exposed": draw.randint(0, 90)} | hours() for key in "PQ"},
        {"depot": draw.choice(["", "Y"]), "count": draw.randint(1, 2), "max_trips": draw.randint(2, 3)}
        | {"fixed_cost_day": 40, "cost_per_hour": 60, "cost_per_kg_km": 0.005, "co2_kg_per_km": 0.5}
        | {"capacity_kg": 130, "max_shift_min": draw.choice([240, 400]), "earliest_start": "7:30"}
        | {"latest_end": draw.choice(["", "14:00"])},
        [
            {"from": start, "to": end} | {key: draw.randint(5, 50) for key in ("km", "minutes", "people")}
            for start, end in permutations("ABCPQY", 2)
        ],
        margin_percent=10,
        carbon_price=200,
    )


def every_plan(scenario):
    """Between two stops a van drives on, unloads and goes on, or unloads and leaves the rest to another."""
    unloadings = list(product("PQ", (False, True)))
    for order, *steps, last in product(permutations("ABC"), *[[None, *unloadings]] * 2, "PQ"):
        routes, stops, truck = [], (), 1
        for stop, step in zip(order, [*steps, (last, True)], strict=True):
            stops += (stop,)
            if step:
                routes.append(Route(1, "van", stops, step[0], f"van {truck}", len(routes) + 1))
                stops, truck = (), truck + step[1]
        yield priced(scenario, routes, {route.center for route in routes})


@pytest.mark.parametrize("seed", range(8))
def test_the_front_of_a_day_with_hours_and_trips_is_what_enumeration_gives(seed):
    scenario = drawn_day(seed)
    expected = [approx((plan.cost, plan.risk)) for plan in nondominated(every_plan(scenario))]
    assert [(plan.cost, plan.risk) for plan in solve(scenario, method="exact")] == expected


def test_it_agrees_with_the_enumerated_plans_of_the_trucks_case():
    """benchmarks/exact.py takes all 43."""
    scenario = load_scenario(TRUCKS / "scenario")
    known = read_front(TRUCKS / "optimal", scenario)
    solver = ExactSolver(scenario, Budget())
    answer = solver.least("risk", start=solver.any_plan())
    assert answer.priced.risk == approx(known[-1].risk)
    for plan in known.plans[::-14]:
        answer = solver.least("cost", cap=plan.risk, start=answer)
        assert answer.proof.proven and answer.priced.cost == approx(plan.cost)


def test_no_known_plan_is_cheaper_at_its_risk_on_random_scenarios():
    size = {"max_facilities": 3, "max_days": 3, "max_sites": 2, "extended": True}
    for seed in range(15):
        scenario = random_scenario(seed, **size)
        known = evaluate(scenario, witness_plan(scenario, seed, **size))
        solver = ExactSolver(scenario, Budget())
        answer = solver.least("cost", cap=known.risk, start=solver.least("risk", start=solver.any_plan()))
        assert answer.proof.proven and answer.priced.cost <= known.cost * (1 + 1e-6), seed


def test_a_slow_short_road_is_taken_when_the_van_would_wait_anyway():
    # From A at 8:00 to the plant at 12:00 the pay is the same in either order of B and C.
    legs = {"AB": (10, 60), "BC": (10, 60), "AC": (20, 20), "CB": (20, 20), "BD": (0, 0), "CD": (0, 0)}
    scenario = town(
        {"A": {"closes": "8:00"}, "B": {"opens": "8:10"}, "C": {"opens": "8:10"}, "D": {"opens": "12:00"}},
        van={"capacity_kg": 400, "count": 1, "cost_per_hour": 60},
        legs=[
            {"from": start, "to": end, "km": km, "minutes": minutes, "people": 0}
            for start, end in permutations("ABCDP", 2)
            for km, minutes in [legs.get(start + end, (0, 0) if start + end in ("PA", "DP") else (99, 99))]
        ],
    )
    plan = cheapest(scenario)
    assert (plan.plan.routes[0].stops, plan.cost) == (tuple("ABCD"), approx(20 + 4 * 60))


@pytest.mark.parametrize(
    ("bases", "van", "cost", "trucks"),
    [
        ("daily", {"fixed_cost_day": 10}, 20, 1),
        ("fixed", {"fixed_cost_day": 10}, 40, 2),
        ("fixed", {"fixed_cost_day": 150}, 300 + 200, 1),
        ("fixed", {"count": 1}, 200, 1),
    ],
)
def test_a_second_base_takes_a_second_truck(bases, van, cost, trucks):
    far = {"x": 100}
    facilities = {key: {"hazardous_kg_day": 50, "pickup_days": day} for key, day in (("A", 1), ("B", 2))}
    facilities["B"] |= far
    plan = cheapest(town(facilities, {"P": {}, "Q": far}, van, days=2, cycle="repeat", truck_bases=bases))
    assert (plan.cost, plan.trucks) == (approx(cost), trucks)


@pytest.mark.parametrize(
    ("facility", "center", "visits"),
    [
        ({}, {}, 1),
        ({"min_visits": 3}, {}, 3),
        ({"hazardous_storage_days": 2}, {}, 2),
        ({"holding_cost": 9}, {}, 4),
        ({"holding_cost": 9, "max_visits": 2}, {}, 2),
        ({"holding_cost": 9}, {"open_days": "1 2 4"}, 3),
    ],
)
def test_visit_counts_cold_rooms_and_gate_days_set_the_visits(facility, center, visits):
    scenario = town({"A": {"hazardous_kg_day": 25, "x": 5} | facility}, {"P": center}, days=4)
    assert len(cheapest(scenario).plan.routes) == visits


def test_trucks_that_are_free_still_drive_all_the_trips_that_they_may():
    scenario = town({key: {"x": x} for x, key in enumerate("ABCDEF", 1)}, van={"max_trips": 3})
    plan = cheapest(scenario)
    assert (plan.cost, plan.trucks) == (approx(42), 2)


def test_it_proves_that_one_van_cannot_keep_two_appointments():
    hours = {"opens": "9:00", "closes": "9:10", "hazardous_kg_day": 40}
    scenario = town({"A": hours | {"x": -10}, "B": hours | {"x": 10}}, van={"count": 1, "max_trips": 2})
    with pytest.raises(ImpossibleError, match="exact model proves"):
        cheapest(scenario)


def test_several_trips_count_towards_the_size_that_is_refused():
    facilities = {f"F{number}": {"x": number} for number in range(20)}
    assert cheapest(town(facilities)).trucks == 20
    with pytest.raises(InputError, match="60,000 ways to load"):
        cheapest(town(facilities, van={"max_trips": 6}))


@pytest.mark.parametrize("limit", ["MAX_LABELS", "MAX_COLUMNS"])
def test_orders_of_stops_beyond_the_memory_limits_are_refused(limit, monkeypatch):
    monkeypatch.setattr(route_columns, limit, 50)
    with pytest.raises(InputError, match="more orders of stops"):
        cheapest(load_scenario(TRUCKS / "scenario"))
