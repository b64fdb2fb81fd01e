"""Ordinary scenarios that trip up a search."""

import random
from itertools import permutations

import pytest

from medwaste import ImpossibleError, InputError, NoPlanFoundError, SearchParameters, make_scenario, solve
from medwaste.scenario.build import build_scenario, tables_from

CHECKED = SearchParameters(debug=True)


def facility(key, kg, x=0, y=0, **cells):
    return {"id": key, "x": x, "y": y, "hazardous_kg_day": kg, **cells}


def center(key="C", x=0, y=0, **cells):
    return {"id": key, "x": x, "y": y, "technology": "sterilization", "people_exposed": 0, **cells}


def truck(capacity_kg, **cells):
    return {"id": "T", "waste_type": "hazardous", "capacity_kg": capacity_kg, "cost_per_km": 1, **cells}


def scenario_of(facilities, centers, vehicle, days=1, **tables):
    rows = {"facilities": facilities, "centers": centers, "vehicles": [vehicle], **tables}
    return build_scenario(tables_from(rows | {"settings": [{"key": "days", "value": days}]}))


def front_of(*parts, iterations=4000, **tables):
    return solve(scenario_of(*parts, **tables), iterations=iterations, workers=1, parameters=CHECKED)


def exactly_full(seed, short_kg=0):
    """Six trucks of 100 kg and three centers of 200 kg, for 600 kg that fit only when packed right."""
    rng = random.Random(seed)
    loads = [47, 31, 22, 53, 29, 18, 41, 38, 21, 62, 25, 13, 36, 34, 30, 57, 26, 17]
    facilities = [facility(f"F{n}", kg, 7 * n % 23, 11 * n % 19) for n, kg in enumerate(loads)]
    centers = [center(f"C{n}", 10 * n, 5, capacity_kg_day=200 - short_kg * (n == 0)) for n in range(3)]
    return rng.sample(facilities, len(facilities)), rng.sample(centers, 3), truck(100, count=6)


@pytest.mark.parametrize("order", range(5))
def test_a_fleet_and_centers_that_are_exactly_full(order):
    facilities, centers, vehicle = exactly_full(order)
    kg = {row["id"]: row["hazardous_kg_day"] for row in facilities}
    for priced in front_of(facilities, centers, vehicle, iterations=100_000):
        routes = priced.plan.routes
        assert [sum(kg[stop] for stop in route.stops) for route in routes] == [100] * 6
        assert sorted(route.center for route in routes) == ["C0", "C0", "C1", "C1", "C2", "C2"]


@pytest.mark.parametrize("iterations", [1, 7, 300])
def test_loads_that_cannot_be_packed_end_with_the_nearest_miss(iterations):
    facilities = [facility(f"F{n}", 60, n) for n in range(5)]
    facilities += [facility(f"G{n}", 45, n) for n in range(2)]
    with pytest.raises(NoPlanFoundError, match="above its capacity_kg of 100"):
        front_of(facilities, [center()], truck(100, count=5), iterations=iterations)


def test_one_kg_short_of_capacity_says_so():
    with pytest.raises(ImpossibleError, match=r"600 kg.*599 kg|599 kg.*600 kg"):
        front_of(*exactly_full(0, short_kg=1))


def test_loads_of_a_tenth_and_two_tenths_fit_a_truck_of_three():
    facilities = [facility("A", 0.1, 3), facility("B", 0.2, 4)]
    cheapest = front_of(facilities, [center(capacity_kg_day=0.3)], truck(0.3, count=1))[0]
    assert [sorted(route.stops) for route in cheapest.plan.routes] == [["A", "B"]]
    assert cheapest.cost == pytest.approx(8)


def test_one_facility_is_visited_once_at_the_end():
    (only,) = front_of([facility("A", 10, 3, 4)], [center()], truck(100), days=5)
    assert [(route.day, route.stops) for route in only.plan.routes] == [(5, ("A",))]
    assert (only.cost, only.risk) == pytest.approx((10, 50 * 5))


def test_facilities_with_no_waste_are_not_visited():
    facilities = [facility("A", 0, 50), facility("B", 5, 2), facility("idle", "", 9)]
    (only,) = front_of(facilities, [center()], truck(100))
    assert [route.stops for route in only.plan.routes] == [("B",)]


