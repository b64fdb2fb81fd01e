"""`medwaste check`, and the files that it reads."""

import shutil
from pathlib import Path

import pandas as pd
import pytest
from tiny_plans import awkward, edited, front_of, priced, tiny

from medwaste import read_front, save_scenario, write_front


@pytest.fixture(autouse=True)
def result(run):
    write_front(front_of(tiny(), priced(tiny())), "result")


def change(path, old, new):
    text = Path(path).read_text(encoding="utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new, 1), encoding="utf-8")


def lines(name):
    return Path("result", name).read_text(encoding="utf-8").splitlines()


def test_the_files_of_the_plan_that_is_priced_by_hand():
    assert lines("front.csv") == [
        "plan,cost,risk,cost_fixed,cost_processing,cost_routes,cost_residue,cost_holding,risk_transport,"
        "risk_site,trucks,co2_kg",
        "1,911.84,136600.0,220.0,311.6,363.8,14.44,2.0,116600.0,20000.0,2,0.0",
    ]
    assert lines("schedule.csv")[:6] == [
        "plan,day,route,vehicle,waste_type,stop,kind,id,name,kg,load_kg,leg_km,arrival_min,open_centers,"
        "truck,trip,time,road",
        "1,1,1,van,hazardous,0,depot,D,Depot,0.0,0.0,0.0,0.0,I|X,van 1,1,08:00,",
        "1,1,1,van,hazardous,1,facility,H,Hospital,60.0,60.0,12.0,12.0,,van 1,1,08:12,",
        "1,1,1,van,hazardous,2,facility,L,Laboratory,10.0,70.0,15.0,42.0,,van 1,1,08:42,",
        "1,1,1,van,hazardous,3,center,I,Moor incinerator,0.0,0.0,7.0,54.0,,van 1,1,08:54,",
        "1,1,1,van,hazardous,4,depot,D,Depot,0.0,0.0,16.0,70.0,,van 1,1,09:10,",
    ]
    assert lines("open_centers.csv") == [
        "plan,id,name,technology,kg,peak_kg_day",
        "1,I,Moor incinerator,incineration,380.0,210.0",
        "1,X,Landfill,disposal,76.0,42.0",
    ]
    assert lines("residue.csv") == ["plan,day,from,to,kg", "1,1,I,X,34.0", "1,2,I,X,42.0"]
    assert lines("inventory.csv")[0] == "plan,day,facility,waste_type,stock_kg,collected_kg,overnight_kg"
    assert lines("inventory.csv")[5:7] == ["1,1,C,hazardous,20.0,0.0,20.0", "1,2,C,hazardous,40.0,40.0,0.0"]


def test_a_valid_scenario_and_a_true_result(run):
    assert run("check tiny").out == "The tables are valid: 3 facilities, 4 centers.\n"
    assert run("check tiny result") == (
        "plan 1: cost 911.84, risk 136,600: ok\nPlans that pass: 1 of 1.\n",
        "",
    )


def test_all_errors_of_a_scenario_at_once(run):
    change("tiny/vehicles.csv", "150", "-150")
    change("tiny/facilities.csv", "400", "lots")
    said = run("check tiny", status=2).err
    assert "vehicles, row 2, column capacity_kg" in said and "facilities, row 2, column storage_kg" in said


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("front.csv", "911.84", "911.83", "its cost is 911.84, but front.csv gives 911.83"),
        ("front.csv", "136600.0", "136000", "its risk is 136,600"),
        (
            "schedule.csv",
            "Hospital,60.0",
            "Hospital,59.0",
            "lists 59 kg at Hospital, where 60 kg are in store",
        ),
        ("schedule.csv", "4,depot,D", "4,center,I", "must start and end at its base, Depot"),
        ("schedule.csv", "3,center,I", "3,facility,C", "does not run from its base"),
        ("schedule.csv", "2,facility,L", "1,facility,L", "repeats a stop number"),
        ("schedule.csv", "2,facility,L", "2,facility,Z", "rule 1: a route on day 1 visits Z"),
        ("open_centers.csv", "1,I,", "1,S,", "rule 6"),
        ("residue.csv", "34.0", "33.0", "rule 7"),
    ],
)
def test_a_result_that_is_untrue_is_status_1(run, name, old, new, words):
    change(f"result/{name}", old, new)
    said = run("check tiny result", status=1).out
    assert words in said and "Plans that pass: 0 of 1." in said


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("front.csv", "911.84", "dear", "front.csv, row 2, column cost"),
        ("schedule.csv", "vehicle,", "truck,", "the column vehicle is missing"),
        ("residue.csv", "1,1,I", "2,1,I", "plan 2 is not in front.csv"),
        ("run.json", "{", "", "run.json is damaged"),
        ("run.json", '"format_version": 1', '"format_version": 2', "a newer medwaste"),
    ],
)
def test_a_result_that_cannot_be_read_is_status_2(run, name, old, new, words):
    change(f"result/{name}", old, new)
    assert words in run("check tiny result", status=2).err


def test_a_result_is_held_to_the_scenario_as_it_is_now(run):
    save_scenario(edited("vehicles", "van", capacity_kg=100), "later")
    said = run("check later result", status=1)
    assert "another scenario" in said.err and "rule 5" in said.out


def test_a_result_reads_the_same_from_a_zip_and_after_a_european_spreadsheet(run):
    shutil.make_archive("zipped", "zip", ".", "result")
    for path in Path("result").glob("*.csv"):
        pd.read_csv(path).iloc[::-1].to_csv(path, sep=";", decimal=",", index=False, encoding="utf-8-sig")
    assert run("check tiny zipped.zip") == run("check tiny result")


def test_names_stay_text_in_files_and_cannot_steer_the_terminal(run):
    write_front(front_of(awkward()), "awkward")
    assert "'=SUM(A1)" in set(pd.read_csv("awkward/schedule.csv")["name"])
    assert read_front("awkward").scenario.facilities["C"].name == "=SUM(A1)"
    save_scenario(edited("facilities", "L", name="\x1b[2JLab", storage_kg=1), "loud")
    said = run("check loud", status=1).err
    assert "Lab holds" in said and "\x1b" not in said


def test_a_result_without_a_file_is_not_whole(run):
    for name in ("front.csv", "schedule.csv", "open_centers.csv"):
        shutil.copytree("result", name, ignore=shutil.ignore_patterns(name))
        assert f"{name} is missing" in run(f"check tiny {name}", status=2).err
