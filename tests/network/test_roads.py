"""Routing on a map file, and by a real OSRM server."""

import numpy as np
import pandas as pd
import pytest
from osrm_server import osrm_routed, prepare_map
from road_map import OSRM_MARKS, at, needs_osrm, town, write_map

from medwaste.errors import InputError
from medwaste.network.globe import distance_km
from medwaste.network.legs import legs_of
from medwaste.network.paths import leg_path
from medwaste.network.roads.lines import Lines, encode
from medwaste.network.roads.router import RouterError, StoppedError
from medwaste.network.roads.routing import add_roads
from medwaste.network.roads.rows import refreshed
from medwaste.network.roads.server import ServerRouter
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.files import load_scenario, save_scenario

ALONG_THE_NORTH = {f"N{k}": (0.1 + k * 0.031, 3) for k in range(120)}


@pytest.fixture(scope="module")
def osm(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("roads") / "town.osm")


@pytest.fixture(scope="module")
def prepared(osm):
    return prepare_map(osm, osm.parent)


@pytest.fixture(params=["map", pytest.param("server", marks=OSRM_MARKS)])
def router(request, osm):
    if request.param == "map":
        yield {"osm": osm}
    else:
        with osrm_routed(request.getfixturevalue("prepared")) as (url, _):
            yield {"osrm": url}


def edited(scenario, edit, *arguments, **cells):
    return build_scenario(edit(scenario.tables, *arguments, **cells))


def test_each_direction_follows_its_own_road(router):
    routed = add_roads(town(), **router)
    legs = legs_of(routed.scenario)
    assert (routed.legs, routed.notes, routed.failure, legs.notes) == (2, (), None, ())
    # Eastwards 2.5 + 4 + 2.5 km by the north; westwards 0.5 + 4 + 0.5 km by the one-way road.
    assert legs.km == pytest.approx(np.array([[0, 9], [5, 0]]), abs=0.03)
    assert legs.minutes[0, 1] == pytest.approx(9, abs=0.2)  # at 80% of the limit of 75
    assert legs.people.tolist() == [[0, 1005], [70, 0]]  # the bend's 5 people are passed twice
    corners = [tuple(at(*spot).values()) for spot in [(0, 0.5), (0, 0.5), (0, 3), (4, 3), (4, 0.5), (4, 0.5)]]
    assert np.array(leg_path(routed.scenario, 0, 1)) == pytest.approx(np.array(corners), abs=2e-5)


def test_the_way_from_a_place_to_its_road_is_added(osm):
    routed = add_roads(town({"B": (-1, 2)}), osm=osm)
    assert routed.notes[0].endswith("may cross water or hills: B at 1.0 km.")
    legs = legs_of(routed.scenario)
    assert legs.km[0, 1] == pytest.approx(1.5 + 1, abs=0.02)
    assert legs.minutes[0, 1] == pytest.approx(1.5 + 1.5, abs=0.05)


def test_far_unreachable_and_one_way_places_are_named(router):
    before = town({"Far": (300, 0), "Island": (1, -6), "Trap": (6.5, 3)})
    routed = add_roads(before, **router)
    legs, estimate, notes = legs_of(routed.scenario), legs_of(before), " ".join(routed.notes)
    assert "not routed: Far at 29" in notes
    assert "No route exists for 8 legs from or to Island and Trap." in notes
    assert "14 legs have no current road" in notes
    assert "opposite direction only, which stands in. They begin or end at Trap." in notes
    assert np.array_equal(legs.km[1:3], estimate.km[1:3])
    assert legs.km[3, 0] == legs.km[0, 3] == pytest.approx(9, abs=0.03)
    assert leg_path(routed.scenario, 3, 0) == leg_path(routed.scenario, 0, 3)[::-1]


def test_a_map_of_another_area_is_refused(router):
    elsewhere = edited(town(), with_cells, "facilities", "A", lat=10, lon=45)
    with pytest.raises(InputError, match=r"No place is within 2 km.*swapped"):
        add_roads(edited(elsewhere, with_cells, "centers", "C", lat=10.1, lon=45), **router)


