import random
import struct

import numpy as np
import pyproj
import pytest
from road_map import at, town

from medwaste.errors import InputError
from medwaste.importer.tables.population import add_population
from medwaste.network.area import box_around
from medwaste.network.cells import merged
from medwaste.network.legs import legs_of
from medwaste.network.raster import raster_cells
from medwaste.network.settlements import CREDIT
from medwaste.samples import load_sample
from medwaste.scenario.model import Population

GRID = [(east / 2, north / 2) for east in range(-4, 13) for north in range(-4, 7)]


def written(tmp_path, lines, encoding="utf-8"):
    (path := tmp_path / "cells.csv").write_text("\n".join(lines), encoding=encoding)
    return path


def grid_file(tmp_path, header="id,lon,lat,population,jobs"):
    rows = ["{},{lon},{lat},25,900".format(k, **at(*spot)) for k, spot in enumerate(GRID)]
    return written(tmp_path, [header, *rows])


def test_a_grid_of_cells(tmp_path):
    peopled = add_population(town(), grid_file(tmp_path))
    assert peopled.summary == "The population is now 4,675 people in 187 cells."
    assert peopled.scenario.population.radius_km == pytest.approx(0.275, abs=0.001)
    # 100 people per km², in a corridor of 4 × 1.6 km with round ends.
    assert legs_of(peopled.scenario).people[0, 1] == pytest.approx(100 * (6.4 + np.pi * 0.64), rel=0.03)


def test_a_file_as_excel_saves_it_reads_the_same(tmp_path):
    clean = add_population(town(), grid_file(tmp_path)).scenario
    rows = ["{lat};{lon};12;25;100,5".format(**at(*spot)).replace(".", ",") for spot in GRID]
    header = "Breite;Länge;Einwohner unter 18;Einwohner gesamt;Einwohnerdichte"
    saved = written(tmp_path, ["Zensus;;;;", "", header, *rows], "cp1252")
    assert add_population(town(), saved).scenario.fingerprint == clean.fingerprint


def test_densities_and_a_chosen_column_and_radius(tmp_path):
    path = grid_file(tmp_path, "id,lon,lat,a,b")
    with pytest.raises(InputError, match=r"no column of people was found.*id, lon, lat, a, b"):
        add_population(town(), path)
    people = add_population(town(), path, column="B", radius_km=1, density=True).scenario.population.people
    assert people == pytest.approx(900 * np.pi, abs=0.01)


def test_densities_of_scattered_points_ask_for_a_radius(tmp_path):
    path = written(tmp_path, ["lat,lon,density", "45.0,10.01,700"])
    with pytest.raises(InputError, match="give their radius"):
        add_population(town(), path, density=True)


def test_unusable_rows_are_named_and_scattered_cells_are_points(tmp_path):
    rows = [
        "45.0,10.01,7",
        "45.001,10.01,8",
        "45.03,10.02,9",
        "45.05,10.09,1",
        "45.3,10.3,1",
        "45.01,10.0,-999",
        ",,5",
    ]
    peopled = add_population(town(), written(tmp_path, ["lat,lon,pop2020", *rows]))
    assert peopled.scenario.population.people.sum() == 26
    assert "left out: 7 and 8." in peopled.notes[0]
    assert "taken as points" in peopled.notes[1]


def test_planar_cells_and_figures_that_override_them(tmp_path):
    path = written(tmp_path, ["x,y,people,radius_km", "0,12,10,2"])
    peopled = add_population(load_sample("tiny"), path)
    assert np.array(peopled.scenario.population).ravel().tolist() == [0, 12, 10, 2]
    notes = " ".join(peopled.notes)
    assert "nobody within 5 km of Clinic" in notes
    assert "28 rows of the legs table give their own people" in notes
    with pytest.raises(InputError, match="GeoNames needs lat and lon"):
        add_population(load_sample("tiny"))


def test_cells_of_another_area_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"cells\.csv has nobody near"):
        add_population(town(), written(tmp_path, ["lat,lon,people", "48.21,16.38,5"]))


