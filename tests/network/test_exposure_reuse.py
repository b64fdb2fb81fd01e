"""Counts of people are reused between scenarios, and last no longer than they do."""

import gc

import numpy as np

import medwaste
from medwaste.network import exposure
from medwaste.network.roads import people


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
