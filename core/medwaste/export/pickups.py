"""When a truck calls at each facility."""

from typing import NamedTuple

from medwaste.export.trucks import trips_of
from medwaste.plan.plan import Plan
from medwaste.plan.stock import plan_stock
from medwaste.scenario.model import Scenario


class ScheduledPickup(NamedTuple):
    """One call of a truck at a facility.

    `route` is the route's number in the schedule, and `begins` the time of day in minutes.
    """

    route: int
    truck: str
    kg: float
    begins: float


def pickup_calendar(scenario: Scenario, plan: Plan) -> dict[str, dict[str, dict[int, ScheduledPickup]]]:
    """A plan's pickups by facility, waste type and day. A facility with no waste has no waste types."""
    calendar: dict[str, dict[str, dict[int, ScheduledPickup]]] = {key: {} for key in scenario.facilities}
    for facility, waste_type in plan_stock(scenario, plan.routes):
        calendar[facility][waste_type] = {}
    for number, truck, _, route, driven in trips_of(scenario, plan.routes):
        waste_type = scenario.vehicles[route.vehicle].waste_type
        for stop in driven.stops:
            if stop.kind == "facility":
                calendar[stop.id][waste_type][route.day] = ScheduledPickup(
                    number, truck, stop.kg, stop.begins
                )
    return calendar
