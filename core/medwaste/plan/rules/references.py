"""What a plan names must exist in the scenario: its days, places and vehicles."""

from collections.abc import Iterator

from medwaste.plan.plan import Route, Shipment
from medwaste.plan.priced import Violation
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed


def unknown_parts(scenario: Scenario, route: Route) -> Iterator[Violation]:
    """What a route names that the scenario does not have."""
    where = f"a route on day {route.day}"
    if route.day not in scenario.days:
        yield Violation(1, f"{where} lies outside the cycle of {scenario.settings.days} days")
    for stop in route.stops:
        if stop not in scenario.facilities:
            yield Violation(1, f"{where} visits {stop}, which is not in facilities")
    if route.vehicle not in scenario.vehicles:
        yield Violation(5, f"{where} is driven by {route.vehicle}, which is not in vehicles")
    if route.center not in scenario.centers:
        yield Violation(6, f"{where} unloads at {route.center}, which is not in centers")


def shipment_fault(scenario: Scenario, shipment: Shipment) -> Violation | None:
    """Why a shipment cannot be evaluated at all, if it cannot."""
    unknown = [center for center in (shipment.source, shipment.target) if center not in scenario.centers]
    if unknown:
        fault = f"names {listed(unknown)}, not in centers"
    elif shipment.day not in scenario.days:
        fault = f"lies outside the cycle of {scenario.settings.days} days"
    elif not shipment.kg >= 0:
        fault = f"carries {shipment.kg} kg"
    else:
        return None
    return Violation(
        7, f"the shipment from {shipment.source} to {shipment.target} on day {shipment.day} {fault}"
    )
