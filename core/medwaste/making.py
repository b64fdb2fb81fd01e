"""Scenarios from Python values, and changed copies of them."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from medwaste.errors import InputError
from medwaste.reading.names import closest, suggestion
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.canonical import cell_text
from medwaste.scenario.schema import TABLES, columns_of, table_or_default


def make_scenario(**tables: pd.DataFrame | Iterable[Mapping[str, Any]] | Mapping[str, Any]) -> Scenario:
    """Validate tables given by name, each a DataFrame or a list of rows. `settings` may be a plain dict.

    A table of the user's own is kept, as in a file, unless its name is a slip for one that is not given.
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
    """A validated copy in which the rows with these ids, by default all, have these cells.

    None empties a cell. For the table `settings`, each keyword is a setting.
    """
    _check_table(table)
    if table == "settings" and ids is not None:
        raise InputError("Settings have no ids: name each as a keyword, such as days=3.")
    if table == "settings":
        return build_scenario(with_settings(scenario.tables, **cells))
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
    return build_scenario(with_cells(scenario.tables, table, ids, **cells))


def _check_table(name: str) -> None:
    if name not in TABLES:
        raise InputError(f"There is no table {name}{suggestion(name, TABLES)}")
