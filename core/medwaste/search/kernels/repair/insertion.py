"""Find where a pickup adds least to the objective, and put it there."""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, random_index
from medwaste.search.kernels.deltas import (
    Insertion,
    Pickup,
    check_prediction,
    driving_objective,
    insertion_after,
    no_insertion,
    on_new_trip,
    set_unloading_deltas,
)
from medwaste.search.kernels.duration import stop_segment
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.kernels.repair.last_stop import as_last_stop, nearest_center, redirection_delta
from medwaste.search.kernels.repair.new_trip import LoneTrip, place_trip
from medwaste.search.kernels.repair.positions import scan, try_positions
from medwaste.search.kernels.routes import group_of, link, redirect, routes_of, start_route
from medwaste.search.kernels.state import LOAD, State
from medwaste.search.kernels.truck_days import change_row, follow, refresh

MANY_ROUTES = 40  # in a larger group, only routes that pass near the facility are tried
NEAR_VISITS = 24
NEAREST_VISITS = 8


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
    move, load_price, source = state.move, state.limits[LOAD].penalty, instance.streams[pickup.stream]
    set_unloading_deltas(instance, state, pickup.day, source.waste_type, pickup.kg)
    alone = LoneTrip(
        pickup.day, int(source.waste_type), pickup.kg, 0.0, 0.0, 0.0, stop_segment(instance, source.place)
    )
    best = no_insertion(math.inf)
    if move.fresh_route or move.at_random:
        best = place_trip(instance, state, rng, alone, True, best)
    if move.fresh_route and best.delta < math.inf:
        return best
    count = _list_routes(instance, state, pickup)
    if move.at_random and (count > 0 or best.delta < math.inf):
        return _random_insertion(instance, state, rng, pickup, count, best)
    routes, cheapest_excess, least_full = state.routes, math.inf, state.items[0]
    for index in state.items[:count]:
        route = routes[index]
        excess = added_excess(route.load, pickup.kg, instance.vehicles[route.vehicle].capacity)
        flat = state.centers[route.center].unloading_delta + load_price * excess
        if excess == 0 and flat < best.delta:
            best = scan(instance, state, rng, pickup, route.head, route.size + 1, route.vehicle, flat, best)
        elif excess > 0 and flat < cheapest_excess:
            cheapest_excess, least_full = flat, index
    best = place_trip(instance, state, rng, alone, False, best)
    if best.delta == math.inf:
        route = routes[least_full]
        best = try_positions(instance, state, rng, pickup, route.head, route.size + 1, best)
    if state.settings.risk_weight > 0 and count > 0 and not state.settings.paper_rules:
        center = nearest_center(instance, state, pickup, instance.vehicles[routes[state.items[0]].vehicle])
        for index in state.items[:count]:
            best = as_last_stop(instance, state, pickup, routes[index], center, best)
    if cheapest_excess < (math.inf if instance.mixed_fleet else best.delta):
        best = _on_full_routes(instance, state, rng, pickup, best)
    return best


@kernel
def same_position(instance: Instance, state: State, rng: Generator, pickup: Pickup, after: int) -> Insertion:
    """The position that suited a lighter pickup, if truck and center have room; else none."""
    route, none = state.routes[state.nodes[after].route], no_insertion(math.inf)
    if (
        route.load + pickup.kg > instance.vehicles[route.vehicle].capacity
        or state.intake[pickup.day, route.center] + pickup.kg > instance.capacities[pickup.day, route.center]
    ):
        return none
    set_unloading_deltas(instance, state, pickup.day, instance.streams[pickup.stream].waste_type, pickup.kg)
    return try_positions(instance, state, rng, pickup, after, 1, none)


@inlined
def _on_full_routes(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, best: Insertion
) -> Insertion:
    """Try routes that lack room, though only beside the facility's nearest neighbours, since most do."""
    seen = 0
    for neighbour in instance.neighbours[pickup.stream]:
        if neighbour == NONE or seen >= NEAREST_VISITS:
            break
        node = state.nodes[neighbour * instance.days + pickup.day]
        if node.route != NONE:
            seen += 1
            route = state.routes[node.route]
            if route.load + pickup.kg > instance.vehicles[route.vehicle].capacity:
                best = try_positions(instance, state, rng, pickup, node.previous, 2, best)
    return best


@kernel
def _random_insertion(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, count: int, new_trip: Insertion
) -> Insertion:
    """A random position on a route with room, else a new trip. Its delta is random too."""
    chosen, seen = NONE, 0
    for index in state.items[:count]:
        route = state.routes[index]
        if route.load + pickup.kg <= instance.vehicles[route.vehicle].capacity:
            seen += 1
            if random_index(rng, seen) == 0:
                chosen = index
    draw = rng.random() * state.settings.scale
    if chosen == NONE and new_trip.delta < math.inf:
        return on_new_trip(draw, new_trip.vehicle, new_trip.center, new_trip.earlier, new_trip.later)
    route = state.routes[state.items[random_index(rng, count)] if chosen == NONE else chosen]
    after = route.head
    for _ in range(random_index(rng, route.size + 1)):
        after = state.nodes[after].next
    return insertion_after(draw, after, NONE, NONE)


@kernel
def insert(instance: Instance, state: State, pickup: Pickup, insertion: Insertion, checked: bool) -> None:
    """Make an insertion, and bring its truck up to date. Debug mode tests a delta that is `checked`."""
    after, waste_type, before = insertion.after, instance.streams[pickup.stream].waste_type, 0.0
    checked = checked and state.settings.debug and not state.move.at_random
    if checked:
        before = driving_objective(instance, state, pickup.day, waste_type)
        before -= _unloading_part(instance, state, pickup, insertion)
    if after == NONE:
        index = start_route(instance, state, pickup.day, insertion.vehicle, insertion.center)
        follow(state, insertion.earlier, index)
        follow(state, index, insertion.later)
        after = state.routes[index].head
    else:
        index = state.nodes[after].route
        if insertion.center != NONE:
            redirect(instance, state, index, insertion.center)
        if insertion.vehicle != NONE:
            change_row(instance, state, index, insertion.vehicle)
    link(instance, state, pickup.stream * instance.days + pickup.day, after)
    refresh(instance, state, index)
    if checked:
        check_prediction(insertion.delta, before, driving_objective(instance, state, pickup.day, waste_type))


@inlined
def _unloading_part(instance: Instance, state: State, pickup: Pickup, insertion: Insertion) -> float:
    """The part of an insertion's delta that arises at centers."""
    set_unloading_deltas(instance, state, pickup.day, instance.streams[pickup.stream].waste_type, pickup.kg)
    if insertion.after == NONE:
        return float(state.centers[insertion.center].unloading_delta)
    route = state.routes[state.nodes[insertion.after].route]
    if insertion.center == NONE:
        return float(state.centers[route.center].unloading_delta)
    moved = redirection_delta(instance, state, pickup, route, insertion.center)
    return float(state.centers[insertion.center].unloading_delta + moved)
