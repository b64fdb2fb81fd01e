"""Find where a pickup adds least to the objective, in constant time for each position."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, below, excess_over
from medwaste.search.kernels.deltas import (
    Insertion,
    Pickup,
    check_prediction,
    insertion_at,
    leg_rates,
    route_objective,
    set_unloading_deltas,
)
from medwaste.search.kernels.duration import (
    added_overtime_penalty,
    drive,
    join,
    overtime_penalty,
    passing,
    via,
)
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.repair.last_stop import as_last_stop, nearest_center, redirect, redirection_delta
from medwaste.search.kernels.routes import base_of, group_of, link, refresh, routes_of, start_route
from medwaste.search.kernels.state import LOAD, State

MANY_ROUTES = 40  # in a larger group, only routes that pass near the facility are tried
NEAR_VISITS = 24
NEAREST_VISITS = 8


@inlined
def has_spare_truck(instance: Instance, state: State, day: int, waste_type: int, row: int) -> bool:
    vehicle = instance.vehicles[row]
    return vehicle.waste_type == waste_type and state.trips[day, row] < vehicle.count


@kernel
def _new_route(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, at_random: bool, best: Insertion
) -> Insertion:
    """The better of `best` and the best new route for the pickup alone."""
    source = instance.streams[pickup.stream]
    lowest, legs = best.delta, instance.legs[source.place]
    for row in range(len(instance.vehicles)):
        if not has_spare_truck(instance, state, pickup.day, source.waste_type, row):
            continue
        vehicle = instance.vehicles[row]
        per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
        trip = state.settings.cost_weight * vehicle.cost_per_trip
        trip += state.limits[LOAD].penalty * excess_over(pickup.kg, vehicle.capacity)
        for center in state.treating[: state.totals.treating]:
            delta = trip + state.centers[center].unloading_delta
            if delta >= lowest and not at_random:
                continue
            end = instance.centers[center].place
            base = base_of(vehicle, end)
            delta += per_km * (legs[base].km_back + legs[end].km + instance.legs[end, base].km)
            delta += pickup.kg * (per_kg_km * legs[end].km + per_kg_person * legs[end].people)
            if vehicle.shift_min < math.inf and (delta < lowest or at_random):
                whole = join(instance, via(instance, base, source.place, end), passing(base))
                delta += overtime_penalty(state, vehicle, whole.minutes)
            rank = delta * (0.25 + rng.random()) if at_random else delta
            if rank < lowest:
                lowest, best = rank, insertion_at(delta, NONE, row, center)
    return best


@inlined
def _scan(
    instance: Instance,
    state: State,
    rng: Generator,
    pickup: Pickup,
    start: int,
    positions: int,
    best: Insertion,
) -> Insertion:
    """Try the positions behind the node `start` and those that follow it.

    A detour is driven with what is on board, and the pickup then rides the rest of the way.
    """
    nodes, kg = state.nodes, pickup.kg
    route = state.routes[nodes[start].route]
    vehicle = instance.vehicles[route.vehicle]
    flat = state.centers[route.center].unloading_delta
    flat += state.limits[LOAD].penalty * added_excess(route.load, kg, vehicle.capacity)
    if flat >= best.delta:
        return best
    here = instance.streams[pickup.stream].place
    legs, head, end = instance.legs[here], route.head, instance.centers[route.center].place
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    lowest, chosen = best.delta, NONE
    index: Any = np.uint32(start)  # unsigned, which spares the check for a negative index
    for _ in range(positions):
        node = nodes[index]
        following = end if node.next == head else nodes[node.next].place
        way_in, way_out = legs[node.place], legs[following]
        detour_km = way_in.km_back + way_out.km - node.leg_km
        delta = flat + per_km * detour_km
        if per_kg_km + per_kg_person > 0:
            detour_people = way_in.people_back + way_out.people - node.leg_people
            delta += per_kg_km * (node.load * detour_km + kg * (way_out.km + route.km - node.km_done))
            people_left = way_out.people + route.people - node.people_done
            delta += per_kg_person * (node.load * detour_people + kg * people_left)
        if delta < lowest:
            if vehicle.shift_min < math.inf:
                detour = via(instance, node.place, here, following).minutes
                detour -= drive(instance, node.place, following).minutes
                delta += added_overtime_penalty(state, vehicle, route, detour)
            if delta < lowest and (lowest == math.inf or not _blinks(state, rng)):
                lowest, chosen = delta, index
        index = node.next
    return best if chosen == NONE else insertion_at(lowest, chosen, NONE, NONE)


@inlined
def _blinks(state: State, rng: Generator) -> bool:
    """Now and then a position is overlooked, so that greedy insertion does not always repeat itself."""
    move = state.move
    move.until_blink -= 1
    if move.until_blink >= 0 or state.settings.blink_rate == 0:
        return False
    move.until_blink = int(2 * rng.random() / state.settings.blink_rate)
    return True


@inlined
def _list_routes(instance: Instance, state: State, pickup: Pickup) -> int:
    """Write the routes worth trying to `state.items`, and return how many there are."""
    routes, items, count, seen = state.routes, state.items, 0, 0
    group = group_of(instance, pickup.day, instance.streams[pickup.stream].waste_type)
    if state.group_sizes[group] > MANY_ROUTES:
        for neighbour in instance.neighbours[pickup.stream]:
            if neighbour == NONE or seen == NEAR_VISITS:
                break
            index = state.nodes[neighbour * instance.days + pickup.day].route
            seen += index != NONE
            if index != NONE and not routes[index].listed:
                routes[index].listed = True
                items[count] = index
                count += 1
        for index in items[:count]:
            routes[index].listed = False
    if count == 0:
        for index in routes_of(instance, state, group):
            items[count] = index
            count += routes[index].size > 0
    return count


@kernel
def find_insertion(instance: Instance, state: State, rng: Generator, pickup: Pickup) -> Insertion:
    """The best position for a pickup, or a random one where the move asks for that."""
    move, load_price = state.move, state.limits[LOAD].penalty
    set_unloading_deltas(instance, state, pickup.day, instance.streams[pickup.stream].waste_type, pickup.kg)
    best = insertion_at(math.inf, NONE, NONE, NONE)
    if move.fresh_route or move.at_random:
        best = _new_route(instance, state, rng, pickup, True, best)
    if move.fresh_route and best.delta < math.inf:
        return best
    count = _list_routes(instance, state, pickup)
    if move.at_random:
        return _random_insertion(instance, state, rng, pickup, count, best)
    routes, cheapest_excess, least_full = state.routes, math.inf, state.items[0]
    for index in state.items[:count]:
        route = routes[index]
        excess = added_excess(route.load, pickup.kg, instance.vehicles[route.vehicle].capacity)
        if excess == 0:
            best = _scan(instance, state, rng, pickup, route.head, route.size + 1, best)
        else:
            overloaded = state.centers[route.center].unloading_delta + load_price * excess
            if overloaded < cheapest_excess:
                cheapest_excess, least_full = overloaded, index
    best = _new_route(instance, state, rng, pickup, False, best)
    if best.delta == math.inf:
        route = routes[least_full]
        best = _scan(instance, state, rng, pickup, route.head, route.size + 1, best)
    if state.settings.risk_weight > 0 and count > 0 and not state.settings.paper_rules:
        center = nearest_center(instance, state, pickup, instance.vehicles[routes[state.items[0]].vehicle])
        for index in state.items[:count]:
            best = as_last_stop(instance, state, pickup, routes[index], center, best)
    return _overloading(instance, state, rng, pickup, best) if cheapest_excess < best.delta else best


@kernel
def same_position(instance: Instance, state: State, rng: Generator, pickup: Pickup, after: int) -> Insertion:
    """The position that suited a lighter pickup, if truck and center have room; else the best one."""
    route = state.routes[state.nodes[after].route]
    if (
        route.load + pickup.kg > instance.vehicles[route.vehicle].capacity
        or state.intake[pickup.day, route.center] + pickup.kg > instance.centers[route.center].capacity
    ):
        return find_insertion(instance, state, rng, pickup)
    set_unloading_deltas(instance, state, pickup.day, instance.streams[pickup.stream].waste_type, pickup.kg)
    return _scan(instance, state, rng, pickup, after, 1, insertion_at(math.inf, NONE, NONE, NONE))


@inlined
def _overloading(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, best: Insertion
) -> Insertion:
    """Try overloading a route, though only beside the facility's nearest neighbours, since most are full."""
    seen = 0
    for neighbour in instance.neighbours[pickup.stream]:
        if neighbour == NONE or seen >= NEAREST_VISITS:
            break
        node = state.nodes[neighbour * instance.days + pickup.day]
        if node.route != NONE:
            seen += 1
            route = state.routes[node.route]
            if route.load + pickup.kg > instance.vehicles[route.vehicle].capacity:
                best = _scan(instance, state, rng, pickup, node.previous, 2, best)
    return best


