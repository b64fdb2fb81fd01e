"""GIS files and lists of addresses, in the browser."""

import pytest
from dashboard_driver import wait_for
from gis_files import FIELDS, points, polygon, shapefile, square
from road_map import town

from medwaste.scenario.approximate import approximate_places
from medwaste_dashboard.pages.data.page import IMPORT

pytestmark = [pytest.mark.browser, pytest.mark.long]


def upload(app, field, files):
    chosen = [{"name": name, "mimeType": "application/octet-stream", "buffer": files[name]} for name in files]
    app.page.locator(f".st-key-{field} input[type=file]").set_input_files(chosen)
    app.see(next(iter(files)))
    app.settle()


def hollow(app):
    return sorted(feature["tip"][0] for feature in app.drawn() if feature.get("hollow"))


def create(app, name):
    app.fill("Name of the scenario", name)
    app.button("Create").click()
    app.scenario_id = wait_for(lambda: [saved.id for saved in app.store.scenarios() if saved.name == name])[0]


def test_shapefiles_give_the_facilities_and_the_people(app):
    pytest.importorskip("pyogrio")
    app.open(town(), page="data", part=IMPORT)
    files = shapefile(points("EPSG:32632"), crs="EPSG:32632")
    upload(app, "facilities-file", {name: files[name] for name in ("list.shp", "list.dbf")})
    app.see("Add its .prj")
    app.see("give the EPSG code")
    upload(app, "facilities-file-2", {"list.prj": files["list.prj"]})
    app.see("3 facilities with 260 kg")
    create(app, "Shapes")
    assert app.store.tables(app.scenario_id)["facilities"]["name"].tolist() == FIELDS["name"]

    app.open(page="data", part="Roads and population")
    blocks = [polygon(square(514_000, 5_034_000, 1000))]
    upload(app, "population-file", shapefile(blocks, {"POP": [900]}, "EPSG:32632", kind="Polygon"))
    app.click("Use this file")
    app.see("median radius is 0.564 km")


def test_towns_are_asked_about_and_marked_until_a_place_is_moved(app):
    app.open(town(), page="data", part=IMPORT)
    rows = "name,city,state\nA,Worcester,MA\nB,Lowell,MA\nC,Bostonn,MA\nD,*Old* <Mill>,MA"
    upload(app, "facilities-file", {"towns.csv": rows.encode()})
    app.see("2 positions in towns.csv are approximate")
    assert hollow(app) == ["A", "B"]
    app.choose("Bostonn", "Boston, Massachusetts")
    app.see("3 positions")
    field = app.page.get_by_role("combobox", name="Old")
    for answer, outcome in (
        ("Nowhere at all", "is no town that GeoNames has"),
        ("42.2, -71.5", "4 positions"),
    ):
        field.click()
        field.fill(answer)
        app.page.get_by_role("option", name=answer).click()
        app.see(outcome)
        app.settle()
    create(app, "Towns")
    assert approximate_places(app.store.tables(app.scenario_id))["facility", "F4"] == "the middle of Boston"

    app.open(page="data", part="Tables")
    assert hollow(app) == ["A", "B", "C", "D"]
    app.click("Move")
    app.click_map(-71.5, 42.2)
    app.see("Now click where D")
    app.click_map(-71.4, 42.4)
    wait_for(lambda: hollow(app) == ["A", "B", "C"])
    assert app.cell("facilities", "F5", "approximate") == ""
