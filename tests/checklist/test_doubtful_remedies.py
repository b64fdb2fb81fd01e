"""What is offered when a misplaced hospital is why there is no plan."""

import pytest

from medwaste.analysis.remedies.diagnosis import diagnose
from medwaste.checklist.positions import doubtful_places
from medwaste.checklist.towns import towns_of_addresses
from medwaste.plan.evaluate import evaluate
from medwaste.plan.run import Budget
from medwaste.scenario.build import build_scenario, tables_from

BUDGET = Budget(iterations=600)


def county(address="Via Lodi 7, 27100 Pavia", stray=(44.27, 12.33), storage_kg=None, **van):
    spots = [(45.46, 9.19), (45.58, 9.27), (45.31, 9.5), (45.25, 9.2)]
    places = [{"id": f"H{at}", "lat": lat, "lon": lon} for at, (lat, lon) in enumerate(spots)]
    places[0]["storage_kg"] = storage_kg
    places.append({"id": "703-1-", "name": "Stray", "lat": stray[0], "lon": stray[1], "address": address})
    truck = {"id": "van", "waste_type": "hazardous", "capacity_kg": 900, "max_shift_min": 480} | van
    rows = {
        "facilities": [place | {"hazardous_kg_day": 10, "service_min": 20} for place in places],
        "centers": [{"id": "P", "lat": 45.5, "lon": 9.2, "technology": "sterilization"}],
        "vehicles": [truck],
        "settings": [{"key": "days", "value": 1}],
    }
    return build_scenario(tables_from(rows))


def verified(scenario):
    diagnosis = diagnose(scenario, budget=BUDGET)
    for remedy in diagnosis.remedies:
        assert evaluate(build_scenario(remedy.apply(scenario.tables)), remedy.plan).feasible
    return diagnosis, [remedy.sentence for remedy in diagnosis.remedies]


@pytest.mark.long
def test_moving_and_leaving_out_come_first_and_no_shift_is_stretched_for_every_truck():
    diagnosis, remedies = verified(county())
    assert diagnosis.causes[0].startswith("Stray lies") and not diagnosis.suspicions
    assert remedies == [
        "Move Stray to the middle of Pavia, as the address says.",
        "Leave out Stray.",
        "Add 1 long-haul truck like van, with two drivers and a day of up to 19 hours, for Stray.",
    ]
    assert doubtful_places(build_scenario(diagnosis.remedies[0].apply(county().tables))) == []


def test_a_second_fault_is_mended_along_with_it():
    assert verified(county(storage_kg=8))[1] == [
        "Leave out Stray, and add 2 kg of storage at H0 (from 8 to 10)."
    ]


def test_a_place_within_reach_is_suspected_if_it_takes_the_only_trucks_day():
    diagnosis, remedies = verified(county("", count=1, max_shift_min=1150))
    assert diagnosis.suspicions[-1] == "Without it there is a plan." and remedies[0] == "Leave out Stray."
    assert remedies[-1].startswith("Lengthen the shift") and "too long" in diagnosis.remedies[-1].caution


def test_a_town_is_known_by_its_local_name_too():
    scenario = county("VIA GRASSI 74, MILANO")
    assert towns_of_addresses(scenario, doubtful_places(scenario))["703-1-"].name == "Milan"


def test_no_town_is_guessed_from_a_street_or_from_another_region():
    for address in ("Lodi, 7", "Via Nuova 1, Napoli"):
        scenario = county(address)
        assert towns_of_addresses(scenario, doubtful_places(scenario)) == {}
