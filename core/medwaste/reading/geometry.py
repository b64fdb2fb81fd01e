"""The one point at which a geometry stands, and its area. Coordinates are taken as those of a plane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Corner = tuple[float, float]
Ring = Sequence[Corner]
Polygon = Sequence[Ring]
"""The outline, and then its holes."""

_CLEARANCE = 1e-3  # of a polygon's height: a centroid nearer than this to an edge may be rounded across it


class Spot(NamedTuple):
    """A point of a geometry. `area` is in the square of the coordinates' unit, and 0 without a polygon."""

    x: float
    y: float
    area: float = 0.0


@dataclass
class Geometry:
    """The parts of a geometry of any type."""

    points: list[Corner] = field(default_factory=list)
    lines: list[Ring] = field(default_factory=list)
    polygons: list[Polygon] = field(default_factory=list)

    def spot(self) -> Spot | None:
        """The middle of its points, else a point inside its largest polygon, else one on its longest line."""
        polygons = [_in_one_piece(rings) for rings in self.polygons if rings and rings[0]]
        measured = [(*_area_and_centroid(rings), rings) for rings in polygons]
        area = sum(part[0] for part in measured)
        if points := list(dict.fromkeys(self.points)):
            return Spot(*_mean(points), area)
        if measured:
            size, centroid, rings = max(measured, key=lambda part: part[0])
            x, y = _inside(rings, centroid) if size > 0 else centroid
            return Spot(x - 360 if x > 180 and not any(rings is own for own in self.polygons) else x, y, area)
        line = max(self.lines, key=len, default=())
        return Spot(*line[len(line) // 2]) if line else None


def _mean(corners: Ring) -> Corner:
    return sum(x for x, _ in corners) / len(corners), sum(y for _, y in corners) / len(corners)


def _in_one_piece(rings: Polygon) -> Polygon:
    """A polygon in degrees that crosses the antimeridian, with longitudes that run on past 180."""
    (west, _), (east, _) = min(rings[0]), max(rings[0])
    if -180 < west < -150 and 150 < east <= 180 and all(abs(x) > 90 >= abs(y) for x, y in rings[0]):
        return [[(x % 360, y) for x, y in ring] for ring in rings]
    return rings


def _edges(ring: Ring) -> Iterator[tuple[Corner, Corner]]:
    return zip(ring, [*ring[1:], *ring[:1]], strict=True)


def _area_and_centroid(rings: Polygon) -> tuple[float, Corner]:
    """By the shoelace formula, about the first corner, since products of large coordinates lose digits."""
    (origin_x, origin_y), area, moment_x, moment_y = rings[0][0], 0.0, 0.0, 0.0
    for index, ring in enumerate(rings):
        twice = sum_x = sum_y = 0.0
        for (x1, y1), (x2, y2) in _edges([(x - origin_x, y - origin_y) for x, y in ring]):
            cross = x1 * y2 - x2 * y1
            twice, sum_x, sum_y = twice + cross, sum_x + (x1 + x2) * cross, sum_y + (y1 + y2) * cross
        sign = 1 if (twice > 0) == (index == 0) else -1  # files wind their rings either way
        area += sign * twice / 2
        moment_x += sign * sum_x / 6
        moment_y += sign * sum_y / 6
    if not area > 0:
        return 0.0, _mean(list(dict.fromkeys(rings[0])))
    return area, (origin_x + moment_x / area, origin_y + moment_y / area)


def _inside(rings: Polygon, centroid: Corner) -> Corner:
    """The centroid if it is inside, and else the middle of the widest stretch at about its height."""
    x, y = centroid
    heights = [height for _, height in rings[0]]
    margin = _CLEARANCE * (max(heights) - min(heights))
    if all(
        any(west + margin < x < east - margin for west, east in _stretches(rings, level))
        for level in (y - margin, y + margin)
    ):
        return centroid
    # Halfway between the heights of two corners, a line runs along no edge.
    heights = [height for ring in rings for _, height in ring]
    below = max((height for height in heights if height <= y), default=y)
    level = (below + min((height for height in heights if height > y), default=y)) / 2
    widest = max(_stretches(rings, level), key=lambda stretch: stretch[1] - stretch[0], default=None)
    return (sum(widest) / 2, level) if widest else rings[0][0]


def _stretches(rings: Polygon, y: float) -> list[tuple[float, float]]:
    """From where to where the horizontal line at `y` is inside the polygon."""
    crossings = sorted(
        x1 + (y - y1) / (y2 - y1) * (x2 - x1)
        for ring in rings
        for (x1, y1), (x2, y2) in _edges(ring)
        if (y1 > y) != (y2 > y)
    )
    return list(zip(crossings[::2], crossings[1::2], strict=False))
