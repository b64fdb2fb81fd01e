"""A truck's day stop by stop."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from medwaste.network.legs import legs_of
from medwaste.plan.plan import Route
from medwaste.plan.stock import Stocks
from medwaste.plan.timetable import Call, arrivals, best_start
from medwaste.plan.truck_days import Base
from medwaste.scenario.model import PlaceKind, Scenario


class Stop(NamedTuple):
    """One place on a route, with the kg collected there and its times in minutes.

    `place` indexes `Scenario.places`. `load_kg` is on leaving; `leg_*` are from the stop before.
    `arrival_min` counts from the start of the truck's day. The truck waits for `wait_min`, begins at the time
    of day `begins`, and is busy for `busy_min`. `late_min` is how long after closing that is, or after
    `latest_end` at the return.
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
    wait_min: float
    begins: float
    busy_min: float
    late_min: float


def itinerary(scenario: Scenario, base: Base, trips: Sequence[Route], stocks: Stocks) -> list[list[Stop]]:
    """The stops of each trip of one truck's day: its start, its facilities and its center.

    A later trip starts at the center of the one before, as the truck leaves. The last ends with the return.
    """
    legs, places, vehicle = legs_of(scenario), scenario.places, scenario.vehicles[trips[0].vehicle]
    km, minutes, people = legs.km.item, legs.minutes.item, legs.people.item
    home = (*base, (scenario.depots if base[0] == "depot" else scenario.centers)[base[1]].name, places[base])
    untimed: list[tuple[PlaceKind, str, str, int, float, float, float, float]] = []
    last, calls = places[base], []
    for route in trips:
        load = 0.0
        for key in route.stops:
            facility, here = scenario.facilities[key], places["facility", key]
            kg = stocks[key, vehicle.waste_type].collected[route.day - 1]
            load += kg
            untimed.append(
                ("facility", key, facility.name, here, kg, load, km(last, here), people(last, here))
            )
            calls.append(Call(minutes(last, here), facility.opens, facility.closes, facility.service_min))
            last = here
        center, here = scenario.centers[route.center], places["center", route.center]
        untimed.append(("center", center.id, center.name, here, 0.0, 0.0, km(last, here), people(last, here)))
        calls.append(Call(minutes(last, here), center.opens, center.closes, center.unload_min))
        last = here
    untimed.append((*home, 0.0, 0.0, km(last, places[base]), people(last, places[base])))
    calls.append(Call(minutes(last, places[base]), 0.0, vehicle.latest_end, 0.0))

    start, stops = best_start(vehicle, calls), []
    for stop, call, (arrival, waited) in zip(untimed, calls, arrivals(start, calls), strict=True):
        begins = start + arrival + waited
        stops.append(Stop(*stop, arrival, waited, begins, call.spent, max(begins - call.closes, 0.0)))
    leaving, found, first = Stop(*home, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, start, 0.0, 0.0), [], 0
    for route in trips:
        found.append([leaving, *stops[first : first + len(route.stops) + 1]])
        first += len(route.stops) + 1
        unloading = stops[first - 1]
        elapsed = unloading.arrival_min + unloading.wait_min + unloading.busy_min
        leaving = Stop(*unloading[:4], 0.0, 0.0, 0.0, 0.0, elapsed, 0.0, start + elapsed, 0.0, 0.0)
    found[-1].append(stops[-1])
    return found


def pickups(scenario: Scenario, routes: Iterable[Route], stocks: Stocks) -> Iterator[list[float]]:
    """For each route, the kg that it collects at each of its stops."""
    for route in routes:
        waste_type, index = scenario.vehicles[route.vehicle].waste_type, route.day - 1
        yield [stocks[stop, waste_type].collected[index] for stop in route.stops]


def route_kg(scenario: Scenario, route: Route, stocks: Stocks) -> float:
    """What the route unloads."""
    return sum(*pickups(scenario, [route], stocks))