def test_merging_keeps_people_middle_and_spread():
    x, y = np.mgrid[0:100, 0:100].reshape(2, -1) / 10
    fine = Population(x, y, 1 + x, np.full(len(x), 0.055))
    coarse = merged(fine, 400, planar=True)
    assert 200 < len(coarse.x) <= 400
    for figure in (lambda c: c.x**0, lambda c: c.x, lambda c: c.x**2 + c.y**2 + c.radius_km**2 / 2):
        assert figure(coarse) @ coarse.people == pytest.approx(figure(fine) @ fine.people)


def raster(tmp_path, values, crs, left, top, size, dtype="float32", **options):
    rasterio = pytest.importorskip("rasterio")
    bands = np.array(values, dtype, ndmin=3)
    count, height, width = bands.shape
    transform = rasterio.Affine(size, 0, left, 0, -size, top)
    shape = {"count": count, "height": height, "width": width, "dtype": dtype}
    with rasterio.open(tmp_path / "pop.tif", "w", crs=crs, transform=transform, **shape, **options) as file:
        file.write(bands)
    return tmp_path / "pop.tif"


def test_a_raster_in_degrees_with_gaps(tmp_path):
    values = np.full((20, 20), 9999.0)
    values[9, 12], values[0, 0], values[1, 1] = 300, np.nan, -200
    path = raster(tmp_path, values, "EPSG:4326", 9.9, 45.1, 0.01, nodata=9999)
    peopled = add_population(town(), path).scenario
    # The cell is 1.112 by 0.786 km.
    assert np.array(peopled.population).ravel() == pytest.approx([10.025, 45.005, 300, 0.5275], abs=0.001)
    dense = add_population(town(), path, density=True).scenario
    assert dense.population.people == pytest.approx([300 * 0.874], rel=0.002)


def test_a_large_equal_area_raster_is_cropped_and_merged(tmp_path):
    x, y = pyproj.Transformer.from_crs(4326, "ESRI:54009", always_xy=True).transform(10, 45)
    path = raster(tmp_path, np.full((2000, 2000), 0.04), "ESRI:54009", x - 20_000, y + 20_000, 20)
    peopled = add_population(town(), path, max_cells=5000).scenario
    assert len(peopled.population.people) <= 5000
    assert peopled.population.people.sum() == pytest.approx(
        100 * 24 * 20, rel=0.03
    )  # 10 km around the places
    assert legs_of(peopled).people[0, 1] == pytest.approx(100 * (6.4 + np.pi * 0.64), rel=0.03)


@pytest.mark.parametrize("left", [-180, 0])
def test_a_raster_across_the_antimeridian(tmp_path, left):
    path = raster(tmp_path, np.ones((180, 360)), "EPSG:4326", left, 90, 1)
    cells = raster_cells(path, box_around(np.array([[179.5, -17.5], [-179.5, -17.5]]), 10))
    assert sorted(cells.x.tolist()) == [-179.5, 179.5]


def test_bad_rasters(tmp_path):
    for values, crs, words in [
        (np.ones((3, 9, 9)), "EPSG:4326", "3 bands"),
        (np.ones((9, 9)), None, "no coordinate system"),
        (np.ones((9, 9)), "EPSG:3857", "nobody near"),
    ]:
        with pytest.raises(InputError, match=words):
            add_population(town(), raster(tmp_path, values, crs, 9.9, 45.1, 0.01))
    path = raster(tmp_path, np.ones((90, 90)), "EPSG:4326", 9.9, 45.1, 0.01)
    for content in (path.read_bytes()[:900], b"no picture"):
        path.write_bytes(content)
        with pytest.raises(InputError, match="cannot be read as a GeoTIFF"):
            add_population(town(), path)


@pytest.mark.parametrize("size", [0, float("nan"), float("inf"), 1e-300])
def test_a_raster_whose_pixels_have_no_size(tmp_path, size):
    path = raster(tmp_path, np.ones((9, 9)), "EPSG:4326", 9.9, 45.1, 0.01)
    scale = struct.pack("<2d", 0.01, 0.01)
    assert scale in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(scale, struct.pack("<2d", size, size)))
    with pytest.raises(InputError, match=r"no usable size|does not say where"):
        add_population(town(), path)


