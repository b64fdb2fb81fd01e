"""Reading and changing saved work. Each method is one transaction."""

import json
import secrets
import sqlite3
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

from medwaste.home import home
from medwaste.plan.front import Front
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario, Tables
from medwaste_dashboard.store import encoding, snapshots
from medwaste_dashboard.store.database import transaction
from medwaste_dashboard.store.errors import StoreError
from medwaste_dashboard.store.records import SavedRun, SavedScenario

UNDO_STEPS = 100

Kind = Literal["scenarios", "runs"]
Field = Literal["name", "notes"]

_SCENARIOS = """
    SELECT id, name, notes, parent_id, revision, updated, now.snapshot,
           CASE WHEN before.step IS NOT NULL THEN now.label END, after.label
    FROM scenarios s JOIN edits now ON now.scenario_id = id AND now.step = s.step
    LEFT JOIN edits before ON before.scenario_id = id AND before.step = s.step - 1
    LEFT JOIN edits after ON after.scenario_id = id AND after.step = s.step + 1"""
_RUNS = f"SELECT {', '.join(SavedRun._fields)} FROM runs"


class ConflictError(StoreError):
    """Another browser tab has changed what was about to be overwritten."""

    def __init__(self) -> None:
        super().__init__("This was changed in another tab in the meantime.")


