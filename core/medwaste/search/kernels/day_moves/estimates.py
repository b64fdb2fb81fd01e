"""Estimate what other days for a stream would add to the objective, without changing the plan.

Minutes are taken to be in proportion to km. Opening hours, safe roads and the fleet are left out. So an
estimate only decides whether a move is made; the move is then accepted at its true objective.

A stream's *trial* is a row of `state.trials`: its stock on each day under the other days.
"""

import math

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.deltas import leg_rates, unloading_rate
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import place_after
from medwaste.search.kernels.state import CENTER_CAPACITY, LOAD, SHIFT, STORAGE, State
from medwaste.search.kernels.stock import has_day

OWN, SIBLING = range(2)  # the rows of `state.trials`
NEAREST_VISITS = 5


@inlined
def start_trial(instance: Instance, state: State, stream: int, days: int, trial: int) -> float:
    """Write a stream's stock under these days, and return the delta of holding it."""
    gap, holding_cost = 1, -state.schedules[stream].holding_cost
    while instance.repeats and not has_day(days, instance.days - gap):
        gap += 1
    for day in range(instance.days):
        pickup = instance.pickups[stream, day, gap]
        state.trials[trial, day].stock = pickup.kg
        holding_cost += pickup.holding_cost * has_day(days, day)
        gap = 1 if has_day(days, day) else gap + 1
    return float(state.settings.cost_weight * holding_cost)


@inlined
def overflow_delta(instance: Instance, state: State, stream: int, sibling: int) -> float:
    """The delta of the shared store's penalty, under the trials of a stream and of a sibling or NONE."""
    source = instance.streams[stream]
    if source.shared_storage == math.inf:
        return 0.0
    overflow = -state.schedules[source.first_sibling].overflow
    for day in range(instance.days):
        stock = state.trials[OWN, day].stock
        for other in range(source.first_sibling, source.end_sibling):
            if other != stream:
                stock += state.trials[SIBLING, day].stock if other == sibling else state.stock[other, day]
        overflow += excess_over(stock, source.shared_storage)
    return float(state.limits[STORAGE].penalty * overflow)


@inlined
def _load_delta(instance: Instance, state: State, route: Record, kg: float) -> float:
    """The delta of bringing `kg` more to a route's center, apart from the ride."""
    vehicle, center = instance.vehicles[route.vehicle], route.center
    delta = kg * unloading_rate(state, instance.treatments[center, vehicle.waste_type], center)
    excess = added_excess(state.intake[route.day, center], kg, instance.capacities[route.day, center])
    delta += state.limits[CENTER_CAPACITY].penalty * excess
    return float(delta + state.limits[LOAD].penalty * added_excess(route.load, kg, vehicle.capacity))


@inlined
def _ride(instance: Instance, state: State, route: Record, km: float, people: float) -> float:
    """What a kg adds that rides so many km, past so many people."""
    _, per_kg_km, per_kg_person = leg_rates(state, instance.vehicles[route.vehicle])
    return per_kg_km * km + per_kg_person * people


@inlined
def _detour_delta(
    instance: Instance, state: State, route: Record, load: float, km: float, people: float, service_min: float
) -> float:
    """The delta of driving `km` more, past `people` more, with `load` on board."""
    vehicle, minutes = instance.vehicles[route.vehicle], state.settings.minutes_per_km * km + service_min
    delta = state.settings.cost_weight * (vehicle.cost_per_km * km + vehicle.cost_per_min * minutes)
    delta += state.limits[SHIFT].penalty * added_excess(route.minutes, minutes, vehicle.shift_min)
    return float(delta + load * _ride(instance, state, route, km, people))


@inlined
def _skipping_delta(instance: Instance, state: State, route: Record, node: Record) -> float:
    """The delta of driving past a stop, or of not driving at all if it is the trip's only one."""
    before, service_min = state.nodes[node.previous], instance.calls[node.place].minutes
    km, people, saved = -before.leg_km - node.leg_km, -before.leg_people - node.leg_people, 0.0
    if route.size > 1:
        shortcut = instance.legs[before.place, place_after(instance, state, route, node)]
        km, people = km + shortcut.km, people + shortcut.people
    else:
        km -= route.km_home
        service_min += instance.calls[instance.centers[route.center].place].minutes
        saved = state.settings.cost_weight * instance.vehicles[route.vehicle].cost_per_trip
    return float(_detour_delta(instance, state, route, before.load, km, people, -service_min) - saved)


@kernel
def present_visits_delta(instance: Instance, state: State, stream: int, days: int, trial: int) -> float:
    """The estimate for the stream's visits that are dropped, or that collect another amount."""
    delta = 0.0
    for day in range(instance.days):
        node = state.nodes[stream * instance.days + day]
        kg = has_day(days, day) * state.trials[trial, day].stock - node.kg
        if node.route != NONE and kg != 0:
            route, before = state.routes[node.route], state.nodes[node.previous]
            delta += _load_delta(instance, state, route, kg)
            delta += kg * _ride(
                instance, state, route, route.km - before.km_done, route.people - before.people_done
            )
            if not has_day(days, day):
                delta += _skipping_delta(instance, state, route, node)
    return delta


@inlined
def _nearby_position(
    instance: Instance, state: State, stream: int, day: int, kg: float, lowest: float
) -> tuple[int, float]:
    """The node behind which a pickup adds least, beside a near visit; NONE unless that is below `lowest`."""
    nodes, here, seen, chosen = state.nodes, instance.streams[stream].place, 0, NONE
    legs_in, legs_out, service_min = instance.legs_in[here], instance.legs[here], instance.calls[here].minutes
    for neighbour in instance.neighbours[stream]:
        if neighbour == NONE or seen == NEAREST_VISITS:
            break
        near = neighbour * instance.days + day
        if nodes[near].route == NONE:
            continue
        route, seen = state.routes[nodes[near].route], seen + 1
        flat = _load_delta(instance, state, route, kg)
        if flat >= lowest:
            continue
        for after in (near, nodes[near].previous + 0):
            node = nodes[after]
            way_in, way_out = legs_in[node.place], legs_out[place_after(instance, state, route, node)]
            km, people = (
                way_in.km + way_out.km - node.leg_km,
                way_in.people + way_out.people - node.leg_people,
            )
            delta = flat + _detour_delta(instance, state, route, node.load, km, people, service_min)
            km, people = (
                way_out.km + route.km - node.km_done,
                way_out.people + route.people - node.people_done,
            )
            delta += kg * _ride(instance, state, route, km, people)
            if delta < lowest:
                chosen, lowest = after, delta
    return chosen, lowest


@kernel
def new_visits_delta(
    instance: Instance, state: State, stream: int, days: int, trial: int, bound: float
) -> float:
    """The estimate for the stream's new visits, whose positions go to the trial. Infinite from `bound` on."""
    delta = 0.0
    for day in range(instance.days):
        if has_day(days & ~state.schedules[stream].days, day):
            visit = state.trials[trial, day]
            visit.after, added = _nearby_position(instance, state, stream, day, visit.stock, bound - delta)
            if visit.after == NONE:
                return math.inf
            delta += added
    return delta
