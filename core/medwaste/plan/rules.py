"""The seven rules. Each function yields the violations of the rules that it names."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from medwaste.plan.cache import remembered
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.priced import Violation
from medwaste.plan.route_costs import Drive
from medwaste.plan.stock import Stock, Stocks, stops_by_day
from medwaste.plan.tolerance import differs, exceeds
from medwaste.plan.usage import residue_made, trucks_by_day
from medwaste.scenario.model import Facility, Scenario
from medwaste.scenario.wording import amount, counted, figure, listed, named, over, spoken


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
    """Why a shipment cannot be priced at all."""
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


def visit_rules(scenario: Scenario, routes: Sequence[Route]) -> Iterator[Violation]:
    """Rule 1: at most one visit a day for each waste type."""
    for route in routes:
        if not route.stops:
            yield Violation(1, f"a route of {spoken(route.vehicle)} on day {route.day} visits no facility")
    for (day, waste_type), stops in stops_by_day(scenario, routes).items():
        for stop, times in Counter(stops).items():
            if times > 1:
                place = named(scenario.facilities[stop])
                yield Violation(
                    1, f"{place} is visited {times} times on day {day} for {spoken(waste_type)} waste"
                )


def stock_rules(scenario: Scenario, facility: Facility, waste_type: str, stock: Stock) -> Iterator[Violation]:
    """Rules 1 to 4, as far as they concern one waste type at one facility."""
    for day in stock.visit_days:
        if day not in facility.pickup_days:
            yield Violation(
                1, f"{named(facility)} is visited on day {day}, which is not one of its pickup days"
            )
        if not stock.collected[day - 1]:
            yield Violation(
                1, f"{named(facility)} is visited on day {day} but has no {spoken(waste_type)} waste then"
            )
    if stock.overnight[-1] and (scenario.settings.cycle == "empty" or not stock.visit_days):
        left = f"{amount(stock.overnight[-1])} kg of {spoken(waste_type)} waste"
        yield Violation(2, f"{named(facility)} is left with {left}, never collected")
    most, store = max(stock.before), facility.type_storage_kg[waste_type]
    if exceeds(most, store):
        held = over(most, store, "kg", f"its {waste_type}_storage_kg")
        yield Violation(3, f"on day {stock.before.index(most) + 1}, {named(facility)} holds {held}")
    oldest, longest = max(stock.age), scenario.waste_types[waste_type].max_storage_days
    if oldest > longest:
        yield Violation(
            4,
            f"on day {stock.age.index(oldest) + 1}, {spoken(waste_type)} waste at {named(facility)} has been "
            f"in store for {oldest} days; max_storage_days is {figure(longest)}",
        )


def shared_store_rule(facility: Facility, stocks: Sequence[Stock]) -> Iterator[Violation]:
    """Rule 3: all waste types together."""
    daily = [sum(kg) for kg in zip(*[stock.before for stock in stocks], strict=True)]
    most = max(daily, default=0.0)
    if exceeds(most, facility.storage_kg):
        held = over(most, facility.storage_kg, "kg", "its storage_kg")
        yield Violation(3, f"on day {daily.index(most) + 1}, {named(facility)} holds {held}")


def store_rules(scenario: Scenario, stocks: Stocks) -> Iterator[Violation]:
    """Rules 1 to 4 at every facility."""
    by_facility: dict[str, dict[str, Stock]] = {key: {} for key in scenario.facilities}
    for (key, waste_type), stock in stocks.items():
        by_facility[key][waste_type] = stock
    known: dict[object, list[Violation]] = remembered(scenario, "stores")
    for key, own in by_facility.items():
        visits = (key, *own, *[stock.visit_days for stock in own.values()])
        found = known.get(visits)
        if found is None:
            found = known[visits] = list(_facility_rules(scenario, scenario.facilities[key], own))
        yield from found


def _facility_rules(scenario: Scenario, facility: Facility, own: Mapping[str, Stock]) -> Iterator[Violation]:
    for waste_type, stock in own.items():
        yield from stock_rules(scenario, facility, waste_type, stock)
    yield from shared_store_rule(facility, list(own.values()))


def fleet_rules(scenario: Scenario, plan: Plan, driven: Sequence[Drive]) -> Iterator[Violation]:
    """Rule 5: load, shift and number of trucks."""
    for route, drive in zip(plan.routes, driven, strict=True):
        vehicle = scenario.vehicles[route.vehicle]
        load, minutes = drive.kg, drive.minutes
        if exceeds(load, vehicle.capacity_kg):
            carried = over(load, vehicle.capacity_kg, "kg", "its capacity_kg")
            yield Violation(5, f"{_route_named(scenario, route)} carries {carried}")
        if exceeds(minutes, vehicle.max_shift_min):
            taken = over(minutes, vehicle.max_shift_min, "min", "its max_shift_min")
            yield Violation(5, f"{_route_named(scenario, route)} takes {taken}")
    for key, daily in trucks_by_day(scenario, plan).items():
        count = scenario.vehicles[key].count
        for day, trucks in enumerate(daily, 1):
            if trucks > count:
                driving = f"{spoken(key)} drives {counted(trucks, 'route')}"
                yield Violation(5, f"on day {day}, {driving}; its count is {figure(count)}")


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
                6, f"{_route_named(scenario, route)} unloads at {named(center)}, which is not open"
            )
        if waste_type not in center.accepts:
            refusing = f"{named(center)}, which does not accept {spoken(waste_type)} waste"
            yield Violation(6, f"{_route_named(scenario, route)} unloads at {refusing}")
    for key, daily in intake.items():
        center = scenario.centers[key]
        for day, kg in enumerate(daily, 1):
            if exceeds(kg, center.capacity_kg_day):
                taken = over(kg, center.capacity_kg_day, "kg", "its capacity_kg_day")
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


def _route_named(scenario: Scenario, route: Route) -> str:
    stops = listed([named(scenario.facilities[stop]) for stop in route.stops], most=3)
    return f"on day {route.day}, the route of {spoken(route.vehicle)} to {stops}"
