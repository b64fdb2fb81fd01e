"""Repairing one plan: on figures that can be checked by hand, and as a property of random edits."""

from dataclasses import replace

import pytest
from random_edits import EDITS, repair_trial, tightening_trial
from tiny_plans import ROUTES, TOWN_ROUTES, edited, front_of, priced, tiny

import medwaste
from medwaste.analysis.replan import Watch
from medwaste.analysis.what_if.repair import repair_plan
from medwaste.search.least_change import engine


def repaired(scenario, original=None):
    original = original or tiny()
    repair = medwaste.repair(front_of(original, priced(original)), scenario)
    assert medwaste.evaluate(scenario, repair.plan.plan).feasible
    return repair


def test_a_plan_that_still_holds_is_unchanged_though_it_could_be_improved():
    dear = edited("centers", "I", fixed_cost_day=10_000)
    repair = repaired(dear)
    assert repair.holds and repair.plan.plan == priced(tiny()).plan
    yearly = (10_000 - tiny().centers["I"].fixed_cost_day) * 365
    assert repair.sentence().startswith("Plan 1 still keeps the rules as it is.")
    assert f"dearer ({yearly:,.0f} a year), with the same risk" in repair.sentence()


def test_a_smaller_store_changes_that_facilitys_days_and_one_route():
    repair = repaired(edited("facilities", "C", storage_kg=20))
    assert (repair.changes.size, repair.changes.facilities) == ((0, 1, 1), ("C",))
    (new,) = set(repair.plan.plan.routes) - set(ROUTES)
    assert (new.day, [stop for stop in new.stops if stop != "C"]) == (1, ["H", "L"])


def test_a_further_trip_is_preferred_to_other_days_and_other_days_to_none():
    small = edited("vehicles", "van", capacity_kg=100)
    assert repaired(small).changes.size == (0, 0, 2)
    assert repaired(edited("vehicles", "van", small, count=1)).changes.facilities == ("C",)


def test_other_days_are_preferred_to_another_center():
    changes = repaired(edited("centers", "I", capacity_kg_day=190)).changes
    assert (changes.size[0], changes.facilities) == (0, ("C",))


def test_a_closed_center_is_replaced_and_its_trips_stay_whole():
    town = front_of(tiny(), priced(tiny(), TOWN_ROUTES, "SRX"))
    roomy = edited("centers", "X", capacity_kg_day=200)  # the incinerator leaves more residue
    repair = medwaste.repair(town, edited("centers", "S", roomy, status="closed"))
    assert repair.plan.plan.open_centers == ("I", "R", "X")
    assert set(repair.plan.plan.routes) == {
        replace(route, center=route.center.replace("S", "I")) for route in TOWN_ROUTES
    }


def test_a_center_that_is_forced_open_changes_no_route():
    repair = repaired(edited("centers", "R", status="open"))
    assert (list(repair.changes.opens), repair.changes.size) == (["R"], (1, 0, 0))


def test_a_renamed_truck_drives_the_same_trips():
    repair = repaired(edited("vehicles", "van", id="lorry"))
    assert {(route.day, route.stops) for route in repair.plan.plan.routes} == {
        (r.day, r.stops) for r in ROUTES
    }


def test_a_cycle_of_twice_the_length_repeats_the_plan():
    repair = repaired(medwaste.edit(tiny(), "settings", days=4))
    assert repair.changes.size == (0, 0, 0) and len(repair.plan.plan.routes) == 2 * len(ROUTES)
    assert repair.sentence().endswith("It costs the same, with the same risk.")


def test_no_plan_is_told_with_its_cause():
    with pytest.raises(medwaste.ImpossibleError, match="Laboratory"):
        repaired(edited("facilities", "L", storage_kg=5))


def test_where_nothing_is_found_nearby_the_repair_works_back_from_a_searched_plan(monkeypatch):
    nearest = engine.nearest_plan
    monkeypatch.setattr(
        engine, "nearest_plan", lambda own, known, *rest: known and nearest(own, known, *rest)
    )
    cramped = edited("facilities", "C", storage_kg=20)
    far = medwaste.solve(cramped, iterations=500, workers=1, objective="cost")
    assert "I" not in far[0].plan.open_centers
    repair = repair_plan(front_of(tiny(), priced(tiny())), 1, cramped, known=far.plans)
    assert repair.plan.feasible and repair.changes.size == (0, 1, 1)


def test_a_repair_can_be_stopped():
    cramped = edited("facilities", "C", storage_kg=20)
    with pytest.raises(medwaste.NoPlanFoundError, match="Stopped"):
        repair_plan(front_of(tiny()), 2, cramped, watch=Watch(should_stop=lambda: True))


@pytest.mark.parametrize("kind", EDITS)
def test_every_kind_of_edit_is_repaired_the_same_way_each_time(kind):
    """Seeds are tried until the edit breaks the plan and leaves a way to repair it."""
    extended = kind in ("trips", "bases") or list(EDITS).index(kind) % 2 == 1
    for seed in range(40):
        ending, _, faults = repair_trial(seed, kind, extended=extended)
        assert faults == []
        if ending == "repaired":
            return
    pytest.fail("no trial needed a repair")


@pytest.mark.parametrize("seed", range(6))
def test_a_repair_changes_no_more_centers_and_days_than_a_plan_that_is_known_to_exist(seed):
    made, witness = tightening_trial(seed, extended=seed % 2 == 1)
    assert made.size[:2] <= witness.size[:2]
