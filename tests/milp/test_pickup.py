"""Stage 1."""

import time
from itertools import combinations, product

import pytest
from pyomo.core import Constraint
from random_scenarios import random_scenario
from tiny_plans import edited, tiny
from truck_plans import one_clinic

from medwaste import generate, solve
from medwaste.highs import SolverLimits
from medwaste.milp.matrix import solve_model
from medwaste.milp.pickup_days import solver
from medwaste.milp.pickup_days.construction import construct_schedule
from medwaste.milp.pickup_days.model import pickup_model
from medwaste.milp.pickup_days.solver import GAP, schedule_pickups
from medwaste.milp.pickup_days.visit_costs import visit_costs
from medwaste.plan.feasibility.pickup_intervals import fleet_capacity, largest_trucks, pickup_intervals
from medwaste.plan.rules.storage import store_rules
from medwaste.plan.run import Budget
from medwaste.plan.stock import stock_for
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.build import build_scenario, tables_from


def stocks_of(scenario, visit_days):
    repeat = scenario.settings.cycle == "repeat"
    return {
        (key, kind): stock_for(waste, visit_days[key][kind], repeat)
        for key, facility in scenario.facilities.items()
        for kind, waste in facility.waste.items()
        if any(waste)
    }


def daily_kg(stocks, waste_type):
    collected = [stock.collected for (_, kind), stock in stocks.items() if kind == waste_type]
    return [sum(day) for day in zip(*collected, strict=True)]


def fits_fleet(scenario, stocks):
    largest = largest_trucks(scenario)
    return not any(
        exceeds(max(stock.collected), largest[kind]) for (_, kind), stock in stocks.items()
    ) and not any(
        exceeds(kg, most) for kind, most in fleet_capacity(scenario).items() for kg in daily_kg(stocks, kind)
    )


