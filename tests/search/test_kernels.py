"""The main kernels, one at a time, against brute force by the evaluator or figures worked out by hand."""

from dataclasses import replace
from itertools import combinations

import numba
import numpy as np
import pytest

from medwaste import Plan, Route, SearchParameters, evaluate, make_scenario
from medwaste.search.chain import AnnealingChain, SearchSetup
from medwaste.search.encoding.instance import instance_ids, instance_of
from medwaste.search.encoding.solutions import plan_of, solution_of
from medwaste.search.kernels import roulette as wheel
from medwaste.search.kernels.duration import join, stop_segment
from medwaste.search.kernels.operator_table import DESTROY, OPERATORS, REPAIR
from medwaste.search.kernels.transport import Transport, ship
from medwaste.search.scalarization import Scalarization

WEIGHTS = Scalarization(1.0, 0.001, 0.5)


def town(seed, days=1, **facility):
    rng = np.random.default_rng(seed)
    places = [dict(zip("xy", rng.uniform(0, 30, 2), strict=True)) for _ in range(7)]
    return make_scenario(
        facilities=[
            {"id": key, "hazardous_kg_day": rng.integers(5, 40), "service_min": 10} | place | facility
            for key, place in zip("ABCDEF", places, strict=False)
        ],
        centers=[{"id": "plant", "technology": "sterilization", "people_exposed": 9} | places[-1]],
        vehicles=[
            {"id": "van", "waste_type": "hazardous", "capacity_kg": 1000}
            | {"cost_per_trip": 8, "cost_per_km": 1, "cost_per_kg_km": 0.01}
        ],
        settings={"days": days, "cycle": "repeat"},
    )


def chain_from(scenario, routes, seed=0):
    """A chain that has loaded these routes, and inserted what they leave out."""
    ids = instance_ids(scenario)
    instance = instance_of(scenario, ids)
    setup = SearchSetup(instance, SearchParameters(blink_rate=0), archive_capacity=8)
    chain = AnnealingChain(setup, np.random.default_rng(seed))
    chain.start(WEIGHTS, solution_of(instance, ids, Plan(("plant",), tuple(routes))))
    chain.set_odds(locked=False)
    chain.anneal(0, 0.0)
    return chain, plan_of(scenario, ids, chain.finish())


@numba.njit
def visit_and_unload(instance):
    return join(instance, stop_segment(instance, 0), stop_segment(instance, 1))


def objective(scenario, routes):
    priced = evaluate(scenario, Plan(("plant",), tuple(routes)))
    return WEIGHTS.objective(priced) if priced.feasible else np.inf


def with_stop(routes, day, stop):
    """Every way of adding a stop on a day."""
    yield [*routes, Route(day, "van", (stop,), "plant")]
    for index, route in enumerate(routes):
        for at in range(len(route.stops) + 1 if route.day == day else 0):
            longer = replace(route, stops=(*route.stops[:at], stop, *route.stops[at:]))
            yield [*routes[:index], longer, *routes[index + 1 :]]


@pytest.mark.parametrize("seed", range(8))
def test_an_insertion_takes_the_best_position(seed):
    scenario = town(seed)
    routes = [Route(1, "van", tuple("ABC"), "plant"), Route(1, "van", tuple("DE"), "plant")]
    best = min(objective(scenario, each) for each in with_stop(routes, 1, "F"))
    assert objective(scenario, chain_from(scenario, routes)[1].routes) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(8))
def test_a_stream_gets_its_best_days(seed):
    scenario = town(seed, days=3, holding_cost=0.1, storage_kg=80)
    routes = [
        Route(day, "van", tuple(stops), "plant") for day, stops in enumerate(("ABCDE", "EDCBA", "CADBE"), 1)
    ]
    best = np.inf
    for days in (days for count in (1, 2, 3) for days in combinations((1, 2, 3), count)):
        options = [routes]
        for day in days:
            options = [longer for each in options for longer in with_stop(each, day, "F")]
        best = min(best, *(objective(scenario, each) for each in options))
    assert objective(scenario, chain_from(scenario, routes)[1].routes) == pytest.approx(best)


