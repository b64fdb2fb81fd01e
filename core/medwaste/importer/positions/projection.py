"""Projected coordinates as degrees."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.importer.positions.surroundings import main_town, town_sizes

if TYPE_CHECKING:
    import pyproj

_MARGIN_DEGREES = 5.0
"""Systems are used somewhat beyond their official area, as UTM zone 32 is for all of Italy."""

_WEB_MERCATOR = 3857
_NATIONAL_GRIDS = (2056, 2154, 2157, 2180, 2193, 3006, 3035, 3067, 3763, 5179, 5186, 27700, 28992, 31370)
_UTM_ZONES = (*range(32601, 32661), *range(32701, 32761))
_SAMPLE = 100
_MOST_SUGGESTED = 3


def likely_systems(east_north: NDArray[np.float64]) -> list[str]:
    """The common systems that put the places in the largest towns, each with a town to know it by."""
    import pyproj

    east, north = east_north[:: len(east_north) // _SAMPLE + 1].T.tolist()
    found = []
    for code in (_WEB_MERCATOR, *_NATIONAL_GRIDS, *_UTM_ZONES):
        system = pyproj.CRS.from_epsg(code)
        lonlat = np.column_stack(pyproj.Proj(system)(east, north, inverse=True))
        lonlat = lonlat[_in_area_of_use(lonlat, system)]
        people = town_sizes(lonlat)
        if np.count_nonzero(people) > len(east) / 2:
            found.append((np.log1p(people).sum(), code, lonlat))
    found.sort(key=lambda each: -each[0])
    return [
        f"{code} would put them near {main_town(lonlat)}"
        for score, code, lonlat in found[:_MOST_SUGGESTED]
        if score > 0.8 * found[0][0]
    ]


def _in_area_of_use(lonlat: NDArray[np.float64], system: "pyproj.CRS") -> NDArray[np.bool_]:
    west, south, east, north = system.area_of_use.bounds if system.area_of_use else (-180, -90, 180, 90)
    lon, lat = np.where(np.isfinite(lonlat), lonlat, np.nan).T
    across = (lon - west + _MARGIN_DEGREES) % 360 <= ((east - west) % 360 or 360) + 2 * _MARGIN_DEGREES
    return np.asarray(across & (south - _MARGIN_DEGREES <= lat) & (lat <= north + _MARGIN_DEGREES))


def to_degrees(
    east_north: NDArray[np.float64], epsg: int, swap: bool | None
) -> tuple[NDArray[np.float64], str]:
    """Convert projected coordinates to lon and lat (NaN where that fails), and say what was done."""
    import pyproj

    try:
        system = pyproj.CRS.from_epsg(epsg)
        transformer = pyproj.Transformer.from_crs(system, 4326, always_xy=True)
    except pyproj.exceptions.ProjError:
        raise InputError(f"EPSG:{epsg} is not a known coordinate system.") from None
    if not system.is_projected:
        raise InputError(
            f"EPSG:{epsg} ({system.name}) is not a projected system, but the positions are not degrees."
        )

    def convert(values: NDArray[np.float64]) -> tuple[NDArray[np.float64], float]:
        lonlat = np.column_stack(transformer.transform(values[:, 0].tolist(), values[:, 1].tolist()))
        lonlat[~np.isfinite(lonlat).all(axis=1)] = np.nan
        inside = _in_area_of_use(lonlat, system)
        return lonlat, inside.sum() / max(np.isfinite(values[:, 0]).sum(), 1)

    given, swapped = convert(east_north), convert(east_north[:, ::-1])
    swap = swapped[1] > 0.5 > given[1] if swap is None else swap
    lonlat, share_inside = swapped if swap else given
    note = f"its positions were converted from EPSG:{epsg} ({system.name})"
    note += ", with easting and northing swapped" if swap else ""
    note += (
        "; most lie outside that system's area, so the code is probably wrong" if share_inside <= 0.5 else ""
    )
    return lonlat, note
