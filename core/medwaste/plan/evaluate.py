"""The one judge of a plan. It is plain Python, and shares no arithmetic with the compiled search."""

from collections.abc import Mapping
from math import fsum

from medwaste.network.legs import legs_of
from medwaste.plan import rules
from medwaste.plan.plan import Plan
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines, Violation
from medwaste.plan.route_costs import drives
from medwaste.plan.stock import Stocks, known_routes, plan_stock
from medwaste.plan.usage import intake_from
from medwaste.scenario.model import Scenario


def evaluate(scenario: Scenario, plan: Plan) -> PricedPlan:
    """Price a plan and list every rule that it breaks.

    A route, center or shipment that names something unknown is a violation, and is left out of the price.
    """
    known, violations = _known_part(scenario, plan)
    stocks = plan_stock(scenario, known.routes)
    driven = drives(scenario, known.routes, stocks)
    unloaded = [drive.kg for drive in driven]
    intake = intake_from(scenario, known, unloaded)
    violations += [
        *rules.visit_rules(scenario, known.routes),
        *rules.store_rules(scenario, stocks),
        *rules.fleet_rules(scenario, known, driven),
        *rules.center_rules(scenario, known, intake),
        *rules.residue_rules(scenario, known, unloaded),
    ]
    return PricedPlan(
        plan,
        _cost_lines(scenario, known, stocks, intake, fsum([drive.cost for drive in driven])),
        RiskLines(
            fsum([drive.risk.transport for drive in driven]), fsum([drive.risk.site for drive in driven])
        ),
        tuple(sorted(violations, key=lambda violation: violation.rule)),
    )


def _cost_lines(
    scenario: Scenario, plan: Plan, stocks: Stocks, intake: Mapping[str, list[float]], routes: float
) -> CostLines:
    centers, places, km = scenario.centers, scenario.places, legs_of(scenario).km
    residue_kg_km = fsum(
        shipment.kg * km.item(places["center", shipment.source], places["center", shipment.target])
        for shipment in plan.shipments
    )
    return CostLines(
        fixed=fsum(centers[key].fixed_cost_day for key in plan.open_centers) * scenario.settings.days,
        processing=fsum(centers[key].cost_per_kg * sum(daily) for key, daily in intake.items()),
        routes=routes,
        residue=residue_kg_km * scenario.settings.residue_cost_per_kg_km,
        holding=fsum(
            scenario.facilities[key].holding_cost * sum(stock.overnight) for (key, _), stock in stocks.items()
        ),
    )


def _known_part(scenario: Scenario, plan: Plan) -> tuple[Plan, list[Violation]]:
    centers, shipments, violations = [], [], []
    for center in dict.fromkeys(plan.open_centers):
        if center in scenario.centers:
            centers.append(center)
        else:
            violations.append(Violation(6, f"the plan opens {center}, which is not in centers"))
    routes = known_routes(scenario, plan.routes)
    if len(routes) < len(plan.routes):
        violations += [fault for route in plan.routes for fault in rules.unknown_parts(scenario, route)]
    for shipment in plan.shipments:
        if fault := rules.shipment_fault(scenario, shipment):
            violations.append(fault)
        else:
            shipments.append(shipment)
    return Plan(tuple(centers), tuple(routes), tuple(shipments)), violations
