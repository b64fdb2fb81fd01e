"""Giving a scenario real roads."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.defaults import BESIDE_A_ROAD_KM, MAX_SHAPES, MAX_SNAP_KM, TIMEOUT_SECONDS
from medwaste.network.globe import distance_km
from medwaste.network.leg_wording import places_behind
from medwaste.network.roads.avoided import Area, avoided_areas, check_areas, with_areas
from medwaste.network.roads.conditions import Truck, carries_waste, outdated, truck_of
from medwaste.network.roads.coverage import own_distances, road_notes, unrouted
from medwaste.network.roads.outcome import Outcome
from medwaste.network.roads.router import Report, RouterError
from medwaste.network.roads.rows import with_roads
from medwaste.network.roads.server import ServerRouter
from medwaste.network.roads.server_routing import route_by_server
from medwaste.network.roads.stored import cells, stored_roads
from medwaste.network.water.rows import with_water_rows
from medwaste.reading.limits import MAX_ROUTED_PLACES
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, listed, place_names

CREDIT = "Roads: © OpenStreetMap contributors (ODbL)."

_MOST_TONNES = 200


@dataclass(frozen=True)
class Routed:
    """A scenario with its roads, and how far the routing got.

    `legs` were routed now and `kept` were still fresh. After a `failure` the rest are yet to do. `details`
    are sentences on the truck and on the safe roads.
    """

    scenario: Scenario
    legs: int
    kept: int
    notes: tuple[str, ...]
    failure: RouterError | None
    details: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        if not self.legs and not self.failure and self.kept:
            done = f"No leg was added: {self.kept:,} are already on roads."
        else:
            done = f"Routed {counted(self.legs, 'leg')}" + (f" and kept {self.kept:,}." if self.kept else ".")
        return " ".join([done, *self.details])


def add_roads(
    scenario: Scenario,
    *,
    osm: str | Path | None = None,
    osrm: str | None = None,
    again: bool = False,
    avoid: Sequence[Area] | None = None,
    truck_tonnes: float | None = None,
    max_snap_km: float = MAX_SNAP_KM,
    max_shapes: int = MAX_SHAPES,
    timeout: float = TIMEOUT_SECONDS,
    on_progress: Report = lambda *_: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Routed:
    """Route the legs that have no fresh road, or all `again`, on the map file `osm` or the server `osrm`.

    On a map, the roads are those that a truck of `truck_tonnes` may use, loaded legs keep out of the areas
    to `avoid`, and legs that carry waste get a safe road where one is worth having. The weight and the areas
    stay with the scenario until others are given.

    The user's own km, minutes and people stay. Places farther than `max_snap_km` from a road keep their
    estimates. Only about `max_shapes` legs, those between near places, have their road stored.
    A failure or a stop raises `RouterError` if no leg was finished, and is otherwise part of the result.
    """
    _check(scenario, osm, osrm, max_snap_km, max_shapes)
    _check_truck(osm, avoid, truck_tonnes)
    if avoid is not None:
        scenario = build_scenario(with_areas(scenario.tables, avoid))
    check_areas(scenario)
    stored, truck = stored_roads(scenario), truck_of(scenario, truck_tonnes)
    drawn, fresh = _worth_drawing(scenario, max_shapes), stored.row_of >= 0
    has_shape = np.append(stored.shapes != "", False)[stored.row_of]
    wanted = unrouted(scenario) | (fresh & (again | (drawn & ~has_shape)))
    if osm is None:
        with ServerRouter(str(osrm), timeout) as router:
            outcome = route_by_server(scenario, router, wanted, drawn, max_snap_km, on_progress, should_stop)
    else:
        from medwaste.network.roads.map_routing import route_on_map  # slow to import

        old = outdated(scenario, truck)
        redone = old.truck | old.areas | old.population | (old.not_from_a_map & (truck_tonnes is not None))
        wanted |= np.append(redone, False)[stored.row_of]
        extract = Path(osm).expanduser()
        outcome = route_on_map(scenario, extract, truck, wanted, drawn, max_snap_km, on_progress, should_stop)

    roads = outcome.roads
    if outcome.failure and not len(roads.start):
        raise outcome.failure
    on_progress(0, "Storing the roads")
    routed = with_water_rows(build_scenario(with_roads(scenario, roads)))
    notes = (*_warnings(scenario, outcome, max_snap_km), *road_notes(routed))
    kept = int(fresh.sum() - fresh[roads.start, roads.end].sum())
    details = tuple(_details(routed, truck)) if osm is not None else ()
    return Routed(routed, len(roads.start), kept, notes, outcome.failure, details)


def _check(scenario: Scenario, osm: object, osrm: object, max_snap_km: float, max_shapes: int) -> None:
    if (osm is None) == (osrm is None):
        raise InputError(
            "Name either a map file (--osm) or an OSRM server (--osrm). There is no default server."
        )
    if scenario.planar:
        raise InputError("Roads need lat and lon, and this scenario is planar (x and y).")
    if len(scenario.places) > MAX_ROUTED_PLACES:
        raise InputError(
            f"{len(scenario.places):,} places are too many to route: the most is {MAX_ROUTED_PLACES:,}. "
            "Import a smaller area."
        )
    if not (max_snap_km > 0 and max_shapes >= 0):
        raise InputError(
            "The greatest distance from a road must be above 0, and the roads stored at least 0."
        )


def _check_truck(osm: object, avoid: Sequence[Area] | None, tonnes: float | None) -> None:
    if osm is None and (avoid or tonnes is not None):
        raise InputError(
            "Areas to avoid and a truck's weight need a map file (--osm). A server routes by its own profile."
        )
    if tonnes is not None and not 0 < tonnes <= _MOST_TONNES:
        raise InputError(f"The truck's weight is in tonnes, above 0 and at most {_MOST_TONNES}.")


def _worth_drawing(scenario: Scenario, most: int) -> NDArray[np.bool_]:
    """The legs from and to each place's nearest facilities, nearest centers and nearest depots."""
    places = len(scenario.places)
    if places * (places - 1) <= most:
        return np.ones((places, places), bool)
    km = distance_km(scenario.positions[:, None], scenario.positions[None])
    kinds = np.split(km, np.cumsum([len(scenario.facilities), len(scenario.centers)]), axis=1)
    rank = np.hstack([group.argsort(axis=1, kind="stable").argsort(axis=1) for group in kinds])
    rank = np.minimum(rank, rank.T)
    return np.asarray(rank < np.partition(rank.ravel(), most)[most])


