import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from dashboard_driver import case_front
from truck_plans import trips_front

from medwaste.errors import InputError
from medwaste.export.result import read_front
from medwaste.plan.evaluate import evaluate
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste_dashboard.store import ConflictError, DamagedStoreError, Store, StoreError, database
from medwaste_dashboard.store import store as store_module
from medwaste_dashboard.store.transfer import back_up, export_all, import_all, recover

RELEASED = Path(__file__).parent / "saved-work-0.1.sqlite3"


@pytest.fixture
def front():
    return case_front("fleet")


@pytest.fixture
def store():
    return Store()


@pytest.fixture
def key(store, front):
    key = store.add_scenario("Hôpital Şişli", front.scenario.tables)
    store.add_run(key, front, "First", picked=2)
    return key


def set_storage(store, key, kg):
    tables = with_cells(store.tables(key), "facilities", "F1", storage_kg=kg)
    store.save_tables(key, tables, f"storage {kg}", revision=store.scenario(key).revision)


def storage(store, key):
    return store.tables(key)["facilities"]["storage_kg"].iloc[0]


def test_a_run_keeps_the_exact_scenario_that_it_solved(store, key, front):
    set_storage(store, key, 1)
    (run,) = store.runs(key)
    back = store.front(run.id)
    assert (back.plans, back.run, run.picked) == (front.plans, front.run, 2)
    assert back.scenario.fingerprint == front.scenario.fingerprint
    assert build_scenario(store.tables(key)).fingerprint != front.scenario.fingerprint


def test_trucks_trips_and_co2_survive_saving_and_moving(store, tmp_path):
    front, other = trips_front(truck_bases="fixed"), Store(tmp_path / "other.sqlite3")
    run = store.add_run(store.add_scenario("Line", front.scenario.tables), front)
    assert import_all(other, export_all(store)) == (1, 1, ())
    assert store.front(run).plans == other.front(run).plans == front.plans


def test_undo_and_redo(store, key):
    assert store.scenario(key).undo is None
    for kg in (1, 2):
        set_storage(store, key, kg)
    store.undo(store.scenario(key))
    saved = store.scenario(key)
    assert (storage(store, key), saved.undo, saved.redo) == ("1", "storage 1", "storage 2")
    store.redo(saved)
    assert storage(store, key) == "2"
    store.undo(store.scenario(key))
    set_storage(store, key, 3)
    assert store.scenario(key).redo is None


def test_old_edits_are_dropped_but_never_a_runs_tables(store, key, front, monkeypatch):
    monkeypatch.setattr(store_module, "UNDO_STEPS", 2)
    for kg in range(1, 6):
        set_storage(store, key, kg)
    for _ in range(5):
        store.undo(store.scenario(key))
    assert storage(store, key) == "3"
    assert store.front(store.runs(key)[0].id).scenario.fingerprint == front.scenario.fingerprint


def test_nothing_made_on_an_old_revision_overwrites_a_newer_one(store, key):
    set_storage(store, key, 1)
    seen, tables = store.scenario(key), store.tables(key)
    set_storage(store, key, 2)
    store.retitle("scenarios", key, "notes", "theirs", was="")
    with pytest.raises(ConflictError):
        store.save_tables(
            key, with_cells(tables, "facilities", "F1", storage_kg=3), "", revision=seen.revision
        )
    with pytest.raises(ConflictError):
        store.undo(seen)
    with pytest.raises(ConflictError):
        store.retitle("scenarios", key, "notes", "mine", was="")
    assert (storage(store, key), store.scenario(key).notes) == ("2", "theirs")


def test_the_bin_gives_back_until_it_is_emptied(store, key, front):
    copy = store.copy_scenario(key, "Hôpital Şişli")
    assert (store.scenario(copy).name, store.scenario(copy).parent_id) == ("Hôpital Şişli (2)", key)
    store.set_deleted("scenarios", key, True)
    assert [saved.id for saved in store.scenarios()] == [copy]
    store.set_deleted("scenarios", key, False)
    assert len(store.runs(key)) == 1

    store.set_deleted("scenarios", key, True)
    store.empty_bin()
    assert store.scenarios(deleted=True) == []
    assert store.front(store.runs(copy)[0].id).plans == front.plans


