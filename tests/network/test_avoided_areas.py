"""Areas that loaded trucks must avoid. From A to C is 5 km by the south, and 9 km by the north."""

import json

import numpy as np
import pytest
from pyproj import Transformer
from road_map import at, town, write_map

from medwaste.cli import main
from medwaste.errors import InputError
from medwaste.network.legs import legs_of
from medwaste.network.roads.area_file import read_areas
from medwaste.network.roads.avoided import Area, avoided_areas, share_in_areas, with_areas
from medwaste.network.roads.routing import add_roads
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_table
from medwaste.scenario.files import load_scenario, save_scenario

RING_ROAD = [([(0, 0), (0, 3), (4, 3), (4, 0), (0, 0)], {})]


def box(west, south, east, north):
    corners = [(west, south), (east, south), (east, north), (west, north), (west, south)]
    return [list(at(*corner).values()) for corner in corners]


def feature(*rings, kind="Polygon", **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": list(rings)},
    }


def geojson(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": list(features), **more}).encode()


RESERVE = box(1.52, -1, 1.58, 1)  # between two nodes of the southern road


@pytest.fixture(scope="module")
def osm(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("areas") / "map.osm", RING_ROAD)


def avoiding(osm, *rings, scenario=None):
    return add_roads(scenario or town(), osm=osm, avoid=[Area("Reserve", list(map(np.array, rings)))])


def km(scenario):
    return legs_of(scenario).km.round(1).tolist()


def test_the_loaded_truck_goes_round_and_the_empty_one_through(osm):
    routed = avoiding(osm, RESERVE)
    assert (km(routed.scenario), routed.notes) == ([[0, 9], [5, 0]], ())
    assert "which avoids Reserve when loaded" in routed.summary
    assert not legs_of(routed.scenario).safe  # though the south has 70 people and the north 1,005


def test_a_hole_is_no_part_of_an_area(osm):
    routed = avoiding(osm, box(-2, -2, 6, 5), box(-1, -1, 5, 2))
    assert (km(routed.scenario), routed.notes) == ([[0, 5], [5, 0]], ())


def test_a_place_inside_is_named_and_left_by_the_shortest_way(osm):
    routed = avoiding(osm, box(0.5, -1, 3.5, 1), scenario=town({"B": (1, 0)}))
    assert km(routed.scenario)[1][2] == 10.5
    assert routed.notes == legs_of(routed.scenario).notes
    assert routed.notes == ("Inside Reserve, which loaded trucks enter and leave by the shortest way: B.",)


def test_a_leg_that_cannot_keep_out_is_named(osm):
    routed = avoiding(osm, box(1, -1, 2, 4))
    assert routed.notes == ("No road keeps out of the areas to avoid on 1 leg with a load: A → C.",)
    many = avoiding(osm, box(1, -1, 2, 4), scenario=town({f"W{k}": (0, 1 + k / 10) for k in range(9)}))
    assert many.notes[0].endswith("on 10 legs with a load: they begin or end at C.")


def test_new_areas_are_told_of_until_the_loaded_legs_are_routed_again(osm):
    areas = [Area("Reserve", [np.array(RESERVE)])]
    assert "count for nothing yet" in legs_of(build_scenario(with_areas(town().tables, areas))).notes[0]
    marked = build_scenario(with_areas(add_roads(town(), osm=osm).scenario.tables, areas))
    assert "not yet heeded on 1 leg" in legs_of(marked).notes[0]
    routed = add_roads(marked, osm=osm)
    assert (routed.legs, routed.kept, km(routed.scenario)) == (1, 1, [[0, 9], [5, 0]])
    assert "areas that are gone" in legs_of(build_scenario(with_areas(routed.scenario.tables, []))).notes[0]


@pytest.mark.parametrize("name", ["town", "town.zip", "town.xlsx"])
def test_the_command_keeps_the_areas_for_later_until_told_to_forget_them(osm, tmp_path, capsys, name):
    save_scenario(town(), path := tmp_path / name)
    (tmp_path / "areas.geojson").write_bytes(geojson(feature(RESERVE, name="=Água & <b>")))
    command = ["roads", str(path), "--osm", str(osm)]
    assert main([*command, "--avoid", str(tmp_path / "areas.geojson")]) == 0
    loaded = load_scenario(path)
    assert ([area.name for area in avoided_areas(loaded)], loaded.warnings) == (
        ["=Água & <b>"],
        town().warnings,
    )
    assert legs_of(loaded).notes == ()
    save_scenario(build_scenario(with_cells(loaded.tables, "facilities", "A", **at(0, 0.4))), path)
    assert (main(command), km(load_scenario(path))) == (0, [[0, 9.1], [4.9, 0]])
    assert (main([*command, "--avoid-nothing"]), km(load_scenario(path))) == (0, [[0, 4.9], [4.9, 0]])
    assert not avoided_areas(load_scenario(path))


def test_a_server_cannot_avoid_areas_and_a_damaged_outline_is_named(osm):
    routed = avoiding(osm, RESERVE).scenario
    with pytest.raises(InputError, match="need a map file"):
        add_roads(town(), osrm="127.0.0.1", avoid=avoided_areas(routed))
    damaged = with_table(routed.tables, "avoided_areas", routed.tables["avoided_areas"].assign(outline="1 2"))
    with pytest.raises(InputError, match="avoided_areas, row 2, column outline"):
        add_roads(build_scenario(damaged), osm=osm)


def test_the_share_inside_a_concave_ring_across_the_antimeridian():
    ring = np.array(
        [(179, 0), (-178, 0), (-178, 2), (-179, 2), (-179, 1), (180, 1), (180, 2), (179, 2), (179, 0)], float
    )
    starts, ends = np.array(
        [[(178, 1.5), (-177, 1.5)], [(179.5, 0.5), (179.5, 2.5)], [(170, 1), (171, 1)]]
    ).transpose(1, 0, 2)
    for either_way in (ring, ring[::-1]):
        assert share_in_areas([Area("U", [either_way])], starts, ends) == pytest.approx([0.4, 0.75, 0])


UTM = np.column_stack(
    Transformer.from_crs(4326, 32632, always_xy=True).transform(*np.array(RESERVE).T)
).tolist()


@pytest.mark.parametrize(
    "content",
    [
        geojson(feature(RESERVE, NOME="Lago\0 ")),
        geojson(feature(RESERVE)).decode().encode("utf-16"),
        b"\xef\xbb\xbf" + json.dumps(feature(RESERVE[:-1])).encode(),
        json.dumps(feature([[*point, 120] for point in RESERVE])["geometry"]).encode(),
        geojson(feature([RESERVE], kind="MultiPolygon")),
        geojson(feature(*RESERVE, kind="LineString")),
        geojson(feature(UTM), crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}),
    ],
    ids=["named", "UTF-16", "open ring", "bare, with heights", "multi", "closed line", "projected"],
)
def test_files_as_tools_save_them(content):
    [(name, [ring])], notes = read_areas("Lago.geojson", content, town())
    assert (name, notes) == ("Lago", [])
    assert ring == pytest.approx(np.array(RESERVE))


