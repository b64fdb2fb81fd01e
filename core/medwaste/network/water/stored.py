"""The rows of `legs` that lead round water, and how far they still hold.

Their `routed_for` stamps the ends' positions, the detour factor and the speed. It is not a road's stamp, so
to `network.roads` they are stale rows, which real roads replace. If every leg round water got a row, the
stamp ends with a hash of all places and legs; while that holds, the coastlines need not be read.
"""

import zlib
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from medwaste.network.roads.stored import people_stamp, position_stamps, stored_roads
from medwaste.scenario.model import Scenario
from medwaste.scenario.schema import WATER_STAMP


@dataclass(frozen=True, eq=False)
class WaterRows:
    """The numbers of the `rows` that hold, with their ends and figures. Outdated `people` are NaN.

    `settled` (places, places) marks the legs that have a road, or any figure of the user's, either way.
    """

    rows: NDArray[np.int64]
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    km: NDArray[np.float64]
    minutes: NDArray[np.float64]
    people: NDArray[np.float64]
    settled: NDArray[np.bool_]
    is_complete: bool

    @cached_property
    def row_of(self) -> dict[tuple[int, int], int]:
        ends = zip(self.start.tolist(), self.end.tolist(), strict=True)
        return dict(zip(ends, self.rows.tolist(), strict=True))


_read: WeakKeyDictionary[Scenario, WaterRows] = WeakKeyDictionary()


def goes_round_water(scenario: Scenario) -> bool:
    return scenario.settings.open_water == "around" and not scenario.planar


def written_round_water(scenario: Scenario) -> NDArray[np.bool_]:
    """Which rows of `legs` were written for a way round water, whether or not they still hold."""
    legs = scenario.tables.get("legs")
    if legs is None or "routed_for" not in legs:
        return np.zeros(len(scenario.given_legs.start), bool)
    return np.asarray(legs["routed_for"].str.startswith(WATER_STAMP), bool)


def water_rows(scenario: Scenario) -> WaterRows:
    if scenario not in _read:
        _read[scenario] = _water_rows(scenario)
    return _read[scenario]


def _water_rows(scenario: Scenario) -> WaterRows:
    given, roads = scenario.given_legs, stored_roads(scenario)
    known = given.start >= 0
    holds = known & (~roads.routed | roads.fresh | ~(roads.counted | np.isnan(given.people)))
    settled = np.zeros((len(scenario.places),) * 2, bool)
    settled[given.start[holds], given.end[holds]] = settled[given.end[holds], given.start[holds]] = True

    ours = written_round_water(scenario) & known & ~np.isnan(given.km + given.minutes)
    rows = np.flatnonzero(ours & ~settled[given.start, given.end] & goes_round_water(scenario))
    if not len(rows):
        nothing = np.empty(0)
        return WaterRows(rows, rows, rows, nothing, nothing, nothing, settled, is_complete=False)
    table = scenario.tables["legs"].reindex(columns=["routed_for", "counted_for"]).iloc[rows]
    stamps = leg_stamps(scenario, given.start[rows], given.end[rows])
    fresh = table["routed_for"].str[: len(stamps[0])].to_numpy(object) == stamps
    rows, table = rows[fresh], table[fresh]
    start, end = given.start[rows], given.end[rows]
    people = np.where(table["counted_for"] == people_stamp(scenario), given.people[rows], np.nan)
    whole = table["routed_for"].str.endswith(layout_stamp(scenario, settled, start, end))
    is_complete = bool(len(rows) and whole.all())
    return WaterRows(rows, start, end, given.km[rows], given.minutes[rows], people, settled, is_complete)


def leg_stamps(scenario: Scenario, start: NDArray[np.int64], end: NDArray[np.int64]) -> NDArray[np.object_]:
    settings = scenario.settings
    figures = zlib.crc32(f"{settings.detour_factor:.6f} {settings.speed_kmh:.6f}".encode())
    return np.asarray(f"{WATER_STAMP}{figures:08x}"[:5] + position_stamps(scenario, start, end))


def layout_stamp(
    scenario: Scenario, settled: NDArray[np.bool_], start: NDArray[np.int64], end: NDArray[np.int64]
) -> str:
    """A hash of all positions, and of which legs have a row once those from `start` to `end` have one."""
    listed = settled.copy()
    listed[start, end] = listed[end, start] = True
    positions = np.rint(scenario.positions * 1e6).astype("<i8")
    return f"-{zlib.crc32(positions.tobytes() + np.packbits(listed).tobytes()):08x}"
