"""Operators on whole trucks. Stop by stop, a large truck is seldom started and a spare one seldom emptied."""

import math

from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.destroy.removal import remove, remove_route
from medwaste.search.kernels.destroy.seeds import random_stop, visit_of
from medwaste.search.kernels.fleet import days_above, has_spare_truck, pool_of
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import group_of, routes_of
from medwaste.search.kernels.state import State
from medwaste.search.kernels.truck_days import change_row

ALL_PEAK_DAYS = 0.4  # of moves that remove a truck
MERGE_SHARE = 0.4  # of moves to a larger row


@kernel
def _remove_emptiest_truck(instance: Instance, state: State, rng: Generator, pool: int, group: int) -> None:
    """Remove the stops of one of the pool's trucks, most often one that has few."""
    chosen, least = NONE, math.inf
    for index in routes_of(instance, state, group):
        route = state.routes[index]
        if route.load > 0 and route.ends_day and pool_of(instance, route.vehicle, route.center) == pool:
            stops, trip = 0, index
            while trip != NONE:
                stops += state.routes[trip].size
                trip = state.routes[trip].earlier
            key = stops * (0.3 + rng.random())
            if key < least:
                chosen, least = index, key
    while chosen != NONE:
        remove_route(instance, state, rng, state.routes[chosen])
        chosen = state.routes[chosen].earlier


@kernel
def remove_truck(instance: Instance, state: State, rng: Generator, route: Record) -> None:
    """Remove a truck of the route's pool on one of the pool's busiest days, or on all of them."""
    while route.later != NONE:
        route = state.routes[route.later]
    pool, peak = pool_of(instance, route.vehicle, route.center), 0
    for day in range(instance.days):
        peak = max(peak, state.trucks[pool, day])
    chosen = (
        NONE
        if rng.random() < ALL_PEAK_DAYS
        else random_index(rng, days_above(instance, state, pool, peak - 1))
    )
    waste_type, seen = instance.vehicles[route.vehicle].waste_type, 0
    for day in range(instance.days):
        if state.trucks[pool, day] == peak:
            if chosen in (NONE, seen):
                _remove_emptiest_truck(instance, state, rng, pool, group_of(instance, day, waste_type))
            seen += 1


@kernel
def _another_row(instance: Instance, rng: Generator, own: int, trips: int) -> int:
    """A row for the same waste whose trucks may drive so many trips, or NONE."""
    chosen, seen = NONE, 0
    for row in range(len(instance.vehicles)):
        vehicle = instance.vehicles[row]
        suits = vehicle.waste_type == instance.vehicles[own].waste_type and vehicle.max_trips >= trips
        if suits and row != own and vehicle.count > 0:
            seen += 1
            if random_index(rng, seen) == 0:
                chosen = row
    return chosen


@kernel
def _neighbouring_route(instance: Instance, state: State, seed: int, row: int) -> int:
    """The route of another truck that passes nearest to a visit, of this row unless that is NONE."""
    own = state.routes[state.nodes[seed].route]
    for neighbour in instance.neighbours[seed // instance.days]:
        index = NONE if neighbour == NONE else state.nodes[neighbour * instance.days + own.day].route
        if index != NONE:
            route = state.routes[index]
            if route.first_trip != own.first_trip and (row == NONE or route.vehicle == row):
                return index
    return NONE


@kernel
def _remove_overload(instance: Instance, state: State, rng: Generator, index: int, row: int) -> None:
    """Remove a string of stops that is just heavy enough for the rest to fit a truck of `row`."""
    route, load = state.routes[index], 0.0
    visit = random_stop(state, rng, route)
    for stop in state.items[: route.size]:
        load += state.nodes[stop].kg
    while load > instance.vehicles[row].capacity and route.size > 0:
        node = state.nodes[visit]
        following = node.previous if node.next == route.head else node.next
        load -= node.kg
        remove(instance, state, rng, visit)
        visit = following


@kernel
def change_truck(instance: Instance, state: State, rng: Generator, seed: int) -> None:
    """Give the seed's day to another row, by a trade if that has no truck left.

    A smaller truck sheds what it cannot carry, and a larger one may take in a neighbouring route.
    """
    index = state.nodes[seed].route
    route = state.routes[index]
    own, row = route.vehicle, _another_row(instance, rng, route.vehicle, route.trips)
    if row == NONE:
        return
    trades = not has_spare_truck(instance, state, route.day, row)
    other = _neighbouring_route(instance, state, seed, row if trades else NONE)
    if trades:
        if other == NONE or state.routes[other].trips > instance.vehicles[own].max_trips:
            return
        change_row(instance, state, other, own)
        _remove_overload(instance, state, rng, other, own)
    change_row(instance, state, index, row)
    _remove_overload(instance, state, rng, index, row)
    larger = instance.vehicles[row].capacity > instance.vehicles[own].capacity
    if larger and not trades and other != NONE and rng.random() < MERGE_SHARE:
        remove_route(instance, state, rng, state.routes[other])


@kernel
def remove_region(instance: Instance, state: State, rng: Generator, seed: int) -> None:
    """Remove whole routes around the seed, about a load of another row, and start again with that row."""
    move, stream = state.move, seed // instance.days
    row = _another_row(instance, rng, state.routes[state.nodes[seed].route].vehicle, 1)
    if row == NONE:
        return
    move.fresh_route, move.only_row, move.frees_siblings = True, row, False
    room = instance.vehicles[row].capacity * (0.5 + 0.6 * rng.random())
    visits = 1 + random_index(rng, int(instance.streams[stream].kg / state.nodes[seed].kg + 0.5))
    for neighbour in instance.neighbours[stream]:
        if neighbour == NONE or room <= 0:
            break
        visit = neighbour * instance.days + seed % instance.days
        if move.frees_days and state.schedules[neighbour].days != 0:
            visit = visit_of(instance, state, rng, neighbour)
        if state.nodes[visit].route != NONE:
            route = state.routes[state.nodes[visit].route]
            while route.size > 0:
                stop = state.nodes[route.head].next
                whole_cycle = instance.streams[stop // instance.days].kg
                room -= whole_cycle / visits if move.frees_days else state.nodes[stop].kg
                remove(instance, state, rng, stop)
