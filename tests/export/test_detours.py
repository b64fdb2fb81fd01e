"""Safe roads in exports, hand-outs and analyses."""

import io
import json
import zipfile
from dataclasses import replace
from xml.etree.ElementTree import fromstring

import pandas as pd
import pytest
from detour_plans import ASH, BEND, BIRCH, PLANT, detour_front, routed
from tiny_plans import MARKUP
from truck_plans import trips_front

from medwaste import InputError, compare, detours, truck_gpx, write_front
from medwaste.analysis.hotspots import hotspots
from medwaste.analysis.own_schedule.reading import read_schedules
from medwaste.analysis.plan_changes import plan_changes
from medwaste.cli import main
from medwaste.export.geojson import plan_geojson
from medwaste.export.result import front_zip
from medwaste.export.workbook import plan_workbook
from medwaste.scenario.approximate import mark
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste_dashboard.handouts.sheets import route_sheets_html

GPX = {"": "http://www.topografix.com/GPX/1/1"}


def test_what_the_detours_cost_and_save():
    front = detour_front()
    assert detours(front.scenario, front[0]) is None
    found = detours(front.scenario, front[1])
    assert (found.legs, found.km, found.minutes, found.risk_saved) == (1, 2, 6, 400 * 100)
    assert found.cost_a_year == pytest.approx((2 + 3) * 365 / 2)
    assert found.risk_saved_share == pytest.approx(40_000 / (2 * 500 * (100 + 200)))
    assert found.sentence == (
        "1 leg takes a safer road: 13% less risk than on the fastest roads, for 2 km and 6 min more a cycle. "
        "That costs 912 EUR a year."
    )
    assert (
        "for 2 km less and 6 min more a cycle. That costs nothing"
        in replace(found, km=-2, cost_a_year=0).sentence
    )


def test_analyses_tell_the_two_roads_of_a_leg_apart():
    front = detour_front()
    spots = [spot for spot in hotspots(front.scenario, front[1].plan) if spot.end.id == "B"]
    assert [(spot.end.safe, spot.people, spot.kg) for spot in spots] == [(False, 500, 100), (True, 100, 100)]
    figures = compare(front).figures.set_index("figure")["difference"]
    assert (figures["Legs on a safer road"], figures["Km driven"]) == (1, 2)
    assert plan_changes(front.scenario, front[0], front.scenario, front[1]).decisions() == (
        "takes other roads on 1 route"
    )


def test_geojson_has_the_road_taken_and_marks_the_detour():
    features = json.loads(plan_geojson(detour_front(), 2))["features"]
    first, detour, second = (each for each in features if each["geometry"]["type"] == "LineString")
    assert BEND in first["geometry"]["coordinates"] and BEND not in second["geometry"]["coordinates"]
    assert (first["properties"]["detours"], first["properties"]["km"]) == (1, 44)
    assert detour["geometry"]["coordinates"] == [ASH, [9.01, 45.51], BEND, BIRCH]
    told = {"kind": "detour", "from": "A", "to": "B", "extra_km": 2, "extra_minutes": 6, "fewer_people": 400}
    assert told.items() <= detour["properties"].items()


def test_the_workbook_and_the_route_sheet_mark_the_detour():
    front = detour_front()
    schedule = pd.read_excel(io.BytesIO(plan_workbook(front, 2)), "schedule", engine="calamine").dropna(
        subset="road"
    )
    assert schedule[["day", "id", "road", "detour_km", "detour_min"]].to_numpy().tolist() == [
        [1, "B", "safe", 2, 6]
    ]
    monday, tuesday = route_sheets_html(front, 2).split('<section class="sheet">')[1:]
    assert "safer road to Birch" in monday and "+2.0 km, +6 min, via 45.53000, 9.05000" in monday
    assert monday.count('<polyline class="detours"') == monday.count('<polyline class="avoided"') == 1
    assert "safer road" not in tuesday and tuesday.count('<polyline class="roads"') >= 3


@pytest.mark.parametrize("export", [front_zip, lambda front: plan_workbook(front, 2)])
def test_an_exported_schedule_keeps_its_roads(export):
    front = detour_front()
    assert read_schedules(front.scenario, "plan", export(front))[-1].priced == front[1]


