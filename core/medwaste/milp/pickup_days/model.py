"""The pickup model of the paper's section 4.1 (equations 28 to 33), written over intervals.

An interval fixes its visit g, its amount e and each day's stock I, so equations 7 to 10 need no big M.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from pyomo.core import ConcreteModel, NonNegativeIntegers, Objective, Var

from medwaste.milp.matrix import Model
from medwaste.milp.parts import Terms, add_constraint, choose_intervals, terms_by_key, total
from medwaste.milp.pickup_days.fleet import add_fleets, set_fleets
from medwaste.milp.pickup_days.visit_costs import least_unloading
from medwaste.plan.feasibility.pickup_intervals import PickupInterval
from medwaste.plan.feasibility.route_bounds import vehicles_for
from medwaste.plan.run import VisitDays
from medwaste.plan.stock import Stocks
from medwaste.scenario.model import Scenario, Vehicle

_NO_STORES: Stocks = {}


def pickup_model(
    scenario: Scenario,
    intervals: Sequence[PickupInterval],
    visit_costs: Mapping[tuple[str, str], float],
    fixed: Stocks = _NO_STORES,
) -> Model:
    """Build the MILP that chooses among `intervals` at the least cost of visits, trips, fleet and holding.

    The fleet also serves the `fixed` stores, whose days are settled.
    """
    model = ConcreteModel("pickup days")
    choose_intervals(model, scenario, intervals)
    fixed_kg = _daily_kg(fixed)
    collected: dict[tuple[str, int], Terms] = {key: [] for key in fixed_kg}
    cost: Terms = []
    for interval, chosen in zip(intervals, model.interval.values(), strict=True):
        collected.setdefault((interval.waste_type, interval.day), []).append((interval.kg, chosen))
        holding = scenario.facilities[interval.facility].holding_cost * interval.kg_nights
        cost.append((visit_costs[interval.facility, interval.waste_type] + holding, chosen))

    driving = [(vehicle.id, day) for kind, day in collected for vehicle in vehicles_for(scenario, kind)]
    model.trips = Var(driving, domain=NonNegativeIntegers, doc="ρ: the trips of a row's trucks on a day")
    for (key, day), trips in model.trips.items():
        vehicle = scenario.vehicles[key]
        trips.setub(min(vehicle.count * vehicle.max_trips, len(scenario.facilities)))
        collected[vehicle.waste_type, day].append((-scenario.settings.usable(vehicle.capacity_kg), trips))
        cost.append((_trip_cost(scenario, vehicle), trips))
    add_constraint(
        model,
        "fleet_carries_pickups",
        "The trips of a day can carry that day's pickups (equation 29).",
        {key: total(terms) <= -fixed_kg.get(key, 0.0) for key, terms in collected.items() if terms},
    )
    cost += add_fleets(model, scenario, intervals, fixed)
    if scenario.settings.cycle == "repeat":
        _round_up_visits(model, intervals)
    model.cost = Objective(expr=total(cost), doc="Visits, trips, the fleet and holding (equation 28)")
    return model


def _daily_kg(stocks: Stocks) -> dict[tuple[str, int], float]:
    """By waste type and day."""
    collected: dict[tuple[str, int], float] = defaultdict(float)
    for (_, waste_type), stock in stocks.items():
        for day in stock.visit_days:
            collected[waste_type, day] += stock.collected[day - 1]
    return collected


def _trip_cost(scenario: Scenario, vehicle: Vehicle) -> float:
    return vehicle.cost_per_trip + vehicle.cost_per_hour / 60 * least_unloading(scenario, vehicle.waste_type)


def _round_up_visits(model: Model, intervals: Sequence[PickupInterval]) -> None:
    """Without these rows, the LP relaxation of a repeating week visits a store 5/3 times."""
    visits = terms_by_key()
    batches: dict[tuple[str, str], set[int]] = defaultdict(set)
    longest: dict[tuple[str, str], int] = defaultdict(int)
    for interval, chosen in zip(intervals, model.interval.values(), strict=True):
        store = interval.facility, interval.waste_type
        visits[store].append((1, chosen))
        batches[store].update(interval.batches)
        longest[store] = max(longest[store], len(interval.batches))
    add_constraint(
        model,
        "store_has_whole_visits",
        "A store has at least as many visits as its longest interval needs to cover the cycle.",
        {
            store: total(terms) >= math.ceil(len(batches[store]) / longest[store])
            for store, terms in visits.items()
            if len(batches[store]) % longest[store]
        },
    )


def set_start(
    model: Model,
    scenario: Scenario,
    intervals: Sequence[PickupInterval],
    visit_days: VisitDays,
    fixed: Stocks,
) -> None:
    """Give the variables the values of a schedule, using the trucks that are cheapest by the kg first."""
    days = scenario.settings.days
    collected, taken = _daily_kg(fixed), set()
    # Of the intervals that end on a visit and pass over none, the longest is the pickup.
    for index in sorted(range(len(intervals)), key=lambda index: -len(intervals[index].stock)):
        interval = intervals[index]
        visits, pickup = (
            visit_days[interval.facility][interval.waste_type],
            (interval.facility, interval.waste_type, interval.day),
        )
        chosen = (
            interval.day in visits
            and pickup not in taken
            and sum(day in visits for day, _ in interval.stock_by_day(days)) == 1
        )
        model.interval[index].value = int(chosen)
        if chosen:
            taken.add(pickup)
            collected[interval.waste_type, interval.day] += interval.kg
    for (waste_type, day), kg in collected.items():
        for vehicle in sorted(vehicles_for(scenario, waste_type), key=lambda each: _kg_cost(scenario, each)):
            trips, load = model.trips[vehicle.id, day], scenario.settings.usable(vehicle.capacity_kg)
            trips.value = min(trips.ub, max(math.ceil(kg / load), 0))
            kg -= trips.value * load
    set_fleets(model, scenario)


def _kg_cost(scenario: Scenario, vehicle: Vehicle) -> float:
    return (_trip_cost(scenario, vehicle) + vehicle.fixed_cost_day / vehicle.max_trips) / vehicle.capacity_kg
