"""Headers of several rows, and rows that a workbook hides."""

from pathlib import Path

import pytest
from lists import imported, listing, told
from spreadsheets import csv_text, ods, xlsx

BODY = [["Alpha", 48.15, 11.56, 100, 250, 40], ["Beta", 48.1, 11.6, 200, 500, 90]]
TWO_ROWS = [
    ["Name", "Coordinates", "", "Beds", "Waste (kg/day)", ""],
    ["", "Latitude", "Longitude", "", "General", "Infectious"],
]


def merged(*ranges):
    return lambda book: [book["S"].merge_cells(cells) for cells in ranges]


HEADERS = {
    "two rows": TWO_ROWS,
    "under a title": [["Hospital waste survey"], [], *TWO_ROWS],
    "only the waste is divided": [
        ["Name", "Lat", "Lon", "Beds", "Waste (kg/day)", ""],
        ["", "", "", "", "General", "Infectious"],
    ],
    "groups above a full row": [
        ["", "", "", "", "Waste (kg/day)", ""],
        ["Name", "Lat", "Lon", "Beds", "General", "Infectious"],
    ],
    "repeated, not merged": [
        ["Name", "Position", "Position", "Beds", "Waste (kg/day)", "Waste (kg/day)"],
        ["Name", "Lat", "Lon", "Beds", "General", "Infectious"],
    ],
    "a row of units": [
        ["Name", "Lat", "Lon", "Beds", "General waste", "Infectious waste"],
        ["", "", "", "", "kg/day", "kg/day"],
    ],
    "units under every heading": [
        ["Name", "Lat", "Lon", "Beds", "General waste", "Infectious waste"],
        ["text", "degrees", "degrees", "count", "kg/day", "kg/day"],
    ],
    "three rows": [
        ["Name", "Coordinates", "", "Beds", "Waste", ""],
        ["", "Latitude", "Longitude", "", "General", "Infectious"],
        ["", "", "", "", "kg/day", "kg/day"],
    ],
}
FILES = {name: csv_text([*rows, *BODY]) for name, rows in HEADERS.items()} | {
    "merged cells": xlsx({"S": [*TWO_ROWS, *BODY]}, merged("A1:A2", "B1:C1", "D1:D2", "E1:F1"))
}


@pytest.mark.parametrize("layout", FILES)
def test_a_header_of_several_rows_is_joined(layout):
    found = imported(FILES[layout])
    columns = ["name", "lat", "lon", "beds", "non_hazardous_kg_day", "hazardous_kg_day"]
    assert found.table[columns].to_numpy().tolist() == BODY
    assert found.selection.faults == ()
    assert "whole unit" not in told(found.selection.notes)


def test_of_years_under_one_heading_the_latest_is_taken():
    found = imported("Name,Lat,Lon,Waste (t),\n,,,2022,2023\nA,48.15,11.56,73,36.5")
    assert found.table["hazardous_kg_day"].tolist() == [100]


def test_neither_a_first_row_without_numbers_nor_a_title_is_taken_for_a_header():
    found = imported(
        "Survey,,,Printed in May\nName,Lat,Lon,Beds\nNorth,n/a,n/a,\nB,48.1,11.6,20\nC,48.2,11.6,9"
    )
    assert list(found.selection.listing.frame) == ["Name", "Lat", "Lon", "Beds"]
    assert "row 3: 'North'" in told(found.selection.faults)


ROWS = [["name", "lat", "lon"], ["A", 48.15, 11.56], ["B", 48.1, 11.6], ["C", 48.17, 11.52]]


def test_hidden_rows_are_told_and_can_be_left_out():
    book = xlsx({"S": ROWS}, lambda book: setattr(book["S"].row_dimensions[3], "hidden", True))
    found = imported(book)
    assert found.table["name"].tolist() == ["A", "B", "C"]
    assert "1 row is hidden in the workbook, as by a filter (row 3)" in told(found.selection.notes)
    assert imported(book, skip_hidden=True).table["name"].tolist() == ["A", "C"]


def test_hidden_rows_of_opendocument():
    assert listing(ods({"R&amp;D": ROWS}, 'table:visibility="filter"')).hidden_rows.tolist() == [2, 3, 4]


def test_hidden_rows_of_an_old_workbook():
    data = bytearray((Path(__file__).parents[1] / "reading/clean.xls").read_bytes())
    third_row = data.index(b"\x08\x02\x10\x00\x02\x00")  # its ROW record, in the first sheet
    data[third_row + 16] |= 0x20
    assert listing(bytes(data), sheet="facilities").hidden_rows.tolist() == [3]


def test_rows_of_dashes_and_of_totals_are_left_out_even_where_the_sum_is_a_position():
    found = imported("name,lat,lon,beds\n,-,-,-\nA,6.45,3.39,100\nB,6.52,3.37,60\nTotal,12.97,6.76,160")
    assert found.table["name"].tolist() == ["A", "B"] and found.selection.faults == ()
    assert "are left out (rows 2, 5)" in told(found.selection.notes)


def test_a_second_pair_of_coordinates_is_named():
    found = imported("name,Town lat,Town lon,lat,lon\nA,45.46,9.19,45.51,9.21")
    assert found.table["lat"].tolist() == [45.51]
    assert "and not 'Town lat'" in told(found.selection.notes)


def test_accents_as_macos_stores_them():
    assert imported("name,lat,lon\nE\u0301loi,45.46,9.19").table["name"].tolist() == ["Éloi"]
