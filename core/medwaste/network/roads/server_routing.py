"""Routing a scenario's legs by an OSRM server."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from medwaste.network.roads.measurements import RoadMeasurements
from medwaste.network.roads.outcome import Outcome, Roads, check_on_the_map
from medwaste.network.roads.router import Report, Router, RouterError, StoppedError
from medwaste.scenario.model import Scenario


def route_by_server(
    scenario: Scenario,
    router: Router,
    wanted: NDArray[np.bool_],
    drawn: NDArray[np.bool_],
    max_snap_km: float,
    report: Report,
    should_stop: Callable[[], bool],
) -> Outcome:
    """Route the `wanted` legs, and keep the road of those `drawn`. Both are (places, places)."""
    spots, spot_of = np.unique(scenario.positions, axis=0, return_inverse=True)
    by_place = np.ix_(spot_of, spot_of)
    measurements, failure = RoadMeasurements(router, spots, report, should_stop), None
    try:
        asked = np.unique(spot_of[(wanted | wanted.T).any(axis=1)])
        measurements.snap(asked)
        check_on_the_map(measurements.snap_km[asked], max_snap_km)
        measurements.measure(_by_spot(wanted, spot_of) & _both_near(measurements, max_snap_km))
        measurements.trace(
            _by_spot(wanted & drawn, spot_of) & _both_near(measurements, max_snap_km) & (measurements.km >= 0)
        )
    except RouterError as error:
        failure = error
    except KeyboardInterrupt:
        failure = StoppedError("Routing was stopped.")
    reachable = wanted & _both_near(measurements, max_snap_km)[by_place]
    roads = _finished(scenario, measurements, spot_of, reachable & (measurements.km >= 0)[by_place], drawn)
    no_route = reachable & (measurements.measured & np.isnan(measurements.km))[by_place]
    return Outcome(roads, measurements.snap_km[spot_of], no_route, failure)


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
