"""The terms of a *delta*: the change in a chain's penalised objective that a move would make."""

import math
from typing import NamedTuple

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.duration import time_objective
from medwaste.search.kernels.fleet import total_fleet
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import driving_cost, group_of, routes_of
from medwaste.search.kernels.state import CENTER_CAPACITY, FLEET, LOAD, State

PREDICTION_TOLERANCE = 1e-7


class Pickup(NamedTuple):
    """A visit to be inserted, and the kg that it collects."""

    stream: int
    day: int
    kg: float


class Insertion(NamedTuple):
    """A position for a pickup, and its delta.

    It lies behind the node `after`. That route then has the row `vehicle` and goes to `center`, each unless
    NONE. With no `after` it lies on a new trip, between the trips `earlier` and `later` of one truck.
    """

    delta: float
    after: int
    vehicle: int
    center: int
    earlier: int
    later: int


@inlined
def insertion_at(delta: float, after: int, vehicle: int, center: int, earlier: int, later: int) -> Insertion:
    """Make an `Insertion`. Going through a kernel widens the integers, so that all have one type."""
    return Insertion(delta, after, vehicle, center, earlier, later)


@inlined
def insertion_after(delta: float, after: int, vehicle: int, center: int) -> Insertion:
    return insertion_at(delta, after, vehicle, center, NONE, NONE)


@inlined
def on_new_trip(delta: float, vehicle: int, center: int, earlier: int, later: int) -> Insertion:
    return insertion_at(delta, NONE, vehicle, center, earlier, later)


@inlined
def no_insertion(bound: float) -> Insertion:
    """What any position with a delta below `bound` beats."""
    return insertion_at(bound, NONE, NONE, NONE, NONE, NONE)


@inlined
def leg_rates(state: State, vehicle: Record) -> tuple[float, float, float]:
    """What a km, a kg·km and a kg·person add to the objective."""
    settings = state.settings
    return (
        settings.cost_weight * vehicle.cost_per_km,
        settings.cost_weight * vehicle.cost_per_kg_km,
        settings.risk_weight * vehicle.risk_weight,
    )


@inlined
def unloading_rate(state: State, treatment: Record, center: int) -> float:
    """What a kg that is unloaded at a center adds to the objective."""
    cost = treatment.cost_per_kg + treatment.residue_share * state.haul_cost[center]
    return state.settings.cost_weight * cost + state.settings.risk_weight * treatment.risk_per_kg


@kernel
def set_unloading_deltas(instance: Instance, state: State, day: int, waste_type: int, kg: float) -> None:
    """Set each open center's `unloading_delta` for this load; infinite where it is refused."""
    totals = state.totals
    for center in state.treating[: totals.treating]:
        treatment, delta = instance.treatments[center, waste_type], math.inf
        if treatment.accepted:
            residue = kg * treatment.residue_share
            excess = added_excess(state.intake[day, center], kg, instance.capacities[day, center])
            excess += added_excess(state.days[day].residue, residue, totals.disposal_capacity)
            delta = (
                kg * unloading_rate(state, treatment, center) + excess * state.limits[CENTER_CAPACITY].penalty
            )
        state.centers[center].unloading_delta = delta


@kernel
def least_unloading_rate(instance: Instance, state: State, stream: int) -> float:
    """The least that unloading a kg of the stream adds to the objective, at any open center."""
    waste_type, least = instance.streams[stream].waste_type, math.inf
    for center in state.treating[: state.totals.treating]:
        if instance.treatments[center, waste_type].accepted:
            least = min(least, unloading_rate(state, instance.treatments[center, waste_type], center))
    return least


@kernel
def driving_objective(instance: Instance, state: State, day: int, waste_type: int) -> float:
    """In debug mode: the objective and penalties of the fleet and of a group's routes, without centers."""
    total_fleet(instance, state)
    settings, totals = state.settings, state.totals
    total = settings.cost_weight * totals.smoothed_fleet_cost + settings.truck_weight * totals.smoothed_trucks
    total += state.limits[FLEET].penalty * state.limits[FLEET].excess
    for index in routes_of(instance, state, group_of(instance, day, waste_type)):
        route = state.routes[index]
        if route.load > 0:
            vehicle = instance.vehicles[route.vehicle]
            total += settings.cost_weight * driving_cost(vehicle, route) + settings.risk_weight * route.risk
            total += state.limits[LOAD].penalty * excess_over(route.load, vehicle.capacity)
            total += route.ends_day * time_objective(state, vehicle, route.minutes, route.warp)
    return float(total)


@kernel
def check_prediction(predicted: float, before: float, after: float) -> None:
    """In debug mode: raise unless a predicted delta equals the change that was measured."""
    if abs(after - before - predicted) > PREDICTION_TOLERANCE * (abs(before) + abs(after) + abs(predicted)):
        raise AssertionError("a predicted change differs from its recomputation")
