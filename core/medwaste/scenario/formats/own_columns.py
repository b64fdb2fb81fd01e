"""Telling a user's own column in a file of release 0.1 from the later column of the same name."""

import re

import pandas as pd

from medwaste.errors import Problem
from medwaste.reading.limits import MAX_DAYS
from medwaste.reading.names import quoted
from medwaste.scenario.column import Column
from medwaste.scenario.later_columns import SET_ASIDE, later_names, set_aside
from medwaste.scenario.model import Tables
from medwaste.scenario.parsing.canonical import setting_cells
from medwaste.scenario.parsing.cells import canonical_cell
from medwaste.scenario.report import ProblemCollector
from medwaste.scenario.schema import TABLES, columns_of, declared

_MOST_BY_CHANCE = 2
_FIGURE = re.compile(r"[-+]?\d[\d\s.,:h]*(?:[ap]m)?", re.IGNORECASE)
_YEAR = re.compile(r"(?:19|20)\d\d")


def without_own_columns(tables: Tables, collector: ProblemCollector) -> dict[str, pd.DataFrame]:
    """Set aside columns such as an `opens` of which half or more is remarks, with a warning for each.

    A file does not say which release it was made for. One that uses more later columns than chance would
    explain is of a later release: nothing is set aside, and validation names the faults.
    """
    result, waste_types, own = dict(tables), declared("waste_types", tables), []
    used = len(setting_cells(tables).keys() & later_names("settings", waste_types))
    for name in (name for name in TABLES if name in tables):
        later = set(later_names(name, waste_types)) & set(tables[name])
        for column in (column for column in columns_of(name, tables) if column.name in later):
            filled = tables[name][column.name].loc[lambda cells: cells != ""]
            causes = filled.map({cell: _why_foreign(cell, column) for cell in filled.unique().tolist()})
            foreign = causes[causes != ""]
            if 2 * len(foreign) < len(filled):
                used += 1
            elif len(foreign):
                result[name] = set_aside(result[name], [column.name])
                cause = f"the column is taken for your own, and becomes '{column.name}{SET_ASIDE}'"
                own.append(Problem(f"{cause}: {foreign.iloc[0]}", name, int(foreign.index[0]), column.name))
    if used > _MOST_BY_CHANCE:
        return dict(tables)
    collector.warnings += own
    return result


def _why_foreign(cell: str, column: Column) -> str:
    """Why a cell is not even an attempt at a value of this column, or nothing."""
    if column.name == "opens" and _YEAR.fullmatch(cell):
        return f"{quoted(cell)} looks like a year; write a time as 8:00 or 17:30"
    try:
        canonical_cell(cell, column, MAX_DAYS)
    except ValueError as error:
        return "" if _FIGURE.fullmatch(cell) else str(error)
    return ""
