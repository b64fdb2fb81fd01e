"""Pickup days without a solver: stage 1's first solution, and its answer when HiGHS has none."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from medwaste.plan.feasibility.pickup_intervals import (
    collection_days,
    fleet_capacity,
    largest_trucks,
    least_stocks,
    stock_on,
)
from medwaste.plan.feasibility.route_bounds import vehicles_for
from medwaste.plan.feasibility.visit_counts import most_visited
from medwaste.plan.rules.storage import shared_store_excess, stock_rules
from medwaste.plan.run import VisitDays
from medwaste.plan.stock import Stock
from medwaste.plan.tolerance import allowed, exceeds
from medwaste.scenario.model import Facility, Scenario

_PASSES = 3


def construct_schedule(scenario: Scenario, visit_costs: Mapping[tuple[str, str], float]) -> VisitDays:
    """Start with as many visits as each store may have; then give each in turn its best regular rhythm.

    Best is least kg above the fleet's daily capacity, then least cost, then the quietest days if trucks have
    a fixed cost. Rules 1 to 4 hold if they can at all.
    """
    stocks = {
        key: most_visited(scenario, facility) or least_stocks(scenario, facility)
        for key, facility in scenario.facilities.items()
    }
    largest = largest_trucks(scenario)
    for waste_type, capacity in fleet_capacity(scenario).items():
        own = [key for key in stocks if waste_type in stocks[key]]
        own.sort(key=lambda key: -sum(stocks[key][waste_type].collected))
        is_priced = any(vehicle.fixed_cost_day for vehicle in vehicles_for(scenario, waste_type))
        most, load = allowed(capacity), [0.0] * scenario.settings.days
        rhythms = {}
        for key in own:
            load = _shifted(load, stocks[key][waste_type], +1)
            facility = scenario.facilities[key]
            regular = _regular_days(
                facility, collection_days(scenario, facility, waste_type), level=is_priced
            )
            rhythms[key] = list(
                _rhythms(scenario, facility, waste_type, regular, stocks[key], largest[waste_type])
            )
        # Stores with a visit count do not start level, so the first pass levels against a lopsided load.
        least_passes = 1 + (is_priced and any(scenario.facilities[key].max_visits < len(load) for key in own))
        for passes in range(1, _PASSES + 1):
            for key in own:
                facility, present = scenario.facilities[key], stocks[key][waste_type]
                load = _shifted(load, present, -1)
                options = [present, *rhythms[key]]
                prices = visit_costs[key, waste_type], facility.holding_cost
                best = _best(options, load, most, *prices, level=is_priced)
                stocks[key][waste_type], load = best, _shifted(load, best, +1)
            if max(load) <= most and passes >= least_passes:
                break
    return {
        key: {kind: stock.visit_days for kind, stock in own.items()} for key, own in stocks.items() if own
    }


def _shifted(load: list[float], stock: Stock, sign: int) -> list[float]:
    return [kg + sign * collected for kg, collected in zip(load, stock.collected, strict=True)]


def _best(
    options: list[Stock],
    load: list[float],
    most: float,
    visit_cost: float,
    holding_cost: float,
    *,
    level: bool,
) -> Stock:
    def badness(stock: Stock) -> tuple[float, ...]:
        daily = _shifted(load, stock, +1)
        overload = round(sum(kg - most for kg in daily if kg > most), 6)
        cost = visit_cost * len(stock.visit_days) + holding_cost * sum(stock.overnight)
        return (overload, round(cost, 6), sum(kg * kg for kg in daily)) if level else (overload, cost)

    return min(options, key=badness)


def _rhythms(
    scenario: Scenario,
    facility: Facility,
    waste_type: str,
    regular: Iterable[Sequence[Sequence[int]]],
    stocks: Mapping[str, Stock],
    truck_kg: float,
) -> Iterator[Stock]:
    """The regular visits that obey the rules, ever fewer, for as long as any of so many do."""
    others = [stock for kind, stock in stocks.items() if kind != waste_type]
    closing = (
        collection_days(scenario, facility, waste_type)[-1:] if scenario.settings.cycle == "empty" else ()
    )
    for alike in regular:
        any_fits = False
        for days in dict.fromkeys(tuple(sorted({*visits, *closing})) for visits in alike):
            stock = stock_on(scenario, facility, waste_type, days)
            if not (
                exceeds(max(stock.collected), truck_kg)
                or shared_store_excess(scenario, facility, [stock, *others])
                or any(stock_rules(scenario, facility, waste_type, stock))
            ):
                any_fits = True
                if facility.min_visits <= len(stock.visit_days) <= facility.max_visits:
                    yield stock
        if not any_fits:
            return


def _regular_days(
    facility: Facility, days: tuple[int, ...], *, level: bool
) -> Iterator[Sequence[Sequence[int]]]:
    """Every n-th day from each start; or, for a visit count or level days, each turn of an even spread."""
    total, steps = len(days), range(1, len(days) + 1)
    if facility.min_visits > 1 or facility.max_visits < total:
        counts = [
            visits for visits in reversed(steps) if facility.min_visits <= visits <= facility.max_visits
        ]
    elif level:
        counts = list(dict.fromkeys(math.ceil(total / step) for step in steps))
    else:
        yield from ([days[start::step] for start in range(step)] for step in steps)
        return
    for visits in counts:
        yield [[days[end - at * total // visits] for at in range(visits)] for end in range(total)]
