"""Which figures an import made up, and the user has not replaced since.

A row's cell `placeholder` records them with their values, as `capacity_kg=3500 cost_per_km=0.4`. A figure is
invented for as long as its cell holds that value. So typing another is all that it takes, whether in the
dashboard, in a spreadsheet or from a program, and the record follows a row that is renamed or copied.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import cell_text, filled_cells
from medwaste.scenario.schema import TABLES

MARK = "placeholder"
POSITION = frozenset({"lat", "lon"})
PRICES = frozenset({"fixed_cost_day", "cost_per_kg", "cost_per_trip", "cost_per_km", "cost_per_hour"})

_SAME_DEGREES = 6e-5  # a few metres, so that a record outlasts rounding to four decimals

# Earlier imports marked a row with `all` or with names of columns, and wrote no values but these.
_EARLIER_VALUES = {
    "fixed_cost_day": "40 55 70 80 95 120 160 200 300 450",
    "cost_per_kg": "0.1 0.35 0.4",
    "capacity_kg": "1000 1500 2000 3500 5000 7500 12000 24000",
    "cost_per_trip": "15 150",
    "cost_per_km": "0.25 0.32 0.4 0.48 0.55 0.6 0.7 0.9 1.2 1.5 1.9",
    "cost_per_hour": "30 60",
}
# Of other tables they told only in `assumptions`: the column, its value, and the words.
_EARLIER_TOLD = {
    "waste_types": ("max_storage_days", "4", "fetched within 4 days (invented)"),
    "facilities": ("service_min", "15", "A visit takes 15 minutes (invented)"),
}


def marked(frame: pd.DataFrame, columns: Iterable[str], rows: Iterable[bool] | None = None) -> pd.DataFrame:
    """The table with these columns recorded as invented, in the `rows` that are true or in all."""
    marks = frame[MARK].map(cell_text).tolist() if MARK in frame else [""] * len(frame)
    chosen = [True] * len(frame) if rows is None else list(rows)
    for column in columns:
        for at, cell in enumerate(map(cell_text, frame[column].tolist())):
            if cell and chosen[at]:
                marks[at] = f"{marks[at]} {column}={cell}".strip()
    return frame.assign(**{MARK: marks}) if any(marks) else frame


def invented_columns(frame: pd.DataFrame) -> list[frozenset[str]]:
    """For each row, the columns that still hold an invented figure."""
    if MARK not in frame:
        return [frozenset()] * len(frame)
    names = [str(name) for name in frame.columns]
    rows = zip(*(frame[name].tolist() for name in names), strict=True)
    return [_still_invented(dict(zip(names, row, strict=True))) for row in rows]


def invented_figures(tables: Tables, name: str) -> dict[str, frozenset[str]]:
    """The rows of a table that have invented figures, by id, each with those columns."""
    frame, key = tables.get(name), TABLES[name].key[0]
    if frame is None or key not in frame:
        return {}
    found = invented_columns(frame)
    if MARK not in frame and name in _EARLIER_TOLD:
        column, value, words = _EARLIER_TOLD[name]
        told = filled_cells(tables, "assumptions", "assumption")
        if column in frame and any(words in line for line in told):
            found = [frozenset({column} if cell == value else ()) for cell in frame[column].tolist()]
    return {row: columns for row, columns in zip(frame[key].tolist(), found, strict=True) if columns}


def rows_that_move_costs(tables: Tables, name: str) -> tuple[str, ...]:
    """The ids of the centers or vehicles in use whose position, capacity or price is invented."""
    frame = tables[name].reindex(columns=["id", "status", "count"], fill_value="")
    unused = set(frame["id"][(frame["status"] == "closed") | (frame["count"] == "0")])
    weighty = POSITION | PRICES | {"capacity_kg"}
    invented = invented_figures(tables, name)
    return tuple(key for key, columns in invented.items() if columns & weighty and key not in unused)


def was_imported(tables: Tables) -> bool:
    """Whether the scenario began as a list, and so may still hold what an import made up."""
    return "assumptions" in tables or any(MARK in frame for frame in tables.values())


def proposed(centers: pd.DataFrame) -> "pd.Series[bool]":
    """Marks the centers that still stand where an import put them."""
    return pd.Series([columns >= POSITION for columns in invented_columns(centers)], centers.index, bool)


def _still_invented(row: Mapping[str, Any]) -> frozenset[str]:
    mark = cell_text(row[MARK])
    if not mark or "=" in mark:
        recorded = dict(part.partition("=")[::2] for part in mark.split())
        found = {name for name, value in recorded.items() if _same(name, cell_text(row.get(name)), value)}
        return frozenset(found if found >= POSITION else found - POSITION)
    named = [name for name in _EARLIER_VALUES if mark == "all" or name in mark.split()]
    if not named:  # the user's own word for it, which holds until it is ticked or emptied
        return frozenset(name for name in (*PRICES, "capacity_kg") if row.get(name))
    found = {name for name in named if cell_text(row.get(name)) in _EARLIER_VALUES[name].split()}
    is_proposed = mark == "all" and cell_text(row.get("name")).startswith("Placeholder ")
    return frozenset(found | POSITION if is_proposed else found)


def _same(column: str, cell: str, recorded: str) -> bool:
    try:
        return abs(float(cell) - float(recorded)) <= (_SAME_DEGREES if column in POSITION else 1e-9)
    except ValueError:
        return bool(cell) and cell == recorded