def test_everything_moves_as_one_file_and_only_once(store, key, front, tmp_path):
    store.retitle("scenarios", key, "notes", "=SUM(A1)", was="")
    store.remember(key, "memo", {"a": [1]})
    store.set_deleted("scenarios", store.copy_scenario(key, "Binned"), True)
    content, other = export_all(store), Store(tmp_path / "new folder" / "other.sqlite3")
    assert import_all(other, content) == (2, 2, ())
    assert import_all(other, content) == (0, 0, ())
    assert (other.scenario(key).notes, other.recall(key, "memo")) == ("=SUM(A1)", {"a": [1]})
    assert other.runs(key) == store.runs(key)
    assert other.front(other.runs(key)[0].id).plans == front.plans
    assert [saved.name for saved in other.scenarios(deleted=True)] == ["Binned"]


def test_an_import_overwrites_nothing(store, key):
    content = export_all(store)
    set_storage(store, key, 1)
    assert import_all(store, content).scenarios == 1
    assert import_all(store, content).scenarios == 0
    assert sorted(storage(store, saved.id) for saved in store.scenarios()) == ["1", "200"]


def test_an_import_brings_the_newer_notes_of_a_run(store, key, tmp_path):
    other, (run,) = Store(tmp_path / "other.sqlite3"), store.runs(key)
    import_all(other, export_all(store))
    other.retitle("runs", run.id, "notes", "Theirs", was="")
    store.retitle("runs", run.id, "notes", "Mine", was="")
    for _ in range(2):
        import_all(store, export_all(other))
    assert store.run(run.id).notes == "Mine\n\nTheirs"


def test_an_imported_plan_must_pass_the_evaluator(store, key, front, tmp_path):
    broken = replace(front[0], plan=replace(front[0].plan, routes=front[0].plan.routes[1:]))
    store.add_run(key, replace(front, plans=(broken,)), "Broken")
    added = import_all(Store(tmp_path / "other.sqlite3"), export_all(store))
    assert added.runs == 1
    assert ["Broken: plan 1 breaks a rule" in reason for reason in added.skipped] == [True]


@pytest.mark.parametrize("spoil", [lambda _: b"", lambda _: b"id,name\n", lambda content: content[:5000]])
def test_a_file_that_is_no_saved_work_is_refused(store, key, spoil):
    with pytest.raises(InputError):
        import_all(store, spoil(export_all(store)))
    assert len(store.scenarios()) == 1


