"""Ids, filters and areas."""

import pytest
from lists import HOSPITALS, imported, told

from medwaste.errors import InputError
from medwaste.importer.rows.filters import Condition, parse_area


def ids(found):
    return found.table["id"].tolist()


def test_missing_and_repeated_ids_are_made_unique_and_good_ones_stay():
    rows = "".join(f"{key},45.4,9.1{at}\n" for at, key in enumerate(["007", "007", "", "007-2", "F4"]))
    found = imported(f"id,lat,lon\n{rows}")
    assert ids(found) == ["007", "007-3", "F4-2", "007-2", "F4"]
    assert "1 row has no id" in told(found.selection.notes)
    assert "1 row has an earlier row's id" in told(found.selection.notes)


@pytest.mark.parametrize(
    ("filters", "kept"),
    [
        (["Province=mi|PV"], ["007", "H4"]),
        (["status != CLOSED"], ["007", "H2", "H4"]),
        (["name=hopital eloi"], ["007"]),
        (["id=H?", "beds>=80"], ["H2"]),
        (["beds<80"], ["H4"]),
    ],
)
def test_filters(filters, kept):
    found = imported(HOSPITALS, where=[Condition.parse(text) for text in filters])
    assert ids(found) == kept
    assert f"leaves out {4 - len(kept)} of the rows" in told(found.selection.notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("status=clsed", "no row has status=clsed; did you mean 'closed'"),
        ("state=MI", "no column 'state'"),
        ("beds>many", "needs one number"),
        ("open", "is not a filter"),
    ],
)
def test_a_bad_filter(text, message):
    with pytest.raises(InputError, match=message):
        imported(HOSPITALS, where=[Condition.parse(text)])


def test_a_bad_row_that_is_filtered_out_is_no_fault():
    found = imported(f"{HOSPITALS}H5,Lost,RM,open,,,1\n", where=[Condition.parse("province!=RM")])
    assert found.selection.faults == ()


@pytest.mark.parametrize(("area", "kept"), [("45.46,9.19,20", ["007", "H2"]), ("45,9,45.4,10", ["H3", "H4"])])
def test_areas(area, kept):
    found = imported(HOSPITALS, area=parse_area(area))
    assert ids(found) == kept
    assert "the area leaves out 2 of the rows" in told(found.selection.notes)


def test_a_box_may_cross_the_date_line():
    fiji = "id,lat,lon\nA,-16.43,179.36\nB,-16.78,-179.97\nC,-17.61,177.45"
    assert ids(imported(fiji, area=parse_area("-17,179,-16,-179"))) == ["A", "B"]


@pytest.mark.parametrize(("area", "message"), [("10,10,5", "no row lies in"), ("Milan", "is not an area")])
def test_a_bad_area(area, message):
    with pytest.raises(InputError, match=message):
        imported(HOSPITALS, area=parse_area(area))


def test_closed_hospitals_are_kept_with_the_filter_that_leaves_them_out():
    found = imported(HOSPITALS)
    assert len(found.table) == 4
    assert "'status!=closed'" in told(found.selection.notes)


def test_a_grid_of_people_is_recognised():
    grid = "id,lon,lat,population,clinics\na,9.19,45.46,120,0\nb,9.20,45.46,80,2"
    assert "looks like a grid of people" in told(imported(grid).selection.notes)
    assert "grid" not in told(imported(grid, where=[Condition.parse("clinics>0")]).selection.notes)
