"""What a pickup adds to the objective at the positions of a route, in constant time for each."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.deltas import Insertion, Pickup, insertion_after, leg_rates
from medwaste.search.kernels.duration import day_objective, join, onward, stop_segment, time_objective, until
from medwaste.search.kernels.fleet import fleet_delta, has_spare_truck
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import driving_cost
from medwaste.search.kernels.state import LOAD, State

LEAST_PACE = 0.8  # of the mean minutes per km


@inlined
def scan(
    instance: Instance,
    state: State,
    rng: Generator,
    pickup: Pickup,
    start: int,
    positions: int,
    row: int,
    flat: float,
    best: Insertion,
) -> Insertion:
    """Try the positions behind the node `start` and those that follow it, on a truck of `row`.

    `flat` is the part of the delta that is the same at each. A detour is driven with what is on board, and
    the pickup then rides the rest of the way. Timing a position is slow, so it is skipped where the likely
    wages alone rule the position out.
    """
    nodes, kg, vehicle = state.nodes, pickup.kg, instance.vehicles[row]
    route, here = state.routes[nodes[start].route], instance.streams[pickup.stream].place
    legs_in, legs_out = instance.legs_in[here], instance.legs[here]
    head, end = route.head, instance.centers[route.center].place
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    per_minute = LEAST_PACE * state.settings.cost_weight * vehicle.cost_per_min
    wages_per_km, wages = (
        per_minute * state.settings.minutes_per_km,
        per_minute * instance.calls[here].minutes,
    )
    lowest, chosen = best.delta, NONE
    index: Any = np.uint32(start)  # unsigned, which spares the check for a negative index
    for _ in range(positions):
        node = nodes[index]
        following = end if node.next == head else nodes[node.next].place
        way_in, way_out = legs_in[node.place], legs_out[following]
        detour_km = way_in.km + way_out.km - node.leg_km
        delta = flat + per_km * detour_km
        if per_kg_km + per_kg_person > 0:
            detour_people = way_in.people + way_out.people - node.leg_people
            delta += per_kg_km * (node.load * detour_km + kg * (way_out.km + route.km - node.km_done))
            people_left = way_out.people + route.people - node.people_done
            delta += per_kg_person * (node.load * detour_people + kg * people_left)
        if delta + wages_per_km * detour_km + wages < lowest:
            if instance.timed:
                delta += _time_delta(instance, state, route, vehicle, index, here, following)
            if delta < lowest and (lowest == math.inf or not _blinks(state, rng)):
                lowest, chosen = delta, index
        index = node.next
    return (
        best
        if chosen == NONE
        else insertion_after(lowest, chosen, NONE if row == route.vehicle else row, NONE)
    )


@inlined
def _time_delta(
    instance: Instance, state: State, route: Record, vehicle: Record, index: int, here: int, following: int
) -> float:
    day = join(instance, until(instance, state, index), stop_segment(instance, here))
    day = join(instance, day, onward(instance, state, route, index, following))
    before = time_objective(state, instance.vehicles[route.vehicle], route.minutes, route.warp)
    return day_objective(instance, state, vehicle, day, route.base) - before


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
def _larger_row(
    instance: Instance, state: State, route: Record, kg: float, lowest: float
) -> tuple[int, float]:
    """The row with room whose truck could drive this lone trip for a delta below `lowest`, or its own."""
    own, chosen, settings = instance.vehicles[route.vehicle], route.vehicle + 0, state.settings
    now = settings.cost_weight * driving_cost(own, route)
    now += state.limits[LOAD].penalty * excess_over(route.load, own.capacity)
    for row in range(len(instance.vehicles)):
        vehicle = instance.vehicles[row]
        if vehicle.kind == own.kind and route.load + kg <= vehicle.capacity:
            delta = settings.cost_weight * driving_cost(vehicle, route) - now
            if delta < lowest and has_spare_truck(instance, state, route.day, row):
                delta += fleet_delta(
                    instance, state, route.day, route.vehicle, route.center, row, route.center
                )
                if delta < lowest:
                    chosen, lowest = row, delta
    return chosen, lowest


@kernel
def try_positions(
    instance: Instance, state: State, rng: Generator, pickup: Pickup, start: int, count: int, best: Insertion
) -> Insertion:
    """`scan` a route that may lack room. It is overloaded or, if that is cheaper, gets a larger truck."""
    route = state.routes[state.nodes[start].route]
    excess = added_excess(route.load, pickup.kg, instance.vehicles[route.vehicle].capacity)
    row, flat = route.vehicle + 0, state.limits[LOAD].penalty * excess
    if excess > 0 and instance.mixed_fleet and route.trips == 1 and not state.settings.paper_rules:
        row, flat = _larger_row(instance, state, route, pickup.kg, flat)
    flat += state.centers[route.center].unloading_delta
    return scan(instance, state, rng, pickup, start, count, row, flat, best) if flat < best.delta else best
