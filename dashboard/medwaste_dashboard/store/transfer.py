"""All saved work as one file: export, import, the backup, and recovery from damage."""

import sqlite3
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import NamedTuple, get_type_hints

from medwaste.errors import InputError
from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.pareto import same
from medwaste.writing.folders import scratch_folder
from medwaste.writing.replacing import move
from medwaste_dashboard.store import encoding, snapshots
from medwaste_dashboard.store.database import backup_path, transaction
from medwaste_dashboard.store.errors import DamagedStoreError, StoreError
from medwaste_dashboard.store.records import SavedRun, SavedScenario
from medwaste_dashboard.store.store import Store, free_name


class Imported(NamedTuple):
    """What was added, and why anything else was not."""

    scenarios: int
    runs: int
    skipped: tuple[str, ...]


def export_all(store: Store) -> bytes:
    """All saved work, as the bytes of an SQLite file."""
    with transaction(store.path) as database:
        database.execute("SELECT 1 FROM scenarios").fetchone()  # takes the read lock
        return database.serialize()


def import_all(store: Store, content: bytes) -> Imported:
    """Adds what is new, and overwrites nothing: a scenario that differs from its namesake comes beside it."""
    if not content.startswith(b"SQLite format 3"):
        raise InputError("This is not a file of saved work. Make one with “Download all saved work”.")
    store.scenarios()  # makes its folder, and a fault of its own is not blamed on the file
    try:
        with scratch_folder(store.path.parent) as folder:
            path = folder / "import.sqlite3"
            path.write_bytes(content)
            return _merge(store, Store(path))
    except DamagedStoreError as error:
        raise InputError(f"That file cannot be imported. {error}") from error
    except OSError as error:
        raise StoreError(f"There is no room to unpack the file in {store.path.parent}.") from error


def back_up(store: Store) -> None:
    """Copies the store to its backup file. A damaged store never replaces the last good copy."""
    backup = backup_path(store.path)
    # The pages report a failing store; a backup is only a bonus.
    with suppress(StoreError, OSError), ExitStack() as stack:
        with transaction(store.path) as database:
            if database.execute("PRAGMA quick_check").fetchone()[0] != "ok":
                return
            new = stack.enter_context(scratch_folder(backup.parent)) / backup.name
            with closing(sqlite3.connect(new)) as copy:
                database.backup(copy)
        move(new, backup)
        for leftover in backup.parent.glob("backup.*.partial*"):  # of version 0.1, when it was killed
            leftover.unlink()


def recover(store: Store) -> tuple[Path | None, Imported]:
    """Start a new file from all that can be read of the damaged one and of the backup.

    Also returns where the damaged file now is, if there was one.
    """
    aside = store.path.with_name(f"damaged-{time.strftime('%Y%m%d-%H%M%S')}.sqlite3")
    found = []
    try:
        with scratch_folder(store.path.parent) as folder:
            fresh = Store(folder / store.path.name)
            fresh.scenarios()
            for source in (store.path, backup_path(store.path)):
                with suppress(InputError, FileNotFoundError):
                    found.append(import_all(fresh, source.read_bytes()))
            for ending in ("", "-journal"):  # SQLite would play the old journal back into the new file
                with suppress(FileNotFoundError):
                    move(Path(f"{store.path}{ending}"), Path(f"{aside}{ending}"))
            move(fresh.path, store.path)
    except OSError as error:
        raise StoreError(f"Nothing could be recovered in {store.path.parent}: {error.strerror}.") from error
    skipped = tuple(reason for each in found for reason in each.skipped)
    whole = Imported(sum(each.scenarios for each in found), sum(each.runs for each in found), skipped)
    return aside if aside.exists() else None, whole


