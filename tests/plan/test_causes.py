"""Each plain cause of no plan, with its place and figures, and none where a plan exists."""

import pytest
from random_scenarios import random_scenario, witness_plan
from tiny_plans import edited, tiny

from medwaste import ImpossibleError, evaluate, solve
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_settings


def clinics(kg, *, days=1, vehicle=None, centers=({"technology": "sterilization"},), **settings):
    """Facilities with these kg a day, all at one spot with the centers."""
    spot = {"x": 0, "y": 0}
    rows = {
        "facilities": [{"id": f"F{n}", "hazardous_kg_day": each, **spot} for n, each in enumerate(kg, 1)],
        "centers": [{"id": f"C{n}", **spot, **cells} for n, cells in enumerate(centers, 1)],
        "vehicles": [{"id": "van", "waste_type": "hazardous", "capacity_kg": 100, **(vehicle or {})}],
    }
    return build_scenario(with_settings(tables_from(rows), days=days, **settings))


def the_cause(scenario):
    (cause,) = plain_causes(scenario)
    return cause


@pytest.mark.parametrize(
    ("table", "key", "column", "just_enough", "too_little", "words"),
    [
        ("vehicles", "truck", "capacity_kg", 100, 99, ["Hospital", "pickup of 100 kg", "1 kg short"]),
        ("vehicles", "truck", "count", 1, 0, ["200 kg of non-hazardous", "no vehicle carries it"]),
        # D H R D is 12 + 13 + 5 minutes, and 15 of service.
        ("vehicles", "truck", "max_shift_min", 45, 44, ["Hospital is beyond the shift", "45 min, 1 min"]),
        ("facilities", "H", "storage_kg", 160, 159, ["Hospital holds 160 kg, 1 kg above"]),
        ("facilities", "C", "hazardous_storage_kg", 20, 19, ["Clinic", "hazardous_storage_kg of 19"]),
        ("facilities", "L", "pickup_days", "1 2", "2", ["Laboratory holds 20 kg, 5 kg above", "day 2"]),
        ("facilities", "C", "pickup_days", "2", "1", ["20 kg", "Clinic after day 1", "cycle to repeat"]),
        ("centers", ["S", "I"], "status", "open", "closed", ["180 kg of hazardous", "Town sterilizer"]),
        ("centers", "X", "status", "open", "closed", ["non-hazardous", "no disposal center can take any"]),
        ("centers", ["I", "R"], "capacity_kg_day", 100, 99, ["Hospital", "largest center", "1 kg short"]),
        (
            "centers",
            "X",
            "capacity_kg_day",
            20,
            19,
            ["at least 20 kg of residue", "Landfill", "1 kg short"],
        ),
    ],
)
def test_one_step_past_a_limit(table, key, column, just_enough, too_little, words):
    assert plain_causes(edited(table, key, **{column: just_enough})) == []
    cause = the_cause(edited(table, key, **{column: too_little}))
    assert [word for word in words if word not in cause] == [], cause


def test_waste_that_would_be_too_old_by_the_next_pickup_day():
    scenario = edited(
        "waste_types", "hazardous", edited("facilities", "C", pickup_days="2"), max_storage_days=1
    )
    assert "at Clinic has been in store for 2 days on day 2; max_storage_days is 1" in the_cause(scenario)


def test_a_waste_type_with_no_row_of_vehicles():
    scenario = edited("vehicles", "truck", waste_type="hazardous")
    assert the_cause(scenario) == "200 kg of non-hazardous waste arise in a cycle, but no vehicle carries it."


def test_a_fleet_that_is_1_kg_short():
    assert plain_causes(clinics([50, 50, 50, 50], vehicle={"count": 2})) == []
    assert the_cause(clinics([50, 50, 50, 50, 1], vehicle={"count": 2})) == (
        "At least 201 kg of hazardous waste must be collected on day 1, but the fleet for it (van) carries "
        "at most 200 kg: 1 kg short."
    )