def cost_of(scenario, stocks):
    """Equation 28, where each waste type has one row of vehicles."""
    visits = visit_costs(scenario)
    cost = sum(
        visits[store] * len(stock.visit_days)
        + scenario.facilities[store[0]].holding_cost * sum(stock.overnight)
        for store, stock in stocks.items()
    )
    for truck in scenario.vehicles.values():
        cost += truck.cost_per_trip * sum(
            -(-kg // truck.capacity_kg) for kg in daily_kg(stocks, truck.waste_type)
        )
    return cost


def three_clinics(cycle, **truck):
    facilities = [("A", 3, 20, 70), ("B", 8, 35, 80), ("C", 15, 10, "")]
    rows = {
        "facilities": [
            {"id": key, "x": x, "y": 0, "hazardous_kg_day": kg, "storage_kg": store, "holding_cost": 0.1}
            for key, x, kg, store in facilities
        ],
        "centers": [{"id": "S", "x": 0, "y": 0, "technology": "sterilization"}],
        "vehicles": [
            {"id": "van", "waste_type": "hazardous", "cost_per_trip": 30, "cost_per_km": 1, **truck}
        ],
        "settings": [{"key": "days", "value": 4}, {"key": "cycle", "value": cycle}],
    }
    return build_scenario(tables_from(rows))


def test_the_constraints_have_names_and_descriptions():
    scenario = three_clinics("repeat", capacity_kg=100)
    model = pickup_model(scenario, list(pickup_intervals(scenario)), visit_costs(scenario))
    constraints = {each.name: each.doc for each in model.component_objects(Constraint)}
    assert list(constraints) == [
        "waste_collected_once",
        "visits_are_counted",
        "store_holds_stock",
        "fleet_carries_pickups",
        "fleet_drives_trips",
        "fleet_has_time",
        "store_has_whole_visits",
    ]
    assert all(constraints.values())
    assert list(model.store_has_whole_visits) == [("A", "hazardous")]  # four days, at most three at a time


def test_the_tiny_sample():
    # L's store lasts one day. If both H and C waited, day 2 would need a second van, and H is the dearer to
    # visit. The truck takes H's 200 kg in one trip.
    schedule = schedule_pickups(tiny(), Budget())
    assert (schedule.source, schedule.gap) == ("milp", pytest.approx(0, abs=GAP))
    assert schedule.visit_days == {
        "H": {"hazardous": (2,), "non_hazardous": (2,)},
        "C": {"hazardous": (1, 2)},
        "L": {"hazardous": (1, 2)},
    }


def test_waste_types_share_a_store():
    # Two days of both types are 320 kg, and of the other waste beside one of hazardous 260.
    def days_at_hospital(storage_kg):
        scenario = edited("facilities", "H", storage_kg=storage_kg, holding_cost=0)
        return schedule_pickups(scenario, Budget()).visit_days["H"]

    assert days_at_hospital(260) == {"hazardous": (1, 2), "non_hazardous": (2,)}
    assert days_at_hospital(259)["non_hazardous"] == (1, 2)


@pytest.mark.parametrize("cycle", ["empty", "repeat"])
@pytest.mark.parametrize(
    "truck", [{"capacity_kg": 100}, {"capacity_kg": 75, "count": 1}, {"capacity_kg": 60}]
)
def test_it_is_within_its_gap_of_the_best_of_all_schedules(cycle, truck):
    scenario = three_clinics(cycle, **truck)
    rhythms = [days for count in scenario.days for days in combinations(scenario.days, count)]
    every = (
        stocks_of(scenario, {key: {"hazardous": days} for key, days in zip("ABC", choice, strict=True)})
        for choice in product(rhythms, repeat=3)
    )
    allowed = (each for each in every if fits_fleet(scenario, each) and not any(store_rules(scenario, each)))
    best = min(cost_of(scenario, each) for each in allowed)
    schedule = schedule_pickups(scenario, Budget())
    found = cost_of(scenario, stocks_of(scenario, schedule.visit_days))
    assert schedule.gap <= GAP
    assert found * (1 - schedule.gap) - 1e-6 <= best <= found + 1e-6


@pytest.mark.parametrize("extended", [False, True])
def test_both_kinds_of_schedule_obey_the_rules_on_random_scenarios(extended):
    for seed in range(25):
        scenario = random_scenario(seed, extended=extended)
        schedule = schedule_pickups(scenario, Budget())
        stocks = stocks_of(scenario, schedule.visit_days)
        assert schedule.source == "milp" and fits_fleet(scenario, stocks), seed
        assert list(store_rules(scenario, stocks)) == [], seed
        constructed = stocks_of(scenario, construct_schedule(scenario, visit_costs(scenario)))
        assert list(store_rules(scenario, constructed)) == [], seed


def both_schedules(scenario):
    return construct_schedule(scenario, visit_costs(scenario)), schedule_pickups(
        scenario, Budget()
    ).visit_days


def test_a_visit_is_priced_with_its_co2_and_its_hours():
    van = {"cost_per_km": 1, "co2_kg_per_km": 0.5, "cost_per_hour": 30}
    scenario = one_clinic(van=van, settings={"carbon_price": 200})
    assert visit_costs(scenario)["A", "hazardous"] == pytest.approx(30 * 1.1 + (30 + 10) / 2)


@pytest.mark.parametrize(
    ("clinic", "van"),
    [
        ({"hazardous_storage_days": 3}, {"capacity_kg": 60}),
        ({"hazardous_storage_days": 3}, {"capacity_kg": 999, "max_shift_min": 100, "max_trips": 9}),
        ({"min_visits": 2, "max_visits": 2}, {"capacity_kg": 60}),
    ],
)
def test_a_fixed_cost_levels_the_days(clinic, van):
    van = van | {"fixed_cost_day": 100, "cost_per_hour": 30}
    scenario = one_clinic(clinic=clinic, van=van, copies=6, settings={"days": 6, "cycle": "repeat"})
    for visit_days in both_schedules(scenario):
        assert daily_kg(stocks_of(scenario, visit_days), "hazardous") == [60] * 6


def test_the_construction_levels_a_week_that_no_rhythm_divides():
    van, week = {"fixed_cost_day": 100, "cost_per_km": 1}, {"days": 7, "cycle": "repeat"}
    scenario = one_clinic(clinic={"hazardous_storage_days": 3}, van=van, copies=14, settings=week)
    daily = daily_kg(stocks_of(scenario, construct_schedule(scenario, visit_costs(scenario))), "hazardous")
    assert max(daily) <= 1.25 * 140


def test_visits_keep_counts_and_gate_days_that_no_regular_rhythm_meets():
    clinic, week = {"min_visits": 4, "max_visits": 4}, {"days": 7, "cycle": "repeat"}
    scenario = one_clinic(clinic=clinic, plant={"open_days": "1 2 3 4 5"}, settings=week)
    for visit_days in both_schedules(scenario):
        assert len(days := visit_days["A"]["hazardous"]) == 4 and max(days) <= 5


@pytest.fixture(scope="module")
def hundred():
    return generate("fleet", seed=2)


def test_at_100_facilities_it_beats_the_constructed_schedule_and_reads_no_clock(hundred, monkeypatch):
    monkeypatch.delattr(time, "monotonic")
    schedule = schedule_pickups(hundred, Budget(iterations=200_000))
    assert schedule == schedule_pickups(hundred, Budget(iterations=200_000))
    monkeypatch.undo()
    constructed = construct_schedule(hundred, visit_costs(hundred))
    assert schedule.source == "milp"
    assert cost_of(hundred, stocks_of(hundred, schedule.visit_days)) < cost_of(
        hundred, stocks_of(hundred, constructed)
    )


@pytest.mark.parametrize("budget", [Budget(1e-6), Budget(iterations=1)])
def test_the_least_budget_gets_the_milps_first_answer(hundred, budget):
    schedule = schedule_pickups(hundred, budget)
    assert (schedule.source, schedule.facilities_solved) == ("milp", None) and schedule.gap < 0.05
    assert list(store_rules(hundred, stocks_of(hundred, schedule.visit_days))) == []


def test_a_stop_leaves_the_constructed_schedule(hundred):
    schedule = schedule_pickups(hundred, Budget(), should_stop=lambda: True)
    assert (schedule.source, schedule.gap) == ("constructed", None)
    assert list(store_rules(hundred, stocks_of(hundred, schedule.visit_days))) == []


def test_blocks_begin_with_the_largest_facilities_and_go_on_while_the_budget_lasts(hundred, monkeypatch):
    monkeypatch.setattr(solver, "BLOCK_INTERVALS", 600)
    constructed = construct_schedule(hundred, visit_costs(hundred))
    first, whole = (schedule_pickups(hundred, Budget(iterations=each)) for each in (1, 200_000))
    assert (first.source, first.gap, whole.source, whole.facilities_solved) == ("milp", None, "milp", None)
    by_size = sorted(constructed, key=lambda key: -sum(map(sum, hundred.facilities[key].waste.values())))
    assert 10 < first.facilities_solved < 40
    assert all(first.visit_days[key] == constructed[key] for key in by_size[first.facilities_solved :])
    costs = [
        cost_of(hundred, stocks_of(hundred, days))
        for days in (constructed, first.visit_days, whole.visit_days)
    ]
    assert costs[0] > costs[1] > costs[2]


@pytest.mark.parametrize("extended", [False, True])
def test_a_block_leaves_room_in_the_fleet_for_the_other_facilities(extended, monkeypatch):
    monkeypatch.setattr(solver, "BLOCK_INTERVALS", 1)
    solved = 0
    for seed in range(8):
        scenario = random_scenario(seed, extended=extended)
        schedule = schedule_pickups(scenario, Budget(iterations=10**6))
        stocks = stocks_of(scenario, schedule.visit_days)
        assert list(store_rules(scenario, stocks)) == [], seed
        if fits_fleet(scenario, stocks_of(scenario, construct_schedule(scenario, visit_costs(scenario)))):
            assert (schedule.source, schedule.facilities_solved) == ("milp", None), seed
            assert fits_fleet(scenario, stocks), seed
            solved += 1
    assert solved > 4


def test_a_block_prices_the_minutes_of_the_other_facilities():
    van = {"capacity_kg": 999, "max_shift_min": 100, "max_trips": 9, "fixed_cost_day": 100}
    week = {"days": 3, "cycle": "repeat"}
    scenario = one_clinic(clinic={"max_visits": 1}, van=van, copies=6, settings=week)
    free, *others = scenario.facilities
    waste = scenario.facilities[free].waste["hazardous"]
    for quiet_day in scenario.days:
        busy = [day for day in scenario.days if day != quiet_day] * 2
        days = zip(others, [*busy, quiet_day], strict=True)
        fixed = {(key, "hazardous"): stock_for(waste, (day,), True) for key, day in days}
        intervals = [each for each in pickup_intervals(scenario) if each.facility == free]
        model = pickup_model(scenario, intervals, visit_costs(scenario), fixed)
        assert solve_model(model, SolverLimits()).solved
        assert [each.day for at, each in enumerate(intervals) if model.interval[at].value] == [quiet_day]


def test_a_short_solve_starts_from_the_milp_and_has_no_caveat(hundred):
    front = solve(hundred, iterations=2000, workers=1, objective="cost")
    assert (front.run.pickup_schedule.source, front.run.notes) == ("milp", ())
