"""How a list is read: its sheet, and which column is what."""

from collections.abc import Callable, Mapping

import streamlit as st

from medwaste.importer.columns.locality import locality_columns
from medwaste.importer.columns.roles import (
    PRICE_ROLES,
    ROLES,
    SUM_ROLES,
    Columns,
    ListKind,
    detect,
    headers_of,
)
from medwaste.importer.geocoding.placing import Geocoding
from medwaste.importer.lists.listing import Listing, read_listing
from medwaste.reading.decoding import CODE_PAGES
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.pages.data.importing.uploads import Upload, remembered

_POSITIONS = {"Two columns": ("lat", "lon"), "One column": ("point",), "The town or postcode": ()}
_SEVERAL = dict.fromkeys(SUM_ROLES, "Several columns are added up.") | {
    "address": "For route sheets, in this order.",
    "town": "A town, a suburb and its city, or a whole address. Streets are not looked up.",
    "region": "A state, province or county, the largest first. It tells towns of one name apart.",
}
"""The help for each role that can have several columns."""
_SWAPS = {None: "As the values suggest", False: "As the columns say", True: "The other way round"}
_FIGURES = {
    "facilities": (("beds",), ("waste", "general_waste"), ("address",)),
    "centers": (("technology", "capacity"), PRICE_ROLES, ("residue_share",)),
}


def listing_of(file: Upload, kind: ListKind) -> Listing:
    """Reads an uploaded list, and offers the sheet and the code page where there is a choice."""
    found = remembered(f"{kind}:found", file.key, lambda: read_listing(file.name, file.content, subject=kind))
    sheet, encoding = found.grid.sheet.name, None
    if len(found.sheets) > 1:
        at = found.sheets.index(sheet)
        label = "Layer" if found.shapes else "Sheet"
        sheet = st.selectbox(label, found.sheets, at, key=f"{file.key}:sheet", persist_state="session")
    if found.is_in_a_code_page:
        encoding = st.selectbox(
            "Alphabet",
            CODE_PAGES,
            None,
            lambda page: f"{CODE_PAGES[page]} ({page})",
            key=f"{file.key}:encoding",
            placeholder="Guessed; choose one if the names look wrong",
            persist_state="session",
        )
    if (sheet, encoding) == (found.grid.sheet.name, None):
        return found
    return remembered(
        f"{kind}:listing",
        (file.key, sheet, encoding),
        lambda: read_listing(file.name, file.content, sheet=sheet, encoding=encoding),
    )


def chosen_columns(
    listing: Listing, kind: ListKind, key: str, placing: Callable[[Columns], tuple[Columns, Geocoding | None]]
) -> tuple[Columns, Geocoding | None]:
    """A field for each role, filled with the column that was detected. `placing` follows the position's."""
    detected = remembered(f"{kind}:detected", listing, lambda: detect(listing, kind))
    chosen = dict.fromkeys(ROLES[kind], "")

    def row_of(*roles: str) -> None:
        chosen.update(fields({role: ROLES[kind][role] for role in roles}, listing, detected, key))

    row_of("id", "name")
    by_town = not detected.keys() & {"lat", "point"} and locality_columns(listing, {}).keys() & {
        "town",
        "postcode",
    }
    form = st.radio(
        "The position is in",
        _POSITIONS,
        2 if by_town else int("point" in detected),
        key=f"{key}:form",
        horizontal=True,
        help="One column may hold “45.46, 9.19”, WKT or GeoJSON.",
        persist_state="session",
    )
    if _POSITIONS[form]:
        row_of(*_POSITIONS[form])
    locality, geocoding = placing(chosen)
    for roles in (*_FIGURES[kind], ("opens", "closes"), ("hours",)):
        row_of(*roles)
    return {**chosen, **locality}, geocoding


def fields(labels: Mapping[str, str], listing: Listing, detected: Columns, key: str) -> dict[str, str]:
    """Draws a field for each of these roles, side by side, and returns the chosen columns."""
    chosen = {}
    for role, place in zip(labels, st.columns(len(labels)), strict=True):
        with place:
            chosen[role] = _field(role, labels[role], listing, detected.get(role), f"{key}:{role}")
    return chosen


def _field(role: str, label: str, listing: Listing, detected: str | None, key: str) -> str:
    headers = list(listing.frame.columns)
    if role in _SEVERAL:
        several = st.multiselect(
            label,
            headers,
            headers_of(listing, detected),
            key=key,
            help=_SEVERAL[role],
            placeholder="None",
            persist_state="session",
        )
        return " + ".join(several)
    options = ["", *headers]
    return st.selectbox(
        label,
        options,
        options.index(detected or ""),
        lambda header: header or "(none)",
        key=key,
        persist_state="session",
    )


def coordinate_system(key: str) -> tuple[int | None, bool | None]:
    """The EPSG code, and whether latitude and longitude have changed places."""
    left, right = st.columns(2)
    with left:
        epsg = number_field.whole_number(
            "EPSG code",
            None,
            1,
            999_999,
            key=f"{key}:epsg",
            placeholder="Only if not in degrees",
            help="The system of projected positions, such as 32632 for UTM zone 32N. Ask the publisher.",
            persist_state="session",
        )
    order = right.selectbox(
        "Latitude and longitude are", _SWAPS.values(), key=f"{key}:swap", persist_state="session"
    )
    return epsg, next(swap for swap, label in _SWAPS.items() if label == order)
