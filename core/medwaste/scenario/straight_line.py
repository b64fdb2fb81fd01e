"""The straight distance between positions, which are arrays (..., 2) of lon, lat or of x, y."""

import numpy as np
from numpy.typing import NDArray

EARTH_RADIUS_KM = 6371.0088


def distance_km(
    starts: NDArray[np.float64], ends: NDArray[np.float64], planar: bool = False
) -> NDArray[np.float64]:
    """Great-circle or straight distances; the two arrays broadcast."""
    dx, dy = ends[..., 0] - starts[..., 0], ends[..., 1] - starts[..., 1]
    if planar:
        return np.asarray(np.hypot(dx, dy))
    shrink = np.cos(np.radians(starts[..., 1])) * np.cos(np.radians(ends[..., 1]))
    haversine = np.sin(np.radians(dy) / 2) ** 2 + shrink * np.sin(np.radians(dx) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))