@pytest.mark.parametrize(
    ("text", "safe_legs", "lacking"),
    [
        ("day,vehicle,stop,Road\n1,van,A,Ash Lane\n,,B,Safe\n,,P,", (1,), ""),
        ("day,vehicle,stop,center,road\n1,van,A,P,\n1,van,B,P,safe", (1,), ""),
        ("day,vehicle,stop,road\n1,van,A,safe\n,,B,\n,,P,", (), "1 leg"),
        ("day,vehicle,stops,road\n1,van,A B P,safer road", (1,), "2 legs"),
        ("day,vehicle,stops,road\n1,van,A B P,", (), ""),
    ],
)
def test_a_typed_schedule_says_which_road_it_takes(text, safe_legs, lacking):
    ((_, own, notes),) = read_schedules(routed(), "today.csv", text.encode())
    assert own.plan.routes[0].safe_legs == safe_legs
    assert [note.partition(" marked safe")[0] for note in notes] == [f"For {lacking}"] * bool(lacking)


def test_gpx_has_the_stops_and_the_track():
    root = fromstring(truck_gpx(detour_front(f"{MARKUP}\x07&"), 2, day=1))
    assert root.get("version") == "1.1"
    assert [child.tag.partition("}")[2] for child in root] == ["metadata", *["wpt"] * 5, "trk"]
    stops = root.findall("wpt", GPX)
    names = ["0 Plant", "1 Ash", "1b Detour", f"2 {MARKUP} &", "3 Plant"]
    assert [stop.findtext("name", namespaces=GPX) for stop in stops] == names
    assert stops[1].findtext("desc", namespaces=GPX) == "08:20 Collect 100 kg. 1 Ash Lane"
    assert stops[2].attrib == {"lat": "45.530000", "lon": "9.050000"}
    track = [[float(point.get("lon")), float(point.get("lat"))] for point in root.iterfind(".//trkpt", GPX)]
    assert track == [PLANT, [9.0, 45.4], ASH, [9.01, 45.51], BEND, BIRCH, [9.1, 45.4], PLANT]
    assert root.findtext("trk/desc", namespaces=GPX) == "44 km, 08:00 to 09:06."


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((2,), "several fit. Day 1: van 1. Day 2: van 1."),
        ((2, 3), "No truck drives on day 3"),
        ((2, 1, "lorry"), "No truck 'lorry' drives on day 1"),
        ((0, 1), "There is no plan 0"),
    ],
)
def test_gpx_of_no_one_day_is_refused(arguments, cause):
    with pytest.raises(InputError, match=cause):
        truck_gpx(detour_front(), *arguments)


def test_gpx_of_a_plane_is_refused():
    with pytest.raises(InputError, match="planar"):
        truck_gpx(trips_front(), 1, 1, "van 1")


def test_the_commands_write_gpx_and_tell_of_the_detours(tmp_path, capsys):
    front, result = detour_front(), str(tmp_path / "plans")
    write_front(front, result)
    export = ["export", result, "--plan", "safest"]
    assert main([*export, str(tmp_path / "day.gpx"), "--day", "Mon", "--truck", "Van 1"]) == 0
    assert (tmp_path / "day.gpx").read_bytes() == truck_gpx(front, 2, 1)
    assert main([*export, str(tmp_path / "all.zip")]) == 0
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert archive.namelist() == ["day-1-van-1.gpx", "day-2-van-1.gpx"]
    assert main(["choose", result, "--risk-cap", str(front[1].risk)]) == 0
    assert main(["price", result, str(tmp_path / "plans" / "schedule.csv")]) == 0
    assert capsys.readouterr().out.count("1 leg takes a safer road") == 4
    assert main([*export, str(tmp_path / "day.csv"), "--day", "1"]) == 2
    assert main([*export, str(tmp_path / "day.gpx"), "--day", "9"]) == 2
    assert "--day: " in capsys.readouterr().err


def test_a_driver_is_told_that_a_position_is_approximate():
    front = detour_front()
    lon, lat = front.scenario.facilities["B"].position
    tables = with_cells(
        front.scenario.tables, "facilities", "B", approximate=mark("the middle of Elm", lat, lon)
    )
    front = replace(front, scenario=build_scenario(tables))
    said = "(the position is only the middle of Elm)"
    assert said in truck_gpx(front, 1, day=1).decode() and said in route_sheets_html(front, 1)
