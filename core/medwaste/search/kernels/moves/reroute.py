"""Give a trip its best truck, place in that truck's day, center, direction and first stop."""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.deltas import (
    check_prediction,
    driving_objective,
    no_insertion,
    set_unloading_deltas,
)
from medwaste.search.kernels.duration import join, segment, stop_segment
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.repair.new_trip import LoneTrip, place_trip
from medwaste.search.kernels.routes import list_stops, measure_leg, withdraw
from medwaste.search.kernels.state import BIAS, State
from medwaste.search.kernels.truck_days import follow, refresh


@inlined
def _stop(state: State, size: int, start: int, offset: int) -> int:
    index = start + offset
    return state.items[index - size if index >= size else index + size if index < 0 else index]


@inlined
def _trip(instance: Instance, state: State, route: Record, start: int, step: int) -> LoneTrip:
    """The stops in `state.items`, driven from index `start` in steps of +1 or -1."""
    node = state.nodes[state.items[start]]
    load = km = kg_km = kg_people = 0.0
    duration = stop_segment(instance, node.place)
    for offset in range(1, route.size):
        following = state.nodes[_stop(state, route.size, start, offset * step)]
        leg = instance.legs[node.place, following.place]
        load += node.kg
        km += leg.km
        kg_km += load * leg.km
        kg_people += load * leg.people
        if instance.timed:
            duration = join(instance, duration, stop_segment(instance, following.place))
        node = following
    if not instance.timed:
        duration = segment(duration.first, node.place, 0.0, 0.0, 0.0, math.inf)
    waste_type = int(instance.vehicles[route.vehicle].waste_type)
    return LoneTrip(int(route.day), waste_type, load + node.kg, km, kg_km, kg_people, duration)


@kernel
def detach(instance: Instance, state: State, index: int) -> None:
    """Take a trip off its truck and out of the totals. It keeps its stops, and needs a `reroute`."""
    route = state.routes[index]
    earlier, later = route.earlier, route.later
    withdraw(instance, state, index)
    route.earlier = route.later = NONE
    if earlier != NONE or later != NONE:
        follow(state, earlier, later)
        refresh(instance, state, later if earlier == NONE else earlier)


@kernel
def reroute(
    instance: Instance, state: State, rng: Generator, index: int, rotate: bool, avoided_center: int
) -> None:
    """Rebuild a trip in its best form, away from `avoided_center` if it can. No truck may be out of date."""
    route = state.routes[index]
    size, waste_type = list_stops(state, route), instance.vehicles[route.vehicle].waste_type
    if size == 0:
        return
    detach(instance, state, index)
    best, best_start, best_step = no_insertion(math.inf), 0, 1
    for turn in range(2 * size if rotate else min(size, 2)):
        start, step = (size - 1 - turn // 2, -1) if turn % 2 else (turn // 2, 1)
        trip = _trip(instance, state, route, start, step)
        if turn == 0:
            set_unloading_deltas(instance, state, route.day, waste_type, trip.load)
            if avoided_center != NONE:
                state.centers[avoided_center].unloading_delta += BIAS * state.settings.scale
        found = place_trip(instance, state, rng, trip, False, best)
        if found.delta < best.delta:
            best, best_start, best_step = found, start, step
    before = driving_objective(instance, state, route.day, waste_type) if state.settings.debug else 0.0
    route.vehicle, route.center = best.vehicle, best.center
    if best_start != 0 or best_step != 1:
        _relink(instance, state, route, best_start, best_step)
    measure_leg(instance, state, route, state.nodes[state.nodes[route.head].previous])
    follow(state, best.earlier, index)
    follow(state, index, best.later)
    refresh(instance, state, index)
    if state.settings.debug:
        after = driving_objective(instance, state, route.day, waste_type)
        check_prediction(best.delta, before, after + state.centers[best.center].unloading_delta)


@inlined
def _relink(instance: Instance, state: State, route: Record, start: int, step: int) -> None:
    nodes, previous = state.nodes, route.head
    for offset in range(route.size + 1):
        visit = _stop(state, route.size, start, offset * step) if offset < route.size else route.head
        nodes[previous].next, nodes[visit].previous = visit, previous
        measure_leg(instance, state, route, nodes[previous])
        previous = visit
