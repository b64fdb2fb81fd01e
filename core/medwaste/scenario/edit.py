"""Changed copies of tables. The originals stay as they are, and nothing is validated here."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.names import quoted, suggestion
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import cell_text, text_frame
from medwaste.scenario.places import UNKNOWN, place_indices, place_keys
from medwaste.scenario.schema import SETTINGS, TABLES, declared, table_or_default


def with_table(tables: Tables, name: str, frame: pd.DataFrame | None) -> Tables:
    """Replaces or adds a table of any values, numbering its rows afresh. None removes it."""
    if frame is None:
        return {key: table for key, table in tables.items() if key != name}
    return {**tables, name: text_frame(frame.reset_index(drop=True))}


def with_cells(tables: Tables, table: str, ids: str | Iterable[str] | None, /, **cells: Any) -> Tables:
    """Sets cells in the rows with these ids (None: all), adding columns as needed.

    A value of None or `math.inf` empties the cell. A table that was left to its default is written out.
    """
    frame = (table_or_default(table, tables) if table in TABLES else tables[table]).copy()
    rows = pd.Series(True, index=frame.index)
    if ids is not None:
        wanted = [ids] if isinstance(ids, str) else list(ids)
        key = frame[TABLES[table].key[0] if table in TABLES and TABLES[table].key else "id"]
        if missing := sorted(set(wanted) - set(key.tolist())):
            raise InputError(Problem(f"no row has the id {quoted(name)}", table) for name in missing)
        rows = key.isin(wanted)
    for column, value in cells.items():
        if column not in frame:
            frame[column] = pd.Series("", index=frame.index, dtype="str")
        frame.loc[rows, column] = cell_text(value)
    return {**tables, table: frame}


def with_settings(tables: Tables, /, **values: Any) -> Tables:
    """Sets settings; None gives one its default."""
    if unknown := [key for key in values if key not in SETTINGS]:
        raise InputError(
            Problem(f"{quoted(key)} is no setting{suggestion(key, SETTINGS)}") for key in unknown
        )
    frame = table_or_default("settings", tables)
    new = pd.DataFrame({"key": [key for key in values if key not in frame["key"].tolist()]}, dtype="str")
    tables = with_table(tables, "settings", pd.concat([frame, new]))
    for key, value in values.items():
        tables = with_cells(tables, "settings", key, value=value)
    return tables


def without_orphans(tables: Tables) -> Tables:
    """Drops the rows of `legs` and `daily_waste` that name a place which is gone."""
    result = dict(tables)
    if {"from", "to"} <= set(legs := tables.get("legs", pd.DataFrame())):
        keys = place_keys(tables)
        start, end = place_indices(legs["from"], keys), place_indices(legs["to"], keys)
        result["legs"] = legs[(start != UNKNOWN) & (end != UNKNOWN)]
    if "facility" in (daily := tables.get("daily_waste", pd.DataFrame())):
        result["daily_waste"] = daily[daily["facility"].isin(declared("facilities", tables))]
    return result
