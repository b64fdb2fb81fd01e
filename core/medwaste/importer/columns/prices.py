"""A center's prices and its share of residue, from columns in the list's own units."""

import re

import numpy as np
from numpy.typing import NDArray

from medwaste.importer.columns.amounts import without_units
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import DAYS, KG, period_in, unit_in
from medwaste.reading.limits import MAX_NUMBER
from medwaste.reading.names import quoted
from medwaste.reading.numbers import ambiguity, readings

_SCALES = (
    (r"(?i:\b(?:millions?|mio|mln)\b)|\bM(?:[€$£]|EUR|USD)|[€$£] ?[mM]\b", 1e6),
    (r"(?i:\b(?:thousands?|tsd|milliers)\b)|\b[kKT](?:[€$£]|EUR|USD)|[€$£] ?[kK]\b|(?<!\d)000s?\b", 1e3),
)
_BATCH = re.compile(r"(?:\bper|\bpro|\bpar|\bpor|/)\s*(10+|1[., ]000)\s*(?=[^\W\d])", re.I)
_CURRENCY_CODE = re.compile(r"^[A-Z]{3}\s*(?=\d)")


def price_unit(role: str, text: str) -> tuple[float, str]:
    """The factor to a price per day or per kg, and the unit in words. These are empty if `text` has none."""
    batch = _BATCH.search(text)
    text = _BATCH.sub("per ", text)
    scale = next((scale for pattern, scale in _SCALES if re.search(pattern, text)), 1.0)
    lead = {1e6: "millions ", 1e3: "thousands "}.get(scale, "")
    if role == "fixed_cost_day":
        period = period_in(text)
        return scale / DAYS[period or "day"], f"{lead}per {period}" if period else ""
    mass = unit_in(re.sub(_SCALES[1][0], " ", text)).mass  # the T of T€ is no tonne
    count = int(re.sub(r"\D", "", batch[1])) if batch else 1
    words = {"t": "tonne (1,000 kg)", "short_ton": "short ton"}.get(mass or "", mass)
    return scale / count / KG[mass or "kg"], f"{lead}per {f'{count:,} ' * (count > 1)}{words}" if mass else ""


def prices(listing: Listing, role: str, header: str) -> tuple[NDArray[np.float64], dict[int, str]]:
    """Read a column of prices.

    Per day or per kg, NaN where empty; and the cause for each row that cannot be read.

    A cell's own unit, as in `450 €/t`, holds over the header's.
    """
    cells = listing.frame[header].str.replace(_CURRENCY_CODE.pattern, "", regex=True)
    figures = without_units(cells)
    values, faults = listing.numbers(header, figures), {}
    for index, (row, cell, figure) in enumerate(zip(cells.index, cells, figures, strict=True)):
        suffix = cell[len(figure) :].strip()
        factor, own_unit = price_unit(role, cell) if suffix else (1.0, "")
        is_understood = own_unit or (
            factor == 1 and re.fullmatch(r"|[A-Z]{3}|(?i:euros?|zł|kr\.?|kč)", suffix)
        )
        values[index] *= factor if own_unit else price_unit(role, header)[0]
        if cell and not (is_understood and 0 <= values[index] <= MAX_NUMBER):
            faults[row] = _fault(header, cell, figure, values[index], "a price")
    return values, faults


def residue_shares(listing: Listing, header: str) -> tuple[NDArray[np.float64], dict[int, str]]:
    """Read a column of residue shares.

    From 0 to 1, NaN where empty. A percent sign in the cell or the header makes it a percentage.
    """
    cells = listing.frame[header]
    figures = cells.str.removesuffix("%").str.strip()
    values, faults = listing.numbers(header, figures), {}
    is_percent = (figures != cells).to_numpy()
    if re.search("%|percent", header, re.I):
        # A workbook's cell that shows 20% holds 0.2.
        is_percent = is_percent | (listing.grid.typed is None or bool((values > 1).any()))
    values[is_percent] /= 100
    for row, cell, figure, value in zip(cells.index, cells, figures, values, strict=True):
        if cell and not 0 <= value <= 1:
            faults[row] = _fault(header, cell, figure, value, "a share from 0 to 1, or a percentage with %")
    return values, faults


def _fault(header: str, cell: str, figure: str, value: float, wanted: str) -> str:
    is_ambiguous = np.isnan(value) and len(readings(figure)) == 2
    return f"{header}: {ambiguity(figure) if is_ambiguous else f'{quoted(cell)} is not {wanted}'}"
