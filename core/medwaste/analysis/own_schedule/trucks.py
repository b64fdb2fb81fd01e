"""Joining a schedule's trips into trucks' days."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from medwaste.analysis.own_schedule.rows import Row, label_key
from medwaste.plan.plan import Route
from medwaste.reading.names import fold
from medwaste.scenario.model import Scenario, Vehicle
from medwaste.scenario.parsing.times import parse_time
from medwaste.scenario.wording import listed, spoken

_NO_TRUCK = ("-", "–", "?", "n_a", "na", "nan", "none", "tbd")  # which must not join unrelated trips


class ListedTrip(NamedTuple):
    """A trip as a file lists it, with the row that tells its truck."""

    route: Route
    row: Row


def joined(scenario: Scenario, trips: Iterable[ListedTrip], notes: list[str]) -> Iterator[Route]:
    """The routes, with each truck's trips in turn under the file's name for it. Assumptions go to `notes`."""
    trucks: dict[tuple[int, str, str], list[ListedTrip]] = {}
    for trip in trips:
        name = _truck_name(scenario.vehicles[trip.route.vehicle], trip.row)
        trucks.setdefault((trip.route.day, trip.route.vehicle, label_key(name)), []).append(trip)
    notes += [*_misnumbered(scenario, trucks.values())][:1]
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
    if row.truck and fold(row.truck) not in _NO_TRUCK:
        return row.truck if fold(row.truck).startswith(fold(vehicle.id)) else f"{vehicle.id} {row.truck}"
    return row.vehicle if fold(row.vehicle) != fold(vehicle.id) else ""


def _truck_name(vehicle: Vehicle, row: Row) -> str:
    """A name that the trips of one truck's day share, and by which messages let the planner find it."""
    if name := _given_name(vehicle, row):
        return name
    if vehicle.count == 1 and vehicle.max_trips > 1:
        return vehicle.id
    return f"the {vehicle.id} of " + (f"route {row.route}" if row.route else f"row {row.number}")


def _misnumbered(scenario: Scenario, trucks: Iterable[Sequence[ListedTrip]]) -> Iterator[str]:
    """A slip in a truck's name splits its day in two, which shows only in the numbers of its trips."""
    for own in trucks:
        name = _given_name(scenario.vehicles[own[0].route.vehicle], own[0].row)
        numbers = [_number(row.trip) for row in dict.fromkeys(trip.row for trip in own)]
        if name and None not in numbers and set(numbers) != set(range(1, len(numbers) + 1)):
            yield (
                f"On day {own[0].route.day}, the trips of {name} (row {own[0].row.number}) are numbered "
                f"{listed([str(number) for number in numbers])}. Check that no truck or trip is misspelt."
            )


def _in_turn(trips: Sequence[ListedTrip]) -> Sequence[ListedTrip]:
    """By their numbers if all have one, else by their times if all have one, else as listed."""
    for order in ([_number(trip.row.trip) for trip in trips], [_time(trip.row.time) for trip in trips]):
        if None not in order:
            return [trip for _, trip in sorted(zip(order, trips, strict=True), key=lambda pair: pair[0] or 0)]
    return trips


def _number(cell: str) -> int | None:
    """2 for `2`, `Trip 2`, `2nd` and `2 of 3`."""
    return int(found[0]) if (found := re.search(r"\d{1,9}", cell)) else None


def _time(cell: str) -> float | None:
    try:
        return parse_time(cell)
    except ValueError:
        return None
