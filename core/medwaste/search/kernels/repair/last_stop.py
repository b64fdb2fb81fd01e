"""A pickup as a route's last stop, with the route going on to the center that suits that stop.

Where risk counts, a detour by a facility can keep a whole load away from a town. Neither the insertion nor
the change of center pays alone.
"""

import math

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess
from medwaste.search.kernels.deltas import Insertion, Pickup, insertion_after, leg_rates, unloading_rate
from medwaste.search.kernels.duration import (
    day_objective,
    join,
    leaving,
    onward,
    stop_segment,
    time_objective,
    until,
)
from medwaste.search.kernels.fleet import fleet_delta
from medwaste.search.kernels.instance import NONE, Instance, Record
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
    capacities = instance.capacities[pickup.day]
    per_kg = unloading_rate(state, instance.treatments[center, waste_type], center)
    per_kg -= unloading_rate(state, instance.treatments[route.center, waste_type], route.center)
    excess = added_excess(intake[center] + pickup.kg, route.load, capacities[center])
    excess += added_excess(intake[route.center], -route.load, capacities[route.center])
    return route.load * per_kg + excess * state.limits[CENTER_CAPACITY].penalty


@kernel
def _time_delta(instance: Instance, state: State, route: Record, here: int, end: int) -> float:
    vehicle, last = instance.vehicles[route.vehicle], state.nodes[route.head].previous
    base, day = route.base, until(instance, state, last)
    if route.ends_day and vehicle.depot == NONE:
        # The base moves with the last center, so the day is timed again from its start.
        base, day, index = end, leaving(vehicle, end), state.routes[route.first_trip].head
        while index != last:
            trip, index = state.routes[state.nodes[index].route], state.nodes[index].next
            if index == trip.head:
                index = state.routes[trip.later].head
            day = join(instance, day, stop_segment(instance, state.nodes[index].place))
    day = join(instance, join(instance, day, stop_segment(instance, here)), stop_segment(instance, end))
    if not route.ends_day:
        later = state.routes[route.later]
        day = join(instance, day, onward(instance, state, later, later.head, route.resumes_at))
    before = time_objective(state, vehicle, route.minutes, route.warp)
    return day_objective(instance, state, vehicle, day, base) - before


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
    way_in, way_out = instance.legs_in[here, last.place], instance.legs[here, end]
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    detour_km = way_in.km + way_out.km - last.leg_km
    detour_people = way_in.people + way_out.people - last.leg_people
    empty_km = instance.legs[end, route.resumes_at].km - instance.legs[old_end, route.resumes_at].km
    delta = state.centers[center].unloading_delta + redirection_delta(instance, state, pickup, route, center)
    delta += per_km * (detour_km + empty_km) + per_kg_km * (route.load * detour_km + pickup.kg * way_out.km)
    delta += per_kg_person * (route.load * detour_people + pickup.kg * way_out.people)
    if delta < best.delta and route.ends_day and vehicle.keeps_center:
        delta += fleet_delta(instance, state, route.day, route.vehicle, route.center, route.vehicle, center)
    if delta < best.delta and instance.timed:
        delta += _time_delta(instance, state, route, here, end)
    return insertion_after(delta, head.previous, NONE, center) if delta < best.delta else best
