"""Shapefiles, GeoPackages and KML as lists and as the population."""

import math
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from gis_files import FIELDS, PLACES, kml, kml_point, placemark, points, polygon, shapefile, square, write
from lists import HOSPITALS, imported, listing, told
from spreadsheets import zipped

from medwaste.cli import main
from medwaste.errors import InputError
from medwaste.importer.rows.selection import Choices
from medwaste.importer.tables.facilities import import_facilities
from medwaste.reading.gis import gdal
from medwaste.reading.gis.files import as_one_file, read_place_sheets
from medwaste.scenario.files import load_scenario

pytest.importorskip("pyogrio")

UTM = "EPSG:32632"
OWN_SYSTEM = "+proj=tmerc +lon_0=9.3 +x_0=70000 +datum=WGS84 +units=us-ft"


def assert_is_the_list(result):
    table = result.table
    assert table[["id", "name"]].to_dict("list") == {key: FIELDS[key] for key in ("id", "name")}
    assert table["hazardous_kg_day"].tolist() == [200, 40, 20]
    assert result.selection.positions == pytest.approx(np.array(PLACES), abs=2e-6)


def without(files, *suffixes):
    return {name: data for name, data in files.items() if not name.endswith(suffixes)}


@pytest.fixture(scope="module")
def utm():
    return shapefile(points(UTM), crs=UTM)


@pytest.fixture(scope="module")
def region(tmp_path_factory):
    """A GeoPackage whose largest layer is none of the lists."""
    path = tmp_path_factory.mktemp("gis") / "region.gpkg"
    cells = [polygon(square(1_020_000 + 2000 * k, 5_694_000, 1000 * (1 + k % 2))) for k in range(4)]
    write(path, cells, {"residents": [100, 200, 300, 400]}, "EPSG:3857", "Polygon", layer="blocks")
    write(path, points(UTM), crs=UTM, layer="ospedali", append=True)
    plants = {"name": ["Nord", "Sud"], "type": ["Inceneritore", "Discarica"]}
    write(path, points()[1:], plants, layer="impianti", append=True)
    write(path, points() * 2, {"name": list("abcdef")}, layer="bus stops", append=True)
    return path


@pytest.mark.parametrize("crs", ["EPSG:4326", OWN_SYSTEM, "EPSG:4230"])
def test_a_zipped_shapefile_is_read_in_its_own_system(crs):
    stale = FIELDS | {"lat": [1.25, 2.25, 3.25], "lon": [4.25, 5.25, 6.25]}
    files = {f"Data/{name.upper()}": data for name, data in shapefile(points(crs), stale, crs).items()}
    assert_is_the_list(imported(zipped(files | {"licence.txt": "free", "__MACOSX/._list.shp": "x"})))


def test_a_shapefile_needs_only_its_shapes_and_attributes(utm):
    bare = listing(as_one_file(without(utm, ".shx", ".prj", ".cpg"))[1])
    with pytest.raises(InputError, match=r"give the EPSG code.*32632 would put them near Milan"):
        import_facilities(bare)
    result = import_facilities(bare, Choices(epsg=32632))
    assert_is_the_list(result)
    assert "it has no .prj file" in told(result.selection.notes)


def test_shapes_alone_are_places_without_names():
    result = imported(shapefile(points())["list.shp"])
    assert result.selection.positions == pytest.approx(np.array(PLACES))
    assert "it has no .dbf file" in told(result.selection.notes)


