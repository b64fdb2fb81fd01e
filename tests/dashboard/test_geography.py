import json
from dataclasses import replace

import pytest
from dashboard_driver import case_front, wait_for
from osrm_server import free_port
from road_map import at, town, write_map

from medwaste.plan.evaluate import evaluate
from medwaste.plan.plan import Route
from medwaste.plan.residue import complete_plan

pytestmark = pytest.mark.browser

PART = "Roads and population"


def upload(app, key, path):
    app.page.locator(f".st-key-{key} input[type=file]").set_input_files(path)
    app.see(path.name)
    app.settle()


def shapes(app, shape):
    return [feature for feature in app.drawn() if feature["shape"] == shape]


def test_roads_from_a_map_file_and_people_from_a_table(app, tmp_path):
    app.open(town({"*Far*": (50, 0)}, population=None), page="data", part=PART)
    upload(app, "map-file", write_map(tmp_path / "town.osm"))
    app.click("Route")
    app.see("2 of 6 legs follow real roads")
    app.see("not routed: *Far* at 43")
    wait_for(lambda: sorted(len(road["points"]) for road in shapes(app, "line")) == [6, 6])

    (tmp_path / "cells.csv").write_text("lat;lon;habitantes\n{lat};{lon};60\n".format(**at(2, 3)))
    upload(app, "population-file", tmp_path / "cells.csv")
    app.click("Use this file")
    app.see("From cells.csv")
    assert app.store.tables(app.scenario_id)["legs"]["people"].tolist() == ["60", "0"]
    wait_for(lambda: [cell["tip"] for cell in shapes(app, "disc")] == [["60 people"]])


@pytest.mark.long
def test_an_area_to_avoid_after_a_foreign_file_of_each_kind(app, tmp_path):
    app.open(town(), page="data", part=PART)
    (tmp_path / "list.csv").write_text("id,lat,lon")
    upload(app, "map-file", tmp_path / "list.csv")
    app.click("Route")
    app.see("list.csv is not an OpenStreetMap extract")
    app.expand("Areas that loaded trucks must avoid")
    upload(app, "areas-file", tmp_path / "list.csv")
    app.click("Avoid these areas")
    app.see("list.csv: it is not GeoJSON")
    assert not {"legs", "avoided_areas"} & set(app.store.tables(app.scenario_id))

    ring = [list(at(*corner).values()) for corner in ((1, -1), (2, -1), (2, 1), (1, -1))]
    lake = {"properties": {"name": "*Lake*"}, "geometry": {"type": "Polygon", "coordinates": [ring]}}
    (tmp_path / "lake.geojson").write_text(json.dumps(lake))
    upload(app, "areas-file", tmp_path / "lake.geojson")
    app.click("Avoid these areas")
    app.see("count for nothing yet")
    wait_for(
        lambda: (
            [feature["tip"][0] for feature in app.drawn() if "Avoided when loaded" in feature["tip"]]
            == ["*Lake*"]
        )
    )
    upload(
        app, "map-file", write_map(tmp_path / "ring.osm", [([(0, 0), (0, 3), (4, 3), (4, 0), (0, 0)], {})])
    )
    app.click("Route")
    app.see("which avoids *Lake* when loaded")
    assert [round(float(km)) for km in app.store.tables(app.scenario_id)["legs"]["km"]] == [9, 5]
    app.click("Remove the areas")
    app.see("still keep out of areas that are gone")


def test_a_server_that_is_down_is_named_and_nothing_changes(app):
    app.open(town(), page="data", part=PART)
    app.click("My OSRM server")
    app.fill("The server's address", f"127.0.0.1:{free_port()}")
    app.click("Route")
    app.see("cannot be reached")
    assert "legs" not in app.store.tables(app.scenario_id)


def test_the_map_shades_people_and_colours_legs_by_risk(app):
    scenario = town({"B": (0, 3), "D": (4, 3)})
    routes = [Route(day, "van", ("A", "B", "D"), "C") for day in scenario.days]
    priced = evaluate(scenario, complete_plan(scenario, routes, ["C"]))
    app.open(replace(case_front("fleet"), scenario=scenario, plans=(priced,)), page="plans")
    app.click("Where the risk is")
    app.see("Half of the risk arises at 1 of the 2 legs and centers")
    app.click("Layers")
    for toggle in ("Shade the population", "Colour legs by risk"):
        app.page.get_by_text(toggle).click()
        app.settle()
    wait_for(lambda: [leg["tip"][0] for leg in shapes(app, "line")] == ["A → B", "B → D"])
    slight, worst = shapes(app, "line")
    assert worst["weight"] > slight["weight"]
    assert worst["tip"][2] == "100 kg in 5 loads, near 1,005 people"
    assert len(shapes(app, "disc")) == 3
