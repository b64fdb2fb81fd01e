"""Giving a scenario real roads."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.network.defaults import MAX_SHAPES, MAX_SNAP_KM, TIMEOUT_SECONDS
from medwaste.network.globe import distance_km
from medwaste.network.roads.coverage import own_distances, places_behind, road_notes, unrouted
from medwaste.network.roads.local import LocalRouter, prepare_map
from medwaste.network.roads.measurements import RoadMeasurements
from medwaste.network.roads.router import Report, Router, RouterError, StoppedError
from medwaste.network.roads.rows import Roads, with_roads
from medwaste.network.roads.server import ServerRouter
from medwaste.network.roads.stored import stored_roads
from medwaste.reading.limits import MAX_ROUTED_PLACES
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed, place_names

CREDIT = "Roads: © OpenStreetMap contributors (ODbL), routed by OSRM."

_BESIDE_A_ROAD_KM = 0.5


@dataclass(frozen=True)
class Routed:
    """A scenario with its roads, and how far the routing got.

    `legs` were routed now and `kept` were still fresh. After a `failure` the rest are yet to do.
    """

    scenario: Scenario
    legs: int
    kept: int
    notes: tuple[str, ...]
    failure: RouterError | None

    @property
    def summary(self) -> str:
        if not self.legs and not self.failure and self.kept:
            return f"No leg was added: {self.kept:,} are already on roads."
        return f"Routed {self.legs:,} legs" + (f" and kept {self.kept:,}." if self.kept else ".")


def add_roads(
    scenario: Scenario,
    *,
    osm: str | Path | None = None,
    osrm: str | None = None,
    again: bool = False,
    max_snap_km: float = MAX_SNAP_KM,
    max_shapes: int = MAX_SHAPES,
    timeout: float = TIMEOUT_SECONDS,
    on_progress: Report = lambda *_: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Routed:
    """Route the legs that have no fresh road, or all `again`, on the map file `osm` or the server `osrm`.

    The user's own km, minutes and people stay. Places farther than `max_snap_km` from a road keep their
    estimates. Only about `max_shapes` legs, those between near places, have their road stored.
    A failure or a stop raises `RouterError` if no leg was finished, and is otherwise part of the result.
    """
    _check(scenario, osm, osrm, max_snap_km, max_shapes)
    stored = stored_roads(scenario)
    spots, spot_of = np.unique(scenario.positions, axis=0, return_inverse=True)
    by_place = np.ix_(spot_of, spot_of)
    drawn, fresh = _worth_drawing(scenario, max_shapes), stored.row_of >= 0
    has_shape = np.append(stored.shapes != "", False)[stored.row_of]
    wanted = unrouted(scenario) | (fresh & (again | (drawn & ~has_shape)))

    failure = None
    with _router(osm, osrm, timeout, on_progress, should_stop) as router:
        measurements = RoadMeasurements(router, spots, on_progress, should_stop)
        try:
            asked = np.unique(spot_of[(wanted | wanted.T).any(axis=1)])
            measurements.snap(asked)
            if len(asked) and (measurements.snap_km[asked] > max_snap_km).all():
                raise InputError(_off_the_map(measurements.snap_km[asked].min(), max_snap_km))
            measurements.measure(_by_spot(wanted, spot_of) & _both_near(measurements, max_snap_km))
            measurements.trace(
                _by_spot(wanted & drawn, spot_of)
                & _both_near(measurements, max_snap_km)
                & (measurements.km >= 0)
            )
        except RouterError as error:
            failure = error
        except KeyboardInterrupt:
            failure = StoppedError("Routing was stopped.")

    reachable = wanted & _both_near(measurements, max_snap_km)[by_place]
    roads = _finished(scenario, measurements, spot_of, reachable & (measurements.km >= 0)[by_place], drawn)
    if failure and not len(roads.start):
        raise failure
    on_progress(0, "Counting people along the roads")
    routed = build_scenario(with_roads(scenario, roads))
    no_route = reachable & (measurements.measured & np.isnan(measurements.km))[by_place]
    notes = [*_warnings(scenario, measurements.snap_km[spot_of], max_snap_km, no_route), *road_notes(routed)]
    kept = int(fresh.sum() - fresh[roads.start, roads.end].sum())
    return Routed(routed, len(roads.start), kept, tuple(notes), failure)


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


@contextmanager
def _router(
    osm: str | Path | None, osrm: str | None, timeout: float, report: Report, should_stop: Callable[[], bool]
) -> Iterator[Router]:
    if osm is not None:
        yield LocalRouter(prepare_map(Path(osm).expanduser(), report, should_stop))
    else:
        with ServerRouter(str(osrm), timeout) as router:
            yield router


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


def _by_spot(legs: NDArray[np.bool_], spot_of: NDArray[np.int64]) -> NDArray[np.bool_]:
    between = np.zeros((spot_of.max() + 1,) * 2, bool)
    start, end = np.nonzero(legs)
    between[spot_of[start], spot_of[end]] = True
    return between


def _both_near(measurements: RoadMeasurements, max_snap_km: float) -> NDArray[np.bool_]:
    near = measurements.snap_km <= max_snap_km
    return near[:, None] & near


def _finished(
    scenario: Scenario,
    measurements: RoadMeasurements,
    spot_of: NDArray[np.int64],
    legs: NDArray[np.bool_],
    drawn: NDArray[np.bool_],
) -> Roads:
    """The measured `legs` that have their shape or need none. The way to the road is driven straight."""
    shapes = np.full(measurements.km.shape, None, object)
    for leg, shape in measurements.shapes.items():
        shapes[leg] = shape
    shapes = np.where(drawn, shapes[np.ix_(spot_of, spot_of)], "")
    start, end = np.nonzero(legs & np.not_equal(shapes, np.array(None)))
    spots = spot_of[start], spot_of[end]
    access_km = measurements.access_km[spots]
    minutes = measurements.minutes[spots] + access_km / scenario.settings.speed_kmh * 60
    return Roads(start, end, measurements.km[spots] + access_km, minutes, shapes[start, end])


def _off_the_map(nearest_km: float, max_snap_km: float) -> str:
    nearest = f" (the nearest is {nearest_km:,.1f} km from one)" if np.isfinite(nearest_km) else ""
    return (
        f"No place is within {max_snap_km:g} km of a road{nearest}. "
        "Either the map is of another area, or lat and lon are swapped."
    )


def _warnings(
    scenario: Scenario, snap_km: NDArray[np.float64], max_snap_km: float, no_route: NDArray[np.bool_]
) -> Iterator[str]:
    names = place_names(scenario)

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
    if apart := off_road(_BESIDE_A_ROAD_KM, max_snap_km):
        yield f"Joined to the nearest road by a straight line, which may cross water or hills: {apart}."
    if no_route.any():
        yield f"No route exists for {no_route.sum():,} legs from or to {places_behind(scenario, no_route)}."
    if own := int(own_distances(scenario).sum()):
        yield f"{own:,} legs keep the km or minutes that the legs table already gave."
    if not len(scenario.population.people):
        yield "There is no population yet. Once there is, people are counted along the stored roads."
