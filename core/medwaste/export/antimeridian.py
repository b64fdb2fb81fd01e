"""Lines cut at 180° of longitude, as RFC 7946 (3.1.9) asks, so that no GIS draws them round the world."""

from collections.abc import Sequence
from math import copysign

from medwaste.scenario.model import Position


def cut_at_antimeridian(line: Sequence[Position]) -> list[list[Position]]:
    """The parts of a line of two points or more, each of whose steps goes the short way round."""
    parts = [[line[0]]]
    for point in line[1:]:
        before = parts[-1][-1]
        if abs(point.x - before.x) <= 180:
            parts[-1].append(point)
        elif abs(point.x) == 180:  # the same meridian, by the name that it has on this side
            parts[-1].append(Position(-point.x, point.y))
        else:
            edge = copysign(180, before.x)
            share = (edge - before.x) / (point.x + 2 * edge - before.x)
            latitude = before.y + share * (point.y - before.y)
            if before.x != edge:
                parts[-1].append(Position(edge, latitude))
            parts.append([Position(-edge, latitude), point])
    return [part for part in parts if len(part) > 1]
