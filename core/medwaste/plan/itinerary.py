"""A route stop by stop."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from medwaste.network.legs import legs_of
from medwaste.plan.plan import Route
from medwaste.plan.stock import Stocks
from medwaste.scenario.model import PlaceKind, Scenario


class Stop(NamedTuple):
    """One place on a route, with the kg collected there and the minutes from the start to the arrival.

    `place` indexes `Scenario.places`. `load_kg` is on leaving; `leg_*` are from the stop before.
    """

    kind: PlaceKind
    id: str
    name: str
    place: int
    kg: float
    load_kg: float
    leg_km: float
    leg_people: float
    arrival_min: float


def itinerary(scenario: Scenario, route: Route, stocks: Stocks) -> list[Stop]:
    """Start, facilities, center and return. With no depot, the start and the return are the center."""
    legs, places = legs_of(scenario), scenario.places
    km, minutes, people = legs.km.item, legs.minutes.item, legs.people.item
    vehicle, center = scenario.vehicles[route.vehicle], scenario.centers[route.center]
    unloading: tuple[PlaceKind, str, str] = ("center", center.id, center.name)
    base = unloading
    if vehicle.depot is not None:
        base = ("depot", vehicle.depot, scenario.depots[vehicle.depot].name)

    last, load, clock = places[base[:2]], 0.0, 0.0
    stops = [Stop(*base, last, 0.0, 0.0, 0.0, 0.0, 0.0)]
    for key in route.stops:
        facility, here = scenario.facilities[key], places["facility", key]
        kg = stocks[key, vehicle.waste_type].collected[route.day - 1]
        load += kg
        clock += minutes(last, here)
        stops.append(
            Stop("facility", key, facility.name, here, kg, load, km(last, here), people(last, here), clock)
        )
        clock += facility.service_min
        last = here
    for end in (unloading, base):
        here = places[end[:2]]
        clock += minutes(last, here)
        stops.append(Stop(*end, here, 0.0, 0.0, km(last, here), people(last, here), clock))
        last = here
    return stops


def pickups(scenario: Scenario, routes: Iterable[Route], stocks: Stocks) -> Iterator[list[float]]:
    """For each route, the kg that it collects at each of its stops."""
    for route in routes:
        waste_type, index = scenario.vehicles[route.vehicle].waste_type, route.day - 1
        yield [stocks[stop, waste_type].collected[index] for stop in route.stops]


def route_kg(scenario: Scenario, route: Route, stocks: Stocks) -> float:
    """What the route unloads."""
    return sum(*pickups(scenario, [route], stocks))
