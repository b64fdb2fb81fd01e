"""The beds of each row of a list, and what is wrong with them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from medwaste.importer.columns.amounts import bed_counts, is_broken_formula
from medwaste.importer.columns.roles import headers_of
from medwaste.importer.lists.listing import is_placeholder
from medwaste.importer.lists.vocabulary import match
from medwaste.importer.rows.selection import Selection, some_rows
from medwaste.reading.names import quoted

_MANY_BEDS = 5_000


class ListedBeds(NamedTuple):
    """The beds of each row, added up over their columns.

    `counts` are NaN where unknown. `faults` are by row, and matter only where waste comes from beds.
    """

    counts: "pd.Series[float]"
    bands: int
    faults: dict[int, str]
    warnings: list[str]


def listed_beds(selection: Selection) -> ListedBeds:
    """Read the beds of the selected rows."""
    listing, rows = selection.listing, selection.listing.frame.index
    total, bands, faults, warnings = np.full(len(rows), np.nan), np.zeros(len(rows), bool), {}, []
    for header in headers_of(listing, selection.columns.get("beds")):
        cells, (beds, is_band) = listing.frame[header], bed_counts(listing, header)
        is_fraction = (beds % 1 > 0) & ~is_band
        # A spreadsheet that takes 1.520 for a fraction saves it as 1.52. Averages are fractions throughout.
        are_averages = match(header, "average") or (is_fraction & (beds >= 10)).any()
        is_cut = is_fraction & (beds < 10) & (not are_averages)
        for row, count in zip(rows[is_cut], beds[is_cut], strict=True):
            faults[row] = (
                f"{header}: {quoted(cells[row])} is no count of beds; it may have been {count * 1000:.0f}"
            )
        is_broken = np.array([is_broken_formula(cell) for cell in cells.tolist()], bool)
        faults |= {row: f"{header}: {quoted(cells[row])} is no count of beds" for row in rows[is_broken]}
        beds[is_cut | is_broken] = np.nan
        numbers = listing.numbers(header)
        says_unknown = (numbers < 0) | is_placeholder(numbers) | ~cells.str.contains(r"\d").to_numpy()
        for odd, what in (
            (is_fraction & ~is_cut, "fractions of a bed, which are kept"),
            (beds > _MANY_BEDS, f"over {_MANY_BEDS:,} beds, which hardly any hospital has"),
            (
                np.isnan(beds) & ~(says_unknown | is_cut | is_broken),
                "figures that are no count of beds, and are not used",
            ),
        ):
            if odd.any():
                example = quoted(cells[odd].iloc[0])
                warnings.append(f"{quoted(header)} has {what}: {example} ({some_rows(rows[odd])})")
        total, bands = np.where(np.isnan(total), beds, total + np.nan_to_num(beds)), bands | is_band
    return ListedBeds(pd.Series(total, rows), int(bands.sum()), faults, warnings)