def _details(routed: Scenario, truck: Truck) -> Iterator[str]:
    rows, given = outdated(routed, truck), routed.given_legs
    on_map = stored_roads(routed).fresh & ~rows.not_from_a_map
    if on_map.any():
        names = list(dict.fromkeys(area.name for area in avoided_areas(routed)))
        avoiding = f", which avoids {listed(names)} when loaded" if names else ""
        yield f"The roads are for a truck of {truck.tonnes:g} t{avoiding}."
    with_waste = on_map & carries_waste(routed, given.start, given.end)
    if (safe := with_waste & (cells(routed, "safe_shape") != "")).any():
        people, minutes = (
            cells(routed, f"safe_{key}")[safe].astype(float).sum() for key in ("people", "minutes")
        )
        saving, delay = 1 - people / given.people[safe].sum(), minutes / given.minutes[safe].sum() - 1
        yield (
            f"Of the {with_waste.sum():,} legs that can carry waste, {safe.sum():,} also got a safe road: "
            f"{saving:.0%} fewer people for {max(delay, 0):.0%} more time."
        )
    elif with_waste.any() and len(routed.population.people):
        yield "No leg has a second road that passes enough fewer people to be worth its time."
    if rows.not_from_a_map.any():
        yield (
            f"OSRM routed {counted(int(rows.not_from_a_map.sum()), 'leg')}, with no safe roads. "
            "Route every leg again to find them."
        )


def _warnings(scenario: Scenario, outcome: Outcome, max_snap_km: float) -> Iterator[str]:
    names, snap_km, no_route = place_names(scenario), outcome.snap_km, outcome.no_route

    def off_road(beyond_km: float, up_to_km: float) -> str:
        return listed(
            [
                f"{names[place]} at {snap_km[place]:,.1f} km" if np.isfinite(snap_km[place]) else names[place]
                for place in np.argsort(-snap_km, kind="stable")
                if beyond_km < snap_km[place] <= up_to_km
            ]
        )

    if far := off_road(max_snap_km, np.inf):
        yield f"More than {max_snap_km:g} km from any road on the map, and so not routed: {far}."
    if apart := off_road(BESIDE_A_ROAD_KM, max_snap_km):
        yield f"Joined to the nearest road by a straight line, which may cross water or hills: {apart}."
    if no_route.any():
        yield f"No route exists for {no_route.sum():,} legs from or to {places_behind(scenario, no_route)}."
    if outcome.by_ferry is not None and outcome.by_ferry.any():
        yield (
            f"A ferry is part of {counted(int(outcome.by_ferry.sum()), 'leg')}, from or to "
            f"{places_behind(scenario, outcome.by_ferry)}. The crossing is timed, but not the wait for it. "
            "Check that it takes dangerous goods."
        )
    if own := int(own_distances(scenario).sum()):
        yield f"{own:,} legs keep the km or minutes that the legs table already gave."
    if not len(scenario.population.people):
        yield "There is no population yet. Once there is, people are counted along the stored roads."
