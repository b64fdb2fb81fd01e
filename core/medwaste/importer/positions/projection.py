"""Projected coordinates as degrees."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.importer.positions.surroundings import main_town, town_sizes
from medwaste.network.globe import km_per_unit
from medwaste.reading.names import quoted

if TYPE_CHECKING:
    import pyproj

_MARGIN_DEGREES = 5.0
"""Systems are used somewhat beyond their official area, as UTM zone 32 is for all of Italy."""

_WEB_MERCATOR = 3857
_NATIONAL_GRIDS = (2056, 2154, 2157, 2180, 2193, 3006, 3035, 3067, 3763, 5179, 5186, 27700, 28992, 31370)
_UTM_ZONES = (*range(32601, 32661), *range(32701, 32761))
_SAMPLE = 100
_MOST_SUGGESTED = 3
_STEP_DEGREES = 1e-4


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


def coded_system(epsg: int) -> "pyproj.CRS":
    """The projected system with this code."""
    if (system := stated_system(f"EPSG:{epsg}")) is None:
        raise InputError(f"EPSG:{epsg} is not a known coordinate system.")
    if not system.is_projected:
        raise InputError(f"{title(system)} is not a projected system, but the positions are not degrees.")
    return system


def stated_system(definition: str | None) -> "pyproj.CRS | None":
    """The system that a file states by a code or as WKT, if it is one on the earth."""
    import pyproj

    try:
        system = pyproj.CRS(definition or "")
        _to_wgs84(system)
    except pyproj.exceptions.ProjError:
        return None
    return system


def title(system: "pyproj.CRS") -> str:
    return f"{system.srs} ({system.name})" if system.srs.startswith("EPSG:") else quoted(system.name)


def km2_per_unit(lonlat: NDArray[np.float64], system: "pyproj.CRS | None") -> NDArray[np.float64]:
    """The true area of a square of one unit at each position. With no `system`, the unit is a degree."""
    km_per_lon, km_per_lat = km_per_unit(lonlat[:, 1])
    if system is None:
        return np.asarray(km_per_lon * km_per_lat)
    transformer, (lon, lat) = _to_wgs84(system), lonlat.T
    here, east, north = (
        np.column_stack(transformer.transform((lon + dx).tolist(), (lat + dy).tolist(), direction="INVERSE"))
        for dx, dy in ((0, 0), (_STEP_DEGREES, 0), (0, _STEP_DEGREES))
    )
    with np.errstate(all="ignore"):
        units = np.abs(np.linalg.det(np.stack([east - here, north - here], axis=1)))
        return np.asarray(km_per_lon * km_per_lat * _STEP_DEGREES**2 / units)


def _to_wgs84(system: "pyproj.CRS") -> "pyproj.Transformer":
    import pyproj

    return pyproj.Transformer.from_crs(system, 4326, always_xy=True)


def to_degrees(
    east_north: NDArray[np.float64], system: "pyproj.CRS", swap: bool | None
) -> tuple[NDArray[np.float64], str]:
    """Convert coordinates to lon and lat of WGS 84 (NaN where that fails), and say what was done."""
    transformer = _to_wgs84(system)

    def convert(values: NDArray[np.float64]) -> tuple[NDArray[np.float64], float]:
        lonlat = np.column_stack(transformer.transform(values[:, 0].tolist(), values[:, 1].tolist()))
        lonlat[~np.isfinite(lonlat).all(axis=1)] = np.nan
        inside = _in_area_of_use(lonlat, system)
        return lonlat, inside.sum() / max(np.isfinite(values[:, 0]).sum(), 1)

    given, swapped = convert(east_north), convert(east_north[:, ::-1])
    swap = swapped[1] > 0.5 > given[1] if swap is None else swap
    lonlat, share_inside = swapped if swap else given
    note = f"its positions were converted from {title(system)}"
    note += ", with easting and northing swapped" if swap else ""
    note += (
        "; most lie outside that system's area, so the code is probably wrong" if share_inside <= 0.5 else ""
    )
    return lonlat, note
