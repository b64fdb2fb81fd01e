"""Analyses of plans with several trips a day, a priced fleet, a margin and CO2. See truck_plans."""

from dataclasses import replace

import pytest
from random_scenarios import random_scenario, witness_plan
from scipy import integrate, stats
from tiny_plans import edited, front_of, priced, tiny
from truck_plans import TRIPS, trips_front, two_days

from medwaste import InputError, Route, make_scenario, write_front
from medwaste.analysis.choose import co2_tonnes_per_year
from medwaste.analysis.compare import compare_plans
from medwaste.analysis.one_period import as_one_period
from medwaste.analysis.replan import Effort
from medwaste.analysis.stress.outage import truck_outage
from medwaste.analysis.stress.surge import headroom, plan_for_surge
from medwaste.analysis.stress.variation import simulate_variation
from medwaste.analysis.summary import describe_plan, fleet_of, trucks_needed
from medwaste.analysis.what_if.changes import scale_waste, with_margin
from medwaste.analysis.what_if.edits import edits_between
from medwaste.analysis.what_if.effect import effect_of
from medwaste.analysis.what_if.parameters import assigned, parameter_named
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.analysis.what_if.sweep import sweep
from medwaste.cli import main
from medwaste.scenario.build import build_scenario

EFFORT = Effort(iterations=2000, workers=1)
# On Monday the vans drive 50 + 10 + 30 + 30 and 10 + 10 km; on Tuesday the van 20, and the lorry 35 + 30 +
# 50 + 10 + 65. Each km gives 0.5 kg of CO2, and so does each of the 600 kg of waste.
CO2_T_YEAR = (0.5 * 350 + 0.5 * 600) / 1000 * 365 / 2


def test_trucks_are_counted_and_not_trips():
    daily, fixed = trips_front(), trips_front(truck_bases="fixed")
    assert trucks_needed(daily[0].plan) == {"van": 2, "lorry": 1}
    assert fleet_of(fixed.scenario, fixed[0].plan) == {"van": 3, "lorry": 1}
    assert describe_plan(daily, 1).endswith("needs 3 trucks (4 with fixed bases).")
    assert describe_plan(fixed, 1).endswith("needs 4 trucks.")


def test_co2_is_given_only_where_the_scenario_has_factors():
    assert co2_tonnes_per_year(two_days(), trips_front()[0]) == pytest.approx(CO2_T_YEAR)
    assert co2_tonnes_per_year(tiny(), priced(tiny())) is None


def test_the_commands_show_trucks_and_co2(tmp_path, capsys):
    def told(front, command):
        write_front(front, tmp_path / "result")
        assert main([command, str(tmp_path / "result")]) == 0
        return " ".join(capsys.readouterr().out.split())

    listed = told(trips_front(), "choose")
    assert "t CO2 a year trucks with fixed bases" in listed and " 86.7 3 4 " in listed
    plain = told(front_of(tiny()), "choose")
    assert "CO2" not in plain
    assert "margin of 10%, which these tests may use up" in told(trips_front(margin_percent=10), "stress")


def test_a_comparison_counts_the_trucks_that_second_trips_save():
    single = priced(two_days(), [replace(route, truck="", trip=1) for route in TRIPS], "WE")
    comparison = compare_plans(two_days(), single, trips_front()[0])
    assert "needs 2 trucks fewer" in comparison.sentence()
    figures = comparison.figures.set_index("figure")
    assert figures.loc["Trucks: van"].tolist() == [3, 2, -1]
    assert figures.loc["CO2 per year (t)", "second"] == pytest.approx(CO2_T_YEAR)


def test_a_carried_plan_keeps_its_trips_and_closes_the_gap_of_an_empty_one():
    plan = trips_front()[0].plan
    assert carry_over(two_days(truck_bases="fixed"), plan) == trips_front(truck_bases="fixed")[0]
    carried = carry_over(edited("facilities", "A", two_days(), hazardous_kg_day=0), plan)
    assert carried.feasible
    assert [(route.stops, route.truck, route.trip) for route in carried.plan.routes] == [
        (("B",), "", 1),
        (("C",), "", 1),
        (("B",), "lorry 1", 1),
        (("C",), "lorry 1", 2),
    ]


def test_an_effect_on_co2_alone_is_told():
    cleaner = edited("centers", None, two_days(), co2_kg_per_kg=0.25)
    effect = effect_of(trips_front(), front_of(cleaner, priced(cleaner, TRIPS, "WE")))
    assert effect.sentence() == (
        "Cost and risk stay the same. The cheapest plan emits 32% less CO2 (27.4 t a year)."
    )


@pytest.mark.parametrize(
    ("assignment", "sentence"),
    [
        ("facilities.closes@A=2.30pm", "Changed closes from 09:00 to 14:30 for Ash."),
        ("centers.open_days@E=Tue", "Changed open days from all to 2 for East plant."),
        ("vehicles.max_trips@van=150%", "Changed trips a day from 2 to 3 for van."),
        ("vehicles.co2_kg_per_km=50%", "Changed CO2 from 0.5 to 0.25 kg CO2e per km for van and lorry."),
        ("settings.margin_percent=15%", "Changed safety margin from 0 to 15%."),
        ("settings.truck_bases=fixed", "Changed truck bases from daily to fixed."),
    ],
)
def test_a_what_if_changes_the_new_columns(assignment, sentence):
    changed = build_scenario(assigned(two_days(), assignment))
    assert [edit.sentence for edit in edits_between(two_days().tables, changed.tables)] == [sentence]


