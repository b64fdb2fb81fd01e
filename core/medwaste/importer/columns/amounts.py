"""Figures in a list: amounts with their units, and counts of beds."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.importer.lists.headings import column_headed
from medwaste.importer.lists.listing import Listing, is_placeholder
from medwaste.importer.lists.units import Unit, unit_in
from medwaste.reading.limits import MAX_NUMBER
from medwaste.reading.marks import written_cells
from medwaste.reading.names import fold, quoted
from medwaste.reading.numbers import ambiguity, readings
from medwaste.scenario.parsing.cells import canonical_cells
from medwaste.scenario.report import ProblemCollector

_MOST_BEDS = 20_000
_BEDS = re.compile(r"[^\d-]*(?P<low>\d+)(?:\s*(?:[-–—~]|to|a|à|bis)\s*(?P<high>\d+))?[^\d(]*(?:\(.*\))?")
"""A count or a band, perhaps among words or before a remark in brackets."""


class Beds(NamedTuple):
    """The counts of beds in one column.

    `values` are NaN where unknown. `bands` marks the cells that gave a range and no count.
    """

    values: NDArray[np.float64]
    bands: NDArray[np.bool_]


def is_broken_formula(cell: str) -> bool:
    """Whether a cell is a spreadsheet's error, such as `#REF!`.

    `#N/A` is not among them: it is how a look-up says that there is no figure.
    """
    return bool(re.fullmatch(r"#[^\s]+[!?]|=.+", cell))


def without_units(cells: "pd.Series[str]") -> "pd.Series[str]":
    """The cells without any unit after their figure."""
    return cells.str.replace(r"\s*[€$£]?\s*/?\s*[^\W\d_][^\d]*$", "", regex=True)


def kg_per_day(listing: Listing, header: str, unit: Unit) -> tuple[NDArray[np.float64], dict[int, str]]:
    """A column's amounts in kg per day (NaN where unknown), and the cause for each row that is unreadable.

    A cell's own unit, as in `1.2 t`, holds over `unit`. Negative numbers and `9999` mean unknown.
    """
    cells = listing.frame[header]
    values = listing.numbers(header, figures := without_units(cells))
    faults, unknown = {}, (values < 0) | is_placeholder(values)
    for index, (row, cell, figure) in enumerate(
        zip(cells.index, cells.tolist(), figures.tolist(), strict=True)
    ):
        own = unit_in(cell[len(figure) :])
        if is_broken_formula(cell):
            faults[row] = f"{header}: {quoted(cell)} is not an amount"
        elif not re.search(r"\d", cell) or unknown[index]:
            values[index] = np.nan
        elif np.isnan(values[index]) and len(readings(figure)) == 2:
            faults[row] = f"{header}: {ambiguity(figure)}"
        elif not values[index] * 1000 <= MAX_NUMBER or (figure != cell and not own.mass):
            faults[row] = f"{header}: {quoted(cell)} is not an amount"
        else:
            values[index] *= own.otherwise(unit).kg_day
    return values, faults


def bed_counts(listing: Listing, header: str) -> Beds:
    """Read a column of beds, which may give ranges.

    Of bands, `50-99` counts as 74.5, `<50` as 25 and `>500` as 500.
    """
    cells, bands = listing.frame[header], np.zeros(len(listing.frame), bool)
    is_written = cells.index.isin(written_cells(listing.grid, header).index)
    # Beds are whole, so that 1,234 and 1.234 are never fractions.
    cells = cells.mask(is_written, cells.str.replace(r"\b([1-9])[., ](\d{3})\b", r"\1\2", regex=True))
    values = listing.numbers(header, cells)
    for index, cell in enumerate(cells.tolist()):
        if np.isnan(values[index]) and (count := _BEDS.fullmatch(cell := cell[:80].casefold())):
            low, high = float(count["low"]), float(count["high"] or count["low"])
            below = re.match("<|≤|less|fewer|under|up to", cell)
            values[index] = low / 2 if below else (low + high) / 2 if low <= high else np.nan
            bands[index] = bool(below or low < high or re.search("[>≥+]|more|over", cell))
    values[(values < 0) | (values > _MOST_BEDS) | is_placeholder(values)] = np.nan
    return Beds(values, bands)


def own_columns(
    listing: Listing, table: str, others: tuple[str, ...], days: int
) -> tuple[pd.DataFrame, dict[int, str]]:
    """The table's columns that the list has, apart from `others`; and the rows with a bad cell."""
    columns, faults = dict[str, "pd.Series[str]"](), dict[int, str]()
    for header in listing.frame.columns:
        column, cells = column_headed(header, table), listing.frame[header]
        if column is None or column.name in ("id", "name", "lat", "lon", *others, *columns):
            continue
        if column.is_numeric and fold(header) == fold(column.label) and not cells.str.contains(r"\d").any():
            continue  # a bare label, such as Storage, may also head a description
        if column.is_numeric:
            values = listing.numbers(header)
            cells = cells.where(np.isnan(values), pd.Series(values, cells.index).astype("str"))
        collector = ProblemCollector(most_alike=len(cells))
        columns[column.name] = canonical_cells(cells, column, table, days, collector)
        faults |= {error.row: f"{header}: {error.cause}" for error in collector.errors if error.row}
    return pd.DataFrame(columns, listing.frame.index), faults