def test_the_largest_value_of_a_type_is_no_data_even_if_undeclared(tmp_path):
    path = raster(tmp_path, [[np.finfo("float32").max, 2**31, 7]], "EPSG:4326", 9.99, 45.01, 0.01)
    assert add_population(town(), path).scenario.population.people.tolist() == [7]


@pytest.mark.parametrize("size", [0.001, 0.01])
@pytest.mark.parametrize(
    ("mark", "dtype"),
    [
        (65535, "uint16"),
        (32767, "int16"),
        (255, "uint8"),
        (9999, "float32"),
        (99999, "int32"),
        (50000, "int32"),
    ],
)
def test_an_undeclared_mark_for_no_data_is_nobody_and_is_named(tmp_path, mark, dtype, size):
    values = np.arange(100).reshape(10, 10) * 2
    values[:2] = mark
    peopled = add_population(town(), raster(tmp_path, values, "EPSG:4326", 9.99, 45.01, size, dtype))
    assert peopled.scenario.population.people.sum() == values[2:].sum()
    assert f"The value {mark:,}, in 20 pixels" in peopled.notes[0]


def test_a_dense_city_keeps_a_count_that_looks_like_a_mark(tmp_path):
    values = np.linspace(500, 70_000, 100).round().reshape(10, 10)
    values[0, :3] = 999, 9999, 65535
    path = raster(tmp_path, values, "EPSG:4326", 9.99, 45.01, 0.01)
    assert add_population(town(), path).scenario.population.people.sum() == values.sum()


@pytest.mark.parametrize("most", [3_000, 30_000])
def test_more_people_than_any_city_are_refused(tmp_path, most):
    values = np.linspace(1, most, 10_000).reshape(100, 100)
    path = raster(tmp_path, values, "EPSG:4326", 9.95, 45.05, 0.001)
    with pytest.raises(InputError, match=r"more people than any city.*--density"):
        add_population(town(), path)
    dense = add_population(town(), path, density=True).scenario
    assert dense.population.people.sum() == pytest.approx(87.4 * most / 2, rel=0.01)


@pytest.mark.parametrize(("width", "height"), [(50_000, 50_000), (600_000, 16)])
def test_a_small_file_of_too_many_pixels_is_refused_unread(tmp_path, width, height):
    rasterio = pytest.importorskip("rasterio")
    where = {"crs": "EPSG:4326", "transform": rasterio.Affine(1e-7, 0, 10, 0, -1e-7, 45)}
    shape = {"count": 1, "width": width, "height": height, "dtype": "uint8", "tiled": True, "sparse_ok": True}
    rasterio.open(tmp_path / "fine.tif", "w", **where, **shape).close()
    with pytest.raises(InputError, match=f"{width:,} by {height:,} pixels around the places; the limit is"):
        add_population(town(), tmp_path / "fine.tif")


def test_a_damaged_raster_gives_a_message_or_people(tmp_path):
    path, scenario = raster(tmp_path, np.ones((4, 4)), "ESRI:54009", 790_000, 5_350_000, 9000), town()
    whole, rng, refused = path.read_bytes(), random.Random(1), 0
    for _ in range(60):
        at = rng.randrange(len(whole))
        path.write_bytes(whole[:at] + rng.choice([b"\xff" * 8, bytes(8)]) + whole[at + 8 :])
        try:
            add_population(scenario, path)
        except InputError:
            refused += 1
    assert 0 < refused < 60


def test_a_missing_extra_says_how_to_install_it_without_a_clone(tmp_path, monkeypatch):
    monkeypatch.setattr("medwaste.network.raster.find_spec", lambda _: None)
    (tmp_path / "pop.tif").touch()
    with pytest.raises(InputError, match=r'needs the raster extra: run `pip install "rasterio[<>=\d.,]+"`'):
        add_population(town(), tmp_path / "pop.tif")


def test_the_assumption_of_a_coarse_population_goes_with_it(tmp_path):
    assumed = town(assumptions=[{"assumption": f"Coarse. {CREDIT}"}, {"assumption": "Beds"}])
    assert len(add_population(assumed).scenario.tables["assumptions"]) == 2
    left = add_population(assumed, grid_file(tmp_path)).scenario.tables["assumptions"]
    assert left["assumption"].tolist() == ["Beds"]
