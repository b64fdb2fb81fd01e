"""From tables to a `Scenario`, or to everything that is wrong with them."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from medwaste.errors import InputError
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.parsing.canonical import canonical, cell_text
from medwaste.scenario.records import scenario_of
from medwaste.scenario.report import NotedTables, ProblemCollector, Report
from medwaste.scenario.validation.errors import check, size_problems
from medwaste.scenario.validation.warnings import add_warnings

__all__ = ["Report", "build_scenario", "tables_from", "validate"]


def build_scenario(tables: Tables) -> Scenario:
    """Validate tables into a scenario, which keeps the warnings. Raises `InputError` with every error."""
    scenario, report = _attempt(tables)
    if scenario is None:
        raise InputError(report.errors)
    return replace(scenario, warnings=report.warnings)


def validate(tables: Tables) -> Report:
    """Every error and warning, each with its table, row, column and cause."""
    return _attempt(tables)[1]


def tables_from(rows: Mapping[str, Iterable[Mapping[str, Any]]]) -> Tables:
    """Canonical tables from rows of any Python values. A key that a row lacks is an empty cell."""
    texts = {
        name: [{column: cell_text(value) for column, value in row.items()} for row in table]
        for name, table in rows.items()
    }
    return canonical(
        {name: pd.DataFrame(table, range(2, len(table) + 2), dtype="str") for name, table in texts.items()}
    )


def _attempt(tables: Tables) -> tuple[Scenario | None, Report]:
    collector = ProblemCollector(
        size_problems(tables), list(tables.notes) if isinstance(tables, NotedTables) else []
    )
    if not collector.errors:
        tables = canonical(tables, collector)
        check(tables, collector)
    if collector.errors:
        return None, collector.report()
    scenario = scenario_of(tables)
    add_warnings(scenario, collector)
    return scenario, collector.report()
