"""What lies in each store on each day. It follows from the days of the visits alone."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from medwaste.plan.cache import once_for, scenario_cache
from medwaste.plan.plan import Route
from medwaste.scenario.model import Scenario

_MOST_STOCKS = 1 << 16


class Stock(NamedTuple):
    """The stock of one waste type at one facility over the cycle.

    Each tuple but `visit_days` is indexed by day - 1. `before` is the kg before the day's pickup, `collected`
    the kg picked up and `overnight` the kg left. `age` counts the days for which the oldest waste has been in
    store before the pickup, that day included.
    """

    visit_days: tuple[int, ...]
    before: tuple[float, ...]
    collected: tuple[float, ...]
    overnight: tuple[float, ...]
    age: tuple[int, ...]


Stocks = Mapping[tuple[str, str], Stock]
"""By (facility id, waste type)."""


def stock_for(waste: tuple[float, ...], visit_days: tuple[int, ...], repeat: bool) -> Stock:
    """The stock of a store in which `waste` arises day by day and that is emptied on `visit_days`."""
    kg, age = 0.0, 0
    if repeat and visit_days:
        for arising in waste[max(visit_days) :]:
            kg += arising
            age += kg > 0
    days = []
    for day, arising in enumerate(waste, 1):
        kg += arising
        age += kg > 0
        if day in visit_days:
            days.append((kg, kg, 0.0, age))
            kg, age = 0.0, 0
        else:
            days.append((kg, 0.0, kg, age))
    return Stock(visit_days, *zip(*days, strict=True))


def stock_lookup(scenario: Scenario) -> Callable[[tuple[float, ...], tuple[int, ...]], Stock]:
    """`stock_for(waste, visit_days)` under this scenario's kind of cycle, cached with the scenario."""
    known: dict[object, Stock] = scenario_cache(scenario, "stocks", most=_MOST_STOCKS)
    repeat = scenario.settings.cycle == "repeat"

    def stock(waste: tuple[float, ...], visit_days: tuple[int, ...]) -> Stock:
        found = known.get((waste, visit_days))
        if found is None:
            found = known[waste, visit_days] = stock_for(waste, visit_days, repeat)
        return found

    return stock


def stock_since(waste: tuple[float, ...], first: int) -> tuple[float, ...]:
    """The kg in an unvisited store on day `first`, which it starts empty, and on each day of one cycle on."""
    return tuple(accumulate(waste[first - 1 :] + waste[: first - 1]))


def days_held(scenario: Scenario, visit_days: tuple[int, ...]) -> list[list[int]]:
    """For each day, the days whose waste is in the store before the pickup.

    Stock is linear in the waste, so this follows one kg from each day through `stock_for`.
    """
    stock, days = stock_lookup(scenario), scenario.days
    traced = {arisen: stock(tuple(float(day == arisen) for day in days), visit_days) for arisen in days}
    return [[arisen for arisen in days if traced[arisen].before[day - 1]] for day in days]


def is_known(scenario: Scenario, route: Route) -> bool:
    """Whether the route's day, vehicle, stops and center all exist in the scenario."""
    return (
        route.day in scenario.days
        and route.vehicle in scenario.vehicles
        and route.center in scenario.centers
        and all(map(scenario.facilities.__contains__, route.stops))
    )


def known_routes(scenario: Scenario, routes: Sequence[Route]) -> Sequence[Route]:
    """The routes that name only what the scenario has. Nearly always all do, which is checked first."""
    all_known = (
        {route.day for route in routes} <= set(scenario.days)
        and {route.vehicle for route in routes} <= scenario.vehicles.keys()
        and {route.center for route in routes} <= scenario.centers.keys()
        and {stop for route in routes for stop in route.stops} <= scenario.facilities.keys()
    )
    return routes if all_known else [route for route in routes if is_known(scenario, route)]


def stops_by_day(scenario: Scenario, routes: Iterable[Route]) -> dict[tuple[int, str], list[str]]:
    """The facilities visited, by day and waste type."""
    visited: dict[tuple[int, str], list[str]] = defaultdict(list)
    for route in routes:
        visited[route.day, scenario.vehicles[route.vehicle].waste_type] += route.stops
    return visited


def plan_stock(scenario: Scenario, routes: Iterable[Route]) -> Stocks:
    """The stock of each store that has waste or a visit, in table order. The routes must be `is_known`."""
    return once_for(scenario, "plans' stocks", routes, lambda: _plan_stock(scenario, routes))


def _plan_stock(scenario: Scenario, routes: Iterable[Route]) -> Stocks:
    visits: dict[str, dict[str, tuple[int, ...]]] = {
        waste_type: dict.fromkeys(scenario.facilities, ()) for waste_type in scenario.waste_types
    }
    for (day, waste_type), stops in sorted(stops_by_day(scenario, routes).items()):
        days, today = visits[waste_type], (day,)
        for stop in set(stops):
            days[stop] += today
    stock = stock_lookup(scenario)
    return {
        (key, waste_type): stock(waste, visit_days)
        for key, facility in scenario.facilities.items()
        for waste_type, waste in facility.waste.items()
        if (visit_days := visits[waste_type][key]) or any(waste)
    }
