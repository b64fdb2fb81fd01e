import csv
import io
import os
import re

import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from spreadsheets import clean_files, zipped

from medwaste.errors import InputError
from medwaste.scenario.build import build_scenario, validate
from medwaste.scenario.edit import with_cells, with_table
from medwaste.scenario.files import load_scenario, read_upload, save_scenario, scenario_bytes
from medwaste.scenario.formats.csv_text import csv_bytes, escape_cell, unescape_cell
from medwaste.scenario.formats.template import template_bytes

NAMES = [
    "=SUM(A1)",
    "+cmd|' /C calc'!A0",
    "-2+3",
    "@x",
    "'=1",
    "'t Zand",
    '="007"',
    "Hôpital Şişli",
    "<r>a</r>",
]
NAMES += ["{=A1}", "http://a.example", 'two\nlines, "quoted"', "_x0041_", "007", "1,234", "#N/A", "TRUE"]
NAMES += ["Clinic;=1+1", "a,=1", "a;'=1", "a\n- b"]


@pytest.fixture(scope="module")
def tables():
    clean = read_upload("clean.zip", zipped(clean_files()))
    places = pd.DataFrame({"id": NAMES, "name": NAMES, "lat": 0.1 + 0.2, "lon": 9, "hazardous_kg_day": 1e-7})
    tables = with_table(clean, "facilities", places.assign(**{"=Own column": NAMES}))
    return with_table(tables, "My notes", pd.DataFrame({"note": NAMES, "figure": "1.50"}))


@pytest.mark.parametrize("name", ["folder", "a.zip", "a.xlsx"])
def test_every_form_keeps_all_text_and_every_digit(name, tables, tmp_path):
    save_scenario(tables, tmp_path / name)
    scenario = load_scenario(tmp_path / name)
    assert [facility.name for facility in scenario.facilities.values()] == list(scenario.facilities) == NAMES
    assert scenario.tables["facilities"]["=Own column"].tolist() == NAMES
    assert scenario.tables["My notes"].to_numpy().tolist() == [[name, "1.50"] for name in NAMES]
    assert scenario.facilities["007"].position.y == 0.1 + 0.2
    assert scenario.fingerprint == build_scenario(tables).fingerprint
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_no_cell_is_a_formula(tables):
    book = openpyxl.load_workbook(io.BytesIO(scenario_bytes(tables, "xlsx")))
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    rows = csv.reader(io.StringIO(csv_bytes(tables["facilities"]).decode("utf-8-sig")))
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]


def test_ids_that_can_call_nothing_stay_matchable():
    cells = ["-1", "+A", "-B.2", "+A(1)", "-1+A2"]
    assert csv_bytes(pd.DataFrame({"id": cells, "name": cells})).decode().split()[1:] == [
        "-1,-1",
        "+A,'+A",
        "-B.2,'-B.2",
        "'+A(1),'+A(1)",
        "'-1+A2,'-1+A2",
    ]


@pytest.mark.parametrize("text", ["'-1", "''=x", "'", "\t=1", "a'=b", ""])
def test_escaping_has_an_inverse(text):
    assert unescape_cell(escape_cell(text)) == text


def test_excel_is_told_of_other_alphabets_and_gets_its_decimal_comma():
    frame = pd.DataFrame({"name": ["Şişli 1.5", None], "kg": [-1.5, None], "day": [1, 2]})
    assert (
        csv_bytes(frame, dialect="semicolon") == "\ufeffname;kg;day\r\nŞişli 1.5;-1,5;1\r\n;;2\r\n".encode()
    )
    assert csv_bytes(frame[["day"]]) == b"day\r\n1\r\n2\r\n"


def test_saving_over_a_folder_leaves_no_old_table_to_be_read(tables, tmp_path):
    (tmp_path / "legs.csv").write_text("from,to\nold,older")
    (tmp_path / "Centres.tsv").write_text("id\tname")
    save_scenario(tables, tmp_path)
    assert load_scenario(tmp_path).fingerprint == build_scenario(tables).fingerprint
    assert (tmp_path / "legs.csv.bak").read_text() == "from,to\nold,older"


