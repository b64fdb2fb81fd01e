"""Keep a route's choice of safe roads true when its stops or its scenario change."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from medwaste.network.legs import legs_of
from medwaste.plan.plan import Route
from medwaste.plan.truck_days import truck_days
from medwaste.scenario.model import Scenario


def with_stops(route: Route, stops: Sequence[str]) -> Route:
    """The route through these stops instead. Each leg that it had before keeps its road."""
    before = list(pairwise([None, *route.stops, None]))
    safe = {leg for index, leg in enumerate(before) if index in route.safe_legs}
    kept = (index for index, leg in enumerate(pairwise([None, *stops, None])) if leg in safe)
    return replace(route, stops=tuple(stops), safe_legs=tuple(kept))


def trip_legs(scenario: Scenario, routes: Sequence[Route]) -> list[list[tuple[int, int]]]:
    """The legs of each route up to its center, as pairs of indices of `Scenario.places`."""
    places, found = scenario.places, dict[int, list[tuple[int, int]]]()
    for truck in truck_days(scenario, routes):
        start = places[truck.base]
        for index in truck.routes:
            end = places["center", routes[index].center]
            stops = [places["facility", stop] for stop in routes[index].stops]
            found[index], start = list(pairwise([start, *stops, end])), end
    return [found[index] for index in range(len(routes))]


def on_known_roads(scenario: Scenario, routes: tuple[Route, ...]) -> tuple[Route, ...]:
    """The routes without the safe roads that the scenario does not have, so that equal plans are equal."""
    if not any(route.safe_legs for route in routes):
        return routes
    roads, known = legs_of(scenario).safe, []
    for route, legs in zip(routes, trip_legs(scenario, routes), strict=True):
        safe = tuple(index for index, leg in enumerate(legs) if index in route.safe_legs and leg in roads)
        known.append(route if safe == route.safe_legs else replace(route, safe_legs=safe))
    return tuple(known)
