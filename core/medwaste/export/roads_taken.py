"""The roads that a trip takes, as exports and hand-outs show them: its line, and its detours."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from medwaste.network.globe import km_per_unit, wrapped
from medwaste.network.legs import legs_of
from medwaste.network.paths import leg_path
from medwaste.network.roads.stored import stored_roads
from medwaste.plan.itinerary import Stop
from medwaste.scenario.model import Position, Scenario


class Detour(NamedTuple):
    """A leg on its safe road: the `km` and `minutes` that it adds, and the `people` that it passes fewer."""

    start: Stop
    end: Stop
    km: float
    minutes: float
    people: float


def detours_among(scenario: Scenario, stops: Sequence[Stop]) -> dict[int, Detour]:
    """A trip's detours, by the index of the stop that each leads to."""
    found = {}
    for index, (start, end) in enumerate(pairwise(stops), 1):
        if end.safe:
            legs = legs_of(scenario)
            safe, fastest = (np.array(legs.driven(start.place, end.place, each)) for each in (True, False))
            km, minutes, people = (safe - fastest).tolist()
            found[index] = Detour(start, end, km, minutes, -people)
    return found


def leg_paths(scenario: Scenario, stops: Sequence[Stop]) -> list[list[Position]]:
    """The line of each leg of a trip, along the road that is taken."""
    return [leg_path(scenario, start.place, end.place, end.safe) for start, end in pairwise(stops)]


def trip_path(scenario: Scenario, stops: Sequence[Stop]) -> list[Position]:
    legs = leg_paths(scenario, stops)
    return [legs[0][0], *(point for leg in legs for point in leg[1:])]


def via_point(scenario: Scenario, detour: Detour) -> Position | None:
    """The point of a detour that is farthest from the fastest road, for a driver's navigation device.

    None if the detour has no line of its own.
    """
    ends = detour.start.place, detour.end.place
    safe, fastest = leg_path(scenario, *ends, safe=True), leg_path(scenario, *ends)
    if safe == fastest or len(safe) < 3:
        return None
    origin = np.array(safe[0])
    scale = np.array(km_per_unit(origin[1], scenario.planar), float)
    offsets = [np.array(line) - origin for line in (safe[1:-1], fastest)]
    points, road = ((each if scenario.planar else wrapped(each)) * scale for each in offsets)
    steps, beside = np.diff(road, axis=0), points[:, None] - road[:-1]
    along = np.clip((beside * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=1), 1e-12), 0, 1)
    away = np.linalg.norm(beside - along[..., None] * steps, axis=2).min(axis=1)
    return safe[1 + int(away.argmax())]


def follows_roads(scenario: Scenario, stops: Sequence[Stop]) -> bool:
    """Whether each leg of a trip that leads anywhere has a stored road to draw."""
    roads, positions = stored_roads(scenario), scenario.positions
    if not roads.fresh.any():
        return False
    return all(
        (positions[start] == positions[end]).all()
        or roads.shape(
            roads.row_of[start, end] if roads.row_of[start, end] >= 0 else roads.row_of[end, start]
        )
        for start, end in pairwise(stop.place for stop in stops)
    )
