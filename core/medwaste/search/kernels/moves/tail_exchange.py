"""Exchange the ends of two routes, each end with its center (2-opt*).

Removing and inserting stops one by one breaks up a good run of stops; this move keeps it whole. The trucks'
later trips may go with the ends.
"""

import math

from numpy.random import Generator

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, random_index
from medwaste.search.kernels.deltas import leg_rates, unloading_rate
from medwaste.search.kernels.duration import day_objective, join, onward, time_objective, until
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.routes import (
    append_listed,
    base_of,
    cut_behind,
    group_of,
    place_after,
    redirect,
    routes_of,
)
from medwaste.search.kernels.state import CENTER_CAPACITY, LOAD, State
from medwaste.search.kernels.truck_days import follow

NOISE = 0.5  # in units of `scale`, so that the same exchange is not tried again and again


@inlined
def _joining_delta(instance: Instance, state: State, node: Record, other: Record, whole_days: bool) -> float:
    """The delta if the load on board at `node` went on by the way on which `other` leaves."""
    route, partner = state.routes[node.route], state.routes[other.route]
    vehicle = instance.vehicles[route.vehicle]
    per_km, per_kg_km, per_kg_person = leg_rates(state, vehicle)
    leg = instance.legs[node.place, place_after(instance, state, partner, other)]
    km = leg.km + partner.km - other.km_done - (node.leg_km + route.km - node.km_done)
    people = leg.people + partner.people - other.people_done
    people -= node.leg_people + route.people - node.people_done
    delta = per_km * km + node.load * (per_kg_km * km + per_kg_person * people)
    gained = partner.load - other.load - (route.load - node.load)
    delta += state.limits[LOAD].penalty * added_excess(route.load, gained, vehicle.capacity)
    if route.center != partner.center:
        treatments = instance.treatments[:, vehicle.waste_type]
        delta += node.load * unloading_rate(state, treatments[partner.center], partner.center)
        delta -= node.load * unloading_rate(state, treatments[route.center], route.center)
        intake, room = state.intake[route.day, partner.center], instance.capacities[route.day, partner.center]
        delta += state.limits[CENTER_CAPACITY].penalty * added_excess(intake, node.load - other.load, room)
        if not whole_days:
            legs, centers = instance.legs_in[route.resumes_at], instance.centers
            delta += per_km * legs[centers[partner.center].place].km
            delta -= per_km * legs[centers[route.center].place].km
    if whole_days and vehicle.depot != NONE:
        home = instance.legs_in[vehicle.depot]
        delta += per_km * (home[partner.ends_at].km - home[route.ends_at].km)
    return float(delta)


@kernel
def _time_delta(instance: Instance, state: State, cut: int, other: int) -> float:
    """The delta of time for the truck at the node `cut`, if it drove the rest of the day after `other`."""
    route, partner = state.routes[state.nodes[cut].route], state.routes[state.nodes[other].route]
    vehicle, following = (
        instance.vehicles[route.vehicle],
        place_after(instance, state, partner, state.nodes[other]),
    )
    day = join(instance, until(instance, state, cut), onward(instance, state, partner, other, following))
    before = time_objective(state, vehicle, route.minutes, route.warp)
    return day_objective(instance, state, vehicle, day, base_of(vehicle, partner.ends_at)) - before


@inlined
def _trade_whole_days(instance: Instance, route: Record, partner: Record, wanted: bool) -> bool:
    """Whether the trucks trade all that follows the cuts."""
    if route.ends_day and partner.ends_day:
        return True
    gained = partner.trips - partner.trip - (route.trips - route.trip)
    return bool(
        wanted
        and route.first_trip != partner.first_trip
        and route.trips + gained <= instance.vehicles[route.vehicle].max_trips
        and partner.trips - gained <= instance.vehicles[partner.vehicle].max_trips
    )


@inlined
def _time_penalties(instance: Instance, state: State, route: Record) -> float:
    vehicle = instance.vehicles[route.vehicle]
    wages = state.settings.cost_weight * vehicle.cost_per_min * route.minutes
    return time_objective(state, vehicle, route.minutes, route.warp) - wages


@inlined
def _best_partner(instance: Instance, state: State, rng: Generator, cut: int, with_later: bool) -> int:
    """The node of another route behind which an exchange promises most, or NONE."""
    node = state.nodes[cut]
    route, chosen, lowest = state.routes[node.route], NONE, math.inf
    group = group_of(instance, route.day, instance.vehicles[route.vehicle].waste_type)
    for index in routes_of(instance, state, group):
        partner = state.routes[index]
        if index == node.route or partner.size == 0:
            continue
        whole_days, position = _trade_whole_days(instance, route, partner, with_later), partner.head
        timed, relief = instance.timed and whole_days, 0.0
        if timed:
            relief = _time_penalties(instance, state, route) + _time_penalties(instance, state, partner)
        same_ends = route.center == partner.center and (not whole_days or route.later == partner.later)
        same_starts = route.vehicle == partner.vehicle and route.earlier == partner.earlier
        for _ in range(partner.size + 1):
            other = state.nodes[position]
            delta = _joining_delta(instance, state, node, other, whole_days)
            delta += _joining_delta(instance, state, other, node, whole_days)
            no_stops = node.next == route.head and other.next == partner.head and same_ends
            all_stops = cut == route.head and position == partner.head and same_starts and whole_days
            if delta - relief < lowest and not (no_stops or all_stops):
                if timed:
                    delta += _time_delta(instance, state, cut, position)
                    delta += _time_delta(instance, state, position, cut)
                delta += NOISE * state.settings.scale * rng.random()
                if delta < lowest:
                    chosen, lowest = position, delta
            position = other.next
    return chosen


@kernel
def exchange_tails(instance: Instance, state: State, rng: Generator, cut: int) -> None:
    """Exchange what follows the node `cut` for the end of another route. Both then need a `refresh`."""
    route, with_later = state.routes[state.nodes[cut].route], rng.random() < 0.6
    if random_index(rng, route.size + 1) == 0:
        cut = route.head  # so that two routes can trade trucks
    position = _best_partner(instance, state, rng, cut, with_later)
    if position == NONE:
        return
    one, other = state.nodes[cut].route, state.nodes[position].route
    partner, center, later = state.routes[other], route.center, route.later
    if _trade_whole_days(instance, route, partner, with_later):
        follow(state, one, partner.later)
        follow(state, other, later)
    middle = cut_behind(instance, state, cut, 0)
    end = cut_behind(instance, state, position, middle)
    redirect(instance, state, one, partner.center)
    redirect(instance, state, other, center)
    append_listed(instance, state, position, 0, middle)
    append_listed(instance, state, cut, middle, end)
