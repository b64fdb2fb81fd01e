"""The terms of a *delta*: the change in a chain's penalised objective that a move would make."""

import math
from typing import NamedTuple

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.duration import overtime_penalty
from medwaste.search.kernels.instance import Instance, Record
from medwaste.search.kernels.state import CENTER_CAPACITY, LOAD, State

PREDICTION_TOLERANCE = 1e-7


class Pickup(NamedTuple):
    """A visit to be inserted, and the kg that it collects."""

    stream: int
    day: int
    kg: float


class Insertion(NamedTuple):
    """A position for a pickup, and its delta.

    It lies behind the node `after` or, with NONE, on a new route of `vehicle`. The route then goes to
    `center` or, with NONE, where it went before.
    """

    delta: float
    after: int
    vehicle: int
    center: int


@inlined
def insertion_at(delta: float, after: int, vehicle: int, center: int) -> Insertion:
    """Make an `Insertion`. Going through a kernel widens the integers, so that all have one type."""
    return Insertion(delta, after, vehicle, center)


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
            excess = added_excess(state.intake[day, center], kg, instance.centers[center].capacity)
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
def route_objective(instance: Instance, state: State, route: Record) -> float:
    """A route's objective and penalties for driving, without those of its center."""
    if route.load == 0:
        return 0.0
    vehicle = instance.vehicles[route.vehicle]
    total = state.settings.cost_weight * route.cost + state.settings.risk_weight * route.risk
    total += state.limits[LOAD].penalty * excess_over(route.load, vehicle.capacity)
    total += overtime_penalty(state, vehicle, route.minutes)
    return total


@kernel
def check_prediction(predicted: float, before: float, after: float) -> None:
    """In debug mode: raise unless a predicted delta equals the change that was measured."""
    if abs(after - before - predicted) > PREDICTION_TOLERANCE * (abs(before) + abs(after) + abs(predicted)):
        raise AssertionError("a predicted change differs from its recomputation")
