"""The shortest ways round open water, as straight lines between waypoints on the coast."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import floyd_warshall

from medwaste.network.blocks import on_all_cores
from medwaste.network.globe import distance_km
from medwaste.network.water.kernels import choose_first_waypoints, choose_last_waypoints
from medwaste.network.water.open_water import OpenWater

Indices = NDArray[np.int64]
Figures = NDArray[np.float64]

WATER_WEIGHT = 6  # a way crosses a km of water only to save this many km over land

_STRAIGHT = -1
_LEGS_PER_TASK = 50_000
_PLACES_PER_TASK = 100


class Ways(NamedTuple):
    """Legs between places, with the `last` waypoint of each one's way; -1 where it stays straight."""

    start: Indices
    end: Indices
    last: Indices


class WayFinder:
    """The shortest ways between places. Its nodes are the waypoints, and after them the places."""

    def __init__(self, water: OpenWater, positions: Figures, points: Figures) -> None:
        waypoints = water.waypoints()
        self._water, self._count = water, len(waypoints)
        self._points = np.vstack([waypoints, points])
        self._positions = np.vstack([water.land.positions(waypoints), positions])
        nodes, count = len(self._points), self._count
        lengths = self._length(*np.indices((nodes, count)).reshape(2, -1)).reshape(nodes, count)
        between, before = lengths[:count], np.empty((0, 0), int)
        if count:
            between, before = floyd_warshall(between, directed=False, return_predecessors=True)
        # From each place, the length of the way to each waypoint, and the node that it passes just before.
        self._to_waypoint = np.empty((len(points), count))
        first = np.empty((len(points), count), np.int64)
        on_all_cores(
            lambda part: choose_first_waypoints(
                lengths[count:][part], between, self._to_waypoint[part], first[part]
            ),
            len(points),
            _PLACES_PER_TASK,
        )
        turns = first != np.arange(count)
        self._before = np.where(turns, before[first, np.arange(count)], np.arange(count, nodes)[:, None])

    def ways(self, start: Indices, end: Indices) -> Ways:
        """The shortest way for each leg between places."""
        best, last = self._length(start + self._count, end + self._count), np.full(len(start), _STRAIGHT)
        in_sight = self._before >= self._count
        first_option = np.concatenate([[0], in_sight.sum(axis=1).cumsum()])
        known = (self._to_waypoint, first_option, np.nonzero(in_sight)[1].copy())
        on_all_cores(
            lambda part: choose_last_waypoints(*known, start[part], end[part], best[part], last[part]),
            len(start),
            _LEGS_PER_TASK,
        )
        return Ways(start, end, last)

    def km(self, ways: Ways) -> Figures:
        return self._summed(ways, self._km)

    def water_km(self, ways: Ways) -> Figures:
        return self._summed(ways, self._water_km)

    def people(self, ways: Ways, count: Callable[[Figures, Figures], Figures]) -> Figures:
        """The people along each way, by a function that counts them along straight lines."""
        at_turn = np.zeros(len(self._positions))  # these would be counted with both lines that meet there
        at_turn[: self._count] = count(self._positions[: self._count], self._positions[: self._count])

        def along(start: Indices, end: Indices) -> Figures:
            people = count(self._positions[start], self._positions[end])
            return np.asarray(people - (at_turn[start] + at_turn[end]) / 2)

        return self._summed(ways, along)

    def turns(self, start: int, last: int) -> Figures:
        """The positions (turns, 2) of a way's waypoints, from its start to its last."""
        nodes = []
        while 0 <= last < self._count:
            nodes.append(last)
            last = self._before[start, last]
        return self._positions[nodes[::-1]]

    def _summed(self, ways: Ways, figure: Callable[[Indices, Indices], Figures]) -> Figures:
        """Add up a figure of lines over each way. Ways share most lines, and each is worked out once."""
        count, total = self._count, np.empty(len(ways.start))
        straight = ways.last == _STRAIGHT
        total[straight] = figure(ways.start[straight] + count, ways.end[straight] + count)
        start, end, last = (column[~straight] for column in ways)
        used = np.zeros(self._before.shape, bool)
        used[start, last] = used[end, last] = True
        place, waypoint = np.nonzero(used)
        walked, going, here = list[tuple[Indices, Indices, Indices]](), np.arange(len(place)), waypoint
        is_driven = np.zeros((len(self._points), count), bool)
        while len(going):
            before = self._before[place[going], here]
            walked.append((going, before, here))
            is_driven[before, here] = True
            going, here = going[before < count], before[before < count]
        lines, to_waypoint = np.zeros(is_driven.shape), np.zeros(used.shape)
        lines[is_driven] = figure(*np.nonzero(is_driven))
        for going, before, here in walked:
            to_waypoint[place[going], waypoint[going]] += lines[before, here]
        total[~straight] = to_waypoint[start, last] + to_waypoint[end, last]
        return total

    def _km(self, start: Indices, end: Indices) -> Figures:
        return distance_km(self._positions[start], self._positions[end])

    def _water_km(self, start: Indices, end: Indices) -> Figures:
        return self._water.crossed_km(self._points[start], self._points[end], self._km(start, end))

    def _length(self, start: Indices, end: Indices) -> Figures:
        return self._km(start, end) + (WATER_WEIGHT - 1) * self._water_km(start, end)
