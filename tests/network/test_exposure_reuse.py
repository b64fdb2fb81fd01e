"""Counts of people are reused between scenarios, and last no longer than they do."""

import gc

import numpy as np

import medwaste
from medwaste.network import blocks, exposure, far_legs
from medwaste.network.legs import legs_of
from medwaste.network.roads import people
from medwaste.network.scenario_cache import ScenarioCache


def town():
    return medwaste.make_scenario(
        facilities=[{"id": f"F{x}", "x": x, "y": 4, "hazardous_kg_day": 1} for x in range(3)],
        centers=[{"id": "plant", "x": 0, "y": 0, "technology": "sterilization"}],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 100, "cost_per_km": 1}],
        population=[{"x": 1, "y": 2, "people": 4321, "radius_km": 3}],
    )


def test_a_copy_counts_only_moved_places_and_nothing_outlives_the_scenarios(monkeypatch):
    counted, count = [], exposure.people_along

    def recording(scenario, starts, ends):
        counted.append(len(starts))
        return count(scenario, starts, ends)

    monkeypatch.setattr(exposure, "people_along", recording)
    gc.collect()
    scenario = town()
    exposure.straight_exposure(scenario)
    exposure.straight_exposure(town())
    assert counted == [6]

    scenario = medwaste.edit(scenario, "facilities", "F1", y=1)
    gc.collect()
    reused = exposure.straight_exposure(scenario)
    assert counted == [6, 3]

    del scenario
    gc.collect()
    fresh = exposure.straight_exposure(medwaste.edit(town(), "facilities", "F1", y=1))
    assert counted == [6, 3, 6] and reused.any() and np.array_equal(reused, fresh)


def test_a_count_along_roads_passes_to_a_copy_and_ends_with_the_scenarios(monkeypatch):
    counted = []
    monkeypatch.setattr(people, "_count", lambda *arguments: counted.append(1) or 5.0)
    leg = np.array([0]), np.array([1]), ["??"]
    gc.collect()
    scenario = town()
    people.people_on_roads(scenario, *leg)
    scenario = medwaste.edit(scenario, "vehicles", count=3)
    gc.collect()
    assert people.people_on_roads(scenario, *leg).tolist() == [5] and len(counted) == 1

    del scenario
    gc.collect()
    people.people_on_roads(town(), *leg)
    assert len(counted) == 2


def test_far_legs_are_counted_on_demand_and_exactly(monkeypatch):
    def scenario():
        large = medwaste.generate("fleet", facilities=30, sites=5, seed=7)
        for key, place in (("F2", large.facilities["F1"]), ("F3", next(iter(large.centers.values())))):
            large = medwaste.edit(large, "facilities", key, x=place.position[0], y=place.position[1])
        return large

    whole = scenario()
    exact, front = legs_of(whole).people.copy(), medwaste.solve(whole, iterations=300, workers=1)
    assert exact[0, 1] == exposure.people_along(whole, *[whole.positions[:1]] * 2)[0]
    plans = [(priced.plan, priced.risk) for priced in front]
    del whole, front
    monkeypatch.setattr(far_legs, "NEAR_LEGS", 90)
    monkeypatch.setattr(blocks, "_LEGS_PER_BLOCK", 200)
    monkeypatch.setattr(exposure, "straight_counts", ScenarioCache())
    lazy = scenario()
    legs, far = legs_of(lazy), far_legs.far_legs(lazy)
    assert 500 < far.sum() < 30 * 26 and not far[30:].any()
    assert np.array_equal(legs.people[~far], exact[~far]) and (legs.people != exact)[far].mean() > 0.5
    assert np.array_equal(legs.people, legs.people.T) and np.array_equal(legs.km, legs.km.T)
    assert [legs.people_on(*leg) for leg in np.ndindex(exact.shape)] == exact.ravel().tolist()
    assert [medwaste.evaluate(lazy, plan).risk for plan, _ in plans] == [risk for _, risk in plans]
    assert np.array_equal(exposure.straight_exposure(lazy), exact)  # an estimate is never taken for a count
