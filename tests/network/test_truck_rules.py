"""Which roads a truck takes on a map, and how fast. A is at (0, 0.5) and C at (4, 0.5)."""

import numpy as np
import pytest
from road_map import town, write_map
from scipy.sparse.csgraph import floyd_warshall

from medwaste.errors import InputError
from medwaste.network.legs import legs_of
from medwaste.network.roads.routing import add_roads
from medwaste.network.roads.truck_profile import way_rules
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells

NORTH = ([(0, 0), (0, 3), (4, 3), (4, 0)], {})
SOUTH = [(0, 0), (4, 0)]
OPEN, CLOSED, EASTWARDS, WESTWARDS = (5, 5), (9, 9), (5, 9), (9, 5)
FERRY = {"highway": None, "maxspeed": None, "route": "ferry"}


def routed(folder, roads, more=None, marks=None, **options):
    extract = write_map(folder / "map.osm", roads, marks)
    return add_roads(town(more, population=None), osm=extract, **options)


def there_and_back(result):
    km = legs_of(result.scenario).km
    return pytest.approx((km[0, -1], km[-1, 0]), abs=0.02)


@pytest.mark.parametrize(
    ("tags", "km"),
    [
        ({}, OPEN),
        ({"oneway": "-1"}, WESTWARDS),
        ({"junction": "roundabout"}, EASTWARDS),
        ({"highway": "motorway"}, EASTWARDS),
        ({"hgv:forward": "no"}, WESTWARDS),
        ({"highway": "footway"}, CLOSED),
        ({"access": "private"}, CLOSED),
        ({"access": "no", "hgv": "designated"}, OPEN),
        ({"hgv": "no"}, CLOSED),
        ({"hgv": "destination"}, CLOSED),
        ({"hazmat": "no"}, CLOSED),
        ({"maxweight": "3.5"}, CLOSED),
        ({"maxweight": "7.5"}, OPEN),
        ({"maxspeed": "20"}, CLOSED),
    ],
)
def test_the_short_road_is_taken_if_its_tags_allow(tmp_path, tags, km):
    assert there_and_back(routed(tmp_path, [NORTH, (SOUTH, tags)])) == km


@pytest.mark.parametrize(
    ("tags", "kmh"),
    [
        ({}, 55),
        ({"maxspeed": "30 mph"}, 38.62),
        ({"maxspeed": "130"}, 80),
        ({"maxspeed": "90", "maxspeed:hgv": "60"}, 48),
        ({"maxspeed": "IT:urban"}, 55),
        ({"maxspeed": "0"}, 55),
        ({"surface": "gravel"}, 30),
        ({"highway": "unclassified", "maxspeed": "100"}, 42),
        ({"maxweight": "7,4 t"}, None),
        ({"maxweight": "8 st"}, None),
        ({"maxweight": "20000 lbs"}, 55),
        ({"maxweightrating:hgv": "5"}, None),
        ({"maxweight": "5", "maxweight:conditional": "none @ destination"}, 55),
        ({"maxheight": "10'6\""}, None),
        ({"maxheight": "default"}, 55),
        ({"motor_vehicle": "agricultural;forestry"}, None),
        ({"oneway": "reversible"}, None),
    ],
)
def test_speeds_and_limits_in_the_forms_that_mappers_write(tags, kmh):
    rules = way_rules({"highway": "primary"} | tags, 7.5)
    assert (rules and round(rules.forward_kmh, 2)) == kmh


@pytest.mark.parametrize(
    ("tags", "km"),
    [
        ({"barrier": "bollard"}, CLOSED),
        ({"barrier": "bollard", "motor_vehicle": "yes"}, OPEN),
        ({"barrier": "gate"}, OPEN),
        ({"barrier": "gate", "access": "private"}, CLOSED),
        ({"barrier": "height_restrictor", "maxheight": "2.2"}, CLOSED),
    ],
)
def test_barriers(tmp_path, tags, km):
    assert there_and_back(routed(tmp_path, [NORTH, (SOUTH, {})], marks={(2, 0): tags})) == km


def test_a_road_for_access_only_serves_the_places_on_it(tmp_path):
    km = legs_of(routed(tmp_path, [NORTH, (SOUTH, {"hgv": "delivery"})], {"B": (1, 0)}).scenario).km
    assert (km[0, 1], km[1, 2], km[0, 2]) == pytest.approx((1.5, 3.5, 9), abs=0.02)


