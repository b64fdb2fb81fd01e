"""The user's own distances: their usual forms, the warnings about them, and what is said to be unused."""

import io
from pathlib import Path

import pytest
import xlsxwriter

from medwaste.cli import main
from medwaste.errors import InputError
from medwaste.export.result import read_front, write_front
from medwaste.network.legs import legs_of
from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.plan import Route
from medwaste.plan.residue import complete_plan
from medwaste.plan.run import Run
from medwaste.reading.sources import read_sheets
from medwaste.samples import sample_names, sample_path
from medwaste.scenario.build import build_scenario
from medwaste.scenario.distances.headers import measure_of
from medwaste.scenario.distances.merging import with_distances
from medwaste.scenario.files import load_scenario, read_tables, save_scenario, zip_bytes
from medwaste_dashboard.store import Store

TOWN = {
    "facilities.csv": "id,name,lat,lon,hazardous_kg_day\nA,Alder,50.0,8.1,10\nB,Birch,50.1,8.1,10\n"
    "I,Île,50.3,8.0,10\n",
    "centers.csv": "id,name,lat,lon,technology\nP,Plant,50,8,sterilization\n",
    "vehicles.csv": "id,waste_type,capacity_kg,cost_per_km\nvan,hazardous,1000,1\n",
    "settings.csv": "key,value\ndays,1\n",
}
SQUARE = ",P,A,B,I\nP,0,19,27,53\nA,20,0,24,54\nB,27,24,0,40\nI,53,54,40,0\n"
TIMES = ",P,A,B,I\nP,0,1200,1800,3600\nA,,0,1500,3600\nB,,,0,2400\nI,,,,0\n"
OTHER_HEADERS = (
    "from,to,distance_km,time_min\nP,A,18.2,12\nP,B,34,20\nA,B,28.4,18\nI,P,86,50\nI,A,88,52\nI,B,60,37\n"
)


@pytest.fixture
def town(tmp_path):
    def written(files):
        (folder := tmp_path / "town").mkdir(exist_ok=True)
        for name, content in (TOWN | files).items():
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder

    return written


