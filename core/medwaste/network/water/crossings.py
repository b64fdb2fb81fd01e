"""Which straight legs between a scenario's places cross open water, and which places it cuts off.

All of it depends on the positions alone, so the edited copies of a scenario share it while no place moves.
"""

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from medwaste.network.blocks import row_blocks
from medwaste.network.globe import distance_km
from medwaste.network.water.land import Land, cells_at, land_around
from medwaste.scenario.model import Scenario

if TYPE_CHECKING:
    from medwaste.network.water.ways import WayFinder, Ways


class Crossings:
    """The open water between places. Each part is worked out when it is first needed."""

    def __init__(self, land: Land, positions: NDArray[np.float64], points: NDArray[np.float64]) -> None:
        from medwaste.network.water.open_water import OpenWater

        self._positions, self._points, self._water = positions, points, OpenWater(land)

    @cached_property
    def wet(self) -> NDArray[np.bool_]:
        """(places, places): the straight legs that cross open water."""
        places = np.arange(len(self._points))
        wet = np.zeros((len(places),) * 2, bool)
        for rows in row_blocks(len(places)):
            start, end = np.nonzero(places[rows, None] < places)
            start += rows.start
            wet[start, end] = self.are_wet(start, end)
        return wet | wet.T

    def are_wet(self, start: NDArray[np.int64], end: NDArray[np.int64]) -> NDArray[np.bool_]:
        km = distance_km(self._positions[start], self._positions[end])
        return self._water.crossed_km(self._points[start], self._points[end], km) > 0

    @cached_property
    def landmass(self) -> NDArray[np.int64]:
        return self._water.landmasses(self._points)

    @cached_property
    def finder(self) -> "WayFinder":
        from medwaste.network.water.ways import WayFinder

        return WayFinder(self._water, self._positions, self._points)

    @cached_property
    def ways(self) -> "Ways":
        """The way of each wet leg, from the earlier of its places to the later, in rising order."""
        return self.finder.ways(*np.nonzero(np.triu(self.wet)))

    @cached_property
    def km_and_water_km(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The length of each of the `ways`, and the part of it that still crosses water."""
        return self.finder.km(self.ways), self.finder.water_km(self.ways)

    def turns(self, start: int, end: int) -> NDArray[np.float64]:
        """The positions (turns, 2) at which the way of a wet leg turns."""
        if start > end:
            return self.turns(end, start)[::-1]
        way = self._first_way[start] + np.count_nonzero(self.wet[start, start:end])
        return self.finder.turns(start, self.ways.last.item(way))

    @cached_property
    def _first_way(self) -> NDArray[np.int64]:
        return np.searchsorted(self.ways.start, np.arange(len(self._points)))


def crossings_of(scenario: Scenario) -> Crossings | None:
    """For a scenario on the globe. None if no leg crosses water."""
    crossings = _beside_water(scenario.positions.tobytes())
    return crossings if crossings and crossings.wet.any() else None


def lengths_round_water(
    scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64]
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The km of a few legs' ways, and their km across water, without working out those of all others."""
    km, water_km = distance_km(scenario.positions[start], scenario.positions[end]), np.zeros(len(start))
    crossings = _beside_water(scenario.positions.tobytes())
    if crossings and (wet := crossings.are_wet(start, end)).any():
        ways = crossings.finder.ways(start[wet], end[wet])
        km[wet], water_km[wet] = crossings.finder.km(ways), crossings.finder.water_km(ways)
    return km, water_km


def landmasses(scenario: Scenario) -> NDArray[np.int64]:
    """For each place a number, which those share that land joins."""
    crossings = _beside_water(scenario.positions.tobytes())
    return crossings.landmass if crossings else np.ones(len(scenario.places), np.int64)


@lru_cache(maxsize=2)
def _beside_water(packed: bytes) -> Crossings | None:
    positions = np.frombuffer(packed).reshape(-1, 2)
    land = land_around(positions)
    if not land.has_water_between(positions):
        return None
    points = land.ashore(land.points(positions))
    if not land.is_land[cells_at(points)].any():  # the coastlines know nothing of this area
        return None
    return Crossings(land.with_islets(points), positions, points)
