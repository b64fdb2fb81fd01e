"""Each way of saving the clean scenario must give that very scenario."""

import csv
from pathlib import Path

import pytest
from spreadsheets import CLEAN, clean_files, csv_text, ods, xlsx, zipped

from medwaste.errors import InputError
from medwaste.scenario.build import build_scenario
from medwaste.scenario.files import read_upload


def load(data):
    return build_scenario(read_upload("upload", zipped(data) if isinstance(data, dict) else data))


def errors(data):
    with pytest.raises(InputError) as caught:
        load(data)
    return [str(problem) for problem in caught.value.problems]


@pytest.fixture(scope="module")
def clean():
    return load(clean_files())


def test_the_clean_files_mean_what_they_say(clean):
    hospital = clean.facilities["007"]
    assert (hospital.name, hospital.position) == ("Hôpital Éloi, annexe", (9.19, 45.464))
    assert (hospital.storage_kg, hospital.pickup_days) == (1200, {1, 3, 5})
    assert (clean.centers["T1"].cost_per_kg, clean.settings.detour_factor) == (0.125, 1.375)
    assert clean.warnings == ()


def grouped(group, mark):
    return lambda value: f"{value:,}".translate({ord(","): group, ord("."): mark})


def shouted(rows):
    keywords = {"sterilization", "hazardous", "open", "cycle", "repeat", "detour_factor", "speed_kmh"}
    header = [f" {name.upper().replace('_', ' ')} " for name in rows[0]]
    return [header, *([cell.title() if cell in keywords else cell for cell in row] for row in rows[1:])]


