"""Rule 5: a route's load and duration, and the number of trucks."""

from collections.abc import Iterator, Sequence

from medwaste.plan.plan import Plan, Route
from medwaste.plan.priced import Violation
from medwaste.plan.route_costs import EvaluatedRoute
from medwaste.plan.tolerance import exceeds
from medwaste.plan.usage import trucks_by_day
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, figure, listed, named, over, spoken


def fleet_rules(scenario: Scenario, plan: Plan, driven: Sequence[EvaluatedRoute]) -> Iterator[Violation]:
    """Rule 5: load, shift and number of trucks."""
    for route, evaluated in zip(plan.routes, driven, strict=True):
        vehicle = scenario.vehicles[route.vehicle]
        load, minutes = evaluated.kg, evaluated.minutes
        if exceeds(load, vehicle.capacity_kg):
            carried = over(load, vehicle.capacity_kg, "kg", "its capacity_kg")
            yield Violation(5, f"{route_named(scenario, route)} carries {carried}")
        if exceeds(minutes, vehicle.max_shift_min):
            taken = over(minutes, vehicle.max_shift_min, "min", "its max_shift_min")
            yield Violation(5, f"{route_named(scenario, route)} takes {taken}")
    for key, daily in trucks_by_day(scenario, plan).items():
        count = scenario.vehicles[key].count
        for day, trucks in enumerate(daily, 1):
            if trucks > count:
                driving = f"{spoken(key)} drives {counted(trucks, 'route')}"
                yield Violation(5, f"on day {day}, {driving}; its count is {figure(count)}")


def route_named(scenario: Scenario, route: Route) -> str:
    """A route as messages name it: by its day, vehicle and first stops."""
    stops = listed([named(scenario.facilities[stop]) for stop in route.stops], most=3)
    return f"on day {route.day}, the route of {spoken(route.vehicle)} to {stops}"
