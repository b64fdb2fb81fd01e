"""The exact method, against plans that were proven elsewhere and against plain enumeration."""

import re
from itertools import permutations, product
from pathlib import Path

import pytest
from pyomo.core import Constraint
from pytest import approx
from random_scenarios import random_scenario, witness_plan
from tiny_plans import edited, priced, tiny

from medwaste import (
    ImpossibleError,
    InputError,
    NoPlanFoundError,
    Route,
    evaluate,
    generate,
    load_scenario,
    read_front,
    solve,
)
from medwaste.milp.exact.front import PROVED_BY_MODEL, ExactInterrupt, solve_exact
from medwaste.milp.exact.model import exact_model
from medwaste.milp.exact.route_columns import route_columns
from medwaste.milp.exact.solver import ExactSolver
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.plan.feasibility.pickup_intervals import pickup_intervals
from medwaste.plan.pareto import nondominated
from medwaste.plan.run import Budget

CASES = Path(__file__).parents[1] / "cases"


def points(plans):
    return [approx((plan.cost, plan.risk)) for plan in plans]


def van_routes(day, stops):
    """Every way for at most two vans to share these stops."""
    for order in permutations(stops):
        yield from ([Route(day, "van", order, center)] for center in "SI")
        if len(order) > 1:
            for one, other in product("SI", repeat=2):
                yield [Route(day, "van", order[:1], one), Route(day, "van", order[1:], other)]


def test_the_whole_front_equals_what_enumeration_gives():
    # H must be emptied daily here, which leaves few enough plans to price them all.
    scenario = edited("facilities", "H", storage_kg=160)
    trucks = [
        [Route(1, "truck", ("H",), one), Route(2, "truck", ("H",), two)] for one, two in product("IR", "IR")
    ]
    firsts = [*van_routes(1, "HL"), *van_routes(1, "HLC")]
    plans = []
    for parts in product(firsts, van_routes(2, "HLC"), trucks):
        routes = [route for part in parts for route in part]
        plans.append(priced(scenario, routes, {"X", *(route.center for route in routes)}))
    front = solve(scenario, method="exact")
    assert len(front) > 5
    assert [(plan.cost, plan.risk) for plan in front] == points(nondominated(plans))
    assert set(front.run.proofs) == {(True, 0.0)}


@pytest.mark.parametrize(("case", "numbers"), [("paper", (13, 9, 1)), ("fleet", (9, 8)), ("rules", (9, 7))])
def test_it_agrees_with_the_proven_plans(case, numbers):
    """These are the quickest to prove; benchmarks/exact.py takes them all."""
    scenario = load_scenario(CASES / case / "scenario")
    proven = read_front(CASES / case / "optimal", scenario)
    solver = ExactSolver(scenario, Budget())
    answer = solver.least("risk", start=solver.any_plan())
    assert answer.priced.risk == approx(proven[-1].risk)
    for number in numbers:
        answer = solver.least("cost", cap=proven[number - 1].risk, start=answer)
        assert answer.proof.proven and answer.priced.cost == approx(proven[number - 1].cost)


def test_no_plan_that_is_known_beats_its_ends_on_random_scenarios():
    size = {"max_facilities": 3, "max_days": 3, "max_sites": 2}
    for seed in range(15):
        scenario = random_scenario(seed, **size)
        known = evaluate(scenario, witness_plan(scenario, seed, **size))
        plans, proofs = zip(*solve_exact(scenario, max_plans=2), strict=True)
        assert all(plan.feasible for plan in plans) and all(proof.proven for proof in proofs), seed
        assert plans[0].cost <= known.cost * (1 + 1e-6) and plans[-1].risk <= known.risk * (1 + 1e-6), seed


def test_a_cost_in_millions_that_every_plan_pays_hides_no_plan():
    plain = edited("centers", "X", status="open", fixed_cost_day=0)
    dear = edited("centers", "X", status="open", fixed_cost_day=5e6)
    expected = [(plan.cost, plan.risk) for plan in solve(plain, method="exact")]
    assert [approx((plan.cost - 1e7, plan.risk)) for plan in solve(dear, method="exact")] == expected


@pytest.mark.parametrize(
    ("table", "cells", "point"),
    [
        ("facilities", {"hazardous_kg_day": 0, "non_hazardous_kg_day": 0}, (0, 0)),
        ("waste_types", {"risk_weight": 0}, (567, 0)),
    ],
)
def test_with_no_waste_or_no_risk_the_front_is_one_plan(table, cells, point):
    assert points(solve(edited(table, None, **cells), method="exact")) == [point]


def test_one_objective_gives_that_end_and_a_cap_keeps_both():
    cheapest, _, _, safest = solve(tiny(), method="exact", max_plans=4)
    for objective, end in (("cost", cheapest), ("risk", safest)):
        (found,) = solve(tiny(), method="exact", objective=objective)
        assert [(found.cost, found.risk)] == points([end])


def test_a_plan_that_is_not_proven_says_so_and_its_gap_holds_the_optimum():
    scenario = load_scenario(CASES / "rules" / "scenario")
    solver = ExactSolver(scenario, Budget(iterations=1))
    answer = solver.least("cost", start=solver.any_plan())
    optimum = read_front(CASES / "rules" / "optimal", scenario)[0].cost
    assert not answer.proof.proven and answer.proof.gap > 0
    assert answer.priced.cost * (1 - answer.proof.gap) <= optimum <= answer.priced.cost * (1 + 1e-9)


def test_stopping_keeps_the_plans_so_far():
    seen = []
    front = solve(
        tiny(), method="exact", on_progress=seen.append, should_stop=lambda: len(seen[-1].points) > 1
    )
    assert front.run.interrupted and len(front) == 2


def test_ctrl_c_carries_the_plans_so_far():
    def interrupt(progress):
        raise KeyboardInterrupt

    with pytest.raises(ExactInterrupt) as stopped:
        solve_exact(tiny(), on_progress=interrupt)
    ((safest, proof),) = stopped.value.plans
    assert proof.proven and safest.risk == approx(75_800)


def test_no_time_at_all_finds_no_plan():
    with pytest.raises(NoPlanFoundError):
        solve(tiny(), method="exact", seconds=1e-9)


def test_it_proves_what_no_plain_cause_shows():
    # In 64 minutes a van reaches each facility, but not all three; and with daily pickups it must.
    scenario = edited("facilities", "C", edited("vehicles", "van", count=1, max_shift_min=64), storage_kg=20)
    assert plain_causes(scenario) == []
    with pytest.raises(ImpossibleError, match=PROVED_BY_MODEL):
        solve(scenario, method="exact")


@pytest.mark.parametrize(
    ("facilities", "limit"),
    [(100, "at most 20 facilities with waste, and this scenario has 100"), (12, "60,000")],
)
def test_a_large_scenario_is_refused_with_its_limit(facilities, limit):
    with pytest.raises(InputError, match=limit):
        solve(generate("fleet", facilities=facilities, sites=6), method="exact")


def test_each_constraint_is_described_here_and_listed_in_the_docs():
    choices = list(pickup_intervals(tiny()))
    constraints = list(
        exact_model(tiny(), choices, list(route_columns(tiny(), choices))).component_objects(Constraint)
    )
    listed = re.findall(r"`(\w+)`", (CASES.parents[1] / "docs" / "model.md").read_text(encoding="utf-8"))
    assert len(constraints) == 15
    assert [each.name for each in constraints if not each.doc or each.name not in listed] == []
