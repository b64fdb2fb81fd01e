"""The search, the exact method and the repair choose each leg's road."""

from dataclasses import replace
from itertools import combinations

import pytest
from random_safe_roads import with_safe_roads
from random_scenarios import random_rows

from medwaste import SearchParameters, evaluate, repair, solve
from medwaste.plan.pareto import nondominated
from medwaste.plan.residue import complete_plan
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_cells


def random_scenario(seed, **size):
    return build_scenario(tables_from(with_safe_roads(random_rows(seed, extended=True, **size), seed)))


def line(**vehicle):
    """A truck collects 10 kg at A and 90 at B. Each safe road is 2 km and 10 minutes longer."""
    legs = [
        {"from": start, "to": end, "km": 10, "minutes": 10, "people": 100}
        | {"safe_km": 12, "safe_minutes": 20, "safe_people": 50}
        for start, end in ("PA", "AB", "BP")
    ]
    legs += [
        {"from": end, "to": start, "km": 99, "minutes": 99, "people": 999}
        for start, end in ("PA", "AB", "BP")
    ]
    rows = {
        "facilities": [
            {"id": key, "x": 0, "y": 0, "hazardous_kg_day": kg} for key, kg in (("A", 10), ("B", 90))
        ],
        "centers": [{"id": "P", "x": 0, "y": 0, "technology": "incineration", "residue_share": 0}],
        "vehicles": [{"id": "V", "waste_type": "hazardous", "capacity_kg": 100, "cost_per_km": 1} | vehicle],
        "settings": [{"key": "days", "value": 1}],
        "legs": legs,
    }
    return build_scenario(tables_from(rows))


def roads(front):
    return [priced.plan.routes[0].safe_legs for priced in front]


@pytest.mark.parametrize("options", [{"iterations": 20_000, "workers": 1}, {"method": "exact"}])
@pytest.mark.parametrize(
    ("vehicle", "expected"),
    [
        ({}, [(), (2,), (1, 2)]),
        ({"max_shift_min": 45}, [(), (2,)]),
        ({"earliest_start": "8:00", "latest_end": "8:45"}, [(), (2,)]),
        ({"max_shift_min": 39}, [()]),
    ],
)
def test_the_heaviest_load_takes_its_safe_road_first_and_only_if_there_is_time(options, vehicle, expected):
    assert roads(solve(line(**vehicle), **options)) == expected


@pytest.mark.parametrize("options", [{"iterations": 2_000, "workers": 1}, {"method": "exact"}])
def test_a_safe_road_that_is_quicker_can_make_a_plan_possible(options):
    tables = dict(line(max_shift_min=25).tables)
    tables["legs"] = tables["legs"].replace({"safe_minutes": {"20": "8"}})
    assert roads(solve(build_scenario(tables), **options)) == [(0, 1, 2)]


def test_a_repair_keeps_the_roads_for_which_there_is_still_time():
    front = solve(line(), iterations=20_000, workers=1)
    shorter = build_scenario(with_cells(front.scenario.tables, "vehicles", "V", max_shift_min=45))
    assert roads([repair(front, shorter, 3).plan]) == [(2,)]


@pytest.mark.parametrize("seed", range(4))
def test_no_other_choice_of_roads_beats_the_exact_front(seed):
    scenario = random_scenario(seed, max_facilities=2, max_days=1, max_sites=2)
    front = solve(scenario, method="exact", max_plans=100)
    rivals = list(front)
    for plan in (priced.plan for priced in front):
        for at, route in enumerate(plan.routes):
            for legs in (legs for size in range(4) for legs in combinations(range(3), size)):
                routes = [*plan.routes[:at], replace(route, safe_legs=legs), *plan.routes[at + 1 :]]
                rivals.append(evaluate(scenario, complete_plan(scenario, routes, plan.open_centers)))
    assert unmatched(front, nondominated(rivals)) == []


def unmatched(front, others):
    return [
        (other.cost, other.risk)
        for other in others
        if not any(own.cost <= 1.001 * other.cost and own.risk <= 1.001 * other.risk + 1e-9 for own in front)
    ]


@pytest.mark.parametrize("seed", range(6))
def test_the_search_matches_the_exact_front(seed):
    scenario = random_scenario(seed, max_facilities=3, max_days=2, max_sites=2)
    exact = solve(scenario, method="exact", max_plans=5)
    assert unmatched(solve(scenario, iterations=100_000, seed=seed, workers=1), exact) == []


@pytest.mark.parametrize("seed", range(12))
def test_the_risks_that_the_search_reports_are_the_evaluators(seed):
    reports, debug = [], SearchParameters(debug=True)
    scenario = random_scenario(seed, max_facilities=9)
    front = solve(scenario, iterations=6000, workers=1, parameters=debug, on_progress=reports.append)
    points = [report.points for report in reports if report.stage == "search"][-1]
    for plan in front if points else ():
        cost, risk = min(points, key=lambda point: abs(point[1] - plan.risk))
        assert risk == pytest.approx(plan.risk, rel=1e-7, abs=1e-6)
        assert plan.cost * (1 - 1e-7) <= cost <= (plan.cost + plan.cost_lines.residue) * (1 + 1e-7)
