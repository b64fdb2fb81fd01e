"""Add, drop or shift an unloading within a truck's day."""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import excess_over
from medwaste.search.kernels.deltas import leg_rates, unloading_rate
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import append_listed, cut_behind, redirect, start_route
from medwaste.search.kernels.state import LOAD, State
from medwaste.search.kernels.truck_days import follow, refresh

MERGE_SHARE = 0.8  # of moves that could merge two trips
DROP_SHARE = 0.3  # of merges that overload the truck: they stay merged. Of those that fit, as many are split.
NOISE = 1.0  # in units of `scale`


@inlined
def _best_cut(instance: Instance, state: State, rng: Generator, route: Record) -> tuple[int, int]:
    """The stop after which an unloading promises most, and its center. Time is left to the annealing."""
    vehicle, chosen, chosen_center, lowest = instance.vehicles[route.vehicle], NONE, NONE, math.inf
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    treatments, index = instance.treatments[:, vehicle.waste_type], route.head
    for _ in range(route.size - 1):
        index = state.nodes[index].next
        node = state.nodes[index]
        excess = excess_over(node.load, vehicle.capacity) + excess_over(
            route.load - node.load, vehicle.capacity
        )
        flat = state.limits[LOAD].penalty * excess + NOISE * state.settings.scale * rng.random()
        per_kg = per_kg_km * (route.km - node.km_done + node.leg_km)
        per_kg += per_kg_person * (route.people - node.people_done + node.leg_people)
        per_kg += unloading_rate(state, treatments[route.center], route.center)
        for center in state.treating[: state.totals.treating]:
            if treatments[center].accepted:
                gate = instance.centers[center].place
                way_in = instance.legs_in[gate, node.place]
                way_out = instance.legs[gate, state.nodes[node.next].place]
                rate = per_kg_km * way_in.km + per_kg_person * way_in.people
                rate += unloading_rate(state, treatments[center], center)
                delta = flat + per_km * (way_in.km + way_out.km - node.leg_km) + node.load * (rate - per_kg)
                if delta < lowest:
                    chosen, chosen_center, lowest = index, center, delta
    return chosen, chosen_center


@kernel
def move_unloading(instance: Instance, state: State, rng: Generator, index: int) -> None:
    """Merge a trip with the next, split it in two, or do one after the other."""
    route = state.routes[index]
    if route.later == NONE and route.earlier != NONE and rng.random() < 0.5:
        index = route.earlier
        route = state.routes[index]
    vehicle = instance.vehicles[route.vehicle]
    if route.later != NONE and rng.random() < MERGE_SHARE:
        later = state.routes[route.later]
        redirect(instance, state, index, later.center)
        listed = cut_behind(instance, state, later.head, 0)
        append_listed(instance, state, state.nodes[route.head].previous, 0, listed)
        refresh(instance, state, index)
        if rng.random() < (1 - DROP_SHARE if route.load <= vehicle.capacity else DROP_SHARE):
            return
    if route.size > 1 and route.trips < vehicle.max_trips:
        cut, center = _best_cut(instance, state, rng, route)
        added = start_route(instance, state, route.day, route.vehicle, route.center)
        follow(state, added, route.later)
        follow(state, index, added)
        append_listed(instance, state, state.routes[added].head, 0, cut_behind(instance, state, cut, 0))
        redirect(instance, state, index, center)