def test_damage_anywhere_in_an_imported_file_gives_a_message_or_what_is_left(store, key, tmp_path):
    content = export_all(store)
    filled = [at for at in range(0, len(content), 16) if any(content[at : at + 16])]
    outcomes = set()
    for at in filled[:: len(filled) // 60]:
        other = Store(tmp_path / f"{at}.sqlite3")
        try:
            outcomes.add(import_all(other, content[:at] + b"\xff" * 16 + content[at + 16 :])[:2])
        except (InputError, StoreError):
            outcomes.add("refused")
        for saved in other.scenarios():
            assert all(other.front(run.id) for run in other.runs(saved.id))
    assert {"refused", (1, 0)} <= outcomes


def test_a_damaged_memo_is_as_good_as_none(store, key):
    store.remember(key, "memo", [1])
    with closing(sqlite3.connect(store.path)) as connection, connection:
        connection.execute("UPDATE memos SET value = '[1'")
    assert store.recall(key, "memo") is None


def test_a_newer_store_is_refused_and_left_alone(store, key):
    with closing(sqlite3.connect(store.path)) as connection:
        connection.execute("PRAGMA user_version = 99")
    before = store.path.read_bytes()
    with pytest.raises(StoreError, match="newer medwaste") as refusal:
        store.mark_opened(key)
    assert not isinstance(refusal.value, DamagedStoreError)
    assert store.path.read_bytes() == before


def test_a_migration_is_whole_or_not_at_all(store, key, monkeypatch):
    released, step = list(database.MIGRATIONS), "ALTER TABLE scenarios ADD COLUMN owner TEXT"
    monkeypatch.setattr(database, "MIGRATIONS", [*released, (step, "not SQL")])
    with pytest.raises(StoreError):
        store.scenarios()
    monkeypatch.setattr(database, "MIGRATIONS", [*released, (step,)])
    assert storage(store, key) == "200"
    with closing(sqlite3.connect(store.path)) as connection:
        assert connection.execute("SELECT owner FROM scenarios").fetchall() == [(None,)]


def test_a_backup_clears_what_killed_ones_left(store, key):
    home = store.path.parent
    (home / ".saving-killed").mkdir()
    for name in ("backup.4711.partial", "backup.4711.partial-journal", ".saving-killed/backup.sqlite3"):
        (home / name).write_bytes(b"half")
    back_up(store)
    assert {path.name for path in home.iterdir()} == {store.path.name, "backup.sqlite3"}


def test_a_damaged_store_comes_back_from_its_backup(store, key, front):
    back_up(store)
    store.path.write_bytes(b"ruined" * 1000)
    back_up(store)
    with pytest.raises(DamagedStoreError):
        store.scenarios()
    aside, found = recover(store)
    assert (aside.read_bytes(), found[:2]) == (b"ruined" * 1000, (1, 1))
    assert store.front(store.runs(key)[0].id).plans == front.plans


@pytest.mark.parametrize("lose", [Path.unlink, lambda path: path.write_bytes(b"")], ids=["missing", "empty"])
def test_a_lost_store_does_not_start_afresh_over_its_backup(store, key, lose):
    back_up(store)
    lose(store.path)
    back_up(store)
    with pytest.raises(DamagedStoreError, match="empty or missing"):
        store.scenarios()
    assert recover(store)[1][:2] == (1, 1)
    assert storage(store, key) == "200"


def test_the_journal_of_a_deleted_store_is_kept_from_the_recovered_one(store, key):
    back_up(store)
    store.path.unlink()
    journal = Path(f"{store.path}-journal")
    journal.write_bytes(b"of a save that was cut short")
    recover(store)
    assert not journal.exists()


def test_a_store_of_which_nothing_can_be_read_starts_afresh(store, key):
    for path in (store.path, database.backup_path(store.path)):
        path.write_bytes(b"ruined" * 1000)
    assert recover(store)[1][:2] == (0, 0)
    assert store.scenarios() == []


def test_a_copy_has_its_originals_memo_until_it_has_its_own(store, key):
    store.remember(key, "effort", {"seed": 1})
    copy = store.scenario(store.copy_scenario(key, "Copy"))
    assert store.inherited(copy, "effort") == {"seed": 1}
    store.remember(copy.id, "effort", {})
    assert store.inherited(copy, "effort") == {}


def test_a_full_disk_loses_only_the_change_and_says_so(store, key, monkeypatch):
    connect = sqlite3.connect

    def without_room(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA max_page_count = 1")  # SQLite raises it to the present size
        return connection

    monkeypatch.setattr(sqlite3, "connect", without_room)
    long = with_cells(store.tables(key), "facilities", "F1", name=" ".join(map(str, range(50_000))))
    with pytest.raises(StoreError, match="full"):
        store.save_tables(key, long, "", revision=0)
    assert (store.scenario(key).revision, storage(store, key)) == (0, "200")


def test_a_process_killed_in_the_middle_of_a_save_loses_nothing(store, key, front):
    script = f"""
import os, sqlite3
database = sqlite3.connect({str(store.path)!r})
database.execute("PRAGMA cache_size = 1")
database.execute("UPDATE tables SET content = randomblob(200000)")
os._exit(9)"""
    before = store.path.read_bytes()
    subprocess.run([sys.executable, "-c", script], check=False)
    assert store.path.read_bytes() != before
    assert store.front(store.runs(key)[0].id).scenario.fingerprint == front.scenario.fingerprint


def test_the_store_of_release_0_1_opens(tmp_path):
    store = Store(Path(shutil.copy(RELEASED, tmp_path)))
    (saved,) = store.scenarios()
    (run,) = store.runs(saved.id)
    assert (saved.name, saved.notes, saved.undo) == ("Hôpital Şişli", "Kept by 0.1", "edit facilities")
    assert (storage(store, saved.id), run.picked) == ("250", 2)
    assert [each.name for each in store.scenarios(deleted=True)] == ["Binned"]
    front = store.front(run.id)
    assert [(each.plan, each.trucks) for each in front] == [
        (each.plan, each.trucks) for each in case_front("fleet")
    ]
    assert [evaluate(front.scenario, priced.plan).cost for priced in front] == pytest.approx(
        [priced.cost for priced in front]
    )


def test_the_store_of_release_0_2_opens(tmp_path):
    release = Path(__file__).parents[1] / "released" / "0.2"
    store = Store(Path(shutil.copy(release / "saved-work.sqlite3", tmp_path)))
    (saved,) = store.scenarios()
    (run,) = store.runs(saved.id)
    front, written = store.front(run.id), read_front(release / "result")
    assert (saved.name, run.picked) == ("Invented town", 2)
    assert {"avoided_areas", "checklist"} <= set(store.tables(saved.id))
    assert [each.plan.routes for each in front] == [each.plan.routes for each in written]
    assert [evaluate(front.scenario, each.plan).risk for each in front] == pytest.approx(
        [each.risk for each in front]
    )
