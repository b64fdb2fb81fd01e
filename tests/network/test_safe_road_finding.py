"""Finding safe roads on a map. From A to C is 5 km by the south, and 6 km by the north."""

import numpy as np
import pytest
from road_map import at, town, write_map

from medwaste.network.globe import distance_km
from medwaste.network.legs import legs_of
from medwaste.network.paths import leg_path
from medwaste.network.roads import rows
from medwaste.network.roads.routing import add_roads
from medwaste.network.roads.rows import refreshed
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_table

SOUTH = ([(0, 0), (4, 0)], {})
NORTH = [(0, 0), (0, 1.5), (4, 1.5), (4, 0)]


def people(south, north):
    return [{**at(2, -0.2), "people": south}, {**at(2, 1.7), "people": north}]


@pytest.fixture(scope="module")
def osm(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("safe") / "map.osm", [SOUTH, (NORTH, {})])


@pytest.fixture(scope="module")
def routed(osm):
    return add_roads(town(population=people(1000, 200)), osm=osm)


def repopulated(scenario, south, north):
    return build_scenario(
        with_table(scenario.tables, "population", town(population=people(south, north)).tables["population"])
    )


def test_only_the_loaded_direction_gets_the_road_past_fewer_people(routed):
    legs = legs_of(routed.scenario)
    assert legs.people.tolist() == [[0, 1000], [1000, 0]]
    assert list(legs.safe) == [(0, 1)]
    assert legs.safe[0, 1][:3] == pytest.approx((6, 6, 200), abs=0.01)
    path = np.array(leg_path(routed.scenario, 0, 1, safe=True))
    assert distance_km(path[:-1], path[1:]).sum() == pytest.approx(6, abs=0.01)
    assert routed.summary.endswith("80% fewer people for 20% more time.")
    assert routed.notes == ()


def test_no_leg_to_a_depot_or_to_disposal_gets_one(osm):
    centers = [{"id": key, **at(4, 0.5), "technology": key} for key in ("sterilization", "disposal")]
    scenario = town(
        {"B": (4, 0.4)}, population=people(1000, 200), centers=centers, depots=[{"id": "Y", **at(4, 0.5)}]
    )
    assert set(legs_of(add_roads(scenario, osm=osm).scenario).safe) == {(0, 1), (1, 0), (0, 2)}


@pytest.mark.parametrize(
    ("north", "tags"),
    [
        (975, {}),  # 20% more time needs 3% fewer people
        (0, {"maxspeed": "40"}),
        (0, {"hazmat": "no", "oneway": "no"}),
        (0, {"access": "destination"}),
        (0, {"highway": None, "route": "ferry", "duration": "5"}),
    ],
)
def test_a_road_that_saves_little_takes_long_or_is_not_for_trucks_is_not_kept(tmp_path, north, tags):
    sides = [([(east, 0), (east, 1.5)], {}) for east in (0, 4)]
    extract = write_map(tmp_path / "map.osm", [SOUTH, *sides, (NORTH[1:3], tags)])
    result = add_roads(town(population=people(1000, north)), osm=extract)
    assert not legs_of(result.scenario).safe
    assert "No leg has a second road" in result.summary


def test_roads_before_the_population_say_so_and_then_equal_roads_after_it(osm, routed):
    peopled = build_scenario(
        refreshed(repopulated(add_roads(town(population=None), osm=osm).scenario, 1000, 200))
    )
    assert "No safe road has been sought for 1 leg" in legs_of(peopled).notes[0]
    again = add_roads(peopled, osm=osm)
    assert (again.legs, again.kept, again.notes) == (1, 1, ())
    assert again.scenario.fingerprint == routed.scenario.fingerprint


def test_a_new_population_is_counted_along_the_safe_road_which_goes_if_it_is_no_longer_safer(routed):
    assert refreshed(repopulated(routed.scenario, 500, 30))["legs"]["safe_people"].tolist() == ["30", ""]
    assert not legs_of(build_scenario(refreshed(repopulated(routed.scenario, 30, 500)))).safe


def test_a_moved_place_loses_its_safe_road(osm, routed):
    moved = build_scenario(with_cells(routed.scenario.tables, "facilities", "A", **at(3.5, 0)))
    assert not legs_of(add_roads(moved, osm=osm).scenario).safe


def test_the_users_own_safe_road_and_people_are_not_mixed_with_ours(osm):
    own = {"safe_km": 8, "safe_minutes": 9, "safe_people": 10}
    for cells, safe in ((own, {(0, 1): (8, 9, 10, "")}), ({"people": 7}, {})):
        scenario = town(population=people(1000, 200), legs=[{"from": "A", "to": "C", **cells}])
        assert legs_of(add_roads(scenario, osm=osm).scenario).safe == safe


def test_roads_are_drawn_more_coarsely_rather_than_outgrow_a_file(tmp_path, monkeypatch):
    zigzag = [(0, 0.5), *((k / 5, 0.5 + k % 2 / 50) for k in range(1, 21))]
    extract = write_map(tmp_path / "map.osm", [(zigzag, {})])
    fine = add_roads(town(), osm=extract).scenario
    monkeypatch.setattr(rows, "MAX_FILE_MB", 300 / rows.MEGABYTE)
    coarse = add_roads(town(), osm=extract).scenario
    assert len(leg_path(coarse, 0, 1)) < 8 < len(leg_path(fine, 0, 1))
    assert np.array_equal(legs_of(coarse).km, legs_of(fine).km)
