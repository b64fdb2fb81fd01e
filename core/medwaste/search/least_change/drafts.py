"""Plans as sets of trucks' days, in which two plans are easily compared and spliced."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.plan.plan import Plan
from medwaste.plan.truck_days import trips_by_truck
from medwaste.scenario.model import Scenario
from medwaste.search.encoding.instance import InstanceIds
from medwaste.search.encoding.solutions import trucks_of
from medwaste.search.kernels.instance import NONE, Records
from medwaste.search.kernels.snapshots import ABSENT, LAST, LINK, NO_VISIT, UNROUTED
from medwaste.search.solution import Centers

Visits = NDArray[np.bool_]
"""(streams, days): which visits are made."""


class DraftTrip(NamedTuple):
    """Visits in driving order, and the center where they are unloaded: NONE if it can no longer open."""

    center: int
    visits: tuple[int, ...]


class Truck(NamedTuple):
    """One truck's day. `row` is NONE if its row of vehicles is gone."""

    row: int
    trips: tuple[DraftTrip, ...]

    @property
    def visits(self) -> list[int]:
        return [visit for trip in self.trips for visit in trip.visits]


@dataclass(frozen=True, eq=False)
class DraftPlan:
    """A plan that may have gaps. A chain routes visits that no truck makes, and gives bare streams days."""

    trucks: tuple[Truck, ...]
    visits: Visits
    is_open: Centers

    def links(self) -> Records:
        links = np.empty(self.visits.size, LINK)
        links[:] = NO_VISIT
        links["next"][self.visits.ravel()] = UNROUTED
        routed = [truck.visits for truck in self.trucks]
        trips = [trip for truck in self.trucks for trip in truck.trips]
        links["next"][[visit for own in routed for visit in own]] = [
            visit for own in routed for visit in (*own[1:], LAST)
        ]
        links["vehicle"][[own[0] for own in routed]] = [truck.row for truck in self.trucks]
        links["center"][[trip.visits[0] for trip in trips]] = [trip.center for trip in trips]
        return links


def draft_of_links(links: Records, is_open: Centers, days: int) -> DraftPlan:
    trucks = [
        Truck(row, tuple([DraftTrip(center, tuple(visits)) for center, visits in trips]))
        for row, trips in trucks_of(links)
    ]
    return DraftPlan(tuple(trucks), (links["next"] != ABSENT).reshape(-1, days), is_open)


def draft_of_plan(names: InstanceIds, days: int, plan: Plan, made_for: Scenario) -> DraftPlan:
    """The plan's visits to streams and days that still exist."""
    streams = {key: index for index, key in enumerate(names.streams)}
    centers = {center.id: index for index, center in enumerate(names.centers)}
    rows = {(row.id, row.waste_type): index for index, row in enumerate(names.vehicles)}
    made, trucks = np.zeros((len(streams), days), bool), []
    for indices in trips_by_truck(plan.routes):
        routes, trips = [plan.routes[index] for index in indices], []
        day, waste_type = routes[0].day - 1, made_for.vehicles[routes[0].vehicle].waste_type
        for route in routes if 0 <= day < days else ():
            known = [streams[stop, waste_type] for stop in route.stops if (stop, waste_type) in streams]
            if fresh := [stream for stream in dict.fromkeys(known) if not made[stream, day]]:
                made[fresh, day] = True
                trips.append(
                    DraftTrip(centers.get(route.center, NONE), tuple(at * days + day for at in fresh))
                )
        if trips:
            trucks.append(Truck(rows.get((routes[0].vehicle, waste_type), NONE), tuple(trips)))
    return DraftPlan(tuple(trucks), made, np.array([key in plan.open_centers for key in centers], bool))


def only_visits(trucks: Iterable[Truck], visits: Visits) -> tuple[Truck, ...]:
    """The trucks without their other visits, and without the trips and days that this leaves empty."""
    made, kept = visits.ravel().tolist(), []
    for truck in trucks:
        if not all(made[visit] for trip in truck.trips for visit in trip.visits):
            trips = (
                DraftTrip(trip.center, tuple(at for at in trip.visits if made[at])) for trip in truck.trips
            )
            truck = Truck(truck.row, tuple(trip for trip in trips if trip.visits))
        if truck.trips:
            kept.append(truck)
    return tuple(kept)