def test_the_weight_follows_the_fleet_unless_it_is_stated_and_then_it_stays(tmp_path):
    first = routed(tmp_path, [NORTH, (SOUTH, {"maxweight": "12"})])
    extract = tmp_path / "map.osm"
    assert there_and_back(first) == OPEN
    heavier = build_scenario(with_cells(first.scenario.tables, "vehicles", "van", capacity_kg=8000))
    assert "2 legs were chosen for another truck than one of 17.5 t" in legs_of(heavier).notes[0]
    assert there_and_back(add_roads(heavier, osm=extract)) == CLOSED
    stated = add_roads(heavier, osm=extract, truck_tonnes=12)
    later = add_roads(stated.scenario, osm=extract, again=True)
    assert (there_and_back(later), later.summary) == (
        OPEN,
        "Routed 2 legs. The roads are for a truck of 12 t.",
    )
    with pytest.raises(InputError, match="in tonnes"):
        add_roads(heavier, osm=extract, truck_tonnes=7500)


def test_a_van_is_no_heavy_goods_vehicle(tmp_path):
    assert there_and_back(routed(tmp_path, [NORTH, (SOUTH, {"hgv": "no"})], truck_tonnes=3.5)) == OPEN


@pytest.mark.parametrize(
    ("duration", "minutes"), [("01:10", 70), ("25", 25), ("0:12:30", 12.5), ("PT1H5M", 65), ("soon", 24)]
)
def test_a_ferry_takes_its_time_and_is_named(tmp_path, duration, minutes):
    shores = [([(0, 0), (0, 1)], {}), ([(4, 0), (4, 1)], {})]
    result = routed(tmp_path, [*shores, (SOUTH, FERRY | {"duration": duration})])
    assert legs_of(result.scenario).minutes[0, 1] == pytest.approx(minutes + 1, abs=0.05)
    assert "A ferry is part of 2 legs" in result.notes[0]


def test_a_ferry_for_people_or_with_a_ban_on_dangerous_goods_is_no_route(tmp_path):
    shores = [([(0, 0), (0, 1)], {}), ([(4, 0), (4, 1)], {})]
    for ban in ("motor_vehicle", "hazmat"):
        assert (
            "No route exists for 2 legs" in routed(tmp_path, [*shores, (SOUTH, FERRY | {ban: "no"})]).notes[0]
        )


def test_a_place_joins_the_connected_network_between_two_nodes_and_not_a_nearer_fragment_or_motorway(
    tmp_path,
):
    fragment, motorway = ([(1, 0.3), (2, 0.3)], {}), ([(0, 0.2), (4, 0.2)], {"highway": "motorway"})
    result = routed(tmp_path, [NORTH, (SOUTH, {}), fragment, motorway], {"B": (1.55, 0.29)})
    assert legs_of(result.scenario).km[1, 0] == pytest.approx(0.29 + 1.55 + 0.5, abs=0.005)


def test_of_two_roads_between_the_same_junctions_each_direction_takes_the_faster(tmp_path):
    spurs = [([(0, 0.5), (0, 0)], {}), ([(4, 0.5), (4, 0)], {})]
    loop = ([(0, 0), (0, -1), (4, -1), (4, 0)], {})
    assert there_and_back(routed(tmp_path, [*spurs, (SOUTH, {"maxspeed:forward": "20"}), loop])) == (7, 5)


def test_a_random_grid_of_one_way_streets_against_floyd_warshall(tmp_path):
    rng, side = np.random.default_rng(1), 6
    minutes, roads = np.zeros((side**2, side**2)), []
    for a in range(side**2):
        for b in [a + 1] * (a % side < side - 1) + [a + side] * (a < side**2 - side):
            limit, one_way = rng.integers(20, 90), rng.random() < 0.3 and 0 < a % side < side - 2
            minutes[a, b], minutes[b, a] = 60 / (0.8 * limit), 0 if one_way else 60 / (0.8 * limit)
            tags = {"maxspeed": str(limit), "oneway": "yes" if one_way else "no"}
            roads.append(([divmod(a, side), divmod(b, side)], tags))
    result = routed(tmp_path, roads, {f"F{k}": divmod(k, side) for k in range(side**2)})
    assert legs_of(result.scenario).minutes[1:-1, 1:-1] == pytest.approx(floyd_warshall(minutes), abs=0.03)
