"""Day moves alone, against brute force by the evaluator."""

from dataclasses import replace

import numpy as np
import pytest

from medwaste import Plan, Route, SearchParameters, evaluate, make_scenario
from medwaste.search.chain import AnnealingChain, SearchSetup
from medwaste.search.encoding.instance import instance_ids, instance_of
from medwaste.search.encoding.solutions import plan_of, solution_of
from medwaste.search.kernels.operator_table import GREEDY_INSERTION, TAILS
from medwaste.search.scalarization import COST_ALONE, Scalarization

WEIGHTS = Scalarization(1.0, 0.001, 0.5)
PLANT = {"id": "plant", "technology": "incineration", "x": 0, "y": 0, "residue_share": 0}
VAN = {"id": "van", "waste_type": "hazardous", "capacity_kg": 1000, "cost_per_trip": 8, "cost_per_km": 1}


def after_day_moves(scenario, routes, day_moves=8):
    """With one route for each day and waste type, exchanging tails changes nothing."""
    ids = instance_ids(scenario)
    instance = instance_of(scenario, ids)
    chain = AnnealingChain(SearchSetup(instance, SearchParameters(), 0), np.random.default_rng(0))
    chain.start(WEIGHTS, solution_of(instance, ids, Plan(("plant",), tuple(routes))))
    chain.adjust(day_moves=day_moves, centers_locked=True)
    chain.roulette.operators["odds"][:, [TAILS, GREEDY_INSERTION]] = 1
    for _ in range(20):
        chain.forbid_excess(WEIGHTS)
        chain.anneal(50, 0.0)
    solution = chain.finish()
    priced = evaluate(scenario, plan_of(scenario, ids, solution))
    assert priced.feasible
    assert (solution.cost, solution.risk) == pytest.approx((priced.cost, priced.risk))
    return priced


def objective(scenario, routes):
    priced = evaluate(scenario, Plan(("plant",), tuple(route for route in routes if route.stops)))
    return WEIGHTS.objective(priced) if priced.feasible else np.inf


def with_one_visit_more_or_fewer(routes, stop):
    for index, route in enumerate(routes):
        others = tuple(each for each in route.stops if each != stop)
        added = [(*others[:at], stop, *others[at:]) for at in range(len(others) + 1)]
        for stops in [others] if stop in route.stops else added:
            yield [*routes[:index], replace(route, stops=stops), *routes[index + 1 :]]


@pytest.mark.parametrize("cycle", ["repeat", "empty"])
@pytest.mark.parametrize("seed", range(3))
def test_no_single_visit_is_left_that_would_pay_to_add_or_drop(seed, cycle):
    rng = np.random.default_rng(seed)
    scenario = make_scenario(
        facilities=[
            {"id": key, "hazardous_kg_day": rng.integers(5, 40), "holding_cost": 0.4, "service_min": 10}
            | dict(zip("xy", rng.uniform(0, 30, 2), strict=True))
            for key in "ABCDEF"
        ],
        centers=[PLANT],
        vehicles=[VAN | {"cost_per_kg_km": 0.01, "cost_per_hour": 20}],
        settings={"days": 4, "cycle": cycle},
    )
    daily = [Route(day, "van", tuple("ABCDEF"), "plant") for day in range(1, 5)]
    found = after_day_moves(scenario, daily)
    assert WEIGHTS.objective(found) < WEIGHTS.objective(after_day_moves(scenario, daily, day_moves=0))
    for stop in "ABCDEF":
        for routes in with_one_visit_more_or_fewer(list(found.plan.routes), stop):
            assert objective(scenario, routes) >= WEIGHTS.objective(found) - 1e-6


def test_two_waste_types_trade_days_where_their_store_lets_neither_move_alone():
    both = {"id": "both", "x": 20, "y": 0, "hazardous_kg_day": 10, "non_hazardous_kg_day": 10}
    fixed = [
        {"id": f"{waste} {day}", f"{waste}_kg_day": 1, "pickup_days": str(day), "x": x, "y": 1}
        for waste, day, x in [
            ("hazardous", 1, 0),
            ("hazardous", 2, 20),
            ("non_hazardous", 1, 20),
            ("non_hazardous", 2, 0),
        ]
    ]
    scenario = make_scenario(
        facilities=[both | {"storage_kg": 30, "max_visits": 1}, *fixed],
        centers=[PLANT],
        vehicles=[VAN, VAN | {"id": "lorry", "waste_type": "non_hazardous"}],
        settings={"days": 2, "cycle": "repeat"},
    )
    routes = [
        Route(1, "van", ("both", "hazardous 1"), "plant"),
        Route(2, "van", ("hazardous 2",), "plant"),
        Route(1, "lorry", ("non_hazardous 1",), "plant"),
        Route(2, "lorry", ("both", "non_hazardous 2"), "plant"),
    ]
    found = after_day_moves(scenario, routes)
    days = {route.vehicle: route.day for route in found.plan.routes if "both" in route.stops}
    assert days == {"van": 2, "lorry": 1}


def test_a_visit_that_costs_nothing_and_gains_nothing_is_not_added():
    on_the_way = {"id": "passed", "x": 10, "y": 0, "hazardous_kg_day": 10}
    daily = {"id": "daily", "x": 20, "y": 0, "hazardous_kg_day": 10, "storage_kg": 10}
    scenario = make_scenario(
        facilities=[on_the_way, daily],
        centers=[PLANT],
        vehicles=[VAN],
        settings={"days": 5, "cycle": "repeat"},
    )
    ids = instance_ids(scenario)
    instance = instance_of(scenario, ids)
    routes = [Route(day, "van", ("daily", "passed")[: 1 + (day == 1)], "plant") for day in range(1, 6)]
    chain = AnnealingChain(SearchSetup(instance, SearchParameters(), 0), np.random.default_rng(0))
    chain.start(COST_ALONE, solution_of(instance, ids, Plan(("plant",), tuple(routes))))
    chain.adjust(day_moves=8, centers_locked=True)
    chain.roulette.operators["odds"][:, [TAILS, GREEDY_INSERTION]] = 1
    for _ in range(20):
        chain.anneal(10, 1.0)
        assert chain.state.routes["size"].sum() == 6
