"""The steps of a migration that SQL alone cannot take."""

import sqlite3
from contextlib import suppress

from medwaste.scenario.later_columns import as_released
from medwaste_dashboard.store import snapshots
from medwaste_dashboard.store.errors import DamagedStoreError

_WITH_SNAPSHOTS = ("edits", "runs")
_CHANGED = ("facilities", "centers", "vehicles", "settings", "legs")


def set_later_columns_aside(database: sqlite3.Connection) -> None:
    """Rename users' own columns whose names have since been given a meaning, so that prices stay."""
    stored = database.execute("SELECT snapshot FROM edits UNION SELECT snapshot FROM runs").fetchall()
    for (snapshot,) in stored:
        with suppress(DamagedStoreError):  # it is reported when it is opened, and must not lock up the rest
            renamed = snapshots.rewritten(database, snapshot, _CHANGED, as_released)
            for table in _WITH_SNAPSHOTS * (renamed != snapshot):
                database.execute(f"UPDATE {table} SET snapshot = ? WHERE snapshot = ?", [renamed, snapshot])