def _merge(store: Store, source: Store) -> Imported:
    scenarios, runs, skipped = 0, 0, []
    for deleted in (False, True):
        for saved in source.scenarios(deleted=deleted):
            try:
                target, added = _merge_scenario(store, source, saved, deleted)
                listed = [
                    (run, gone) for gone in (False, True) for run in source.runs(saved.id, deleted=gone)
                ]
            except DamagedStoreError as error:
                skipped.append(f"{saved.name}: {error}")
                continue
            scenarios += added
            for run, gone in listed:
                try:
                    runs += _merge_run(store, source, run, target, gone)
                except (DamagedStoreError, InputError) as error:
                    skipped.append(f"{saved.name}, {run.name}: {error}")
    return Imported(scenarios, runs, tuple(skipped))


def _merge_scenario(store: Store, source: Store, saved: SavedScenario, deleted: bool) -> tuple[str, bool]:
    """The id under which the scenario now lives, and whether it is new here."""
    _check_types(saved)
    tables = source.tables_at(saved.snapshot)
    with transaction(source.path) as database:
        memos = database.execute("SELECT key, value FROM memos WHERE scenario_id = ?", [saved.id]).fetchall()
    with transaction(store.path, write=True) as database:
        snapshot = snapshots.write(database, tables)
        variant = snapshots.digest((snapshot + saved.notes).encode())[:6]
        for target in (saved.id, f"{saved.id}-{variant}"):
            known = database.execute(
                "SELECT snapshot, notes FROM scenarios s JOIN edits e ON scenario_id = id AND e.step = s.step"
                " WHERE id = ?",
                [target],
            ).fetchone()
            if known is None:
                break
            if target != saved.id or (known[0] == snapshot and saved.notes in known[1]):
                return target, False
        database.execute(
            "INSERT INTO scenarios (id, name, notes, parent_id, updated, deleted) VALUES (?, ?, ?, ?, ?, ?)",
            [target, free_name(database, saved.name), saved.notes, saved.parent_id, saved.updated, deleted],
        )
        database.execute("INSERT INTO edits VALUES (?, 0, '', ?)", [target, snapshot])
        database.executemany("INSERT INTO memos VALUES (?, ?, ?)", [(target, *memo) for memo in memos])
    return target, True


def _merge_run(store: Store, source: Store, run: SavedRun, scenario_id: str, deleted: bool) -> bool:
    _check_types(run)
    with transaction(store.path, write=True) as database:
        if known := database.execute("SELECT notes FROM runs WHERE id = ?", [run.id]).fetchone():
            if run.notes not in known[0]:
                both = f"{known[0]}\n\n{run.notes}".strip()
                database.execute("UPDATE runs SET notes = ? WHERE id = ?", [both, run.id])
            return False
    front = source.front(run.id)
    _verify(front)
    content = encoding.packed(encoding.front_json(front))
    with transaction(store.path, write=True) as database:
        kept = run._replace(
            scenario_id=scenario_id, snapshot=snapshots.write(database, front.scenario.tables)
        )
        database.execute(
            f"INSERT INTO runs ({', '.join(run._fields)}, deleted, front) VALUES ({'?, ' * len(run)} ?, ?)",
            [*kept, deleted, content],
        )
    return True


def _check_types(record: SavedScenario | SavedRun) -> None:
    """SQLite gives back whatever a damaged row holds."""
    for (name, kind), value in zip(get_type_hints(type(record)).items(), record, strict=True):
        if not isinstance(value, kind):
            raise DamagedStoreError(f"{name} cannot be read")


def _verify(front: Front) -> None:
    """A plan from another machine is shown only once it has passed the evaluator here."""
    if not len(front):
        raise InputError("it has no plans")
    for number, stored in enumerate(front, 1):
        priced = evaluate(front.scenario, stored.plan)
        found, said = ((each.cost, each.risk, each.trucks, each.co2_kg) for each in (priced, stored))
        if not (priced.feasible and all(map(same, found, said))):
            raise InputError(f"plan {number} breaks a rule, or is not priced as the file says")
