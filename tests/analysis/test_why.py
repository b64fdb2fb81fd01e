"""Why a scenario has no plan. In the tiny sample one van a day carries 90 kg, and takes 75 min at best."""

import pytest
from tiny_plans import ROUTES, edited, priced, tiny
from truck_plans import one_clinic

from medwaste.analysis.remedies import diagnosis as diagnosing
from medwaste.analysis.remedies.diagnosis import diagnose
from medwaste.analysis.remedies.remedy import remedy_of
from medwaste.cli import main
from medwaste.plan.evaluate import evaluate
from medwaste.plan.feasibility.limit_changes import changes_needed
from medwaste.plan.plan import Route
from medwaste.plan.run import Budget
from medwaste.scenario.build import build_scenario
from medwaste.scenario.files import save_scenario

BUDGET = Budget(iterations=1000)


def remedies(scenario, diagnosis):
    """Their sentences, once each is shown to give a plan."""
    for remedy in diagnosis.remedies:
        assert evaluate(build_scenario(remedy.apply(scenario.tables)), remedy.plan).feasible
    return [remedy.sentence for remedy in diagnosis.remedies]


def short_shift():
    return edited("vehicles", "van", count=1, max_shift_min=65)


def test_a_scenario_with_a_plan_needs_no_remedy():
    diagnosis = diagnose(tiny(), budget=BUDGET)
    assert (diagnosis.verdict, diagnosis.remedies) == ("possible", ())
    assert evaluate(tiny(), diagnosis.plan).feasible


def test_a_short_fleet_has_the_smallest_remedy_of_each_kind():
    scenario = edited("vehicles", "van", count=1, capacity_kg=80)
    diagnosis = diagnose(scenario, budget=BUDGET)
    assert diagnosis.verdict == "impossible" and diagnosis.causes[0].endswith("10 kg short.")
    more, larger, trips = remedies(scenario, diagnosis)
    assert trips == "Let each van drive 1 more trip a day (from 1 to 2)."
    assert more.startswith("Run 1 more van ") and more.endswith("(from 1 to 2).")
    assert larger == "Give each van 10 kg more capacity (from 80 to 90)."


def test_a_remedy_names_every_day_that_needs_more_trucks():
    scenario = edited("vehicles", "van", count=1)
    stops = {1: ["H", "L"], 2: ["H", "L", "C"]}
    vans = [Route(day, "van", (stop,), "I") for day in stops for stop in stops[day]]
    plan = priced(scenario, [*vans, *(route for route in ROUTES if route.vehicle == "truck")]).plan
    remedy = remedy_of(scenario, changes_needed(scenario, plan), plan)
    assert remedy.sentence == "Run up to 2 more vans every day (from 1 to 3)."


def test_what_the_plain_checks_miss_is_proved_by_a_model():
    diagnosis = diagnose(short_shift(), budget=BUDGET)
    assert diagnosis.headline == "No plan exists: that is proved."
    assert "Lengthen the shift of van by 10 min (from 65 to 75)." in remedies(short_shift(), diagnosis)


def test_without_a_proof_the_nearest_plans_broken_limits_are_given(monkeypatch):
    monkeypatch.setattr(diagnosing, "size_fault", lambda scenario: "too large for the exact model")
    diagnosis = diagnose(short_shift(), budget=BUDGET)
    assert (diagnosis.verdict, diagnosis.causes) == ("unknown", ())
    assert "max_shift_min of 65" in diagnosis.broken[0]
    assert remedies(short_shift(), diagnosis)


def test_faults_of_two_kinds_are_mended_together():
    scenario = edited("facilities", "L", edited("centers", "X", status="closed"), storage_kg=8)
    (remedy,) = diagnose(scenario, budget=BUDGET).remedies
    assert set(remedy.steps) == {
        "Add 2 kg of storage at Laboratory (from 8 to 10).",
        "Allow Landfill to open.",
    }


