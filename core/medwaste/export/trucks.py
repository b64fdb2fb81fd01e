"""A plan by truck, as exports and hand-outs show it: each truck's day, and the trucks by day and base."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from medwaste.plan.itinerary import Stop
from medwaste.plan.plan import Plan, Route
from medwaste.plan.route_costs import EvaluatedRoute, driven_plan
from medwaste.plan.truck_days import fleets, truck_days, truck_names, trucks_by_base
from medwaste.scenario.approximate import approximate_places
from medwaste.scenario.model import Scenario


class ScheduledTrip(NamedTuple):
    """A route with its `number` in the schedule, its truck's name, and its `turn` in that truck's day."""

    number: int
    truck: str
    turn: int
    route: Route
    driven: EvaluatedRoute

    @property
    def starts(self) -> float:
        """The time of day, in minutes."""
        return self.driven.stops[0].begins

    @property
    def ends(self) -> float:
        """When it has unloaded or, after the day's last trip, is back."""
        return self.starts + self.driven.minutes


class Step(NamedTuple):
    """What a truck is `doing` at a stop, which has its `number` in the day and its `position` in its trip."""

    number: int
    doing: str
    stop: Stop
    trip: ScheduledTrip
    position: int


class FleetRow(NamedTuple):
    """The trucks of a row of `vehicles` that work each day, from one base or, with None, from all of several.

    `needed` is None for one of several bases between which trucks may move overnight.
    """

    vehicle: str
    base: str | None
    daily: list[int]
    needed: int | None
    is_total: bool


def trips_by_shift(scenario: Scenario, routes: Sequence[Route]) -> list[list[ScheduledTrip]]:
    """The trips of each truck's day, in driving order."""
    days, driven = driven_plan(scenario, routes)
    return [
        [
            ScheduledTrip(index + 1, name, turn, routes[index], driven[index])
            for turn, index in enumerate(day.routes, 1)
        ]
        for day, name in zip(days, truck_names(scenario, days), strict=True)
    ]


def shifts_in_order(scenario: Scenario, routes: Sequence[Route]) -> list[list[ScheduledTrip]]:
    """`trips_by_shift` by day, then by row of `vehicles`, then by the truck's number."""
    kinds = list(scenario.vehicles)

    def order(shift: list[ScheduledTrip]) -> tuple[int, int, int, str]:
        first = shift[0]
        return first.route.day, kinds.index(first.route.vehicle), len(first.truck), first.truck

    return sorted(trips_by_shift(scenario, routes), key=order)


def trips_of(scenario: Scenario, routes: Sequence[Route]) -> list[ScheduledTrip]:
    """A trip for each of the routes, in their order."""
    trips = (trip for shift in trips_by_shift(scenario, routes) for trip in shift)
    return sorted(trips, key=lambda trip: trip.number)


def steps(stops: Sequence[Stop]) -> list[tuple[str, Stop]]:
    """What the truck does at each stop of a trip. One that is based where it unloads has no way back."""
    doing = ["Start", *("Collect" for stop in stops if stop.kind == "facility"), "Unload"]
    return list(zip(doing + ["Return"] * (stops[-1].kind == "depot"), stops, strict=False))


def numbered_steps(shift: Sequence[ScheduledTrip]) -> Iterator[Step]:
    """The steps of a truck's day from 0, as its route sheet and its GPX file number them."""
    number = 0
    for trip in shift:
        for position, (doing, stop) in enumerate(steps(trip.driven.stops)):
            if doing != "Start" or trip.turn == 1:
                yield Step(number, doing, stop, trip, position)
                number += 1


def fleet_rows(scenario: Scenario, plan: Plan) -> list[FleetRow]:
    """A total for each row of `vehicles` and, if it works from several bases, a row for each of those."""
    days, fixed = truck_days(scenario, plan.routes), scenario.settings.truck_bases == "fixed"
    needed, rows = fleets(scenario, days), []
    for key, bases in trucks_by_base(scenario, days).items():
        names = [(scenario.depots if kind == "depot" else scenario.centers)[id_].name for kind, id_ in bases]
        together = [sum(daily[day - 1] for daily in bases.values()) for day in scenario.days]
        rows.append(FleetRow(key, None if len(bases) > 1 else "".join(names), together, needed[key], True))
        if len(bases) > 1:
            rows += [
                FleetRow(key, name, daily, max(daily) if fixed else None, False)
                for name, daily in zip(names, bases.values(), strict=True)
            ]
    return rows


def addresses(scenario: Scenario) -> list[str]:
    """By index of `Scenario.places`. Centers and depots have one if the user has added such a column.

    A driver must not take an approximate position for the door, so the address then says so.
    """
    found = [facility.address for facility in scenario.facilities.values()]
    for name, places in (("centers", scenario.centers), ("depots", scenario.depots)):
        table = scenario.tables.get(name)
        given = [] if table is None else [table[own] for own in table if str(own).casefold() == "address"]
        found += given[0].tolist() if given else [""] * len(places)
    for place, basis in approximate_places(scenario.tables).items():
        at = scenario.places[place]
        found[at] = f"{found[at]} (the position is only {basis})".strip()
    return found