@pytest.mark.parametrize(
    ("assignment", "cause"),
    [
        ("facilities.closes=50%", "not a time of day"),
        ("facilities.closes@B=10", "closes"),
        ("centers.open_days=Fri", "outside the cycle"),
        ("settings.truck_bases=", "needs a value"),
        ("settings.truck_bases", "has no value"),
    ],
)
def test_a_senseless_what_if_is_refused(assignment, cause):
    with pytest.raises(InputError, match=cause):
        build_scenario(assigned(two_days(), assignment))


def test_stress_tests_hold_each_trip_against_the_true_limit():
    guarded = trips_front(margin_percent=10)
    scenario, picked = guarded.scenario, guarded[0]
    first = headroom(scenario, picked.plan).breaks[0]
    assert (first.limit.name, first.growth) == ("trip 1 of van 1 (route 1)", pytest.approx(0.2))
    assert simulate_variation(scenario, picked.plan) == simulate_variation(two_days(), picked.plan)
    assert plan_for_surge(scenario, picked, 0.2, EFFORT).holds


@pytest.mark.parametrize("seed", range(12))
def test_the_evaluator_agrees_on_where_a_random_plan_of_trips_breaks(seed):
    scenario = random_scenario(seed, extended=True)
    plan = witness_plan(scenario, seed, extended=True)
    growth = min(headroom(scenario, plan).growth, 1e6)
    assert growth >= scenario.settings.margin_percent / 100 - 1e-6

    def holds(factor):
        return carry_over(build_scenario(with_margin(scale_waste(scenario, factor), 0)), plan).feasible

    assert holds(1 + growth)
    assert holds((1 + growth) * 1.001) == (growth == 1e6)


def test_waste_that_overflows_a_store_and_a_truck_counts_once():
    scenario = make_scenario(
        facilities=[{"id": "F", "x": 1, "y": 0, "hazardous_kg_day": 100, "storage_kg": 110}],
        centers=[{"id": "P", "x": 0, "y": 0, "technology": "sterilization"}],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 120}],
        settings={"days": 2},
    )
    plan = priced(scenario, [Route(day, "van", ("F",), "P") for day in (1, 2)], "P").plan
    varied = simulate_variation(scenario, plan, spread=0.2, shared_spread=0, cycles=40_000)
    beyond = stats.gamma(25, scale=4).sf
    assert varied.waste_share == pytest.approx(integrate.quad(beyond, 110, 400)[0] / 100, rel=0.02)
    assert varied.expected_overflows == pytest.approx(2 * (beyond(110) + beyond(120)), rel=0.02)
    assert f"{varied.waste_share:.1%} of the waste overflows, with 0.9 overflows a cycle" in varied.sentence()


def test_a_spare_truck_steps_in_at_no_cost():
    scenario = edited("vehicles", "van", two_days(), count=3)
    picked = priced(scenario, TRIPS, "WE")
    coping = truck_outage(scenario, picked, "van", EFFORT)
    assert coping.holds and coping.cost == picked.cost


def test_second_trips_make_up_for_a_lost_truck_that_is_still_paid_for():
    coping = truck_outage(two_days(), trips_front()[0], "van", EFFORT)
    assert coping.enough and not coping.holds
    assert fleet_of(two_days(), coping.plan.plan) == {"van": 1, "lorry": 1}
    assert coping.cost == pytest.approx(coping.plan.cost + 2 * 70)


def test_a_surge_says_how_many_more_trucks_it_takes():
    scenario = edited("vehicles", "lorry", edited("vehicles", "van", two_days(), capacity_kg=210), count=0)
    scenario = edited("vehicles", "van", edited("facilities", None, scenario, storage_kg=120), count=2)
    trips = [(("A",), "W", "van 1", 1), (("B", "C"), "E", "van 1", 2)]
    picked = priced(scenario, [Route(day, "van", *trip) for day in (1, 2) for trip in trips], "WE")
    assert picked.feasible
    assert plan_for_surge(scenario, picked, 0.1, EFFORT).answer().endswith("2 trucks (1 more).")


def test_a_time_is_swept():
    closes = parameter_named(two_days(), "facilities.closes")
    values = [closes.read(text) for text in ("noon", "0:06", "9am")]
    done = sweep(two_days(), closes, values, rows=["A"], start=trips_front(), effort=EFFORT)
    table = done.table()
    assert table["value"].tolist() == [0.1, 9, 12]
    assert table["cheapest_co2_t_year"].notna().tolist() == [False, True, True]  # Ash is 10 min from a base
    assert done.sentence().startswith("From 09:00 to 12:00")


def test_one_period_has_no_visit_counts_and_a_centers_open_days_of_intake():
    scenario = edited("facilities", None, two_days(), min_visits=2)
    scenario = edited("centers", "E", edited("centers", None, scenario, capacity_kg_day=300), open_days=2)
    plain = as_one_period(scenario)
    assert [center.capacity_kg_day for center in plain.centers.values()] == [600, 300]
    assert plain.centers["E"].is_open_on(1) and plain.facilities["A"].min_visits == 0