TEXTS = {
    **{
        encoding: lambda rows, encoding=encoding: csv_text(rows).encode(encoding)
        for encoding in (
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1252",
            "mac_roman",
            "cp850",
        )
    },
    **{f"separator {mark!r}": lambda rows, mark=mark: csv_text(rows, mark) for mark in ";\t|: "},
    "sep= line": lambda rows: "sep=!\r\n" + csv_text(rows, "!"),
    "decimal comma": lambda rows: csv_text(rows, ";", grouped("", ",")),
    "quoted decimal comma": lambda rows: csv_text(rows, ",", grouped("", ",")),
    "1.200,5": lambda rows: csv_text(rows, ";", grouped(".", ",")),
    "1,200.5": lambda rows: csv_text(rows, ",", grouped(",", ".")),
    "1 200,5": lambda rows: csv_text(rows, "\t", grouped("\u202f", ",")),
    "1'200.5": lambda rows: csv_text(rows, ";", grouped("'", ".")),
    "exponents": lambda rows: csv_text(rows, number=lambda value: f"{value:.6E}"),
    "old Mac line ends": lambda rows: csv_text(rows, lineterminator="\r"),
    "all quoted": lambda rows: csv_text(rows, quoting=csv.QUOTE_ALL),
    "padded quotes": lambda rows: csv_text(rows, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "padded cells": lambda rows: csv_text([[f" {cell}\xa0" for cell in row] for row in rows]),
    "case and spaces": lambda rows: csv_text(shouted(rows)),
    "title": lambda rows: "Waste plan, draft 2\r\n\r\nName: North\r\n" + csv_text(rows, ";"),
    "padded title": lambda rows: csv_text([["Plan", *[""] * (len(rows[0]) - 1)], *rows]),
    "empty rows": lambda rows: csv_text([line for row in rows for line in (row, [], [""] * len(row))]),
    "empty columns": lambda rows: csv_text([["", row[0], "", *row[1:], "", ""] for row in rows]),
    "a sheet's whole width": lambda rows: csv_text([[*row, *[""] * 16_000] for row in rows]),
    "short rows": lambda rows: csv_text(rows).replace(",,\r\n", "\r\n"),
    "columns reversed": lambda rows: csv_text([row[::-1] for row in rows]),
    "weekday names": lambda rows: csv_text(rows).replace("1 3 5", '"Mon, wed, FRIDAY"'),
    "protected zeros": lambda rows: csv_text(rows).replace("007", '="007"'),
    "end-of-file mark": lambda rows: csv_text(rows) + "\x1a",
}


@pytest.mark.parametrize("way", TEXTS)
def test_text_files(way, clean):
    files = {f"{name}.csv": TEXTS[way](rows) for name, rows in CLEAN.items()}
    assert load(files).fingerprint == clean.fingerprint


def renamed(pattern, change=str):
    return {pattern.format(change(name)): csv_text(rows) for name, rows in CLEAN.items()}


CONTAINERS = {
    "xlsx": lambda: xlsx(CLEAN),
    "xls": lambda: Path(__file__).with_name("clean.xls").read_bytes(),
    "ods": lambda: ods(CLEAN),
    "untidy xlsx": lambda: xlsx(
        {"Empty": []}
        | {
            f" {name.upper()}": [["Plan"], [], *(["", *row] for row in shouted(rows))]
            for name, rows in CLEAN.items()
        }
    ),
    "numbers typed as text": lambda: xlsx(
        {
            name: list(csv.reader(csv_text(rows, number=grouped(".", ",")).splitlines()))
            for name, rows in CLEAN.items()
        }
    ),
    "workbook in a zip": lambda: {"plan/plan.xlsx": xlsx(CLEAN)},
    "table on a later sheet": lambda: (
        clean_files(centers=None) | {"Centres.xlsx": xlsx({"Read me": [["About"]], "Data": CLEAN["centers"]})}
    ),
    "folder inside": lambda: (
        renamed("a/b/{}.csv") | {"__MACOSX/a/b/._centers.csv": b"\0\5", "a/notes.txt": "hi"}
    ),
    "backslashes": lambda: renamed("a\\{}.csv"),
    "file names": lambda: renamed(" {} .CSV", str.upper),
    "downloaded names": lambda: renamed("North - {} (1).csv"),
    "double suffix": lambda: renamed("{}.csv.txt"),
}


@pytest.mark.parametrize("way", CONTAINERS)
def test_containers(way, clean):
    assert load(CONTAINERS[way]()).fingerprint == clean.fingerprint


def test_guesses_are_told():
    text = "Hospitals of the north\n" + csv_text(CLEAN["facilities"])
    notes = [str(note) for note in load(clean_files(facilities=text.encode("cp1252"))).warnings]
    assert "read as cp1252, which gives 'Hôpital'" in notes[0]
    assert notes[1].startswith("facilities, row 2: the header is in this row")


def whole_numbers(separator, capacity):
    """A scenario in which nothing shows the decimal mark."""
    tables = {
        "facilities": [["id", "x", "y", "hazardous_kg_day"], ["F", 0, 0, 5]],
        "centers": [["id", "x", "y", "technology"], ["T", 1, 1, "sterilization"]],
        "vehicles": [["id", "waste_type", "capacity_kg"], ["van", "hazardous", capacity]],
    }
    return (
        tables
        if separator is None
        else {f"{name}.csv": csv_text(rows, separator) for name, rows in tables.items()}
    )


@pytest.mark.parametrize(
    ("separator", "cell"), [(",", "1,234"), (";", "1,234"), (";", "1.234"), (None, "1,234")]
)
def test_an_ambiguous_number_is_named(separator, cell):
    tables = whole_numbers(separator, cell)
    assert errors(tables if separator else xlsx(tables)) == [
        f"vehicles, row 2, column capacity_kg: '{cell}' is ambiguous: write 1234 or 1.2340, whichever "
        "is meant"
    ]


def test_a_point_between_commas_is_a_decimal_point():
    assert load(whole_numbers(",", "1.234")).vehicles["van"].capacity_kg == 1.234


def test_a_workbooks_own_number_is_not_swayed_by_text_beside_it():
    vehicles = [CLEAN["vehicles"][0], ["a", "hazardous", "1.500", 1.125], ["b", "hazardous", "900,5", "0,5"]]
    van = load(xlsx(CLEAN | {"vehicles": vehicles})).vehicles["a"]
    assert (van.capacity_kg, van.cost_per_km) == (1500, 1.125)


def test_pasted_positions_do_not_decide_a_comma():
    files = {f"{name}.csv": csv_text(rows, ";") for name, rows in whole_numbers(None, "1,250").items()}
    files["facilities.csv"] = "id;lat;lon;hazardous_kg_day\nF;45.46;9.19;5"
    files["centers.csv"] = "id;lat;lon;technology\nT;45.5;9.2;sterilization"
    assert "ambiguous" in errors(files)[0]


def test_a_table_with_both_marks_leaves_an_ambiguous_cell_unsettled():
    vehicles = "id;waste_type;capacity_kg;cost_per_km\na;hazardous;1.500;0,5\nb;hazardous;900;0.75"
    assert errors(clean_files(vehicles=vehicles))[0].startswith(
        "vehicles, row 2, column capacity_kg: '1.500' is ambig"
    )


@pytest.mark.parametrize(
    ("vehicles", "message"),
    [
        (
            "id,waste_type,capacity_kg\nvan,hazardous,900,5",
            "vehicles, row 2: it has more cells than the header",
        ),
        ('id,waste_type,capacity_kg,note\na,hazardous,1,"x\nb,hazardous,2,y', "vehicles, row 2: a quote"),
        ('id,waste_type,capacity_kg,note\na,hazardous,1,"x\nb,hazardous,2,"y"', "vehicles, row 2: a quote"),
        (
            "id,waste_type,capacity_kg,capacity_kg\nvan,hazardous,1,2",
            "column capacity_kg: this column appears twice",
        ),
        ("id,waste_type,capacity_kg,Capacity KG\nvan,hazardous,1,2", "repeats the column 'capacity_kg'"),
        (
            "id,waste_type,capacity_kg\nvan,hazardous,9\nTotal,,9",
            "row 3, column waste_type: this cell must not be",
        ),
        ("", "vehicles: this table has no rows"),
        (
            b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)),
            "vehicles.csv: it is neither text nor a workbook",
        ),
        ("<html><table>", "vehicles.csv: it is a web page"),
    ],
)
def test_nothing_is_dropped_or_shifted_in_silence(vehicles, message):
    assert message in errors(clean_files(vehicles=vehicles))[0]


