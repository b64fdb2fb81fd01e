"""Count the trucks that a plan needs, and price one more or one fewer.

A *pool* is the trucks that can stand in for each other: a vehicle row or, where trucks keep their bases, a
row at one center. Its k-th truck works on each day that needs k or more.

A fleet is a maximum over days, so most moves would leave its cost as it is. A chain therefore pays for a
truck only the share `state.truck_shares[days worked]`. That is concave, so trucks that work seldom are given
up first, and it becomes 1 as the chain cools.
"""

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.state import FLEET, State


@inlined
def pool_of(instance: Instance, row: int, center: int) -> int:
    """The pool of a truck whose last trip goes to `center`."""
    vehicle = instance.vehicles[row]
    return vehicle.first_pool + (center if vehicle.keeps_center else 0)


@inlined
def has_spare_truck(instance: Instance, state: State, day: int, row: int) -> bool:
    return bool(state.working[day, row] < instance.vehicles[row].count)


@inlined
def days_above(instance: Instance, state: State, pool: int, trucks: int) -> int:
    """On how many days more than so many of the pool's trucks work."""
    days = 0
    for day in range(instance.days):
        days += state.trucks[pool, day] > trucks
    return days


@inlined
def count_truck(instance: Instance, state: State, route: Record, change: int) -> None:
    """Add the truck whose day this route ends (`change` 1), or take it away (-1)."""
    row, pool = route.vehicle, pool_of(instance, route.vehicle, route.center)
    trucks, fewer = state.trucks[pool, route.day], change < 0
    other_days = days_above(instance, state, pool, trucks - fewer) - fewer
    state.trucks[pool, route.day] = trucks + change
    state.working[route.day, row] += change
    state.trucks_by_days[row, other_days + 1] += change
    if other_days == 0:
        state.fleets[row] += change
    else:
        state.trucks_by_days[row, other_days] -= change


@inlined
def _truck_day_objective(instance: Instance, state: State, row: int, other_days: int) -> float:
    settings, shares = state.settings, state.truck_shares
    whole = settings.cost_weight * instance.vehicles[row].fixed_cost + settings.truck_weight
    return float(whole * (shares[other_days + 1] - shares[other_days]))


@kernel
def fleet_delta(
    instance: Instance, state: State, day: int, old_row: int, old_center: int, row: int, center: int
) -> float:
    """The delta if a truck of `row` that ends at `center` works in place of another, or of NONE."""
    pool, penalty = pool_of(instance, row, center), state.limits[FLEET].penalty
    other_days = days_above(instance, state, pool, state.trucks[pool, day])
    delta, fleet = _truck_day_objective(instance, state, row, other_days), state.fleets[row]
    if old_row != NONE:
        old_pool = pool_of(instance, old_row, old_center)
        if old_pool == pool:
            return 0.0
        days_left = days_above(instance, state, old_pool, state.trucks[old_pool, day] - 1) - 1
        delta -= _truck_day_objective(instance, state, old_row, days_left)
        if days_left == 0:
            count = instance.vehicles[old_row].count
            delta += penalty * added_excess(float(state.fleets[old_row]), -1.0, count)
            fleet -= old_row == row
    if other_days == 0:
        delta += penalty * added_excess(float(fleet), 1.0, instance.vehicles[row].count)
    return float(delta)


@kernel
def total_fleet(instance: Instance, state: State) -> None:
    """Bring the totals of the fleet up to date."""
    totals, excess = state.totals, 0.0
    totals.fleet_cost = totals.smoothed_fleet_cost = totals.smoothed_trucks = totals.trucks = 0
    for row in range(len(instance.vehicles)):
        vehicle, shared = instance.vehicles[row], 0.0
        for days in range(1, instance.days + 1):
            shared += state.trucks_by_days[row, days] * state.truck_shares[days]
        totals.trucks += state.fleets[row]
        totals.fleet_cost += state.fleets[row] * vehicle.fixed_cost
        totals.smoothed_trucks += shared
        totals.smoothed_fleet_cost += shared * vehicle.fixed_cost
        excess += excess_over(float(state.fleets[row]), vehicle.count)
    state.limits[FLEET].excess = excess
