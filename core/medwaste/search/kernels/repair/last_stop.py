"""A pickup as a route's last stop, with the route going on to the center that suits that stop.

Where risk counts, a detour by a facility can keep a whole load away from a town. Neither the insertion nor
the change of center pays alone.
"""

import math

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess
from medwaste.search.kernels.deltas import (
    Insertion,
    Pickup,
    insertion_at,
    leg_rates,
    unloading_rate,
)
from medwaste.search.kernels.duration import DurationSegment, added_overtime_penalty, drive, via
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import base_of, log_route, measure, measure_leg, update_totals
from medwaste.search.kernels.state import CENTER_CAPACITY, State


@inlined
def nearest_center(instance: Instance, state: State, pickup: Pickup, vehicle: Record) -> int:
    """The center to which the pickup alone adds least. `set_unloading_deltas` must have been run for it."""
    legs, chosen, lowest = instance.legs[instance.streams[pickup.stream].place], NONE, math.inf
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    for center in state.treating[: state.totals.treating]:
        leg = legs[instance.centers[center].place]
        delta = state.centers[center].unloading_delta + per_km * leg.km
        delta += pickup.kg * (per_kg_km * leg.km + per_kg_person * leg.people)
        if delta < lowest:
            chosen, lowest = center, delta
    return chosen


@inlined
def redirection_delta(instance: Instance, state: State, pickup: Pickup, route: Record, center: int) -> float:
    """The delta of unloading at `center`, beside the pickup, what is already on board."""
    waste_type, intake = instance.streams[pickup.stream].waste_type, state.intake[pickup.day]
    per_kg = unloading_rate(state, instance.treatments[center, waste_type], center)
    per_kg -= unloading_rate(state, instance.treatments[route.center, waste_type], route.center)
    excess = added_excess(intake[center] + pickup.kg, route.load, instance.centers[center].capacity)
    excess += added_excess(intake[route.center], -route.load, instance.centers[route.center].capacity)
    return route.load * per_kg + excess * state.limits[CENTER_CAPACITY].penalty


@inlined
def _outer_minutes(instance: Instance, base: int, first: int, ending: DurationSegment) -> float:
    """The minutes of a route that a new ending can change: to the first stop, the ending, and home."""
    return drive(instance, base, first).minutes + ending.minutes + drive(instance, ending.last, base).minutes


@inlined
def as_last_stop(
    instance: Instance, state: State, pickup: Pickup, route: Record, center: int, best: Insertion
) -> Insertion:
    """The better of `best` and the pickup as the last stop of a route that goes on to `center`."""
    vehicle, head = instance.vehicles[route.vehicle], state.nodes[route.head]
    if center == route.center or route.load + pickup.kg > vehicle.capacity:
        return best
    here, last = instance.streams[pickup.stream].place, state.nodes[head.previous]
    end, old_end = instance.centers[center].place, instance.centers[route.center].place
    base, first = base_of(vehicle, end), state.nodes[head.next].place
    way_in, way_out = instance.legs[here, last.place], instance.legs[here, end]
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    detour_km = way_in.km_back + way_out.km - last.leg_km
    detour_people = way_in.people_back + way_out.people - last.leg_people
    empty_km = instance.legs[end, base].km - instance.legs[old_end, head.place].km
    empty_km += instance.legs[base, first].km - head.leg_km
    delta = state.centers[center].unloading_delta + redirection_delta(instance, state, pickup, route, center)
    delta += per_km * (detour_km + empty_km) + per_kg_km * (route.load * detour_km + pickup.kg * way_out.km)
    delta += per_kg_person * (route.load * detour_people + pickup.kg * way_out.people)
    if delta < best.delta and vehicle.shift_min < math.inf:
        added = _outer_minutes(instance, base, first, via(instance, last.place, here, end))
        added -= _outer_minutes(instance, head.place, first, drive(instance, last.place, old_end))
        delta += added_overtime_penalty(state, vehicle, route, added)
    return insertion_at(delta, head.previous, NONE, center) if delta < best.delta else best


@kernel
def redirect(instance: Instance, state: State, index: int, center: int) -> None:
    """Send a route to another center, with its stops in the same order."""
    route = state.routes[index]
    head = state.nodes[route.head]
    log_route(state, index)
    update_totals(instance, state, route, -1.0)
    route.center = center
    head.place = base_of(instance.vehicles[route.vehicle], instance.centers[center].place)
    measure_leg(instance, state, route, head)
    measure_leg(instance, state, route, state.nodes[head.previous])
    measure(instance, state, route)
    update_totals(instance, state, route, 1.0)
