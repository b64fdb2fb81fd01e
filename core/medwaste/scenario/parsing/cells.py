"""One column's cells in their canonical spelling. A cell that is at fault is reported and left as it is."""

import math
from typing import Any, overload

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.reading.limits import MAX_NUMBER
from medwaste.reading.names import fold, quoted, suggestion
from medwaste.reading.numbers import Mark, ambiguity, number_text, number_texts, plain_numbers, readings
from medwaste.scenario.column import Column
from medwaste.scenario.parsing.days import parse_days
from medwaste.scenario.parsing.times import parse_time, time_text
from medwaste.scenario.report import ProblemCollector

_UNLIMITED = ("unlimited", "inf", "infinity", "∞", "no_limit")


_LONG_COLUMN = 300
"""From this length on, arrays are quicker than one cell at a time."""


def canonical_cells(
    cells: "pd.Series[str]", column: Column, table: str, cycle_days: int, collector: ProblemCollector
) -> "pd.Series[str]":
    """A column's cells in canonical spelling. A short series that has it already is returned itself."""
    if column.is_numeric and len(cells) >= _LONG_COLUMN:
        values = plain_numbers(cells)
        if values is None and (points := _with_points(cells)) is not None:
            values = plain_numbers(points)
        if values is not None and allowed(values[~np.isnan(values)], column).all():
            return number_texts(values, cells.index)

    texts, spelt, causes = cells.tolist(), {}, {}
    for cell in dict.fromkeys(texts):
        try:
            spelt[cell] = canonical_cell(cell, column, cycle_days)
        except ValueError as error:
            spelt[cell], causes[cell] = cell, str(error)
    if causes:
        collector.cells(table, column.name, cells[cells.isin(causes)], causes.__getitem__)
    if all(cell == spelling for cell, spelling in spelt.items()):
        return cells
    return pd.Series([spelt[cell] for cell in texts], cells.index, dtype="str")


def canonical_cell(cell: str, column: Column, cycle_days: int) -> str:
    """One cell in its canonical spelling.

    Numbers with a decimal point and no padding, keywords in lower case, days as numbers, times as HH:MM.

    Raises ValueError with the cause.
    """
    if cell and column.is_numeric:
        return _number(cell, column, cycle_days)
    if cell and column.kind == "choice":
        return _choice(cell, column)
    if cell and column.kind == "days":
        return " ".join(map(str, parse_days(cell, cycle_days)))
    if cell and column.kind == "time":
        return time_text(parse_time(cell, is_start=column.name in ("opens", "earliest_start")))
    return cell


def _with_points(cells: "pd.Series[str]") -> "pd.Series[str] | None":
    """Decimal commas as points, unless some comma may be a thousands separator."""
    ambiguous = cells.str.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}(?:[eE].*)?")
    return None if ambiguous.any() else cells.str.replace(",", ".")


@overload
def allowed(values: float, column: Column) -> bool: ...
@overload
def allowed(values: NDArray[np.float64], column: Column) -> NDArray[np.bool_]: ...
def allowed(values: Any, column: Column) -> Any:
    low, high = column.bounds
    fits = (
        (values > low if column.above_low else values >= low) & (values <= high) & (abs(values) <= MAX_NUMBER)
    )
    return fits & (values % 1 == 0) if column.kind == "integer" else fits


def possible_readings(cell: str, column: Column) -> dict[Mark, float]:
    """The readings of a cell, less one that its column rules out: no latitude is 45,123 degrees."""
    found = readings(cell)
    if len(set(found.values())) == 2:
        return {mark: value for mark, value in found.items() if allowed(value, column)} or found
    return found


def _number(cell: str, column: Column, cycle_days: int) -> str:
    if column.default == math.inf and fold(cell) in _UNLIMITED and not cell.startswith("-"):
        return ""
    if column.name == "day" and cell.rstrip(".").isalpha():
        days = parse_days(cell, cycle_days)
        if len(days) > 1:
            raise ValueError(f"{quoted(cell)} is more than one day of this cycle; write the day's number")
        return str(days[0])

    if column.unit == "%":
        cell = cell.removesuffix("%").strip() or cell
    percent = column.bounds == (0, 1) and cell.endswith("%")
    found = readings(cell[:-1]) if percent else possible_readings(cell, column)
    if not found:
        raise ValueError(f"{quoted(cell)} is not a number")
    if len(set(found.values())) == 2 and "," in cell and not percent:
        raise ValueError(ambiguity(cell))
    value = readings(cell).get(".") if "," not in cell else None
    if value is None:
        value = min(found.values(), key=abs)
    if percent:
        value = round(value / 100, 15)
    if abs(value) > MAX_NUMBER:
        raise ValueError(f"{quoted(cell)} is too large; the limit is {MAX_NUMBER:g}")
    if not allowed(value, column):
        whole = "a whole number, " if column.kind == "integer" else ""
        raise ValueError(f"must be {whole}{column.range_text}, not {cell}")
    return number_text(value)


def _choice(cell: str, column: Column) -> str:
    if fold(cell) in column.choices:
        return fold(cell)
    raise ValueError(
        f"{quoted(cell)} is not one of {', '.join(column.choices)}{suggestion(cell, column.choices)}"
    )
