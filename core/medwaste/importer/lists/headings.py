"""The headers under which a list has a column of the scenario: its name, or its label in the dashboard."""

from functools import cache

from medwaste.reading.names import fold
from medwaste.scenario.schema import Column, columns_of


def column_headed(header: str, table: str) -> Column | None:
    """The column of `table` that a header names, if any.

    `fixed_cost_day`, `Fixed cost` and `Fixed cost (per day)` are one column of `centers`.
    """
    return _by_heading(table).get(_letters(header))


@cache
def _by_heading(table: str) -> dict[str, Column]:
    return {
        _letters(heading): column
        for column in columns_of(table, {})
        for heading in (f"{column.label} {column.unit}", column.label, column.name)
    }


def _letters(text: str) -> str:
    return fold(text).replace("_", "")