def workbook(sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"strings_to_numbers": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for row, line in enumerate(text.splitlines()):
                sheet.write_row(row, 0, line.split(","))
    return out.getvalue()


def leg(scenario, start, end):
    index = {key: at for (_, key), at in scenario.places.items()}
    legs = legs_of(scenario)
    return legs.km[index[start], index[end]], legs.minutes[index[start], index[end]]


def said(scenario):
    return "\n".join(map(str, scenario.warnings))


def tour(scenario):
    return evaluate(scenario, complete_plan(scenario, [Route(1, "van", ("A", "B", "I"), "P")], ["P"]))


@pytest.mark.parametrize(
    "text",
    [
        "from,to,distance_km,time_min\nP,A,16.09344,30",
        "Origin,Destination,Distance (m),Duration (s)\nP,A,16093.44,1800",
        "OriginID,DestinationID,Total_Miles,Total_Minutes\nP,A,10,30",
        "FROM_ID,TO_ID,DURATION_H,DIST_KM\nP,A,0.5,16.09344",
        "Fahrten 2026\n\nvon;nach;Entfernung [km];Fahrzeit [Std]\nP;A;16,09344;0,5".replace("Std", "h"),
        "source,target,metres,seconds\nplant,ALDER,16093.44,1800",
        "from,to,km,minutes,miles,hours\nP,A,,,10,0:30:00",
        "from,to,distance_km,time_min\nP,A,10 mi,0 h 30 min",
    ],
)
def test_usual_headers_and_units(town, text):
    scenario = load_scenario(town({"legs.csv": text}))
    assert leg(scenario, "P", "A") == pytest.approx((16.09344, 30))
    assert "not used" not in said(scenario)


@pytest.mark.parametrize("header", ["cost per km", "km/h", "speed_kmh", "departure time", "distance_min"])
def test_other_figures_are_not_taken_for_distances(town, header):
    assert measure_of(header) is None
    scenario = load_scenario(town({"legs.csv": f"from,to,{header}\nP,A,77"}))
    assert "it gives no km, minutes or people" in said(scenario)
    assert f"column {header}: this column is kept but not used" in said(scenario)


def test_the_cost_comes_from_the_users_table(town):
    assert tour(load_scenario(town({"legs.csv": OTHER_HEADERS}))).cost == pytest.approx(192.6)


@pytest.mark.parametrize(
    "files",
    [
        {"distances.csv": SQUARE, "durations_s.csv": TIMES},
        {"legs.csv": SQUARE, "travel times.csv": "seconds" + TIMES},
        {"matrix.tsv": SQUARE.replace(",", "\t"), "times.csv": "Driving time in seconds\n" + TIMES},
        {"distance matrix.xlsx": workbook({"km": SQUARE, "seconds": TIMES})},
        {"legs.xlsx": workbook({"Time (s)": TIMES, "Distance": SQUARE})},
        {"od.csv": "km;Plant;Alder\nPlant;-;19,0\nAlder;20,0;-", "legs.csv": "from,to,minutes\nP,A,20"},
        {"km.csv": '"P","A"\n"P",0,19\n"A",20,0', "times.csv": "from,to,h\nP,A,0:20"},
        {"km.csv": "P,A,\n0,19,P\n20,0,A", "seconds.csv": TIMES},
        {"km.csv": "id,name,P,A\nP,Plant,0,19\nA,Alder,20,0", "seconds.csv": TIMES},
    ],
)
def test_square_tables(town, files):
    scenario = load_scenario(town(files))
    assert (leg(scenario, "P", "A"), leg(scenario, "A", "P")) == ((19, 20), (20, 20))
    assert "not used" not in said(scenario)
    assert "In legs" not in said(scenario)


def test_square_tables_in_a_zip_and_a_workbook_survive_saving(tmp_path):
    files = TOWN | {"distances.csv": SQUARE, "time_s.csv": TIMES}
    (tmp_path / "a.zip").write_bytes(zip_bytes((name, text.encode()) for name, text in files.items()))
    (tmp_path / "a.xlsx").write_bytes(workbook({name[:-4]: text for name, text in files.items()}))
    zipped, book = load_scenario(tmp_path / "a.zip"), load_scenario(tmp_path / "a.xlsx")
    save_scenario(book, tmp_path / "again")
    assert tour(zipped).cost == 136
    assert zipped.fingerprint == book.fingerprint == load_scenario(tmp_path / "again").fingerprint


def test_numbers_as_ids(town):
    files = {
        "facilities.csv": "id,lat,lon,hazardous_kg_day\n009,50,8.1,1\n014,50.1,8.1,1",
        "distances.csv": ";9;14\n9;0;14,5\n14;14,5;0",
    }
    assert leg(load_scenario(town(files)), "009", "014")[0] == 14.5
    unlabelled = load_scenario(town(files | {"distances.csv": "0,9,14\n9,0,14\n14,14,0"}))
    assert "legs" not in unlabelled.tables
    assert "distances: this table is kept but not used: it has neither" in said(unlabelled)


def test_cells_and_places_that_give_nothing_are_named(town):
    text = ";P;A;B;Z\nP;0;NA;1.234;5\nA;;0;-1;5\nI;53;far;40;5"
    scenario = load_scenario(town({"km.csv": text}))
    assert scenario.tables["legs"].to_numpy().tolist() == [["I", "P", "53"], ["I", "B", "40"]]
    for words in ("'NA' gives no km for 1 leg (P to A)", "3 legs (P to B, A to B, I to A)", "not used: 'Z'"):
        assert words in said(scenario)
    own = load_scenario(town({"km.csv": "", "legs.csv": "from,to,km\nP,A,#N/A\nP,B,17"}))
    assert leg(own, "P", "A")[0] == pytest.approx(7.147 * 1.3, abs=0.01)


def test_legs_holds_against_another_table(town):
    scenario = load_scenario(town({"legs.csv": "from,to,km\nP,A,9", "distances.csv": SQUARE}))
    assert (leg(scenario, "P", "A")[0], leg(scenario, "P", "B")[0]) == (9, 27)
    assert "for 1 figure the legs already have another" in said(scenario)


def test_a_table_whose_figures_were_saved_in_legs_is_not_kept_twice(town):
    folder = town({"km.csv": SQUARE})
    before = load_scenario(folder)
    save_scenario(before, folder)
    after = load_scenario(folder)
    assert after.fingerprint == before.fingerprint
    assert said(after) == "km: it is not used: the legs already have its figures"


def test_a_legs_table_of_no_known_shape_is_an_error(town):
    with pytest.raises(InputError, match="neither the columns from, to"):
        load_scenario(town({"legs.csv": ",X,Y\nX,0,1\nY,1,0"}))


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"distances old.csv": SQUARE}, "distances old: this table is kept but not used"),
        ({"toll matrix.csv": SQUARE}, "toll matrix: this table is kept but not used: nothing says"),
        ({"distances.csv": ""}, "distances: its file is empty"),
        ({"staff.csv": "name\nAnn"}, "staff: this table is kept but not used"),
        ({"prices.xlsx": b"unread"}, "prices.xlsx: this file is not used"),
        ({"times.txt": "at noon"}, "times: it is not used"),
        ({"depots.csv": "id,lat,lon\nD,50,8"}, "no vehicle names a depot"),
    ],
)
def test_what_counts_for_nothing_is_said_once(town, files, words):
    scenario = load_scenario(town(files | {"README.txt": "Ours."}))
    assert "legs" not in scenario.tables
    assert [words in str(warning) for warning in scenario.warnings] == [True]