@needs_osrm
@pytest.mark.parametrize("limit", [[], ["--max-table-size", "30"]])
def test_more_places_than_a_servers_table_takes(prepared, limit, monkeypatch):
    scenario = town(ALONG_THE_NORTH)
    with osrm_routed(prepared, *limit) as (url, _):
        served = add_roads(scenario, osrm=url, max_shapes=0)
    assert served.legs == 122 * 121
    km = legs_of(served.scenario).km
    monkeypatch.setattr(ServerRouter, "table_size", 122)
    with osrm_routed(prepared, "--max-table-size", "250") as (url, _):
        at_once = add_roads(scenario, osrm=url, max_shapes=0)
    assert km == pytest.approx(legs_of(at_once.scenario).km, abs=0.002)
    assert km[1, 120] == pytest.approx(119 * 0.031, abs=0.02)


def test_a_moved_place_is_stale_and_alone_is_routed_again(router):
    routed = add_roads(town({"B": (0, 2), "D": (1, 3)}), **router).scenario
    moved = edited(routed, with_cells, "facilities", "B", **at(3, 3))
    straight = legs_of(edited(moved, with_table, "legs", None))
    legs = legs_of(moved)
    for figure in ("km", "minutes", "people"):
        assert np.array_equal(getattr(legs, figure)[1], getattr(straight, figure)[1])
        assert getattr(legs, figure)[0, 3] == getattr(legs_of(routed), figure)[0, 3]
    assert len(leg_path(moved, 0, 1)) == 2
    assert "6 legs have no current road" in legs.notes[0]
    assert "at B." in legs.notes[0]
    assert len(refreshed(moved)["legs"]) == 6

    again = add_roads(moved, **router)
    assert (again.legs, again.kept, len(again.scenario.tables["legs"])) == (6, 6, 12)
    assert legs_of(again.scenario).km[0, 1] == pytest.approx(5.5, abs=0.03)
    assert add_roads(again.scenario, **router).scenario.fingerprint == again.scenario.fingerprint
    assert add_roads(again.scenario, again=True, **router).legs == 12


def test_a_deleted_place_and_a_reused_id(osm):
    routed = add_roads(town({"B": (0, 2)}), osm=osm).scenario
    without = edited(routed, with_table, "facilities", routed.tables["facilities"][:1])
    assert legs_of(without).km[0, 1] == legs_of(routed).km[0, 2]
    assert len(refreshed(without)["legs"]) == 2
    shared = add_roads(edited(routed, with_cells, "facilities", "B", id="C"), osm=osm).scenario
    assert set(shared.tables["legs"]["from"]) == {"A", "facility:C", "center:C"}
    assert np.array_equal(legs_of(shared).km, legs_of(routed).km)


def test_people_are_counted_again_along_the_stored_road(osm):
    routed = add_roads(town(population=None), osm=osm).scenario
    peopled = edited(routed, with_table, "population", town().tables["population"])
    assert legs_of(peopled).people.tolist() == [[0, 1005], [70, 0]]
    written = build_scenario(refreshed(peopled))
    assert written.tables["legs"]["people"].tolist() == ["1005", "70"]
    assert legs_of(edited(written, with_settings, exposure_radius_km=4)).people[1, 0] == 1075
    emptied = legs_of(edited(written, with_table, "population", None))
    assert np.array_equal(emptied.people, emptied.km)


def test_the_users_own_figures_and_columns_stay(osm):
    own = [
        {"from": "A", "to": "B", "km": 77, "remark": "ferry"},
        {"from": "A", "to": "C", "people": 3, "remark": "survey"},
        {"from": "A", "to": "C", "people": 3},
    ]
    routed = add_roads(town({"B": (0, 2)}, legs=own), osm=osm)
    legs = legs_of(routed.scenario)
    assert legs.km[0, 1] == legs.km[1, 0] == 77
    assert legs.people[0, 2] == legs.people[2, 0] == 3
    assert legs.km[0, 2] == pytest.approx(9, abs=0.03)
    assert "2 legs keep the km or minutes" in routed.notes[0]
    moved = build_scenario(refreshed(edited(routed.scenario, with_cells, "centers", "C", **at(4, 2))))
    assert moved.tables["legs"][["km", "people"]].to_numpy().tolist() == [["77", ""], ["", "3"]]


