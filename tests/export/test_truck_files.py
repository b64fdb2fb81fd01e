"""Trucks, trips and clock times in the result files."""

import pandas as pd
import pytest
from truck_plans import TRIPS, trips_front

from medwaste import read_front, result_tables, save_scenario, write_front
from medwaste.cli import main
from medwaste.export.result_validation import read_plans
from medwaste.scenario.edit import with_cells


@pytest.fixture
def folder(tmp_path):
    save_scenario(trips_front().scenario, tmp_path / "scenario")
    write_front(trips_front(), tmp_path / "result")
    return tmp_path


def check(folder):
    return main(["check", str(folder / "scenario"), str(folder / "result")])


def rewrite(path, change, **options):
    change(pd.read_csv(path, dtype=str, keep_default_na=False)).to_csv(path, index=False, **options)


def test_each_trip_starts_where_the_last_unloaded_and_only_the_last_returns():
    tables = result_tables(trips_front())
    assert tables["schedule"][["route", "truck", "trip", "stop", "id", "time"]][:7].to_numpy().tolist() == [
        [1, "van 1", 1, 0, "E", "08:10"],
        [1, "van 1", 1, 1, "A", "09:00"],
        [1, "van 1", 1, 2, "W", "09:15"],
        [2, "van 1", 2, 0, "W", "09:35"],
        [2, "van 1", 2, 1, "B", "11:00"],
        [2, "van 1", 2, 2, "E", "11:35"],
        [2, "van 1", 2, 3, "E", "11:55"],
    ]
    km = 120 + 20 + 20 + (35 + 30 + 50 + 10 + 65)
    assert tables["front"][["trucks", "co2_kg"]].to_numpy().tolist() == [[3, 0.5 * km + 0.5 * 600]]


@pytest.mark.parametrize(
    ("bases", "names"),
    [("daily", ["van 1", "van 2", "van 1", "lorry 1"]), ("fixed", ["van 2", "van 3", "van 1", "lorry 1"])],
)
def test_plans_read_back_equal(tmp_path, bases, names):
    front = trips_front(truck_bases=bases)
    write_front(front, tmp_path)
    assert read_front(tmp_path).plans == front.plans
    assert read_plans(tmp_path) == (front[0].plan,)
    assert result_tables(front)["schedule"].drop_duplicates(["day", "truck"])["truck"].tolist() == names


@pytest.mark.parametrize("spelt", ["{}:00", "{}:00 h", "1899-12-30 {}:00"])
def test_a_schedule_that_a_spreadsheet_sorted_and_saved_passes(folder, spelt):
    def saved(table):
        return table.assign(time=table["time"].map(spelt.format)).sort_values("name")

    rewrite(folder / "result/schedule.csv", saved, sep=";")
    assert read_front(folder / "result")[0].plan.routes == TRIPS
    assert check(folder) == 0


@pytest.mark.parametrize(
    ("file", "rows", "column", "cell", "words"),
    [
        ("front", [0], "trucks", "2", "its number of trucks is 3, but front.csv gives 2"),
        ("front", [0], "co2_kg", "400", "its co2_kg is 475, but front.csv gives 400"),
        ("schedule", [4], "time", "10:05", "route 2 on day 1 lists the time '10:05' at Birch, not 11:00"),
        ("schedule", [3], "id", "E", "must start where the trip before ends, at West plant"),
        ("schedule", [0], "id", "W", "van 1 on day 1 must start and end at its base, East plant"),
        ("schedule", [4], "truck", "van 2", "route 2 on day 1 names more than one truck or trip"),
        ("schedule", [3, 4, 5, 6], "trip", "3", "the trips of van 1 on day 1 are numbered 1, 3"),
        ("schedule", [0, 1, 2], "truck", "van 9", "route 1 on day 1 does not run from its base"),
        ("schedule", [7, 8, 9, 10], "truck", "van 1", "route 3 on day 1 returns to the base before the last"),
    ],
)
def test_check_names_what_the_files_misstate(folder, capsys, file, rows, column, cell, words):
    rewrite(
        folder / f"result/{file}.csv",
        lambda table: table.assign(**{column: table[column].mask(table.index.isin(rows), cell)}),
    )
    assert check(folder) == 1
    assert words in " ".join(capsys.readouterr().out.split())


def test_an_edit_that_only_moves_the_times_fails_no_plan(folder):
    later = with_cells(trips_front().scenario.tables, "facilities", "C", opens="14:00")
    save_scenario(later, folder / "scenario")
    assert check(folder) == 0
