"""The evaluator, which checks every plan. It is plain Python and shares no arithmetic with the search."""

from collections.abc import Mapping
from math import fsum

from medwaste.network.legs import legs_of
from medwaste.plan.plan import Plan
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines, Violation
from medwaste.plan.route_costs import driven_plan
from medwaste.plan.rules.centers import center_rules, residue_rules
from medwaste.plan.rules.fleet import count_rules, load_rules, shift_rules
from medwaste.plan.rules.hours import hours_rules
from medwaste.plan.rules.references import shipment_fault, unknown_parts
from medwaste.plan.rules.storage import store_rules
from medwaste.plan.rules.visits import visit_rules
from medwaste.plan.stock import Stocks, known_routes, plan_stock
from medwaste.plan.truck_days import fleets
from medwaste.plan.usage import intake_from
from medwaste.scenario.model import Scenario


def evaluate(scenario: Scenario, plan: Plan) -> PricedPlan:
    """Work out a plan's cost and risk per cycle in `scenario`, and list every rule that it breaks.

    A route, center or shipment that names something unknown is a violation, and adds no cost or risk.
    """
    known, violations = _known_part(scenario, plan)
    stocks = plan_stock(scenario, known.routes)
    days, driven = driven_plan(scenario, known.routes)
    fleet = fleets(scenario, days)
    unloaded = [evaluated.kg for evaluated in driven]
    intake = intake_from(scenario, known, unloaded)
    violations += [
        *visit_rules(scenario, known.routes),
        *store_rules(scenario, stocks),
        *load_rules(scenario, known.routes, driven),
        *shift_rules(scenario, known.routes, days, driven),
        *count_rules(scenario, days, fleet),
        *hours_rules(scenario, known.routes, days, driven),
        *center_rules(scenario, known, intake),
        *residue_rules(scenario, known, unloaded),
    ]
    vehicles, centers = scenario.vehicles, scenario.centers
    owning = [trucks * vehicles[key].fixed_cost_day * scenario.settings.days for key, trucks in fleet.items()]
    co2 = [
        vehicles[route.vehicle].co2_kg_per_km * each.km
        for route, each in zip(known.routes, driven, strict=True)
    ]
    co2 += [centers[key].co2_kg_per_kg * sum(daily) for key, daily in intake.items()]
    return PricedPlan(
        plan,
        _cost_lines(scenario, known, stocks, intake, fsum([evaluated.cost for evaluated in driven] + owning)),
        RiskLines(
            fsum([evaluated.risk.transport for evaluated in driven]),
            fsum([evaluated.risk.site for evaluated in driven]),
        ),
        tuple(sorted(violations, key=lambda violation: violation.rule)),
        trucks=sum(fleet.values()),
        co2_kg=fsum(co2),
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
        processing=fsum(scenario.cost_per_kg(centers[key]) * sum(daily) for key, daily in intake.items()),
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
        violations += [fault for route in plan.routes for fault in unknown_parts(scenario, route)]
    for shipment in plan.shipments:
        if fault := shipment_fault(scenario, shipment):
            violations.append(fault)
        else:
            shipments.append(shipment)
    return Plan(tuple(centers), tuple(routes), tuple(shipments)), violations