def test_no_waste_at_all_pays_only_for_centers_that_must_open():
    centers = [center(status="open", fixed_cost_day=7), center("D", fixed_cost_day=1)]
    (only,) = front_of([facility("A", 0)], centers, truck(100), days=2)
    assert (only.plan.open_centers, only.plan.routes, only.cost) == (("C",), (), 14)


@pytest.mark.parametrize("x", [0, 6])
def test_facilities_at_one_spot_share_a_truck(x):
    facilities = [facility(f"F{n}", 10, x) for n in range(6)]
    (only,) = front_of(facilities, [center()], truck(30, cost_per_trip=1))
    assert only.cost == pytest.approx(2 * (1 + 2 * x))


@pytest.mark.parametrize("seed", range(4))
def test_one_way_legs_that_break_the_triangle_inequality(seed):
    rng, stops = random.Random(seed), "VWXYZ"
    km = {pair: rng.choice([1, 2, 3, 40, 90]) for pair in permutations(stops + "C", 2)}
    legs = [{"from": start, "to": end, "km": length} for (start, end), length in km.items()]
    facilities = [facility(stop, 1) for stop in stops]
    cheapest = front_of(facilities, [center()], truck(100, count=1), legs=legs)[0]
    tours = (zip(("C", *order), (*order, "C"), strict=True) for order in permutations(stops))
    assert cheapest.cost == min(sum(km[leg] for leg in tour) for tour in tours)


def test_a_risk_of_zero_everywhere_leaves_one_plan():
    facilities = [facility(f"F{n}", 10, n, n * n % 7) for n in range(8)]
    centers = [center(fixed_cost_day=3), center("D", 8, fixed_cost_day=2)]
    front = front_of(
        facilities,
        centers,
        truck(40),
        waste_types=[{"id": "hazardous", "risk_weight": 0}],
        technologies=[{"technology": "sterilization", "waste_type": "hazardous"}],
    )
    assert [priced.risk for priced in front] == [0]


def test_costs_in_millions_beside_costs_in_cents():
    """The dear center's fixed cost must not drown the routes: out to 8 km and back costs 16 cents."""
    facilities = [facility(f"F{x}", 1, x) for x in (5, 2, 8, 1, 7, 3)]
    centers = [center(fixed_cost_day=2_000_000), center("D", 8, fixed_cost_day=3_000_000)]
    cheapest = front_of(facilities, centers, truck(100, cost_per_km=0.01, cost_per_trip=0.01))[0]
    assert cheapest.cost == pytest.approx(2_000_000.17, abs=1e-6)


def test_a_negative_leg_is_refused_by_table_and_row():
    legs = [{"from": "A", "to": "C", "km": 2}, {"from": "C", "to": "A", "km": -2}]
    with pytest.raises(InputError, match="legs, row 3, column km"):
        scenario_of([facility("A", 1)], [center()], truck(10), legs=legs)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("objective", ["both", "cost"])
def test_the_only_center_within_a_shift_of_a_small_remote_clinic_is_opened(seed, objective):
    """By cost it is the worst of forty, and the clinic's few kg would never pay for it."""
    plant = {"technology": "incineration", "residue_share": 0, "fixed_cost_day": 100}
    scenario = make_scenario(
        facilities=[
            *({"id": f"F{at}", "x": at % 8, "y": at // 8, "hazardous_kg_day": 50} for at in range(60)),
            {"id": "remote", "x": 300, "y": 0, "hazardous_kg_day": 1},
        ],
        centers=[
            *({"id": f"C{at}", "x": at % 7, "y": at // 7} | plant for at in range(39)),
            {"id": "beside", "x": 299, "y": 0} | plant | {"fixed_cost_day": 5000},
        ],
        vehicles=[
            {"id": "V", "waste_type": "hazardous", "capacity_kg": 600, "cost_per_km": 1, "max_shift_min": 480}
        ],
    )
    front = solve(scenario, iterations=1000, seed=seed, workers=1, objective=objective)
    assert all("beside" in priced.plan.open_centers for priced in front)
