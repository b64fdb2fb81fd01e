"""The `centers` table from a list of plants or landfills."""

from collections import Counter

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.columns.amounts import kg_per_day
from medwaste.importer.columns.prices import price_unit, prices, residue_shares
from medwaste.importer.columns.roles import PRICE_ROLES, ROLES, TECHNOLOGIES
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import unit_in
from medwaste.importer.lists.vocabulary import first_match
from medwaste.importer.positions.surroundings import km_to_nearest
from medwaste.importer.rows.selection import (
    Choices,
    Selection,
    closed_rows,
    select,
    some_rows,
    with_row_warnings,
    with_unique_ids,
)
from medwaste.importer.rows.unused_columns import with_center_alternatives
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.importer.tables.own_columns import taken_over
from medwaste.importer.tables.placeholders import PRICES
from medwaste.reading.names import fold, quoted
from medwaste.scenario.invented import marked
from medwaste.scenario.wording import listed

WITHIN_KM = 200.0
ALL_CANDIDATES = (
    "A listed center that is not closed is a candidate: a plan pays for it only if it uses it, even if "
    "the list calls it existing. To pay for one in every plan, set its status to open in the Centers "
    "table, or click it on the map of a plan and choose “Must open”."
)

_READ_HERE = ("technology", "capacity_kg_day", "status", "residue_share", *PRICE_ROLES)


def import_centers(
    listing: Listing,
    facilities: NDArray[np.float64],
    choices: Choices | None = None,
    *,
    technology: str | None = None,
    within_km: float = WITHIN_KM,
) -> ImportedTable:
    """The centers within `within_km` of some facility. `technology` is for rows that name none."""
    if technology is not None and not (technology := first_match(given := technology, TECHNOLOGIES)):
        raise InputError(f"{quoted(given)} is not one of {', '.join(TECHNOLOGIES)}.")
    selection = _within_reach(select(listing, "centers", choices or Choices()), facilities, within_km)
    selection, table, faults = taken_over(selection, "centers", _READ_HERE)
    assumptions: list[str] = []
    table.insert(0, "technology", _technologies(selection, technology, faults, assumptions))

    if header := selection.columns.get("capacity"):
        table["capacity_kg_day"], bad = kg_per_day(selection.listing, header, unit_in(header))
        table["capacity_kg_day"] = table["capacity_kg_day"].round(3)
        faults |= bad
        unit = unit_in(header)
        units = {
            unit_in(cell).otherwise(unit) for cell in selection.listing.sample(header) if cell[0].isdigit()
        }
        words = listed(sorted(set(map(str, units or [unit]))), last="or")
        assumptions.append(
            f"The column {quoted(header)} is capacity in {words}; an unknown one is unlimited."
        )
        if not all(map(all, units)):
            selection = selection.with_warnings(_unit_warning(header, str(unit), "Capacity (t/year)"))
    else:
        assumptions.append(
            "The listed centers have unlimited capacity, since the list gives none by day or year."
        )
    selection = with_center_alternatives(_with_prices(selection, table, faults, assumptions))
    if header := selection.columns.get("residue_share"):
        table["residue_share"], bad = residue_shares(selection.listing, header)
        faults |= bad
    table["status"] = _statuses(selection, assumptions)

    selection = with_row_warnings(with_unique_ids(selection.refusing(faults), "C"))
    table = table.loc[selection.places.index]
    if absent := [column for column in PRICE_ROLES if column not in table]:
        for column in absent:
            table[column] = [getattr(PRICES[kind], column) for kind in table["technology"]]
        table = marked(table, absent)
        words = listed([f"{ROLES['centers'][role].lower()}s" for role in absent])
        assumptions.append(f"The listed centers' {words} are invented placeholders.")
    return ImportedTable(selection, pd.concat([selection.places, table], axis="columns"), tuple(assumptions))