def test_an_empty_file_is_pointed_out():
    scenario = build_scenario(read_upload("saved.zip", zipped(clean_files(settings=""))))
    assert [str(warning) for warning in scenario.warnings] == [
        "settings: its file is empty, without even a header, and is not used"
    ]


def test_a_table_given_twice_is_refused():
    assert "given twice" in errors(clean_files() | {"Centers.tsv": csv_text(CLEAN["centers"], "\t")})[0]


def test_two_scenarios_in_one_zip_are_refused():
    assert errors(renamed("a/{}.csv") | renamed("b/{}.csv")) == [
        "There are several scenarios here; choose one of a, b."
    ]


def test_a_table_that_was_put_aside_is_not_used():
    scenario = load(clean_files() | {"legs old.csv": "from,to,km\nF2,T1,99"})
    assert len(scenario.given_legs.km) == 0
    assert scenario.tables["legs old"]["km"].tolist() == ["99"]


@pytest.mark.parametrize("cell", ["#REF!", "=A1*2"])
def test_a_broken_formula_is_not_an_empty_cell(cell):
    def spoil(book):
        book["facilities"]["F3"] = cell

    assert errors(xlsx(CLEAN, spoil)) == [f"facilities, row 3, column storage_kg: '{cell}' is not a number"]


def test_a_cell_merged_down_holds_for_each_row():
    scenario = load(xlsx(CLEAN, lambda book: book["facilities"].merge_cells("F2:F3")))
    assert scenario.facilities["F2"].storage_kg == 1200


@pytest.mark.parametrize("quote", ["", '"'])
def test_rows_of_a_long_table_are_numbered_as_a_spreadsheet_shows_them(quote):
    lines = ["lat;lon;people", *[f"45,1;9,1;{quote}10{quote}"] * 3000]
    lines[10], lines[2500] = "", "45,1;9,1;many"
    assert errors(clean_files(population="\r\n".join(lines))) == [
        "population, row 2501, column people: 'many' is not a number"
    ]
