"""The search with real trucks: mixed sizes, level days, several trips, hours and bases."""

from collections import Counter

import numpy as np
import pytest
from random_scenarios import random_scenario

from medwaste import NoPlanFoundError, SearchParameters, evaluate, generate, make_scenario, solve
from medwaste.analysis.summary import fleet_of

VAN = {"id": "van", "waste_type": "hazardous", "capacity_kg": 600, "cost_per_trip": 40, "cost_per_km": 0.6}
PLANT = {"id": "plant", "x": 0, "y": 0, "technology": "sterilization"}


def far_towns(seed):
    """Tables with economies of scale: a full lorry carries a kg for a third of a van's price or less."""
    rng = np.random.default_rng(seed)
    towns = [rng.uniform(40, 70) * np.exp(2j * np.pi * rng.random()) for _ in range(2 + seed % 2)]
    spots = [town + complex(*rng.normal(0, 2, 2)) for town in towns for _ in range(16)]
    size = rng.uniform(6, 12)
    lorry = {"id": "lorry", "capacity_kg": round(600 * size), "cost_per_trip": 15 * size, "cost_per_km": 1.8}
    priced = {"fixed_cost_day": 20, "cost_per_hour": 20, "max_trips": 2} if seed % 3 == 0 else {}
    return {
        "facilities": [
            {"id": f"F{n}", "x": spot.real, "y": spot.imag, "hazardous_kg_day": rng.integers(20, 60)}
            for n, spot in enumerate(spots)
        ],
        "centers": [PLANT | {"fixed_cost_day": 30}]
        + [
            PLANT | {"id": f"site {n}", "x": town.real / 2, "y": town.imag / 2, "fixed_cost_day": 70}
            for n, town in enumerate(towns)
        ],
        "vehicles": [VAN | priced, VAN | lorry | priced],
        "settings": {"days": 5, "cycle": "repeat" if seed % 2 else "empty"},
    }


def cheapest(tables, seed):
    return solve(make_scenario(**tables), objective="cost", iterations=30_000, seed=seed, workers=1)[0].cost


@pytest.mark.parametrize("seed", range(4))
def test_more_choice_never_gives_a_clearly_dearer_plan(seed):
    tables = far_towns(seed)
    fewer_choices = [
        {"vehicles": tables["vehicles"][:1]},
        {"vehicles": tables["vehicles"][1:]},
        {"centers": tables["centers"][:1]},
        {"centers": tables["centers"][1:]},
        {"settings": tables["settings"] | {"pickup_days": "2 5"}},
    ]
    assert cheapest(tables, seed) <= 1.01 * min(cheapest(tables | fewer, seed) for fewer in fewer_choices)


@pytest.mark.parametrize("iterations", [2_000, 30_000])
@pytest.mark.parametrize("seed", range(3))
def test_trucks_without_a_price_still_work_level_days(seed, iterations):
    """Each route fills a van once a week and could run on any day, so ten routes need two vans."""
    facilities = [{"id": f"F{n}", "x": 9 * (n // 4), "y": n % 4, "hazardous_kg_day": 20} for n in range(40)]
    scenario = make_scenario(
        facilities=facilities,
        centers=[PLANT],
        vehicles=[VAN | {"capacity_kg": 560}],
        settings={"days": 7, "cycle": "repeat", "pickup_days": "1 2 3 4 5"},
    )
    plan = solve(scenario, objective="cost", iterations=iterations, seed=seed, workers=1)[0].plan
    assert len(plan.routes) == 10
    assert max(Counter(route.day for route in plan.routes).values()) == 2


@pytest.mark.parametrize(("fixed_cost_day", "trucks"), [(0, 2), (50, 1)])
def test_a_priced_truck_drives_a_second_trip_rather_than_a_second_truck(fixed_cost_day, trucks):
    """Two trucks would spare the hour that one must wait between the two windows."""
    facilities = [
        {"id": "A", "x": 20, "y": 0, "hazardous_kg_day": 500, "opens": "8:00", "closes": "8:00"},
        {"id": "B", "x": -20, "y": 0, "hazardous_kg_day": 500, "opens": "10:00", "closes": "10:00"},
    ]
    van = VAN | {"max_trips": 2, "cost_per_hour": 30, "fixed_cost_day": fixed_cost_day}
    scenario = make_scenario(facilities=facilities, centers=[PLANT], vehicles=[van], settings={"days": 1})
    best = solve(scenario, objective="cost", iterations=500, workers=1)[0]
    assert fleet_of(scenario, best.plan) == {"van": trucks}
    assert best.cost == pytest.approx(2 * 40 + 80 * 0.6 + 2 * 30 + (50 + 30 if trucks == 1 else 0))


@pytest.mark.parametrize("seed", range(40))
def test_predicted_changes_are_true_with_trips_hours_and_bases(seed):
    scenario = random_scenario(seed, max_facilities=8, extended=True)
    front = solve(scenario, iterations=8000, workers=1, parameters=SearchParameters(debug=True))
    assert all(priced.feasible for priced in front)


@pytest.mark.parametrize("method", ["boalns-paper", "bolns", "alns"])
def test_the_papers_methods_return_only_valid_plans_under_the_new_rules(method):
    """They have no penalties, so they may find none where limits are tight."""
    solved = 0
    for seed in range(12):
        scenario = random_scenario(seed, extended=True)
        try:
            front = solve(scenario, method=method, iterations=1500, workers=1)
        except NoPlanFoundError:
            continue
        solved += 1
        assert all(evaluate(scenario, priced.plan).feasible for priced in front)
    assert solved >= 8


def test_a_warm_start_keeps_the_trucks_days():
    last = solve(generate("region", facilities=15, sites=8), iterations=15_000, max_plans=10)
    assert any(route.trip > 1 for priced in last for route in priced.plan.routes)
    again = solve(last.scenario, iterations=1, start=last)
    for old in last:
        assert any(new.cost <= old.cost * 1.0005 and new.risk <= old.risk * 1.0005 for new in again)
