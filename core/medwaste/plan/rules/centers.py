"""Rules 6 and 7: which centers open, what they take in, and where their residue goes."""

from collections.abc import Iterator, Mapping, Sequence

from medwaste.plan.plan import Plan
from medwaste.plan.priced import Violation
from medwaste.plan.rules.fleet import route_named
from medwaste.plan.tolerance import differs, exceeds
from medwaste.plan.usage import residue_made
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, listed, named, overfull, spoken


def center_rules(scenario: Scenario, plan: Plan, intake: Mapping[str, list[float]]) -> Iterator[Violation]:
    """Rule 6, and the capacity of disposal centers in rule 7."""
    opened = set(plan.open_centers)
    sites: dict[str, list[str]] = {}
    for center in scenario.centers.values():
        if center.id in opened:
            sites.setdefault(center.site, []).append(named(center))
        if center.status == ("closed" if center.id in opened else "open"):
            done = "opens" if center.id in opened else "does not open"
            yield Violation(6, f"the plan {done} {named(center)}, whose status is {center.status}")
    for site, centers in sites.items():
        if len(centers) > 1:
            yield Violation(6, f"{listed(centers)} are open together, but share the site {site}")
    for route in plan.routes:
        center, waste_type = scenario.centers[route.center], scenario.vehicles[route.vehicle].waste_type
        if center.id not in opened:
            yield Violation(
                6, f"{route_named(scenario, route)} unloads at {named(center)}, which is not open"
            )
        if waste_type not in center.accepts:
            refusing = f"{named(center)}, which does not accept {spoken(waste_type)} waste"
            yield Violation(6, f"{route_named(scenario, route)} unloads at {refusing}")
        if not center.is_open_on(route.day):
            shut = f"{named(center)}, where that is not one of the open_days"
            yield Violation(6, f"{route_named(scenario, route)} unloads at {shut}")
    for key, daily in intake.items():
        center = scenario.centers[key]
        room = scenario.settings.usable(center.capacity_kg_day)
        for day, kg in enumerate(daily, 1):
            if exceeds(kg, room):
                taken = overfull(kg, "capacity_kg_day", center.capacity_kg_day, scenario.settings)
                yield Violation(
                    7 if center.is_disposal else 6, f"on day {day}, {named(center)} takes in {taken}"
                )


def residue_rules(scenario: Scenario, plan: Plan, unloaded: Sequence[float]) -> Iterator[Violation]:
    """Rule 7: each day's residue, no more and no less, goes to open disposal centers."""
    nothing = [0.0] * scenario.settings.days
    shipped: dict[str, list[float]] = {}
    for shipment in plan.shipments:
        shipped.setdefault(shipment.source, nothing.copy())[shipment.day - 1] += shipment.kg
        target = scenario.centers[shipment.target]
        if shipment.kg and not (target.is_disposal and target.id in plan.open_centers):
            yield Violation(
                7,
                f"on day {shipment.day}, residue goes to {named(target)}, which is no open disposal center",
            )
    made = residue_made(scenario, plan.routes, unloaded)
    for key in made | shipped:
        daily = zip(scenario.days, made.get(key, nothing), shipped.get(key, nothing), strict=True)
        for day, kg_made, kg_shipped in daily:
            if differs(kg_made, kg_shipped):
                yield Violation(
                    7,
                    f"on day {day}, {named(scenario.centers[key])} makes {amount(kg_made, kg_shipped)} kg of "
                    f"residue and ships {amount(kg_shipped, kg_made)} kg to disposal",
                )
