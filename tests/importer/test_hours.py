"""Opening hours, visit counts and cold rooms, as lists write them. All places are invented."""

import pytest
from lists import imported, listing, told

from medwaste.importer.assembly import assemble
from medwaste.importer.tables.centers import import_centers


def rows(headers, *lines, **choices):
    body = "".join(f"San Carlo;45.4{at}1;9.19;{cells}\n" for at, cells in enumerate(lines))
    return imported(f"Name;lat;lon;{headers}\n{body}", **choices)


def hours(found):
    return [f"{opens}-{closes}" for opens, closes in found.table[["opens", "closes"]].to_numpy()]


def test_hours_visits_and_cold_rooms_reach_the_scenario():
    found = rows("Street;Opens;closes;min_visits;hazardous_storage_days", "Via Roma 3;8h30;2pm;2;7")
    scenario = assemble(found, population=False).scenario
    (facility,) = scenario.facilities.values()
    assert (facility.address, facility.opens, facility.closes) == ("Via Roma 3", 510, 840)
    assert (facility.min_visits, scenario.max_storage_days(facility, "hazardous")) == (2, 7)


def test_hours_in_two_columns():
    found = rows("Opening time;Closing time", "830;1700", "0:00;0:00", "24h;24h", "n/a;12")
    assert hours(found) == ["08:30-17:00", "00:00-24:00", "-", "-12:00"]


def test_hours_in_one_cell_are_taken_only_where_they_are_one_span():
    spans = ("8:00–16:00", "7 bis 15 Uhr", "1-5pm", "8-5pm", "24/7", "8-12, 14-18", "Mo-Fr 08:00-17:00")
    found = rows("Öffnungszeiten", *spans)
    assert hours(found) == ["08:00-16:00", "07:00-15:00", "13:00-17:00", "08:00-17:00", "-", "-", "-"]
    assert "not one span such as 8:00-16:00 in rows 7, 8" in told(found.selection.notes)


@pytest.mark.parametrize(("header", "cell"), [("Opens", "1998"), ("Opens", "yes"), ("Hours", "40")])
def test_a_column_without_times_is_no_hours(header, cell):
    found = rows(header, cell)
    assert len(found.table) == 1 and "opens" not in found.table


def test_hours_that_may_not_hold_for_trucks_are_named_and_can_be_chosen():
    headers, cells = "StartTime(Mon);EndTime(Mon);Visiting hours", "900;1730;14:00-16:00"
    found = rows(headers, cells)
    assert "opens" not in found.table
    assert "not used: 'StartTime(Mon)', 'EndTime(Mon)' and 'Visiting hours'" in told(found.selection.notes)
    chosen = rows(headers, cells, columns={"opens": "StartTime(Mon)", "closes": "EndTime(Mon)"})
    assert hours(chosen) == ["09:00-17:30"]


def test_the_hours_of_centers():
    plants = listing("name,lat,lon,Opening hours\nNord,45.6,9.3,6-14")
    assert hours(import_centers(plants, rows("beds", "9").selection.positions)) == ["06:00-14:00"]


@pytest.mark.parametrize(
    ("headers", "cells", "words"),
    [
        ("opens;closes", "soon;16:00", "opens: 'soon' is not a time of day"),
        ("opens;closes", "16:00;8:00", "it closes at 08:00, before it opens at 16:00"),
        ("min_visits;max_visits", "3;2", "max_visits, 2, is less than min_visits, 3"),
    ],
)
def test_a_row_with_impossible_hours_or_visits_is_refused_by_its_number(headers, cells, words):
    found = rows(headers, cells, "5;7")
    assert f"row 2: 'San Carlo': {words}" in told(found.selection.faults) and len(found.table) == 1