def test_text_is_read_in_the_code_page_that_is_stated_or_evident():
    names = {"name": ["Больница Один", "Клиника Два", "Госпиталь Три"]}
    legacy = shapefile(points(), names, encoding="cp1251")
    table = legacy["list.dbf"]
    ways = {
        "stated": legacy | {"list.cpg": b"ANSI 1251\r\n"},
        "in the table": without(legacy, ".cpg") | {"list.dbf": table[:29] + b"\xc9" + table[30:]},
        "guessed": without(legacy, ".cpg"),
        "wrongly stated": shapefile(points(), names) | {"list.cpg": b"1252"},
    }
    files = {f"{way}{name[-4:]}": data for way, parts in ways.items() for name, data in parts.items()}
    sheets = read_place_sheets("all.zip", zipped(files))
    assert {sheet.name: sheet.cells[0].tolist()[1:] for sheet in sheets} == dict.fromkeys(ways, names["name"])
    assert [sheet.name for sheet in sheets if sheet.notes] == ["guessed"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda files: files | {"list.shp": files["list.shp"][:-9]}, "list.shp is damaged or incomplete"),
        (lambda files: files | {"list.dbf": files["list.dbf"][:-50]}, "list.dbf is damaged or incomplete"),
        (
            lambda files: files | {"list.dbf": b"\3\0\0\0\2" + files["list.dbf"][5:]},
            "3 shapes and list.dbf 2",
        ),
        (lambda files: without(files, ".shp", ".dbf"), "only a part of a shapefile; give list.shp"),
        (lambda files: files | {"other.shp": b""}, "list.shp and other.shp are separate files"),
    ],
)
def test_a_broken_shapefile_is_refused(utm, change, message):
    with pytest.raises(InputError, match=message):
        listing(as_one_file(change(utm))[1])


def test_each_command_finds_its_layer_in_a_geopackage(region, tmp_path, capsys):
    out = tmp_path / "out"
    assert main(["import", str(region), "--centers", str(region), "--out", str(out), "--no-population"]) == 0
    assert "read from the layer 'ospedali', and not from" in capsys.readouterr().err
    assert main(["population", str(out), str(region)]) == 0
    scenario = load_scenario(out)
    assert [facility.name for facility in scenario.facilities.values()] == FIELDS["name"]
    assert [center.name for center in scenario.centers.values()][:2] == ["Nord", "Sud"]
    assert scenario.population.people.tolist() == [100, 200, 300, 400]
    # At this latitude, a km of Web Mercator is 0.70 km on the ground.
    radius = math.cos(math.radians(45.46)) / math.sqrt(math.pi)
    assert scenario.population.radius_km == pytest.approx([radius, 2 * radius] * 2, rel=0.01)


def test_a_layer_can_be_named(region):
    assert len(listing(region.read_bytes(), sheet="Bus Stops").frame) == 6


