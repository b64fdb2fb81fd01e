"""Damaged input for each reader, which must use it or refuse it with a message.

The tests try a few seeds. `python tests/fuzzing.py SEEDS [READER ...]` tries more, and lists each fault.
"""

import json
import random
import sys
import tempfile
import traceback
from collections import Counter
from functools import cache
from pathlib import Path
from unittest.mock import patch

import numpy as np
from damage import damaged, damaged_json
from gis_files import kml, kml_point, placemark
from lists import HOSPITALS, PLANTS, imported, listing
from random_scenarios import random_scenario
from road_map import at, town
from spreadsheets import zipped
from tiny_plans import front_of, tiny

from medwaste.analysis.own_schedule.reading import read_schedules
from medwaste.errors import MedwasteError
from medwaste.export.result import read_front_zip, result_files
from medwaste.export.result_reading import files_of
from medwaste.export.result_validation import faults, reported_plans
from medwaste.importer.assembly import assemble
from medwaste.importer.geocoding.postcodes import read_postcodes
from medwaste.importer.tables.centers import import_centers
from medwaste.importer.tables.population import add_population
from medwaste.network.legs import legs_of
from medwaste.network.paths import leg_path
from medwaste.network.roads.area_file import read_areas
from medwaste.network.roads.avoided import avoided_areas, with_areas
from medwaste.network.roads.routing import add_roads
from medwaste.network.roads.server import ServerRouter
from medwaste.plan.evaluate import evaluate
from medwaste.plan.feasibility.checks import plain_causes
from medwaste.scenario.build import build_scenario
from medwaste.scenario.files import read_upload, scenario_files

RELEASED = Path(__file__).parent / "released" / "0.1" / "result"
TYPED_SCHEDULE = b"day,vehicle,stops,open_centers\nMon,van,H L I,I|X\nMon-Tue,truck,H I,\n2,van,C H L,\n"
FEATURES = {
    "type": "FeatureCollection",
    "crs": {"properties": {"name": "EPSG:4326"}},
    "features": [
        {
            "geometry": {"type": "Point", "coordinates": [9.19 + n / 10, 45.46]},
            "properties": {"name": f"Clinic {n}", "beds": 40},
        }
        for n in range(3)
    ],
}


def _one_damaged(files, rng):
    name = rng.choice([name for name in files if name.endswith(".csv")])
    return files | {name: damaged(files[name], rng)}


def _scenario_of(files):
    scenario = build_scenario(read_upload("damaged", zipped(files)))
    legs = legs_of(scenario)
    assert all(np.isfinite(matrix).all() for matrix in (legs.km, legs.minutes, legs.people))
    plain_causes(scenario)
    return scenario


def scenario_tables(rng):
    _scenario_of(_one_damaged(scenario_files(random_scenario(rng.randrange(8)).tables), rng))


@cache
def _result():
    return dict(files_of(RELEASED)), read_front_zip(zipped(files_of(RELEASED))).scenario


def result_tables(rng):
    files, scenario = _result()
    for stated in reported_plans(_one_damaged(files, rng)):
        list(faults(scenario, stated, evaluate(scenario, stated.plan)))


def run_json(rng):
    files, scenario = _result()
    record = json.loads(files["run.json"]) | {"proofs": [{"proven": False, "gap": 0.5}] * 3}
    text = json.dumps(damaged_json(record, rng)).encode()
    front = read_front_zip(zipped(files | {"run.json": text}), scenario)
    dict(result_files(front))
    # Pages draw these figures, and a what-if searches for as long as the budget says.
    run = front.run
    figures = [*vars(run.budget).values(), *(x for row in run.history + run.proofs for x in row)]
    assert all(isinstance(figure, int | float | None) for figure in figures)


def schedule(rng):
    exported = dict(result_files(front_of(tiny())))["schedule.csv"]
    read_schedules(tiny(), "today.csv", damaged(rng.choice([exported, TYPED_SCHEDULE]), rng))


def facility_list(rng):
    assemble(imported(damaged(HOSPITALS.encode(), rng)), skip_bad_rows=True, population=False)


def center_list(rng):
    facilities, plants = imported(HOSPITALS), PLANTS.replace(",", ".").replace(";", ",").encode()
    centers = import_centers(listing(damaged(plants, rng)), facilities.selection.positions)
    assemble(facilities, centers, skip_bad_rows=True, population=False)


