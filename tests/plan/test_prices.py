"""Exact values on the tiny sample. sample_instances/README.md has its map, and tiny_plans.py the plan."""

from dataclasses import replace

import pytest
from pytest import approx
from tiny_plans import ROUTES, edited, priced, tiny

from medwaste.plan.evaluate import evaluate
from medwaste.plan.pareto import nondominated
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines, Violation
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock, stock_for
from medwaste.plan.tolerance import exceeds
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_settings, with_table


def test_the_five_lines_of_cost():
    # A route costs 20 + km + 0.01 × kg·km:
    #   van, D H L I D       50 km   60×15 + 70×7            = 1,390   →  83.9
    #   van, D C H L I D     56 km   40×13 + 100×15 + 110×7  = 2,790   → 103.9
    #   truck, D H I D       48 km   100×20                  = 2,000   →  88, twice
    plan = priced(tiny())
    assert plan.feasible
    assert plan.cost_lines._asdict() == approx(
        {
            "fixed": (100 + 10) * 2,
            "processing": 0.8 * 380 + 0.1 * 76,
            "routes": 83.9 + 103.9 + 2 * 88,
            "residue": 76 * 19 * 0.01,
            "holding": 0.1 * 20,
        }
    )
    assert plan.cost == approx(911.84)


def test_the_two_lines_of_risk():
    first_van = 300 * 60 + 70 * 70
    second_van = 1300 * 40 + 300 * 100 + 70 * 110
    trucks = 2 * 0.1 * 200 * 100
    plan = priced(tiny())
    assert plan.risk_lines.transport == approx(first_van + second_van + trucks)
    assert plan.risk_lines.site == approx(100 * (70 + 110) + 0.1 * 100 * 200)
    assert plan.risk == approx(136_600)


def test_direction_matters_because_load_does():
    # D L H I D is 60 km, with 10×15 + 70×20 = 1,550 kg·km and 300×10 + 200×70 = 17,000 person·kg.
    turned = priced(tiny(), (Route(1, "van", ("L", "H"), "I"), *ROUTES[1:]))
    assert turned.cost == approx(911.84 - 83.9 + (20 + 60 + 15.5))
    assert turned.risk == approx(136_600 - 22_900 + 17_000)


def test_recycling_has_no_site_risk_and_leaves_more_residue():
    plan = priced(tiny(), (ROUTES[0], ROUTES[2], Route(2, "truck", ("H",), "R")), "IRX")
    assert plan.feasible is False  # 0.2 × 110 + 0.4 × 200 = 102 kg for a landfill of 100
    assert plan.risk_lines.site == approx(100 * 180)
    assert plan.cost_lines.residue == approx(0.01 * (36 * 19 + 80 * 30))
    assert plan.cost_lines.holding == approx(0.1 * (20 + 100))


def test_a_route_stop_by_stop():
    stops = evaluate_routes(tiny(), ROUTES, plan_stock(tiny(), ROUTES))[2].stops
    assert [(stop.id, stop.kg, stop.load_kg, stop.leg_km, stop.arrival_min) for stop in stops] == [
        ("D", 0, 0, 0, 0),
        ("C", 40, 40, 5, 5),
        ("H", 60, 100, 13, 23),
        ("L", 10, 110, 15, 53),
        ("I", 0, 0, 7, 65),
        ("D", 0, 0, 16, 81),
    ]


def test_a_truck_without_a_depot_starts_and_ends_where_it_unloads():
    scenario = edited("vehicles", "truck", depot=None)
    stops = evaluate_routes(scenario, ROUTES, plan_stock(scenario, ROUTES))[1].stops
    assert [(stop.id, stop.leg_km) for stop in stops] == [("I", 0), ("H", 20), ("I", 20), ("I", 0)]
    assert priced(scenario).cost == approx(911.84 - 2 * 8)


def test_in_a_repeating_cycle_the_last_night_is_paid_and_collected_on_day_1():
    scenario = build_scenario(with_settings(tiny().tables, cycle="repeat"))
    routes = (Route(1, "van", ("C", "H", "L"), "I"), ROUTES[1], Route(2, "van", ("H", "L"), "I"), ROUTES[3])
    plan = priced(scenario, routes)
    assert plan.feasible
    assert (plan.cost, plan.risk) == approx((911.84, 136_600))
    assert plan_stock(scenario, routes)["C", "hazardous"].overnight == (0, 20)


@pytest.mark.parametrize(
    ("repeat", "before", "age"),
    [(False, (1, 1, 4, 12), (1, 2, 1, 2)), (True, (13, 13, 4, 12), (3, 4, 1, 2))],
)
def test_stock_follows_from_the_visit_days(repeat, before, age):
    stock = stock_for((1.0, 0.0, 4.0, 8.0), (2,), repeat)
    assert (stock.before, stock.age) == (before, age)
    assert stock.collected == (0, before[1], 0, 0)


def test_residue_is_split_at_least_cost_not_greedily():
    # On day 2, I makes 22 kg and R 80 kg. Near, at x = -10, has room for 80 kg. It saves I 19 - 6 km a kg
    # and R 30 - 5, so R gets all of it, though I comes first in the table.
    near = {
        "id": "Near",
        "x": -10,
        "y": 0,
        "technology": "disposal",
        "capacity_kg_day": 80,
        "cost_per_kg": 0.1,
    }
    centers = tables_from({"centers": [*tiny().tables["centers"].to_dict("records"), near]})["centers"]
    scenario = build_scenario(with_table(tiny().tables, "centers", centers))
    plan = priced(scenario, (ROUTES[0], ROUTES[2], Route(2, "truck", ("H",), "R")), [*"IRX", "Near"])
    assert plan.feasible
    assert plan.plan.shipments == (
        Shipment(1, "I", "Near", approx(14)),
        Shipment(2, "I", "X", approx(22)),
        Shipment(2, "R", "Near", approx(80)),
    )


@pytest.mark.parametrize(
    ("amount", "limit", "is_over"),
    [(0.1 + 0.2, 0.3, False), (0.3001, 0.3, True), (1e9 + 1, 1e9, True), (1e-6, 0, True), (0, 0, False)],
)
def test_rounding_is_forgiven_and_a_real_excess_is_not(amount, limit, is_over):
    assert exceeds(amount, limit) == is_over


def test_a_front_drops_dominated_tied_and_broken_plans():
    def point(cost, risk, *violations):
        return PricedPlan(Plan((), ()), CostLines(cost, 0, 0, 0, 0), RiskLines(risk, 0), violations)

    plans = [point(3, 1), point(2, 5), point(1, 9), point(2, 6), point(4, 1), point(3 + 1e-12, 1 - 1e-12)]
    kept = nondominated([*plans, point(0, 0, Violation(5, "too heavy"))])
    assert [(plan.cost, plan.risk) for plan in kept] == [(1, 9), (2, 5), (3, 1)]


def test_a_plan_is_judged_the_same_whatever_was_judged_before_it():
    scenario, whole = edited("facilities", "H", storage_kg=150), priced(tiny()).plan
    plans = [replace(whole, routes=ROUTES[:gone] + ROUTES[gone + 1 :]) for gone in range(len(ROUTES) + 1)]
    plans += [replace(whole, routes=tuple(replace(route, day=day) for route in ROUTES)) for day in (1, 2)]
    in_turn = [evaluate(scenario, plan) for plan in plans]
    assert in_turn == [evaluate(replace(scenario), plan) for plan in plans]
    assert len({(each.cost, each.violations) for each in in_turn}) == len(plans)
