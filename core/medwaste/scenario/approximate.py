"""The mark on a place that stands at its town or postcode, for want of a position of its own.

The mark is a cell such as `the middle of Opera @ 45.37, 9.21`. It names the position for which it holds, so
it lapses when the place is moved, whether on a map, in a spreadsheet or by a program.
"""

import re

import pandas as pd

from medwaste.scenario.model import PlaceKind, Tables
from medwaste.scenario.places import PLACE_TABLES

COLUMN = "approximate"

_MARK = re.compile(r"(.+) @ (-?\d+(?:\.\d+)?), (-?\d+(?:\.\d+)?)")
_SAME_DEGREES = 6e-5  # a few metres, so that the mark outlasts rounding to four decimals


def mark(basis: str, lat: float, lon: float) -> str:
    """The cell for a place at this position. `basis` completes "It stands at …"."""
    return f"{basis} @ {lat:.5f}, {lon:.5f}"


def approximate_places(tables: Tables) -> dict[tuple[PlaceKind, str], str]:
    """The places whose position is approximate, by kind and id, each with where it stands.

    That is "the middle of Opera", or "the middle of postcode 20090". The tables may have errors.
    """
    return {
        (kind, key): basis
        for kind, name in PLACE_TABLES.items()
        if name in tables and "id" in tables[name]
        for key, basis in zip(tables[name]["id"].tolist(), bases(tables[name]), strict=True)
        if basis
    }


def bases(places: pd.DataFrame) -> list[str]:
    """For each row of a table of places, where it stands if that is approximate, and else nothing."""
    if not {COLUMN, "lat", "lon"} <= set(places.columns):
        return [""] * len(places)
    lats, lons = (pd.to_numeric(places[axis], errors="coerce").tolist() for axis in ("lat", "lon"))
    marks = [_MARK.fullmatch(str(cell)) for cell in places[COLUMN].tolist()]
    return [
        found[1] if found and _same(found[2], lat) and _same(found[3], lon) else ""
        for found, lat, lon in zip(marks, lats, lons, strict=True)
    ]


def without_lapsed_marks(places: pd.DataFrame) -> pd.DataFrame:
    """The table with the marks of moved places emptied. Other text in a column of this name is the user's."""
    if COLUMN not in places:
        return places
    cells = places[COLUMN].tolist()
    kept = [
        "" if _MARK.fullmatch(cell) and not basis else cell
        for cell, basis in zip(cells, bases(places), strict=True)
    ]
    return places.assign(**{COLUMN: pd.array(kept, dtype="str")})


def _same(marked: str, degrees: float) -> bool:
    return abs(float(marked) - degrees) <= _SAME_DEGREES
