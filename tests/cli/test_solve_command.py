"""`medwaste solve` and `why`: files and exit statuses."""

import json
from importlib.metadata import version
from pathlib import Path

import pandas as pd
import pytest
from tiny_plans import edited, tiny

from medwaste import generate, read_front, save_scenario

QUICK = "--iterations 2000 --workers 1"


def csv_files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.csv")}


def too_short_a_shift():
    """It has no plan, and no plain cause."""
    return edited("facilities", "C", edited("vehicles", "van", count=1, max_shift_min=64), storage_kg=20)


def test_solve_writes_a_result_that_check_accepts(run):
    said = run(f"solve tiny --out deep/result --seed 7 {QUICK}")
    plans = len(read_front("deep/result"))
    assert said.out.endswith(f"Wrote {plans} plans to {Path('deep/result')}.\n")
    assert f"Plans that pass: {plans} of {plans}." in run("check tiny deep/result").out
    record = json.loads(Path("deep/result/run.json").read_text())
    assert record["seconds"] > 0
    assert {key: record[key] for key in ("format_version", "version", "method", "seed", "budget")} == {
        "format_version": 1,
        "version": version("medwaste"),
        "method": "boalns",
        "seed": 7,
        "budget": {"seconds": None, "iterations": 2000},
    }
    assert record["scenario_hash"] == tiny().fingerprint


def test_exact_says_which_plans_are_proven(run):
    assert "proven" in run("solve tiny --out result --method exact --max-plans 3").out
    assert pd.read_csv("result/front.csv")[["proven", "gap"]].values.tolist() == [["yes", 0]] * 3


def test_a_second_solve_replaces_the_first_and_may_start_from_it(run):
    run(f"solve tiny --out result {QUICK}")
    Path("result/notes.txt").write_text("mine")
    run(f"solve result --out result --start result --objective risk {QUICK}")
    front = read_front("result")
    assert len(front) == 1 and front.run.warm_started
    assert Path("result/notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("nowhere --out result", "nowhere"),
        ("tiny", "--out"),
        ("tiny --out tiny", "holds a scenario"),
        ("tiny --out tiny/centers.csv", "is not a folder"),
        ("tiny --out result --time 1 --iterations 5", "not both"),
        ("tiny --out result --time nan", "--time"),
        ("tiny --out result --time 0", "--time"),
        ("tiny --out result --iterations 0", "--iterations"),
        ("tiny --out result --seed -1", "--seed"),
        ("tiny --out result --workers 0", "--workers"),
        ("tiny --out result --method magic", "boalns-paper"),
        ("tiny --out result --start tiny", "front.csv is missing"),
    ],
)
def test_bad_input_is_status_2_and_changes_nothing(run, arguments, words):
    before = csv_files("tiny")
    assert words in run(f"solve {arguments}", status=2).err
    assert csv_files("tiny") == before and not Path("result").exists()


def test_a_scenario_too_large_for_exact_is_status_2(run):
    save_scenario(generate("fleet", facilities=21, sites=6), "large")
    assert "at most 20 facilities" in run("solve large --out result --method exact", status=2).err


def test_no_plan_exists_is_status_1_and_an_earlier_result_is_called_earlier(run):
    save_scenario(edited("vehicles", "truck", capacity_kg=99), "short")
    assert "1 kg short" in run("check short", status=1).err
    run(f"solve tiny --out result {QUICK}")
    before = csv_files("result")
    said = run(f"solve short --out result {QUICK}", status=1)
    assert "No plan exists." in said.err and "1 kg short" in said.err and "an earlier run" in said.err
    assert "medwaste why" in said.err
    assert csv_files("result") == before


def test_no_plan_found_is_status_3_and_nothing_is_written(run):
    save_scenario(too_short_a_shift(), "tight")
    said = run(f"solve tight --out result {QUICK}", status=3)
    assert "No plan was found" in said.err and "medwaste why" in said.err
    assert not Path("result").exists()


def test_why_proves_that_there_is_no_plan_and_writes_a_scenario_that_has_one(run):
    save_scenario(too_short_a_shift(), "tight")
    said = run("why tight --iterations 500 --out mended", status=1).out
    assert "No plan exists: that is proved." in said and "  1. " in said
    run(f"solve mended --out result {QUICK}")
    assert "already exists" in run("why tight --out mended", status=2).err


def test_why_lists_the_limits_that_bind_a_plan(run):
    save_scenario(edited("facilities", "L", storage_kg=10), "full")
    said = run("why full --iterations 500").out
    assert "A plan exists." in said and "The store at Laboratory holds 10 of 10 kg every day." in said


def test_version_help_and_a_misspelt_command(run):
    assert run("--version").out == f"medwaste {version('medwaste')}\n"
    assert "Exit status" in run("--help").out
    assert "solve" in run("slove tiny", status=2).err


def test_a_fault_of_ours_is_a_message_too(run, monkeypatch):
    monkeypatch.setattr("medwaste.solving.solve", lambda *_, **__: 1 / 0)
    assert "MEDWASTE_DEBUG" in run("solve tiny --out result", status=70).err
