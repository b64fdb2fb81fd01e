"""Pickup days without a solver: stage 1's first solution, and its answer when HiGHS has none."""

from collections.abc import Iterator, Mapping

from medwaste.plan.feasibility.pickup_intervals import fleet_capacity, largest_trucks, least_stocks, stock_on
from medwaste.plan.rules.storage import shared_store_excess, stock_rules
from medwaste.plan.run import VisitDays
from medwaste.plan.stock import Stock
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Facility, Scenario

_PASSES = 3


def construct_schedule(scenario: Scenario, visit_costs: Mapping[tuple[str, str], float]) -> VisitDays:
    """Start with a visit on every pickup day; then give each store in turn its best regular rhythm.

    Best is least kg above the fleet's daily capacity, then least cost. Rules 1 to 4 hold if they can at all.
    """
    stocks = {key: least_stocks(scenario, facility) for key, facility in scenario.facilities.items()}
    largest = largest_trucks(scenario)
    for waste_type, capacity in fleet_capacity(scenario).items():
        own = [key for key in stocks if waste_type in stocks[key]]
        own.sort(key=lambda key: -sum(stocks[key][waste_type].collected))
        spare = [allowed(capacity)] * scenario.settings.days
        for key in own:
            spare = _shifted(spare, stocks[key][waste_type], -1)
        for _ in range(_PASSES):
            for key in own:
                facility, present = scenario.facilities[key], stocks[key][waste_type]
                spare = _shifted(spare, present, +1)
                others = [stock for kind, stock in stocks[key].items() if kind != waste_type]
                options = [present, *_rhythms(scenario, facility, waste_type, others, largest[waste_type])]
                best = _best(options, spare, visit_costs[key, waste_type], facility.holding_cost)
                stocks[key][waste_type], spare = best, _shifted(spare, best, -1)
            if min(spare) >= 0:
                break
    return {
        key: {kind: stock.visit_days for kind, stock in own.items()} for key, own in stocks.items() if own
    }


def _shifted(spare: list[float], stock: Stock, sign: int) -> list[float]:
    return [kg + sign * collected for kg, collected in zip(spare, stock.collected, strict=True)]


def _best(options: list[Stock], spare: list[float], visit_cost: float, holding_cost: float) -> Stock:
    def badness(stock: Stock) -> tuple[float, float]:
        overload = sum(kg - room for kg, room in zip(stock.collected, spare, strict=True) if kg > room)
        return round(overload, 6), visit_cost * len(stock.visit_days) + holding_cost * sum(stock.overnight)

    return min(options, key=badness)


def _rhythms(
    scenario: Scenario, facility: Facility, waste_type: str, others: list[Stock], truck_kg: float
) -> Iterator[Stock]:
    """A visit on every n-th pickup day, from each start, for as long as any such rhythm obeys the rules."""
    days = sorted(facility.pickup_days)
    closing = days[-1:] if scenario.settings.cycle == "empty" else []
    for step in range(1, len(days) + 1):
        any_fits = False
        for start in range(step):
            stock = stock_on(scenario, facility, waste_type, tuple(sorted({*days[start::step], *closing})))
            if not (
                exceeds(max(stock.collected), truck_kg)
                or shared_store_excess(scenario, facility, [stock, *others])
                or any(stock_rules(scenario, facility, waste_type, stock))
            ):
                any_fits = True
                yield stock
        if not any_fits:
            return
