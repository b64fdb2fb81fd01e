"""How much of the centers and the fleet a plan uses. Each list is indexed by day - 1."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from medwaste.plan.itinerary import pickups
from medwaste.plan.plan import Plan, Route
from medwaste.plan.stock import Stocks, plan_stock
from medwaste.plan.truck_days import trips_by_truck
from medwaste.scenario.model import Scenario


def center_intake(scenario: Scenario, plan: Plan, stocks: Stocks | None = None) -> dict[str, list[float]]:
    """The kg that each open or used center takes in each day: waste, or residue at a disposal center."""
    stocks = plan_stock(scenario, plan.routes) if stocks is None else stocks
    return intake_from(scenario, plan, map(sum, pickups(scenario, plan.routes, stocks)))


def intake_from(scenario: Scenario, plan: Plan, unloaded: Iterable[float]) -> dict[str, list[float]]:
    """`center_intake`, given the kg that each route unloads."""
    used = [*(route.center for route in plan.routes), *(shipment.target for shipment in plan.shipments)]
    intake = {key: [0.0] * scenario.settings.days for key in dict.fromkeys([*plan.open_centers, *used])}
    for route, kg in zip(plan.routes, unloaded, strict=True):
        intake[route.center][route.day - 1] += kg
    for shipment in plan.shipments:
        intake[shipment.target][shipment.day - 1] += shipment.kg
    return intake


def residue_made(
    scenario: Scenario, routes: Iterable[Route], unloaded: Iterable[float]
) -> dict[str, list[float]]:
    """The kg of residue that each center makes each day, for those that make any."""
    made: dict[str, list[float]] = defaultdict(lambda: [0.0] * scenario.settings.days)
    for route, kg in zip(routes, unloaded, strict=True):
        treatment = scenario.centers[route.center].accepts.get(scenario.vehicles[route.vehicle].waste_type)
        if treatment and treatment.residue_share:
            made[route.center][route.day - 1] += treatment.residue_share * kg
    return dict(made)


def trucks_by_day(scenario: Scenario, plan: Plan) -> dict[str, list[int]]:
    """How many trucks of each row of `vehicles` drive each day."""
    trucks = {vehicle: [0] * scenario.settings.days for vehicle in scenario.vehicles}
    for trips in trips_by_truck(plan.routes):
        route = plan.routes[trips[0]]
        trucks[route.vehicle][route.day - 1] += 1
    return trucks


def without_needless_centers(scenario: Scenario, plan: Plan) -> Plan:
    """The plan without the centers that take in nothing and need not open."""
    used = {route.center for route in plan.routes} | {shipment.target for shipment in plan.shipments}
    needed = [key for key in plan.open_centers if key in used or scenario.centers[key].status == "open"]
    return replace(plan, open_centers=tuple(needed))