@kernel
def _random_insertion(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, count: int, new_route: Insertion
) -> Insertion:
    """A random position on a route with room, else a new route. Its delta is random too."""
    chosen, seen = NONE, 0
    for index in state.items[:count]:
        route = state.routes[index]
        if route.load + pickup.kg <= instance.vehicles[route.vehicle].capacity:
            seen += 1
            if below(rng, seen) == 0:
                chosen = index
    draw = rng.random() * state.settings.scale
    if chosen == NONE and new_route.delta < math.inf:
        return insertion_at(draw, NONE, new_route.vehicle, new_route.center)
    route = state.routes[state.items[below(rng, count)] if chosen == NONE else chosen]
    after = route.head
    for _ in range(below(rng, route.size + 1)):
        after = state.nodes[after].next
    return insertion_at(draw, after, NONE, NONE)


@kernel
def insert(instance: Instance, state: State, pickup: Pickup, insertion: Insertion) -> None:
    """Make an insertion, and bring its route up to date."""
    after = insertion.after
    if after == NONE:
        after = start_route(instance, state, pickup.day, insertion.vehicle, insertion.center)
    index = state.nodes[after].route
    route, before = state.routes[index], 0.0
    center = route.center if insertion.center == NONE else insertion.center
    if state.settings.debug:
        set_unloading_deltas(
            instance, state, pickup.day, instance.streams[pickup.stream].waste_type, pickup.kg
        )
        before = route_objective(instance, state, route) - state.centers[center].unloading_delta
        before -= redirection_delta(instance, state, pickup, route, center) if center != route.center else 0.0
    if center != route.center:
        redirect(instance, state, index, center)
    link(instance, state, pickup.stream * instance.days + pickup.day, after)
    refresh(instance, state, route)
    if state.settings.debug and not state.move.at_random:
        check_prediction(insertion.delta, before, route_objective(instance, state, route))