def test_a_file_beside_a_workbook_is_said_to_be_unused(tmp_path):
    (tmp_path / "town.xlsx").write_bytes(workbook({name[:-4]: text for name, text in TOWN.items()}))
    (tmp_path / "distances.csv").write_text(SQUARE)
    assert said(load_scenario(tmp_path)) == "distances.csv: this file is not used"


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (
            "P,A,9100,720\nP,B,17000,1200",
            ["probably in metres: Plant to Alder", "probably in seconds"],
        ),
        (
            "P,A,9100,\nP,B,17000,\nI,P,999999,",
            ["probably in metres", "1 leg at facility Île is far longer"],
        ),
        ("P,A,,720\nP,B,,1200", ["probably in seconds"]),
        ("P,A,9,0.2\nP,B,17,0.4", ["probably in hours"]),
        ("P,A,9,12\nI,P,0,0\nI,A,0,0", ["2 legs at facility Île are 0 km, shorter than the straight"]),
        ("P,A,9,12\nI,P,43,0", ["quicker than any truck"]),
        ("I,P,27,\nI,A,27.5,", ["if these are miles"]),
        ("I,P,999999,\nI,A,999999,\nI,B,999999,", ["3 legs at facility Île are far longer"]),
        ("I,P,9999,\nI,A,999,", ["2 legs at facility Île are far longer"]),
        ("P,A,9,12\nP,B,17,20\nI,P,43000,", ["1 leg at facility Île is far longer"]),
        ("P,A,9,12\nI,P,43,999", ["far slower than any truck"]),
        ("P,A,7,5\nP,B,95,150\nI,P,34,25", []),
    ],
)
def test_legs_are_held_against_the_straight_line(town, rows, words):
    scenario = load_scenario(town({"legs.csv": f"from,to,km,minutes\n{rows}"}))
    assert len(scenario.warnings) == len(words), said(scenario)
    for warning, expected in zip(scenario.warnings, words, strict=True):
        assert expected in warning.cause
        assert warning.cause in legs_of(scenario).notes