@pytest.mark.parametrize("form", ["folder", "scenario.zip", "scenario.xlsx"])
def test_roads_are_stored_with_the_scenario(osm, tmp_path, form):
    routed = add_roads(town({"007": (0, 2), "=1+1": (1, 3)}), osm=osm).scenario
    save_scenario(routed, tmp_path / form)
    loaded = load_scenario(tmp_path / form)
    assert loaded.fingerprint == routed.fingerprint
    assert legs_of(loaded).notes == ()
    assert leg_path(loaded, 0, 3) == leg_path(routed, 0, 3)


def test_long_winding_roads_are_opened_again_though_their_text_is_full_of_bars(osm, tmp_path):
    tables = add_roads(town({"B": (0, 2), "D": (1, 3)}), osm=osm).scenario.tables
    points = np.random.default_rng(0).normal(0, 0.001, (12 * 4000, 2)).cumsum(axis=0)
    shapes = encode(Lines(points, 4000 * np.arange(13)))
    save_scenario(with_table(tables, "legs", tables["legs"].assign(shape=shapes)), tmp_path)
    assert load_scenario(tmp_path).tables["legs"]["shape"].tolist() == shapes


def test_a_damaged_shape_is_drawn_straight(osm):
    routed = add_roads(town(), osm=osm).scenario
    damaged = edited(routed, with_table, "legs", routed.tables["legs"].assign(shape=["é 1", "_p~iF"]))
    assert len(leg_path(damaged, 0, 1)) == len(leg_path(damaged, 1, 0)) == 2
    assert legs_of(edited(damaged, with_settings, exposure_radius_km=0.9)).people[0, 1] == 70


def test_only_near_legs_keep_their_road_when_there_are_too_many(osm):
    scenario = town(dict(list(ALONG_THE_NORTH.items())[::6]))
    routed = add_roads(scenario, osm=osm, max_shapes=150)
    rows = routed.scenario.tables["legs"]
    assert 100 < (rows["shape"] != "").sum() <= 150
    assert (rows["shape"][rows["to"] == "C"] != "").all()
    assert (rows[["km", "people"]] != "").all(axis=None)
    assert "no stored road" in routed.notes[0]
    completed = add_roads(routed.scenario, osm=osm)
    assert completed.kept == (rows["shape"] != "").sum()
    pd.testing.assert_frame_equal(
        completed.scenario.tables["legs"], add_roads(scenario, osm=osm).scenario.tables["legs"]
    )


@needs_osrm
def test_a_server_that_dies_midway_leaves_finished_legs_and_the_rest_is_resumed(osm, prepared):
    scenario = town(dict(list(ALONG_THE_NORTH.items())[::6]))
    with osrm_routed(prepared) as (url, process):

        def kill_later(done, stage):
            if stage == "Following the roads" and done:
                process.kill()
                process.wait()

        partial = add_roads(scenario, osrm=url, on_progress=kill_later)
    assert partial.legs == 200
    assert f"{url} cannot be reached" in str(partial.failure)
    assert "no current road" in partial.notes[0]
    with pytest.raises(RouterError, match="cannot be reached"):
        add_roads(partial.scenario, osrm=url)
    resumed = add_roads(partial.scenario, osm=osm)
    assert (resumed.kept, resumed.legs, resumed.notes) == (200, 22 * 21 - 200, ())


def test_stopping_keeps_finished_legs(router):
    stages, scenario = [], town(dict(list(ALONG_THE_NORTH.items())[::6]))
    stopped = add_roads(
        scenario,
        **router,
        on_progress=lambda done, stage: stages.append(stage),
        should_stop=lambda: stages.count("Following the roads") > 1,
    )
    assert isinstance(stopped.failure, StoppedError)
    assert stopped.legs == (21 if "osm" in router else 200)  # those from one place, or one batch
    assert add_roads(stopped.scenario, **router).legs == 22 * 21 - stopped.legs


def test_the_drawn_road_is_as_long_as_its_km(osm):
    routed = add_roads(town({"B": (-1, 2), "D": (3, 3.2)}), osm=osm).scenario
    for (start, end), km in np.ndenumerate(legs_of(routed).km):
        path = np.array(leg_path(routed, start, end))
        assert distance_km(path[:-1], path[1:]).sum() == pytest.approx(km, abs=0.04)
