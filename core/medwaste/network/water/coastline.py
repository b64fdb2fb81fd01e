"""The coasts and borders that ship. world-atlas/README.md says where they are from."""

from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Ring = NDArray[np.float64]

WORLD_FILE = Path(__file__).parent / "world-atlas" / "countries.npz"


@cache
def world() -> list[list[tuple[Ring, list[float]]]]:
    """Each country's closed rings of lon, lat, with their boxes: west, south, east, north.

    A ring that crosses the antimeridian goes on beyond 180°.
    """
    with np.load(WORLD_FILE) as stored:
        points = np.cumsum(stored["steps"], axis=1).T * stored["scale"] + stored["origin"]
        starts, owners = stored["starts"], stored["countries"]
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    countries: dict[int, list[tuple[Ring, list[float]]]] = {}
    for owner, ring, box in zip(owners.tolist(), np.split(points, starts[1:]), boxes.tolist(), strict=True):
        countries.setdefault(owner, []).append((ring, box))
    return list(countries.values())


def rings_within(low: Ring, high: Ring) -> list[list[Ring]]:
    """Each country's rings that reach into the box between two corners, whose longitudes may pass 180°."""
    (left, bottom), (right, top) = low.tolist(), high.tolist()
    return [
        [
            ring + np.array([turn, 0])
            for ring, (west, south, east, north) in rings
            if south < top and north > bottom
            for turn in (-360, 0, 360)
            if west + turn < right and east + turn > left
        ]
        for rings in world()
    ]
