"""The part of the world that a map opens on."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from medwaste.network.globe import wrapped

_LEAST_DEGREES, _LEAST_KM = 0.02, 2.0
_MOST_STRAYS = 0.25
_STRAY_GAP = 10


class Frame(NamedTuple):
    """A bounding box. Across the date line, `east` goes on beyond 180."""

    west: float
    south: float
    east: float
    north: float
    planar: bool

    @classmethod
    def around(cls, points: ArrayLike, planar: bool) -> Self:
        xy = np.array(points, float).reshape(-1, 2)
        if not len(xy):
            return cls(0, 0, 100, 100, True) if planar else cls(-150, -55, 170, 70, False)
        if not planar:
            xy[:, 0] = xy[0, 0] + wrapped(xy[:, 0] - xy[0, 0])
        low, high = xy.min(axis=0), xy.max(axis=0)
        margin = np.maximum((_LEAST_KM if planar else _LEAST_DEGREES) - (high - low), 0) / 2
        west, south, east, north = np.round([*(low - margin), *(high + margin)], 5).tolist()
        return cls(west, south, east, north, planar)

    @property
    def span(self) -> float:
        return max(self.east - self.west, self.north - self.south)

    @property
    def corners(self) -> list[tuple[float, float]]:
        """The south-west and north-east corners, in Leaflet's order."""
        return [(self.south, self.west), (self.north, self.east)]

    def resembles(self, other: "Frame") -> bool:
        """Whether a map of one still serves for the other, so that moving a place keeps the view."""
        shift = max(abs(mine - theirs) for mine, theirs in zip(self[:4], other[:4], strict=True))
        return self.planar == other.planar and shift <= 0.4 * self.span


class Focus(NamedTuple):
    """The bulk of the places, and how many lie so far off that a map of all would show the bulk as a dot."""

    frame: Frame
    strays: int


def focus_of(points: ArrayLike, planar: bool) -> Focus | None:
    """The box around most of the points, or None if none lies far from the rest."""
    xy = np.array(points, float).reshape(-1, 2)
    unwrapped = xy if planar else np.column_stack([wrapped(xy[:, 0] - xy[0, 0]), xy[:, 1]])
    distances = np.abs(unwrapped - np.median(unwrapped, axis=0)).max(axis=1)
    order = np.argsort(distances)
    reach = np.maximum(distances[order], _LEAST_KM if planar else _LEAST_DEGREES)
    kept = np.flatnonzero(reach[1:] > _STRAY_GAP * reach[:-1]) + 1
    kept = kept[kept >= (1 - _MOST_STRAYS) * len(xy)]
    return Focus(Frame.around(xy[order[: kept[0]]], planar), len(xy) - int(kept[0])) if len(kept) else None
