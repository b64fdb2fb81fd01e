"""Legs round open water, on real coasts with invented facilities."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from medwaste import edit, load_sample, load_scenario, make_scenario, save_scenario
from medwaste.cli import main
from medwaste.network.exposure import people_along
from medwaste.network.globe import distance_km
from medwaste.network.legs import legs_of
from medwaste.network.paths import leg_path
from medwaste.network.roads.rows import Roads, with_roads
from medwaste.network.straight_legs import plan_water_note, straight_legs
from medwaste.network.water import rows
from medwaste.network.water.land import land_around
from medwaste.network.water.rows import with_water_rows
from medwaste.network.water.stored import water_rows
from medwaste.scenario.build import build_scenario
from medwaste.scenario.later_columns import as_released

TOWNS = {
    "Plymouth": (41.958, -70.667),
    "Provincetown": (42.053, -70.186),
    "Nantucket": (41.275, -70.101),
    "Brockton": (42.083, -71.018),
    "Hyannis": (41.654, -70.273),
}
PLYMOUTH, PROVINCETOWN, NANTUCKET, BROCKTON, HYANNIS, PLANT = range(6)
FIGURES = ("km", "minutes", "people")


def placed(towns=TOWNS, plant=(41.9, -71.09), open_water="around", peopled=True, **tables):
    spots = [{"lat": lat, "lon": lon} for lat, lon in towns.values()]
    if peopled:
        tables["population"] = [{**spot, "people": 10_000, "radius_km": 3} for spot in spots]
    return make_scenario(
        facilities=[
            {"id": name, **spot, "hazardous_kg_day": 9} for name, spot in zip(towns, spots, strict=True)
        ],
        centers=[{"id": "Plant", "lat": plant[0], "lon": plant[1], "technology": "sterilization"}],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 900, "cost_per_km": 1}],
        settings={"open_water": open_water, "days": 1},
        **tables,
    )


def assert_same_legs(one, other):
    for figure in FIGURES:
        assert np.array_equal(getattr(legs_of(one), figure), getattr(legs_of(other), figure)), figure


@pytest.mark.parametrize("peopled", [True, False])
def test_a_leg_goes_round_the_bay_and_no_figure_falls(peopled):
    around, straight = legs_of(placed(peopled=peopled)), legs_of(placed(open_water=None, peopled=peopled))
    assert straight.km[PLYMOUTH, PROVINCETOWN] == pytest.approx(1.3 * 41.2, abs=0.2)
    assert 110 < around.km[PLYMOUTH, PROVINCETOWN] < 150  # the road has about 125
    assert around.minutes[PLYMOUTH, PROVINCETOWN] == pytest.approx(
        1.5 * around.km[PLYMOUTH, PROVINCETOWN], abs=0.02
    )
    for figure in FIGURES:
        new, old = getattr(around, figure), getattr(straight, figure)
        assert (new >= old).all() and (new == new.T).all()
        assert new[PLYMOUTH, BROCKTON] == old[PLYMOUTH, BROCKTON]
        assert new[HYANNIS, NANTUCKET] > old[HYANNIS, NANTUCKET]


def test_the_way_is_drawn_over_land_and_its_people_are_counted():
    scenario = placed()
    path = np.array(leg_path(scenario, PLYMOUTH, PROVINCETOWN))
    assert path[::-1].tolist() == np.array(leg_path(scenario, PROVINCETOWN, PLYMOUTH)).tolist()
    km = distance_km(path[:-1], path[1:]).sum()
    assert 1.3 * km == pytest.approx(legs_of(scenario).km[PLYMOUTH, PROVINCETOWN], abs=0.002)
    assert path[:, 1].min() < 41.75  # the south shore of the bay
    land = land_around(scenario.positions)
    columns, lines = land.points(path[1:-1]).astype(int).T
    assert land.is_land[lines, columns].all()

    longest = max(pairwise(path), key=lambda ends: distance_km(*ends))
    (lon, lat), before = np.mean(longest, axis=0), legs_of(scenario).people[PLYMOUTH, PROVINCETOWN]
    village = pd.DataFrame([{"lat": lat, "lon": lon, "people": 777}])
    more = make_scenario(
        **{**scenario.tables, "population": pd.concat([scenario.tables["population"], village])}
    )
    assert legs_of(more).people[PLYMOUTH, PROVINCETOWN] == pytest.approx(before + 777, abs=0.2)


def test_an_island_is_named_and_reached_slowly():
    scenario = placed()
    told, legs = straight_legs(scenario), legs_of(scenario)
    assert (told.extent, told.islands) == ("all", (NANTUCKET,))
    assert "go round by land" in told.water[0] and "most facilities: Nantucket." in told.water[1]
    assert set(told.water) <= set(legs.notes)
    assert legs.minutes[HYANNIS, NANTUCKET] > 1.5 * legs.km[HYANNIS, NANTUCKET] + 30
    ends = scenario.positions[[HYANNIS]], scenario.positions[[NANTUCKET]]
    assert legs.people[HYANNIS, NANTUCKET] > 1.2 * people_along(scenario, *ends)[0]


def test_without_the_setting_prices_stay_and_the_legs_are_named():
    scenario = placed(open_water=None)
    assert len(leg_path(scenario, PLYMOUTH, PROVINCETOWN)) == 2
    assert with_water_rows(scenario) is scenario
    legs, islands = straight_legs(scenario).water
    assert "pass nobody" in legs and "open_water" in legs and "Nantucket" in islands
    note = plan_water_note(scenario, [(BROCKTON, PLYMOUTH), (PLYMOUTH, PROVINCETOWN)])
    assert "1 leg straight over open water" in note and "Plymouth to Provincetown" in note
    assert plan_water_note(scenario, [(BROCKTON, PLYMOUTH)]) == ""
    assert build_scenario(as_released(placed().tables)).settings.open_water == "straight"


@pytest.mark.parametrize(
    "towns",
    [
        {"Manhattan": (40.765, -73.954), "Brooklyn": (40.69, -73.978), "Jersey City": (40.716, -74.05)},
        {"Fatih": (41.01, 28.94), "Üsküdar": (41.025, 29.03), "Şişli": (41.06, 28.99)},
        {"Genoa": (44.395, 8.99), "A pier": (44.375, 8.93), "Sestri": (44.425, 8.85)},
        {"Strasbourg": (48.58, 7.75), "Freiburg": (48.0, 7.85), "Basel": (47.56, 7.59)},
        {"An atoll": (1.0, -30.0), "Its other end": (1.1, -30.0)},
    ],
    ids=["rivers", "a strait", "off the coastline", "borders", "no known land"],
)
def test_bridged_water_and_a_coarse_coast_change_nothing(towns):
    scenario = placed(towns, plant=next(iter(towns.values())))
    assert straight_legs(scenario).water == ()
    assert_same_legs(scenario, edit(scenario, "settings", open_water=None))


def test_islands_on_both_sides_of_the_antimeridian():
    towns = {"Labasa": (-16.43, 179.38), "Savusavu": (-16.78, 179.34), "Lakeba": (-18.21, -178.79)}
    scenario = placed(towns, plant=(-16.5, 179.3))
    assert straight_legs(scenario).islands == (2,)
    assert 1.3 * 250 < legs_of(scenario).km[1, 2] < 600


@pytest.mark.parametrize("peopled", [True, False])
def test_the_rows_give_the_same_prices_to_a_reader_without_the_setting(tmp_path, peopled):
    scenario = placed(peopled=peopled)
    save_scenario(with_water_rows(scenario), tmp_path)
    written = load_scenario(tmp_path)
    assert water_rows(written).is_complete and written.warnings == ()
    assert legs_of(written).notes == legs_of(scenario).notes
    assert with_water_rows(written).fingerprint == written.fingerprint
    assert np.allclose(leg_path(written, PROVINCETOWN, 0), leg_path(scenario, PROVINCETOWN, 0), atol=1e-5)
    assert_same_legs(written, scenario)
    plain = placed(open_water=None, peopled=peopled, legs=written.tables["legs"][["from", "to", *FIGURES]])
    for figure in FIGURES:
        assert np.allclose(getattr(legs_of(plain), figure), getattr(legs_of(scenario), figure))


@pytest.mark.parametrize(
    ("table", "ids", "cells"),
    [
        ("facilities", "Provincetown", {"lat": 41.95, "lon": -70.9}),
        ("facilities", "Brockton", {"lat": 41.995, "lon": -70.05}),
        ("facilities", "Hyannis", {"id": "Barnstable"}),
        ("settings", None, {"speed_kmh": 70}),
        ("settings", None, {"detour_factor": 1.1}),
        ("settings", None, {"exposure_radius_km": 2}),
        ("settings", None, {"open_water": "straight"}),
    ],
)
def test_an_edit_leaves_no_stale_or_missing_figure(table, ids, cells):
    edited, afresh = (edit(each, table, ids, **cells) for each in (with_water_rows(placed()), placed()))
    changed = range(len(TOWNS)) if ids is None else [list(TOWNS).index(ids)]
    for figure in FIGURES:
        assert (getattr(legs_of(edited), figure)[changed] == getattr(legs_of(afresh), figure)[changed]).all()
    assert_same_legs(with_water_rows(edited), edited)


def test_beyond_the_most_rows_the_others_are_still_estimated(monkeypatch):
    monkeypatch.setattr(rows, "MOST_ROWS", 2)
    written = with_water_rows(placed())
    assert written.tables["legs"]["to"].tolist() == ["Plant", "Plant"]
    assert_same_legs(written, placed())


def test_own_figures_and_real_roads_replace_the_estimate(tmp_path):
    written = with_water_rows(placed())
    save_scenario(written, tmp_path)
    (tmp_path / "distances.csv").write_text(
        "from,to,km,minutes\nProvincetown,Plymouth,124,95\nPlymouth,Nantucket,99,210\n"
    )
    own = load_scenario(tmp_path)
    assert legs_of(own).km[PLYMOUTH, [PROVINCETOWN, NANTUCKET]].tolist() == [124, 99]
    assert straight_legs(own).extent == "some"
    assert "For 4 legs with your own distances" in straight_legs(own).water[-1]

    road = Roads(*map(np.array, ([PROVINCETOWN], [PLYMOUTH], [125.0], [99.0])), np.array([""], object))
    routed = with_water_rows(build_scenario(with_roads(written, road)))
    assert legs_of(routed).km[PLYMOUTH, PROVINCETOWN] == 125
    assert legs_of(routed).km[HYANNIS, NANTUCKET] == legs_of(written).km[HYANNIS, NANTUCKET]
    assert len(routed.tables["legs"]) == len(written.tables["legs"])


def test_a_figure_typed_into_a_row_holds():
    typed = edit(with_water_rows(placed()), "legs", minutes=444)
    assert legs_of(with_water_rows(typed)).minutes[NANTUCKET, HYANNIS] == 444


def test_a_plane_and_given_distances_are_not_called_straight():
    assert straight_legs(load_sample("tiny")).sentences == ()
    legs = [
        {"from": a, "to": b, "km": 200, "people": 5}
        for a in TOWNS
        for b in [*TOWNS, "Plant"]
        if a < b or b == "Plant"
    ]
    assert straight_legs(placed(legs=legs)).sentences == ()


def test_the_commands_say_it_and_mend_it(tmp_path, capsys):
    save_scenario(placed(open_water=None), folder := tmp_path / "cape")
    assert main(["check", str(folder)]) == 0
    said = capsys.readouterr().err
    assert "Legs are straight lines" in said and "medwaste roads" in said and "pass nobody" in said
    assert main(["coast", str(folder)]) == 0
    assert "Nantucket" in capsys.readouterr().out
    assert_same_legs(load_scenario(folder), placed())
    assert main(["coast", str(folder)]) == 0
    assert "Saved" not in capsys.readouterr().out
    assert main(["solve", str(folder), "--out", str(tmp_path / "plans"), "--iterations", "200"]) == 0
    said = capsys.readouterr().err
    assert "Legs are straight lines" in said and "go round by land" in said


def test_an_import_goes_round_water_and_its_fleet_reaches_the_island(tmp_path, capsys):
    listed = "".join(f"{name},{lat},{lon},50\n" for name, (lat, lon) in TOWNS.items())
    (tmp_path / "list.csv").write_text(f"name,lat,lon,beds\n{listed}")
    (tmp_path / "plants.csv").write_text(
        "name,lat,lon,type\nPlant,42.05,-71.0,autoclave\nPit,41.9,-71,landfill\n"
    )
    arguments = [tmp_path / "list.csv", "--centers", tmp_path / "plants.csv", "--no-population"]
    assert main(["import", *map(str, arguments), "--out", str(tmp_path / "cape")]) == 0
    assert "most facilities: Nantucket." in capsys.readouterr().err
    scenario = load_scenario(tmp_path / "cape")
    assert water_rows(scenario).is_complete
    there_and_back = 2 * legs_of(scenario).minutes[NANTUCKET, PLANT]
    assert 540 < there_and_back < max(truck.max_shift_min for truck in scenario.vehicles.values())
