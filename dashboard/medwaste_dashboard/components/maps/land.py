"""Coasts and borders around a frame."""

from functools import lru_cache

import numpy as np

from medwaste.network.water.coastline import Ring, rings_within
from medwaste_dashboard.components.maps.frame import Frame

_MOST_POINTS = 5_000
_LEAST_MARGIN_DEGREES = 2.0


@lru_cache(maxsize=16)
def land_around(frame: Frame) -> list[list[list[list[float]]]]:
    """For each country in reach, its rings as [latitude, longitude], thinned to keep the page light."""
    margin = max(1.5 * frame.span, _LEAST_MARGIN_DEGREES)
    low = np.array([frame.west - margin, max(frame.south - margin, -85)])
    high = np.array([frame.east + margin, min(frame.north + margin, 85)])
    countries = [[_clipped(ring, low, high) for ring in rings] for rings in rings_within(low, high)]
    grain = 0.004
    while sum(len(ring) for rings in countries for ring in rings) > _MOST_POINTS:
        grain *= 1.6
        countries = [[_thinned(ring, grain) for ring in rings if len(ring) > 3] for rings in countries]
    kept = [[ring[:, ::-1].round(3).tolist() for ring in rings if len(ring) > 2] for rings in countries]
    return [rings for rings in kept if rings]


def _clipped(ring: Ring, low: Ring, high: Ring) -> Ring:
    """Points outside the box move onto its edge, where only the corners of their path are needed."""
    ring = np.clip(ring, low, high)
    sides = np.column_stack([ring == low, ring == high]) @ [1, 2, 4, 8]
    along_edge = (sides > 0) & (sides == np.roll(sides, 1)) & (sides == np.roll(sides, -1))
    return np.asarray(ring[~along_edge])


def _thinned(ring: Ring, grain: float) -> Ring:
    cells = np.floor(ring / grain)
    return np.asarray(ring[(cells != np.roll(cells, 1, axis=0)).any(axis=1)])
