"""The position of each row of a list in degrees, whatever was odd about it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.columns.address import one_line
from medwaste.importer.columns.roles import Columns
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.vocabulary import first_match, match
from medwaste.importer.positions.coordinates import parse_degrees, parse_point
from medwaste.importer.positions.projection import (
    coded_system,
    km2_per_unit,
    likely_systems,
    stated_system,
    title,
    to_degrees,
)
from medwaste.importer.positions.surroundings import far_from_others, km_to_nearest, km_to_settlements
from medwaste.reading.names import quoted

if TYPE_CHECKING:
    import pyproj

NO_POSITION = "it has no position"

_PLACEHOLDERS = (999, 9999, 99999, 999999, 999.999, 999.99, 9999.99)
_TWIN_PLACEHOLDERS = (0, 1, 99)
_IN_TOWN_KM = 3.0
_NOWHERE_KM = 25.0
_ANOTHER_LAND_KM = 300.0


@dataclass
class Located:
    """The positions of a list's rows.

    `lonlat` is (rows, 2), NaN in the rows whose number has a cause in `faults`. `areas` are those of
    outlines, and 0 for points, in the units of the `system` from which the positions were converted.
    `absent` are the rows among the faults that have no position at all, or only a placeholder.
    """

    lonlat: NDArray[np.float64]
    areas: NDArray[np.float64]
    system: "pyproj.CRS | None" = None
    faults: dict[int, str] = field(default_factory=dict)
    notes: list[Problem] = field(default_factory=list)
    absent: set[int] = field(default_factory=set)

    def km2(self) -> NDArray[np.float64]:
        """The area of each row's outline, and NaN where it has none."""
        km2 = np.full(len(self.areas), np.nan)
        if (outlined := (self.areas > 0) & ~np.isnan(self.lonlat[:, 0])).any():
            km2[outlined] = self.areas[outlined] * km2_per_unit(self.lonlat[outlined], self.system)
        return km2


class _Written(NamedTuple):
    """Positions as the list has them. `is_labelled` is whether it says which coordinate is which."""

    east_north: NDArray[np.float64]
    texts: list[str]
    is_labelled: bool
    areas: NDArray[np.float64]
    epsg: int | None = None
    system: str | None = None


def locate(
    listing: Listing, columns: Columns, *, epsg: int | None = None, swap: bool | None = None
) -> Located:
    """Read each row's position, and convert it to degrees.

    `swap` says whether latitude and longitude have changed places; None lets the values tell.
    """
    values, texts, is_labelled, areas, own_epsg, definition = _read(listing, columns)
    located, rows = Located(values, areas), listing.frame.index

    def refuse(bad: NDArray[np.bool_], cause: str, *, is_absent: bool = False) -> None:
        for index in np.flatnonzero(bad).tolist():
            if is_absent and rows[index] not in located.faults:
                located.absent.add(int(rows[index]))
            located.faults.setdefault(int(rows[index]), cause.format(quoted(texts[index])))
        located.lonlat[bad] = np.nan

    size = np.abs(values)
    refuse(np.array([not text.strip(", ") for text in texts], bool), NO_POSITION, is_absent=True)
    refuse(np.array(list(map(_says_unknown, texts)), bool), "{} is not a position", is_absent=True)
    refuse(np.isnan(values).any(axis=1), "{} is not a position")
    twins = (values[:, 0] == values[:, 1]) & np.isin(size[:, 0], _TWIN_PLACEHOLDERS)
    refuse(
        twins | np.isin(size, _PLACEHOLDERS).any(axis=1),
        "{} is a placeholder, not a position",
        is_absent=True,
    )
    usable = ~np.isnan(values[:, 0])
    if not usable.any():
        return located

    stated = None if epsg or definition in (None, "EPSG:4326") else stated_system(definition)
    if np.mean(size[usable].max(axis=1) > 360) > 0.5:
        if "point" not in columns:  # in metres, 512.345 may be a thousands separator
            metres = np.column_stack([listing.numbers(columns[role]) for role in ("lon", "lat")])
            values[usable] = metres[usable]
        if stated and stated.is_projected:
            located.system = stated
        elif code := epsg or own_epsg:
            located.system = coded_system(code)
        else:
            cause = _not_degrees(texts[int(usable.argmax())], values[usable])
            raise InputError([Problem(cause, listing.source)])
        located.lonlat, note = to_degrees(values, located.system, swap)
        located.notes.append(Problem(note, listing.source))
        named = title(located.system).replace("{", "(").replace("}", ")")
        refuse(usable & np.isnan(located.lonlat).any(axis=1), f"{{}} is not a position in {named}")
        return located

    if stated and stated.is_geographic:  # another datum, which may be some hundred metres off
        located.lonlat, located.system = to_degrees(values, stated, swap=False)[0], stated
    elif stated:
        cause = f"its positions are degrees, though it names {title(stated)} as its system"
        located.notes.append(Problem(cause, listing.source))
    if epsg and epsg != 4326:
        located.notes.append(
            Problem(f"its positions are degrees already; EPSG:{epsg} is not used", listing.source)
        )
    _put_in_order(located, listing, is_labelled, swap)
    refuse(
        usable & ~_on_globe(located.lonlat), "{} is not on the globe: latitude goes to 90, longitude to 180"
    )
    refuse(_lone_zeros(located.lonlat), "{} has 0 for an unknown latitude or longitude")
    located.notes += [Problem(cause, listing.source) for cause in _lost_signs(located.lonlat)]
    return located


def _says_unknown(text: str) -> bool:
    return not any(map(str.isdigit, text)) and not any(one_line(part.strip()) for part in text.split(","))


