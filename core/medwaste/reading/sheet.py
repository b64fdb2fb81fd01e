"""A grid of text: what a CSV file and a sheet of a workbook have in common."""

from dataclasses import dataclass

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS


@dataclass(frozen=True, eq=False)
class Shapes:
    """What a layer of a GIS file knows of its geometries, beyond the points in the column `header`.

    `system` is an EPSG code or WKT. `areas` are by row number, in the square of the coordinates' unit.
    """

    header: str
    system: str | None
    areas: "pd.Series[float]"


@dataclass(frozen=True, eq=False)
class Sheet:
    """The cells of one CSV file, worksheet or layer of a GIS file.

    `cells` is trimmed text, with columns numbered from 0 and no empty rows; its index is the row number.

    A text file has a `separator`. A workbook has `typed`, shaped as `cells` and true where the workbook held
    a number, whose decimal mark is then beyond doubt. `notes` say what had to be guessed. `hidden` are the
    numbers of the rows that a workbook does not show. A layer with geometries has `shapes`.
    """

    name: str
    cells: pd.DataFrame
    separator: str | None = None
    typed: pd.DataFrame | None = None
    notes: tuple[str, ...] = ()
    hidden: tuple[int, ...] = ()
    shapes: Shapes | None = None


def trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    """Numbers rows from 1 and columns from 0, trims each cell, and leaves out empty rows."""
    columns = {index: column.str.strip().array for index, (_, column) in enumerate(cells.items())}
    frame = pd.DataFrame(columns, index=pd.RangeIndex(1, len(cells) + 1))
    filled = frame.ne("").any(axis="columns")
    return frame if filled.all() else frame[filled]


def check_size(name: str, rows: int, columns: int) -> None:
    check_count(name, rows, MAX_ROWS, "rows")
    check_count(name, columns, MAX_COLUMNS, "columns")
    check_count(name, rows * columns, MAX_CELLS, "cells")


def check_count(name: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError([Problem(f"it has {count:,} {what}; the limit is {limit:,}", name)])


def column_letter(index: int) -> str:
    """A column's name in a spreadsheet: 0 is A, and 26 is AA."""
    lead, last = divmod(index, 26)
    return (column_letter(lead - 1) if lead else "") + chr(ord("A") + last)
