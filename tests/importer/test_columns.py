"""Lists as publishers lay them out all give the same two hospitals."""

import gzip
import json

import pytest
from lists import HOSPITALS, imported, listing, told
from spreadsheets import ods, xlsx, zipped

from medwaste.errors import InputError

ROWS = [["North Hospital", 45.4642, 9.1903, 1200], ["South Hospital", 45.1847, 9.1582, 40]]
HEADER = ["Name", "Latitude", "Longitude", "Beds"]


def text(header, pattern, encoding="utf-8", mark="."):
    rows = [pattern.format(name, *(str(x).replace(".", mark) for x in rest)) for name, *rest in ROWS]
    return "\n".join([header, *rows]).encode(encoding)


def records(make, wrap):
    return json.dumps(wrap([make(*row) for row in ROWS]))


def in_german(encoding):
    return text("Krankenhausname;Breitengrad;Längengrad;Planbetten", "{};{};{};{}", encoding, ",")


LAYOUTS = {
    "German, cp1252": in_german("cp1252"),
    "German, UTF-16": in_german("utf-16"),
    "Spanish, longitude first": text("LNG;LAT;NOMBRE;CAMAS", "{2};{1};{0};{3}", mark=","),
    "French": text("Établissement\tLits\tLatitude\tLongitude", "{0}\t{3}\t{1}\t{2}"),
    "Italian": text("Denominazione;Coordinata Y;Coordinata X;Totale posti letto", "{};{};{};{}", mark=","),
    "Swedish": text("Namn;N-koordinat;E-koordinat;Vårdplatser", "{};{};{};{}", "cp1252", ","),
    "Portuguese": text("NO_FANTASIA;NU_LATITUDE;NU_LONGITUDE;QT_LEITOS", "{};{};{};{}"),
    "Turkish": text("KURUM ADI;İLÇE;ENLEM;BOYLAM;YATAK SAYISI", "{};Şişli;{};{};{}", "cp1254", ","),
    "Russian": text("Наименование;Широта;Долгота;Количество коек", "{};{};{};{}", "cp1251"),
    "Japanese": text("施設名,住所,緯度,経度,病床数", "{},文京区本郷,{},{},{}", "cp932"),
    "Korean": text("기관명,병원위도,병원경도,병상수", "{},{},{},{}"),
    "a rare separator": text("OrganisationName¬Latitude¬Longitude¬Beds", "{}¬{}¬{}¬{}", "cp1252"),
    "x and y in degrees": text("\ufeffX,Y,CITY,NAME,ICU_BEDS,TOTAL_BEDS", "{2},{1},Milan,{0},5,{3}"),
    "named degrees beside metres": text("X,Y,NAME,LAT,LON,BEDS", "1023456.5,5695123.5,{},{},{},{}"),
    "headers that say nothing": text("a,b,c,beds", "{},{},{},{}"),
    "lat, lon in a cell": text("name,location,beds", '{},"{}, {}",{}'),
    "the same with decimal commas": text("name;GPS;beds", "{};{}, {};{}", mark=","),
    "lon, lat in a cell": text("name,lon/lat,beds", "{0},{2} {1},{3}"),
    "after an address": text("name,Location 1,beds", '{},"12 High St\nTown 20100\n({}, {})",{}'),
    "with an altitude": text("name,point,beds", '{},"({}, {}, 0.0)",{}'),
    "as geopy shows a point": text("name,where,beds", '{},"Point({}, {}, 0.0)",{}'),
    "as geopy shows a place": text("name,where,beds", '{},"Location(High St, ({}, {}, 0.0))",{}'),
    "with altitude and accuracy": text("name,gps,beds", "{},{} {} 122.5 4,{}"),
    "an altitude and decimal commas": text("name|gps|beds", "{}|{}; {}; 122 m|{}", mark=","),
    "an unknown altitude": text("name,point,beds", '{},"({}, {}, None)",{}'),
    "a geo URI": text("name;link;beds", "{};geo:{},{},120;{}"),
    "WKT": text("name,the_geom,beds", "{0},POINT ({2} {1}),{3}"),
    "GeoJSON in a cell": text("name|shape|beds", '{0}|{{"type": "Point", "coordinates": [{2}, {1}]}}|{3}'),
    "kept as text by an apostrophe": text("name,lat,lon,beds", "{},'{},'{},{}"),
    "GeoJSON": records(
        lambda name, lat, lon, beds: {
            "type": "Feature",
            "properties": {"name": name, "beds": beds},
            "geometry": {"type": "Point", "coordinates": [lon, lat]},
        },
        lambda features: {"type": "FeatureCollection", "features": features},
    ),
    "ArcGIS JSON": records(
        lambda name, lat, lon, beds: {
            "attributes": {"NAME": name, "BEDS": beds},
            "geometry": {"x": lon, "y": lat},
        },
        lambda features: {"fields": [{}, {}, {}], "spatialReference": {"wkid": 4326}, "features": features},
    ),
    "nested JSON": records(
        lambda name, lat, lon, beds: {
            "center": {"lat": lat, "lon": lon},
            "tags": {"name": name, "beds": beds},
        },
        lambda elements: {"version": 1, "result": {"elements": elements}},
    ),
    "titles, on a later sheet": xlsx(
        {"About": [["Notes"], *[["text"]] * 5], "Data": [["Ministry of Health"], [], ["2024"], HEADER, *ROWS]}
    ),
    "a header of two rows": xlsx({"S": [["Name", "Position", "", "Beds"], ["", "Lat", "Lon", ""], *ROWS]}),
    "beside a longer sheet of people": xlsx(
        {"population": [["lat", "lon", "people"], *[[45.1, 9.1, 5]] * 3], "facilities": [HEADER, *ROWS]}
    ),
    "OpenDocument": ods({"S": [HEADER, *ROWS]}),
    "zipped": zipped({"export/readme.txt": "See the list.", "export/list.csv": in_german("cp1252")}),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    found = imported(LAYOUTS[layout])
    assert found.table[["name", "lat", "lon", "beds"]].to_numpy().tolist() == ROWS
    assert found.selection.faults == ()


def test_a_list_without_a_header_loses_no_row():
    found = imported("North Hospital,45.4642,9.1903\nSouth Hospital,45.1847,9.1582")
    assert found.table[["name", "lat", "lon"]].to_numpy().tolist() == [row[:3] for row in ROWS]
    assert "it has no header" in told(found.selection.notes)


def test_a_postcode_is_no_id_and_a_town_no_name():
    found = imported("Postal code,Town name,Hospital,Code,lat,lon\n20100,Milan,San Carlo,A7,45.46,9.19")
    assert found.table[["id", "name"]].to_numpy().tolist() == [["A7", "San Carlo"]]


def test_the_users_choice_holds_over_what_is_detected():
    found = imported(HOSPITALS, columns={"id": "PROVINCE", "beds": ""})
    assert found.table["id"].tolist() == ["MI", "MB", "LO", "PV"]
    assert "beds" not in found.table


def test_the_users_sheet_and_code_page_hold():
    book = xlsx({"Public": [HEADER, *ROWS], "Private": [HEADER, ROWS[1]]})
    assert listing(book, sheet="private").frame["Name"].tolist() == ["South Hospital"]
    assert listing("name,lat\nŁódź,1".encode("cp852"), encoding="cp852").frame["name"].tolist() == ["Łódź"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"beds": "bedz"}, "no column 'bedz'; did you mean 'beds'"), ({"nmae": "id"}, "did you mean 'name'")],
)
def test_a_misspelt_choice_gets_a_suggestion(columns, message):
    with pytest.raises(InputError, match=message):
        imported(HOSPITALS, columns=columns)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "no rows under a header"),
        (b"name,lat,lon\n", "no rows under a header"),
        (b'{"type": "FeatureCollection", "features": []}', "no rows under a header"),
        (b"name,beds\nA,1", "or that of the town. It has name, beds"),
        (b"\0\0\0\x0d\n\tOSMHeader\x18", "use it for the roads"),
        (b"II*\0\x08\0\0\0", "use it as the population"),
        (b'<?xml version="1.0"?>\n<gpx></gpx>', "it is GPX; export it as GeoJSON or CSV"),
        (zipped({"a.gdb/a1.gdbtable": "", "licence.txt": "free"}), "it holds a geodatabase"),
        (gzip.compress(HOSPITALS.encode(), mtime=0), "unpack it first"),
        (b"\n<!DOCTYPE html><p>Log in", "it is a web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_list_says_what_to_do(content, message):
    with pytest.raises(InputError, match=message):
        imported(content)
