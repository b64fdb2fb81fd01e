"""Every route that an optimal plan may need, as columns for the exact model.

Once it is fixed which pickup intervals a route collects, the load on each leg is known. Orders of stops are
then built by dynamic programming over sets of intervals, dropping any order that another dominates in cost,
risk and minutes.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from medwaste.errors import InputError
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.pickup_intervals import PickupInterval, pickup_intervals
from medwaste.plan.feasibility.route_bounds import centers_for
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Center, Scenario, Vehicle

MAX_FACILITIES = 20
MAX_LOADS = 60_000
"""Of day, vehicle row, set of pickups that fits it, and center."""


class RouteColumn(NamedTuple):
    """A candidate route, with its cost and risk on the road.

    `pickups` index the pickup intervals, in the order of the stops.
    """

    day: int
    vehicle: str
    center: str
    pickups: tuple[int, ...]
    cost: float
    risk: float


class _Label(NamedTuple):
    """A partial route in the dynamic program."""

    cost: float
    risk: float
    minutes: float
    pickups: tuple[int, ...]


def size_fault(scenario: Scenario) -> InputError | None:
    """Why the scenario is too large for the exact model, if it is. This is quick at any size."""
    advice = "Use the default method, or fewer facilities, days or centers."
    count = sum(any(map(any, facility.waste.values())) for facility in scenario.facilities.values())
    if count > MAX_FACILITIES:
        return InputError(
            f"The exact method takes at most {MAX_FACILITIES} facilities with waste, and this scenario has "
            f"{count:,}. {advice}"
        )
    choices, loads = list(pickup_intervals(scenario)), 0
    for day, vehicle in _departures(scenario):
        fitting = _loads(choices, _waiting(choices, day, vehicle), vehicle)
        loads += len(list(islice(fitting, MAX_LOADS + 1))) * len(centers_for(scenario, vehicle.waste_type))
        if loads > MAX_LOADS:
            return InputError(
                f"The exact method takes at most {MAX_LOADS:,} ways to load a truck (a day, a vehicle row, a "
                f"set of pickups and a center), and this scenario has more. {advice}"
            )
    return None


def route_columns(scenario: Scenario, choices: Sequence[PickupInterval]) -> Iterator[RouteColumn]:
    """The nondominated routes for each day, vehicle row, center and set of the pickups in `choices`."""
    for day, vehicle in _departures(scenario):
        centers = centers_for(scenario, vehicle.waste_type)
        waiting = _waiting(choices, day, vehicle)
        if vehicle.depot is not None:
            yield from _columns(scenario, choices, waiting, day, vehicle, centers)
        else:
            for center in centers:
                yield from _columns(scenario, choices, waiting, day, vehicle, [center])


def _departures(scenario: Scenario) -> list[tuple[int, Vehicle]]:
    return [
        (day, vehicle) for day in scenario.days for vehicle in scenario.vehicles.values() if vehicle.count
    ]


def _waiting(choices: Sequence[PickupInterval], day: int, vehicle: Vehicle) -> list[int]:
    return [
        at
        for at, interval in enumerate(choices)
        if interval.day == day and interval.waste_type == vehicle.waste_type
    ]


def _loads(
    choices: Sequence[PickupInterval], waiting: list[int], vehicle: Vehicle
) -> Iterator[tuple[frozenset[int], float]]:
    """Each set of intervals that fits the truck, one at most from a facility, with its kg; smallest first."""
    capacity = allowed(vehicle.capacity_kg)
    level: list[tuple[tuple[int, ...], float]] = [((), 0.0)]
    while level:
        larger = []
        for taken, kg in level:
            # Intervals are sorted by facility, so only the last one taken can be at the next one's facility.
            for at in waiting:
                is_later = not taken or (
                    at > taken[-1] and choices[at].facility != choices[taken[-1]].facility
                )
                if is_later and kg + choices[at].kg <= capacity:
                    larger.append(((*taken, at), kg + choices[at].kg))
                    yield frozenset(larger[-1][0]), larger[-1][1]
        level = larger


def _columns(
    scenario: Scenario,
    choices: Sequence[PickupInterval],
    waiting: list[int],
    day: int,
    vehicle: Vehicle,
    centers: list[Center],
) -> Iterator[RouteColumn]:
    """The routes from one base: the vehicle's depot, or else the only one of `centers`."""
    legs, places = legs_of(scenario), scenario.places
    base = places["center", centers[0].id] if vehicle.depot is None else places["depot", vehicle.depot]
    weight, shift = scenario.waste_types[vehicle.waste_type].risk_weight, allowed(vehicle.max_shift_min)
    timed = math.isfinite(shift)

    def driven(
        labels: list[_Label], start: int, end: int, kg: float, stop: int | None = None
    ) -> list[_Label]:
        cost = legs.km.item(start, end) * (vehicle.cost_per_km + vehicle.cost_per_kg_km * kg)
        risk = legs.people.item(start, end) * weight * kg
        service = 0.0 if stop is None else scenario.facilities[choices[stop].facility].service_min
        minutes = legs.minutes.item(start, end) + service if timed else 0.0
        added = () if stop is None else (stop,)
        return [
            _Label(label.cost + cost, label.risk + risk, label.minutes + minutes, label.pickups + added)
            for label in labels
            if label.minutes + minutes <= shift
        ]

    # For each set of intervals: its kg, and the best orders by the place where they end.
    paths = {frozenset[int](): (0.0, {base: [_Label(vehicle.cost_per_trip, 0.0, 0.0, ())]})}
    for taken, kg in _loads(choices, waiting, vehicle):
        ends = {}
        for last in sorted(taken):
            here, (kg_before, before) = (
                places["facility", choices[last].facility],
                paths.get(taken - {last}, (0, {})),
            )
            ends[here] = _best(
                [new for start, old in before.items() for new in driven(old, start, here, kg_before, last)]
            )
        paths[taken] = (kg, ends)
        for center in centers:
            if kg <= allowed(center.capacity_kg_day):
                there = places["center", center.id]
                unloaded = [new for start, old in ends.items() for new in driven(old, start, there, kg)]
                for label in _best(
                    [each._replace(minutes=0.0) for each in driven(unloaded, there, base, 0.0)]
                ):
                    yield RouteColumn(day, vehicle.id, center.id, label.pickups, label.cost, label.risk)


def _best(labels: list[_Label]) -> list[_Label]:
    kept: list[_Label] = []
    for label in sorted(labels):
        if not any(other.risk <= label.risk and other.minutes <= label.minutes for other in reversed(kept)):
            kept.append(label)
    return kept