def _not_degrees(example: str, east_north: NDArray[np.float64]) -> str:
    likely = ", and ".join(likely_systems(east_north))
    advice = (
        f": {likely}"
        if likely
        else ". If they are degrees whose decimal mark a spreadsheet has lost, use the publisher's own file"
    )
    return (
        f"its positions, such as {quoted(example)}, are not degrees. If they are projected, give the EPSG "
        f"code of their system (--epsg){advice}"
    )


def _lone_zeros(lonlat: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which places lie exactly on the equator or the meridian, far from the rest of the list."""
    zero = (lonlat == 0).any(axis=1)
    rest = lonlat[_on_globe(lonlat) & ~zero]
    if zero.any() and len(rest):
        zero[zero] = km_to_nearest(lonlat[zero], rest) > 4 * _NOWHERE_KM
        return np.asarray(zero)
    return np.zeros(len(lonlat), bool)


def _lost_signs(lonlat: NDArray[np.float64]) -> list[str]:
    """Warn of coordinates that seem to lack a minus sign.

    Lists from the Americas and from south of the equator often leave out the minus.
    """
    placed = lonlat[_on_globe(lonlat)]
    if not len(placed) or (km := np.median(km_to_settlements(placed))) < 2 * _IN_TOWN_KM:
        return []
    return [
        f"the {which} may lack a minus sign: with one the places lie in towns, and as given {km:,.0f} km "
        "from any"
        for which, signs in (("longitudes", (-1, 1)), ("latitudes", (1, -1)), ("positions", (-1, -1)))
        if np.median(km_to_settlements(placed * signs)) < min(_IN_TOWN_KM, km / 5)
    ]


def _read(listing: Listing, columns: Columns) -> _Written:
    frame = listing.frame
    if "point" in columns:
        header, texts = columns["point"], frame[columns["point"]].tolist()
        points = [parse_point(text) for text in texts]
        values = np.array([point[:2] if point else (np.nan, np.nan) for point in points], float).reshape(
            -1, 2
        )
        words = [
            first_match(word, ("lat", "lon"))
            for word in header.replace(",", " ").replace("_", " ").replace("/", " ").split()
        ]
        if [word for word in words if word] == ["lon", "lat"]:
            bare = np.array([bool(point and not point.ordered) for point in points], bool)
            values[bare] = values[bare, ::-1]
        is_labelled = any(words) or all(point.ordered for point in points if point)
        if (shapes := listing.shapes) and shapes.header == header:
            return _Written(
                values, texts, True, np.array(shapes.areas[frame.index], float), None, shapes.system
            )
        areas = np.array([point.area if point else 0 for point in points], float)
        epsg = next((point.epsg for point in points if point and point.epsg), None)
        return _Written(values, texts, is_labelled, areas, epsg)
    if "lat" not in columns or "lon" not in columns:
        cause = (
            "no columns with positions were found; name those of latitude and longitude, or the one that "
            f"has both. It has {', '.join(frame.columns[:40])}"
        )
        raise InputError([Problem(cause, listing.source)])
    pairs = list(zip(frame[columns["lon"]].tolist(), frame[columns["lat"]].tolist(), strict=True))
    letters = str.maketrans("OØL", "EEE" if match(columns["lon"], "o_is_east") else "WEE")
    values = np.array(
        [(parse_degrees(east.translate(letters)), parse_degrees(north)) for east, north in pairs], float
    )
    texts = [f"{north}, {east}" for east, north in pairs]
    return _Written(values.reshape(-1, 2), texts, bool(match(columns["lat"], "lat")), np.zeros(len(texts)))


def _on_globe(lonlat: NDArray[np.float64]) -> NDArray[np.bool_]:
    return np.asarray((np.abs(lonlat[:, 0]) <= 180) & (np.abs(lonlat[:, 1]) <= 90))


def _put_in_order(located: Located, listing: Listing, is_labelled: bool, swap: bool | None) -> None:
    def note(cause: str, row: int | None = None) -> None:
        located.notes.append(Problem(cause, listing.source, row))

    lonlat = located.lonlat
    if swap is None:
        fits, fits_swapped = _on_globe(lonlat), _on_globe(lonlat[:, ::-1])
        if (both := fits & fits_swapped).sum() * 2 <= (fits | fits_swapped).sum():
            if swap := bool(fits_swapped.sum() > fits.sum()):
                note("latitude and longitude were swapped (no latitude is above 90), and have been put right")
        else:
            km, km_swapped = (
                float(np.median(km_to_settlements(p))) for p in (lonlat[both], lonlat[both, ::-1])
            )
            clearly = km > _NOWHERE_KM and km_swapped < _IN_TOWN_KM
            if swap := clearly or (not is_labelled and km_swapped * 2 < km):
                note(
                    f"latitude and longitude seem swapped, and have been put right: as given, the places lie "
                    f"{km:,.0f} km from any settlement (--no-swap keeps them so)"
                )
            elif km > 2 * _IN_TOWN_KM and km_swapped * 3 < km:
                note(
                    "latitude and longitude may be swapped: look at where the places lie (--swap turns them)"
                )
    if swap:
        lonlat[:] = lonlat[:, ::-1].copy()

    # Single rows that lie far away as given, but among the rest with lat and lon swapped.
    settled = _on_globe(lonlat)
    settled[settled] = far_from_others(lonlat[settled], company=max(len(lonlat) // 10, 1)) < _ANOTHER_LAND_KM
    for index in np.flatnonzero(~settled & _on_globe(lonlat[:, ::-1])).tolist() if settled.sum() > 1 else ():
        if km_to_nearest(lonlat[None, index, ::-1], lonlat[settled])[0] < 2 * _NOWHERE_KM:
            lonlat[index] = lonlat[index, ::-1].copy()
            note(
                "its latitude and longitude were swapped, and have been put right",
                int(listing.frame.index[index]),
            )
