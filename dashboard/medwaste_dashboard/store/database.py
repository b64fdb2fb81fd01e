"""The SQLite file: its format, its migrations, and its faults in the user's words."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from medwaste_dashboard.store.errors import DamagedStoreError, StoreError
from medwaste_dashboard.store.migrations import set_later_columns_aside

APPLICATION_ID = int.from_bytes(b"mdwt")

# Entry n takes a store from format n to n + 1. A released entry never changes: append another.
# A `snapshot` is a JSON object from each table's name to its digest, so an edit stores only what it changed.
MIGRATIONS: list[tuple[str | Callable[[sqlite3.Connection], None], ...]] = [
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        "CREATE TABLE tables (digest TEXT PRIMARY KEY, content BLOB NOT NULL)",
        """CREATE TABLE scenarios (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, notes TEXT NOT NULL DEFAULT '', parent_id TEXT,
            revision INTEGER NOT NULL DEFAULT 0, step INTEGER NOT NULL DEFAULT 0,
            updated REAL NOT NULL, opened REAL NOT NULL DEFAULT 0, deleted INTEGER NOT NULL DEFAULT 0)""",
        """CREATE TABLE edits (
            scenario_id TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE, step INTEGER NOT NULL,
            label TEXT NOT NULL, snapshot TEXT NOT NULL, PRIMARY KEY (scenario_id, step))""",
        """CREATE TABLE runs (
            id TEXT PRIMARY KEY, scenario_id TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
            name TEXT NOT NULL, notes TEXT NOT NULL DEFAULT '', picked INTEGER, plans INTEGER NOT NULL,
            least_cost REAL NOT NULL, least_risk REAL NOT NULL, created REAL NOT NULL,
            deleted INTEGER NOT NULL DEFAULT 0, snapshot TEXT NOT NULL, front BLOB NOT NULL)""",
        "CREATE INDEX runs_by_scenario ON runs (scenario_id)",
        """CREATE TABLE memos (
            scenario_id TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE, key TEXT NOT NULL,
            value TEXT NOT NULL, PRIMARY KEY (scenario_id, key))""",
    ),
    # Routes may now name a truck and a trip, which release 0.1 would take for damage.
    (set_later_columns_aside,),
]


def backup_path(path: Path) -> Path:
    return path.with_name("backup.sqlite3")


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """A connection whose changes are all saved or all dropped, whatever becomes of the process."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # SQLite would start afresh, and the next backup would replace the only copy with an empty one.
        if not (path.exists() and path.stat().st_size) and backup_path(path).exists():
            raise DamagedStoreError("it is empty or missing")
        with closing(sqlite3.connect(path, timeout=20, isolation_level=None)) as database:
            database.execute("PRAGMA foreign_keys = ON")
            database.execute("PRAGMA trusted_schema = OFF")
            _migrate(database)
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield database
            database.execute("COMMIT")
    except sqlite3.Error as error:
        raise _explained(error, path) from error
    except UnicodeDecodeError as error:  # from an error message that quotes damaged text
        raise DamagedStoreError("its layout cannot be read") from error
    except OSError as error:
        raise StoreError(f"Saved work cannot be kept in {path.parent}: {error.strerror}.") from error


def _migrate(database: sqlite3.Connection) -> None:
    if _format(database) == len(MIGRATIONS):
        return
    database.execute("BEGIN IMMEDIATE")
    for steps in MIGRATIONS[_format(database) :]:  # read again: another process may have been first
        for step in steps:
            if isinstance(step, str):
                database.execute(step)
            else:
                step(database)
    database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    database.execute("COMMIT")


def _format(database: sqlite3.Connection) -> int:
    found, owner, objects = database.execute(
        "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_user_version, pragma_application_id"
    ).fetchone()
    if objects and owner != APPLICATION_ID:
        raise DamagedStoreError("it is a database of another program")
    if found > len(MIGRATIONS):
        raise StoreError(
            f"This saved work comes from a newer medwaste (format {found}; this one reads up to "
            f"{len(MIGRATIONS)}). It has been left untouched. Update medwaste to open it."
        )
    return int(found)


def _explained(error: sqlite3.Error, path: Path) -> StoreError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        return StoreError(
            f"The disk that holds {path.parent} is full or failing, so this change was not saved. "
            "All that was saved before is safe. Free some space and try again."
        )
    if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return StoreError(f"Another program is holding {path}. Close it and try again.")
    if code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM):
        return StoreError(f"{path} cannot be written. Set MEDWASTE_HOME to a folder that you may write to.")
    return DamagedStoreError(error)
