"""Coasts and borders around a frame. assets/README.md says how their file is made."""

from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from medwaste_dashboard.components.maps.frame import Frame
from medwaste_dashboard.resources import ASSETS

Ring = NDArray[np.float64]

WORLD_FILE = ASSETS / "world-atlas" / "countries.npz"
_MOST_POINTS = 5_000
_LEAST_MARGIN_DEGREES = 2.0


@lru_cache(maxsize=16)
def land_around(frame: Frame) -> list[list[list[list[float]]]]:
    """For each country in reach, its rings as [latitude, longitude], thinned to keep the page light."""
    margin = max(1.5 * frame.span, _LEAST_MARGIN_DEGREES)
    low = np.array([frame.west - margin, max(frame.south - margin, -85)])
    high = np.array([frame.east + margin, min(frame.north + margin, 85)])
    countries = [
        [
            _clipped(ring + np.array([turn, 0]), low, high)
            for ring, (west, south, east, north) in rings
            for turn in (-360, 0, 360)
            if west + turn < high[0] and east + turn > low[0] and south < high[1] and north > low[1]
        ]
        for rings in world()
    ]
    grain = 0.004
    while sum(len(ring) for rings in countries for ring in rings) > _MOST_POINTS:
        grain *= 1.6
        countries = [[_thinned(ring, grain) for ring in rings if len(ring) > 3] for rings in countries]
    kept = [[ring[:, ::-1].round(3).tolist() for ring in rings if len(ring) > 2] for rings in countries]
    return [rings for rings in kept if rings]


@cache
def world() -> list[list[tuple[Ring, list[float]]]]:
    """Each country's rings, with their bounding boxes."""
    with np.load(WORLD_FILE) as stored:
        points = np.cumsum(stored["steps"], axis=1).T * stored["scale"] + stored["origin"]
        starts, owners = stored["starts"], stored["countries"]
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    countries: dict[int, list[tuple[Ring, list[float]]]] = {}
    for owner, ring, box in zip(owners.tolist(), np.split(points, starts[1:]), boxes.tolist(), strict=True):
        countries.setdefault(owner, []).append((ring, box))
    return list(countries.values())


def _clipped(ring: Ring, low: Ring, high: Ring) -> Ring:
    """Points outside the box move onto its edge, where only the corners of their path are needed."""
    ring = np.clip(ring, low, high)
    sides = np.column_stack([ring == low, ring == high]) @ [1, 2, 4, 8]
    along_edge = (sides > 0) & (sides == np.roll(sides, 1)) & (sides == np.roll(sides, -1))
    return np.asarray(ring[~along_edge])


def _thinned(ring: Ring, grain: float) -> Ring:
    cells = np.floor(ring / grain)
    return np.asarray(ring[(cells != np.roll(cells, 1, axis=0)).any(axis=1)])
