import codecs
import csv
import io
import json
import re
import zipfile

import openpyxl
import pytest
from tiny_plans import ACCENTED, FORMULA, MARKUP, ROUTES, awkward, edited, front_of, priced, tiny
from truck_plans import trips_front

from medwaste.analysis.own_schedule.reading import read_schedules
from medwaste.export.geojson import plan_geojson
from medwaste.export.result import front_zip, read_front_zip
from medwaste.export.tables import schedule_table
from medwaste.export.workbook import plan_workbook
from medwaste.plan.plan import Route
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_settings
from medwaste.scenario.formats.csv_text import csv_bytes

HOSTILE = [
    FORMULA,
    "+1+cmd|' /C calc'!A0",
    "-2*A1",
    "@SUM(A1)",
    "{=A1}",
    "'=A1",
    'a;b,"c"\n=A1',
    "Clinic;=1+1;,=2+2,",
    "http://a.b/c",
]


@pytest.fixture(scope="module")
def book():
    return openpyxl.load_workbook(io.BytesIO(plan_workbook(front_of(awkward()), 2, [FORMULA])))


def test_no_cell_of_the_workbook_is_a_formula_and_names_are_unchanged(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert {FORMULA, ACCENTED, MARKUP, "<r>x</r>"} <= {cell.value for cell in cells}


def test_the_workbook_has_the_price_and_the_pickup_calendar(book):
    plan = front_of(awkward())[1]
    assert [row[1] for row in book["summary"].values if row[0] == "Total"] == pytest.approx(
        [plan.cost, plan.risk]
    )
    assert list(book["pickup_calendar"].values)[:4] == [
        ("facility", "name", "waste_type", "Mon kg", "Tue kg"),
        ("H", ACCENTED, "hazardous", 60, 60),
        ("H", ACCENTED, "non_hazardous", 100, 100),
        ("C", FORMULA, "hazardous", None, 40),
    ]


def sheets_of(front):
    return {
        sheet.title: list(sheet.values)
        for sheet in openpyxl.load_workbook(io.BytesIO(plan_workbook(front, 1)))
    }


def test_the_workbook_gives_weekdays_unloading_trucks_and_co2():
    sheets = sheets_of(trips_front(truck_bases="fixed"))
    header, *rows = sheets["schedule"]
    shown = [header.index(name) for name in ("weekday", "time", "step", "id", "unloaded_kg", "wait_min")]
    assert [[row[index] for index in shown] for row in rows[3:7] + rows[-1:]] == [
        ["Mon", "09:35", "Start", "W", None, None],
        ["Mon", "11:00", "Collect", "B", None, 55],
        ["Mon", "11:35", "Unload", "E", 100, None],
        ["Mon", "08:00", "Start", "E", None, None],
        ["Tue", "14:25", "Return", "Y", None, None],
    ]
    assert rows[1][header.index("address")] == "1 Ash Lane"
    assert sheets["trucks"][1:] == [
        ("van", "all bases", 2, 1, 3, None),
        ("van", "West plant", 0, 1, 1, None),
        ("van", "East plant", 2, 0, 2, None),
        ("lorry", "Yard", 0, 1, 1, None),
    ]
    summary = {row[0]: row[1] for row in sheets["summary"]}
    assert (summary["CO2 per year (tonnes)"], summary["Trucks"]) == (pytest.approx(0.475 * 365 / 2), 4)


def test_the_workbook_warns_of_invented_figures_and_gives_no_co2_without_any():
    labels = [
        row[0] or "" for row in sheets_of(front_of(edited("vehicles", "van", placeholder="yes")))["summary"]
    ]
    assert labels[1].startswith("Costs rest on invented figures for 1 kind of truck.")
    assert not [label for label in labels if "CO2" in label]


def test_geojson_gives_each_routes_truck_trip_and_times():
    features = [feature["properties"] for feature in json.loads(plan_geojson(trips_front(), 1))["features"]]
    second = next(each for each in features if each.get("route") == 2)
    told = [second[name] for name in ("truck", "trip", "starts", "times", "unloads", "ends")]
    assert told == ["van 1", 2, "09:35", ["11:00"], "11:35", "11:55"]
    assert features[0]["address"] == "1 Ash Lane"


def test_each_header_stands_over_its_figures(book):
    header, first = list(book["schedule"].iter_rows())[:2]
    sides = {
        (top.alignment.horizontal, cell.alignment.horizontal)
        for top, cell in zip(header, first, strict=True)
        if cell.value is not None
    }
    assert sides == {(None, None), ("center", "center"), ("right", "right")}


def test_geojson_has_every_place_route_and_shipment():
    front = front_of(awkward())
    features = json.loads(plan_geojson(front, 2))["features"]
    kinds = [feature["properties"]["kind"] for feature in features]
    assert kinds == ["facility"] * 3 + ["center"] * 2 + ["depot"] + ["route"] * 4 + ["residue"] * 2
    assert features[0]["properties"]["name"] == ACCENTED
    first_route = features[6]
    assert first_route["geometry"]["coordinates"] == [[0, 0], [0, 12], [-9, 0], [-16, 0], [0, 0]]
    assert (first_route["properties"]["km"], first_route["properties"]["kg"]) == (12 + 15 + 7 + 16, 70)
    assert sum(feature["properties"]["risk"] for feature in features[6:10]) == pytest.approx(front[1].risk)


def named_everywhere(text):
    """The tiny plan, with `text` as a name, the currency, and the start of every kind of id."""
    ids = {key: f"{text} {key}" for key in ("H", "I", "X", "D", "van")}
    tables = {name: frame.replace(ids) for name, frame in tiny().tables.items()}
    tables["facilities"]["name"] = [text, ACCENTED, "L"]
    tables["centers"]["name"] = text
    scenario = build_scenario(with_settings(tables, name=text, currency=text))
    routes = [
        Route(r.day, ids.get(r.vehicle, r.vehicle), tuple(ids.get(stop, stop) for stop in r.stops), ids["I"])
        for r in ROUTES
    ]
    return front_of(scenario, priced(scenario, routes, [ids["I"], ids["X"]]))


def csv_files(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in archive.namelist():
            if name.endswith(".zip"):
                yield from csv_files(archive.read(name))
            elif name.endswith(".csv"):
                yield archive.read(name), ","


@pytest.mark.parametrize("text", HOSTILE)
def test_text_is_no_formula_in_any_file_and_reads_back_unchanged(text):
    front = named_everywhere(text)
    result, workbook = front_zip(front), plan_workbook(front, 1, [text])
    semicolons = csv_bytes(schedule_table(front), dialect="semicolon")
    files = [*csv_files(result), (semicolons, ";")]
    assert len(files) == 12
    for data, separator in files:
        assert data.isascii() or data.startswith(codecs.BOM_UTF8), "Excel would garble the accents"
        for row in csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator):
            assert not [cell for cell in row if re.match(r"[=+@]|-(?![\d.]+$)", cell)]
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(workbook)) for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert text in {cell.value for cell in cells}

    again = read_front_zip(result)
    assert again.plans == front.plans
    assert [facility.name for facility in again.scenario.facilities.values()] == [text, ACCENTED, "L"]
    for data in (semicolons, workbook):
        assert read_schedules(front.scenario, "plan", data)[0].priced == front[0]
