"""Why a scenario has no plan. In the tiny sample one van a day carries 90 kg, and takes 75 min at best."""

from tiny_plans import ROUTES, edited, priced, tiny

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
    more, larger = remedies(scenario, diagnosis)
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
        "Add 2 kg of storage at Laboratory (L) (from 8 to 10).",
        "Allow Landfill (X) to open.",
    }


def test_a_missing_pickup_day_is_offered_and_so_is_a_repeating_cycle():
    scenario = edited("facilities", "C", pickup_days="1")
    assert remedies(scenario, diagnose(scenario, budget=BUDGET)) == [
        "Allow pickups on Tuesday at Clinic (C).",
        "Set the cycle to repeat, so that stores need not all be empty after the last day.",
    ]


def test_a_stopped_diagnosis_keeps_its_proof():
    diagnosis = diagnose(edited("facilities", "L", storage_kg=8), budget=BUDGET, should_stop=lambda: True)
    assert (diagnosis.verdict, diagnosis.remedies) == ("impossible", ())


def test_the_command_applies_a_remedy_and_then_lists_the_limits_that_bind(tmp_path, capsys):
    save_scenario(edited("facilities", "L", storage_kg=8).tables, tmp_path / "tight")
    quick = ["--iterations", "1000"]
    assert main(["why", str(tmp_path / "tight"), "--out", str(tmp_path / "mended"), *quick]) == 1
    assert main(["why", str(tmp_path / "mended"), *quick]) == 0
    assert "The store at Laboratory (L) holds 10 of 10 kg every day." in capsys.readouterr().out
