"""Work of release 0.1 whose own columns, such as `opens`, have since been given a meaning.

Read as they are today, those columns would break rules 4, 5, 6 and 8 and raise the cost from 32.
"""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from tiny_plans import front_of, tiny
from truck_plans import two_days

from medwaste import InputError, load_scenario, read_front, save_scenario, write_front
from medwaste.cli import main
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste.scenario.later_columns import as_released
from medwaste_dashboard.state.studies import StressResults, today
from medwaste_dashboard.store import Store
from medwaste_dashboard.store.transfer import import_all

KEPT = Path(__file__).parent / "namesakes"


@pytest.fixture
def store():
    shutil.copy(KEPT / "saved-work.sqlite3", Store().path)
    return Store()


def test_a_result_keeps_its_price_its_proof_and_its_text_also_when_written_again(tmp_path):
    write_front(read_front(KEPT / "result"), tmp_path)
    for front in (read_front(KEPT / "result"), read_front(tmp_path)):
        assert (front[0].cost, front[0].trucks, front.run.proofs[0].proven) == (32, 2, True)
        remarks = front.scenario.tables["facilities"]["opens (kept, not used)"]
        assert remarks.tolist() == ["by appointment", "9:00"]


def test_a_result_passes_the_check_with_its_own_scenario(capsys):
    assert main(["check", str(KEPT / "scenario"), str(KEPT / "result")]) == 0
    assert "plan 1: cost 32," in capsys.readouterr().out


def test_a_result_keeps_its_price_with_a_scenario_whose_column_now_counts(tmp_path):
    tables = with_cells(tiny().tables, "vehicles", None, cost_per_hour=30)
    save_scenario(tables, tmp_path / "scenario")
    write_front(front := front_of(build_scenario(as_released(tables))), tmp_path / "result")
    run = tmp_path / "result/run.json"
    run.write_text(run.read_text(encoding="utf-8").replace('"model_version": 2,', ""), encoding="utf-8")
    save_scenario(tables, tmp_path / "result/solved_scenario.zip")
    scenario = load_scenario(tmp_path / "scenario")
    assert scenario.vehicles["van"].cost_per_hour == 30
    assert scenario.fingerprint != front.scenario.fingerprint
    assert read_front(tmp_path / "result", scenario).plans == front.plans


def test_saved_work_keeps_its_runs_edits_and_studies(store):
    (saved,) = store.scenarios()
    front = store.front(store.runs(saved.id)[0].id)
    assert front.plans == read_front(KEPT / "result").plans
    assert today(saved, build_scenario(store.tables(saved.id))).priced == front[0]
    assert StressResults(saved.id, front.scenario, front[0]).trials("outages")[0].event == "Van lost"
    store.undo(saved)
    assert build_scenario(store.tables(saved.id)).fingerprint == front.scenario.fingerprint


def test_saved_work_is_imported_whole():
    assert import_all(Store(), (KEPT / "saved-work.sqlite3").read_bytes()) == (1, 1, ())


def test_a_damaged_entry_does_not_stop_the_migration(store):
    with closing(sqlite3.connect(store.path)) as connection, connection:
        connection.execute("UPDATE edits SET snapshot = '[1' WHERE step = 0")
    assert store.front(store.runs(store.scenarios()[0].id)[0].id)[0].cost == 32


@pytest.mark.parametrize("cells", [["Mon-Fri 9-5", "", ""], ["mornings", "9:00", ""], ["1987", "2015", ""]])
def test_a_scenarios_column_of_remarks_is_kept_and_named(tmp_path, cells):
    save_scenario(tiny(), tmp_path)
    facilities = tiny().tables["facilities"].assign(opens=cells)
    facilities.to_csv(tmp_path / "facilities.csv", index=False)
    scenario = load_scenario(tmp_path)
    assert scenario.facilities == tiny().facilities
    assert scenario.tables["facilities"]["opens (kept, not used)"].tolist() == cells
    assert [(each.row, each.column) for each in scenario.warnings] == [(2, "opens")]


@pytest.mark.parametrize(
    ("scenario", "cells"),
    [(tiny, ["25:00", "", ""]), (tiny, ["soon", "9:00", "8"]), (two_days, ["soon", "", ""])],
)
def test_a_mistake_in_the_new_column_is_still_an_error(tmp_path, scenario, cells):
    save_scenario(scenario(), tmp_path)
    scenario().tables["facilities"].assign(opens=cells).to_csv(tmp_path / "facilities.csv", index=False)
    with pytest.raises(InputError, match="row 2, column opens"):
        load_scenario(tmp_path)
