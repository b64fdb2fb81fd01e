"""Land and sea around a scenario's places, as a raster of the coastlines."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from medwaste.network.globe import KM_PER_DEGREE, wrapped
from medwaste.network.water.coastline import rings_within

_FINEST_CELL_DEGREES = 1 / 256  # 0.43 km, which is finer than the coastlines
_MOST_CELLS = 3_000_000
_MARGIN_KM = (40, 150)  # the way round a bay may lead far beyond the places
_HULL_DIRECTIONS = 16
_ASHORE_KM = 4.0  # a place this near the coastline stands on land that the coastline misses


@dataclass(frozen=True, eq=False)
class Land:
    """`is_land` (rows, columns), from the south-west `corner`, in cells of `step` degrees of lon and lat.

    In the middle of the raster a cell is about square. Points in it are (column, row), with fractions.
    """

    is_land: NDArray[np.bool_]
    corner: NDArray[np.float64]
    step: NDArray[np.float64]

    @property
    def cell_km(self) -> float:
        return float(self.step[1] * KM_PER_DEGREE)

    def points(self, positions: NDArray[np.float64]) -> NDArray[np.float64]:
        size = np.array(self.is_land.shape[::-1])
        from_middle = wrapped(positions - (self.corner + size * self.step / 2))
        return np.asarray(np.clip(from_middle / self.step + size / 2, 0, size - 0.5))

    def positions(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        return wrapped(self.corner + points * self.step)

    def ashore(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        """The points, with those that lie just off the coast moved to the nearest land."""
        moved, reach = points.copy(), max(_ASHORE_KM / self.cell_km, 2)
        for index in np.flatnonzero(~self.is_land[cells_at(points)]).tolist():
            low, high = np.maximum(points[index] - reach, 0).astype(int), (points[index] + reach).astype(int)
            window = self.is_land[low[1] : high[1] + 1, low[0] : high[0] + 1]
            near = np.argwhere(window)[:, ::-1] + low + 0.5
            if len(near) and (away := np.hypot(*(near - points[index]).T)).min() <= reach:
                moved[index] = near[away.argmin()]
        return moved

    def with_islets(self, points: NDArray[np.float64]) -> "Land":
        """With land under each point: a place far out at sea is on an island that the coastlines lack."""
        is_land = self.is_land.copy()
        is_land[cells_at(points)] = True
        return replace(self, is_land=is_land)

    def has_water_between(self, positions: NDArray[np.float64]) -> bool:
        """Whether a straight leg may touch water: whether there is any in a polygon around all positions."""
        points = self.points(positions)
        (left, bottom), (right, top) = points.min(axis=0).astype(int), points.max(axis=0).astype(int) + 1
        water = np.argwhere(~self.is_land[bottom:top, left:right])[:, ::-1] + [left + 0.5, bottom + 0.5]
        for angle in np.linspace(0, 2 * np.pi, _HULL_DIRECTIONS, endpoint=False):
            outward = np.array([np.cos(angle), np.sin(angle)])
            water = water[water @ outward <= (points @ outward).max() + 1]
        return bool(len(water))


def cells_at(points: NDArray[np.float64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The rows and columns under points."""
    return points[:, 1].astype(np.int64), points[:, 0].astype(np.int64)


def land_around(positions: NDArray[np.float64]) -> Land:
    """The raster for places at `positions` (places, 2) of lon, lat.

    Its cells lie on a lattice over the whole globe, so that one more place seldom changes them.
    """
    longitudes = np.sort(positions[:, 0])
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    west = longitudes[(gaps.argmax() + 1) % len(gaps)]
    low = np.array([west, positions[:, 1].min()])
    high = np.array([west + 360 - gaps.max(), positions[:, 1].max()])
    latitude = min(abs(5 * round((low[1] + high[1]) / 10)), 80)
    stretch = np.array([1 / math.cos(math.radians(latitude)), 1])
    margin = np.clip(((high - low) / stretch).max() * KM_PER_DEGREE / 2, *_MARGIN_KM) / KM_PER_DEGREE
    low, high = low - margin * stretch, high + margin * stretch
    low[1], high[1] = max(low[1], -90), min(high[1], 90)
    step = _FINEST_CELL_DEGREES * stretch
    while ((high - low) / step).prod() > _MOST_CELLS:
        step = step * math.sqrt(2)
    corner = np.floor(low / step) * step
    columns, rows = np.ceil((high - corner) / step).astype(int).tolist()
    rings = [(ring - corner) / step for rings in rings_within(corner, high + step) for ring in rings]
    return Land(_filled(rings, rows, columns), corner, step)


def _filled(rings: list[NDArray[np.float64]], rows: int, columns: int) -> NDArray[np.bool_]:
    """The cells inside the rings, by the even-odd rule, under which a border between countries cancels out.

    A cell that holds a corner of a ring is land too, so that no small island is lost.
    """
    crossings = np.zeros((rows, columns + 1), np.uint8)
    if not rings:
        return np.zeros((rows, columns), bool)
    starts, ends = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    upward = (starts[:, 1] < ends[:, 1])[:, None]
    lower, upper = np.where(upward, starts, ends), np.where(upward, ends, starts)
    first, beyond = (np.clip(np.ceil(end[:, 1] - 0.5), 0, rows).astype(int) for end in (lower, upper))
    edge = np.repeat(np.arange(len(first)), beyond - first)
    row = np.arange(len(edge)) - np.searchsorted(edge, edge) + first[edge]
    (x, y), (dx, dy) = lower[edge].T, (upper - lower)[edge].T
    column = np.clip(np.ceil(x + (row + 0.5 - y) * dx / dy - 0.5), 0, columns).astype(int)
    np.bitwise_xor.at(crossings, (row, column), 1)
    is_land = np.bitwise_xor.accumulate(crossings[:, :-1], axis=1).astype(bool)
    corners = starts[((starts >= 0) & (starts < [columns, rows])).all(axis=1)].astype(int)
    is_land[corners[:, 1], corners[:, 0]] = True
    return np.asarray(is_land)