def test_what_is_left_out_of_a_file_is_told():
    content = geojson(feature(10, 45, kind="Point"), feature(RESERVE), feature(box(900, 0, 901, 1)))
    areas, notes = read_areas("a.json", content, town())
    assert [area.name for area in areas] == ["a 2"]
    assert notes == [
        "Left out of a.json: 1 feature without an outline.",
        "Left out of a.json: 1 area far from the places.",
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not GeoJSON"),
        (b"<kml></kml>", "not GeoJSON"),
        (geojson(feature(RESERVE))[:-9], "not valid JSON"),
        (geojson(feature(10, 45, kind="Point"), {"type": "Feature", "geometry": None}), "no polygon"),
        (geojson(feature(RESERVE[:2], name="Lake")), "outline of Lake has fewer than three corners"),
        (geojson(feature([[1, "east"], None, 3])), "not a list of positions"),
        (geojson(feature(*RESERVE)), "not a list of positions"),
        (geojson(feature([[10, None], *RESERVE])), "no number"),
        (geojson(feature(UTM)), "not in degrees"),
        (geojson(feature(UTM), crs={"properties": {"name": "EPSG:99999"}}), "unknown"),
        (geojson(feature([point[::-1] for point in RESERVE])), "swapped"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files(content, words):
    with pytest.raises(InputError, match=f"^a.geojson: .*{words}"):
        read_areas("a.geojson", content, town())
