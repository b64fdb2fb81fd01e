"""Routing a scenario's legs on an OpenStreetMap extract."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.roads.conditions import ENTERS, Truck, carries_waste, condition_stamps, is_loaded
from medwaste.network.roads.map_router import Found, MapRouter
from medwaste.network.roads.outcome import NO_ROADS, Outcome, Roads, SafeRoads, check_on_the_map
from medwaste.network.roads.router import Report, StoppedError
from medwaste.network.roads.snapping import snap
from medwaste.network.roads.streets import read_streets
from medwaste.scenario.model import Scenario
from medwaste.stopping import raise_if_stopped, stop_when

_MOST_THREADS = 4  # each holds the paths of one source, and SciPy's part of the work is not shared


class _Legs(NamedTuple):
    """Routed legs; each array is (legs,)."""

    start: NDArray[np.int64]
    end: NDArray[np.int64]
    fastest: Found
    safe: Found


def route_on_map(
    scenario: Scenario,
    extract: Path,
    truck: Truck,
    wanted: NDArray[np.bool_],
    drawn: NDArray[np.bool_],
    max_snap_km: float,
    report: Report,
    should_stop: Callable[[], bool],
) -> Outcome:
    """Route the `wanted` legs, and keep the road of those `drawn`. Both are (places, places)."""
    spots, spot_of = np.unique(scenario.positions, axis=0, return_inverse=True)
    asked, nothing = (wanted | wanted.T).any(axis=1), np.zeros_like(wanted)
    parts: list[_Legs] = []
    snap_km, failure = np.zeros(len(asked)), None
    try:
        streets = read_streets(extract, spots, truck.tonnes, report, should_stop)
        if not asked.any():
            return Outcome(NO_ROADS, snap_km, nothing, None)
        if not len(streets.way):
            check_on_the_map(np.array([np.inf]), max_snap_km)
        with stop_when(should_stop):
            report(0, "Finding the nearest roads")
            snapped = snap(streets, spots, max_snap_km)
            snap_km = np.where(asked, snapped.km[spot_of], 0)
            check_on_the_map(snap_km[asked], max_snap_km)
            raise_if_stopped()
            report(0, "Weighing the roads")
            router = MapRouter(scenario, spots, snapped)
            del streets, snapped
            near = snap_km <= max_snap_km
            _follow_roads(scenario, router, spot_of, wanted & near & near[:, None], drawn, report, parts)
    except KeyboardInterrupt:
        failure = StoppedError("Routing was stopped.")
    except MemoryError:
        raise InputError(
            f"There is not enough memory for the roads of {extract.name} around these places. Look for a "
            "misplaced one far from the others, or plan a smaller area."
        ) from None
    if not parts:
        return Outcome(NO_ROADS, snap_km, nothing, failure)
    legs, no_route, by_ferry = _joined(parts), nothing, nothing.copy()
    no_route[legs.start, legs.end] = np.isnan(legs.fastest.km)
    by_ferry[legs.start, legs.end] = legs.fastest.ferry_km > 0
    return Outcome(_as_roads(scenario, truck, legs, snap_km), snap_km, no_route, failure, by_ferry)


def _follow_roads(
    scenario: Scenario,
    router: MapRouter,
    spot_of: NDArray[np.int64],
    wanted: NDArray[np.bool_],
    drawn: NDArray[np.bool_],
    report: Report,
    parts: list[_Legs],
) -> None:
    """Append the legs from each spot to `parts`, so that a stop loses nothing finished."""

    def from_spot(source: int) -> list[_Legs]:
        here = np.flatnonzero(spot_of == source)
        row, end = np.nonzero(wanted[here])
        start, found = here[row], []
        loaded = is_loaded(scenario, start, end) | (not router.avoids_areas)
        for with_load in np.unique(loaded).tolist():
            starts, ends = start[loaded == with_load], end[loaded == with_load]
            targets, target_of = np.unique(spot_of[ends], return_inverse=True)
            is_drawn = drawn[starts, ends]
            with_waste = is_drawn & carries_waste(scenario, starts, ends)
            to_draw, for_waste = (np.bincount(target_of, need) > 0 for need in (is_drawn, with_waste))
            fastest, safe = router.roads(source, targets, to_draw, for_waste, with_load)
            found.append(_Legs(starts, ends, fastest.of(target_of, is_drawn), safe.of(target_of, with_waste)))
        return found

    sources = np.unique(spot_of[wanted.any(axis=1)]).tolist()
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS))
    try:
        for done, task in enumerate([pool.submit(from_spot, source) for source in sources]):
            report(done / len(sources), "Following the roads")
            raise_if_stopped()
            parts += task.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _joined(parts: list[_Legs]) -> _Legs:
    """In the order of their places."""
    starts, ends, fastest, safe = zip(*parts, strict=True)
    start, end = np.concatenate(starts), np.concatenate(ends)
    order = np.lexsort((end, start))
    found = (
        Found._make(np.concatenate(figure)[order] for figure in zip(*kind, strict=True))
        for kind in (fastest, safe)
    )
    return _Legs(start[order], end[order], *found)


def _as_roads(scenario: Scenario, truck: Truck, legs: _Legs, snap_km: NDArray[np.float64]) -> Roads:
    """The legs that have a route. The way between a place and its road is driven straight."""
    routed = np.flatnonzero(~np.isnan(legs.fastest.km))
    start, end = legs.start[routed], legs.end[routed]
    access_km = snap_km[start] + snap_km[end]
    access_minutes = access_km / scenario.settings.speed_kmh * 60
    fastest, safe = (
        SafeRoads(
            road.km[routed] + access_km,
            road.minutes[routed] + access_minutes,
            road.people[routed],
            road.shapes[routed],
        )
        for road in (legs.fastest, legs.safe)
    )
    stamps = condition_stamps(scenario, truck, start, end)
    stamps[(legs.fastest.area_km[routed] > 0) & is_loaded(scenario, start, end)] += ENTERS
    return Roads(start, end, fastest.km, fastest.minutes, fastest.shapes, fastest.people, safe, stamps)
