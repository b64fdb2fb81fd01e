"""The rows of `legs` that a router wrote, and how far they still hold.

`routed_for` stamps the positions of a row's ends: once either has moved, the row is stale. `counted_for`
stamps the population and the exposure radius: once either has changed, people are counted again along
`shape`. Where `counted_for` is empty, `people` is the user's own figure and always holds.
"""

import zlib
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from medwaste.network.exposure import population_stamp
from medwaste.network.roads.lines import is_polyline
from medwaste.network.roads.people import people_off_record, people_on_roads
from medwaste.scenario.model import GivenLegs, Scenario
from medwaste.scenario.schema import ROAD_COLUMNS


@dataclass(frozen=True, eq=False)
class StoredRoads:
    """The state of the roads stored in `legs`. Each array has an entry for each of its rows."""

    routed: NDArray[np.bool_]
    fresh: NDArray[np.bool_]
    counted: NDArray[np.bool_]
    outdated: NDArray[np.bool_]
    shapes: NDArray[np.object_]
    given: GivenLegs
    places: int

    @cached_property
    def row_of(self) -> NDArray[np.int32]:
        """(places, places): a leg's fresh row, or -1. Made on demand, since many places take gigabytes."""
        rows = np.full((self.places, self.places), -1, np.int32)
        rows[self.given.start[self.fresh], self.given.end[self.fresh]] = np.flatnonzero(self.fresh)
        return rows

    def shape(self, row: int) -> str:
        """Empty unless the row holds a polyline."""
        return str(self.shapes[row]) if row >= 0 and is_polyline(self.shapes[row]) else ""


_read: WeakKeyDictionary[Scenario, StoredRoads] = WeakKeyDictionary()


def stored_roads(scenario: Scenario) -> StoredRoads:
    """Find which rows of `legs` were routed, and which of those still hold."""
    if scenario not in _read:
        given = scenario.given_legs
        routed_for, counted_for, shapes = (cells(scenario, column) for column in ROAD_COLUMNS)
        routed, counted = routed_for != "", counted_for != ""
        fresh = routed & (given.start >= 0) & (not scenario.planar)
        fresh[fresh] = routed_for[fresh] == position_stamps(scenario, given.start[fresh], given.end[fresh])
        outdated = fresh & counted
        if outdated.any():
            outdated &= counted_for != people_stamp(scenario)
        places = len(scenario.places)
        _read[scenario] = StoredRoads(routed, fresh, routed & counted, outdated, shapes, given, places)
    return _read[scenario]


def current_legs(scenario: Scenario) -> GivenLegs:
    """`Scenario.given_legs`, row for row, with stale figures emptied and outdated people counted again."""
    given, roads = scenario.given_legs, stored_roads(scenario)
    stale = roads.routed & ~roads.fresh
    people = np.where(stale & roads.counted, np.nan, given.people)
    if roads.outdated.any():
        rows = np.flatnonzero(roads.outdated)
        start, end = given.start[rows], given.end[rows]
        counts = people_on_roads(scenario, start, end, [roads.shape(row) for row in rows.tolist()])
        people[rows] = people_off_record(scenario, start, end, counts)
    km, minutes = np.where(stale, np.nan, given.km), np.where(stale, np.nan, given.minutes)
    return GivenLegs(given.start, given.end, km, minutes, people)


def position_stamps(
    scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64]
) -> NDArray[np.object_]:
    """The `routed_for` stamps of legs.

    Stamps begin with a letter, so that no spreadsheet takes one for a number.
    """
    places = [f"{x:.6f} {y:.6f}" for x, y in (scenario.positions.round(6) + 0.0).tolist()]
    stamps = np.array([f"{zlib.crc32(place.encode()):08x}"[:6] for place in places], object)
    return np.asarray(("r" + stamps)[start] + stamps[end])


def people_stamp(scenario: Scenario) -> str:
    """The `counted_for` stamp of the scenario's population and exposure radius."""
    return f"p{population_stamp(scenario)[:6]}"


def cells(scenario: Scenario, column: str) -> NDArray[np.object_]:
    """A column of `legs` as text, which is empty if the column is absent."""
    legs = scenario.tables.get("legs")
    if legs is None or column not in legs:
        return np.full(len(scenario.given_legs.start), "", object)
    return np.asarray(legs[column].to_numpy(object))
