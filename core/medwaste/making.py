"""Scenarios from Python values, and changed copies of them."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from medwaste.errors import InputError
from medwaste.network.exposure import straight_counts
from medwaste.network.roads.people import road_counts
from medwaste.network.water.estimates import water_counts
from medwaste.reading.names import closest, suggestion
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.canonical import cell_text
from medwaste.scenario.schema import TABLES, columns_of, table_or_default


def make_scenario(**tables: pd.DataFrame | Iterable[Mapping[str, Any]] | Mapping[str, Any]) -> Scenario:
    """Make a validated scenario from Python values.

    Each keyword in `tables` names a table, given as a DataFrame or a list with a dict for each row.
    `settings` may be a plain dict. Columns and units are those of the files (docs/tables.md). A table of the
    user's own is kept, unless its name looks like a misspelling of one that is missing. Raises `InputError`
    with every error at once.
    """
    rows: dict[str, Any] = {}
    for name, table in tables.items():
        if name not in TABLES and closest(name, TABLES.keys() - tables.keys()):
            _check_table(name)
        if isinstance(table, Mapping) and name == "settings":
            rows[name] = [{"key": key, "value": value} for key, value in table.items()]
        elif isinstance(table, pd.DataFrame | Mapping):
            rows[name] = pd.DataFrame(table).to_dict("records")
        else:
            rows[name] = list(table) if isinstance(table, Iterable) else [table]
            if not all(isinstance(row, Mapping) for row in rows[name]):
                raise InputError(f"{name} must be a DataFrame, or a list with a dict for each row.")
    return build_scenario(tables_from(rows))


def edit(scenario: Scenario, table: str, ids: str | Iterable[str] | None = None, /, **cells: Any) -> Scenario:
    """Make a validated copy of `scenario` with some cells of one `table` changed.

    `ids` names the rows, by position or as a keyword: one id, several, or None for all. Each other keyword in
    `cells` is a column with its new value, in the column's own unit; None empties the cell. For the table
    `settings`, each keyword is a setting. Raises `InputError` if the copy is not valid.

    If the table has a column of the user's own that is named `ids`, the keyword sets that column, and the
    rows can be named only by position.
    """
    _check_table(table)
    # `ids` is positional-only so that a column of the user's own with that name can still be set.
    if "ids" in cells and "ids" not in scenario.tables.get(table, ()):
        if ids is not None:
            raise InputError("ids is given twice: by position and as a keyword.")
        ids = cells.pop("ids")
    copy = build_scenario(_edited_tables(scenario, table, ids, cells))
    straight_counts.share(scenario, copy)
    road_counts.share(scenario, copy)
    water_counts.share(scenario, copy)
    return copy


def _edited_tables(
    scenario: Scenario, table: str, ids: str | Iterable[str] | None, cells: Mapping[str, Any]
) -> Tables:
    if table == "settings" and ids is not None:
        raise InputError("Settings have no ids: name each as a keyword, such as days=3.")
    if table == "settings":
        return with_settings(scenario.tables, **cells)
    if table_or_default(table, scenario.tables).empty:
        raise InputError(f"The scenario has no {table} table to change.")
    if ids is not None and TABLES[table].key != ("id",):
        raise InputError(f"Rows of {table} have no id. Change all of them, or use make_scenario.")
    known = [column.name for column in columns_of(table, scenario.tables)]
    for column in cells:
        if column not in known and column not in scenario.tables.get(table, ()):
            raise InputError(f"{table} has no column {column}{suggestion(column, known)}")
    if ids is not None:  # as in make_scenario, the number 7 is the id "7"
        ids = list(map(cell_text, [ids] if isinstance(ids, str) or not isinstance(ids, Iterable) else ids))
    return with_cells(scenario.tables, table, ids, **cells)


def _check_table(name: str) -> None:
    if name not in TABLES:
        raise InputError(f"There is no table {name}{suggestion(name, TABLES)}")
