"""Routes as they are driven: their stops, load, cost and risk."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from medwaste.network.legs import legs_of
from medwaste.plan.cache import scenario_cache
from medwaste.plan.itinerary import Stop, itinerary, pickups
from medwaste.plan.plan import Route
from medwaste.plan.priced import RiskLines
from medwaste.plan.stock import Stocks
from medwaste.scenario.model import Scenario


class EvaluatedRoute(NamedTuple):
    """One route with its stops, duration in minutes, cost and risk.

    `kg` is what it unloads, and `cost` its part of `CostLines.routes`.
    """

    stops: tuple[Stop, ...]
    kg: float
    minutes: float
    cost: float
    risk: RiskLines


def evaluate_routes(scenario: Scenario, routes: Sequence[Route], stocks: Stocks) -> list[EvaluatedRoute]:
    """Evaluate each route. Results are cached without the day, which matters only through the kg."""
    known: dict[object, EvaluatedRoute] = scenario_cache(scenario, "routes")
    found = []
    for route, collected in zip(routes, pickups(scenario, routes, stocks), strict=True):
        key = (route.vehicle, route.center, *route.stops, *collected)
        evaluated = known.get(key)
        if evaluated is None:
            evaluated = known[key] = _evaluate_route(
                scenario, route, itinerary(scenario, route, stocks), sum(collected)
            )
        found.append(evaluated)
    return found


def _evaluate_route(scenario: Scenario, route: Route, stops: list[Stop], kg: float) -> EvaluatedRoute:
    vehicle = scenario.vehicles[route.vehicle]
    km = kg_km = kg_people = 0.0
    for start, end in pairwise(stops):
        km += end.leg_km
        kg_km += end.leg_km * start.load_kg
        kg_people += end.leg_people * start.load_kg
    treatment = scenario.centers[route.center].accepts.get(vehicle.waste_type)
    exposed = legs_of(scenario).people_exposed[route.center] * treatment.site_risk if treatment else 0.0
    weight = scenario.waste_types[vehicle.waste_type].risk_weight
    cost = vehicle.cost_per_trip + km * vehicle.cost_per_km + kg_km * vehicle.cost_per_kg_km
    risk = RiskLines(weight * kg_people, weight * exposed * stops[len(route.stops)].load_kg)
    return EvaluatedRoute(tuple(stops), kg, stops[-1].arrival_min, cost, risk)
