"""Safe roads in the tables, the evaluator and the result files.

On the tiny sample H → L is 15 km and 15 minutes past 300 people. Route 1 drives it with 60 kg.
"""

from dataclasses import replace

import pandas as pd
import pytest
from tiny_plans import ROUTES

from medwaste import InputError, evaluate, load_sample, load_scenario, read_front, save_scenario, write_front
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.plan.front import Front
from medwaste.plan.plan import Route
from medwaste.plan.residue import complete_plan
from medwaste.plan.road_choice import with_stops
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste.scenario.later_columns import as_released
from medwaste_dashboard.store.encoding import front_from_json, front_json

SAFE = {"safe_km": "18", "safe_minutes": "20", "safe_people": "100"}


def tables(start="H", end="L", **cells):
    found = dict(load_sample("tiny").tables)
    legs = found["legs"].assign(**dict.fromkeys(SAFE, ""))
    legs.loc[(legs["from"] == start) & (legs["to"] == end), list(SAFE)] = list((SAFE | cells).values())
    return found | {"legs": legs}


def priced(scenario, safe_legs, first=ROUTES[0]):
    routes = [replace(first, safe_legs=safe_legs), *ROUTES[1:]]
    return evaluate(scenario, complete_plan(scenario, routes, ["I", "X"]))


def test_a_safe_road_is_priced_with_the_load_on_board():
    scenario = build_scenario(tables())
    ordinary, safe = priced(scenario, ()), priced(scenario, (1,))
    assert ordinary.cost == priced(load_sample("tiny"), ()).cost
    assert safe.cost - ordinary.cost == pytest.approx(3 * (1 + 0.01 * 60))
    assert ordinary.risk - safe.risk == pytest.approx(
        200 * 60 * scenario.waste_types["hazardous"].risk_weight
    )


def test_its_minutes_count_towards_the_shift():
    scenario = build_scenario(tables(safe_minutes="186"))  # the day takes 70 minutes, and may take 240
    assert priced(scenario, ()).feasible
    assert [violation.rule for violation in priced(scenario, (1,)).violations] == [5]
    assert priced(build_scenario(tables(safe_minutes="185")), (1,)).feasible


def test_it_holds_for_its_own_direction_and_never_for_the_way_home():
    scenario, back = build_scenario(tables()), Route(1, "van", ("L", "H"), "I")
    assert priced(scenario, (1,), back) == priced(scenario, (), back)
    scenario = build_scenario(tables("I", "D"))
    assert priced(scenario, (0, 1, 2, 3)) == priced(scenario, ())


def test_a_safe_road_needs_all_three_figures():
    with pytest.raises(
        InputError, match=r"safe_minutes.*a safe road needs its km, its minutes and its people"
    ):
        build_scenario(tables(safe_minutes=""))


def test_the_choice_survives_files_and_saved_work(tmp_path):
    save_scenario(build_scenario(tables()), tmp_path / "scenario")
    scenario = load_scenario(tmp_path / "scenario")
    front = Front(scenario, (priced(scenario, (1,)),))
    write_front(front, tmp_path / "result")
    schedule = pd.read_csv(tmp_path / "result" / "schedule.csv")
    assert schedule.loc[schedule["road"] == "safe", ["route", "id", "leg_km"]].to_numpy().tolist() == [
        [1, "L", 18]
    ]
    assert read_front(tmp_path / "result").plans == front.plans
    assert front_from_json(front_json(front), scenario).plans == front.plans


def test_a_leg_keeps_its_road_when_other_stops_go():
    route = Route(1, "van", ("A", "B", "C", "D"), "I", safe_legs=(1, 3, 4))
    assert with_stops(route, "ACD").safe_legs == (2, 3)
    scenario = build_scenario(tables())
    routes = [*ROUTES[:2], replace(ROUTES[2], safe_legs=(2,)), ROUTES[3]]
    without_clinic = build_scenario(with_cells(scenario.tables, "facilities", "C", hazardous_kg_day=0))
    carried = carry_over(without_clinic, complete_plan(scenario, routes, ["I", "X"])).plan
    assert Route(2, "van", ("H", "L"), "I", safe_legs=(1,)) in carried.routes


def test_columns_of_these_names_in_work_of_release_0_1_stay_unused():
    scenario = build_scenario(as_released(tables()))
    assert priced(scenario, (1,)) == priced(scenario, ())