def geojson_list(rng):
    text = json.dumps(damaged_json(FEATURES, rng))
    assemble(imported(text), skip_bad_rows=True, population=False)


def kml_list(rng):
    outline = "<outerBoundaryIs><LinearRing><coordinates>9,45 9.1,45 9,45.1 9,45</coordinates></LinearRing>"
    shapes = [kml_point(9.2, 45.5), f"<Polygon>{outline}</outerBoundaryIs></Polygon>"]
    imported(damaged(kml("".join(f"\n{placemark('Clinic', shape)}\n" for shape in shapes)), rng))


def postal_file(rng):
    read_postcodes("IT.txt", damaged(b"IT,20162,Milano,,,,,,,45.51,9.18,4\n", rng)).places("20162")


def population_cells(rng):
    planar = rng.random() < 0.5
    spots = [(east, north) for east in range(3) for north in range(2)]
    rows = [f"{x},{y}" if planar else "{lon},{lat}".format(**at(x, y)) for x, y in spots]
    text = f"{'x,y' if planar else 'lon,lat'},people,radius_km\n" + ",25,0.5\n".join([*rows, ""])
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "cells.csv")).write_bytes(damaged(text.encode(), rng))
        add_population(tiny() if planar else town(), path, max_cells=rng.choice([3, 100]))


def _routed(change):
    """The town's two places, routed by a server whose answers pass through `change`."""
    ends = [{"distance": 12.5}] * 2
    table = {"distances": [[0, 4100], [4200, 0]], "durations": [[0, 300], [310, 0]]}
    answers = {
        "nearest": {"waypoints": ends[:1]},
        "table": table | {"sources": ends, "destinations": ends},
        "route": {"routes": [{"geometry": "_atqG_c`|@?o}@"}]},
    }
    bodies = {service: change(service, {"code": "Ok", **answer}) for service, answer in answers.items()}

    def get(_, path):
        return 200, json.dumps(bodies[path.split("/")[1]]).encode()

    with patch.object(ServerRouter, "_get", get):
        return add_roads(town(), osrm="127.0.0.1").scenario


def osrm_answers(rng):
    broken = rng.choice(["nearest", "table", "table", "route"])
    try:
        _routed(lambda service, answer: damaged_json(answer, rng) if service == broken else answer)
    except MedwasteError as error:
        assert "legs, row" not in str(error), "the user's table is blamed for the server's answer"
        raise


def stored_roads(rng):
    files = scenario_files(_routed(lambda _, answer: answer).tables)
    legs = damaged(files["legs.csv"].replace(b",p", b",q"), rng)  # other stamps, so that people are counted
    leg_path(_scenario_of(files | {"legs.csv": legs}), 0, 1)


def areas_to_avoid(rng):
    ring = [[10.01, 44.99], [10.02, 44.99], [10.02, 45.01], [10.01, 44.99]]
    area = {"properties": {"name": "Lake"}, "geometry": {"type": "MultiPolygon", "coordinates": [[ring]]}}
    content = json.dumps(damaged_json({"features": [area]}, rng)).encode()
    areas, _ = read_areas("areas.geojson", content, scenario := town())
    assert len(avoided_areas(build_scenario(with_areas(scenario.tables, areas)))) == len(areas)


READERS = {
    reader.__name__: reader
    for reader in (
        *(scenario_tables, result_tables, run_json, schedule, facility_list, center_list, geojson_list),
        *(kml_list, postal_file),
        *(population_cells, osrm_answers, stored_roads, areas_to_avoid),
    )
}


def outcome(reader, seed):
    try:
        READERS[reader](random.Random(seed))
    except MedwasteError as error:
        assert str(error)
        return "refused"
    return "used"


if __name__ == "__main__":
    for name in sys.argv[2:] or READERS:
        outcomes = Counter()
        for seed in range(int(sys.argv[1])):
            try:
                outcomes[outcome(name, seed)] += 1
            except Exception as error:
                outcomes["faults"] += 1
                where = traceback.extract_tb(error.__traceback__)[-1]
                print(f"{name} {seed}: {error!r:.150} at {Path(where.filename).name}:{where.lineno}")
        print(name, dict(outcomes), flush=True)
