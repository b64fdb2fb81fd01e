"""The part of the globe in which a scenario's trucks can pass people."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from medwaste.network.globe import in_space, km_per_unit, wrapped

MARGIN_KM = 10.0
"""Roads wander outside the box around the places."""

_FARTHEST_KM = 150.0  # so that one remote place does not bring in a continent


class Box(NamedTuple):
    """An area in degrees. `east` is above 180 where the box crosses the antimeridian."""

    west: float
    south: float
    east: float
    north: float


def box_around(positions: NDArray[np.float64], margin_km: float) -> Box:
    """The box that holds these positions, with a margin."""
    lons = np.sort(wrapped(positions[:, 0]))
    gaps = np.diff(lons, append=lons[0] + 360)
    km_per_x, km_per_y = km_per_unit(positions[:, 1])
    margin_x, margin_y = margin_km / km_per_x.min(), margin_km / km_per_y
    west = float(wrapped(lons[(gaps.argmax() + 1) % len(lons)] - margin_x))
    east = west + min(360 - gaps.max() + 2 * margin_x, 360)
    south, north = positions[:, 1].min() - margin_y, positions[:, 1].max() + margin_y
    return Box(west, max(float(south), -90), float(east), min(float(north), 90))


def in_area(
    points: NDArray[np.float64], positions: NDArray[np.float64], margin_km: float
) -> NDArray[np.bool_]:
    """Which `points` lie among the places at `positions`, or within the margin around them."""
    box = box_around(positions, margin_km)
    inside = (points[:, 0] - box.west) % 360 <= box.east - box.west
    inside &= (box.south <= points[:, 1]) & (points[:, 1] <= box.north)
    nearest_km, _ = KDTree(in_space(positions)).query(in_space(points[inside]))
    inside[inside] = nearest_km <= _FARTHEST_KM + margin_km
    return inside
