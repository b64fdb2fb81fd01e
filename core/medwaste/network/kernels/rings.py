"""How much of each straight segment lies inside a closed ring."""

import numpy as np
from numpy.typing import NDArray

from medwaste.compiling import entry_point


@entry_point
def share_inside(
    ring: NDArray[np.float64],
    starts: NDArray[np.float64],
    ends: NDArray[np.float64],
    share: NDArray[np.float64],
) -> None:
    """Fill `share` (segments,). The ring's last point is its first.

    The ray from a segment's start through its end enters and leaves the ring in turn. So the places of its
    exits, less those of its entries, add up to the length inside, if each is counted no farther than the end.
    """
    for segment in range(len(share)):
        x, y = starts[segment, 0], starts[segment, 1]
        dx, dy = ends[segment, 0] - x, ends[segment, 1] - y
        total, side = 0.0, dx * (ring[0, 1] - y) - dy * (ring[0, 0] - x)
        for corner in range(1, len(ring)):
            earlier, side = side, dx * (ring[corner, 1] - y) - dy * (ring[corner, 0] - x)
            if (earlier > 0) != (side > 0):
                back = side / (side - earlier)
                cross_x = ring[corner, 0] + back * (ring[corner - 1, 0] - ring[corner, 0])
                cross_y = ring[corner, 1] + back * (ring[corner - 1, 1] - ring[corner, 1])
                along = min(max(((cross_x - x) * dx + (cross_y - y) * dy) / (dx * dx + dy * dy), 0.0), 1.0)
                total += along if side > 0 else -along
        share[segment] = min(abs(total), 1.0)
