"""A truck's day stop by stop."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from medwaste.network.legs import legs_of
from medwaste.plan.cache import scenario_cache
from medwaste.plan.plan import Route
from medwaste.plan.stock import Stocks
from medwaste.plan.timetable import Call, timetable
from medwaste.plan.truck_days import Base
from medwaste.scenario.model import PlaceKind, Scenario


class Stop(NamedTuple):
    """One place on a route, with the kg collected there and its times in minutes.

    `place` indexes `Scenario.places`. `load_kg` is on leaving; `leg_*` are from the stop before.
    `arrival_min` counts from the start of the truck's day. The truck waits for `wait_min`, begins at the time
    of day `begins`, and is busy for `busy_min`. `late_min` is how long after closing that is, or after
    `latest_end` at the return. `safe` says whether the leg to it takes its safe road.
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
    safe: bool = False


_Place = tuple[str, int, float, float, float]
"""Its name and index; when it opens and closes, and the minutes that a truck spends there."""


def itinerary(scenario: Scenario, base: Base, trips: Sequence[Route], stocks: Stocks) -> list[list[Stop]]:
    """The stops of each trip of one truck's day: its start, its facilities and its center.

    A later trip starts at the center of the one before, as the truck leaves. The last ends with the return.
    """
    legs, places, vehicle = legs_of(scenario), _places(scenario), scenario.vehicles[trips[0].vehicle]
    waste_type = vehicle.waste_type
    home = last = scenario.places[base]
    untimed: list[tuple[PlaceKind, str, str, int, float, float, float, float]] = []
    calls: list[Call] = []
    on_safe_road: set[int] = set()
    for route in trips:
        load, day = 0.0, route.day - 1
        for index, key in enumerate((*route.stops, route.center)):
            kind: PlaceKind = "facility" if index < len(route.stops) else "center"
            name, here, opens, closes, spent = places[kind][key]
            kg = stocks[key, waste_type].collected[day] if kind == "facility" else 0.0
            load = load + kg if kind == "facility" else 0.0
            if safe := index in route.safe_legs and (last, here) in legs.safe:
                on_safe_road.add(len(calls))
            km, minutes, people = legs.driven(last, here, safe)
            untimed.append((kind, key, name, here, kg, load, km, people))
            calls.append((minutes, opens, closes, spent))
            last = here
    name = (scenario.depots if base[0] == "depot" else scenario.centers)[base[1]].name
    km, minutes, people = legs.driven(last, home)
    untimed.append((*base, name, home, 0.0, 0.0, km, people))
    calls.append((minutes, 0.0, vehicle.latest_end, 0.0))

    (start, arrivals), stops = timetable(vehicle, calls), list[Stop]()
    for stop, (_, _, closes, spent), (arrival, waited) in zip(untimed, calls, arrivals, strict=True):
        begins = start + arrival + waited
        late = begins - closes if begins > closes else 0.0
        times = arrival, waited, begins, spent, late, len(stops) in on_safe_road
        stops.append(tuple.__new__(Stop, stop + times))  # twice as quick as `Stop`, for a million stops
    leaving, found, first = Stop(*base, name, home, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, start, 0.0, 0.0), [], 0
    for route in trips:
        if first:
            unloading = stops[first - 1]
            elapsed = unloading.arrival_min + unloading.wait_min + unloading.busy_min
            leaving = Stop(*unloading[:4], 0.0, 0.0, 0.0, 0.0, elapsed, 0.0, start + elapsed, 0.0, 0.0)
        found.append([leaving, *stops[first : first + len(route.stops) + 1]])
        first += len(route.stops) + 1
    found[-1].append(stops[-1])
    return found


def _places(scenario: Scenario) -> dict[str, dict[str, _Place]]:
    """Facilities and centers, by kind and id."""
    known: dict[str, dict[str, _Place]] = scenario_cache(scenario, "places")
    if not known:
        index = scenario.places
        known |= {
            "facility": {
                key: (each.name, index["facility", key], each.opens, each.closes, each.service_min)
                for key, each in scenario.facilities.items()
            },
            "center": {
                key: (each.name, index["center", key], each.opens, each.closes, each.unload_min)
                for key, each in scenario.centers.items()
            },
        }
    return known


def pickups(scenario: Scenario, routes: Iterable[Route], stocks: Stocks) -> Iterator[list[float]]:
    """For each route, the kg that it collects at each of its stops."""
    for route in routes:
        waste_type, index = scenario.vehicles[route.vehicle].waste_type, route.day - 1
        yield [stocks[stop, waste_type].collected[index] for stop in route.stops]


def route_kg(scenario: Scenario, route: Route, stocks: Stocks) -> float:
    """What the route unloads."""
    return sum(*pickups(scenario, [route], stocks))
