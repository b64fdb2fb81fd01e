"""Input past a limit is refused with its name, by a process with little memory and time."""

import io
import json
import subprocess
import sys
import tracemalloc
import zipfile

import pytest
from lists import listing
from spreadsheets import CLEAN, clean_files, ods, xlsx, zipped

from medwaste import solve
from medwaste.cli import main
from medwaste.errors import InputError
from medwaste.importer.rows.filters import Condition
from medwaste.importer.rows.selection import Choices
from medwaste.importer.tables.facilities import import_facilities
from medwaste.importer.tables.population import add_population
from medwaste.network.geonames import all_settlements
from medwaste.reading import limits
from medwaste.scenario.files import load_scenario, save_scenario

CAPPED = """
import json, sys
from medwaste import solve
from medwaste.cli import main
from medwaste.errors import InputError
from medwaste.scenario.files import load_scenario
if sys.platform == "linux":
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
messages = []
for path in sys.argv[1:]:
    try:
        messages.append(repr(load_scenario(path)))
    except InputError as error:
        messages.append(str(error))
print(json.dumps(messages))
"""


def bomb(name, *, lie=False):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(name, "w") as file:
            for _ in range(5 if lie else limits.MAX_UNPACKED_MB + 1):
                file.write(bytes(limits.MEGABYTE))
        if lie:
            archive.getinfo(name).file_size = 10
    return out.getvalue()


def far_cell(place):
    def adjust(book):
        book["facilities"][place] = 1

    return xlsx(CLEAN, adjust)


def many_places(facilities=limits.MAX_PLACES):
    rows = "".join(f"F{number},45,9,1\n" for number in range(facilities))
    return zipped(clean_files(facilities="id,lat,lon,hazardous_kg_day\n" + rows))


CASES = {
    "file": (None, "the limit is 200 MB"),
    "unpacked": (lambda: bomb("facilities.csv"), "unpacks to 501 MB; the limit is 500 MB"),
    "false size": (lambda: bomb("facilities.csv", lie=True), "facilities.csv in it is damaged"),
    "files": (lambda: zipped({f"{number}.csv": "" for number in range(501)}), "501 files; the limit is 500"),
    "rows": (
        lambda: zipped(clean_files(legs="a,b\n" * (limits.MAX_ROWS + 1))),
        "rows; the limit is 5,000,000",
    ),
    "columns": (lambda: zipped(clean_files(legs="a," * 5_000_000)), "columns; the limit is 1,000"),
    "cells": (
        lambda: zipped(clean_files(legs="a," * 999 + "\n" + "1\n" * 40_000)),
        "the limit is 30,000,000",
    ),
    "JSON": (lambda: b'[{"a": 1}' + b",{}" * limits.MAX_ROWS + b"]", "and lists; the limit is 5,000,000"),
    "far corner": (lambda: far_cell("XFD1048576"), "limit"),
    "far row": (lambda: far_cell("AF1048576"), "limit"),
    "repeated rows": (lambda: ods(CLEAN, 'table:number-rows-repeated="900000000"'), "limit"),
    "places": (many_places, "50,001 places; the limit is 50,000"),
    "days": (lambda: zipped(clean_files(settings="key,value\ndays,1000000000")), "from 1 to 14"),
    "figure": (lambda: zipped(clean_files(settings="key,value\nspeed_kmh,1e300")), "the limit is 1e+15"),
}


@pytest.fixture(scope="module")
def messages(tmp_path_factory):
    paths = [tmp_path_factory.mktemp("limits") / "upload.zip" for _ in CASES]
    for path, (make, _) in zip(paths, CASES.values(), strict=True):
        with path.open("wb") as file:
            file.write(make()) if make else file.truncate((limits.MAX_FILE_MB + 1) * limits.MEGABYTE)
    done = subprocess.run([sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return dict(zip(CASES, json.loads(done.stdout), strict=True))


@pytest.mark.parametrize("case", CASES)
def test_past_a_limit(case, messages):
    assert CASES[case][1] in messages[case]


def test_too_many_places_to_plan_are_kept_but_refused_before_any_leg_is_measured(tmp_path, capsys):
    (tmp_path / "many.zip").write_bytes(many_places(limits.MAX_PLANNED_PLACES))
    scenario = load_scenario(tmp_path / "many.zip")
    with pytest.raises(InputError, match="at most 10,000 can be planned together"):
        solve(scenario, iterations=1)
    assert main(["check", str(tmp_path / "many.zip")]) == 0
    assert "at most 10,000 can be planned together" in capsys.readouterr().err


def test_a_scenario_too_large_to_plan_takes_a_population_without_memory_for_each_pair(tmp_path):
    (tmp_path / "many.zip").write_bytes(many_places(limits.MAX_PLANNED_PLACES))
    (tmp_path / "cells.csv").write_text("lat,lon,people\n45,9,60\n")
    scenario = load_scenario(tmp_path / "many.zip")
    all_settlements()  # parsed once for each user, which has nothing to do with the places
    tracemalloc.start()
    try:
        peopled = add_population(scenario, tmp_path / "cells.csv").scenario
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peopled.population.people.tolist() == [60] and peak < len(scenario.places) ** 2


def test_a_list_past_the_limit_of_places_is_refused_until_it_is_filtered():
    rows = listing("id,lat,lon\nA,45.5,9.2\n" + "B,45.4,9.1\n" * limits.MAX_PLACES)
    with pytest.raises(InputError, match="50,001 rows, and a scenario at most 50,000 places; filter it"):
        import_facilities(rows)
    assert len(import_facilities(rows, Choices(where=[Condition.parse("id=A")])).table) == 1


@pytest.mark.parametrize("lead", ["../", "..\\..\\", "{}/"])
def test_a_zip_cannot_write_outside_its_folder(lead, tmp_path, monkeypatch):
    inner = tmp_path / "a" / "b"
    inner.mkdir(parents=True)
    monkeypatch.chdir(inner)
    files = clean_files() | {"escape.csv": "a\n1"}
    (inner / "in.zip").write_bytes(
        zipped({lead.format(tmp_path) + name: text for name, text in files.items()})
    )
    scenario = load_scenario(inner / "in.zip")
    save_scenario({**scenario.tables, "../../sheet": scenario.tables["escape"]}, inner / "out")
    assert {path.parent for path in tmp_path.rglob("*.csv")} == {inner / "out"}