def test_a_missing_pickup_day_is_offered_and_so_is_a_repeating_cycle():
    scenario = edited("facilities", "C", pickup_days="1")
    assert remedies(scenario, diagnose(scenario, budget=BUDGET)) == [
        "Allow pickups on Tuesday at Clinic.",
        "Set the cycle to repeat, so that stores need not all be empty after the last day.",
    ]


@pytest.mark.parametrize(
    ("cells", "sentences"),
    [
        (
            {"van": {"earliest_start": "8:00"}, "clinic": {"closes": "8:15"}},
            [
                "Let each van leave 15 min earlier (from 08:00 to 07:45).",
                "Close Clinic 15 min later (from 08:15 to 08:30).",
            ],
        ),
        (
            {"clinic": {"closes": "9:00"}, "plant": {"opens": "14:00"}, "van": {"max_shift_min": 300}},
            [
                "Lengthen the shift of van by 50 min (from 300 to 350).",
                "Close Clinic 50 min later (from 09:00 to 09:50).",
                "Open the gate of Plant 50 min earlier (from 14:00 to 13:10).",
            ],
        ),
        (
            {"clinic": {"storage_kg": 11}, "settings": {"margin_percent": 20}},
            [
                "Add 1 kg of storage at Clinic (from 11 to 12).",
                "Lower the safety margin from 20% to 10%.",
            ],
        ),
        (
            {"clinic": {"max_visits": 2, "hazardous_storage_days": 3}, "settings": {"days": 7}},
            [
                "Let hazardous waste stay in store at Clinic 1 day longer (from 3 to 4).",
                "Allow 1 more visit in a cycle at Clinic (from 2 to 3).",
            ],
        ),
        (
            {"plant": {"open_days": "1"}, "settings": {"days": 2}},
            [
                "Let trucks unload at Plant on Tuesday.",
                "Set the cycle to repeat, so that stores need not all be empty after the last day.",
            ],
        ),
    ],
)
def test_each_limit_that_has_a_part_in_the_cause_is_offered(cells, sentences):
    scenario = one_clinic(**cells)
    diagnosis = diagnose(scenario, budget=BUDGET)
    assert (diagnosis.verdict, remedies(scenario, diagnosis)) == ("impossible", sentences)


def test_facilities_that_all_need_longer_hours_get_the_same():
    """One van makes seven visits of 10 minutes, so the last begins an hour after the first."""
    scenario = one_clinic(clinic={"opens": "9:00", "closes": "9:05"}, van={"count": 1}, copies=7)
    assert "Close every facility 60 min later." in remedies(scenario, diagnose(scenario, budget=BUDGET))


def test_a_truck_that_is_needed_at_two_bases():
    spot = {"y": 0, "technology": "sterilization"}
    scenario = one_clinic(
        clinic={"min_visits": 2},
        van={"count": 1},
        centers=[spot | {"id": "P", "x": 0, "open_days": "1"}, spot | {"id": "Q", "x": 50, "open_days": "2"}],
        settings={"days": 2, "truck_bases": "fixed"},
    )
    diagnosis = diagnose(scenario, budget=BUDGET)
    assert diagnosis.verdict == "impossible"
    assert set(remedies(scenario, diagnosis)) >= {
        "Run 1 more van, as each keeps its base (from 1 to 2).",
        "Set truck bases to daily, so that a truck may change its base overnight.",
    }


def test_a_stopped_diagnosis_keeps_its_proof():
    diagnosis = diagnose(edited("facilities", "L", storage_kg=8), budget=BUDGET, should_stop=lambda: True)
    assert (diagnosis.verdict, diagnosis.remedies) == ("impossible", ())


def test_the_command_applies_a_remedy_and_then_lists_the_limits_that_bind(tmp_path, capsys):
    save_scenario(edited("facilities", "L", storage_kg=8).tables, tmp_path / "tight")
    quick = ["--iterations", "1000"]
    assert main(["why", str(tmp_path / "tight"), "--out", str(tmp_path / "mended"), *quick]) == 1
    assert main(["why", str(tmp_path / "mended"), *quick]) == 0
    assert "The store at Laboratory holds 10 of 10 kg every day." in capsys.readouterr().out