def test_rejected_moves_are_undone_whole():
    scenario = town(1, days=3, holding_cost=0.1, storage_kg=80)
    chain, _ = chain_from(scenario, [])
    state, visits = chain.state, 6 * 3
    made = state.nodes["route"][:visits] >= 0
    nodes, cost, stock = state.nodes[:visits][made], float(state.totals["cost"]), state.stock.copy()
    chain.anneal(2000, -np.inf)
    assert chain.roulette.operators["uses"].sum() == 2 * 2000
    assert ((state.nodes["route"][:visits] >= 0) == made).all()
    assert (state.nodes[:visits][made] == nodes).all() and (state.stock == stock).all()
    assert state.totals["cost"] == pytest.approx(cost)


def test_the_archive_holds_plans_that_are_what_it_says_and_none_dominated():
    scenario = town(2, days=3, holding_cost=0.1)
    chain, _ = chain_from(scenario, [])
    chain.anneal(3000, float(chain.state.settings["scale"]))
    found = chain.found()[1:]
    assert len(found) > 2
    assert (np.diff([each.cost for each in found]) > 0).all()
    assert (np.diff([each.risk for each in found]) < 0).all()
    for each in found:
        priced = evaluate(scenario, plan_of(scenario, instance_ids(scenario), each))
        assert (priced.cost, priced.risk) == pytest.approx((each.cost, each.risk))


@pytest.mark.parametrize(
    ("facility", "plant", "minutes", "warp", "starts"),
    [
        ({}, {}, 7 + 30 + 5, 0, (0, np.inf)),
        ({"closes": "9:00"}, {"opens": "9:00"}, 7 + 30 + 5, 0, (540 - 37, 540)),
        ({"closes": "9:00"}, {"opens": "10:00"}, 60 + 5, 0, (540, 540)),
        ({"opens": "9:00"}, {"closes": "9:20"}, 7 + 30 + 5, 17, (540, 540)),
    ],
)
def test_joined_segments_add_driving_service_waiting_and_lateness(facility, plant, minutes, warp, starts):
    scenario = make_scenario(
        facilities=[{"id": "A", "x": 0, "y": 20, "hazardous_kg_day": 1, "service_min": 7} | facility],
        centers=[{"id": "plant", "x": 0, "y": 0, "technology": "sterilization", "unload_min": 5} | plant],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 9}],
    )
    whole = visit_and_unload(instance_of(scenario, instance_ids(scenario)))
    assert whole == pytest.approx((0, 1, minutes, warp, *starts), abs=1e-4)


def test_the_source_that_would_lose_most_ships_first():
    """The second source would pay 9 a kg more elsewhere, and the first only 1."""
    unit_costs, numbers = np.array([[1.0, 2.0], [1.0, 10.0]]), np.arange(2, dtype=np.int32)
    task = Transport(
        unit_costs, np.array([5.0, 5.0]), np.array([5.0, 4.0]), numbers.copy(), numbers, np.empty(2)
    )
    assert numba.njit(lambda task: ship(task))(task) == (5 * 1 + 4 * 2, 1)


def test_an_operator_is_drawn_as_its_declared_kind_wherever_it_is_listed(monkeypatch):
    last = OPERATORS[0]._replace(name="a removal that was added last")
    monkeypatch.setattr(wheel, "OPERATORS", [*OPERATORS, last])
    roulette = wheel.new_roulette()
    roulette.operators["odds"] = roulette.operators["weight"] = 1

    @numba.njit
    def draw(roulette, rng, kind):
        wheel.set_chances(roulette)
        return wheel.select(roulette.operators[0], rng, kind).number

    rng = np.random.default_rng(0)
    for kind in (DESTROY, REPAIR):
        declared = {number for number, each in enumerate(wheel.OPERATORS) if each.kind == kind}
        assert {draw(roulette, rng, kind) for _ in range(1000)} == declared
