"""The fixed cost of the fleet in the pickup model. It is paid for the busiest day, so it levels the days.

Minutes are estimates here, so they only set a price: a fleet may be a fraction, or above its count.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

from pyomo.core import NonNegativeReals, Var

from medwaste.milp.matrix import Model
from medwaste.milp.parts import Terms, add_constraint, terms_by_key, total
from medwaste.milp.pickup_days.visit_costs import workload
from medwaste.plan.feasibility.pickup_intervals import PickupInterval
from medwaste.plan.feasibility.route_bounds import centers_for, vehicles_for
from medwaste.plan.stock import Stocks
from medwaste.scenario.model import Scenario, Vehicle


def add_fleets(model: Model, scenario: Scenario, intervals: Sequence[PickupInterval], fixed: Stocks) -> Terms:
    """Add `model.fleet` for the rows with a fixed cost, and return what they cost."""
    vehicles = scenario.vehicles
    priced = [(key, day) for key, day in model.trips if vehicles[key].fixed_cost_day]
    model.fleet = Var(
        list(dict.fromkeys(key for key, _ in priced)), domain=NonNegativeReals, doc="The trucks of a row"
    )
    add_constraint(
        model,
        "fleet_drives_trips",
        "A fleet with a fixed cost has the trucks for each day's trips.",
        {
            (key, day): total([(1, model.trips[key, day]), (-vehicles[key].max_trips, model.fleet[key])]) <= 0
            for key, day in priced
        },
    )
    kinds = dict.fromkeys(vehicles[key].waste_type for key in model.fleet)
    timed = {kind: workload(scenario, kind) for kind in kinds if _has_priced_time(scenario, kind)}
    minutes = terms_by_key()
    for interval, chosen in zip(intervals, model.interval.values(), strict=True):
        if work := timed.get(interval.waste_type):
            minutes[interval.waste_type, interval.day].append((work.visits[interval.facility], chosen))
    for (key, day), trips in model.trips.items():
        if work := timed.get(vehicles[key].waste_type):
            own = [(work.trip, trips), (-_day_minutes(vehicles[key]), model.fleet[key])]
            minutes[vehicles[key].waste_type, day] += own
    taken: dict[tuple[str, int], float] = defaultdict(float)
    for (facility, waste_type), stock in fixed.items():
        for day in stock.visit_days if waste_type in timed else ():
            taken[waste_type, day] += timed[waste_type].visits[facility]
    add_constraint(
        model,
        "fleet_has_time",
        "Fleets with a fixed cost and limited hours have the time for each day's visits and trips.",
        {key: total(terms) <= -taken[key] for key, terms in minutes.items()},
    )
    days = scenario.settings.days
    return [(vehicles[key].fixed_cost_day * days, fleet) for key, fleet in model.fleet.items()]


def set_fleets(model: Model, scenario: Scenario) -> None:
    """Give the fleets values that cover the intervals and trips of a start, so that HiGHS accepts it."""
    for variable in (*model.trips.values(), *model.fleet.values()):
        variable.value = variable.value or 0
    for key, day in model.fleet_drives_trips:
        needed = model.trips[key, day].value / scenario.vehicles[key].max_trips
        model.fleet[key].value = max(model.fleet[key].value, needed)
    for (waste_type, _), row in model.fleet_has_time.items():
        vehicle = min(vehicles_for(scenario, waste_type), key=lambda each: each.fixed_cost_day)
        model.fleet[vehicle.id].value += max(-row.uslack(), 0.0) / _day_minutes(vehicle)


def _has_priced_time(scenario: Scenario, waste_type: str) -> bool:
    """One free truck, or one with an endless day, would have the time for everything."""
    return bool(centers_for(scenario, waste_type)) and all(
        vehicle.fixed_cost_day and 0 < _day_minutes(vehicle) < math.inf
        for vehicle in vehicles_for(scenario, waste_type)
    )


def _day_minutes(vehicle: Vehicle) -> float:
    return min(vehicle.max_shift_min, vehicle.latest_end - (vehicle.earliest_start or 0.0))
