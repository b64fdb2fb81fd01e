"""A scenario's tables at one moment. Each distinct table is stored once, under its digest."""

import hashlib
import json
import re
import sqlite3
from collections.abc import Callable, Iterable

from medwaste.scenario import ticks
from medwaste.scenario.model import Tables
from medwaste_dashboard.store import encoding
from medwaste_dashboard.store.errors import DamagedStoreError

_TICKS = re.compile(rf', "{ticks.TABLE}": "\w+"')  # never the first entry, since centers sort before it


def digest(content: bytes) -> str:
    """A short hash of the content."""
    return hashlib.sha256(content).hexdigest()[:32]


def name_of(tables: Tables) -> str:
    """The snapshot that `write` would return, without storing anything."""
    return _named({name: digest(encoding.table_json(table)) for name, table in tables.items()})


def alike(one: str, other: str) -> bool:
    """Whether two snapshots are the same but for the checklist's ticks, which change no plan."""
    return _TICKS.sub("", one) == _TICKS.sub("", other)


def write(database: sqlite3.Connection, tables: Tables) -> str:
    """Stores the tables that are new, and returns the snapshot that names them all."""
    digests = {}
    for name, table in tables.items():
        text = encoding.table_json(table)
        digests[name] = key = digest(text)
        if not database.execute("SELECT 1 FROM tables WHERE digest = ?", [key]).fetchone():
            database.execute("INSERT INTO tables VALUES (?, ?)", [key, encoding.packed(text)])
    return _named(digests)


def read(database: sqlite3.Connection, snapshot: str) -> Tables:
    """The tables of a snapshot."""
    stored = database.execute(
        "SELECT key, content FROM json_each(?) LEFT JOIN tables ON digest = value", [snapshot]
    ).fetchall()
    if any(content is None for _, content in stored):
        raise DamagedStoreError("a table is missing")
    return {name: encoding.table_from_json(encoding.unpacked(content)) for name, content in stored}


def rewritten(
    database: sqlite3.Connection, snapshot: str, names: Iterable[str], change: Callable[[Tables], Tables]
) -> str:
    """Stores a snapshot with some tables changed, and returns its name. The others are not even read."""
    try:
        digests = dict(json.loads(snapshot))
    except (ValueError, TypeError) as error:
        raise DamagedStoreError(error) from error
    some = _named({name: digests[name] for name in names if name in digests})
    return _named(digests | json.loads(write(database, change(read(database, some)))))


def drop_unused(database: sqlite3.Connection) -> None:
    """Deletes the tables to which no edit or run refers."""
    database.execute(
        """DELETE FROM tables WHERE digest NOT IN (
            SELECT value FROM edits, json_each(snapshot) UNION SELECT value FROM runs, json_each(snapshot))"""
    )


def _named(digests: dict[str, str]) -> str:
    return json.dumps(digests, sort_keys=True)
