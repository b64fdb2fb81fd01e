"""The form's steps, from an upload to an imported table."""

from functools import partial
from typing import NamedTuple

import numpy as np
import streamlit as st
from numpy.typing import NDArray

from medwaste.importer.columns.roles import TECHNOLOGIES
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import DAYS, KG, Unit
from medwaste.importer.rows.filters import BoxFilter, Circle
from medwaste.importer.rows.selection import Choices
from medwaste.importer.tables.centers import WITHIN_KM, import_centers
from medwaste.importer.tables.facilities import (
    KG_PER_BED_DAY,
    KG_PER_BED_SOURCE,
    MOST_RATE,
    ImportedTable,
    WasteRates,
    import_facilities,
)
from medwaste_dashboard import labels
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.pages.data.importing import columns, rows, towns, uploads
from medwaste_dashboard.pages.data.importing.uploads import Upload

FORMATS = "CSV, Excel, OpenDocument, GeoJSON, GeoPackage, KML, all files of a shapefile, or a zip of any."

_UNITS = [Unit(mass, period) for mass in KG for period in DAYS]


class FacilityForm(NamedTuple):
    """The planner's answers about a list of facilities."""

    key: str
    listing: Listing
    choices: Choices
    rates: WasteRates
    by_area: bool

    def imported(self) -> ImportedTable:
        return uploads.remembered(
            "facilities", self, lambda: import_facilities(self.listing, self.choices, self.rates)
        )


class CenterForm(NamedTuple):
    """The planner's answers about a list of centers."""

    key: str
    listing: Listing
    choices: Choices
    technology: str | None
    within_km: float

    def imported(self, facilities: NDArray[np.float64]) -> ImportedTable:
        """The centers within reach of the positions `facilities`."""
        return uploads.remembered(
            "centers",
            (self, facilities.tobytes()),
            lambda: import_centers(
                self.listing,
                facilities,
                self.choices,
                technology=self.technology,
                within_km=self.within_km,
            ),
        )


def facility_form(file: Upload, listing: Listing) -> FacilityForm:
    """Draws the steps for a list of facilities: columns, rows and amounts."""
    key = f"{file.key}:{listing.grid.sheet.name}"
    with st.expander("1\\. Check the columns", expanded=True):
        placing = partial(towns.placing, listing, slot="facilities", key=key)
        chosen, geocoding = columns.chosen_columns(listing, "facilities", key, placing)
        epsg, swap = columns.coordinate_system(key)
    with st.expander("2\\. Choose the rows", expanded=len(listing.hidden_rows) > 0):
        skip_hidden = rows.skips_hidden(listing, key)
        where, by_area = rows.conditions(listing, key), rows.wants_area(key)
        area: Circle | BoxFilter | None = rows.area(key) if by_area else None
    with st.expander("3\\. Say how much waste there is"):
        rates = _rates(key, has_column=bool(chosen["waste"] or chosen["general_waste"]))
    return FacilityForm(
        key, listing, Choices(chosen, where, area, epsg, swap, skip_hidden, geocoding), rates, by_area
    )


def _rates(key: str, *, has_column: bool) -> WasteRates:
    unit = None
    if has_column:
        unit = st.selectbox(
            "The unit of the waste columns",
            _UNITS,
            None,
            str,
            key=f"{key}:unit",
            placeholder="As their headers say",
            persist_state="session",
        )

    def rate(label: str, default: float | None, advice: str, empty: str | None = None) -> float | None:
        return number_field.number(
            label,
            default,
            0,
            MOST_RATE,
            key=f"{key}:{label}",
            help=advice,
            placeholder=empty,
            persist_state="session",
        )

    per_bed = rate("Hazardous kg per bed and day", KG_PER_BED_DAY, KG_PER_BED_SOURCE)
    general = rate("Non-hazardous kg per bed and day", 0.0, "With 0, only hazardous waste is planned.")
    flat = rate(
        "Hazardous kg a day, for a row without beds",
        None,
        "For rows that give neither waste nor beds.",
        "The median of the other rows",
    )
    allow_huge = st.checkbox(
        "Allow huge amounts",
        key=f"{key}:huge",
        help="More waste than any hospital has is otherwise taken for a mistake.",
        persist_state="session",
    )
    return WasteRates(per_bed or 0, general or 0, flat, unit, allow_huge)


def center_form(slot: str) -> CenterForm | None:
    """Draws the upload and the fields for a list of centers. None until a file is uploaded."""
    file = uploads.upload(slot, "A list of treatment plants or landfills", FORMATS)
    if file is None:
        return None
    listing = columns.listing_of(file, "centers")
    key = f"{file.key}:{listing.grid.sheet.name}"
    placing = partial(towns.placing, listing, slot=slot, key=key)
    chosen, geocoding = columns.chosen_columns(listing, "centers", key, placing)
    epsg, swap = columns.coordinate_system(key)
    left, right = st.columns(2)
    technology = left.selectbox(
        "Technology of rows that name none",
        TECHNOLOGIES,
        None,
        labels.words,
        key=f"{key}:usual",
        placeholder="As the list suggests",
        persist_state="session",
    )
    with right:
        within_km = number_field.number(
            "Within km of a facility",
            WITHIN_KM,
            1,
            20_000,
            key=f"{key}:within",
            persist_state="session",
        )
    skip_hidden = rows.skips_hidden(listing, key)
    choices = Choices(chosen, rows.conditions(listing, key), None, epsg, swap, skip_hidden, geocoding)
    return CenterForm(key, listing, choices, technology, within_km)