class Store:
    """The saved work in one SQLite file. It holds no connection, so it is cheap to make."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or home() / "saved-work.sqlite3"

    def scenarios(self, *, deleted: bool = False) -> list[SavedScenario]:
        """The one that was opened last comes first."""
        query = f"{_SCENARIOS} WHERE deleted = ? ORDER BY opened DESC, updated DESC"
        return [SavedScenario(*row) for row in self._read(query, deleted)]

    def scenario(self, scenario_id: str) -> SavedScenario:
        return SavedScenario(*self._one(f"{_SCENARIOS} WHERE id = ?", scenario_id))

    def find_scenario(self, tables: Tables) -> str | None:
        """The id of a scenario that has exactly these tables now."""
        snapshot = snapshots.name_of(tables)
        return next((saved.id for saved in self.scenarios() if saved.snapshot == snapshot), None)

    def tables(self, scenario_id: str) -> Tables:
        return self.tables_at(self.scenario(scenario_id).snapshot)

    def tables_at(self, snapshot: str) -> Tables:
        with transaction(self.path) as database:
            return snapshots.read(database, snapshot)

    def add_scenario(self, name: str, tables: Tables, *, parent_id: str | None = None) -> str:
        """A name that is taken gets a number."""
        scenario_id = _new_id()
        with transaction(self.path, write=True) as database:
            database.execute(
                "INSERT INTO scenarios (id, name, parent_id, updated) VALUES (?, ?, ?, ?)",
                [scenario_id, free_name(database, name), parent_id, time.time()],
            )
            database.execute(
                "INSERT INTO edits VALUES (?, 0, '', ?)", [scenario_id, snapshots.write(database, tables)]
            )
        return scenario_id

    def copy_scenario(self, scenario_id: str, name: str, *, run_id: str | None = None) -> str:
        """The copy takes along one run, by default the latest, to be re-solved from."""
        copy_id = self.add_scenario(name, self.tables(scenario_id), parent_id=scenario_id)
        self._write(
            """INSERT INTO runs SELECT ?, ?, name, notes, picked, plans, least_cost, least_risk, created, 0,
                snapshot, front FROM runs WHERE scenario_id = ? AND NOT deleted
                ORDER BY id IS ? DESC, created DESC LIMIT 1""",
            *(_new_id(), copy_id, scenario_id, run_id),
        )
        return copy_id

    def save_tables(self, scenario_id: str, tables: Tables, label: str, *, revision: int) -> None:
        """Raises ConflictError unless `revision`, on which the edit was made, is still the latest."""
        with transaction(self.path, write=True) as database:
            now = SavedScenario(*_found(database.execute(f"{_SCENARIOS} WHERE id = ?", [scenario_id])))
            snapshot = snapshots.write(database, tables)
            if snapshot == now.snapshot:
                return
            step = _move(database, scenario_id, revision, 1)
            database.execute(
                "DELETE FROM edits WHERE scenario_id = ? AND step NOT BETWEEN ? AND ?",
                [scenario_id, step - UNDO_STEPS, step - 1],
            )
            database.execute("INSERT INTO edits VALUES (?, ?, ?, ?)", [scenario_id, step, label, snapshot])
            snapshots.drop_unused(database)

    def undo(self, saved: SavedScenario) -> None:
        if saved.undo is not None:
            with transaction(self.path, write=True) as database:
                _move(database, saved.id, saved.revision, -1)

    def redo(self, saved: SavedScenario) -> None:
        if saved.redo is not None:
            with transaction(self.path, write=True) as database:
                _move(database, saved.id, saved.revision, 1)

    def mark_opened(self, scenario_id: str) -> None:
        self._write("UPDATE scenarios SET opened = ? WHERE id = ?", time.time(), scenario_id)

    def runs(self, scenario_id: str, *, deleted: bool = False) -> list[SavedRun]:
        """The latest comes first."""
        query = f"{_RUNS} WHERE scenario_id = ? AND deleted = ? ORDER BY created DESC"
        return [SavedRun(*row) for row in self._read(query, scenario_id, deleted)]

    def run(self, run_id: str) -> SavedRun:
        return SavedRun(*self._one(f"{_RUNS} WHERE id = ?", run_id))

    def add_run(self, scenario_id: str, front: Front, name: str = "Run", *, picked: int | None = None) -> str:
        """Keeps the front together with the exact tables that it was solved for."""
        run_id, content = _new_id(), encoding.packed(encoding.front_json(front))
        with transaction(self.path, write=True) as database:
            _found(database.execute("SELECT 1 FROM scenarios WHERE id = ?", [scenario_id]))
            snapshot = snapshots.write(database, front.scenario.tables)
            ends = front[0].cost, front[-1].risk
            database.execute(
                "INSERT INTO runs VALUES (?, ?, ?, '', ?, ?, ?, ?, ?, 0, ?, ?)",
                [run_id, scenario_id, name, picked, len(front), *ends, time.time(), snapshot, content],
            )
        return run_id

    def front(self, run_id: str, scenario: Scenario | None = None) -> Front:
        """Pass the run's own `scenario` if it is already built."""
        snapshot, content = self._one("SELECT snapshot, front FROM runs WHERE id = ?", run_id)
        scenario = scenario or build_scenario(self.tables_at(snapshot))
        return encoding.front_from_json(encoding.unpacked(content), scenario)

    def pick(self, run_id: str, plan_number: int) -> None:
        self._write("UPDATE runs SET picked = ? WHERE id = ?", plan_number, run_id)

    def retitle(self, kind: Kind, key: str, field: Field, text: str, *, was: str) -> None:
        """Raises ConflictError if the text is no longer `was`."""
        if not self._write(
            f"UPDATE {kind} SET {field} = ? WHERE id = ? AND {field} IN (?, ?)", text, key, was, text
        ):
            raise ConflictError

    def set_deleted(self, kind: Kind, key: str, deleted: bool) -> None:
        """Into the bin, or back out of it."""
        self._write(f"UPDATE {kind} SET deleted = ? WHERE id = ?", deleted, key)

    def empty_bin(self) -> None:
        with transaction(self.path, write=True) as database:
            database.execute("DELETE FROM scenarios WHERE deleted")
            database.execute("DELETE FROM runs WHERE deleted")
            snapshots.drop_unused(database)

    def remember(self, scenario_id: str, key: str, value: object) -> None:
        """Keep any JSON value with a scenario."""
        self._write("INSERT OR REPLACE INTO memos VALUES (?, ?, ?)", scenario_id, key, json.dumps(value))

    def recall(self, scenario_id: str, key: str) -> Any:
        rows = self._read("SELECT value FROM memos WHERE scenario_id = ? AND key = ?", scenario_id, key)
        with suppress(IndexError, ValueError, TypeError):  # a damaged memo can be made again
            return json.loads(rows[0][0])
        return None

    def inherited(self, saved: SavedScenario, key: str) -> Any:
        """A copy has its original's value until it is given its own."""
        own = self.recall(saved.id, key)
        return self.recall(saved.parent_id, key) if own is None and saved.parent_id else own

    def _read(self, query: str, *values: object) -> list[Any]:
        with transaction(self.path) as database:
            return database.execute(query, values).fetchall()

    def _one(self, query: str, *values: object) -> Any:
        with transaction(self.path) as database:
            return _found(database.execute(query, values))

    def _write(self, query: str, *values: object) -> int:
        with transaction(self.path, write=True) as database:
            return database.execute(query, values).rowcount


def free_name(database: sqlite3.Connection, name: str) -> str:
    """The name, with a number if a scenario already has it."""
    taken = {row[0] for row in database.execute("SELECT name FROM scenarios WHERE NOT deleted")}
    name = name.strip() or "Scenario"
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 2))
    return next(each for each in (name, *numbered) if each not in taken)


def _move(database: sqlite3.Connection, scenario_id: str, revision: int, steps: int) -> int:
    moved = database.execute(
        "UPDATE scenarios SET step = step + ?, revision = revision + 1, updated = ?"
        " WHERE id = ? AND revision = ?",
        [steps, time.time(), scenario_id, revision],
    )
    if not moved.rowcount:
        raise ConflictError
    return int(database.execute("SELECT step FROM scenarios WHERE id = ?", [scenario_id]).fetchone()[0])


def _found(cursor: sqlite3.Cursor) -> Any:
    row = cursor.fetchone()
    if row is None:
        raise StoreError("That is no longer in the saved work: the bin was emptied.")
    return row


def _new_id() -> str:
    return secrets.token_hex(6)
