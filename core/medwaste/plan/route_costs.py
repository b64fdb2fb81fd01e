"""Routes as they are driven: their stops, load, cost and risk."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from medwaste.network.legs import legs_of
from medwaste.plan.cache import once_for, scenario_cache
from medwaste.plan.itinerary import Stop, itinerary, pickups
from medwaste.plan.plan import Route
from medwaste.plan.priced import RiskLines
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.truck_days import TruckDay, truck_days
from medwaste.scenario.model import Scenario


class EvaluatedRoute(NamedTuple):
    """One trip with its stops, cost and risk.

    `kg` is what it unloads. `minutes` run from its start to that of the next trip, or to the return. `cost`
    is its part of `CostLines.routes`, without the fixed cost of the fleet.
    """

    stops: tuple[Stop, ...]
    kg: float
    km: float
    minutes: float
    cost: float
    risk: RiskLines


def evaluate_routes(
    scenario: Scenario, routes: Sequence[Route], stocks: Stocks, days: Sequence[TruckDay] | None = None
) -> list[EvaluatedRoute]:
    """Evaluate each route as part of its truck's day; `days` saves grouping them again.

    Results are cached without the day, which matters only through the kg.
    """
    known: dict[object, list[EvaluatedRoute]] = scenario_cache(scenario, "truck days")
    collected, found = list(pickups(scenario, routes, stocks)), dict[int, EvaluatedRoute]()
    for truck in truck_days(scenario, routes) if days is None else days:
        key = (
            truck.vehicle,
            *[
                (routes[at].center, routes[at].safe_legs, *routes[at].stops, *collected[at])
                for at in truck.routes
            ],
        )
        evaluated = known.get(key)
        if evaluated is None:
            trips = [routes[at] for at in truck.routes]
            driven = zip(trips, itinerary(scenario, truck.base, trips, stocks), strict=True)
            evaluated = known[key] = [_evaluate_route(scenario, route, stops) for route, stops in driven]
        found.update(zip(truck.routes, evaluated, strict=True))
    return [found[index] for index in range(len(routes))]


def driven_plan(
    scenario: Scenario, routes: Sequence[Route]
) -> tuple[Sequence[TruckDay], Sequence[EvaluatedRoute]]:
    """The trucks' days of a whole plan, and its evaluated routes."""

    def drive() -> tuple[list[TruckDay], list[EvaluatedRoute]]:
        days = truck_days(scenario, routes)
        return days, evaluate_routes(scenario, routes, plan_stock(scenario, routes), days)

    return once_for(scenario, "driven plans", routes, drive)


def shift_minutes(truck: TruckDay, driven: Sequence[EvaluatedRoute]) -> float:
    """The length of a truck's day, given all evaluated routes of its plan."""
    return driven[truck.routes[-1]].stops[-1].arrival_min


def _evaluate_route(scenario: Scenario, route: Route, stops: list[Stop]) -> EvaluatedRoute:
    vehicle = scenario.vehicles[route.vehicle]
    km = kg_km = kg_people = 0.0
    for start, end in pairwise(stops):
        km += end.leg_km
        kg_km += end.leg_km * start.load_kg
        kg_people += end.leg_people * start.load_kg
    kg, last = stops[len(route.stops)].load_kg, stops[-1]
    minutes = last.arrival_min + last.wait_min + last.busy_min - stops[0].arrival_min
    treatment = scenario.centers[route.center].accepts.get(vehicle.waste_type)
    exposed = legs_of(scenario).people_exposed[route.center] * treatment.site_risk if treatment else 0.0
    weight = scenario.waste_types[vehicle.waste_type].risk_weight
    cost = vehicle.cost_per_trip + km * scenario.cost_per_km(vehicle) + kg_km * vehicle.cost_per_kg_km
    cost += minutes / 60 * vehicle.cost_per_hour
    risk = RiskLines(weight * kg_people, weight * exposed * kg)
    return EvaluatedRoute(tuple(stops), kg, km, minutes, cost, risk)
