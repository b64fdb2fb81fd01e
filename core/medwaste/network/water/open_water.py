"""Open water: the sea beyond a strip along the shore.

The coastlines are right to a km or two and know no bridges. The strip keeps a coastal road on land, and makes
a river or strait of up to twice its width count as bridged.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from medwaste.network.blocks import on_all_cores
from medwaste.network.water.land import Land, cells_at

SHORE_KM = 1.5

_MOST_WAYPOINTS = 600
_CLOSEST_WAYPOINTS_KM = 3.0
_LINES_PER_TASK = 50_000


class OpenWater:
    """The open water of a raster, whose points are (column, row)."""

    def __init__(self, land: Land) -> None:
        self.land = land
        offshore = ndimage.distance_transform_edt(~land.is_land) * land.cell_km
        self._is_open = offshore > max(SHORE_KM, land.cell_km)

    @cached_property
    def _clearance(self) -> NDArray[np.int16]:
        return np.ascontiguousarray(_inside(~self._is_open) - _inside(self._is_open), np.int16)

    def landmasses(self, points: NDArray[np.float64]) -> NDArray[np.int64]:
        """A number for each point, which those share that land or a bridge joins."""
        labels, _ = ndimage.label(~self._is_open, np.ones((3, 3)))
        return np.asarray(labels[cells_at(points)], np.int64)

    def crossed_km(
        self, starts: NDArray[np.float64], ends: NDArray[np.float64], km: NDArray[np.float64]
    ) -> NDArray[np.float64]:
        """For lines of `km` between points, the km from shore to shore of their crossings of open water."""
        from medwaste.network.water.kernels import trace_water

        clearance, share, crossings = self._clearance, np.empty(len(km)), np.empty(len(km))

        def trace(part: slice) -> None:
            trace_water(clearance, starts[part], ends[part], share[part], crossings[part])

        on_all_cores(trace, len(km), _LINES_PER_TASK)
        return np.asarray(np.minimum(share * km + crossings * 2 * SHORE_KM, km))

    def waypoints(self) -> NDArray[np.float64]:
        """Points on land along the coast, at which a way round the water may turn.

        Each block of the raster gives the one with most land around it, which is the head of a bay if it
        has one.
        """
        belt = round(2 * SHORE_KM / self.land.cell_km) + 1
        rows, columns = np.nonzero(self.land.is_land & (self._clearance <= belt))
        on_lattice = np.column_stack([columns, rows]) + np.rint(self.land.corner / self.land.step).astype(int)
        size = max(round(_CLOSEST_WAYPOINTS_KM / self.land.cell_km), 2)
        while len(np.unique(blocks := on_lattice // size @ [1 << 32, 1])) > _MOST_WAYPOINTS:
            size = size * 4 // 3 + 1
        inland = ndimage.uniform_filter(self.land.is_land.astype(np.float32), 2 * size + 1)[rows, columns]
        order = np.lexsort((-inland.round(3), blocks))
        chosen = order[np.unique(blocks[order], return_index=True)[1]]
        return np.asarray(np.column_stack([columns[chosen], rows[chosen]]) + 0.5, np.float64)


def _inside(area: NDArray[np.bool_]) -> NDArray[np.int32]:
    """The chessboard distance of each cell to the nearest outside the area."""
    if area.all():
        return np.full(area.shape, max(area.shape), np.int32)
    return np.asarray(ndimage.distance_transform_cdt(area))
