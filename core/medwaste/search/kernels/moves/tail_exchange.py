"""Exchange the ends of two routes, each end with its center (2-opt*).

Removing and inserting stops one by one breaks up a good run of stops; this move keeps it whole.
"""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, below
from medwaste.search.kernels.deltas import leg_rates, unloading_rate
from medwaste.search.kernels.duration import join, passing, serving
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.repair.last_stop import redirect
from medwaste.search.kernels.routes import group_of, link, place_after, routes_of, unlink
from medwaste.search.kernels.state import CENTER_CAPACITY, LOAD, SHIFT, State

NOISE = 0.5  # in units of `scale`, so that the same exchange is not tried again and again


@inlined
def _joining_delta(instance: Instance, state: State, node: Record, other: Record) -> float:
    """The delta if the load on board at `node` went on by the way on which `other` leaves."""
    route, onward = state.routes[node.route], state.routes[other.route]
    vehicle = instance.vehicles[route.vehicle]
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    leg = instance.legs[node.place, place_after(instance, state, onward, other)]
    km = leg.km + onward.km - other.km_done - (node.leg_km + route.km - node.km_done)
    people = leg.people + onward.people - other.people_done
    people -= node.leg_people + route.people - node.people_done
    delta = per_km * km + node.load * (per_kg_km * km + per_kg_person * people)
    gained = onward.load - other.load - (route.load - node.load)
    delta += state.limits[LOAD].penalty * added_excess(route.load, gained, vehicle.capacity)
    if route.center != onward.center:
        treatments = instance.treatments[:, vehicle.waste_type]
        delta += node.load * unloading_rate(state, treatments[onward.center], onward.center)
        delta -= node.load * unloading_rate(state, treatments[route.center], route.center)
        intake, capacity = state.intake[route.day, onward.center], instance.centers[onward.center].capacity
        delta += state.limits[CENTER_CAPACITY].penalty * added_excess(
            intake, node.load - other.load, capacity
        )
    return float(delta)


@inlined
def _minutes_on(instance: Instance, state: State, node: Record, other: Record) -> float:
    """From `node` to where `other` goes next, with the service there."""
    route = state.routes[other.route]
    place = place_after(instance, state, route, other)
    following = passing(place) if other.next == route.head else serving(instance, place)
    return join(instance, passing(node.place), following).minutes


@inlined
def _departure(instance: Instance, state: State, node: int) -> float:
    minutes, earlier = 0.0, state.routes[state.nodes[node].route].head
    while earlier != node:
        minutes += _minutes_on(instance, state, state.nodes[earlier], state.nodes[earlier])
        earlier = state.nodes[earlier].next
    return minutes


@inlined
def _overtime(instance: Instance, state: State, node: Record, other: Record, lead: float) -> float:
    """The growth in overtime of the truck at `node`, which leaves `lead` minutes later than the other."""
    route, onward = state.routes[node.route], state.routes[other.route]
    minutes = onward.minutes + lead + _minutes_on(instance, state, node, other)
    minutes -= _minutes_on(instance, state, other, other)
    return added_excess(route.minutes, minutes - route.minutes, instance.vehicles[route.vehicle].shift_min)


@kernel
def _best_partner(instance: Instance, state: State, rng: Generator, cut: int) -> int:
    """The node of another route behind which an exchange promises most, or NONE."""
    node = state.nodes[cut]
    route, chosen, lowest = state.routes[node.route], NONE, math.inf
    group = group_of(instance, route.day, instance.vehicles[route.vehicle].waste_type)
    departure = _departure(instance, state, cut)
    for index in routes_of(instance, state, group):
        onward = state.routes[index]
        if index == node.route or onward.size == 0:
            continue
        partner, lead, timed = onward.head, departure, route.minutes > 0 and onward.minutes > 0
        for _ in range(onward.size + 1):
            other = state.nodes[partner]
            delta = _joining_delta(instance, state, node, other) + _joining_delta(
                instance, state, other, node
            )
            no_stops = node.next == route.head and other.next == onward.head and route.center == onward.center
            all_stops = cut == route.head and partner == onward.head and route.vehicle == onward.vehicle
            if timed:
                overtime = _overtime(instance, state, node, other, lead)
                overtime += _overtime(instance, state, other, node, -lead)
                delta += state.limits[SHIFT].penalty * overtime
                lead -= _minutes_on(instance, state, other, other)
            if delta < lowest and not (no_stops or all_stops):
                delta += NOISE * state.settings.scale * rng.random()
                if delta < lowest:
                    chosen, lowest = partner, delta
            partner = other.next
    return chosen


@kernel
def _cut_behind(instance: Instance, state: State, cut: int, listed: int) -> int:
    """Move the stops behind a node to `state.items`, after those `listed`; return the new count."""
    node = state.nodes[cut]
    while node.next != state.routes[node.route].head:
        state.items[listed] = node.next
        unlink(instance, state, node.next)
        listed += 1
    return listed


@kernel
def _append(instance: Instance, state: State, after: int, first: int, end: int) -> None:
    for visit in state.items[first:end]:
        link(instance, state, visit, after)
        after = visit


@kernel
def exchange_tails(instance: Instance, state: State, rng: Generator, cut: int) -> None:
    """Exchange what follows the node `cut` for the end of another route. Both then need a `refresh`."""
    route = state.routes[state.nodes[cut].route]
    if below(rng, route.size + 1) == 0:
        cut = route.head  # so that two routes can trade trucks
    partner = _best_partner(instance, state, rng, cut)
    if partner == NONE:
        return
    one, other = state.nodes[cut].route, state.nodes[partner].route
    middle = _cut_behind(instance, state, cut, 0)
    end = _cut_behind(instance, state, partner, middle)
    center = state.routes[one].center
    redirect(instance, state, one, state.routes[other].center)
    redirect(instance, state, other, center)
    _append(instance, state, partner, 0, middle)
    _append(instance, state, cut, middle, end)
