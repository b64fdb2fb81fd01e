"""Distances on the globe or on a plane. Positions are arrays (..., 2) of lon, lat or of x, y."""

import numpy as np
from numpy.typing import NDArray

from medwaste.scenario.straight_line import EARTH_RADIUS_KM as EARTH_RADIUS_KM
from medwaste.scenario.straight_line import distance_km as distance_km

KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def km_per_unit(y: NDArray[np.float64], planar: bool = False) -> tuple[NDArray[np.float64], float]:
    """The km in one unit of x at each `y`, and in one unit of y."""
    if planar:
        return np.ones_like(y), 1.0
    return KM_PER_DEGREE * np.maximum(np.cos(np.radians(y)), 1e-6), KM_PER_DEGREE


def wrapped(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """Longitudes, or their differences, between -180 and 180."""
    return np.asarray(degrees - 360 * np.rint(degrees / 360))


def in_space(positions: NDArray[np.float64]) -> NDArray[np.float64]:
    """(..., 3) km from the Earth's center, where a k-d tree needs no care for poles or the antimeridian."""
    lon, lat = np.radians(positions[..., 0]), np.radians(positions[..., 1])
    unit = np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)
    return np.asarray(EARTH_RADIUS_KM * unit)


def shifted(positions: NDArray[np.float64], km: NDArray[np.float64]) -> NDArray[np.float64]:
    """Lon and lat after a short step of `km` (..., 2) east and north."""
    km_per_x, km_per_y = km_per_unit(positions[..., 1])
    lon, lat = positions[..., 0] + km[..., 0] / km_per_x, positions[..., 1] + km[..., 1] / km_per_y
    return np.stack([wrapped(lon), np.clip(lat, -90, 90)], -1)