def _with_prices(
    selection: Selection, table: pd.DataFrame, faults: dict[int, str], assumptions: list[str]
) -> Selection:
    """Puts the listed prices into `table`."""
    for role, usual, example in (
        ("fixed_cost_day", "per day", "Fixed cost (per year)"),
        ("cost_per_kg", "per kg", "Processing cost (per t)"),
    ):
        if not (header := selection.columns.get(role)):
            continue
        values, bad = prices(selection.listing, role, header)
        table[role] = [_rounded(value) for value in values.tolist()]
        faults |= bad
        cells = selection.listing.frame[header]
        unit = price_unit(role, header)[1] or price_unit(role, " ".join(cells.iloc[:1]))[1]
        assumptions.append(
            f"The column {quoted(header)} is the {ROLES['centers'][role].lower()} {unit or usual}."
        )
        if not unit:
            selection = selection.with_warnings(_unit_warning(header, usual, example))
        if len(empty := cells.index[cells == ""]):
            selection = selection.with_warnings(
                f"{quoted(header)} is empty in {some_rows(empty)}, which counts as 0"
            )
    return selection


def _rounded(price: float) -> float:
    """Short enough to read, yet 365 days still add up to the year's price that was listed."""
    return round(price, 3) if price >= 100 else float(f"{price:.6g}")


def _unit_warning(header: str, assumed: str, example: str) -> str:
    return (
        f"the header {quoted(header)} does not give the whole unit, and {assumed} is assumed; if that is "
        f"wrong, write the unit in it, as {quoted(example)}"
    )


def _within_reach(selection: Selection, facilities: NDArray[np.float64], within_km: float) -> Selection:
    if not len(selection.places) or not len(facilities):
        return selection
    km = km_to_nearest(selection.positions, facilities)
    if not (near := km <= within_km).any():
        cause = (
            f"no center lies within {within_km:g} km of a facility; the nearest is {km.min():,.0f} km away"
        )
        raise InputError([Problem(cause, selection.listing.source)])
    far = f"rows more than {within_km:g} km from every facility are left out: {(~near).sum():,}"
    return selection if near.all() else selection.only(near).noting(far)


def _technologies(
    selection: Selection, chosen: str | None, faults: dict[int, str], assumptions: list[str]
) -> list[str]:
    listing, header = selection.listing, selection.columns.get("technology")
    cells = listing.frame[header].tolist() if header else [""] * len(listing.frame)
    found = [first_match(cell, TECHNOLOGIES) for cell in cells]
    if not header and not chosen:
        # Guess from the list's headers and file name, and else from each row's name.
        words = Counter(first_match(text, TECHNOLOGIES) for text in (*listing.frame.columns, listing.source))
        del words[None]
        chosen = words.most_common(1)[0][0] if words else None
        found = found if chosen else [first_match(name, TECHNOLOGIES) for name in selection.places["name"]]
        if any(found):
            assumptions.append("The technology of a listed center is taken from its name, where that tells.")
    for row, cell, kind in zip(listing.frame.index, cells, found, strict=True):
        if cell and not kind and not chosen:
            faults[row] = f"{quoted(cell)} is not one of {', '.join(TECHNOLOGIES)}; choose one for such rows"
    usual = chosen or "incineration"
    if count := sum(
        not kind and row not in faults for row, kind in zip(listing.frame.index, found, strict=True)
    ):
        assumptions.append(f"The technology is {usual} at {count:,} of the listed centers, which name none.")
    return [kind or usual for kind in found]


def _statuses(selection: Selection, assumptions: list[str]) -> "pd.Series[str]":
    """Each center's status in the scenario.

    In a list, open means that a center works. Whether it is worth using is for the plan to say.
    """
    frame = selection.listing.frame
    statuses = pd.Series("candidate", frame.index, dtype="str")
    headers = {fold(header): header for header in frame.columns}
    if "status" in headers:
        words = frame[headers["status"]].map(fold).astype("str")
        in_our_terms = (words == "candidate").any() or "technology" in headers
        if in_our_terms and words.isin(["candidate", "open", "closed", ""]).all():
            return words
    if found := closed_rows(selection.listing):
        header, closed = found
        statuses[closed] = "closed"
        assumptions.append(
            f"{closed.sum():,} of the listed centers are closed, as the column {quoted(header)} says."
        )
    assumptions.append(ALL_CANDIDATES)
    return statuses
