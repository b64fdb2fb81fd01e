"""Routes grouped into trucks' days, and the fleet that those take."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from medwaste.plan.plan import Route
from medwaste.scenario.model import PlaceKind, Scenario

Base = tuple[PlaceKind, str]
"""A depot or a center, as a key of `Scenario.places`."""


class TruckDay(NamedTuple):
    """What one truck drives on one day. `routes` are indices into the plan's routes, in driving order."""

    day: int
    vehicle: str
    base: Base
    routes: tuple[int, ...]


def trips_by_truck(routes: Sequence[Route]) -> list[list[int]]:
    """For each truck's day, the indices of its routes in driving order."""
    groups: dict[object, list[int]] = defaultdict(list)
    for index, route in enumerate(routes):
        groups[(route.day, route.vehicle, route.truck) if route.truck else index].append(index)
    return [
        trips if len(trips) == 1 else sorted(trips, key=lambda index: routes[index].trip)
        for trips in groups.values()
    ]


def truck_days(scenario: Scenario, routes: Sequence[Route]) -> list[TruckDay]:
    """The trucks' days of these routes, in the order of their first routes."""
    found = []
    for trips in trips_by_truck(routes):
        last = routes[trips[-1]]
        depot = scenario.vehicles[last.vehicle].depot
        base: Base = ("center", last.center) if depot is None else ("depot", depot)
        found.append(TruckDay(last.day, last.vehicle, base, tuple(trips)))
    return found


def trucks_by_base(scenario: Scenario, days: Sequence[TruckDay]) -> dict[str, dict[Base, list[int]]]:
    """How many trucks of each row of `vehicles` work from each base, by day - 1. Bases are in table order."""
    trucks: dict[str, dict[Base, list[int]]] = {vehicle: {} for vehicle in scenario.vehicles}
    counts = Counter((truck.vehicle, truck.base, truck.day) for truck in days)
    for (vehicle, base, day), count in sorted(counts.items(), key=lambda item: scenario.places[item[0][1]]):
        trucks[vehicle].setdefault(base, [0] * scenario.settings.days)[day - 1] = count
    return trucks


def fleets(scenario: Scenario, days: Sequence[TruckDay], *, fixed_bases: bool = False) -> dict[str, int]:
    """The trucks that each row of `vehicles` needs. `fixed_bases` counts as if `truck_bases` were fixed."""
    fixed = fixed_bases or scenario.settings.truck_bases == "fixed"
    return {
        vehicle: sum(map(max, bases.values()))
        if fixed
        else max(map(sum, zip(*bases.values(), strict=True)), default=0)
        for vehicle, bases in trucks_by_base(scenario, days).items()
    }


def truck_names(scenario: Scenario, days: Sequence[TruckDay]) -> list[str]:
    """A name such as `van 2` for each truck's day. With fixed bases, a name keeps its base all cycle."""
    fixed, before = scenario.settings.truck_bases == "fixed", {}
    for vehicle, bases in trucks_by_base(scenario, days).items():
        numbered = 0
        for base, daily in bases.items():
            before[vehicle, base] = numbered
            numbered += max(daily) * fixed
    working: Counter[object] = Counter()
    names = []
    for truck in days:
        pool = (truck.day, truck.vehicle, truck.base if fixed else None)
        working[pool] += 1
        names.append(f"{truck.vehicle} {before[truck.vehicle, truck.base] + working[pool]}")
    return names


def in_driving_order(scenario: Scenario, routes: Sequence[Route]) -> tuple[Route, ...]:
    """The routes in the one form that plans keep them in, so that equal plans compare equal.

    A truck's trips follow each other, numbered from 1 and under its name. A lone trip has no `truck`.
    """
    if not any(route.truck or route.trip != 1 for route in routes):
        return tuple(routes)
    days = truck_days(scenario, routes)
    ordered = []
    for truck, name in zip(days, truck_names(scenario, days), strict=True):
        for trip, route in enumerate((routes[index] for index in truck.routes), 1):
            named = name if len(truck.routes) > 1 else ""
            if (route.truck, route.trip) != (named, trip):
                route = replace(route, truck=named, trip=trip)
            ordered.append(route)
    return tuple(ordered)
