"""Joining a schedule's trips into trucks' days."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from medwaste.analysis.own_schedule.rows import Row
from medwaste.plan.plan import Route
from medwaste.reading.names import fold
from medwaste.reading.numbers import readings
from medwaste.scenario.model import Scenario, Vehicle
from medwaste.scenario.wording import spoken


class ListedTrip(NamedTuple):
    """A trip as a file lists it, with the row that tells its truck."""

    route: Route
    row: Row


def joined(scenario: Scenario, trips: Iterable[ListedTrip], notes: list[str]) -> Iterator[Route]:
    """The routes, with each truck's trips in turn under the file's name for it. Assumptions go to `notes`."""
    trucks: dict[tuple[int, str, str], list[ListedTrip]] = {}
    for trip in trips:
        name = _truck_name(scenario.vehicles[trip.route.vehicle], trip.row)
        trucks.setdefault((trip.route.day, trip.route.vehicle, fold(name)), []).append(trip)
    for own in trucks.values():
        first, vehicle = own[0].row, scenario.vehicles[own[0].route.vehicle]
        # Where a truck may drive one trip, only a named truck's numbered trips say that it drives more.
        is_stated = first.trip and _given_name(vehicle, first)
        if len(own) > 1 and (vehicle.max_trips > 1 or is_stated):
            for number, trip in enumerate(_in_turn(own), 1):
                yield replace(trip.route, truck=_truck_name(vehicle, first), trip=number)
            continue
        yield from (trip.route for trip in own)
        if len(own) > 1:
            notes.append(
                f"The truck of row {first.number} unloads {len(own)} times, but max_trips of "
                f"{spoken(vehicle.id)} is 1: each trip counts as a truck of its own."
            )
        elif vehicle.max_trips > 1 and (_number(first.trip) or 1) > 1 and not _given_name(vehicle, first):
            notes.append(
                "Trips that name no truck each count as a truck of their own. To join them, write "
                f"'{vehicle.id} 1' as their vehicle, or add a column truck."
            )


def _given_name(vehicle: Vehicle, row: Row) -> str:
    if row.truck:
        return row.truck if fold(row.truck).startswith(fold(vehicle.id)) else f"{vehicle.id} {row.truck}"
    return row.vehicle if fold(row.vehicle) != fold(vehicle.id) else ""


def _truck_name(vehicle: Vehicle, row: Row) -> str:
    """A name that the trips of one truck's day share, and by which messages let the planner find it."""
    if name := _given_name(vehicle, row):
        return name
    if vehicle.count == 1 and vehicle.max_trips > 1:
        return vehicle.id
    return f"the {vehicle.id} of " + (f"route {row.route}" if row.route else f"row {row.number}")


def _in_turn(trips: Sequence[ListedTrip]) -> Sequence[ListedTrip]:
    """By their numbers, or as listed unless all have one."""
    if any(_number(trip.row.trip) is None for trip in trips):
        return trips
    return sorted(trips, key=lambda trip: _number(trip.row.trip) or 0)


def _number(cell: str) -> float | None:
    return min(readings(cell).values(), default=None)
