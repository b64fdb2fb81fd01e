"""The objective of the whole working plan: open centers, residue, and penalties for exceeded limits."""

import math

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.fleet import total_fleet
from medwaste.search.kernels.instance import Instance, Record
from medwaste.search.kernels.state import CENTER_CAPACITY, State
from medwaste.search.kernels.transport import Transport, ship

ROUNDING_ERROR = 1e-8  # what rounding leaves of a running sum that should be zero
UNLIMITED_KG = 1e12  # finite, so that a disposal center's use shows in the room it has left
CAP_STEEPNESS = 8.0
IMPROVEMENT = 1e-6  # the least gain that counts, in units of `scale`


@kernel
def list_centers(instance: Instance, state: State) -> None:
    """Bring all that depends on the open centers up to date."""
    totals = state.totals
    totals.treating = totals.disposing = 0
    totals.fixed_cost = totals.disposal_capacity = 0.0
    for index in range(len(instance.centers)):
        center = instance.centers[index]
        if state.centers[index].open:
            totals.fixed_cost += center.fixed_cost
            if center.disposal:
                state.disposing[totals.disposing] = index
                totals.disposing += 1
                totals.disposal_capacity += center.capacity
            else:
                state.treating[totals.treating] = index
                totals.treating += 1
    for source in state.treating[: totals.treating]:
        cheapest = math.inf if totals.disposing > 0 else 0.0
        for sink in state.disposing[: totals.disposing]:
            cheapest = min(cheapest, instance.haul_cost[source, sink])
        state.haul_cost[source] = cheapest
    for day in range(instance.days):
        state.days[day].stale = True


@kernel
def _ship_residue(instance: Instance, state: State, day: int) -> None:
    sinks, sources = state.disposing[: state.totals.disposing], 0
    for center in state.treating[: state.totals.treating]:
        if state.residue[day, center] > ROUNDING_ERROR:
            state.items[sources] = center
            sources += 1
    for sink in sinks:
        state.room[sink] = min(instance.centers[sink].capacity, UNLIMITED_KG)
    cost, unshipped = ship(
        Transport(
            instance.haul_cost, state.residue[day], state.room, state.items[:sources], sinks, state.keys
        )
    )
    for sink in sinks:
        used = state.room[sink] < min(instance.centers[sink].capacity, UNLIMITED_KG)
        site = state.centers[sink]
        site.days_used = site.days_used & ~(1 << day) | used << day
    today = state.days[day]
    state.totals.cost += cost - today.residue_cost
    state.limits[CENTER_CAPACITY].excess += unshipped - today.unshipped
    today.residue_cost, today.unshipped, today.stale = cost, unshipped, False


@inlined
def is_idle(instance: Instance, state: State, center: int) -> bool:
    """Whether a center takes in nothing and may close."""
    site = state.centers[center]
    return site.routes == 0 and site.days_used == 0 and not instance.centers[center].must_open


@kernel
def finish_totals(instance: Instance, state: State) -> None:
    """Finish the totals after a move."""
    totals = state.totals
    for day in range(instance.days):
        if state.days[day].stale:
            _ship_residue(instance, state, day)
    total_fleet(instance, state)
    totals.idle_cost = 0.0
    for centers in (state.treating[: totals.treating], state.disposing[: totals.disposing]):
        for center in centers:
            if is_idle(instance, state, center):
                totals.idle_cost += instance.centers[center].fixed_cost
    for limit in state.limits:
        if limit.excess < ROUNDING_ERROR:
            limit.excess = 0.0


@inlined
def plan_cost(state: State) -> float:
    """The cost of the working plan as it would be saved, without its idle centers."""
    totals = state.totals
    return totals.cost + totals.fleet_cost + totals.fixed_cost - totals.idle_cost


@inlined
def objective(settings: Record, cost: float, risk: float) -> float:
    """What a chain minimises: a weighted sum. Under a cap, risk weighs much above it and little below it."""
    if settings.risk_cap < math.inf:
        risk -= settings.risk_cap
        risk *= CAP_STEEPNESS if risk > 0 else 1 / CAP_STEEPNESS
    return settings.cost_weight * cost + settings.risk_weight * risk


@inlined
def violation(state: State) -> float:
    """How far the plan is from feasible, at base penalties; zero if it is feasible."""
    total = 0.0
    for limit in state.limits:
        total += limit.excess * limit.base_penalty
    return total


@inlined
def accepted_violation(state: State) -> float:
    """The `violation` before the current move. Just after an `undo`, `violation` itself is out of date."""
    total = 0.0
    for limit in state.limits:
        total += limit.accepted_excess * limit.base_penalty
    return total


@inlined
def penalised_objective(state: State) -> float:
    """The objective plus the penalties. Idle centers are paid for, so that using one looks free."""
    settings, totals = state.settings, state.totals
    total = objective(settings, totals.cost + totals.fixed_cost + totals.smoothed_fleet_cost, totals.risk)
    total += settings.truck_weight * totals.smoothed_trucks
    for limit in state.limits:
        total += limit.excess * limit.penalty
    return total
