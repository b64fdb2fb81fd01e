import numpy as np
import pytest

from medwaste.errors import InputError
from medwaste.network.geonames import all_settlements
from medwaste.network.globe import distance_km
from medwaste.plan.evaluate import evaluate
from medwaste.plan.plan import Route
from medwaste.plan.residue import complete_plan
from medwaste.samples.daily_round import daily_round
from medwaste.samples.generator import KINDS, generate


def every_day(scenario):
    trips = list(daily_round(scenario))
    routes = [Route(day, trip.vehicle, trip.stops, trip.center) for day in scenario.days for trip in trips]
    landfills = [center.id for center in scenario.centers.values() if center.is_disposal]
    return complete_plan(scenario, routes, sorted({route.center for route in routes} | set(landfills)))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"facilities": 1, "sites": 3, "days": 1},
        {"facilities": 4, "sites": 40, "seed": 1, "limited_fleet": False},
        {"facilities": 80, "sites": 3, "cycle": "repeat", "limited_fleet": True, "storage_limits": True},
        {"facilities": 25, "seed": 2, "radius_km": 300, "limited_fleet": True},
        {"facilities": 30, "sites": 6, "seed": 3, "truck_days": True, "limited_fleet": True},
    ],
)
def test_every_scenario_has_a_feasible_plan(kind, options):
    scenario = generate(kind, **options)
    assert len(scenario.facilities) == options.get("facilities", KINDS[kind].facilities)
    assert len({c.site for c in scenario.centers.values()}) == options.get("sites", KINDS[kind].sites)
    assert evaluate(scenario, every_day(scenario)).violations == ()


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_decides(kind):
    first, again, other = (
        generate(kind, facilities=9, seed=seed, name="n").fingerprint for seed in (1, 1, 2)
    )
    assert first == again != other


def test_truck_days_price_each_cost_once_and_can_be_left_out():
    new, plain = (generate("region", facilities=12, sites=6, truck_days=on) for on in (None, False))
    assert (new.settings.truck_bases, new.settings.margin_percent) == ("fixed", 10)
    for truck, before in zip(new.vehicles.values(), plain.vehicles.values(), strict=True):
        assert truck.fixed_cost_day and truck.cost_per_hour and truck.co2_kg_per_km and truck.max_trips > 1
        assert truck.cost_per_trip < before.cost_per_trip / 4 and truck.cost_per_km < before.cost_per_km / 2
        assert (truck.earliest_start, truck.latest_end) == (360, 1080)
    assert {facility.closes for facility in new.facilities.values()} == {960, 1020, np.inf}
    assert np.array_equal(new.positions, plain.positions)
    assert (plain.settings.truck_bases, plain.settings.margin_percent) == ("daily", 0)
    added = {"max_trips", "cost_per_hour", "latest_end", "opens", "unload_min", "co2_kg_per_kg"}
    assert added.isdisjoint(column for table in plain.tables.values() for column in table)


def test_the_papers_parameters():
    scenario = generate("paper", facilities=100, sites=58)
    assert {(f.storage_kg, f.holding_cost) for f in scenario.facilities.values()} == {(200, 2)}
    assert {(v.capacity_kg, v.cost_per_trip, v.cost_per_km) for v in scenario.vehicles.values()} == {
        (200, 2, 0)
    }
    assert {(c.technology, c.cost_per_kg) for c in scenario.centers.values()} == {
        ("sterilization", 5),
        ("incineration", 7),
        ("recycling", 4),
        ("disposal", 4),
    }
    assert [waste.risk_weight for waste in scenario.waste_types.values()] == [1, 1]
    assert scenario.settings.days == 5


def test_a_limited_fleet_is_mixed_and_tight():
    scenario = generate("fleet", facilities=300, sites=30, limited_fleet=True)
    for waste in scenario.waste_types:
        trucks = [truck for truck in scenario.vehicles.values() if truck.waste_type == waste]
        daily_kg = sum(facility.waste[waste][0] for facility in scenario.facilities.values())
        assert len({truck.capacity_kg for truck in trucks}) == 2
        assert 1 < sum(truck.count * truck.capacity_kg for truck in trucks) / daily_kg < 1.35


def test_places_stay_by_settlements_even_across_the_antimeridian():
    scenario = generate("region", facilities=20, sites=6, around=(-17.0, 179.9), radius_km=400)
    nearest = distance_km(scenario.positions[:, None], all_settlements().position[None]).min(axis=1)
    assert nearest.max() < 3
    assert np.abs(scenario.positions[:, 0]).max() <= 180


@pytest.mark.parametrize(
    ("kind", "options", "words"),
    [
        ("town", {}, "The kinds are paper, fleet, city, region"),
        ("fleet", {"facilities": 0, "sites": 2}, "facilities must be .*\n.*sites must be"),
        ("fleet", {"seed": -1}, "seed"),
        ("fleet", {"days": 15}, "days"),
        ("fleet", {"cycle": "weekly"}, "cycle"),
        ("fleet", {"radius_km": float("nan")}, "radius"),
        ("paper", {"around": (1, 2)}, "Only a city or a region"),
        ("city", {"around": (120, 30)}, "a latitude and a longitude"),
        ("city", {"around": (0, -30)}, "fewer than 3 settlements"),
    ],
)
def test_bad_arguments_are_named(kind, options, words):
    with pytest.raises(InputError, match=words):
        generate(kind, **options)
