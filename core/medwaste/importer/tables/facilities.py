"""The `facilities` table from a list: its waste from a column, from beds or from a flat figure."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.columns.address import addresses
from medwaste.importer.columns.amounts import kg_per_day
from medwaste.importer.columns.plausibility import GENERAL, HAZARDOUS, oddity, plausible_units
from medwaste.importer.columns.roles import headers_of
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import Unit, unit_in
from medwaste.importer.lists.vocabulary import match
from medwaste.importer.rows.beds import ListedBeds, listed_beds
from medwaste.importer.rows.selection import (
    Choices,
    Selection,
    closed_rows,
    select,
    some_rows,
    with_row_warnings,
    with_unique_ids,
)
from medwaste.importer.rows.unused_columns import with_facility_alternatives
from medwaste.importer.tables.own_columns import taken_over
from medwaste.importer.tables.placeholders import SERVICE_MIN
from medwaste.reading.names import quoted
from medwaste.scenario.invented import marked

KG_PER_BED_DAY = 0.5
KG_PER_BED_SOURCE = (
    "The World Health Organization's fact sheet Health-care waste (2018) gives up to 0.5 kg for high-income "
    "countries and 0.2 kg for low-income ones."
)
FLAT_KG_DAY = 20.0
MOST_RATE = 1e6

_KINDS = {
    "hazardous_kg_day": ("waste", "hazardous", HAZARDOUS),
    "non_hazardous_kg_day": ("general_waste", "non-hazardous", GENERAL),
}
"""The role, the name and the plausible amounts of each column of waste."""


@dataclass(frozen=True)
class WasteRates:
    """How to read or estimate the waste of listed facilities.

    Hazardous waste where a row gives none: by its beds, else `flat_kg_day`.

    With no `flat_kg_day` such a row gets the median of the others, or `FLAT_KG_DAY` if no row has a figure.
    `unit` is that of the waste columns, over what their headers say. `allow_huge` accepts amounts that no
    hospital has.
    """

    kg_per_bed_day: float = KG_PER_BED_DAY
    general_kg_per_bed_day: float = 0.0
    flat_kg_day: float | None = None
    unit: Unit | None = None
    allow_huge: bool = False

    def __post_init__(self) -> None:
        for rate in (self.kg_per_bed_day, self.general_kg_per_bed_day, self.flat_kg_day or 0):
            if not 0 <= rate <= MOST_RATE:
                raise InputError(
                    f"A rate of waste must be from 0 to {MOST_RATE:,.0f} kg a day, not {rate:g}."
                )


class ImportedTable(NamedTuple):
    """A table with a row for each of `selection.places`, and what was assumed in making it."""

    selection: Selection
    table: pd.DataFrame
    assumptions: tuple[str, ...]


def import_facilities(
    listing: Listing, choices: Choices | None = None, rates: WasteRates | None = None
) -> ImportedTable:
    """Make the `facilities` table from a list, estimating the waste that it does not give."""
    rates = rates or WasteRates()
    selection = select(listing, "facilities", choices or Choices())
    selection, table, faults = taken_over(selection, "facilities", (*_KINDS, "address"))
    if parts := headers_of(selection.listing, selection.columns.get("address")):
        table["address"] = addresses(selection.listing, parts)
    assumptions: list[str] = []
    beds, warnings = listed_beds(selection), list[str]()
    for column in _KINDS:
        table[column] = _given(selection, column, rates.unit, beds, faults, assumptions, warnings)
    if (by_beds := table["hazardous_kg_day"].isna()).any() or rates.general_kg_per_bed_day:
        warnings += beds.warnings
        faults |= {row: cause for row, cause in beds.faults.items() if by_beds[row]}
    if not rates.allow_huge:
        faults |= _huge_rows(table, selection.listing.source, most_share=0.1)
    selection = with_row_warnings(with_unique_ids(selection.refusing(faults).with_warnings(*warnings), "F"))
    table = table.loc[selection.places.index]
    unlisted = table[list(_KINDS)].isna()
    _estimate(table, selection, rates, beds, assumptions)
    for column in _KINDS:
        table = marked(table, [column], unlisted[column] & (table[column] > 0))
    if not rates.allow_huge:
        _huge_rows(table, selection.listing.source, most_share=0)

    if "service_min" not in table:
        table = marked(table.assign(service_min=SERVICE_MIN), ["service_min"])
        assumptions.append(f"A visit takes {SERVICE_MIN} minutes (invented).")
    if "storage_kg" not in table:
        assumptions.append("Stores are unlimited, since the list gives no storage_kg.")
    if not table["non_hazardous_kg_day"].any():
        table = table.drop(columns="non_hazardous_kg_day")
        assumptions.append("Non-hazardous waste is left out, as if the municipality collects it.")
    return ImportedTable(
        _with_advice(selection), pd.concat([selection.places, table], axis="columns"), tuple(assumptions)
    )


def _given(
    selection: Selection,
    column: str,
    unit: Unit | None,
    beds: ListedBeds,
    faults: dict[int, str],
    assumptions: list[str],
    warnings: list[str],
) -> NDArray[np.float64]:
    """The kg a day that the list gives, NaN where it gives none. Adds to the last three arguments."""
    listing, (role, kind, limits) = selection.listing, _KINDS[column]
    total, counts = np.full(len(selection.places), math.nan), np.asarray(beds.counts, np.float64)
    headers = headers_of(listing, selection.columns.get(role))
    if unit:
        units = dict.fromkeys(headers, unit)
    else:
        units, unit_warnings = plausible_units(listing, headers, counts, limits)
        warnings += unit_warnings
    for header, own in units.items():
        values, bad = kg_per_day(listing, header, own)
        faults |= bad
        values[listing.frame.index.isin(list(bad))] = math.nan
        total = np.where(np.isnan(total), values, total + np.nan_to_num(values))
        is_written = unit or all(written := unit_in(header)) or own == written
        warning = "" if is_written else " Its header does not give the whole unit: check it."
        how = f"in {own}" if all(own) else "in the units that its cells give"
        assumptions.append(f"The column {quoted(header)} is {kind} waste {how}.{warning}")
    if odd := oddity(total, counts, limits):
        warnings.append(f"its {kind} waste comes to {odd}; check the column and its unit (--waste-unit)")
    elif len(rows := listing.frame.index[(counts >= 10) & (total > 5 * limits.per_bed[1] * counts)]):
        warnings.append(
            f"its {kind} waste is over {5 * limits.per_bed[1]:g} kg per bed and day in {some_rows(rows)}; "
            "check the figures"
        )
    return total


def _huge_rows(table: pd.DataFrame, source: str, most_share: float) -> dict[int, str]:
    """The rows with more waste than any hospital. Beyond `most_share` of them, the whole list is refused."""
    faults, way_out = {}, "If it is right, allow huge amounts (--allow-huge)"
    for column, (_, kind, limits) in _KINDS.items():
        huge = table[column][table[column] > limits.most]
        lead = f"no hospital has over {limits.most:,.0f} kg of {kind} waste a day"
        if len(huge) > most_share * table[column].count():
            cause = (
                f"{lead}, but {some_rows(huge.index)} would have up to {huge.max():,.0f} kg. Check the unit "
                f"(--waste-unit) and the rates, and that this is not a list of centers. {way_out}"
            )
            raise InputError([Problem(cause, source)])
        for row, kg in zip(huge.index, huge, strict=True):
            faults[row] = f"{lead}, but it would have {kg:,.0f} kg. {way_out}"
    return faults


def _estimate(
    table: pd.DataFrame, selection: Selection, rates: WasteRates, listed: ListedBeds, assumptions: list[str]
) -> None:
    """Fills in the waste that the list does not give, and says in `waste_from` where each figure is from."""
    hazardous, general = (
        table[f"{kind}_kg_day"].to_numpy(float, copy=True) for kind in ("hazardous", "non_hazardous")
    )
    basis = np.where(np.isnan(hazardous), "assumed", "list")
    beds, bands = listed.counts[table.index].to_numpy(), listed.bands
    if (by_beds := np.isnan(hazardous) & (beds > 0)).any():
        hazardous[by_beds], basis[by_beds] = beds[by_beds] * rates.kg_per_bed_day, "beds"
        assumptions.append(
            f"Hazardous waste is {rates.kg_per_bed_day:g} kg per bed and day at {by_beds.sum():,} of the "
            f"facilities. {KG_PER_BED_SOURCE}"
        )
        if bands:
            assumptions.append(
                f"Beds are bands in {bands:,} of the rows: 50-99 counts as its middle, <50 as 25 "
                "and >500 as 500."
            )
    if (unknown := np.isnan(hazardous)).any():
        flat, why = rates.flat_kg_day, "as you chose"
        if flat is None:
            known = hazardous[hazardous > 0]
            flat, why = (
                (float(np.median(known)), "the median of the others")
                if len(known)
                else (FLAT_KG_DAY, "invented")
            )
        hazardous[unknown] = flat
        assumptions.append(
            f"Hazardous waste is {round(flat, 3):,g} kg a day ({why}) at {unknown.sum():,} of the "
            "facilities, for which no figure of waste or beds was found (or 0 beds, or a placeholder such "
            "as -999)."
        )
    if rates.general_kg_per_bed_day and (lacking := np.isnan(general)).any():
        if not rates.kg_per_bed_day and not (beds > 0).all():
            raise InputError(
                "Non-hazardous waste by beds needs beds in every row, or a hazardous rate per bed."
            )
        like_beds = np.where(beds > 0, beds, hazardous / (rates.kg_per_bed_day or 1))
        general[lacking] = like_beds[lacking] * rates.general_kg_per_bed_day
        assumptions.append(
            f"Non-hazardous waste is {rates.general_kg_per_bed_day:g} kg per bed and day; without "
            "beds, it is in the same proportion to hazardous waste."
        )
    elif "general_waste" in selection.columns and (blank := int(np.isnan(general).sum())):
        assumptions.append(
            f"Non-hazardous waste is 0 at {blank:,} of the facilities, which have no figure for it."
        )
    for column, values in (("hazardous_kg_day", hazardous), ("non_hazardous_kg_day", general)):
        table[column] = [float(f"{value:.7g}") for value in np.nan_to_num(values)]
    if "beds" in selection.columns:
        table["beds"] = beds
    table["waste_from"] = basis


def _with_advice(selection: Selection) -> Selection:
    selection = with_facility_alternatives(selection)
    people = [header for header in selection.listing.frame.columns if match(header, "people")]
    is_whole = len(selection.places) + len(selection.faults) == selection.total
    if people and is_whole and not selection.columns.keys() & {"name", "beds", "waste"}:
        selection = selection.noting(
            f"with a column {quoted(people[0])} and no names, this looks like a grid of people: keep only "
            "the cells with facilities by a filter (--where), and then give the whole file as the population "
            "(medwaste population)"
        )
    if found := closed_rows(selection.listing):
        header, closed = found
        value = selection.listing.frame[header][closed].iloc[0]
        selection = selection.noting(
            f"the column {header} calls {closed.sum():,} of the rows closed; they are kept, unless "
            f"you filter by {quoted(f'{header}!={value}')}"
        )
    return selection
