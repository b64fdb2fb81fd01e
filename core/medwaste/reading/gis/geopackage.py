"""A GeoPackage, which is an SQLite database with a table for each layer."""

import sqlite3
from contextlib import closing
from time import monotonic

from medwaste.reading.gis.gdal import Layer, damaged, names_a_file, read_datasets, refusal
from medwaste.reading.names import quoted

SIGNATURE = b"SQLite format 3\0"

_JOURNAL_MODE = slice(18, 20)
_MOST_SECONDS = 20
_EXPORT = "export the layer that you need to a new GeoPackage"


def geopackage_layers(name: str, data: bytes) -> list[Layer]:
    if not data.startswith(SIGNATURE):
        raise damaged(name)
    # QGIS leaves files in write-ahead mode, in which SQLite cannot read them from memory.
    data = data[: _JOURNAL_MODE.start] + b"\1\1" + data[_JOURNAL_MODE.stop :]
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(data)
            database.text_factory = lambda text: text.decode(errors="replace")
            deadline = monotonic() + _MOST_SECONDS  # a view can be written never to end
            database.set_progress_handler(lambda: monotonic() > deadline, 100_000)
            _check(name, database)
    except (sqlite3.Error, UnicodeError, MemoryError):
        raise damaged(name) from None
    return read_datasets(name, "GPKG", [data])[0]


def _check(name: str, database: sqlite3.Connection) -> None:
    """Refuse what is not stored in the file itself.

    GDAL gives SQLite virtual tables and functions that open files. Plain SQLite has none of them, so a table
    or view that it can read uses none.
    """
    entries = database.execute("SELECT name FROM sqlite_master WHERE type NOT IN ('index', 'trigger')")
    tables = [str(table) for (table,) in entries]
    if "gpkg_contents" not in map(str.lower, tables):
        raise refusal(name, "it is a database, but no GeoPackage; export its table as a GeoPackage or as CSV")
    for table in tables:
        try:
            database.execute('SELECT * FROM "{}" LIMIT 0'.format(table.replace('"', '""')))
        except sqlite3.OperationalError as error:
            if str(error) != "no such module: rtree":  # the spatial index
                cause = f"its table {quoted(table)} draws on something outside the file; {_EXPORT}"
                raise refusal(name, cause) from None
    for system in database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
        if any(names_a_file(str(cell)) for cell in system):
            raise refusal(name, f"one of its coordinate systems names another file; {_EXPORT}, in WGS 84")
