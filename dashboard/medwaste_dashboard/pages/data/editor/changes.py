"""Edits as functions from tables to tables. A cell that is not edited keeps its exact text."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from typing import Any, Literal

import pandas as pd

from medwaste.errors import InputError
from medwaste.scenario.approximate import without_lapsed_marks
from medwaste.scenario.edit import with_table
from medwaste.scenario.invented import MARK
from medwaste.scenario.model import Position, Tables
from medwaste.scenario.parsing.canonical import cell_text
from medwaste.scenario.parsing.times import parse_time, time_text
from medwaste.scenario.places import PLACE_TABLES
from medwaste.scenario.schema import TABLES, Column, columns_of, declared, is_planar, table_or_default

Operation = Literal["percent", "add", "set"]

PLACE_KINDS = {table: kind for kind, table in PLACE_TABLES.items()}
POSITION_COLUMNS = ("lat", "lon", "x", "y")

# What belongs to one place alone, and is not copied to a new one.
_OWN_COLUMNS = ("id", "name", "address", "site", "people_exposed", "status")


def full_frame(tables: Tables, name: str) -> pd.DataFrame:
    """The table with every column of the schema, then the user's own."""
    frame = table_or_default(name, tables)
    names = [column.name for column in columns_of(name, tables)]
    own = [column for column in tables.get(name, frame) if column not in names]
    return frame.reindex(columns=[*names, *own], fill_value="").astype("str")


def row_name(table: str, frame: pd.DataFrame, at: int) -> str:
    """How a message calls the row at this position: by its name, else by its key, else by its number."""
    key = " ".join(frame[column].iloc[at] for column in TABLES[table].key if column in frame).strip()
    name = frame["name"].iloc[at] if "name" in frame else ""
    if name and key and (frame["name"] == name).sum() > 1:
        return f"{name} ({key})"
    return str(name or key or f"Row {at + 1}")


def with_frame(tables: Tables, name: str, frame: pd.DataFrame) -> Tables:
    """The inverse of `full_frame`: empty rows go, and so do empty columns that the table never had."""
    filled = frame.ne("")
    required = [column.name for column in columns_of(name, tables) if column.required]
    columns = dict.fromkeys(
        [*tables.get(name, ()), *(key for key in frame if key in required or filled[key].any())]
    )
    kept = frame.loc[filled.any(axis=1), list(columns)]
    return with_table(tables, name, kept if len(kept) or TABLES[name].required else None)


def with_grid_edits(frame: pd.DataFrame, edits: Mapping[str, Any]) -> pd.DataFrame:
    """Applies the state of a Streamlit data editor, whose rows are positions in `frame`."""
    frame = frame.reset_index(drop=True).copy()
    for row, cells in edits.get("edited_rows", {}).items():
        for column, value in cells.items():
            frame.loc[int(row), column] = cell_text(value)
    added = [[cell_text(row.get(column)) for column in frame] for row in edits.get("added_rows", [])]
    kept = frame.drop(index=list(edits.get("deleted_rows", [])))
    return pd.concat([kept, pd.DataFrame(added, columns=frame.columns, dtype="str")], ignore_index=True)


def changed_in_bulk(
    tables: Tables,
    name: str,
    rows: Iterable[int],
    column: Column,
    operation: Operation,
    value: float | str | None,
) -> tuple[Tables, int]:
    """Changes a column in `rows`, and counts the changed cells. Only cells with a number are scaled."""
    frame, chosen = full_frame(tables, name), list(rows)
    before = frame.loc[chosen, column.name]
    if operation == "set":
        text = cell_text(value)
        if column.kind == "time":
            with suppress(ValueError):  # what is no time is saved as typed, and shown among the errors
                text = time_text(parse_time(text))
        after = pd.Series(text, index=before.index)
    elif isinstance(value, str) or value is None:
        raise InputError("Give a number to change them by.")
    else:
        numbers = pd.to_numeric(before.replace("", cell_text(column.default)), errors="coerce")
        changed = numbers * (1 + value / 100) if operation == "percent" else numbers + value
        changed = changed.round() if column.kind == "integer" else changed
        texts = changed.map(lambda number: cell_text(float(f"{number:.12g}")))
        after = texts.where(numbers.notna() & (changed != numbers), before)
    frame.loc[chosen, column.name] = after
    return with_frame(tables, name, frame), int((after != before).sum())


def with_place_added(tables: Tables, name: str, position: Position) -> tuple[Tables, str]:
    """Adds a place and returns its id too. It takes the last row's figures, so that it is valid at once."""
    frame = full_frame(tables, name)
    known = [column.name for column in columns_of(name, tables) if column.name not in _OWN_COLUMNS]
    known += [MARK] * (MARK in frame)  # a copy of an invented figure is invented too
    row = {column: frame[column].iloc[-1] for column in known} if len(frame) else {}
    taken = {key for table in PLACE_KINDS for key in declared(table, tables)} | set(frame.get("site", []))
    prefix = re.sub(r"\d.*", "", frame["id"].iloc[-1])[:3] if len(frame) else ""
    key = next(
        each
        for number in count(len(frame) + 1)
        if (each := f"{prefix or name[0].upper()}{number}") not in taken
    )
    row |= {"id": key, "name": f"New {PLACE_KINDS[name]} {key}", **_position_cells(tables, position)}
    return with_frame(tables, name, with_grid_edits(frame, {"added_rows": [row]})), key


def with_place_moved(tables: Tables, name: str, key: str, position: Position) -> Tables:
    """Moves a place. The alternatives of a site that stand at one spot move together."""
    frame, cells = full_frame(tables, name), _position_cells(tables, position)
    moving = frame["id"] == key
    if name == "centers" and moving.any():
        spots = frame[list(cells)].assign(site=frame["site"].where(frame["site"] != "", frame["id"]))
        moving |= (spots == spots[moving].iloc[0]).all(axis=1)
    for column, text in cells.items():
        frame.loc[moving, column] = text
    return with_frame(tables, name, without_lapsed_marks(frame))


def position_columns(tables: Tables) -> tuple[str, str]:
    return ("x", "y") if is_planar(tables) else ("lon", "lat")


def _position_cells(tables: Tables, position: Position) -> dict[str, str]:
    digits = 3 if is_planar(tables) else 5  # about a metre
    return {
        name: cell_text(round(value, digits))
        for name, value in zip(position_columns(tables), position, strict=True)
    }