@pytest.mark.parametrize("name", ["folder", "a.zip"])
def test_a_failed_save_loses_nothing(name, tables, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    save_scenario(tables, tmp_path / name)
    before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space left"):
        save_scenario(with_cells(tables, "facilities", None, lat=1), tmp_path / name)
    assert {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")} == before


def test_a_new_folder_does_not_load_until_it_is_whole(tables, tmp_path, monkeypatch):
    move, moved = os.replace, []

    def watched(source, target):
        with pytest.raises(InputError):
            load_scenario(tmp_path)
        moved.append(move(source, target))

    monkeypatch.setattr("pathlib.Path.replace", watched)
    save_scenario(tables, tmp_path)
    assert len(moved) == len(tables) > 3
    assert load_scenario(tmp_path).fingerprint == build_scenario(tables).fingerprint


@pytest.mark.parametrize("inner", [".", "scenario"])
def test_results_are_not_taken_for_tables(inner, tables, tmp_path):
    save_scenario(tables, tmp_path / inner)
    for name in ("front", "schedule", "open_centers", "residue", "inventory"):
        (tmp_path / f"{name}.csv").write_text("plan,id\n1,T1")
    (tmp_path / "front.xlsx").write_bytes(b"let be")
    (tmp_path / "run.json").write_text('{"seed": 1}')
    assert load_scenario(tmp_path).fingerprint == build_scenario(tables).fingerprint


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("absent", "does not exist"),
        ("empty", "holds no scenario"),
        ("list.csv", "import it"),
        ("cut.zip", "damaged"),
    ],
)
def test_what_is_no_scenario(name, message, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "list.csv").write_text("name,lat,lon\nA,1,2")
    (tmp_path / "cut.zip").write_bytes(zipped(clean_files())[:300])
    with pytest.raises(InputError, match=message):
        load_scenario(tmp_path / name)


def test_text_too_long_for_a_workbook_is_not_cut(tables):
    with pytest.raises(InputError, match="facilities, row 2, column name: this text is more than a workbook"):
        scenario_bytes(with_cells(tables, "facilities", None, name="x" * 40_000), "xlsx")


def test_the_template_has_help_and_lists_and_can_be_filled_in():
    book = openpyxl.load_workbook(io.BytesIO(template_bytes()))
    headers = [cell.column_letter for cell in book["centers"][1] if cell.value in ("technology", "status")]
    rules = {
        re.match("[A-Z]+", str(rule.sqref))[0]: rule
        for rule in book["centers"].data_validations.dataValidation
    }
    assert [rules[letter].formula1 for letter in headers] == [
        '"sterilization,incineration,recycling,disposal"',
        '"candidate,open,closed"',
    ]
    assert "Empty: candidate" in rules[headers[1]].prompt
    assert len(validate(read_upload("empty.xlsx", template_bytes())).errors) == 3

    book["facilities"].append(["007", "North", 45.5, 9.25, 12])
    book["centers"].append(["T", None, None, 45, 9, "sterilization"])
    book["vehicles"].append(["van", "hazardous", 500])
    book.save(filled := io.BytesIO())
    scenario = build_scenario(read_upload("filled.xlsx", filled.getvalue()))
    assert (scenario.facilities["007"].waste["hazardous"], scenario.warnings) == ((12,) * 5, ())


def test_a_filled_template_loses_nothing(tables):
    before, after = build_scenario(tables), build_scenario(read_upload("t.xlsx", template_bytes(tables)))
    for part in ("settings", "facilities", "centers", "vehicles", "waste_types"):
        assert getattr(after, part) == getattr(before, part)
    assert after.tables["My notes"].equals(before.tables["My notes"])


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(st.lists(st.text("a;,\"\t\r\n '=-é", max_size=6), min_size=2, max_size=2), st.sampled_from(",;"))
@example(["Clinic;=1+1;", "Clinic,=1+1,"], ",")
@example(["Clinic;=1+1;", "Clinic,=1+1,"], ";")
@example(['a;"=1', "a\n=1\t@b,'=c"], ",")
def test_no_separator_that_a_spreadsheet_splits_on_starts_a_formula(cells, own):
    frame = pd.DataFrame([cells], columns=["a,=b", "c;=d"])
    text = csv_bytes(frame, dialect="comma" if own == "," else "semicolon").decode("utf-8-sig")
    split = {mark: list(csv.reader(io.StringIO(text, newline=""), delimiter=mark)) for mark in ",;\t"}
    assert not [cell for rows in split.values() for row in rows for cell in row if re.match(" *[=@-]", cell)]
    assert [list(map(unescape_cell, row)) for row in split[own]] == [list(frame), cells]


def test_text_with_any_separator_is_quoted_and_a_decimal_comma_is_not():
    frame = pd.DataFrame({"a": ["x;y"], "b": ["x, -1"], "c": ["x\ty"], "d": ["Clinic;=1+1"], "kg": [-1.5e-7]})
    assert csv_bytes(frame).splitlines()[1] == b'"x;y","x, -1","x\ty","Clinic;\'=1+1",-1.5e-07'
    semicolons = csv_bytes(frame, dialect="semicolon")
    assert semicolons.splitlines()[1] == b'"x;y";"x,\' -1";"x\ty";"Clinic;=1+1";-1,5e-07'


def test_a_lone_column_keeps_its_empty_cells_and_its_signs():
    assert csv_bytes(pd.DataFrame({"note": ["a", ""]})) == b'note\r\na\r\n""\r\n'
    assert csv_bytes(pd.DataFrame({"note": ["a;b", "c"]})) == b'"note"\r\n"a;b"\r\n"c"\r\n'