def test_a_cause_has_a_planners_words_and_rounding():
    assert the_cause(clinics([41.23456] * 30, vehicle={"id": "non_stop_van", "count": 12})) == (
        "At least 1,237 kg of hazardous waste must be collected on day 1, but the fleet for it "
        "(non-stop van) carries at most 1,200 kg: 37 kg short."
    )


@pytest.mark.parametrize(
    ("kg", "storage_kg", "words"),
    [
        (1234.5678, 1200, "holds 1,235 kg, 34.6 kg above its storage_kg of 1,200,"),
        (1200.004, 1200, "holds 1,200.004 kg, 0.004 kg above its storage_kg of 1,200,"),
        (12.3456, 10.25, "holds 12.3 kg, 2.1 kg above its storage_kg of 10.25,"),
    ],
)
def test_rounding_never_hides_that_a_limit_is_passed(kg, storage_kg, words):
    roomy = clinics([kg], vehicle={"capacity_kg": 2000})
    assert words in the_cause(edited("facilities", "F1", roomy, storage_kg=storage_kg))


def test_a_fleet_that_is_large_enough_for_the_cycle_but_not_for_its_pickup_days():
    assert plain_causes(clinics([30, 30], days=3, vehicle={"count": 1})) == []
    cause = the_cause(clinics([30, 30], days=3, vehicle={"count": 1}, pickup_days="1 3"))
    assert "120 kg of hazardous waste must be collected on day 3" in cause and "20 kg short" in cause


def test_pickups_that_cannot_share_a_truck():
    assert "3 pickups of hazardous waste" in the_cause(clinics([60, 60, 60], vehicle={"count": 2}))


def test_of_the_centers_on_one_site_only_the_largest_counts():
    sizes = [{"technology": "sterilization", "capacity_kg_day": kg} for kg in (60, 99)]
    assert plain_causes(clinics([50, 50], centers=sizes)) == []
    cause = the_cause(clinics([50, 50], centers=[size | {"site": "S"} for size in sizes]))
    assert "the centers that can open for it, C2, take at most 99 kg: 1 kg short." in cause


def test_two_waste_types_that_overfill_the_one_center_for_both():
    scenario = edited("centers", "I", edited("centers", ["S", "R"], status="closed"), capacity_kg_day=189)
    assert "190 kg of hazardous and non-hazardous waste" in the_cause(scenario)


def test_two_waste_types_that_need_the_same_site():
    scenario = edited("centers", ["S", "R"], edited("centers", "I", status="closed"), site="yard", x=9)
    assert "only one center can open on their site yard" in the_cause(scenario)


def test_a_short_cut_through_another_facility_keeps_one_within_the_shift():
    spot = {"x": 0, "y": 0, "hazardous_kg_day": 1}
    rows = {
        "facilities": [{"id": key, **spot} for key in "ABF"],
        "centers": [{"id": "C", "x": 0, "y": 0, "technology": "sterilization"}],
        "vehicles": [{"id": "van", "waste_type": "hazardous", "capacity_kg": 9, "max_shift_min": 10}],
        "legs": [{"from": "C", "to": "F", "minutes": 500}],
    }
    assert plain_causes(build_scenario(tables_from(rows))) == []


def test_solve_names_every_cause_at_once():
    scenario = edited("vehicles", "truck", edited("facilities", "L", storage_kg=9), capacity_kg=99)
    with pytest.raises(ImpossibleError) as refusal:
        solve(scenario, iterations=1)
    assert len(refusal.value.causes) == 2
    assert plain_causes(tiny()) == []


def test_no_cause_is_given_for_a_scenario_that_has_a_plan():
    for seed in range(50):
        scenario = random_scenario(seed)
        assert evaluate(scenario, witness_plan(scenario, seed)).violations == (), seed
        assert plain_causes(scenario) == [], seed
