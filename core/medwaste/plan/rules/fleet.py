"""Rule 5: a trip's load, a truck's trips and shift, and the number of trucks."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from medwaste.plan.plan import Route
from medwaste.plan.priced import Violation
from medwaste.plan.route_costs import EvaluatedRoute, shift_minutes
from medwaste.plan.tolerance import exceeds
from medwaste.plan.truck_days import TruckDay
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, figure, listed, named, over, overfull, spoken


def load_rules(
    scenario: Scenario, routes: Sequence[Route], driven: Sequence[EvaluatedRoute]
) -> Iterator[Violation]:
    """Each trip fits its truck."""
    room = {key: scenario.settings.usable(row.capacity_kg) for key, row in scenario.vehicles.items()}
    for route, evaluated in zip(routes, driven, strict=True):
        if exceeds(evaluated.kg, room[route.vehicle]):
            capacity_kg = scenario.vehicles[route.vehicle].capacity_kg
            carried = overfull(evaluated.kg, "capacity_kg", capacity_kg, scenario.settings)
            yield Violation(5, f"{route_named(scenario, route)} carries {carried}")


def shift_rules(
    scenario: Scenario, routes: Sequence[Route], days: Sequence[TruckDay], driven: Sequence[EvaluatedRoute]
) -> Iterator[Violation]:
    """No truck's day is too long, or has too many trips."""
    for truck in days:
        vehicle, minutes = scenario.vehicles[truck.vehicle], shift_minutes(truck, driven)
        if exceeds(minutes, vehicle.max_shift_min):
            taken = over(minutes, vehicle.max_shift_min, "min", "its max_shift_min")
            yield Violation(5, f"{truck_named(scenario, routes, truck)} takes {taken}")
        if len(truck.routes) > vehicle.max_trips:
            trips = f"{counted(len(truck.routes), 'trip')}; its max_trips is {figure(vehicle.max_trips)}"
            yield Violation(5, f"{truck_named(scenario, routes, truck)} drives {trips}")


def count_rules(
    scenario: Scenario, days: Sequence[TruckDay], fleet: Mapping[str, int]
) -> Iterator[Violation]:
    """No row's fleet is larger than its count."""
    for key, vehicle in scenario.vehicles.items():
        if fleet[key] <= vehicle.count:
            continue
        limit = f"its count is {figure(vehicle.count)}"
        working = Counter(truck.day for truck in days if truck.vehicle == key)
        busy_days = [day for day in sorted(working) if working[day] > vehicle.count]
        for day in busy_days:
            verb, noun = ("drives", "route") if vehicle.max_trips == 1 else ("takes", "truck")
            yield Violation(5, f"on day {day}, {spoken(key)} {verb} {counted(working[day], noun)}; {limit}")
        if not busy_days:
            needed = counted(fleet[key], "truck")
            yield Violation(5, f"{spoken(key)} takes {needed}, since each keeps its base; {limit}")


def route_named(scenario: Scenario, route: Route) -> str:
    """A route as messages name it: by its day, vehicle and first stops."""
    stops = listed([named(scenario.facilities[stop]) for stop in route.stops], most=3)
    return f"on day {route.day}, the route of {spoken(route.vehicle)} to {stops}"


def truck_named(scenario: Scenario, routes: Sequence[Route], truck: TruckDay) -> str:
    """A truck's day as messages name it: by its truck or, if it has one trip, as that route."""
    first = routes[truck.routes[0]]
    return route_named(scenario, first) if len(truck.routes) == 1 else f"on day {truck.day}, {first.truck}"
