"""When a truck calls at each facility."""

from typing import NamedTuple

from medwaste.plan.plan import Plan
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.scenario.model import Scenario


class ScheduledPickup(NamedTuple):
    """One call of a truck at a facility.

    `route` is the route's number in the schedule; `arrival_min` counts from the truck's start.
    """

    route: int
    vehicle: str
    kg: float
    arrival_min: float


def pickup_calendar(scenario: Scenario, plan: Plan) -> dict[str, dict[str, dict[int, ScheduledPickup]]]:
    """A plan's pickups by facility, waste type and day. A facility with no waste has no waste types."""
    stocks = plan_stock(scenario, plan.routes)
    calendar: dict[str, dict[str, dict[int, ScheduledPickup]]] = {key: {} for key in scenario.facilities}
    for facility, waste_type in stocks:
        calendar[facility][waste_type] = {}
    driven = zip(plan.routes, evaluate_routes(scenario, plan.routes, stocks), strict=True)
    for number, (route, evaluated) in enumerate(driven, 1):
        waste_type = scenario.vehicles[route.vehicle].waste_type
        for stop in evaluated.stops:
            if stop.kind == "facility":
                calendar[stop.id][waste_type][route.day] = ScheduledPickup(
                    number, route.vehicle, stop.kg, stop.arrival_min
                )
    return calendar
