"""A small drawing of a truck's day for its route sheet, which prints without a map."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.export.roads_taken import leg_paths
from medwaste.export.trucks import ScheduledTrip, numbered_steps
from medwaste.network.globe import km_per_unit, wrapped
from medwaste.network.paths import leg_path
from medwaste.network.roads.stored import stored_roads
from medwaste.scenario.model import Position, Scenario

_WIDTH, _HEIGHT, _MARGIN = 680, 300, 18


class Sketch(NamedTuple):
    """Lines as the `points` of SVG polylines, and stops as x, y and their numbers on the sheet.

    `avoided` are the fastest roads of the legs that take `detours`.
    """

    roads: list[str]
    detours: list[str]
    avoided: list[str]
    stops: list[tuple[int, int, str]]
    km_wide: float
    width: int = _WIDTH
    height: int = _HEIGHT


def sketch(scenario: Scenario, shift: Sequence[ScheduledTrip]) -> Sketch | None:
    """None unless the scenario has real roads: straight lines would tell a driver nothing."""
    if not stored_roads(scenario).fresh.any():
        return None
    roads, detours, avoided = list[list[Position]](), list[list[Position]](), list[list[Position]]()
    for trip in shift:
        stops = trip.driven.stops
        for (start, end), path in zip(pairwise(stops), leg_paths(scenario, stops), strict=True):
            (detours if end.safe else roads).append(path)
            if end.safe and (fastest := leg_path(scenario, start.place, end.place)) != path:
                avoided.append(fastest)
    origin = scenario.positions[shift[0].driven.stops[0].place]
    east, north = km_per_unit(origin[1])

    def in_km(points: object) -> NDArray[np.float64]:
        return np.asarray(wrapped(np.array(points, float) - origin) * [east, -north])

    everything = in_km([point for path in (*roads, *detours, *avoided) for point in path])
    low, high, size = everything.min(axis=0), everything.max(axis=0), np.array([_WIDTH, _HEIGHT])
    scale = float(((size - 2 * _MARGIN) / np.maximum(high - low, 0.1)).min())

    def pixels(points: object) -> list[list[int]]:
        found: list[list[int]] = (
            np.rint((in_km(points) - (low + high) / 2) * scale + size / 2).astype(int).tolist()
        )
        return found

    def polylines(paths: list[list[Position]]) -> list[str]:
        return [" ".join(f"{x},{y}" for (x, y), _ in groupby(pixels(path))) for path in paths]

    numbers: dict[tuple[int, ...], list[str]] = {}
    for step in numbered_steps(shift):
        numbers.setdefault(tuple(pixels([scenario.positions[step.stop.place]])[0]), []).append(
            str(step.number)
        )
    marks = [(x, y, ", ".join(own)) for (x, y), own in numbers.items()]
    return Sketch(polylines(roads), polylines(detours), polylines(avoided), marks, _WIDTH / scale)