def test_a_scaled_plane_gets_one_line_and_routed_legs_none(town):
    plane = {
        "facilities.csv": "id,x,y,hazardous_kg_day\nA,0,10,1\nB,3,4,1\nI,0,1,1",
        "centers.csv": "id,x,y,technology\nP,0,0,sterilization",
        "legs.csv": "from,to,km\nP,A,1000\nP,B,500\nP,I,100\nA,I,900",
    }
    (warning,) = load_scenario(town(plane)).warnings
    assert "about 100 times" in warning.cause
    assert not load_scenario(town({"legs.csv": "from,to,km,routed_for\nP,A,900,r1"})).warnings


def test_no_false_alarm_on_the_samples_and_cases():
    cases = sorted(Path(__file__).parents[1].glob("cases/*/scenario"))
    for path in [*map(sample_path, sample_names()), *cases]:
        assert said(load_scenario(path)) == "", path


def test_an_upload_replaces_both_directions_and_stored_roads(town):
    old = "from,to,km,minutes,people,routed_for,counted_for\nA,P,8,11,70,,\nP,B,15,16,90,r1,p1\nI,B,30,,,,"
    tables = read_tables(town({"legs.csv": old}))
    sheets = read_sheets("ours.csv", b",A,B\nP,19000,27000")
    with pytest.raises(InputError, match="nothing says what it holds"):
        with_distances(tables, sheets)
    changed, notes = with_distances(tables, sheets, measure_of("metres"))
    scenario = build_scenario(changed)
    assert (leg(scenario, "A", "P"), leg(scenario, "B", "P")) == ((19, 11), (27, 40.5))
    assert leg(scenario, "I", "B")[0] == 30
    assert scenario.tables["legs"]["people"].tolist() == ["70", "", "", ""]
    assert "it replaces the stored roads of 1 leg" in notes[1].cause


def test_a_unit_chosen_for_a_workbook_is_not_put_on_its_times(town):
    sheets = read_sheets("ours.xlsx", workbook({"time (s)": TIMES, "distance": SQUARE}))
    changed, _ = with_distances(read_tables(town({})), sheets, measure_of("miles"))
    assert leg(build_scenario(changed), "P", "A") == pytest.approx((19 * 1.609344, 20))


@pytest.mark.parametrize("command", [["check"], ["solve", "--out", "out"]])
def test_units_are_named_when_no_plan_exists(town, command, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    vehicles = "id,waste_type,capacity_kg,max_shift_min\nvan,hazardous,1000,480"
    folder = town({"vehicles.csv": vehicles, "minutes.csv": TIMES})
    assert main([*command, str(folder)]) == 1
    told = capsys.readouterr().err
    assert "No plan exists" in told
    assert told.count("probably in seconds") == 1


def test_a_result_that_was_solved_without_the_distances_keeps_its_prices(town, tmp_path, capsys):
    """Release 0.1 kept these columns and tables unread, and wrote them so into results and saved work."""
    folder = town({"legs.csv": OTHER_HEADERS, "distances.csv": SQUARE})
    tables = read_tables(folder, verbatim=True)
    assert list(tables["legs"]) == ["from", "to", "distance_km", "time_min"]
    scenario = build_scenario(tables)
    front = Front(scenario, (tour(scenario),), Run())
    write_front(front, tmp_path / "result")
    store = Store(tmp_path / "work.sqlite3")
    saved = store.add_scenario("Old", tables)
    for opened in (
        read_front(tmp_path / "result")[0],
        tour(load_scenario(tmp_path / "result" / "solved_scenario.zip")),
        tour(build_scenario(store.tables(saved))),
    ):
        assert opened.cost == pytest.approx(97.47, abs=0.005)
    assert "column distance_km: this column is kept but not used" in said(scenario)
    assert main(["check", str(folder), str(tmp_path / "result")]) == 0
    assert "solved without your distances" in capsys.readouterr().err