def test_the_command_finds_the_files_beside_a_shapefile(utm, tmp_path):
    for name, data in utm.items():
        (tmp_path / name.replace(".dbf", ".DBF")).write_bytes(data)
    assert (
        main(["import", str(tmp_path / "list.shp"), "--out", str(tmp_path / "out"), "--no-population"]) == 0
    )
    first = load_scenario(tmp_path / "out").facilities["007"]
    assert (first.name, first.position) == ("Hôpital Éloi", pytest.approx(PLACES[0]))


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        (
            "INSERT INTO sqlite_master VALUES ('table', 't', 't', 0, "
            "'CREATE VIRTUAL TABLE t USING VirtualText(''{own}'', ''UTF-8'')')",
            "its table 't' draws on something outside the file",
        ),
        ("CREATE VIEW v AS SELECT BlobFromFile('{own}')", "its table 'v' draws on something outside"),
        ("UPDATE gpkg_spatial_ref_sys SET definition = '+init={own}:1'", "names another file"),
        ("DROP TABLE gpkg_contents", "it is a database, but no GeoPackage"),
    ],
)
def test_a_geopackage_that_is_not_self_contained_is_refused(region, tmp_path, statement, message):
    (own := tmp_path / "own.csv").write_text("a\nb\n")
    with closing(sqlite3.connect(shutil.copy(region, tmp_path), isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute(statement.format(own=own))
    with pytest.raises(InputError, match=message):
        listing((tmp_path / region.name).read_bytes())


def test_a_geopackage_that_is_cut_short_or_still_open_is_refused(region, tmp_path, capsys):
    with pytest.raises(InputError, match="damaged or incomplete"):
        listing(region.read_bytes()[:50_000])
    with closing(sqlite3.connect(path := shutil.copy(region, tmp_path), isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE edits (text)")
        assert main(["import", str(path), "--out", str(tmp_path / "out")]) == 2
        assert "it is open in another program" in capsys.readouterr().err
    assert_is_the_list(imported((tmp_path / region.name).read_bytes()))


def test_gdal_follows_no_reference_to_another_file(tmp_path):
    from pyogrio.raw import read

    write(tmp_path / "other.shp", points())
    source = (
        f"<OGRVRTLayer name='other'><SrcDataSource>{tmp_path / 'other.shp'}</SrcDataSource></OGRVRTLayer>"
    )
    reference = f"<OGRVRTDataSource>{source}</OGRVRTDataSource>".encode()
    assert len(read(reference)[2]) == 3, "left to itself, GDAL follows it"
    with pytest.raises(InputError, match="damaged"):
        gdal.read_datasets("list.gpkg", "GPKG", [reference])


def test_kml_gives_its_attributes_however_they_are_written(tmp_path):
    (tmp_path / "other.kml").write_bytes(kml(placemark("Linked", kml_point(9, 45))))
    data = (
        '<ExtendedData><Data name="id"><value>007</value></Data><Data name="beds"><value>400</value></Data>'
    )
    schema = '<SchemaData schemaUrl="#gone"><SimpleData name="id">H2</SimpleData><SimpleData name="beds">80'
    table = (
        "<table><tr><td>id</td><td>H4</td></tr><tr bgcolor='#eee'>\n<td>beds</td>\n<td>40</td></tr></table>"
    )
    corners = " ".join(f"{x},{y}" for x, y in square(PLACES[2][0] - 0.001, PLACES[2][1] - 0.001, 0.002))
    outline = (
        f"<outerBoundaryIs><LinearRing><coordinates>{corners}</coordinates></LinearRing></outerBoundaryIs>"
    )
    body = [
        "<Folder><name>North & East</name><gx:undeclared/>",
        placemark("Hôpital Éloi", kml_point(*PLACES[0]), f"{data}</ExtendedData>"),
        placemark(
            "Klinik Müller",
            kml_point(*PLACES[1]),
            f"<ExtendedData>{schema}</SimpleData></SchemaData></ExtendedData>",
        ),
        "</Folder><Folder><name>South</name>",
        placemark(
            "San Carlo", f"<Polygon>{outline}</Polygon>", f"<description><![CDATA[{table}]]></description>"
        ),
        f"</Folder><NetworkLink><Link><href>{tmp_path / 'other.kml'}</href></Link></NetworkLink>",
    ]
    result = imported(kml("".join(body), "ISO-8859-1"))
    assert_is_the_list(result)
    assert "its links to other files are not opened" in told(result.selection.notes)
    north = listing(zipped({"doc.kml": kml("".join(body))}), "map.kmz", sheet="North & East")
    assert north.sheets == ("map (all folders)", "North & East", "South")
    assert north.frame["id"].tolist() == ["007", "H2"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (kml(placemark("A", kml_point(9, 45)))[:-30], "its KML is damaged or incomplete, in line 2"),
        (kml("<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>"), "only links to other files"),
        (b'<!DOCTYPE kml [<!ENTITY a SYSTEM "other.txt">]><kml>&a;</kml>', "it declares entities"),
        (kml(""), "no rows under a header"),
    ],
    ids=["cut", "link", "entity", "empty"],
)
def test_kml_without_places_of_its_own_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        listing(content)


def test_without_the_extra_only_the_layers_are_out_of_reach(utm, monkeypatch):
    monkeypatch.setattr(gdal, "find_spec", lambda _: None)
    with pytest.raises(InputError, match="need the extra gis: run `pip install"):
        listing(zipped(utm))
    beside = imported(zipped(utm | {"list.csv": HOSPITALS}))
    assert len(beside.table) == 4
    assert "its map layers were not read" in told(beside.selection.notes)
